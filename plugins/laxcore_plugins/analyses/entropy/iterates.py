"""The iterates of a staircase on a quad lattice."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from laxcore.plugin import Polynomial, Site, in_turn
from laxcore_plugins.analyses.entropy.evolution import C1, C2, C12, Evolution, Solution
from laxcore_plugins.analyses.entropy.line import OnALine, Values

_Place = tuple[Site, str]
"""A vertex; or the start of an edge, and its direction."""


class Iterates(OnALine):
    """Raises ZeroDivisionError where an iterate does not exist."""

    def __init__(self, evolution: Evolution, seed: object) -> None:
        super().__init__(evolution.algebra, seed)
        self._evolution, self._system = evolution, evolution.system
        # What all squares share is drawn before anything is varied.
        self._point.update({name: self._point[name] for name in self._system.symbols})
        self._edge = {f: d for own in self._system.edges for f, d in zip(own, "12", strict=True)}
        self._terms: dict[tuple[str, int], list[int]] = {}
        self._numbers: dict[object, dict[tuple[tuple[str, int], ...], int]] = {}

    def degrees(self) -> Iterator[int]:
        """1 for the staircase, then the highest on each diagonal."""
        yield 1
        # Signs may tell two neighbours on a diagonal apart.
        width = 2 if self._system.classes.first(Site(1, 1)) != Site() else 1
        for step in count(1):
            # Straight ahead, so that what these sites depend on is known from the steps before.
            sites = [Site(n, step - n) for n in range(step // 2, step // 2 + width)]
            if self._edge:
                places = [(site, direction) for site in sites for direction in "12"]
            else:
                places = [(site.shifted("2"), "") for site in sites]
            yield max(self._at(place).degree for place in places)

    def _at(self, wanted: _Place) -> Values:
        def needs(place: _Place) -> list[_Place]:
            square, _, rule = self._rule(place)
            held = {name for value in rule.values() for name in value.symbols}
            return sorted({self._place(square, n) for n in held & self._system.variables} - {place})

        for place in in_turn([wanted], needs, self._known):
            self._known[place] = self._solved(place, *self._rule(place))
        return self._known[wanted]

    def _rule(self, place: _Place) -> tuple[Site, Site, Solution]:
        """The square that gives the fields there, at which of its corners, and how."""
        (site, edge), evolution = place, self._evolution
        corner = {"": C12, "1": C2, "2": C1}[edge]
        square, diagonal = Site(site.n - corner.n, site.m - corner.m), site.n + site.m
        if diagonal == 0:
            return site, Site(), evolution.on_a_site(site)
        rule = evolution.start if diagonal == 1 and not edge else evolution.step
        return square, corner, rule(square)

    def _place(self, square: Site, name: str) -> _Place:
        field, corner = self._system.lattice.variable[name]
        return square.plus(corner), self._edge.get(field, "")

    def _solved(self, place: _Place, square: Site, corner: Site, rule: Solution) -> Values:
        variable = self._system.lattice.variable
        names = {f: n for n, (f, at) in variable.items() if at == corner}
        names = {f: n for f, n in names.items() if self._edge.get(f, "") == place[1]}
        free = {f: self._line(f, place) for f, name in names.items() if name not in rule}
        self._known[place] = Values(free, self._one, 1)  # The rule may hold these.
        fractions = {f: (top, self._one) for f, top in free.items()}
        for f in (f for f in names if f not in free):
            value = rule[names[f]]
            fractions[f] = self._fraction(square, (value.numerator, value.denominator))
        degree = max(self._field.degree(a) for own in fractions.values() for a in own)
        (_, bottom), *others = fractions.values()
        if not others:
            return Values({f: top for f, (top, _) in fractions.items()}, bottom, degree)
        for _, own in others:
            bottom = bottom * self._field.divide(own, self._field.gcd(own, bottom))[0]
        tops = {f: a * self._field.divide(bottom, b)[0] for f, (a, b) in fractions.items()}
        return Values(tops, bottom, degree)

    def _field_of(self, name: str) -> str:
        return self._system.lattice.variable[name].field

    def _with_numbers(self, polynomial: Polynomial, square: Site) -> dict[Any, int]:
        """The coefficient of each monomial in the fields, on this square."""
        lattice, point = self._system.lattice, self._point
        key = polynomial, square if lattice.sequences else None
        if key not in self._numbers:
            for direction, start in zip("12", square, strict=False) if lattice.sequences else ():
                for offset in lattice.offsets:
                    names, values = (
                        lattice.along(direction, offset),
                        self._at_index(direction, start + offset),
                    )
                    point.update(zip(names, values, strict=True))
            self._numbers[key] = point.terms(polynomial, self._system.variables)
        return self._numbers[key]

    def _at_index(self, direction: str, index: int) -> list[int]:
        """The parameters of a direction. Each index has its own terms, on the relations."""
        if (key := (direction, index)) not in self._terms:
            names, following = (self._system.lattice.along(direction, i) for i in (0, 1))
            point = self._point.varied(set(names) - set(following), key)
            self._terms[key] = [point[name] for name in names]
        return self._terms[key]
