"""Can a gauge remove the spectral parameter?

A gauge only conjugates a loop T, and scale factors only multiply its blocks. So if
(trace T)ⁿ / det T of an n × n block varies with k, no gauge G(n, m, fields at a site) removes k.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from laxcore._records import Cores, Face
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.modular_matrices import Dense
from laxcore.steps.loops import Loops


def spectral_parameters(face: Face, cores: Cores) -> frozenset[str]:
    """The parameters of direction 3 in the matrices; failing those, any other free constant."""
    held = frozenset().union(
        *(entry.symbols for row in cores.L + cores.M for entry in row if entry)
    )
    third = frozenset(face.system.along("3"))
    return third if third & held else face.system.spectral & held


def is_essential(loops: Loops, blocks: Sequence[Sequence[int]]) -> bool:
    """True is proved; False only means that it was not shown."""
    spectral, here = spectral_parameters(loops.face, loops.cores), loops.point
    for paths, loop in loops.at_random() if spectral else ():
        for seed in range(2):
            with suppress(ZeroDivisionError):
                there = here.varied(spectral, seed)
                other = loops.loop(there, paths)
                if [*_invariants(here, loop, blocks)] != [*_invariants(there, other, blocks)]:
                    return True
                break
    return False


def _invariants(point: ModularPoint, loop: Dense, blocks: Sequence[Sequence[int]]) -> Iterator[int]:
    """(trace)ⁿ / det of each block, and of its square."""
    for rows in blocks:
        determinant = point.determinant([dict(enumerate(loop[i][j] for j in rows)) for i in rows])
        trace = sum(loop[i][i] for i in rows)
        of_square = sum(loop[i][j] * loop[j][i] for i in rows for j in rows)
        yield point.divide(trace ** len(rows), determinant)
        yield point.divide(of_square ** len(rows), determinant**2)
