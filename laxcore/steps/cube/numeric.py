"""Going around the cube with numbers. One point at which two routes differ is a proof."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import prod
from typing import Any, NamedTuple

from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Point, at_generic_points, salt
from laxcore.algebra.polynomial import Quotient
from laxcore.base.errors import Undecided
from laxcore.model.records import Face, Witness
from laxcore.model.system import CUBE, Side


def _sides(*directions: str) -> tuple[Side, ...]:
    front, bottom, left = directions
    return (
        Side("front", "", *front),
        Side("bottom", "", *bottom),
        Side("left", "", *left),
        Side("right", "1", *left),
        Side("top", "2", *bottom),
        Side("back", "3", *front),
    )


# A system that is not symmetric in 1 ↔ 2 can lie on a cube in these two ways, up to relabelling.
ORIENTATIONS = {"ordered": _sides("12", "13", "23"), "cyclic": _sides("12", "31", "23")}

_FAR = CUBE.index("13")
LOWEST = {"front": 0, "bottom": CUBE.index("3"), "left": CUBE.index("23")}
LOWEST |= dict.fromkeys(("right", "top", "back"), _FAR)
"""The lowest corner that each face may fix. Below it lie the initial values."""


class Implicit(Exception):
    """Some face must be solved anew before it gives values, so numbers alone do not do."""


class Clash(NamedTuple):
    """Two values for one variable."""

    name: str
    routes: tuple[tuple[str, Any], tuple[str, Any]]

    @property
    def reason(self) -> str:
        (first, _), (second, _) = self.routes
        if first:
            return f"the {first} and {second} faces give different values of {self.name}"
        return f"the {second} face restricts {self.name}, which should be a free initial value"

    def witness(self, face: Face, point: ExactPoint) -> Witness:
        system = face.system
        shown = [name for name in system.symbols if name in point or name not in system.variables]
        labels = [f"from the {side} face" if side else "as chosen" for side, _ in self.routes]
        return Witness(
            point.listing(n for n in shown if n != self.name or system.corner_of[n] != "123"),
            tuple(
                (f"{self.name} {label}", as_expr(value))
                for label, (_, value) in zip(labels, self.routes, strict=True)
            ),
        )


def copies(face: Face, side: Side) -> Iterator[tuple[str, Quotient, Mapping[str, str]]]:
    """What `side` solves for, the front face's formula for it, and the renaming to apply."""
    names = face.system.onto(side)
    for name, value in face.solution.items():
        yield names[name], value, names


def walk(face: Face, sides: Sequence[Side], point: Point) -> Clash | None:
    """Fill in the cube face by face. Raises Implicit or ZeroDivisionError."""
    system, rank = face.system, face.system.ranks(CUBE)
    solved_on: dict[str, str] = {}
    needed = frozenset().union(
        *(value.symbols for value in face.solution.values()),
        *(factor.symbols for factor in face.nonzero),
    )
    for side in sides:
        names = system.onto(side)
        for name in needed & system.variables:
            if rank[names[name]] >= _FAR and names[name] not in solved_on:
                raise Implicit
        for factor in face.nonzero:
            point.require_nonzero(point.value(factor, names))
        for name, value in face.solution.items():
            target, result = names[name], point.value(value, names)
            if target not in solved_on and rank[target] >= LOWEST[side.name]:
                point[target], solved_on[target] = result, side.name
                continue
            if side.name == "bottom" and any(
                rank.get(names.get(n, n), 0) > 3 for n in value.symbols
            ):
                raise Implicit
            if difference := point.domain.normal(point[target] - result):
                point.require_nonzero(difference)
                routes = (solved_on.get(target, ""), point[target]), (side.name, result)
                return Clash(target, routes)
    return None


def differs(face: Face, sides: Sequence[Side]) -> bool:
    """Whether two routes differ at a random point modulo a prime."""
    walks = at_generic_points(lambda seed: walk(face, sides, ModularPoint(face.roots, seed)))
    return next(walks) is not None


def counterexample(face: Face, sides: Sequence[Side]) -> tuple[str, Witness]:
    """Small exact initial values for a cube that is known not to close."""

    def attempt(seed: int) -> tuple[str, Witness] | None:
        point = ExactPoint(face.roots, seed)
        clash = walk(face, sides, point)
        return (clash.reason, clash.witness(face, point)) if clash else None

    for found in islice(at_generic_points(attempt), 50):
        if found:
            return found
    raise Undecided("the routes differ modulo a prime, but no exact point was found to show it")


def error_bound(face: Face, sides: Sequence[Side], points: int = 3, spread: int = 2**62) -> float:
    """Walk at random integers; the chance that routes which differ agree at them all.

    By the lemma of Schwartz and Zippel it is (degree / spread) for each point.
    """
    start = salt(*face.solution.values())
    walks = at_generic_points(
        lambda s: walk(face, sides, ExactPoint(face.roots, start + s, spread))
    )
    if any(islice(walks, points)):
        raise Implicit
    degree: dict[str, int] = {}
    highest = 1
    for side in sides:
        for target, value, names in copies(face, side):
            bound = sum(
                max(value.numerator.degree(n), value.denominator.degree(n))
                * degree.get(names.get(n, n), 1)
                for n in value.symbols
            )
            highest = max(highest, bound + degree.setdefault(target, bound))
    # Taking the norm over the roots multiplies the degree by at most the relations' own.
    highest *= prod(max(sum(e for _, e in m) for m, _ in r.relation.terms) for r in face.roots)
    return min(1.0, 2 * highest / spread) ** points
