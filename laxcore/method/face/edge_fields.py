"""Solving a face whose fields live on the edges: two edges that meet give the other two."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import Polynomial
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.sites import OPPOSITE_EDGES, SQUARE
from laxcore.lattice.system import System


def _unknowns(system: System) -> Iterator[tuple[str, ...]]:
    """x₂ and y₁ from x and y; x₂ and y from x and y₁, as a Yang-Baxter map gives them; the rest."""
    (bottom, top), (left, right) = OPPOSITE_EDGES.values()
    every = (top, right), (top, left), (bottom, right), (bottom, left)
    for one, other in every[1:2] if system.yang_baxter else every:
        yield system.at(*one) + system.at(*other)


def solved_on_edges(
    system: System, algebra: Algebra, equations: Sequence[Polynomial], nonzero: Sequence[Polynomial]
) -> Elimination:
    if system.reaches_beyond:
        x, y = system.edges[0]
        raise Undecided(Note("matrix_holds_other_edges", x=x, y=y))
    obstacles = []
    for unknowns in _unknowns(system):
        rank = dict.fromkeys(system.at(*SQUARE), 0) | dict.fromkeys(unknowns, 1)
        elimination = Elimination(algebra, rank)
        elimination.nonzero += nonzero
        try:
            if elimination.solve(map(algebra.lift, equations), lowest=1) is not None:
                raise Undecided(Note("condition_on_other_edges"))
            if free := [name for name in unknowns if name not in elimination.values]:
                raise Undecided(Note("edges_left_free", names=", ".join(free)))
            return elimination
        except Undecided as obstacle:
            obstacles.append(
                Note("no_rational_map", names=", ".join(unknowns), why=obstacle.reason)
            )
    raise Undecided(obstacles[0])
