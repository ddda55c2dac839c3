"""The cube of a matrix equation, where the components of X₁₂₃ are too long to write down.

Each face is a map X → (AX + B)(CX + D)⁻¹ of one corner, and such maps compose as their block
matrices multiply. So two routes agree if the two products are proportional. Moving corner 3
compares the right face with the top, and moving corner 2 compares it with the back.
"""

from __future__ import annotations

from functools import cache

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.functions import Polynomials
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.matrix_maps import Grid, arranged, block_matrix
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points
from laxcore.lattice.cube import Placed, SixFaces
from laxcore.lattice.sites import C0, C1, C2, C12, C123, STEP, Direction
from laxcore.model.records import Cube, Face, Solution, lifted_solution
from laxcore.model.unexpanded import Unexpanded
from laxcore.steps.cube import numeric

_LEAST_FIELDS = 9
"""For 2 × 2 matrices the three routes are short, and show the tetrahedron property too."""


def proved_by_matrices(cube: SixFaces[Face], algebra: Algebra) -> Cube | None:
    """None says nothing about the cube."""
    face, system = cube.front, cube.front.system
    if len(system.fields) < _LEAST_FIELDS or face.solution.keys() != set(system.at(C12)):
        return None
    longest = max((value.denominator for value in face.solution.values()), key=len)
    moving = arranged(system.at(C2), longest)
    if not moving or any(placed.face is not face for placed in cube):
        return None
    field = dict(zip(system.at(C2), system.fields, strict=True))
    maps = _Maps(cube, algebra, tuple(tuple(field[name] for name in row) for row in moving))
    front, bottom, left, right, top, back = cube
    if not (
        maps.agree("3", (bottom, right), (left, top), front)
        and maps.agree("2", (front, right), (left, back), bottom)
    ):
        return None
    short = {name: v for placed in (front, bottom, left) for name, v in _placed(placed).items()}
    solution = Unexpanded([*short, *system.at(C123)], short, _placed(right), algebra)
    return Cube(True, cube.orientation, cube.sides, solution, maps.tetrahedron())


def _placed(placed: Placed[Face]) -> Solution:
    _, face, names = placed
    return {names[name]: value.renamed(names) for name, value in face.solution.items()}


class _Maps:
    def __init__(self, cube: SixFaces[Face], algebra: Algebra, fields: Grid) -> None:
        self._cube, self._algebra, self._fields = cube, algebra, fields
        self._system, self._of_corner = cube.front.system, cache(self._matrix)
        self._point = next(at_generic_points(self._walked))

    def _walked(self, seed: int, moved: int = 0) -> ModularPoint:
        """A point at which no face divides by zero."""
        point = ModularPoint(self._cube.front.roots, seed)
        point.update({name: point[f"{name} {moved}"] for name in self._system.fields})
        numeric.walk(self._cube, point)
        return point

    def _grid(self, direction: Direction) -> Grid:
        names = self._system.lattice.moving({C0: STEP[direction]})
        return tuple(tuple(names[name] for name in row) for row in self._fields)

    def _matrix(self, direction: Direction) -> Sparse | None:
        """Of the front face, as a map from corner 1 or 2 to corner 12."""
        far = self._system.lattice.moving({C1 if direction == "1" else C2: C12})
        images = {name: self._cube.front.solution[to] for name, to in far.items()}
        return block_matrix(self._algebra, self._grid(direction), images)

    def _product(self, direction: Direction, route: tuple[Placed[Face], ...]) -> Sparse | None:
        algebra, ring = self._algebra, Polynomials(self._algebra)
        total = matrices.identity(2 * len(self._fields), ring)
        for side, _, names in route:
            if not (matrix := self._of_corner("1" if side.first == direction else "2")):
                return None
            entries = (algebra.plain(a).renamed(names) for a in matrices.entries(matrix))
            total = matrices.product(
                matrices.refilled(matrix, map(algebra.lift, entries)), total, ring
            )
        return total

    def agree(
        self,
        direction: Direction,
        one: tuple[Placed[Face], ...],
        other: tuple[Placed[Face], ...],
        on: Placed[Face],
    ) -> bool:
        """Whether two routes for the corner in `direction` do, on the solutions of a third face."""
        algebra = self._algebra
        left, right = (self._product(direction, route) for route in (one, other))
        if not (left and right and self._ends_at_a_matrix(direction, left)):
            return False
        solution = lifted_solution(algebra, _placed(on))
        cells = [
            algebra.substitute([a.get(j, algebra.zero), b.get(j, algebra.zero)], solution)
            for a, b in zip(left, right, strict=True)
            for j in sorted(a.keys() | b.keys())
        ]
        filled = [cell for cell in cells if all(map(algebra.size, cell))]
        if not filled:
            return False
        ratio = algebra.cancel(min(filled, key=lambda cell: sum(map(algebra.size, cell))))
        return all(algebra.equal(ratio, cell) for cell in cells)

    def _ends_at_a_matrix(self, direction: Direction, product: Sparse) -> bool:
        """Whether CX + D is invertible, without which the product would not determine X₁₂₃."""
        point, size = self._point, len(self._fields)
        entries = (point.value(self._algebra.plain(a)) for a in matrices.entries(product))
        psi = [{j: point[name] for j, name in enumerate(row)} for row in self._grid(direction)]
        psi += matrices.identity(size, point.domain)
        image = matrices.product(matrices.refilled(product, entries), psi, point.domain)
        return bool(point.determinant(image[size:]))

    def tetrahedron(self) -> bool | None:
        """Numbers can only refute it."""

        def moves(seed: int) -> bool:
            here, there = self._walked(seed), self._walked(seed, moved=1)
            return any(here[name] != there[name] for name in self._system.at(C123))

        return False if next(at_generic_points(moves)) else None
