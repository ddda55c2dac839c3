"""Paths of edges in the lattice, and the Lax matrices along them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.domains import Domain
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.matrices import Sparse
from laxcore.base.errors import Undecided
from laxcore.model.records import Face, Solution
from laxcore.model.system import System
from laxcore.steps.face.edges import on_edge


class Edge(NamedTuple):
    """An edge in direction "1" or "2". Its two sites borrow the names of corners."""

    direction: str
    start: str
    end: str

    def names(self, system: System) -> dict[str, str]:
        return system.moving({"": self.start, self.direction: self.end})


def line(directions: str, sites: Sequence[str]) -> list[Edge]:
    return [Edge(*edge) for edge in zip(directions, sites[:-1], sites[1:], strict=True)]


def closed(directions: str, sites: Sequence[str]) -> list[Edge]:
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


def monodromy(
    steps: Iterable[Sparse], domain: Domain, simplify: Callable[[Sparse], Sparse] = list
) -> Sparse:
    """The matrix that carries ψ along a path, from those of its edges in the order walked."""
    return reduce(lambda total, step: simplify(matrices.product(step, total, domain)), steps)
