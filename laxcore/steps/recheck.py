"""A second look at every "yes", at random points and with no backend.

Steps that share code share its faults. This file starts again from the equations as they were
typed and the matrices as they will be printed, and the pipeline runs it whoever did the steps.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice

from laxcore._errors import Undecided
from laxcore._matrix import Matrix
from laxcore._records import Cube, Face
from laxcore._system import System
from laxcore.algebra import matrices
from laxcore.algebra.expression import ZERO, Expr, Power, Product
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points
from laxcore.steps.paths import at_point

_POINTS = 2
_FAULT = "which points to a fault in a plugin, a backend or laxcore itself"


def _solves(system: System, point: ModularPoint, names: Mapping[str, str]) -> bool:
    return not any(point.value(formula, names) for formula in system.equations + system.relations)


def recheck_cube(face: Face, cube: Cube) -> None:
    system = face.system

    def closes(seed: int) -> bool:
        point = ModularPoint(face.roots, ("recheck", seed))
        point.put(cube.solution)
        renamings = [system.onto(side) for side in cube.sides]
        for names in renamings:
            for factor in face.nonzero:
                point.require_nonzero(point.value(factor, names))
        return all(_solves(system, point, names) for names in renamings)

    if len(cube.sides) != 6 or not next(at_generic_points(closes)):
        raise Undecided(f"the solution of the cube fails at a random point, {_FAULT}")


def recheck_pair(face: Face, pairs: Sequence[tuple[Matrix, Matrix]], root: int) -> None:
    """`pairs` is (L, M), then the same at odd sites if they differ."""
    system = face.system
    up, across = system.shift("2"), system.shift("1")

    def holds(seed: int) -> bool:
        point = face.point(("recheck", seed))
        return (
            _solves(system, point, {})
            and all(_is_product(point, matrix, root) for pair in pairs for matrix in pair)
            and all(
                _agree(
                    point, _side(point, L2, up, M, root), _side(point, M1, across, L, root), root
                )
                for (L, M), (L2, M1) in zip(pairs, reversed(pairs), strict=True)
            )
        )

    if not all(islice(at_generic_points(holds), _POINTS)):
        raise Undecided(f"the pair passed its proof but fails at a random point, {_FAULT}")


def recheck_gauge(
    face: Face, G: Matrix, a: Mapping[str, matrices.Rows], b: Mapping[str, matrices.Rows]
) -> None:
    """B G is a multiple of (shifted G) A, in both directions."""

    def holds(seed: int) -> bool:
        point = ModularPoint(face.roots, ("recheck", seed))
        point.put(face.edges)
        for direction in "12":
            left = matrices.product(at_point(point, b[direction]), _core(point, G, {}))
            right = matrices.product(
                _core(point, G, face.system.shift(direction)), at_point(point, a[direction])
            )
            flat = [
                {i * len(G) + j: v for i, row in enumerate(m) for j, v in row.items()}
                for m in (left, right)
            ]
            if not _proportional(point, *flat):
                return False
        return True

    if not next(at_generic_points(holds)):
        raise Undecided(f"the gauge passed its proof but fails at a random point, {_FAULT}")


def _proportional(
    point: ModularPoint, a: Mapping[int, int], b: Mapping[int, int]
) -> tuple[int, int] | None:
    """Two corresponding non-zero entries, if one vector is a multiple of the other."""
    x, y = next(((a[j], b[j]) for j in a.keys() & b.keys() if point.normal(a[j] * b[j])), (0, 0))
    if not x or any(point.normal(a.get(j, 0) * y - b.get(j, 0) * x) for j in a.keys() | b.keys()):
        return None
    return x, y


def _power(point: ModularPoint, expr: Expr, n: int, names: Mapping[str, str]) -> int:
    """exprⁿ, for a product of powers whose roots n clears."""
    if isinstance(expr, Product):
        total = 1
        for part in expr.parts:
            total = point.normal(total * _power(point, part, n, names))
        return total
    if isinstance(expr, Power):
        if (exponent := expr.exponent * n).denominator > 1:
            raise Undecided(f"a radical is of another order than the verdict says, {_FAULT}")
        value = _power(point, expr.base, abs(int(exponent)), names)
        return point.divide(1, value) if exponent < 0 else value
    return pow(int(point.value(expr, names)), n, point.prime)


def _core(point: ModularPoint, matrix: Matrix, names: Mapping[str, str]) -> matrices.Sparse:
    return [
        {j: point.value(entry, names) for j, entry in enumerate(row) if entry is not ZERO}
        for row in matrix.core
    ]


def _is_product(point: ModularPoint, matrix: Matrix, root: int) -> bool:
    """Whether the entries are the factors times the core."""
    scales = {f: _power(point, f, root, {}) for f in set(matrix.factors)}
    return all(
        _power(point, entry, root, {}) == point.normal(scales[factor] * core.get(j, 0) ** root)
        for row, core, factor in zip(matrix, _core(point, matrix, {}), matrix.factors, strict=True)
        for j, entry in enumerate(row)
        if j in core or entry is not ZERO
    )


_Side = list[tuple[dict[int, int], int]]
"""For each row: that of the product of the cores, and the n-th power of its scale factor."""


def _side(
    point: ModularPoint, outer: Matrix, shift: Mapping[str, str], inner: Matrix, root: int
) -> _Side:
    first = _core(point, outer, shift)
    outer_scales = {f: _power(point, f, root, shift) for f in set(outer.factors)}
    inner_scales = {f: _power(point, f, root, {}) for f in set(inner.factors)}
    rows = []
    for i, row in enumerate(matrices.product(first, _core(point, inner, {}))):
        middle = {inner_scales[inner.factors[j]] for j in first[i]}
        if len(middle) != 1:
            raise Undecided(f"a row of a matrix is empty or mixes two blocks, {_FAULT}")
        rows.append((row, outer_scales[outer.factors[i]] * middle.pop()))
    return rows


def _agree(point: ModularPoint, left: _Side, right: _Side, root: int) -> bool:
    """Row by row, the cores are proportional and the n-th powers agree."""
    for (a, scale_a), (b, scale_b) in zip(left, right, strict=True):
        entries = _proportional(point, a, b)
        if not entries or point.normal(scale_a * entries[0] ** root - scale_b * entries[1] ** root):
            return False
    return True
