"""Any formula on the solutions of a square.

Roots are cut into those of irreducible factors, by √(ab) = √a √b. Those of the scale factors are
then tied by the proved ratio, s t₂ = r t s₁, which also fixes their branches. No other two roots
are compared, so a zero is a proof, and a sum of roots that is left is no refutation.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import floor

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ONE, Expr, Power, Product, Sum, add, multiply, power
from laxcore.algebra.polynomial import NOUGHT, Factor, Polynomial, Quotient
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.printing.tidy import Tidy
from laxcore.read.pair.radicals import open_branch, primes

Terms = dict[Factor, Expr]
"""For each product of roots, with exponents between 0 and 1, its rational coefficient."""


class OnSolutions:
    """`ones` are products with roots that are 1 on the solutions. May raise ZeroDivisionError."""

    def __init__(
        self, algebra: Algebra, tidy: Tidy, solution: Mapping[str, Expr], ones: Iterable[Expr]
    ) -> None:
        self._algebra, self._tidy = algebra, tidy
        self._solution = {name: algebra.fraction(value) for name, value in solution.items()}
        self._ones = [self._terms(one) for one in ones]

    def reduced(self, formula: Expr) -> Expr:
        groups: dict[tuple[tuple[Quotient, Fraction], ...], list[Expr]] = {}
        for term in self._terms(formula).items():
            for one in self._ones:
                term = self._simplest(dict([term]), one)
            radicands = tuple((self._value(f.expr()), e) for f, e in term[0].powers)
            groups.setdefault(radicands, []).append(term[1])
        values = {radicands: self._value(add(own)) for radicands, own in groups.items()}
        return add(
            multiply([*(power(self._tidy(f), e) for f, e in radicands), self._tidy(value)])
            for radicands, value in values.items()
            if value and all(f for f, _ in radicands)
        )

    def _value(self, rational: Expr) -> Quotient:
        algebra = self._algebra
        top, bottom = algebra.fraction(rational)
        # The denominator is far cheaper to judge alone, and a zero needs no more of it.
        if any(map(algebra.is_zero, algebra.substitute([bottom], self._solution))):
            raise ZeroDivisionError
        if algebra.vanishes_at(top, self._solution):
            return NOUGHT
        return algebra.quotient(algebra.cancel(algebra.substitute([top, bottom], self._solution)))

    def _simplest(self, term: Terms, one: Terms) -> tuple[Factor, Expr]:
        """Of its multiples by the powers of `one`, that with the fewest solved fields in roots."""

        def rank(roots: Factor) -> tuple[int, int, str]:
            solved = roots.holding(frozenset(self._solution))
            return len(solved.powers), len(roots.powers), str(roots)

        multiples = dict(term)
        for _ in range(next(iter(one)).root - 1):
            multiples |= (term := _times(term, one))
        return min(multiples.items(), key=lambda item: rank(item[0]))

    def _terms(self, formula: Expr) -> Terms:
        if not formula.has_radical:
            return {Factor(): formula}
        if isinstance(formula, Sum):
            return _sum(item for part in formula.parts for item in self._terms(part).items())
        if isinstance(formula, Product):
            return _times(*map(self._terms, formula.parts))
        assert isinstance(formula, Power)
        if not formula.base.has_radical:
            return self._root(formula.base, formula.exponent)
        base, exponent = self._terms(formula.base), formula.exponent
        if exponent.denominator > 1 or (exponent < 0 and len(base) > 1):
            raise Undecided(Note("nested_roots"))
        if len(base) > 1:
            return _times({Factor(): ONE}, *[base] * exponent.numerator)
        return _sum(_term(roots**exponent, power(own, exponent)) for roots, own in base.items())

    def _root(self, radicand: Expr, exponent: Fraction) -> Terms:
        algebra, powers = self._algebra, list[tuple[Polynomial, Fraction]]()
        if not (quotient := algebra.quotient(algebra.cancel(algebra.fraction(radicand)))):
            return {Factor(): power(radicand, 1 if exponent > 0 else -1)}
        for base, e in algebra.factor_quotient(quotient).powers:
            if base.symbols and (e * exponent).denominator == 1:
                raise open_branch(base)
            if base.symbols or base.sign < 0:
                powers.append((base, e * exponent))
            else:
                own = primes(base.terms[0][1], exponent.denominator)
                powers += [(Polynomial.constant(p), count * e * exponent) for p, count in own]
        return dict([_term(Factor.of(powers), ONE)])


def _term(roots: Factor, coefficient: Expr) -> tuple[Factor, Expr]:
    whole = Factor.of((f, floor(e)) for f, e in roots.powers)
    return Factor.of((f, e % 1) for f, e in roots.powers), multiply([coefficient, whole.expr()])


def _times(first: Terms, *others: Terms) -> Terms:
    for other in others:
        pairs = [(a, b) for a in first.items() for b in other.items()]
        first = _sum(_term(a * b, multiply([c, d])) for (a, c), (b, d) in pairs)
    return first


def _sum(terms: Iterable[tuple[Factor, Expr]]) -> Terms:
    total: dict[Factor, list[Expr]] = {}
    for roots, coefficient in terms:
        total.setdefault(roots, []).append(coefficient)
    return {roots: add(own) for roots, own in total.items()}
