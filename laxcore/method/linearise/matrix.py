"""The cores of a matrix equation that is typed by components.

If X₁₃ = (A X₃ + B)(C X₃ + D)⁻¹, put X₃ = f F⁻¹ with matrices f and F. The core is then
[[A, B], [C, D]], of twice the size of X, and ψ has the rows of f above those of F.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.matrix_maps import arranged, block_matrix
from laxcore.algebra.polynomial import Polynomial, Quotient
from laxcore.hooks import hookimpl
from laxcore.lattice.records import Cores, Face
from laxcore.method.linearise.maps import Maps, as_cores, core_rows


@hookimpl
def laxcore_linearise(face: Face, maps: Callable[[], Maps], algebra: Algebra) -> Cores | None:
    """None for any other map."""
    third = maps()
    longest = max((image.denominator for image in third.images[0].values()), key=len)
    if not (grid := arranged(third.components, longest)):
        return None
    cores, size = [], 2 * len(grid)
    for images in third.images:
        if not (matrix := block_matrix(algebra, grid, images)) or not all(matrix):
            return None
        cores.append(core_rows(face, algebra, matrix, size))
    X = tuple(tuple(Quotient(Polynomial.symbol(name)) for name in row) for row in grid)
    return replace(as_cores(face, algebra, third, cores, (tuple(range(size)),), ()), matrix=X)
