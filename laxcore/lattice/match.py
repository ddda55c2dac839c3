"""That a system is a known one in other variables, with the change that shows it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.system import System
from laxcore.saved import saved


@saved
class Placement(NamedTuple):
    """A symmetry of the lattice and a permutation of the fields, from a known system to ours.

    >>> Placement((Site(0, 1), Site(-1, 0)), Site(1, 0), {}).site(Site(1, 1))
    Site(0, 1, 0)
    """

    steps: tuple[Site, ...]
    """What a step in each of its directions is."""
    origin: Site
    """Where its site 0 lies."""
    names: Mapping[str, str]
    """From its variables to ours."""
    shift: Site = C0
    """Its signs on our square at the origin are those that it has on this square."""

    def site(self, known: Site) -> Site:
        return self.origin.plus(known.over(self.steps))

    def square(self, ours: Site) -> Site:
        """The class of the known square that lies on ours at this site."""
        n, m, *_ = Site(*(ours.level(step) for step in self.steps)).plus(self.shift)
        return Site(n % 2, m % 2)


@saved
class Match(NamedTuple):
    """The known system with `map` put for its fields and `values` for its constants is ours."""

    name: str
    map: Mapping[str, Expr]
    """Each of its fields in one of ours at the same site. n and m are those of that site."""
    corners: tuple[str, ...]
    """Our variables that play its corners 0, 1, 2 and 12; off the quad, its sites in order."""
    values: Mapping[str, Expr]
    relations: tuple[Expr, ...]
    """One for each of the new constants `roots`, which holds no later one."""
    roots: tuple[str, ...]
    placement: Placement
    known: System

    def to_dict(self) -> dict[str, object]:
        shift = {"shift": list(self.placement.shift[:2])} if self.placement.shift != C0 else {}
        return {
            "name": self.name,
            "map": {field: str(own) for field, own in self.map.items()},
            "corners": list(self.corners),
            "values": {name: str(own) for name, own in self.values.items()},
            "relations": list(map(str, self.relations)),
            **shift,
        }
