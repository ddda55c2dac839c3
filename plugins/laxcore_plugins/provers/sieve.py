"""Refuting one equation, affine in x₁₂, without any algebra. Most candidates of a search fail so.

At numbers the equation of a face reads a X + b = 0. If a ≠ 0 on five faces, and the right and the
top face give different X, the cube does not close. That must be so in both orientations.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from laxcore.plugin import (
    ORIENTATIONS,
    Cube,
    Domain,
    ExactPoint,
    Note,
    Residues,
    Side,
    System,
    Witness,
    hookimpl,
)

_SEEDS = 6


class _NotAffine(Exception):
    pass


class _Affine(Domain):
    """Numbers of `domain`, and pairs (a, b) that stand for aX + b."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain

    def number(self, value: Fraction) -> Any:
        return value.numerator if value.denominator == 1 else self.domain.number(value)

    def sum(self, terms: Iterable[Any]) -> Any:
        a, b = None, 0
        for term in terms:
            if type(term) is tuple:
                a, term = term[0] if a is None else a + term[0], term[1]
            b += term
        return b if a is None else (a, b)

    def product(self, factors: Iterable[Any]) -> Any:
        line, c = None, 1
        for factor in factors:
            if type(factor) is not tuple:
                c *= factor
            elif line:
                raise _NotAffine
            else:
                line = factor
        return (line[0] * c, line[1] * c) if line else c

    def power(self, a: Any, exponent: Fraction | int) -> Any:
        if type(a) is tuple or exponent.denominator > 1:
            raise _NotAffine
        return self.domain.power(a, exponent)


_RESIDUES = Residues(2**61 - 1)
"""What is not zero there is not zero, and a zero only leaves the question to the proof."""
_EXACT, _MODULAR = _Affine(Domain()), _Affine(_RESIDUES)


@hookimpl
def laxcore_sieve(system: System) -> Cube | None:
    """The no of `check_cube`, with a witness. None says nothing about the cube."""
    if len(system.fields) > 1 or len(system.equations) > 1 or system.relations:
        return None
    if system.faces or system.definitions or not system.is_autonomous:
        return None
    ordered, cyclic = ORIENTATIONS.values()
    walks = [_Walk(system, 0)]
    try:
        first = _first_to_differ(walks, ordered)
        if not (first and _first_to_differ(walks, cyclic) and first.leaves_every_edge(ordered[0])):
            return None
    except (_NotAffine, ZeroDivisionError):
        return None
    (name,) = system.at("123")
    reason = Note("routes_differ", first="right", second="top", name=name)
    return Cube(False, "ordered", ordered, reason=reason, witness=first.witness(ordered))


def _first_to_differ(walks: list[_Walk], sides: tuple[Side, ...]) -> _Walk | None:
    """Of those that meet no zero denominator."""
    for seed in range(_SEEDS):
        if seed == len(walks):
            walks.append(_Walk(walks[0].system, seed))
        with suppress(ZeroDivisionError):
            return walks[seed] if walks[seed].differs(sides) else None
    return None


class _Walk:
    """From small integers. The three faces at corner 0 are solved exactly, for the witness."""

    def __init__(self, system: System, seed: int) -> None:
        self.system, self._lattice, self._start = system, system.lattice, ExactPoint((), seed)
        (self._equation,), (self._unknown,) = system.equations, system.at("12")
        self._given = [name for name in self._equation.symbols if name != self._unknown]
        self._near: dict[Side, tuple[str, int, int]] = {}

    def _solved(
        self, side: Side, known: Mapping[str, int], affine: _Affine
    ) -> tuple[str, int, int]:
        """The name of the face's far corner, its numerator and its denominator."""
        names, start = side.names(self._lattice), self._start
        values: dict[str, Any] = {self._unknown: (1, 0)}
        for name in self._given:
            there = names.get(name, name)
            values[name] = known[there] if there in known else start[there]
        line = self._equation.evaluate(affine, values.__getitem__)
        if type(line) is not tuple or not affine.domain.normal(line[0]):
            raise ZeroDivisionError
        a, b = line
        return names[self._unknown], -b.numerator * a.denominator, a.numerator * b.denominator

    def differs(self, sides: tuple[Side, ...]) -> bool:
        *near, right, top, _ = sides
        for side in near:
            if side not in self._near:
                self._near[side] = self._solved(side, {}, _EXACT)
        corners = {name: _RESIDUES.divide(a, b) for name, a, b in map(self._near.__getitem__, near)}
        (_, a, b), (_, c, d) = (self._solved(side, corners, _MODULAR) for side in (right, top))
        return bool(_RESIDUES.normal(a * d - b * c))

    def leaves_every_edge(self, front: Side) -> bool:
        """Else it may be an edge equation in disguise, which the neighbouring squares share."""
        _, a, b = self._near[front]

        def depends_on(name: str) -> bool:
            _, c, d = self._solved(front, {name: 1009}, _EXACT)
            return a * d != b * c

        x, x1, x2 = self.system.at("", "1", "2")
        return depends_on(x) or (depends_on(x1) and depends_on(x2))

    def witness(self, sides: tuple[Side, ...]) -> Witness:
        point = self._start
        for name, a, b in map(self._near.__getitem__, sides[:3]):
            point[name] = Fraction(a, b)
        return Witness(point.listing(self.system.shown_at(point)))
