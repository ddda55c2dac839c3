"""Paths of edges in the lattice, and the Lax matrices along them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from laxcore._errors import Undecided
from laxcore._records import Face, Solution
from laxcore._system import System
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.matrices import Rows, Sparse
from laxcore.algebra.points import Point
from laxcore.algebra.ring import Algebra
from laxcore.steps.edges import on_edge


class Edge(NamedTuple):
    """An edge in direction "1" or "2". Its two sites borrow the names of corners."""

    direction: str
    start: str
    end: str

    def names(self, system: System) -> dict[str, str]:
        return system.moving({"": self.start, self.direction: self.end})


def line(directions: str, sites: Sequence[str]) -> list[Edge]:
    return [Edge(*edge) for edge in zip(directions, sites[:-1], sites[1:], strict=True)]


def ring(directions: str, sites: Sequence[str]) -> list[Edge]:
    """A closed path, as along one period of a periodic solution."""
    return line(directions, [*sites, sites[0]])


def on_path(face: Face, algebra: Algebra, path: Sequence[Edge], sites: tuple[str, ...]) -> Solution:
    """The edge equations along a path, solved for the last of `sites` first."""
    elimination = Elimination(algebra, face.system.ranks(sites))
    known = {d: on_edge(face, algebra, face.edges, ("", d)) for d in {e.direction for e in path}}
    equations = [
        algebra.lift(equation.renamed(edge.names(face.system)))
        for edge in path
        for equation in known[edge.direction]
    ]
    if elimination.solve(equations) is not None:
        raise Undecided("the edge equations have no solution along a closed path")
    return elimination.solution()


def at_point(point: Point, rows: Rows, names: Mapping[str, str] | None = None) -> Sparse:
    return [{j: point.value(entry, names) for j, entry in enumerate(row) if entry} for row in rows]
