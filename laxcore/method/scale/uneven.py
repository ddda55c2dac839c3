"""The equation for the scale factors where the cores differ from edge to edge.

Every kind of edge then has a factor of its own, and every class of square a ratio to meet. Two
edges are of one kind if they are one edge of the lattice, or if shifts that keep the signs take
one to the other. The far edges of a square are kinds apart if a core there is no such shift.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations

from laxcore.algebra.polynomial import Factor, Polynomial
from laxcore.lattice.edges import Around
from laxcore.lattice.pair import LaxPair
from laxcore.lattice.records import Scaling
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import ACROSS, C0, PLANE, STEP, Direction, Site
from laxcore.method.scale.problem import ByEdge, Scaled, ScaleProblem

_MINUS = Factor.of([(Polynomial.constant(-1), 1)])


class UnevenProblem(ScaleProblem):
    def __init__(self, classes: Classes, squares: Mapping[Site, ScaleProblem]) -> None:
        first = squares[C0]
        super().__init__(first.face, first.cores, first.ratios, first.algebra)
        self._classes, self._squares, self.symmetric = classes, squares, False
        self._kinds: dict[str, tuple[Site, ScaleProblem]] = {}
        """Where an edge of each kind starts, and an equation whose L or M is its core."""

        def kind(direction: Direction, start: Site, own: ScaleProblem, far: str = "") -> str:
            name = direction + f" {far}at {start[:2]}" * (start != C0)
            self._kinds.setdefault(name, (start, own))
            return name

        def beyond(direction: Direction, site: Site) -> Site:
            return classes.first(site.plus(STEP[ACROSS[direction]]))

        are_shifts = all(
            own.cores.opposite.along(d) == squares[beyond(d, site)].cores.along(d)
            for site, own in squares.items()
            for d in PLANE
        )

        def opposite(direction: Direction, site: Site) -> str:
            if are_shifts:
                return kind(direction, start := beyond(direction, site), squares[start])
            own = squares[site]
            far = ScaleProblem(own.face, own.cores.opposite, own.ratios, own.algebra)
            return kind(direction, site.plus(STEP[ACROSS[direction]]), far, "far, ")

        self._around = [
            Around(*(kind(d, site, own) for d in PLANE), *(opposite(d, site) for d in PLANE))
            for site, own in squares.items()
        ]
        self.edges = tuple(self._kinds)

    @property
    def squares(self) -> Sequence[ScaleProblem]:
        return list(self._squares.values())

    def determinant(self, direction: Direction, block: int = 0) -> Factor:
        edge = str(direction)
        return self._kinds[edge][1].determinant(edge[0], block)

    def varying(self, edge: str, block: int = 0) -> Factor:
        own = self.determinant(edge, block)
        constant = own / super().varying(edge, block)
        others = [
            self.determinant(other, block).powers for other in self.edges if other[0] == edge[0]
        ]
        return own / Factor(
            tuple(p for p in constant.powers if all(p in powers for powers in others))
        )

    def by_edge(self, factors: ByEdge) -> LaxPair:
        squares = {
            site: (own.cores, Scaling.around(*(tuple(factors[edge]) for edge in around)))
            for (site, own), around in zip(self._squares.items(), self._around, strict=True)
        }
        return LaxPair(self.system, squares, self._classes)

    def pair(self, proposal: Scaled) -> LaxPair:
        if isinstance(proposal, LaxPair):
            return proposal
        on = proposal.on_edges.on  # One t and one s serve all edges, or two that alternate.
        return self.by_edge({edge: on(edge[0], start) for edge, (start, _) in self._kinds.items()})

    def with_signs(self, scaling: Scaled) -> Scaled:
        """With the sign changed on some edges, if that makes it fit. It cancels no longer."""
        each = zip(self._around, self.on_squares(scaling), strict=True)
        factors = {e: f for edges, own in each for e, f in zip(edges, own.faces()[0], strict=True)}
        for flipped in (own for n in range(5) for own in combinations(self.edges[2:], n)):
            changed = {edge: [_MINUS * factor for factor in factors[edge]] for edge in flipped}
            if self.fits(signed := self.by_edge({**factors, **changed})):
                return signed
        return scaling
