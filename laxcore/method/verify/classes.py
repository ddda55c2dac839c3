"""The verdict on a pair with signs, from those on one square of each class."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.points import Point
from laxcore.lattice.paths import Edge
from laxcore.lattice.records import Cores, Face, Strength, Verdict
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, Site
from laxcore.method.verify import strength
from laxcore.method.verify.loops import Loops
from laxcore.method.verify.reducibility import coordinate_parts, is_irreducible
from laxcore.method.verify.spectral import is_essential


class LoopsAcrossSquares(Loops):
    """Paths that go on from square to square, with the matrices of each class of site.

    Going to and fro on one edge shows nothing if L is a function of x₁ times one of x.
    """

    def __init__(
        self, face: Face, cores: Mapping[Site, Cores], classes: Classes, algebra: Algebra
    ) -> None:
        super().__init__(face, cores[C0], algebra, words=("1111", "2222", "11221122"))
        self._cores, self._classes = cores, classes

    def _step(self, point: Point, edge: Edge) -> Sparse:
        cores = self._cores[self._classes.first(Site(edge.start.n % 2, edge.start.m % 2))]
        return point.matrix(cores.along(edge.direction), edge.names(self.system.lattice))


def with_longer_loops(verdict: Verdict, loops: LoopsAcrossSquares) -> Verdict:
    """What the loops on single squares left open."""
    rows = range(len(loops.cores.L))
    if verdict.strength == "fake" or len(loops.cores.blocks) > 1:
        return verdict
    if verdict.irreducible is None and is_irreducible(loops, rows):
        verdict = replace(verdict, irreducible=True)
    return replace(verdict, essential=verdict.essential or is_essential(loops, [rows]))


def together(verdicts: Mapping[str, Verdict], squares: Sequence[Cores]) -> Verdict:
    """Of a pair that holds on all of them. The keys say in words where each square is."""
    each = list(verdicts.values())
    found = strength.together(
        {
            where: Strength(own.strength, own.local, own.components, own.reason, own.witness)
            for where, own in verdicts.items()
        }
    )
    # A loop on any one square shows what no gauge can do; a triangular form must serve them all.
    irreducible: bool | None = any(own.irreducible for own in each) or None
    if found.strength != "fake" and coordinate_parts(squares):
        irreducible = False
    return replace(
        each[0],
        **found._asdict(),
        essential=any(own.essential for own in each),
        cofactor=None,
        irreducible=irreducible,
        essential_part=max(own.essential_part for own in each) * (irreducible is False),
    )
