"""Can a gauge remove the spectral parameter?

A gauge only conjugates a loop T, and scale factors only multiply its blocks. So if
(trace T)ⁿ / det T of an n × n block varies with k, no gauge G(n, m, fields at a site) removes k.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from laxcore.algebra import matrices
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.modular import ModularPoint
from laxcore.lattice.paths import Loop
from laxcore.method.verify.loops import Loops
from laxcore.method.verify.pair import ProvedPair


def judge(pair: ProvedPair, word: str = "") -> bool:
    """On the usual loops, or on those whose paths take the steps of `word`, such as 1122."""
    loops = Loops(pair.face, pair.cores, pair.algebra, words=[word]) if word else pair.loops
    return is_essential(loops, pair.cores.blocks)


def is_essential(loops: Loops, blocks: Sequence[Sequence[int]]) -> bool:
    """True is proved; False only means that it was not shown."""
    spectral, here = loops.system.spectral_in(loops.cores.symbols), loops.point
    for paths, loop in loops.at_random() if spectral else ():
        for seed in range(2):
            with suppress(ZeroDivisionError):
                there = here.varied(spectral, seed)
                other = loops.loop(there, paths)
                if [*_invariants(here, loop, blocks)] != [*_invariants(there, other, blocks)]:
                    return True
                break
    return False


def _invariants(
    point: ModularPoint, loop: Sparse, blocks: Sequence[Sequence[int]]
) -> Iterator[int]:
    """(trace)ⁿ / det of each block, and of its square."""
    for rows in blocks:
        yield from map(Loop(matrices.submatrix(loop, rows), point.domain).over_determinant, (1, 2))
