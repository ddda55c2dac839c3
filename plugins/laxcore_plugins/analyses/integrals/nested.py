"""The coefficients in k of the trace of a long product, as sums of products that stay unexpanded.

Multiplied out, the integrals of H1 gain a factor of 2.4 in length with each step of the period.
Here the product is cut in halves, and those again, so an integral has only a few levels.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import product
from math import prod
from operator import add, mul
from typing import NamedTuple

from laxcore.plugin import Algebra, Element, Expr, Factor, ModularPoint, Polynomial, expression

_SHORT = 60
"""In terms. A sum within this bound is multiplied out, and factored."""


class Term(NamedTuple):
    """A product."""

    factor: Factor
    sums: tuple[tuple[Sum, int], ...] = ()
    """Each with its exponent."""

    def times(self, other: Term, power: int = 1) -> Term:
        sums = self.sums + tuple((own, e * power) for own, e in other.sums)
        return Term(self.factor * other.factor**power, sums)

    @property
    def terms(self) -> int:
        """At most so many, if it were multiplied out."""
        sizes = [(len(f), int(e)) for f, e in self.factor.powers]
        return prod(n ** abs(e) for n, e in sizes + [(own.terms, e) for own, e in self.sums])

    @property
    def length(self) -> int:
        """The number of names in it as it is printed, roughly."""
        own = sum(len(monomial) for f, _ in self.factor.powers for monomial, _ in f.terms)
        return own + sum(part.length for part, _ in self.sums)


class Sum:
    """It is part of many products, so it is known by its identity."""

    def __init__(self, parts: Sequence[Term]) -> None:
        self.parts = parts
        self.terms, self.length = sum(own.terms for own in parts), sum(own.length for own in parts)


_InK = dict[tuple[int, ...], Term]
"""A polynomial in the spectral parameters, by their exponents."""
_Matrix = list[list[_InK]]


class Trace:
    def __init__(self, algebra: Algebra, spectral: Sequence[str]) -> None:
        self._algebra, self._spectral = algebra, spectral
        self._expanded: dict[Sum, Element] = {}

    def coefficients(self, steps: Sequence[Sequence[Sequence[Element]]]) -> list[Term]:
        """For polynomial matrices in the order walked."""
        each = [[list(map(self._in_k, row)) for row in own] for own in steps]
        a, b = self._halves(each)
        pairs = ((a[i][j], b[j][i]) for i, j in product(range(len(a)), repeat=2))
        return list(self._inner(pairs).values())

    def _in_k(self, a: Element) -> _InK:
        algebra = self._algebra
        return {
            tuple(dict(own).get(k, 0) for k in self._spectral): Term(
                algebra.factor(algebra.plain(c))
            )
            for own, c in algebra.collect(a, self._spectral).items()
            if not algebra.is_zero(c)
        }

    def _halves(self, steps: Sequence[_Matrix]) -> tuple[_Matrix, _Matrix]:
        """The later one first."""
        return self._product(steps[len(steps) // 2 :]), self._product(steps[: len(steps) // 2])

    def _product(self, steps: Sequence[_Matrix]) -> _Matrix:
        if len(steps) == 1:
            return steps[0]
        a, b = self._halves(steps)
        columns = list(zip(*b, strict=True))
        return [[self._inner(zip(row, own, strict=True)) for own in columns] for row in a]

    def _inner(self, pairs: Iterable[tuple[_InK, _InK]]) -> _InK:
        by_power: dict[tuple[int, ...], list[Term]] = {}
        for a, b in pairs:
            for (m, f), (n, g) in product(a.items(), b.items()):
                by_power.setdefault(tuple(map(add, m, n)), []).append(f.times(g))
        sums = ((power, self._sum(terms)) for power, terms in sorted(by_power.items()))
        return {power: own for power, own in sums if own}

    def _sum(self, terms: Sequence[Term]) -> Term | None:
        """With the factors that all share in front. None if it is seen to be zero."""
        if len(terms) == 1:
            return terms[0]
        first, *others = (dict(own.factor.powers) for own in terms)
        common = Factor.of(
            (f, min([e, *(own.get(f, 0) for own in others)])) for f, e in first.items()
        )
        rest = Sum([Term(own.factor / common, own.sums) for own in terms])
        return self.factored(Term(common, ((rest, 1),)), _SHORT, _SHORT)

    def factored(self, term: Term, bound: int, most: int) -> Term | None:
        """Each sum within the `bound` is multiplied out, and stays so if it has at `most` terms."""
        algebra, result = self._algebra, Term(term.factor)
        for own, e in term.sums:
            if own.terms > bound or algebra.size(a := self._element(own)) > most:
                result = result.times(Term(Factor(), ((own, e),)))
            elif algebra.is_zero(a):
                return None
            else:
                result = result.times(Term(algebra.factor(algebra.plain(a))), e)
        return result

    def _element(self, own: Sum) -> Element:
        if own not in self._expanded:
            each = (
                reduce(mul, (self._element(s) for s, _ in sums), self._algebra.expand(factor)[0])
                for factor, sums in own.parts
            )
            self._expanded[own] = reduce(add, each)
        return self._expanded[own]


class AtAPoint:
    """Values and gradients. Each sum is worked out once."""

    def __init__(self, point: ModularPoint, variables: Sequence[str]) -> None:
        self._point, self._variables = point, frozenset(variables)
        self._known: dict[object, tuple[int, dict[str, int]]] = {}

    def of(self, term: Term) -> tuple[int, dict[str, int]]:
        """Raises ZeroDivisionError at a pole."""
        point, value, gradient = self._point, 1, dict[str, int]()
        parts: list[tuple[Polynomial | Sum, int]] = [(f, int(e)) for f, e in term.factor.powers]
        for part, e in (*parts, *term.sums):
            if part not in self._known:
                if isinstance(part, Sum):
                    values, slopes = zip(*map(self.of, part.parts), strict=True)
                    self._known[part] = sum(values), point.combine(*((1, own) for own in slopes))
                else:
                    self._known[part] = point.value(part), point.gradient(part, self._variables)
            own, slope = self._known[part]
            lower = point.domain.power(own, e - 1)
            gradient = point.combine((lower * own, gradient), (e * lower * value, slope))
            value = value * lower * own % point.prime
        return value, gradient


def written(terms: Iterable[Term], tidy: Callable[[Factor], Expr]) -> list[Expr]:
    @cache
    def of_a_sum(own: Sum) -> Expr:
        return expression.add(map(of_a_term, own.parts))

    def of_a_term(term: Term) -> Expr:
        powers = (expression.power(of_a_sum(own), e) for own, e in term.sums)
        return expression.multiply([tidy(term.factor), *powers])

    return list(map(of_a_term, terms))
