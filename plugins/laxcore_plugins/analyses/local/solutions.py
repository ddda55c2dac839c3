"""Random solutions modulo a prime, which grow on demand from values on two lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import product
from operator import mul
from random import Random

from laxcore.plugin import (
    INDICES,
    ModularPoint,
    Point,
    Polynomial,
    PrimeField,
    Residues,
    Root,
    Undecided,
)
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, minus, on_row, plus

Dense = list[list[int]]
Tangent = Mapping[Place, Sequence[int]]
"""A change of the fields, to first order. It is zero at the sites that it leaves out."""
_ATTEMPTS = 2000


class Local:
    """A polynomial, prepared for its values at many sites."""

    def __init__(self, quad: Quad, polynomial: Polynomial) -> None:
        self.polynomial = polynomial
        variables = ((name, quad.ring.variable(name)) for name in sorted(polynomial.symbols))
        self.variables = [
            (name, quad.fields.index(own.field), own.site.n, own.site.m)
            for name, own in variables
            if own
        ]
        names = frozenset(name for name, *_ in self.variables)
        self.coefficients = list(polynomial.collected(names).items())
        self.moving = polynomial.symbols.difference(names, quad.constants)
        """The terms of sequences, and n and m."""


class Sampler:
    """What all random solutions of one system share."""

    def __init__(self, quad: Quad) -> None:
        self.quad = quad
        # No coefficient can be made to suit its own prime.
        self.seed = ", ".join(map(str, quad.system.equations))
        self.random = Random(self.seed)
        self.local, self.field = cache(self._local), cache(self._field)
        self.jacobian = cache(self._jacobian)
        names = quad.at([quad.rule.corner])
        self.rules = {
            home: [(self.local(own[n].numerator), self.local(own[n].denominator)) for n in names]
            for home, own in quad.rule.values.items()
        }

    def _field(self, number: int) -> PrimeField:
        """Modulo the first, second, … of some primes at which the relations have solutions."""
        quad = self.quad
        return quad.ring.algebra.modulo(
            ModularPoint(quad.relations("n"), (self.seed, number)).prime
        )

    def numbers(self, given: Mapping[str, int] | None = None, prime: int = 0) -> Numbers:
        return Numbers(self, self.field(prime), given)

    def _local(self, polynomial: Polynomial, *by: str) -> Local:
        """Or a derivative of it."""
        for name in by:
            polynomial = Polynomial.of(
                (tuple((n, e - (n == name)) for n, e in powers if (n, e) != (name, 1)), c * degree)
                for powers, c in polynomial.terms
                if (degree := dict(powers).get(name, 0))
            )
        return Local(self.quad, polynomial)

    def _jacobian(self, home: Place, corner: Place, *by: str) -> list[list[Local]]:
        names = self.quad.at([corner])
        return [[self.local(e, name, *by) for name in names] for e in self.quad.equations[home]]


class Numbers(Point):
    """Random values of the coefficients, on their relations. Each is drawn when it is needed."""

    def __init__(
        self, sampler: Sampler, field: PrimeField, given: Mapping[str, int] | None = None
    ) -> None:
        super().__init__(Residues(field.prime), given)
        self.sampler, self.field, self.prime = sampler, field, field.prime
        self._terms: dict[object, list[tuple[tuple[tuple[str, int], ...], int]]] = {}

    def draw(self) -> int:
        return self.sampler.random.getrandbits(60)

    def free_value(self, name: str) -> int:
        return self.draw()

    def __missing__(self, name: str) -> int:
        roots = [own for own in self.sampler.quad.relations(name) if own.name not in self]
        tied = {name}
        for _ in roots:
            tied.update(*(r.symbols - self.keys() for _, r in roots if r.symbols & tied))
        if not (roots := [own for own in roots if own.name in tied]):
            return int(self.setdefault(name, self.free_value(name)))
        for _ in range(_ATTEMPTS):
            self.update({own: self.draw() for own in sorted(tied)})
            if all(map(self._met, roots)):
                return int(self[name])
        raise Undecided("no values were found that satisfy the relations")

    def _met(self, root: Root) -> bool:
        """The unknown is scaled at random, so that each of its values may come."""
        scale, finder = self.draw(), ModularPoint((), 0)
        finder.prime, finder.domain = self.prime, Residues(self.prime)
        powers = enumerate(self.coefficients(root.relation, root.name))
        scaled = Polynomial.of(((("t", e),) if e else (), c * scale**e) for e, c in powers)
        value = finder.root(scaled, "t")
        self[root.name] = (value or 0) * scale % self.prime
        return value is not None

    def elsewhere(self) -> Numbers:
        """The same constants, and new terms of the sequences."""
        quad = self.sampler.quad
        if not quad.system.sequences:
            return self
        return Numbers(self.sampler, self.field, {name: self[name] for name in quad.constants})

    def put_into(self, local: Local, base: Place) -> list[tuple[tuple[tuple[str, int], ...], int]]:
        """The terms in the fields that remain."""
        if (terms := self._terms.get(key := (local, base) if local.moving else local)) is None:
            moved = self.sampler.quad.moved_name
            point: Point = self
            if local.moving:
                names = local.polynomial.symbols.difference(name for name, *_ in local.variables)
                values = {n: self[moved(n, base)] for n in sorted(names.difference(INDICES))}
                point = Point(self.domain, values | dict(zip(INDICES, base, strict=True)))
            terms = self._terms[key] = [(m, point.value(c)) for m, c in local.coefficients]
        return terms


class Solution(dict[Place, list[int]]):
    """One that covers the box around `places`, and the sites beyond it towards the rule's corner.

    The signs are those of a lattice in which the site (0, 0) has the class of `origin`. If it is
    `named`, its free values are those that `numbers` has for their names.
    """

    def __init__(
        self, numbers: Numbers, places: Iterable[Place], origin: Place = HERE, named: bool = False
    ) -> None:
        self.numbers, self.origin, self._named = numbers, origin, named
        self._sampler, self._quad = numbers.sampler, numbers.sampler.quad
        self._corner = a, b = self._quad.rule.corner
        ns, ms = zip(*places, strict=True)
        self.drawn: dict[Place, list[int]] = {}
        """The values on the two lines, before any edge equation is met."""
        self.steps: dict[tuple[Place, ...], Dense] = {}
        """The linearised squares, which windows of several lengths share."""
        self.start: Place = (min if a else max)(ns), (min if b else max)(ms)

    def is_free(self, place: Place) -> bool:
        return place[0] == self.start[0] or place[1] == self.start[1]

    def __missing__(self, place: Place) -> list[int]:
        numbers = self.numbers
        if not self.is_free(place):
            square, divide = minus(place, self._corner), numbers.domain.divide
            rule = self._sampler.rules[self.home(square)]
            values = [divide(self.value(a, square), self.value(b, square)) for a, b in rule]
        else:
            if self._named:
                self.drawn[place] = [numbers[name] for name in self._quad.at([place])]
            elif place not in self.drawn:
                self.drawn[place] = [numbers.draw() for _ in self._quad.fields]
            values = self[place] = list(self.drawn[place])
            self._meet_the_edge(place, values, self.value)
        self[place] = values
        return values

    def _meet_the_edge(
        self, place: Place, values: list[int], rest: Callable[[Local, Place], int]
    ) -> None:
        """On an axis, one field follows from an edge equation, or from its derivative."""
        for direction, edge in self._quad.rule.edges.items():
            if place[direction - 1] > self.start[direction - 1]:
                start, local = minus(place, on_row(direction, 1)), self._sampler.local
                i = self._quad.at([on_row(direction, 1)]).index(edge.far)
                slope = self.value(local(edge.equation, edge.far), start)
                change = self.numbers.domain.divide(rest(local(edge.equation), start), slope)
                values[i] = (values[i] - change) % self.numbers.prime

    def tangent(self, places: Iterable[Place]) -> dict[Place, list[int]]:
        """A random one on the two lines, as far as they pass these places."""
        tangent: dict[Place, list[int]] = {}
        ns, ms = (range(min(own), max(own) + 1) for own in zip(self.start, *places, strict=True))
        for place in filter(self.is_free, product(ns, ms)):
            tangent[place] = [self.numbers.draw() for _ in self._quad.fields]
            self._meet_the_edge(place, tangent[place], partial(self.slope, tangent=tangent))
        return tangent

    def home(self, place: Place) -> Place:
        return self._quad.home(plus(self.origin, place))

    def value(self, local: Local, base: Place = HERE) -> int:
        (n, m), numbers = base, self.numbers
        values = {name: self[n + i, m + j][field] for name, field, i, j in local.variables}
        return int(numbers.domain.polynomial(numbers.put_into(local, base), values))

    def slope(self, local: Local, base: Place, tangent: Tangent) -> int:
        total, derivative = 0, self._sampler.local
        for name, field, i, j in local.variables:
            if change := tangent.get(plus(base, (i, j))):
                total += change[field] * self.value(derivative(local.polynomial, name), base)
        return total % self.numbers.prime

    def jacobian(self, square: Place, place: Place, *by: str) -> Dense:
        """Of the equations on a square, by the fields at one of its corners."""
        rows = self._sampler.jacobian(self.home(square), minus(place, square), *by)
        return [[self.value(entry, square) for entry in row] for row in rows]

    def carried(self, tangent: dict[Place, list[int]], place: Place) -> list[int]:
        """The tangent at a site, from the linearised equations. Where it is free, it is zero."""
        if place not in tangent:
            prime, total = self.numbers.prime, [0] * len(self._quad.fields)
            if not self.is_free(place):
                square = minus(place, self._corner)
                for other in (plus(square, own) for own in CORNERS if own != self._corner):
                    if any(change := self.carried(tangent, other)):
                        rows = zip(total, self.jacobian(square, other), strict=False)
                        total = [a - dot(row, change) for a, row in rows]
                # Each equation of the rule holds just one field at its corner.
                rows = zip(total, self.jacobian(square, place), strict=False)
                total = [self.numbers.domain.divide(a, sum(row)) for a, row in rows]
            tangent[place] = [own % prime for own in total]
        return tangent[place]


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    total: int = sum(map(mul, a, b))
    return total
