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
from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import ACROSS, C0, PLANE, STEP, Direction, Site
from laxcore.model.records import OnOneSquare, Scaling
from laxcore.steps.scale.equation import ScaleEquation

_MINUS = Factor.of([(Polynomial.constant(-1), 1)])
ByEdge = Mapping[str, Sequence[Factor]]


class _EdgeByEdge(Scaling):
    """`t` and `s` are those at the origin. `t_odd` goes on with all other kinds, block by block."""


class UnevenEquation(ScaleEquation):
    def __init__(self, classes: Classes, squares: Mapping[Site, ScaleEquation]) -> None:
        first = squares[C0]
        super().__init__(first.face, first.cores, first.ratios, first.algebra)
        self._squares, self.symmetric = squares, False
        self._kinds: dict[str, tuple[Site, ScaleEquation]] = {}
        """Where an edge of each kind starts, and an equation whose L or M is its core."""

        def kind(direction: Direction, start: Site, own: ScaleEquation, far: str = "") -> str:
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
            far = ScaleEquation(own.face, own.cores.opposite, own.ratios, own.algebra)
            return kind(direction, site.plus(STEP[ACROSS[direction]]), far, "far, ")

        self._around = [
            Around(*(kind(d, site, own) for d in PLANE), *(opposite(d, site) for d in PLANE))
            for site, own in squares.items()
        ]
        self.edges = tuple(self._kinds)

    @property
    def squares(self) -> Sequence[ScaleEquation]:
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

    def by_edge(self, factors: ByEdge) -> Scaling:
        t, s, *others = (tuple(factors[edge]) for edge in self.edges)
        return _EdgeByEdge(t, s, tuple(factor for own in others for factor in own))

    def _of_edges(self, scaling: Scaling) -> dict[str, tuple[Factor, ...]]:
        if not isinstance(scaling, _EdgeByEdge):  # One t and one s, or two that alternate.
            return {e: scaling.on_edges.on(e[0], start) for e, (start, _) in self._kinds.items()}
        every, count = scaling.factors, len(self.blocks)
        return {edge: every[i * count : (i + 1) * count] for i, edge in enumerate(self.edges)}

    def on_squares(self, scaling: Scaling) -> Sequence[Scaling]:
        factors = self._of_edges(scaling)
        return [OnOneSquare(*(factors[edge] for edge in around)) for around in self._around]

    def realised(self, scaling: Scaling) -> list[Factor]:
        return super().realised(self.on_squares(scaling)[0])

    def fits(self, scaling: Scaling) -> bool:
        return all(
            own.fits(s) for own, s in zip(self.squares, self.on_squares(scaling), strict=True)
        )

    def with_signs(self, scaling: Scaling) -> Scaling:
        """With the sign changed on some edges, if that makes it fit. It cancels no longer."""
        factors, others = self._of_edges(scaling), self.edges[2:]
        for flipped in (own for n in range(5) for own in combinations(others, n)):
            changed = {edge: [_MINUS * factor for factor in factors[edge]] for edge in flipped}
            if self.fits(signed := self.by_edge({**factors, **changed})):
                return signed
        return scaling
