"""Paths of edges in the lattice, and the Lax matrices along them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.domains import Domain
from laxcore.algebra.matrices import Sparse
from laxcore.lattice.sites import C0, STEP, Direction, Site
from laxcore.lattice.variables import Lattice, Renaming


class Edge(NamedTuple):
    """A step of a path. Where its fields must be symbols, its ends borrow corners of the cube."""

    direction: Direction
    start: Site
    end: Site

    def names(self, lattice: Lattice) -> Renaming:
        """Takes the matrix of this direction from the edge at corner 0 to this one."""
        return lattice.moving({C0: self.start, STEP[self.direction]: self.end})


def line(directions: str, sites: Sequence[Site]) -> list[Edge]:
    return [Edge(*edge) for edge in zip(directions, sites[:-1], sites[1:], strict=True)]


def closed(directions: str, sites: Sequence[Site]) -> list[Edge]:
    """A closed path, as along one period of a periodic solution."""
    return line(directions, [*sites, sites[0]])


def monodromy(
    steps: Iterable[Sparse], domain: Domain, simplify: Callable[[Sparse], Sparse] = list
) -> Sparse:
    """The matrix that carries ψ along a path, from those of its edges in the order walked."""
    return reduce(lambda total, step: simplify(matrices.product(step, total, domain)), steps)
