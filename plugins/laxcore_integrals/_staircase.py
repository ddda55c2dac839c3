"""The reduction x(n+A, m+B) = x(n, m): its staircase of initial values, and the map.

With g = gcd(A, B), a = |A|/g and b = |B|/g, the level of a site is b n ± a m, signed so that the
period keeps it. Each level holds g different sites. Levels 0 to a + b − 1 are the staircase, every
square spans a + b levels, and the map is the shift that raises the level by one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import gcd
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Element,
    Elimination,
    Face,
    ModularPoint,
    Polynomial,
    Quotient,
    Undecided,
    at_generic_points,
)

Site = tuple[int, int]
_CORNERS = {"": (0, 0), "1": (1, 0), "2": (0, 1), "12": (1, 1)}


class Step(NamedTuple):
    """An edge of the staircase, which starts at `site` and may be walked backwards."""

    direction: str
    site: Site
    backwards: bool


class Staircase:
    def __init__(self, face: Face, backend_of: Algebra, period: Site) -> None:
        self.face, self.system = face, face.system
        A, B = period if period[0] > 0 else (-period[0], -period[1])
        self.g = g = gcd(A, B)
        self.a, self.b, self.sign = A // g, abs(B) // g, 1 if B < 0 else -1
        u = pow(self.b, -1, self.a) or self.a
        self.shift = u, self.sign * (1 - self.b * u) // self.a
        self.count = g * (self.a + self.b)

        constants = [name for name in self.system.symbols if name not in self.system.variables]
        self._names = self._naming(constants)
        rank = {name: i // g for (_, i), name in self._names.items()}
        self.symbols, self.variables = (*constants, *rank), frozenset(rank)
        self.constants = self.system.constants
        self.algebra = Algebra(backend_of.backend, self.symbols, face.roots)
        self.advance = {
            n: self._names[f, i + g] for (f, i), n in self._names.items() if i < self.count
        }
        self.solved = Elimination(self.algebra, rank)
        self._solve()
        self.free = [name for name in self.advance if name not in self.solved.values]
        self._require_orbits()

    def _naming(self, constants: list[str]) -> dict[tuple[str, int], str]:
        fields, indices = self.system.fields, range(self.count + self.g)
        for gap in ("_" * n for n in range(len(fields) > 1, 100)):
            stems = dict(zip(fields, fields if len(fields) > 1 else "y", strict=True))
            names = {(f, i): f"{stems[f]}{gap}{i}" for i in indices for f in fields}
            if set(names.values()).isdisjoint(constants):
                return names
        raise Undecided("the constants leave no names for the variables of the map")

    def level(self, site: Site) -> int:
        return self.b * site[0] + self.sign * self.a * site[1]

    def index(self, site: Site) -> int:
        level = self.level(site)
        return level * self.g + (site[0] - level * self.shift[0]) // self.a % self.g

    def site(self, index: int) -> Site:
        level, copy = divmod(index, self.g)
        return level * self.shift[0] + copy * self.a, level * self.shift[
            1
        ] - copy * self.sign * self.b

    def sites(self) -> dict[str, tuple[str, Site]]:
        """For each variable of the map, its field and a site at which it stands."""
        return {n: (f, self.site(i)) for (f, i), n in self._names.items() if n in self.free}

    def at(self, site: Site) -> dict[str, str]:
        """The renaming of the square that starts at `site`, as far as it is on the staircase."""
        corners = {c: self.index((site[0] + n, site[1] + m)) for c, (n, m) in _CORNERS.items()}
        return {
            field + corner: self._names[field, index]
            for corner, index in corners.items()
            for field in self.system.fields
            if (field, index) in self._names
        }

    def steps(self) -> Iterator[Step]:
        """One period, from the site (0, 0)."""
        n = m = 0
        for _ in range(self.count):
            if self.level((n, m)) < self.a:
                yield Step("1", (n, m), False)
                n += 1
            else:
                yield Step("2", (n, min(m, m - self.sign)), self.sign > 0)
                m -= self.sign

    def _equations(self, solution: Mapping[str, Quotient], site: Site) -> list[Element]:
        names, algebra = self.at(site), self.algebra
        pairs = {name: algebra.pair(value.renamed(names)) for name, value in solution.items()}
        return [algebra.symbol(names[name]) * bottom - top for name, (top, bottom) in pairs.items()]

    def _solve(self) -> None:
        face, system, top = self.face, self.system, self.a + self.b
        on_edges = []
        for direction, site, _ in self.steps():
            own = {
                n: v
                for n, v in face.edges.items()
                if system.corners_in(v.symbols | {n}) <= {"", direction}
            }
            on_edges += self._equations(own, site)
        # The squares whose lowest corner is on level 0.
        bases = [(n, m - (self.sign < 0)) for n, m in map(self.site, range(self.g))]
        try:
            contradiction = self.solved.solve(on_edges)
            leftover = self.solved.solve(
                [e for base in bases for e in self._equations(face.solution, base)], top
            )
        except Undecided as obstacle:
            raise Undecided(f"this period gives no single-valued map: {obstacle}") from None
        new = [name for name, level in self.solved.rank.items() if level == top]
        self._assumed = [f.renamed(self.at(base)) for base in bases for f in face.nonzero]
        if (
            contradiction is not None
            or leftover is not None
            or not all(name in self.solved.values for name in new)
            or not all(self.algebra.size(self._reduced(f)) for f in self._assumed)
        ):
            raise Undecided(
                "this period gives no well-posed map: with these corners identified, the equations "
                "do not determine the next values from free initial ones"
            )

    def _reduced(self, polynomial: Polynomial) -> Element:
        return self.solved.reduce([self.algebra.lift(polynomial)])[0]

    def _require_orbits(self) -> None:
        """A map may send all data to where it is not defined.

        Its images shrink at most once for each dimension. So if one orbit lasts longer than that,
        almost all go on for ever.
        """
        solution, longest = self.solved.solution(), 0

        def walk(seed: int) -> bool:
            nonlocal longest
            point = ModularPoint(self.face.roots, ("orbit", seed))
            for step in range(len(self.free) + 2):
                longest = max(longest, step)
                point.update({name: point.value(value) for name, value in solution.items()})
                for factor in self._assumed:
                    point.require_nonzero(point.value(factor))
                point.update({name: point[self.advance[name]] for name in self.free})
            return True

        try:
            next(at_generic_points(walk))
        except Undecided:
            raise Undecided(
                "this period gives no well-posed map: at all initial values tried, step "
                f"{longest + 1} of the orbit divides by zero"
            ) from None

    def images(self) -> list[Quotient]:
        """The free variables after one step."""
        algebra = self.algebra
        pairs = ([algebra.symbol(self.advance[name]), algebra.one] for name in self.free)
        return [algebra.quotient(algebra.cancel(self.solved.reduce(pair))) for pair in pairs]
