"""The reduction x(n+A, m+B) = x(n, m): the variables on its staircase, and the map.

With signs the map is a shift that keeps them, so it may take two steps at once. A field on
edges is counted by the end of its edge that lies on the higher level.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Element,
    Face,
    ModularPoint,
    Piece,
    Quotient,
    Rational,
    RationalFunctions,
    Result,
    Site,
    Solved,
    Staircase,
    Tidy,
    Undecided,
    Walk,
    at_generic_points,
)


class Reduction:
    def __init__(self, pair: Result, face_algebra: Algebra, period: tuple[int, int]) -> None:
        self._pair, self.staircase, self.face_algebra = pair, Staircase(*period), face_algebra
        self.face = face = self.face_at(Site())
        self.system, step, g = face.system, self.staircase.shift, self.staircase.width
        self._rise = 1 if pair.stages_at(step) is pair.stages_at(Site()) else 2
        self.shift = step.n * self._rise, step.m * self._rise
        self._count = g * self.staircase.levels
        self.along = {f: d for own in self.system.edges for f, d in zip(own, "12", strict=True)}
        """For a field on edges, their direction."""

        constants = [name for name in self.system.symbols if name not in self.system.variables]
        self._names = self._naming(constants)
        rank = {name: i // g for (_, i), name in self._names.items()}
        self.symbols, self.variables = (*constants, *rank), frozenset(rank)
        self.constants = self.system.constants
        self.algebra = Algebra(face_algebra.backend, self.symbols, face.roots)
        self.rationals, self.tidy = RationalFunctions(self.algebra), Tidy(self, self.algebra.factor)
        self.advance = {
            n: self._names[f, i + g * self._rise]
            for (f, i), n in self._names.items()
            if i < self._count
        }
        self.values = self._solved(rank).solution()
        """Of the variables that are not free."""
        self._pairs = self.algebra.pairs(self.values)
        self.free = [name for name in self.advance if name not in self.values]
        self._require_orbits()

    def face_at(self, site: Site) -> Face:
        face = self._pair.stages_at(site).face
        assert face is not None
        return face

    def _span(self, field: str) -> int:
        """The levels that its edge climbs."""
        step = Site.of(self.along.get(field, ""))
        return self.staircase.index(step) // self.staircase.width

    def _upper_end(self, field: str) -> Site:
        return Site.of(self.along[field]) if self._span(field) > 0 else Site()

    def _naming(self, constants: list[str]) -> dict[tuple[str, int], str]:
        fields, indices = self.system.fields, range(self._count + self.staircase.width * self._rise)
        first = {f: abs(self._span(f)) * self.staircase.width for f in fields}
        for gap in ("_" * n for n in range(len(fields) > 1, 100)):
            stems = dict(zip(fields, fields if len(fields) > 1 else "y", strict=True))
            names = {
                (f, i): f"{stems[f]}{gap}{i - first[f]}"
                for i in indices
                for f in fields
                if i >= first[f]
            }
            if set(names.values()).isdisjoint(constants):
                return names
        raise Undecided("the constants leave no names for the variables of the map")

    def sites(self) -> dict[str, tuple[str, tuple[int, int]]]:
        """For each variable of the map, its field and a site (n, m) at which it stands."""
        free = ((name, f, i) for (f, i), name in self._names.items() if name in self.free)
        places = (
            (name, f, self.staircase.site(i).minus(self._upper_end(f))) for name, f, i in free
        )
        return {name: (f, (site.n, site.m)) for name, f, site in places}

    def at(self, site: Site) -> dict[str, str]:
        """The renaming of the square that starts at `site`, as far as it is on the staircase."""
        places = {
            name: (field, self.staircase.index(site.plus(corner).plus(self._upper_end(field))))
            for name, (field, corner) in self.system.lattice.variable.items()
            if corner in SQUARE
        }
        return {name: self._names[own] for name, own in places.items() if own in self._names}

    def _solved(self, rank: Mapping[str, int]) -> Solved:
        system, top, pieces = self.system, self.staircase.levels, []
        for direction, site, _ in self.staircase.steps():
            own = {
                n: v
                for n, v in self.face_at(site).edges.items()
                if system.lattice.sites_in(v.symbols | {n}) <= {Site(), Site().shifted(direction)}
            }
            pieces.append(Piece(own, self.at(site), label="the staircase"))
        bases = self.staircase.squares()
        bases += [base.plus(self.staircase.shift) for base in bases] * (self._rise - 1)
        for base, face in zip(bases, map(self.face_at, bases), strict=True):
            pieces.append(Piece(face.solution, self.at(base), face.nonzero, "the step", top))
        self._assumed = [f.renamed(piece.names) for piece in pieces for f in piece.nonzero]
        solved = Solved(Walk(pieces, rank), self.algebra)
        if system.edges:  # The map may have to be inverted, which brings in its poles as factors.
            solved.nonzero_nearby = lambda: self._assumed
        try:
            conditions = list(solved.together())
        except Undecided as obstacle:
            raise Undecided(f"this period gives no single-valued map: {obstacle}") from None
        if (
            conditions
            or not all(name in solved.values for name, level in rank.items() if level >= top)
            or not all(
                self.algebra.size(*solved.reduce([self.algebra.lift(f)])) for f in self._assumed
            )
        ):
            raise Undecided(
                "this period gives no well-posed map: with these corners identified, the equations "
                "do not determine the next values from free initial ones"
            )
        return solved

    def _require_orbits(self) -> None:
        """A map may send all data to where it is not defined.

        Its images shrink at most once for each dimension. So if one orbit lasts longer than that,
        almost all go on for ever.
        """
        solution, longest = self.values, 0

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

    @cached_property
    def images(self) -> list[Quotient]:
        """The free variables after one step."""
        return [self.advanced(self.rationals.symbol(name)).plain() for name in self.free]

    def advanced(self, f: Rational) -> Rational:
        """A function of the free variables, after one step."""
        moved = self.algebra.pair(f.plain().renamed(self.advance))
        return Rational(self.rationals, self.reduce(moved))

    def reduce(self, polynomials: Sequence[Element]) -> list[Element]:
        """In the free variables, up to a common factor."""
        return self.algebra.substitute(polynomials, self._pairs)

    def specialised(self, numbers: Mapping[str, int]) -> Reduction:
        """With numbers for some parameters. May raise ZeroDivisionError."""
        other = copy(self)
        given: dict[str, Quotient | int] = {**self.values, **numbers}
        other.values = {n: self.rationals(f).subs(numbers).plain() for n, f in given.items()}
        vars(other).update(_pairs=self.algebra.pairs(other.values))
        vars(other).pop("images", None)
        return other
