"""What must vanish for the cube to close, and where that stops being the whole truth.

The routes are compared for generic constants. The comparison stays valid for special ones, unless
they make a divisor vanish identically, or give the system a new edge equation. Those values are
the ones at which a polynomial in `assumed` is zero, and the system must be solved anew there.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.matrices import determinant
from laxcore.algebra.modular import Span
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import RationalFunctions
from laxcore.base.errors import Degenerate, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.cube import SixFaces
from laxcore.lattice.records import Face
from laxcore.lattice.sites import OPPOSITE_EDGES, SQUARE
from laxcore.lattice.walk import Solved
from laxcore.method.cube.problem import CubeProblem
from laxcore.method.cube.ways import Way, classes_of
from laxcore.method.face.edges import generic_point, is_one_face_equation
from laxcore.method.face.solve import Contradiction

_Key = tuple[object, ...]


class CubeConditions:
    def __init__(self, filled: Callable[[], Iterable[Way]], algebra: Algebra) -> None:
        """`filled` solves the squares, and gives the ways to fill the cube with them."""
        self._filled, self.algebra = filled, algebra
        self.assumed: list[Element] = [
            algebra.ring.coefficients(algebra.lift(relation), name)[-1]
            for name, relation in algebra.roots
        ]
        """It grows with each way that is walked."""
        self.degenerate = False
        """Whether all that `ways` could not walk is so by a fault of the equations."""
        self._faces: dict[int, Face] = {}
        self._closed: set[_Key] = set()
        self._failed: set[_Key] = set()
        """Of each cube that does not close, the faces that show it."""

    def ways(self) -> Iterator[list[Element]]:
        """Lists of polynomials. Where the cubes close in some way, all of one list vanish.

        A list is empty just if they close as the system stands. Raises Undecided at the end if a
        way could not be walked.
        """
        try:
            every, obstacles = self._filled(), []
        except Contradiction as contradiction:
            self.degenerate = True
            self.assumed += map(self.algebra.lift, contradiction.assumed)
            raise
        for way in every:
            try:
                cubes = {_key(way(site)): way(site) for site in classes_of(way).sites}
                if not any(key[:end] in self._failed for key in cubes for end in range(2, 8)):
                    walks = (self._walk(cubes[key]) for key in cubes if key not in self._closed)
                    yield next(filter(None, walks), [])
            except Undecided as obstacle:
                obstacles.append(obstacle)
        if obstacles:
            # Of a contradiction on another face, it is not known where it ends.
            self.degenerate = all(type(obstacle) is Degenerate for obstacle in obstacles)
            raise obstacles[0]

    def _assume(self, face: Face) -> None:
        algebra = self.algebra
        if id(face) not in self._faces:
            self._faces[id(face)] = face
            self.assumed += map(algebra.lift, face.nonzero)
            if not (face.system.edges or _is_a_quad_equation(face)):
                self.assumed += _edge_minors(face, algebra)
            # Which terms of two sequences lie opposite depends on which of them occur.
            for term in sorted(face.system.lattice.terms):
                holders = [value for value in face.solution.values() if term in value.symbols]
                self.assumed += [algebra.slope(algebra.pair(value), term) for value in holders[:1]]

    def _walk(self, cube: SixFaces[Face]) -> list[Element]:
        for placed in cube:
            self._assume(placed.face)
        found, faces = self._conditions(CubeProblem(cube))
        (self._failed if found else self._closed).add(_key(cube)[: faces + 1])
        return found

    def _conditions(self, problem: CubeProblem) -> tuple[list[Element], int]:
        """With the number of faces that they took."""
        problem.require_determined()
        solved, cube = problem.routes(self.algebra), problem.six
        conditions = solved.conditions()
        try:
            found = list(islice(conditions, 1))
        finally:
            self._assume_on(solved, cube)
        if not found or problem.walk.explicit:
            return self.algebra.reduce([own.polynomial for own in found]), len(cube.faces)
        if not solved.forced:
            raise Undecided(Note("more_solutions_of_the_faces"))
        # The first will do, and serves the many ways with signs that start with the same faces.
        # But for one equation the second is cheap, and saves most of the going round again.
        if _has_quad_equations(cube) and not problem.system.classes.signs:
            found += conditions
        return [own.polynomial for own in found], problem.walk.pieces.index(found[-1].piece) + 1

    def _assume_on(self, solved: Solved, cube: SixFaces[Face]) -> None:
        if solved.walk.explicit:
            self.assumed += [bottom for _, bottom in solved.values.values()]
        # On faces that hold all four corners, any three corners of a face stay independent.
        elif not _has_quad_equations(cube):
            for divisor, value in solved.divisors():
                self.assumed.append(value)
                if self.algebra.is_zero(value):
                    raise Degenerate(Note("cube_divides_by_zero", divisor=divisor))


def _has_quad_equations(cube: SixFaces[Face]) -> bool:
    return all(_is_a_quad_equation(placed.face) for placed in cube)


def _key(cube: SixFaces[Face]) -> _Key:
    return cube.orientation, *(id(placed.face) for placed in cube)


def _is_a_quad_equation(face: Face) -> bool:
    held = {n for name, value in face.solution.items() for n in (name, *value.symbols)}
    alone = len(face.system.fields) == 1 and is_one_face_equation(face)
    return alone and held.issuperset(face.system.at(*SQUARE))


def _edge_minors(face: Face, algebra: Algebra) -> Iterator[Element]:
    """An edge gets a new equation where its fields depend less on the others: a minor vanishes."""
    system, domain = face.system, RationalFunctions(algebra)
    point = generic_point(face, face.solution)
    for corners in (corners for edges in OPPOSITE_EDGES.values() for corners in edges):
        inside, span = set(system.at(*corners)), Span(point)
        solved = (value for name, value in face.solution.items() if name in inside)
        rows = [v for v in solved if span.add(point.gradient(v, system.variables - inside))]
        if any(value.symbols.intersection(system.constants) for value in rows):
            jacobian = [
                {j: domain.of(algebra.slope(pair, name)) for j, name in enumerate(span.pivots)}
                for pair in map(algebra.pair, rows)
            ]
            yield determinant(jacobian, domain).top
