"""Going around the cube with numbers. One point at which two routes differ is a proof."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from math import prod

from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points, salt
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.hooks import hookimpl
from laxcore.lattice.cube import SixFaces
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import Cube, Face, in_order
from laxcore.lattice.sites import C123
from laxcore.lattice.walk import Clash, Implicit
from laxcore.method.cube.problem import CubeProblem


@hookimpl
def laxcore_check_cube(problem: CubeProblem) -> Cube | None:
    """A no that numbers have shown gets its witness, and `quick` gets a probable yes."""
    if problem.differs:
        return counterexample(problem)
    if problem.quick:
        with suppress(Implicit):
            return Cube(True, problem.orientation, problem.sides, error_bound=error_bound(problem))
    return None


class Clashes:
    """A test of many cubes. Faces that have clashed once are not walked again."""

    def __init__(self) -> None:
        self._clashed: set[tuple[object, ...]] = set()

    def differs(self, cube: SixFaces[Face]) -> bool:
        """Whether two routes are seen to differ at a random point modulo a prime."""
        faces = in_order(cube.faces)
        key = cube.orientation, *(id(placed.face) for placed in faces)
        if any(key[:end] in self._clashed for end in range(2, len(key) + 1)):
            return True
        walk, roots = CubeProblem(cube).walk, cube.front.roots
        try:
            clash = next(at_generic_points(lambda seed: walk.at(ModularPoint(roots, seed))))
        except Implicit:
            return False
        if clash:
            last = [placed.side.name for placed in faces].index(clash.routes[1][0])
            self._clashed.add(key[: last + 2])
        return clash is not None


def refutation(problem: CubeProblem, clash: Clash, point: ExactPoint) -> Cube:
    """The no, from a disagreement at exact numbers."""
    system, name, ((first, _), (second, _)) = problem.system, *clash
    shown = (n for n in system.shown_at(point) if n != name or n not in system.at(C123))
    values = tuple(
        (Note("route" if side else "as_chosen", name=name, side=side), as_expr(value))
        for side, value in clash.routes
    )
    kind = "routes_differ" if first else "initial_value_restricted"
    reason = Note(kind, first=first, second=second, name=name)
    return problem.fails(reason, Witness(point.listing(shown), values))


def counterexample(problem: CubeProblem) -> Cube:
    """With small exact initial values, for a cube that is known not to close."""

    def attempt(seed: int) -> Cube | None:
        clash = problem.walk.at(point := ExactPoint(problem.front.roots, seed))
        return refutation(problem, clash, point) if clash else None

    for found in islice(at_generic_points(attempt), 50):
        if found:
            return found
    raise Undecided(Note("no_exact_clash"))


def error_bound(cube: CubeProblem, points: int = 3, spread: int = 2**62) -> float:
    """Walk at random integers; the chance that routes which differ agree at them all.

    By the lemma of Schwartz and Zippel it is (degree / spread) for each point.
    """
    roots = cube.front.roots
    start = salt(*dict.fromkeys(value for own in cube for value in own.face.solution.values()))
    walks = at_generic_points(lambda seed: cube.walk.at(ExactPoint(roots, start + seed, spread)))
    if any(islice(walks, points)):
        raise Implicit
    degree: dict[str, int] = {}
    highest = 1
    for solution, names, *_ in cube.walk.pieces:
        for name, value in solution.items():
            bound = sum(
                max(value.numerator.degree(n), value.denominator.degree(n))
                * degree.get(names.get(n, n), 1)
                for n in value.symbols
            )
            highest = max(highest, bound + degree.setdefault(names[name], bound))
    # Taking the norm over the roots multiplies the degree by at most the relations' own.
    highest *= prod(max(sum(e for _, e in m) for m, _ in r.relation.terms) for r in roots)
    return min(1.0, 2 * highest / spread) ** points
