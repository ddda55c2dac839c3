"""Formulas with radicals, as sums of surds: each a coefficient times roots that are not taken.

Only powers of one and the same radicand are combined, which holds on every branch.

>>> from laxcore.algebra.domains import RATIONALS
>>> surds = Surds(RATIONALS)
>>> two = surds.power([Surd(2)], Fraction(1, 2))
>>> surds.power(surds.sum([two, [Surd(1)]]), 2)
[Surd(coefficient=3, roots={}), Surd(coefficient=2, roots={2: Fraction(1, 2)})]
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import product
from math import floor
from types import MappingProxyType
from typing import Any, NamedTuple

from laxcore.algebra.domains import Domain
from laxcore.algebra.expression import Expr, Power, Product, Sum
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note

Powers = Iterable[tuple[Any, Fraction]]


class Surd(NamedTuple):
    coefficient: Any
    roots: Mapping[Any, Fraction] = MappingProxyType({})
    """For each radicand its exponent, which is no integer."""


class Surds(Domain):
    """An element is a list of surds with different roots. Their coefficients are of `domain`."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain

    def of(self, formula: Expr, rational: Callable[[Expr], Any]) -> list[Surd]:
        """`rational` gives the coefficient for a part without radicals."""
        if not formula.has_radical:
            return [Surd(rational(formula))]
        parts = [self.of(part, rational) for part in formula.below]
        if isinstance(formula, Power):
            return self.power(parts[0], formula.exponent)
        assert isinstance(formula, Sum | Product)
        return self.sum(parts) if isinstance(formula, Sum) else self.product(parts)

    def sum(self, terms: Iterable[list[Surd]]) -> list[Surd]:
        alike: dict[object, list[Surd]] = {}
        for surd in (surd for own in terms for surd in own):
            alike.setdefault(frozenset(surd.roots.items()), []).append(surd)
        total = self.domain.sum
        return [Surd(total([s.coefficient for s in own]), own[0].roots) for own in alike.values()]

    def product(self, factors: Iterable[list[Surd]]) -> list[Surd]:
        total, *others = factors
        for other in others:
            total = self.sum([self.times(a, b)] for a, b in product(total, other))
        return total

    def power(self, a: list[Surd], exponent: Fraction | int) -> list[Surd]:
        if len(a) == 1:
            return [self.raised(a[0], Fraction(exponent))]
        if exponent.denominator > 1 or exponent < 1:
            raise Undecided(Note("nested_roots"))
        return self.product([a] * exponent.numerator)

    def times(self, a: Surd, b: Surd) -> Surd:
        coefficient = self.domain.product([a.coefficient, b.coefficient])
        return self.surd(coefficient, [*a.roots.items(), *b.roots.items()])

    def surd(self, coefficient: Any, powers: Powers) -> Surd:
        """With the powers of each radicand combined, and their whole parts in the coefficient."""
        exponents: dict[Any, Fraction] = {}
        for radicand, exponent in powers:
            exponents[radicand] = exponents.get(radicand, 0) + exponent
        factors, roots = [coefficient], {}
        for radicand, exponent in exponents.items():
            if whole := self.whole_part(exponent):
                factors.append(self.domain.power(self.as_coefficient(radicand), whole))
            if exponent != whole:
                roots[radicand] = exponent - whole
        return Surd(self.domain.product(factors), roots)

    # What a subclass may do otherwise

    def raised(self, a: Surd, exponent: Fraction) -> Surd:
        coefficient, powers = self.radicands(a.coefficient, exponent)
        return self.surd(coefficient, [*powers, *((b, e * exponent) for b, e in a.roots.items())])

    def radicands(self, coefficient: Any, exponent: Fraction) -> tuple[Any, Powers]:
        """A power of a coefficient, as a coefficient times powers of radicands."""
        return self.domain.integer(1), [(coefficient, exponent)]

    def as_coefficient(self, radicand: Any) -> Any:
        return radicand

    def whole_part(self, exponent: Fraction) -> int:
        return floor(exponent)
