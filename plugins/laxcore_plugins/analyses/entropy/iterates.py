"""The iterates of a staircase on a quad lattice."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import Any

from laxcore.plugin import Polynomial, Site, in_turn
from laxcore_plugins.analyses.entropy.evolution import C0, C1, C2, C12, Evolution, Solution
from laxcore_plugins.analyses.entropy.line import OnALine, Values

_Place = tuple[int, int, str]
"""A vertex; or the start of an edge, and its direction."""
_CORNER = {"": C12, "1": C2, "2": C1}
"""Of a square, at which it gives a vertex or an edge."""


class Iterates(OnALine):
    """Raises ZeroDivisionError where an iterate does not exist.

    With an even `period` the initial values repeat along the staircase. That is a special line, on
    which a degree may be lower, but a step then needs no more than that many squares.
    """

    def __init__(self, evolution: Evolution, seed: object, period: int = 0) -> None:
        super().__init__(evolution.algebra, evolution.system.variables, seed)
        self._evolution, self._system = evolution, evolution.system
        self._period = 0 if self._system.sequences else period
        # What all squares share is drawn before anything is varied.
        self._point.update({name: self._point[name] for name in self._system.symbols})
        self._edge = {f: d for own in self._system.edges for f, d in zip(own, "12", strict=True)}
        self._terms: dict[tuple[str, int], list[int]] = {}
        self._numbers: dict[object, dict[Any, Any]] = {}
        self._below: dict[object, list[str]] = {}
        self._offsets: dict[str, _Place] = {}
        self._names: dict[tuple[Site, str], dict[str, str]] = {}
        """The name of each field at a corner of the square, or on an edge that starts there."""
        for name, (f, corner) in self._system.lattice.variable.items():
            self._offsets[name] = corner.n, corner.m, self._edge.get(f, "")
            self._names.setdefault((corner, self._edge.get(f, "")), {})[f] = name

    def degrees(self) -> Iterator[int]:
        """1 for the staircase, then the highest on each diagonal."""
        yield 1
        # Signs may tell two neighbours on a diagonal apart.
        width = 2 if self._system.classes.first(Site(1, 1)) != Site() else 1
        for step in count(1):
            # Straight ahead, so that what these sites depend on is known from the steps before.
            sites = [(n, step - n) for n in range(step // 2, step // 2 + width)]
            if self._edge:
                places = [(n, m, direction) for n, m in sites for direction in "12"]
            else:
                places = [(n, m + 1, "") for n, m in sites]
            yield max(self._at(self._first(*place)).degree for place in places)

    def _at(self, wanted: _Place) -> Values:
        rules: dict[_Place, tuple[Site, Site, Solution]] = {}

        @cache
        def needs(place: _Place) -> list[_Place]:
            square, corner, rule = rules[place] = self._rule(place)
            if (key := (id(rule), corner, place[2])) not in self._below:
                held = {name for value in rule.values() for name in value.symbols}
                places = {self._offsets[name]: name for name in held & self._variables}
                places.pop((corner.n, corner.m, place[2]), None)
                self._below[key] = [places[own] for own in sorted(places)]
            return [self._place(square, name) for name in self._below[key]]

        for place in in_turn([wanted], needs, self._known):
            self._known[place] = self._solved(place, *rules[place])
        return self._known[wanted]

    def _rule(self, place: _Place) -> tuple[Site, Site, Solution]:
        """The square that gives the fields there, at which of its corners, and how."""
        (n, m, edge), evolution = place, self._evolution
        if n + m == 0:
            return Site(n, m), C0, evolution.on_a_site(Site(n, m))
        corner = _CORNER[edge]
        square = Site(n - corner[0], m - corner[1])
        rule = evolution.start if n + m == 1 and not edge else evolution.step
        return square, corner, rule(square)

    def _place(self, square: Site, name: str) -> _Place:
        n, m, edge = self._offsets[name]
        return self._first(square[0] + n, square[1] + m, edge)

    def _first(self, n: int, m: int, edge: str) -> _Place:
        """The place that stands for all with the same values."""
        back = n - n % self._period if self._period else 0
        return n - back, m + back, edge

    def _solved(self, place: _Place, square: Site, corner: Site, rule: Solution) -> Values:
        names = self._names[corner, place[2]].items()
        if free := {f: self._line(f, place) for f, name in names if name not in rule}:
            self._known[place] = Values(self._field, free)  # The rule may hold these.
        solved = {f: self._fraction(square, rule[name]) for f, name in names if name in rule}
        return Values(self._field, free | solved)

    def _field_of(self, name: str) -> str:
        return self._system.lattice.variable[name].field

    def _with_numbers(self, polynomial: Polynomial, square: Site) -> dict[Any, Any]:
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
            self._numbers[key] = self._coefficients(polynomial, point)
        return self._numbers[key]

    def _at_index(self, direction: str, index: int) -> list[int]:
        """The parameters of a direction. Each index has its own terms, on the relations."""
        if (key := (direction, index)) not in self._terms:
            names, following = (self._system.lattice.along(direction, i) for i in (0, 1))
            point = self._point.varied(set(names) - set(following), key)
            self._terms[key] = [point[name] for name in names]
        return self._terms[key]
