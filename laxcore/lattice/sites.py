"""Sites of the lattice, its directions, and the signs that depend on the site.

>>> C1.shifted("3"), C13.label
(Site(1, 0, 1), '13')
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import zip_longest
from operator import add, itemgetter, mul, neg
from typing import NamedTuple

from laxcore.saved import saved

Direction = str
"""As in the paper: "1" along n, "2" along m, and "3" for the direction that the cube adds."""
PLANE, SPACE = ("1", "2"), ("1", "2", "3")
ACROSS = {"1": "2", "2": "1"}
_DIGITS = "123456789"


@saved
class Site(tuple[int, ...]):
    """A point of Zᵈ, for any d. It has three coordinates, and more only if they are not zero.

    >>> Site(1, 0).shifted("4"), Site(1, 1, 0, 0) == Site.of("12")
    (Site(1, 0, 0, 1), True)
    """

    __slots__ = ()
    n: int = property(itemgetter(0))  # type: ignore[assignment]
    m: int = property(itemgetter(1))  # type: ignore[assignment]
    l: int = property(itemgetter(2))  # type: ignore[assignment]  # noqa: E741

    def __new__(cls, n: int = 0, m: int = 0, l: int = 0, *further: int) -> Site:  # noqa: E741
        while further and not further[-1]:
            further = further[:-1]
        return tuple.__new__(cls, (n, m, l, *further))

    def __repr__(self) -> str:
        return f"Site{tuple(self)}"

    @staticmethod
    def of(corner: Site | str) -> Site:
        """From the paper's subscript, such as "12", with one digit for each shift."""
        if isinstance(corner, Site):
            return corner
        if corner.strip(_DIGITS):
            raise ValueError(f"a corner is written with a digit for each shift, not {corner!r}")
        return Site(*map(corner.count, _DIGITS))

    @property
    def label(self) -> str:
        return "".join(map(mul, _DIGITS, self))

    def plus(self, other: Site) -> Site:
        if len(self) == len(other) == 3:
            return tuple.__new__(Site, map(add, self, other))
        return Site(*map(sum, zip_longest(self, other, fillvalue=0)))

    def minus(self, other: Site) -> Site:
        return self.plus(Site(*map(neg, other)))

    def over(self, steps: Sequence[Site]) -> Site:
        """The site that has these coordinates, if `steps` are those of directions 1, 2, …"""
        moves = (Site(*(n * own for own in step)) for n, step in zip(self, steps, strict=False))
        return reduce(Site.plus, moves, Site())

    def level(self, weights: Sequence[int]) -> int:
        return sum(map(mul, self, weights))

    def shifted(self, direction: Direction | int, steps: int = 1) -> Site:
        if int(direction) < 1:
            raise ValueError(f"the directions are numbered from 1, so {direction} is none")
        return self.plus(Site(*[0] * (int(direction) - 1), steps))

    def along(self, direction: Direction | int) -> int:
        return self[int(direction) - 1] if int(direction) <= len(self) else 0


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


def lowest(sites: Iterable[Site]) -> Site:
    """The first corner of the smallest box around them."""
    return Site(*map(min, zip_longest(*sites, fillvalue=0)))


def highest(sites: Iterable[Site]) -> Site:
    return Site(*map(max, zip_longest(*sites, fillvalue=0)))


def inverse_steps(steps: Sequence[Site]) -> tuple[Site, Site]:
    """Of two steps that span the plane lattice: the unit steps, counted in those."""
    (a, b, _), (c, d, _) = steps
    sign = a * d - b * c
    return Site(sign * d, -sign * b), Site(-sign * c, sign * a)


@saved
class Sign(NamedTuple):
    """(−1) to the sum of some coordinates. Sites where all signs in use agree form a class."""

    directions: tuple[Direction, ...]

    def at(self, site: Site) -> int:
        return -1 if sum(map(site.along, self.directions)) % 2 else 1


CHECKERBOARD = Sign(PLANE)
"""(−1)ⁿ⁺ᵐ."""
