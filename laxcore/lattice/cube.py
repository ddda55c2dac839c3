"""A cube is six equations, one on each face. Copies of one equation are one way to fill it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.sites import C0, C1, C2, C3, Direction, Site
from laxcore.lattice.variables import Lattice, Renaming
from laxcore.saved import saved

T = TypeVar("T")


@saved
class Side(NamedTuple):
    """A place on the cube: the corner that it starts from, and the directions that play 1 and 2."""

    name: str
    base: Site
    first: Direction
    second: Direction

    def names(self, lattice: Lattice) -> Renaming:
        """The renaming that takes the front face here."""
        return lattice.placing(self.base, self.first, self.second)

    def corners(self, lattice: Lattice) -> Renaming:
        """The same for the fields alone."""
        return {old: new for old, new in self.names(lattice).items() if old in lattice.variables}

    def blamed(self, obstacle: Undecided) -> Undecided:
        """For what was found in the names of the front face."""
        return type(obstacle)(Note("on_a_face", side=self.name, what=obstacle.reason))


def _sides(front: str, bottom: str, left: str) -> tuple[Side, ...]:
    return (
        Side("front", C0, *front),
        Side("bottom", C0, *bottom),
        Side("left", C0, *left),
        Side("right", C1, *left),
        Side("top", C2, *bottom),
        Side("back", C3, *front),
    )


ORIENTATIONS = {"ordered": _sides("12", "13", "23"), "cyclic": _sides("12", "31", "23")}
"""A system that is not symmetric in 1 ↔ 2 can lie on a cube in these ways, up to relabelling."""
SIDES = {side.name: side for side in ORIENTATIONS["ordered"]}
OTHER_FACES = ("bottom", "left", "top", "right", "back")
"""Than the front, in the order in which they are listed."""


class Placed(NamedTuple, Generic[T]):
    """Equations in the names of the front face, and the renaming that lays them on their side."""

    side: Side
    face: T
    names: Renaming


class SixFaces(Generic[T]):
    """Front, bottom and left meet at corner 0. Right, top and back meet at corner 123."""

    def __init__(
        self, lattice: Lattice, orientation: str, faces: Sequence[T], copies: bool = True
    ) -> None:
        """Copies take the parameters of their side. Other faces hold their own already."""
        self.orientation, self.sides, self.copies = orientation, ORIENTATIONS[orientation], copies
        self.faces = tuple(
            Placed(side, face, side.names(lattice) if copies else side.corners(lattice))
            for side, face in zip(self.sides, faces, strict=True)
        )

    @property
    def front(self) -> T:
        return self.faces[0].face

    def __iter__(self) -> Iterator[Placed[T]]:
        return iter(self.faces)
