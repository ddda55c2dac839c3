"""The cube of a matrix equation, where the components of X₁₂₃ are too long to write down.

Each face is a map X → (AX + B)(CX + D)⁻¹ of one corner, and such maps compose as their block
matrices multiply. So two routes agree if the two products are proportional. Moving corner 3
compares the right face with the top, and moving corner 2 compares it with the back.
"""

from __future__ import annotations

from functools import cache

from laxcore.plugin import (
    Algebra,
    Cube,
    CubeProblem,
    ModularPoint,
    Piece,
    Polynomials,
    Site,
    Unexpanded,
    at_generic_points,
    hookimpl,
    matrices,
    matrix_maps,
)

C0, C1, C2, C12, C123 = map(Site.of, ("", "1", "2", "12", "123"))
_LEAST_FIELDS = 9
"""For 2 × 2 matrices the three routes are short, and show the tetrahedron property too."""


@hookimpl
def laxcore_check_cube(problem: CubeProblem, algebra: Algebra) -> Cube | None:
    """A yes. None says nothing about the cube."""
    face, system = problem.front, problem.system
    if len(system.fields) < _LEAST_FIELDS or face.solution.keys() != set(system.at(C12)):
        return None
    longest = max((value.denominator for value in face.solution.values()), key=len)
    moving = matrix_maps.arranged(system.at(C2), longest)
    if not moving or any(own is not face for _, own, _ in problem):
        return None
    field = dict(zip(system.at(C2), system.fields, strict=True))
    maps = _Maps(problem, algebra, tuple(tuple(field[name] for name in row) for row in moving))
    front, bottom, left, right, top, back = problem.walk.pieces
    if not (
        maps.agree("3", (bottom, right), (left, top), front)
        and maps.agree("2", (front, right), (left, back), bottom)
    ):
        return None
    short = {name: value for piece in (front, bottom, left) for name, value in piece.placed()}
    solution = Unexpanded([*short, *system.at(C123)], short, dict(right.placed()), algebra)
    return Cube(True, problem.orientation, problem.sides, solution, maps.tetrahedron())


class _Maps:
    def __init__(self, cube: CubeProblem, algebra: Algebra, fields: matrix_maps.Grid) -> None:
        self._cube, self._algebra, self._fields = cube, algebra, fields
        self._system, self._of_corner = cube.front.system, cache(self._matrix)
        self._point = next(at_generic_points(self._walked))

    def _walked(self, seed: int, moved: int = 0) -> ModularPoint:
        """A point at which no face divides by zero."""
        point = ModularPoint(self._cube.front.roots, seed)
        point.update({name: point[f"{name} {moved}"] for name in self._system.fields})
        self._cube.walk.at(point)
        return point

    def _grid(self, direction: str) -> matrix_maps.Grid:
        names = self._system.lattice.moving({C0: Site.of(direction)})
        return tuple(tuple(names[name] for name in row) for row in self._fields)

    def _matrix(self, direction: str) -> matrices.Sparse | None:
        """Of the front face, as a map from corner 1 or 2 to corner 12."""
        far = self._system.lattice.moving({C1 if direction == "1" else C2: C12})
        images = {name: self._cube.front.solution[to] for name, to in far.items()}
        return matrix_maps.block_matrix(self._algebra, self._grid(direction), images)

    def _product(self, direction: str, route: tuple[Piece, ...]) -> matrices.Sparse | None:
        algebra, ring = self._algebra, Polynomials(self._algebra)
        total = matrices.identity(2 * len(self._fields), ring)
        for piece in route:
            first = next(side.first for side in self._cube.sides if side.name == piece.label)
            if not (matrix := self._of_corner("1" if first == direction else "2")):
                return None
            entries = (algebra.plain(a).renamed(piece.names) for a in matrices.entries(matrix))
            total = matrices.product(
                matrices.refilled(matrix, map(algebra.lift, entries)), total, ring
            )
        return total

    def agree(
        self,
        direction: str,
        one: tuple[Piece, ...],
        other: tuple[Piece, ...],
        on: Piece,
    ) -> bool:
        """Whether two routes for the corner in `direction` do, on the solutions of a third face."""
        algebra = self._algebra
        left, right = (self._product(direction, route) for route in (one, other))
        if not (left and right and self._ends_at_a_matrix(direction, left)):
            return False
        solution = algebra.pairs(dict(on.placed()))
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

    def _ends_at_a_matrix(self, direction: str, product: matrices.Sparse) -> bool:
        """Whether CX + D is invertible, without which the product would not determine X₁₂₃."""
        point, size = self._point, len(self._fields)
        entries = (point.value(self._algebra.plain(a)) for a in matrices.entries(product))
        psi = [{j: point[name] for j, name in enumerate(row)} for row in self._grid(direction)]
        psi += matrices.identity(size, point.domain)
        image = matrices.product(matrices.refilled(product, entries), psi, point.domain)
        return bool(matrices.determinant(image[size:], point.domain))

    def tetrahedron(self) -> bool | None:
        """Numbers can only refute it."""

        def moves(seed: int) -> bool:
            here, there = self._walked(seed), self._walked(seed, moved=1)
            return any(here[name] != there[name] for name in self._system.at(C123))

        return False if next(at_generic_points(moves)) else None
