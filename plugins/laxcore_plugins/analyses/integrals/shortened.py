"""An integral as a product, and each of its long factors as a short sum of products."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from laxcore.plugin import Expr, Factor, Number, Polynomial, Power, Product, Sum, Symbol, Tidy
from laxcore_plugins.analyses.integrals.reduction import Reduction

_MOST_TERMS = 250
_EFFORT = 6_000
"""The terms that may be factored in search of a short form, for each integral."""


def _letters(expr: Expr) -> int:
    return sum(isinstance(node, Symbol) for node in expr.nodes())


def _weight(factor: Factor) -> int:
    return sum(len(monomial) + 1 for base, _ in factor.powers for monomial, _ in base.terms)


class Shortened:
    def __init__(self, reduction: Reduction, tidy: Tidy) -> None:
        self._factor, self._variables = reduction.algebra.factor, reduction.variables
        self._tidy, self._effort = tidy, 0

    def __call__(self, integral: Factor) -> Expr:
        self._effort = _EFFORT
        return self._product(integral)

    def _product(self, factor: Factor) -> Expr:
        long = factor.where(lambda base: 4 < len(base) <= _MOST_TERMS).holding(self._variables)
        if not long.powers:
            return self._tidy(factor)
        rest = self._tidy(factor / long)
        parts = list(rest.parts) if isinstance(rest, Product) else [rest] * (str(rest) != "1")
        for base, exponent in long.powers:
            own = self._sum(base)
            parts.append(own if exponent == 1 else Power(own, exponent))
        if len(parts) == 2 and str(parts[0]) == "-1" and isinstance(parts[1], Sum):
            return self._sum(-long.powers[0][0])
        return Product(tuple(parts)) if len(parts) > 1 else parts[0]

    def _sum(self, polynomial: Polynomial) -> Expr:
        plain = self._tidy(Factor.of([(polynomial, 1)]))
        splits = [tuple(map(self._factor, both)) for both in self._splits(polynomial)]
        if not splits:
            return plain
        halves = map(self._product, min(splits, key=lambda both: sum(map(_weight, both))))
        terms = [term for own in halves for term in (own.parts if isinstance(own, Sum) else [own])]
        terms.sort(key=lambda t: (self._variables.isdisjoint(t.symbols), _is_negative(t)))
        return min(plain, Sum(tuple(terms)), key=_letters)

    def _splits(self, whole: Polynomial) -> Iterator[tuple[Polynomial, Polynomial]]:
        """Into the terms with a parameter or a variable, or a multiple of y − y′, and the rest."""
        held = sorted(whole.symbols & self._variables)
        groups = [whole.symbols - self._variables, *({name} for name in sorted(whole.symbols))]
        without = (
            Polynomial.of(t for t in whole.terms if own.isdisjoint(dict(t[0]))) for own in groups
        )
        for rest in (*without, *(whole.renamed({a: b}) for a, b in combinations(held, 2))):
            part = Polynomial.of([*whole.terms, *(-rest).terms])
            if part and rest and len(rest) < len(whole) and self._effort > 0:
                self._effort -= len(part) + len(rest)
                yield part, rest


def _is_negative(term: Expr) -> bool:
    first = term.parts[0] if isinstance(term, Product) else term
    return isinstance(first, Number) and first.value < 0
