"""Sites of the lattice, its three directions, and the signs that depend on the site.

>>> C1.shifted("3"), C13.label
(Site(n=1, m=0, l=1), '13')
"""

from __future__ import annotations

from typing import NamedTuple

Direction = str
"""As in the paper: "1" along n, "2" along m, and "3" for the direction that the cube adds."""
PLANE, SPACE = ("1", "2"), ("1", "2", "3")
ACROSS = {"1": "2", "2": "1"}


class Site(NamedTuple):
    n: int = 0
    m: int = 0
    l: int = 0  # noqa: E741

    @staticmethod
    def of(corner: Site | str) -> Site:
        """From the paper's subscript, such as "12", with one digit for each shift."""
        if isinstance(corner, Site):
            return corner
        if corner.strip("123"):
            raise ValueError(f"a corner is written with the digits 1, 2 and 3, not {corner!r}")
        return Site(*map(corner.count, SPACE))

    @property
    def label(self) -> str:
        return "1" * self.n + "2" * self.m + "3" * self.l

    def plus(self, other: Site) -> Site:
        return Site(self.n + other.n, self.m + other.m, self.l + other.l)

    def minus(self, other: Site) -> Site:
        return Site(self.n - other.n, self.m - other.m, self.l - other.l)

    def shifted(self, direction: Direction) -> Site:
        return self.plus(STEP[direction])

    def along(self, direction: Direction) -> int:
        return self[SPACE.index(direction)]


CUBE = C0, C1, C2, C12, C3, C13, C23, C123 = tuple(
    map(Site.of, ("", "1", "2", "12", "3", "13", "23", "123"))
)
"""The corners, in the order in which they are solved for."""
SQUARE = CUBE[:4]
REACH = 2
"""A given matrix may leave its edge, and span this many steps in each direction."""
NEAR = tuple(Site(n, m) for n in range(-1, REACH + 1) for m in range(-1, REACH + 1))
"""Where its fields may be typed."""
BEYOND = tuple(
    Site(n, m) for n in range(REACH + 2) for m in range(REACH + 2) if Site(n, m) not in SQUARE
)
"""The corners of the neighbouring squares that its Lax equation may then hold."""
STEP = {"1": C1, "2": C2, "3": C3}
OPPOSITE_EDGES = {"1": ((C0, C1), (C2, C12)), "2": ((C0, C2), (C1, C12))}
"""For each direction, the ends of the square's near edge and of its far one."""


class Sign(NamedTuple):
    """(−1) to the sum of some coordinates. Sites where all signs in use agree form a class."""

    directions: tuple[Direction, ...]

    def at(self, site: Site) -> int:
        return -1 if sum(map(site.along, self.directions)) % 2 else 1


CHECKERBOARD = Sign(PLANE)
"""(−1)ⁿ⁺ᵐ."""
