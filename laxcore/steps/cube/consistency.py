"""The verdict on the cube: is the system consistent with copies of itself on all six faces?

Numbers come first, since one point at which two routes differ settles it. Otherwise the routes
are compared as rational functions. A no needs a failure in both orientations of the faces.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.exact import ExactPoint
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import at_generic_points, salt
from laxcore.base.errors import Undecided
from laxcore.lattice.cube import ORIENTATIONS, SixFaces
from laxcore.lattice.sites import C1, C2, C3, C12, C123, SQUARE
from laxcore.model.records import Cube, Face, Solution
from laxcore.steps.cube import numeric
from laxcore.steps.cube.symbolic import Condition, Routes


def check_cube(face: Face, algebra: Algebra, quick: bool) -> Cube:
    """With `quick`, routes that agree at random points are not compared as functions.

    >>> import laxcore
    >>> laxcore.check("perturbed-H1").stages.cube.reason
    'the right and top faces give different values of x123'
    """
    refuted: list[Cube | str] = []
    obstacles: list[Undecided] = []
    for orientation, sides in ORIENTATIONS.items():
        faces = face.copies(orientation)
        try:
            with suppress(numeric.Implicit):
                if numeric.differs(faces):
                    refuted.append(orientation)
                    continue
                if quick:
                    require_determined(face)
                    bound = numeric.error_bound(faces)
                    return Cube(True, orientation, sides, error_bound=bound)
            cube = prove(faces, algebra)
            if cube.consistent:
                return cube
            refuted.append(cube)
        except Undecided as obstacle:
            obstacles.append(obstacle)
    if obstacles:
        raise obstacles[0]
    if isinstance(first := refuted[0], Cube):
        return first
    reason, witness = numeric.counterexample(face.copies(first))
    return Cube(False, first, ORIENTATIONS[first], reason=reason, witness=witness)


def require_determined(face: Face) -> None:
    """With too few equations the free components would absorb any disagreement."""
    system = face.system
    solved = {c: sum(name in face.solution for name in system.at(c)) for c in SQUARE}
    count = solved[C12] + max(0, solved[C2] - solved[C1])
    if not solved[C12]:
        raise Undecided(
            "the equations determine no field at corner 12, so there is nothing to compare"
        )
    if count < len(system.fields):
        raise Undecided(
            f"the system is underdetermined: it has {len(system.fields)} fields "
            f"({', '.join(system.fields)}), but its equations determine only {count}"
        )


def prove(cube: SixFaces[Face], algebra: Algebra) -> Cube:
    """The verdict on six faces, which may each carry another system."""
    for placed in cube:
        require_determined(placed.face)
    routes = Routes(cube, algebra)
    if condition := next(routes.conditions(), None):
        return _refutation(routes, condition)
    solution = routes.known.solution()
    return Cube(True, cube.orientation, cube.sides, solution, tetrahedron(cube.front, solution))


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
    system = face.system
    far = [solution[name] for name in system.at(C123) if name in solution]
    origin = frozenset(system.fields)
    if all(value.symbols.isdisjoint(origin) for value in far):
        return True

    # Edge equations tie corner 0 to corners 1, 2 and 3, so only a change that keeps those counts.
    def moves(seed: int) -> bool:
        point = ModularPoint(face.roots, (salt(*face.solution.values()), seed))
        tied = [solution[name] for name in system.at(C1, C2, C3) if name in solution]
        span = Span(point, (point.gradient(value, origin) for value in tied))
        return len(span) < len(origin) and any(span.add(point.gradient(v, origin)) for v in far)

    return False if all(islice(at_generic_points(moves), 2)) else None
