"""A Lax pair on any of the lattices: a factor and a core on every edge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.points import Point
from laxcore.algebra.polynomial import Factor, Rows
from laxcore.lattice.paths import monodromy
from laxcore.lattice.records import Cores, Scaling
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import ACROSS, C0, C1, C2, PLANE, Direction, Site
from laxcore.lattice.system import System
from laxcore.lattice.variables import Renaming


class OnEdge(NamedTuple):
    """Row i of the Lax matrix is `factors[i]` times row i of `core`, before any shift."""

    core: Rows
    factors: Sequence[Factor]

    @property
    def symbols(self) -> set[str]:
        held = {name for row in self.core for entry in row for name in entry.symbols}
        return held.union(*(factor.symbols for factor in self.factors))


@dataclass(frozen=True)
class LaxPair:
    """`squares` has the cores and the scale factors on one square of each class.

    The paper's setting is the case of one class, whose far edges carry the shifts of the near ones.

    >>> import laxcore
    >>> pair = laxcore.derive("mKdV").lax_pair
    >>> pair.on("2").factors
    [1/x, 1/x]
    >>> point = laxcore.derive("mKdV").stages.face.point(seed=0)
    >>> pair.along([C0, C1, Site(1, 1)], point) == pair.along([C0, C2, Site(1, 1)], point)
    True
    """

    system: System
    squares: Mapping[Site, tuple[Cores, Scaling]]
    classes: Classes = Classes()  # noqa: RUF009

    def on(self, direction: Direction, start: Site = C0, far: bool = False) -> OnEdge:
        """The edge from `start`; with `far`, the opposite edge of the square that starts there."""
        cores, scaling = self.squares[self.classes.first(start)]
        around = scaling.faces()[(start.n + start.m) % 2 if scaling.t_odd else 0]
        factors = around[PLANE.index(direction) + 2 * far]
        return OnEdge((cores.opposite if far else cores).along(direction), cores.by_row(factors))

    def far_edges(self) -> list[tuple[OnEdge, OnEdge]]:
        """What each square has on its top and right edge, and what the next square has there."""
        return [
            (self.on(d, site, far=True), self.on(d, site.shifted(ACROSS[d])))
            for d in PLANE
            for site in self.squares
        ]

    @property
    def covers_the_lattice(self) -> bool:
        """Whether the squares agree on the edges that they share. If not, it is a pair for one."""
        return all(ours == theirs for ours, theirs in self.far_edges())

    def along(self, path: Sequence[Site], point: Point) -> Sparse:
        """The matrix that carries ψ along a path of neighbours, at a point of any domain."""
        if not self.covers_the_lattice:
            raise ValueError("the matrices of neighbouring squares differ on their common edge")
        steps = [self._step(*edge, point) for edge in pairwise(path)]
        return monodromy(
            steps or [matrices.identity(len(self.on("1").core), point.domain)], point.domain
        )

    def names_along(self, path: Sequence[Site]) -> set[str]:
        """Those whose values `along` needs."""
        each = (self._placed(*edge) for edge in pairwise(path))
        return {names.get(name, name) for own, names in each for name in own.symbols}

    def _placed(self, here: Site, there: Site) -> tuple[OnEdge, Renaming]:
        start, end = sorted((here, there))
        if end.minus(start) not in (C1, C2):
            raise ValueError(f"{here} and {there} are no neighbours")
        own, names = self.on(end.minus(start).label, start), self.system.lattice.translation(start)
        if any(names[name] in self.system.constants for name in own.symbols & names.keys()):
            raise ValueError("a constant has the name of a field on this path")
        return own, names

    def _step(self, here: Site, there: Site, point: Point) -> Sparse:
        (core, factors), names = self._placed(here, there)
        if any(factor.root > 1 for factor in factors):
            raise ValueError("the scale factors hold radicals, which have no value at a point")
        scales = [{i: point.value(factor, names)} for i, factor in enumerate(factors)]
        matrix = matrices.product(scales, point.matrix(core, names), point.domain)
        return matrix if here < there else matrices.inverse(matrix, point.domain)
