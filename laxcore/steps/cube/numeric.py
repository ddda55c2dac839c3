"""Going around the cube with numbers. One point at which two routes differ is a proof."""

from __future__ import annotations

from itertools import islice
from math import prod
from typing import Any, NamedTuple

from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Point, at_generic_points, salt
from laxcore.base.errors import Undecided
from laxcore.lattice.cube import SixFaces
from laxcore.lattice.sites import C3, C13, C23, C123, CUBE
from laxcore.model.records import Face, Witness, in_order
from laxcore.model.system import System

_THIRD, _FAR = CUBE.index(C3), CUBE.index(C13)
LOWEST = {"front": 0, "bottom": _THIRD, "left": CUBE.index(C23)}
LOWEST |= dict.fromkeys(("right", "top", "back"), _FAR)
"""The rank of the lowest corner that each face may fix. Below it lie the initial values."""


class Implicit(Exception):
    """Some face must be solved anew before it gives values, so numbers alone do not do."""


class Clash(NamedTuple):
    """Two values for one variable, each with the face that gave it."""

    name: str
    routes: tuple[tuple[str, Any], tuple[str, Any]]

    @property
    def reason(self) -> str:
        (first, _), (second, _) = self.routes
        if first:
            return f"the {first} and {second} faces give different values of {self.name}"
        return f"the {second} face restricts {self.name}, which should be a free initial value"

    def witness(self, system: System, point: ExactPoint) -> Witness:
        shown = system.shown_at(point)
        labels = [f"from the {side} face" if side else "as chosen" for side, _ in self.routes]
        return Witness(
            point.listing(n for n in shown if n != self.name or n not in system.at(C123)),
            tuple(
                (f"{self.name} {label}", as_expr(value))
                for label, (_, value) in zip(labels, self.routes, strict=True)
            ),
        )


def walk(cube: SixFaces[Face], point: Point) -> Clash | None:
    """Fill in the cube face by face. Raises Implicit or ZeroDivisionError."""
    lattice = cube.front.system.lattice
    # Fields on edges have no initial corners: each face gives two edges from the other two.
    rank = dict.fromkeys(lattice.variables, len(CUBE)) if lattice.on_edges else lattice.ranks(CUBE)
    solved_on = dict[str, str]()
    for side, face, names in in_order(cube.faces):
        needed = [value.symbols for value in face.solution.values()]
        for name in lattice.variables & set().union(*needed, *(f.symbols for f in face.nonzero)):
            if _FAR <= rank[names[name]] < len(CUBE) and names[name] not in solved_on:
                raise Implicit
        for factor in face.nonzero:
            point.require_nonzero(point.value(factor, names))
        for name, value in face.solution.items():
            target, result = names[name], point.value(value, names)
            if target not in solved_on and rank[target] >= LOWEST[side.name]:
                point[target], solved_on[target] = result, side.name
                continue
            held = (rank.get(names.get(n, n), 0) for n in value.symbols)
            if side.name == "bottom" and _THIRD <= max(held, default=0) < len(CUBE):
                raise Implicit
            if difference := point.domain.normal(point[target] - result):
                point.require_nonzero(difference)
                routes = (solved_on.get(target, ""), point[target]), (side.name, result)
                return Clash(target, routes)
    return None


def differs(cube: SixFaces[Face]) -> bool:
    """Whether two routes differ at a random point modulo a prime."""
    return Refuted().differs(cube)


class Refuted:
    """The same test for many cubes. Faces that have clashed once are not walked again."""

    def __init__(self) -> None:
        self._clashed: set[tuple[object, ...]] = set()

    def differs(self, cube: SixFaces[Face]) -> bool:
        faces = in_order(cube.faces)
        key = cube.orientation, *(id(placed.face) for placed in faces)
        if any(key[:end] in self._clashed for end in range(2, len(key) + 1)):
            return True
        walks = at_generic_points(lambda seed: walk(cube, ModularPoint(cube.front.roots, seed)))
        if clash := next(walks):
            last = [placed.side.name for placed in faces].index(clash.routes[1][0])
            self._clashed.add(key[: last + 2])
        return clash is not None


def counterexample(cube: SixFaces[Face]) -> tuple[str, Witness]:
    """Small exact initial values for a cube that is known not to close."""

    def attempt(seed: int) -> tuple[str, Witness] | None:
        point = ExactPoint(cube.front.roots, seed)
        clash = walk(cube, point)
        return (clash.reason, clash.witness(cube.front.system, point)) if clash else None

    for found in islice(at_generic_points(attempt), 50):
        if found:
            return found
    raise Undecided("the routes differ modulo a prime, but no exact point was found to show it")


def error_bound(cube: SixFaces[Face], points: int = 3, spread: int = 2**62) -> float:
    """Walk at random integers; the chance that routes which differ agree at them all.

    By the lemma of Schwartz and Zippel it is (degree / spread) for each point.
    """
    roots = cube.front.roots
    start = salt(*dict.fromkeys(value for own in cube for value in own.face.solution.values()))
    walks = at_generic_points(lambda seed: walk(cube, ExactPoint(roots, start + seed, spread)))
    if any(islice(walks, points)):
        raise Implicit
    degree: dict[str, int] = {}
    highest = 1
    for _, face, names in in_order(cube.faces):
        for name, value in face.solution.items():
            bound = sum(
                max(value.numerator.degree(n), value.denominator.degree(n))
                * degree.get(names.get(n, n), 1)
                for n in value.symbols
            )
            highest = max(highest, bound + degree.setdefault(names[name], bound))
    # Taking the norm over the roots multiplies the degree by at most the relations' own.
    highest *= prod(max(sum(e for _, e in m) for m, _ in r.relation.terms) for r in roots)
    return min(1.0, 2 * highest / spread) ** points
