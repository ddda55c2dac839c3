"""How an input was written, so that results can be shown in the same way."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from laxcore.algebra.expression import Expr
from laxcore.lattice.sites import C3, Site, inverse_steps
from laxcore.saved import saved

NOTATIONS = ("input", "shift", "index", "tilde")


@saved
class Habits(NamedTuple):
    """The defaults are the paper's: x, x1, x2, x12, L and M."""

    indices: str = ""
    """If sites are written with indices, how: "[", "(", "_{", "][", or one of these:

    stacked  u_n^m
    timed    u_n^{(t)}, with the last index above in brackets
    digits   u10
    barred   u_1, a barred u_1 and u_{1,1}
    """
    letters: tuple[str, ...] = ()
    """Of the indices; an empty string for each, where they are plain numbers."""
    accents: tuple[str, ...] = ()
    """If shifts are accents: those of directions 1 and 2."""
    spelt_out: bool = False
    """Whether they are typed as tilde(x)."""
    names: Mapping[str, str] = {}
    """The user's name for one of laxcore's: a corner, the spectral parameter, or L and M."""
    foreign: Mapping[str, Any] = {}
    """The objects of SymPy, by name. That of an undefined function ends in ()."""
    shear: tuple[Site, ...] = ()
    """If a shear made it a quad system: the steps of directions 1 and 2, in the user's indices."""
    shifts: tuple[Site, ...] = ()
    """If some equation had to be shifted onto the square: the step of each, likewise."""

    def as_typed(self, site: Site) -> Site:
        """From the steps in directions 1 and 2 to the user's own indices."""
        return site.over([*self.shear, C3]) if self.shear else site

    def as_read(self, site: Site) -> Site:
        return site.over([*inverse_steps(self.shear), C3]) if self.shear else site

    def renamed(self, names: Mapping[str, str]) -> Habits:
        foreign = {names.get(name, name): item for name, item in self.foreign.items()}
        return self._replace(foreign=foreign)

    def calling(self, names: Mapping[str, str]) -> Habits:
        """After the user's names have been changed to these."""
        own = {new: old for old, new in names.items() if new != old}
        return self._replace(names={**self.names, **own})


@saved
class Functions(NamedTuple):
    """The functions of parameters in a system, which the steps know as names with relations."""

    definitions: Mapping[str, Expr] = {}
    identities: tuple[Expr, ...] = ()
    """The relations that came with them."""
    sums: tuple[tuple[Expr, Expr, Expr], ...] = ()
    """A function of a sum, such as sn(p − q), with its numerator and denominator in the names."""
    typed: tuple[tuple[Expr, Expr], ...] = ()
    """Each side of an equation, and the same with its functions as they were typed."""
    no_cube: str = ""
    """Why the equations cannot be laid on the other faces of a cube."""
    no_refutation: str = ""
    """Why the functions may satisfy more identities, so that no failure counts."""
    undeclared: frozenset[str] = frozenset()
    """The constants that may mean what they usually do, as i and pi."""

    @property
    def arguments(self) -> frozenset[str]:
        return frozenset(name for own in self.definitions.values() for name in own.symbols)
