"""The iterates of a band of levels, on any stencil."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, product
from typing import Any

from laxcore.plugin import Point, Polynomial, Site, Sweep, Variable, in_turn
from laxcore_plugins.analyses.entropy.line import OnALine, Values


class Levels(OnALine):
    def __init__(self, sweep: Sweep, seed: object) -> None:
        self._sweep, self._system = sweep, sweep.system
        held = {name for rule in sweep.rules.values() for name in rule.value.symbols}
        self._variable = {name: own for name in held if (own := sweep.ring.variable(name))}
        self._numbers: dict[Polynomial, dict[Any, Any]] = {}
        super().__init__(sweep.ring.algebra, frozenset(self._variable), seed)

    def degrees(self) -> Iterator[int]:
        """1 for the band, then the highest on each level."""
        yield 1
        sweep, beside = self._sweep, self._neighbours_on_a_level()
        for base in self._path():
            sites = (
                (f, rule.site.plus(base).plus(n)) for f, rule in sweep.rules.items() for n in beside
            )
            yield max(self._at(Variable(*own)).degree for own in sites)

    def _steps(self, level: int) -> list[Site]:
        """The short ones that climb so many levels, the shortest first."""
        weights = self._sweep.weights
        most = max(2, *map(abs, weights))
        steps = (Site(*own) for own in product(range(-most, most + 1), repeat=len(weights)))
        return sorted((own for own in steps if own.level(weights) == level), key=_length)

    def _neighbours_on_a_level(self) -> list[Site]:
        """One of each class, since signs may tell them apart."""
        first = self._system.classes.first
        return list({first(own): own for own in reversed(self._steps(0))}.values())

    def _path(self) -> Iterator[Site]:
        """Straight up the middle, so that most of what a site needs is known from those before."""
        sweep, base, steps = self._sweep, Site(), self._steps(1)
        rises = [
            rule.site.minus(self._variable[name].site)
            for rule in sweep.rules.values()
            for name in rule.value.symbols & self._variable.keys()
        ]
        total = [sum(own) for own in zip(*rises, strict=True)] or [0, 0, 0]
        height = Site(*total).level(sweep.weights)
        for level in count(1):
            yield base
            base = min(
                (base.plus(step) for step in steps),
                key=lambda own: _length(
                    [height * a - level * b for a, b in zip(own, total, strict=True)]
                ),
            )

    def _at(self, wanted: Variable) -> Values:
        sweep = self._sweep
        for own in in_turn([wanted], lambda variable: sweep.needs(variable) or (), self._known):
            if sweep.needs(own) is None:
                fraction = self._line(*own)
            else:
                fraction = self._fraction(sweep.base_of(own), sweep.rules[own.field].value)
            self._known[own] = Values(self._field, {own.field: fraction})
        return self._known[wanted]

    def _place(self, square: Site, name: str) -> Variable:
        return self._variable[name].moved(square)

    def _field_of(self, name: str) -> str:
        return self._variable[name].field

    def _with_numbers(self, polynomial: Polynomial, square: Site) -> dict[Any, Any]:
        if polynomial not in self._numbers or not self._system.is_autonomous:
            names, point = polynomial.symbols - self._variable.keys(), self._point
            there = {name: self._sweep.coefficient(name, square, point) for name in names}
            self._numbers[polynomial] = self._coefficients(polynomial, Point(point.domain, there))
        return self._numbers[polynomial]


def _length(step: Sequence[int]) -> int:
    return sum(n * n for n in step)
