"""Iterates as rational functions of one variable z modulo a prime.

The free initial values are a + bz with random a and b. That is a generic line, so the degree in z
of an iterate is its degree in the initial values. An unlucky choice can only make it lower.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from functools import reduce
from operator import mul
from typing import Any, NamedTuple

from laxcore.plugin import Algebra, ModularPoint, Point, Polynomial, PrimeField, Quotient, Site


class Values:
    """The fields at one place, each a numerator and a denominator in lowest terms."""

    def __init__(self, field: PrimeField, fractions: dict[str, tuple[Any, Any]]) -> None:
        self._field, self._fractions = field, fractions
        self.degree = max([field.degree(a) for own in fractions.values() for a in own], default=1)
        self._together: dict[tuple[str, ...], Sequence[Any]] = {}

    def together(self, fields: tuple[str, ...]) -> Sequence[Any]:
        """Their numerators, and last one denominator. Any other field would raise its degree."""
        if len(fields) == 1:
            return self._fractions[fields[0]]
        if fields not in self._together:
            field, fractions = self._field, [self._fractions[f] for f in fields]
            (_, bottom), *others = fractions
            for _, own in others:
                bottom = bottom * field.divide(own, field.gcd(own, bottom))[0]
            tops = (a * field.divide(bottom, b)[0] for a, b in fractions)
            self._together[fields] = [*tops, bottom]
        return self._together[fields]


class _Stage(NamedTuple):
    """Puts the fields of one place into the monomials, and clears their denominator."""

    monomials: list[list[int]]
    """The factors of each, as positions in `Values.together`."""
    sums: list[list[tuple[int, int]]]
    """The terms of each: a sum of the stage before, and one of the monomials."""

    def of(self, before: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        products = [
            reduce(mul, map(given.__getitem__, own)) if own[1:] else given[own[0]]
            for own in self.monomials
        ]
        sums = []
        for terms in self.sums:
            total = None
            for i, j in terms:
                term = before[i] * products[j]
                total = term if total is None else total + term
            sums.append(total)
        return sums


def _stages(monomials: Sequence[tuple[int, Any]], places: Sequence[Sequence[str]]) -> list[_Stage]:
    """Each monomial comes after the number of its polynomial. They end as one sum for each."""
    stages = []
    for names in places:
        factors = [
            tuple(names.index(name) for name, e in own if name in names for _ in range(e))
            for _, own in monomials
        ]
        products, most = list(dict.fromkeys(factors)), max(map(len, factors))
        sums: dict[tuple[int, Any], list[tuple[int, int]]] = {}
        for number, (part, own) in enumerate(monomials):
            rest = part, tuple(power for power in own if power[0] not in names)
            sums.setdefault(rest, []).append((number, products.index(factors[number])))
        padded = [[*own, *[-1] * (most - len(own))] for own in products]
        stages.append(_Stage(padded, list(sums.values())))
        monomials = list(sums)
    return stages


class _Rule(NamedTuple):
    """What is the same on every square, and so is worked out once."""

    monomials: list[tuple[int, Any]]
    places: list[tuple[list[str], tuple[str, ...]]]
    """The names that stand at each, and their fields."""
    stages: dict[tuple[int, ...], list[_Stage]]
    """For each order of the places."""


class OnALine(ABC):
    """A subclass knows the lattice: where each name stands, and what the coefficients are there."""

    def __init__(self, algebra: Algebra, variables: frozenset[str], seed: object) -> None:
        self._variables, self._rules = variables, dict[Quotient, _Rule]()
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
    def _with_numbers(self, polynomial: Polynomial, square: Site) -> dict[Any, Any]:
        """What `_coefficients` gives for it, once it is shifted to `square`."""

    def _coefficients(self, polynomial: Polynomial, point: Point) -> dict[Any, Any]:
        """Of each monomial in the fields, as polynomials of degree 0."""
        terms = polynomial.collected(self._variables).items()
        return {own: self._field.polynomial([point.value(c)]) for own, c in terms}

    def _line(self, field: str, place: Hashable) -> tuple[Any, Any]:
        top = self._field.polynomial([self._point[f"{field} {place} {c}"] for c in "ab"])
        return top, self._one

    def _rule_of(self, value: Quotient) -> _Rule:
        parts = enumerate((value.numerator, value.denominator))
        monomials = [(n, own) for n, part in parts for own in part.collected(self._variables)]
        places: dict[Hashable, list[str]] = {}
        for name in sorted(value.symbols & self._variables):
            places.setdefault(self._place(Site(), name), []).append(name)
        named = [(own, tuple(map(self._field_of, own))) for own in places.values()]
        return self._rules.setdefault(value, _Rule(monomials, named, {}))

    def _fraction(self, square: Site, value: Quotient) -> tuple[Any, Any]:
        """Its value on a square, in lowest terms."""
        field, (monomials, places, stages) = (
            self._field,
            self._rules.get(value) or self._rule_of(value),
        )
        if not value:
            return field.polynomial([]), self._one
        known = [self._known[self._place(square, names[0])] for names, _ in places]
        order = tuple(sorted(range(len(known)), key=[own.degree for own in known].__getitem__))
        if order not in stages:
            stages[order] = _stages(monomials, [places[own][0] for own in order])
        numbers = [self._with_numbers(own, square) for own in (value.numerator, value.denominator)]
        sums = [numbers[part][own] for part, own in monomials]
        for place, stage in zip(order, stages[order], strict=True):
            sums = stage.of(sums, known[place].together(places[place][1]))
        return lowest_terms(field, *sums)


def lowest_terms(field: PrimeField, top: Any, bottom: Any) -> tuple[Any, Any]:
    """Raises ZeroDivisionError."""
    if field.degree(bottom) < 0:
        raise ZeroDivisionError
    if not field.degree(common := field.gcd(top, bottom)):
        return top, bottom
    return field.divide(top, common)[0], field.divide(bottom, common)[0]
