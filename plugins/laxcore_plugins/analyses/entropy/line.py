"""Iterates as rational functions of one variable z modulo a prime.

The free initial values are a + bz with random a and b. That is a generic line, so the degree in z
of an iterate is its degree in the initial values. An unlucky choice can only make it lower.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from laxcore.plugin import Algebra, ModularPoint, Polynomial, Site


class Values(NamedTuple):
    """The fields at one place, over one denominator."""

    tops: Mapping[str, Any]
    bottom: Any
    degree: int
    """The highest of any one field in lowest terms."""


class OnALine(ABC):
    """A subclass knows the lattice: where each name stands, and what the coefficients are there."""

    def __init__(self, algebra: Algebra, seed: object) -> None:
        self._point = ModularPoint(algebra.roots, seed)
        self._field = algebra.modulo(self._point.prime)
        self._one = self._field.polynomial([1])
        self._known: dict[Any, Values] = {}

    @abstractmethod
    def degrees(self) -> Iterator[int]:
        """Raises ZeroDivisionError where an iterate does not exist."""

    @abstractmethod
    def _place(self, square: Site, name: str) -> Hashable:
        """The key of `_known` for a variable of a rule that is shifted to `square`."""

    @abstractmethod
    def _field_of(self, name: str) -> str: ...

    @abstractmethod
    def _with_numbers(self, polynomial: Polynomial, square: Site) -> dict[Any, int]:
        """The coefficient of each monomial in the fields, once it is shifted to `square`."""

    def _line(self, field: str, place: Hashable) -> Any:
        return self._field.polynomial([self._point[f"{field} {place} {c}"] for c in "ab"])

    def _fraction(self, square: Site, parts: Sequence[Polynomial]) -> tuple[Any, Any]:
        """The value of numerator/denominator on a square, in lowest terms."""
        field = self._field
        sums = [self._with_numbers(part, square) for part in parts]
        groups: dict[Hashable, list[str]] = {}
        for name in sorted({name for own in sums for monomial in own for name, _ in monomial}):
            groups.setdefault(self._place(square, name), []).append(name)
        # Each place in turn is put into the monomials, and its denominator is cleared.
        partial = [{m: field.polynomial([c]) for m, c in own.items()} for own in sums]
        for place in sorted(groups, key=lambda place: self._known[place].degree):
            partial = self._put_in(partial, groups[place], self._known[place])
        top, bottom = (own.get((), field.polynomial([])) for own in partial)
        if field.degree(bottom) < 0:
            raise ZeroDivisionError
        common = field.gcd(top, bottom)
        return field.divide(top, common)[0], field.divide(bottom, common)[0]

    def _put_in(
        self, sums: list[dict[Any, Any]], names: Sequence[str], values: Values
    ) -> list[dict[Any, Any]]:
        products: dict[Any, Any] = {}
        most = max(sum(e for name, e in monomial if name in names) for s in sums for monomial in s)
        results: list[dict[Any, Any]] = [{} for _ in sums]
        for result, terms in zip(results, sums, strict=True):
            for monomial, c in terms.items():
                here = tuple(power for power in monomial if power[0] in names)
                if here not in products:
                    tops = [values.tops[self._field_of(name)] for name, e in here for _ in range(e)]
                    products[here], *others = tops + [values.bottom] * (most - len(tops))
                    for other in others:
                        products[here] = products[here] * other
                rest, term = tuple(p for p in monomial if p[0] not in names), c * products[here]
                result[rest] = result[rest] + term if rest in result else term
        return results
