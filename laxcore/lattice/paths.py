"""Paths of edges in the lattice, and the Lax matrices along them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from laxcore.algebra import matrices
from laxcore.algebra.domains import Domain
from laxcore.algebra.matrices import Sparse
from laxcore.base.lazy import lazy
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


def lax_sides(around: Sequence[Sparse], domain: Domain) -> tuple[Sparse, Sparse]:
    """L₂M and M₁L, from the matrices on the bottom, left, top and right edge of a square."""
    bottom, left, top, right = around
    return monodromy([left, top], domain), monodromy([bottom, right], domain)


class Loop:
    """The monodromy T around a closed path, of size n.

    A gauge conjugates it and scale factors multiply it, so neither changes the two invariants.

    >>> from laxcore.algebra.domains import RATIONALS
    >>> loop = Loop([{0: 2, 1: 5}, {1: 4}], RATIONALS)
    >>> loop.trace(2), loop.over_trace(2), loop.over_determinant(1)
    (20, Fraction(5, 9), Fraction(9, 2))
    """

    def __init__(self, matrix: Sparse, domain: Domain) -> None:
        self.matrix, self._domain, self._powers = matrix, domain, [matrix]

    @staticmethod
    def of(there: Iterable[Sparse], other: Iterable[Sparse], domain: Domain) -> Loop:
        """Along one path, and back along another with the same ends."""
        # Eliminating in both products side by side would swell entries that are functions.
        first, second = monodromy(there, domain), monodromy(other, domain)
        return Loop(matrices.product(matrices.inverse(second, domain), first, domain), domain)

    def trace(self, j: int) -> Any:
        """tr Tʲ."""
        if j == 1:
            return matrices.trace(self.matrix, self._domain)
        while len(powers := self._powers) < j - 1:
            powers.append(matrices.product(powers[-1], self.matrix, self._domain))
        return matrices.trace_of_product(powers[j - 2], self.matrix, self._domain)

    def over_trace(self, j: int) -> Any:
        """tr Tʲ / (tr T)ʲ."""
        return self._domain.divide(self.trace(j), self.trace(1) ** j)

    def over_determinant(self, j: int) -> Any:
        """(tr Tʲ)ⁿ / (det T)ʲ, which also serves where tr T is zero."""
        return self._domain.divide(self.trace(j) ** len(self.matrix), self._determinant**j)

    @lazy
    def _determinant(self) -> Any:
        return matrices.determinant(self.matrix, self._domain)
