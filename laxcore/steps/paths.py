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
from laxcore.algebra.protocol import Element
from laxcore.algebra.ring import Algebra
from laxcore.steps.face import as_equation


class Edge(NamedTuple):
    """An edge in direction "1" or "2". Its two sites borrow the names of corners."""

    direction: str
    start: str
    end: str

    def names(self, system: System) -> dict[str, str]:
        return system.moving({"": self.start, self.direction: self.end})


def ring(directions: str, sites: Sequence[str]) -> list[Edge]:
    """A closed path, as along one period of a periodic solution."""
    ends = [*sites[1:], sites[0]]
    return [Edge(*edge) for edge in zip(directions, sites, ends, strict=True)]


def edge_equations(
    face: Face, algebra: Algebra, direction: str, names: Mapping[str, str]
) -> list[Element]:
    """The equations on an edge of one direction, renamed by `names`."""
    return [
        as_equation(algebra, names[name], value.renamed(names))
        for name, value in face.edges.items()
        if face.system.corners_in(value.symbols | {name}) <= {"", direction}
    ]


def on_path(face: Face, algebra: Algebra, path: Sequence[Edge], sites: tuple[str, ...]) -> Solution:
    """The edge equations along a path, solved for the last of `sites` first."""
    elimination = Elimination(algebra, face.system.ranks(sites))
    equations = [
        equation
        for edge in path
        for equation in edge_equations(face, algebra, edge.direction, edge.names(face.system))
    ]
    if elimination.solve(equations) is not None:
        raise Undecided("the edge equations have no solution along a closed path")
    return elimination.solution()


def at_point(point: Point, rows: Rows, names: Mapping[str, str] | None = None) -> Sparse:
    return [{j: point.value(entry, names) for j, entry in enumerate(row) if entry} for row in rows]
