"""Refuting one equation, affine in x₁₂, without any algebra. Most candidates of a search fail so.

At numbers the equation of a face reads a X + b = 0. If a ≠ 0 on five faces, and the right and the
top face give different X, the cube does not close. That must be so in both orientations.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from laxcore.algebra.domains import RATIONALS, Domain, Residues
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.formula.expression import Expr, Number, Power, Product, Sum, Symbol
from laxcore.lattice.cube import ORIENTATIONS, Side
from laxcore.lattice.sites import C0, C1, C2, C3, C12, C123
from laxcore.model.records import Cube, Witness
from laxcore.model.system import System
from laxcore.steps.cube.numeric import Clash

_SEEDS = 6
_RESIDUES = Residues(2**61 - 1)
"""What is not zero there is not zero, and a zero only leaves the question to the proof."""


class _NotAffine(Exception):
    pass


def refuted(system: System) -> Cube | None:
    """The verdict of `check_cube`, with the same point. None says nothing about the cube."""
    if len(system.fields) > 1 or len(system.equations) > 1 or system.relations:
        return None
    if not system.is_plain or system.definitions:
        return None
    ordered, cyclic = ORIENTATIONS.values()
    walks = [_Walk(system, 0)]
    try:
        first = _first_to_differ(walks, ordered)
        if not (first and _first_to_differ(walks, cyclic) and first.ties_three_corners()):
            return None
    except _NotAffine:
        return None
    (name,) = system.at(C123)
    reason = Clash(name, (("right", None), ("top", None))).reason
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
        self.system, self._start = system, ExactPoint((), seed)
        (self._equation,), (self._unknown,) = system.equations, system.at(C12)
        self._given = [name for name in self._equation.symbols if name != self._unknown]
        self._near: dict[Side, tuple[str, Fraction, int]] = {}

    def _solved(self, side: Side, point: Mapping[str, Any], domain: Domain) -> tuple[Any, Any]:
        """The numerator and the denominator of the face's far corner."""
        names = side.names(self.system.lattice)
        values = {name: point[names.get(name, name)] for name in self._given}
        a, b = _affine(self._equation, values, domain)
        if a is None or not domain.normal(a):
            raise ZeroDivisionError
        return -b, a

    def _corner(self, side: Side) -> tuple[str, Fraction, int]:
        """Its name, its value, and that modulo the prime."""
        if side not in self._near:
            value = Fraction(*self._solved(side, self._start, RATIONALS))
            name = side.names(self.system.lattice)[self._unknown]
            self._near[side] = name, value, _RESIDUES.divide(*value.as_integer_ratio())
        return self._near[side]

    def differs(self, sides: tuple[Side, ...]) -> bool:
        front, bottom, left, right, top, _ = sides
        corners = {name: residue for name, _, residue in map(self._corner, (front, bottom, left))}
        point = {**self._start, **corners}
        point.update((name, self._start[name]) for name in self.system.at(C1, C2, C3))
        (a, b), (c, d) = (self._solved(side, point, _RESIDUES) for side in (right, top))
        return bool(_RESIDUES.normal(a * d - b * c))

    def ties_three_corners(self) -> bool:
        """Else it may be an edge equation in disguise, which the neighbouring squares share."""
        front, moved = ORIENTATIONS["ordered"][0], 0
        _, value, _ = self._corner(front)
        for name in self.system.at(C1, C2, C0):
            with suppress(ZeroDivisionError):
                a, b = self._solved(front, {**self._start, name: 1009}, RATIONALS)
                moved += a * value.denominator != b * value.numerator
            if moved == 2:
                return True
        return False

    def witness(self, sides: tuple[Side, ...]) -> Witness:
        point = self._start
        point.update(self._corner(side)[:2] for side in sides[:3])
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
            a, b = a if slope is None else slope if a is None else a + slope, b + rest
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
