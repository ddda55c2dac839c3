"""What lives on edges, as Lax matrices and their scale factors do.

It depends on the direction of the edge, and on the class of the site where the edge starts.

>>> pair = OnEdges.alternating(("L", "M"), ("L_odd", "M_odd"))
>>> pair.faces()[0]
Around(bottom='L', left='M', top='L_odd', right='M_odd')
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from laxcore.lattice.signs import Classes
from laxcore.lattice.sites import C0, C1, C2, CHECKERBOARD, PLANE, Direction, Sign, Site
from laxcore.saved import saved

T = TypeVar("T")
SiteClass = tuple[int, ...]
"""The value of each sign."""


class Around(NamedTuple, Generic[T]):
    """The four edges of a square, each in the names of its own start. L₂M is top times left."""

    bottom: T
    left: T
    top: T
    right: T


@saved
class OnEdges(NamedTuple, Generic[T]):
    signs: tuple[Sign, ...]
    values: Mapping[tuple[Direction, SiteClass], T]
    far: tuple[T, ...] = ()
    """If the top and the right edge carry no shifts of these: theirs, in x₂, x₁₂ and x₁, x₁₂."""

    @staticmethod
    def uniform(both: Sequence[T]) -> OnEdges[T]:
        """From the values for directions 1 and 2."""
        return OnEdges((), {(d, ()): value for d, value in zip(PLANE, both, strict=True)})

    @staticmethod
    def alternating(even: Sequence[T], odd: Sequence[T]) -> OnEdges[T]:
        """From those where n + m is even, and those where it is odd."""
        classes = (((1,), even), ((-1,), odd))
        values: dict[tuple[Direction, SiteClass], T] = {
            (d, c): v for c, both in classes for d, v in zip(PLANE, both, strict=True)
        }
        return OnEdges((CHECKERBOARD,), values)

    def class_of(self, site: Site) -> SiteClass:
        return tuple([sign.at(site) for sign in self.signs])

    def on(self, direction: Direction, start: Site = C0) -> T:
        return self.values[direction, self.class_of(start)]

    def around(self, site: Site) -> Around[T]:
        return Around(
            self.on("1", site),
            self.on("2", site),
            self.on("1", site.plus(C2)),
            self.on("2", site.plus(C1)),
        )

    def sites(self) -> list[Site]:
        """One site of each class, the origin first."""
        return Classes(self.signs).sites

    def faces(self) -> list[Around[T]]:
        """One square of each class. What is proved on all of these holds on the lattice."""
        return [self.around(site) for site in self.sites()]
