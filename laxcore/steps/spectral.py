"""Can a gauge remove the spectral parameter?

Along one period of a periodic row, a gauge only conjugates the monodromy T, and scale factors
only multiply it. So if (trace T)ⁿ / det T varies with k, no gauge can remove k.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from laxcore._errors import Undecided
from laxcore._records import Cores, Face, Solution
from laxcore._system import SQUARE
from laxcore.algebra import matrices
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points
from laxcore.algebra.ring import Algebra
from laxcore.steps.paths import Edge, at_point, on_path, ring


def spectral_parameters(face: Face, cores: Cores) -> frozenset[str]:
    """The parameters of direction 3 in the matrices; failing those, any other free constant."""
    held = frozenset().union(
        *(entry.symbols for row in cores.L + cores.M for entry in row if entry)
    )
    third = frozenset(face.system.along("3"))
    return third if third & held else face.system.spectral & held


def is_essential(face: Face, cores: Cores, algebra: Algebra) -> bool:
    """True is proved; False only means that it was not shown."""
    spectral = spectral_parameters(face, cores)

    def varies(path: Sequence[Edge], solution: Solution, seed: int) -> bool:
        point = ModularPoint(face.roots, seed)
        point.put(solution)
        here, there = (
            _invariants(face, cores, path, p) for p in (point, point.varied(spectral, 1))
        )
        return here != there

    for direction in "12" if spectral else "":
        path = ring(direction * len(SQUARE), SQUARE)
        with suppress(Undecided):
            solution = on_path(face, algebra, path, SQUARE)
            if next(at_generic_points(partial(varies, path, solution))):
                return True
    return False


def _invariants(face: Face, cores: Cores, path: Sequence[Edge], point: ModularPoint) -> list[int]:
    """(trace)ⁿ / det for the first powers of T, in each block that a power sends to itself."""

    def times(a: matrices.Sparse, b: matrices.Sparse) -> matrices.Sparse:
        return [{j: point.normal(v) for j, v in row.items()} for row in matrices.product(a, b)]

    power = monodromy = [{i: 1} for i in range(len(cores.L))]
    for edge in path:
        step = at_point(point, cores.along(edge.direction), edge.names(face.system))
        monodromy = times(step, monodromy)
    invariants = []
    for _ in range(max(len(cores.blocks), 2)):
        power = times(monodromy, power)
        for rows in cores.blocks:
            position = {i: n for n, i in enumerate(rows)}
            if all(power[i].keys() <= position.keys() for i in rows):
                block = [{position[j]: v for j, v in power[i].items()} for i in rows]
                trace = sum(power[i].get(i, 0) for i in rows)
                invariants.append(point.divide(trace ** len(rows), point.determinant(block)))
    return invariants
