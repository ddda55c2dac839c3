"""The records of the steps that need no quad: the hypercube, and a linear problem."""

from __future__ import annotations

from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.sites import Site
from laxcore.saved import saved


@saved
class Hypercube(NamedTuple):
    """An equation in three dimensions on the eight faces of a cube in four."""

    consistent: bool
    shape: str
    """octahedron or cube."""
    sides: tuple[Expr, ...]
    """The equations in directions 1, 2, 4; in 1, 3, 4; and in 2, 3, 4. Each is equal to zero."""
    rescaled: bool = False
    """Whether they are copies only after the field is rescaled."""
    witness: Witness | None = None


@saved
class Compatibility(NamedTuple):
    """Whether the equations of a linear problem agree on the solutions of the system."""

    holds: bool
    strength: str | None = None
    """strong, weak or fake."""
    leaders: tuple[Site, ...] = ()
    """Of scalar equations: the wave function is free at the sites that lie beyond none of these."""
    free: int | None = None
    """How many such sites there are, if that is finite. Of equations that fail, at most so many."""
    witness: Witness | None = None
    vanishes_at: Site | None = None
    """Where the wave function must be zero at the witness."""
    entry: tuple[int, int] | None = None
    """Of matrices: that of L₂M − M₁L which is not zero at the witness."""
    conventions: tuple[str, ...] = ()
    """Of matrices that fail as typed: those under which they are proved."""
