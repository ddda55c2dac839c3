"""The verdict on the cube: is the system consistent with the equations on the other five faces?

Numbers come first, since one point at which two routes differ settles it. Otherwise the routes
are compared as rational functions. A no needs a failure in every way of filling the cube.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.base.errors import Degenerate, Undecided
from laxcore.lattice.cube import SixFaces
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, C1, C2, C3, C12, C123, SQUARE, Site
from laxcore.model.records import Cube, Face, Solution, located
from laxcore.steps.cube import numeric
from laxcore.steps.cube.symbolic import Condition, Routes
from laxcore.steps.cube.ways import Way, classes_of, ways

_MOST_PROOFS = 64
"""Of ways that numbers alone do not refute."""
_MANY_CONSTANTS = 8
"""With fewer there is no long one, and long_constants.py need not be loaded."""


class Cubes(NamedTuple):
    """A cube over each class of square. Of a no, only one that fails."""

    classes: Classes
    over: dict[Site, Cube]

    @property
    def verdict(self) -> Cube:
        """The first of them, with what holds for all."""
        (site, first), *others = self.over.items()
        if not others:
            return located(first, site, self.classes)
        tetrahedra = {cube.tetrahedron for cube in self.over.values()}
        bounds = [cube.error_bound for cube in self.over.values() if cube.error_bound is not None]
        return replace(
            first,
            tetrahedron=False if False in tetrahedra else None if None in tetrahedra else True,
            error_bound=sum(bounds) if bounds else None,
        )


def check_cube(face: Face, algebra: Algebra, quick: bool) -> Cube:
    """With `quick`, routes that agree at random points are not compared as functions.

    >>> import laxcore
    >>> laxcore.check("perturbed-H1").stages.cube.reason
    'the right and top faces give different values of x123'
    """
    return check_ways(ways({C0: face}, algebra), algebra, quick).over[C0]


def check_ways(tried: Iterable[Way], algebra: Algebra, quick: bool) -> Cubes:
    """The first way in which all cubes close; failing that, how the first way fails."""
    numbers, proofs = numeric.Refuted(), 0
    first: tuple[Classes, Site, SixFaces[Face], Cube | None] | None = None
    obstacles: list[Undecided] = []
    for way in tried:
        try:
            if first and _differs(numbers, way(C0)):
                continue
            classes = classes_of(way)
            six = {site: way(site) for site in classes.sites}
            if failing := next((site for site in six if _differs(numbers, six[site])), None):
                first = first or (classes, failing, six[failing], None)
                continue
            if (proofs := proofs + 1) > _MOST_PROOFS:
                raise Undecided("there are too many ways to continue the signs to try them all")
            over = {}
            for site in classes.sites:
                over[site] = _recorded(six[site], _decided(six[site], algebra, quick))
                if not over[site].consistent:
                    first = first or (classes, site, six[site], over[site])
                    break
            else:
                return Cubes(classes, over)
        except Undecided as obstacle:
            obstacles.append(obstacle)
    if obstacles or not first:
        raise obstacles[0]
    classes, site, faces, cube = first
    return Cubes(classes, {site: cube or _recorded(faces, _counterexample(faces))})


def _differs(numbers: numeric.Refuted, cube: SixFaces[Face]) -> bool:
    with suppress(numeric.Implicit):
        return numbers.differs(cube)
    return False


def _decided(cube: SixFaces[Face], algebra: Algebra, quick: bool) -> Cube:
    if quick:
        require_all_determined(cube)
        with suppress(numeric.Implicit):
            return Cube(True, cube.orientation, cube.sides, error_bound=numeric.error_bound(cube))
    return prove(cube, algebra)


def _counterexample(cube: SixFaces[Face]) -> Cube:
    reason, witness = numeric.counterexample(cube)
    return Cube(False, cube.orientation, cube.sides, reason=reason, witness=witness)


def _recorded(faces: SixFaces[Face], cube: Cube) -> Cube:
    six = tuple(placed.face for placed in faces)
    return cube if all(face is faces.front for face in six) else replace(cube, faces=six)


def require_all_determined(cube: SixFaces[Face]) -> None:
    for side, face, _ in cube:
        try:
            require_determined(face)
        except Undecided as obstacle:
            raise obstacle if face is cube.front else side.blamed(obstacle) from None


def require_determined(face: Face) -> None:
    """With too few equations the free components would absorb any disagreement."""
    if (system := face.system).edges:
        return
    solved = {c: sum(name in face.solution for name in system.at(c)) for c in SQUARE}
    count = solved[C12] + max(0, solved[C2] - solved[C1])
    if not solved[C12]:
        raise Degenerate(
            "the equations determine no field at corner 12, so there is nothing to compare"
        )
    if count < len(system.fields):
        raise Degenerate(
            f"the system is underdetermined: it has {len(system.fields)} fields "
            f"({', '.join(system.fields)}), but its equations determine only {count}"
        )


def prove(cube: SixFaces[Face], algebra: Algebra) -> Cube:
    """The verdict on six faces, which may each carry another system."""
    if cube.front.system.edges:
        from laxcore.steps.cube.edge_fields import EdgeRoutes

        edges = EdgeRoutes(cube, algebra)
        if next(edges.conditions(), None) is not None:
            return _counterexample(cube)
        return Cube(True, cube.orientation, cube.sides, edges.solution())
    require_all_determined(cube)
    solution = None
    if len(cube.front.system.constants) >= _MANY_CONSTANTS and (short := _shortly(cube, algebra)):
        return short
    if len(cube.front.system.fields) > 2:
        from laxcore.steps.cube.matrix_fields import proved_by_matrices
        from laxcore.steps.cube.vectors import solved_by_vectors

        if proved := proved_by_matrices(cube, algebra):
            return proved
        solution = solved_by_vectors(cube, algebra)
    if solution is None:
        routes = Routes(cube, algebra)
        if condition := next(routes.conditions(), None):
            return _refutation(routes, condition)
        solution = routes.known.solution()
    return Cube(True, cube.orientation, cube.sides, solution, tetrahedron(cube.front, solution))


def _shortly(cube: SixFaces[Face], algebra: Algebra) -> Cube | None:
    """With a symbol for each long constant. A witness needs the constants themselves."""
    from laxcore.steps.cube.long_constants import abbreviated

    if not (short := abbreviated(cube, algebra)):
        return None
    routes = Routes(short.cube, short.algebra)
    if next(routes.conditions(), None):
        return None
    solution = routes.known.solution()
    restored = short.restored(solution, algebra)
    return Cube(True, cube.orientation, cube.sides, restored, tetrahedron(cube.front, solution))


def _refutation(routes: Routes, condition: Condition) -> Cube:
    """A point at which the condition is not zero."""
    cube, (target, _, failing, formula) = routes.cube, condition.value
    if not routes.known.forced:
        raise Undecided(
            f"one solution of the other faces fails on the {failing.side.name} face, but there may "
            "be more"
        )
    solution = routes.known.solution()

    def attempt(seed: int) -> Cube:
        point = ExactPoint(cube.front.roots, seed)
        point.put(solution)
        for _, face, names in cube.faces[: cube.sides.index(failing.side) + 1]:
            for factor in face.nonzero:
                point.require_nonzero(point.value(factor, names))
        result = point.value(formula, failing.names)
        point.require_nonzero(point[target] - result)
        values = (condition.first, point[target]), (failing.side.name, result)
        clash = numeric.Clash(target, values)
        witness = clash.witness(routes.system, point)
        return Cube(False, cube.orientation, cube.sides, reason=clash.reason, witness=witness)

    return next(at_generic_points(attempt))


def tetrahedron(face: Face, solution: Solution) -> bool | None:
    """Whether corner 123 is independent of corner 0; None if that depends on the elimination."""
    if (system := face.system).edges:
        return None
    far = [name for name in system.at(C123) if name in solution]
    origin = frozenset(system.fields)
    if all(solution[name].symbols.isdisjoint(origin) for name in far):
        return True

    # Edge equations tie corner 0 to corners 1, 2 and 3, so only a change that keeps those counts.
    def moves(seed: int) -> bool:
        point = ModularPoint(face.roots, (salt(*face.solution.values()), seed))
        tied = [solution[name] for name in system.at(C1, C2, C3) if name in solution]
        span = Span(point, (point.gradient(value, origin) for value in tied))
        slopes = (point.gradient(solution[name], origin) for name in far)
        return len(span) < len(origin) and any(map(span.add, slopes))

    return False if all(islice(at_generic_points(moves), 2)) else None
