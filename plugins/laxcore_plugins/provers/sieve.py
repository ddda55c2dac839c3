"""Refuting one equation, affine in x₁₂, without any algebra. Most candidates of a search fail so.

At numbers the equation of a face reads a X + b = 0. If a ≠ 0 on five faces, and the right and the
top face give different X, the cube does not close. That must be so in both orientations.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from laxcore.plugin import (
    ORIENTATIONS,
    Cube,
    Domain,
    ExactPoint,
    Expr,
    Note,
    Number,
    Power,
    Product,
    Residues,
    Side,
    Sum,
    Symbol,
    System,
    Witness,
    hookimpl,
)

_SEEDS = 6
_RATIONALS = Domain()
_RESIDUES = Residues(2**61 - 1)
"""What is not zero there is not zero, and a zero only leaves the question to the proof."""


class _NotAffine(Exception):
    pass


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

    def _solved(self, side: Side, known: Mapping[str, int], domain: Domain) -> tuple[str, int, int]:
        """The name of the face's far corner, its numerator and its denominator."""
        names, start, values = side.names(self._lattice), self._start, {}
        for name in self._given:
            there = names.get(name, name)
            values[name] = known[there] if there in known else start[there]
        a, b = _affine(self._equation, values, domain)
        if a is None or not domain.normal(a):
            raise ZeroDivisionError
        return names[self._unknown], -b.numerator * a.denominator, a.numerator * b.denominator

    def differs(self, sides: tuple[Side, ...]) -> bool:
        *near, right, top, _ = sides
        for side in near:
            if side not in self._near:
                self._near[side] = self._solved(side, {}, _RATIONALS)
        corners = {name: _RESIDUES.divide(a, b) for name, a, b in map(self._near.__getitem__, near)}
        (_, a, b), (_, c, d) = (self._solved(side, corners, _RESIDUES) for side in (right, top))
        return bool(_RESIDUES.normal(a * d - b * c))

    def leaves_every_edge(self, front: Side) -> bool:
        """Else it may be an edge equation in disguise, which the neighbouring squares share."""
        _, a, b = self._near[front]

        def depends_on(name: str) -> bool:
            _, c, d = self._solved(front, {name: 1009}, _RATIONALS)
            return a * d != b * c

        x, x1, x2 = self.system.at("", "1", "2")
        return depends_on(x) or (depends_on(x1) and depends_on(x2))

    def witness(self, sides: tuple[Side, ...]) -> Witness:
        point = self._start
        for name, a, b in map(self._near.__getitem__, sides[:3]):
            point[name] = Fraction(a, b)
        return Witness(point.listing(self.system.shown_at(point)))


def _affine(expr: Expr, values: Mapping[str, Any], domain: Domain) -> tuple[Any, Any]:
    """a and b of aX + b, where X is the one name without a value; a is None if X is not there."""
    a: Any = None
    if isinstance(expr, Product):
        b: Any = 1
        for part in expr.parts:
            if type(part) is Symbol and part.name in values:
                b *= values[part.name]
            elif type(part) is Number and type(part.plain) is int:
                b *= part.plain
            elif (own := _affine(part, values, domain))[0] is None:
                b *= own[1]
            elif a is None:
                a = own
            else:
                raise _NotAffine
        return (None, b) if a is None else (a[0] * b, a[1] * b)
    if isinstance(expr, Sum):
        b = 0
        for part in expr.parts:
            if type(part) is Symbol and part.name in values:
                b += values[part.name]
                continue
            slope, rest = _affine(part, values, domain)
            b += rest
            if slope is not None:
                a = slope if a is None else a + slope
        return a, b
    if isinstance(expr, Number):
        return None, domain.number(expr.value)
    if isinstance(expr, Symbol):
        return (None, values[expr.name]) if expr.name in values else (1, 0)
    if isinstance(expr, Power) and expr.exponent.denominator == 1:
        a, b = _affine(expr.base, values, domain)
        if a is None:
            return None, domain.power(b, expr.exponent)
    raise _NotAffine
