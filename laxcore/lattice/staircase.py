"""The staircase of the reduction x(n+A, m+B) = x(n, m).

With g = gcd(A, B), a = |A|/g and b = |B|/g, the level of a site is b n ± a m, signed so that the
period keeps it. Each level holds g different sites. Levels 0 to a + b − 1 are the staircase, every
square spans a + b levels, and the map is the shift that raises the level by one.

>>> [step.direction for step in Staircase(2, -1).steps()]
['1', '1', '2']
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from laxcore.lattice.sites import Direction, Site


class Step(NamedTuple):
    """An edge of the staircase, which starts at `site` and may be walked backwards."""

    direction: Direction
    site: Site
    backwards: bool


class Staircase:
    def __init__(self, A: int, B: int) -> None:
        A, B = (int(A), int(B)) if A > 0 else (-int(A), -int(B))
        self.width = g = gcd(A, B)
        self._a, self._b, self._sign = A // g, abs(B) // g, 1 if B < 0 else -1
        self.levels = self._a + self._b
        n = pow(self._b, -1, self._a) or self._a
        self.shift = Site(n, self._sign * (1 - self._b * n) // self._a)

    def _level(self, site: Site) -> int:
        return self._b * site.n + self._sign * self._a * site.m

    def index(self, site: Site) -> int:
        """Sites are counted level by level, and those that the period identifies count once."""
        level = self._level(site)
        return level * self.width + (site.n - level * self.shift.n) // self._a % self.width

    def site(self, index: int) -> Site:
        level, copy = divmod(index, self.width)
        n, m = level * self.shift.n, level * self.shift.m
        return Site(n + copy * self._a, m - copy * self._sign * self._b)

    def steps(self) -> Iterator[Step]:
        """One period, from the origin."""
        n = m = 0
        for _ in range(self.width * self.levels):
            if self._level(Site(n, m)) < self._a:
                yield Step("1", Site(n, m), False)
                n += 1
            else:
                yield Step("2", Site(n, min(m, m - self._sign)), self._sign > 0)
                m -= self._sign

    def squares(self) -> list[Site]:
        """Where the squares start whose lowest corner is on level 0. They give the next level."""
        return [self.site(i).plus(Site(0, -(self._sign < 0))) for i in range(self.width)]
