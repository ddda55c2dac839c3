"""Maps of a square matrix of the form X → (AX + B)(CX + D)⁻¹, found from their components."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from math import isqrt

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.matrices import Echelon, Sparse
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt
from laxcore.algebra.polynomial import Monomial, Polynomial, Quotient
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import Polynomials, RationalFunctions

Grid = tuple[tuple[str, ...], ...]
"""The names of the entries of X."""


def arranged(names: Sequence[str], denominator: Polynomial) -> Grid | None:
    """No term of det(CX + D) holds two entries from one row or one column of X."""
    size = isqrt(len(names))
    if size < 2 or size * size != len(names):
        return None
    together = {
        frozenset(pair)
        for monomial in denominator.collected(frozenset(names))
        for pair in combinations(dict(monomial), 2)
    }
    in_line = {a: [b for b in names if frozenset((a, b)) not in together] for a in names}
    first, *others = in_line[names[0]]
    if len(others) != 2 * size - 2:
        return None
    row = [first, *(name for name in others if name in in_line[others[0]])]
    column = [first, *(name for name in others if name not in row)]

    def crossing(a: str, b: str) -> str:
        if first in (a, b):
            return b if a == first else a
        return next((n for n in in_line[a] if n in in_line[b] and n != first), first)

    grid = tuple(tuple(crossing(a, b) for b in row) for a in column)
    whole = sorted(name for own in grid for name in own) == sorted(names)
    return grid if whole and len(row) == size else None


def block_matrix(algebra: Algebra, grid: Grid, images: Mapping[str, Quotient]) -> Sparse | None:
    """[[A, B], [C, D]], where Y(CX + D) = AX + B is proved for the matrix Y of the images."""
    size, names = len(grid), [name for row in grid for name in row]
    *tops, bottom = algebra.over_one_denominator([algebra.pair(images[name]) for name in names])
    # With K = (−1, Y) and ψ = (X, 1) as a row and a column of blocks, K [[A, B], [C, D]] ψ = 0.
    K = [{i: -bottom} | {size + m: tops[i * size + m] for m in range(size)} for i in range(size)]
    psi = [{j: algebra.symbol(name) for j, name in enumerate(row)} for row in grid]
    psi += [{j: algebra.one} for j in range(size)]
    unknowns, functions = 4 * size * size, RationalFunctions(algebra)
    point = ModularPoint(algebra.roots, salt(*images.values()))
    rank, rows = Echelon(point.domain), []
    for row in sorted(
        _conditions(algebra, K, psi, names), key=lambda r: sum(map(algebra.size, r.values()))
    ):
        if rank.add({j: point.value(algebra.plain(c)) for j, c in row.items()}):
            rows.append({j: functions.of(c) for j, c in row.items()})
        if len(rows) == unknowns - 1:
            break
    else:
        return None
    solution, *_ = matrices.kernel(rows, unknowns, functions)
    entries = {j: entry.fraction for j, entry in sorted(solution.items()) if entry}
    matrix: Sparse = [{} for _ in psi]
    for j, entry in zip(
        entries, algebra.over_one_denominator(list(entries.values())), strict=False
    ):
        matrix[j // len(psi)][j % len(psi)] = entry
    ring = Polynomials(algebra)
    residual = matrices.product(K, matrices.product(matrix, psi, ring), ring)
    return matrix if all(map(algebra.vanishes, matrices.entries(residual))) else None


def _conditions(
    algebra: Algebra, K: Sparse, psi: Sparse, names: Sequence[str]
) -> list[dict[int, Element]]:
    """One for each entry of the product and each monomial in X, on the unknowns row by row."""
    rows: dict[tuple[int, int, Monomial], dict[int, Element]] = {}
    for (i, left), (b, right) in product(enumerate(K), enumerate(psi)):
        for (a, k), (j, x) in product(left.items(), right.items()):
            for monomial, c in algebra.collect(k * x, names).items():
                rows.setdefault((i, j, monomial), {})[a * len(psi) + b] = c
    return list(rows.values())
