"""The reduction x(n+A, m+B) = x(n, m): the variables on its staircase, and the map.

With signs the map is a shift that keeps them, so it may take two steps at once.
"""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.plugin import (
    Algebra,
    Face,
    ModularPoint,
    Piece,
    Quotient,
    Result,
    Site,
    Solved,
    Staircase,
    Undecided,
    Walk,
    at_generic_points,
)

_CORNERS = (Site(0, 0), Site(1, 0), Site(0, 1), Site(1, 1))


class Reduction:
    def __init__(self, pair: Result, backend_of: Algebra, period: tuple[int, int]) -> None:
        self._pair, self.staircase = pair, Staircase(*period)
        self.face = face = self._face(Site())
        self.system, step, g = face.system, self.staircase.shift, self.staircase.width
        self._rise = 1 if pair.stages_at(step) is pair.stages_at(Site()) else 2
        self.shift = step.n * self._rise, step.m * self._rise
        self._count = g * self.staircase.levels

        constants = [name for name in self.system.symbols if name not in self.system.variables]
        self._names = self._naming(constants)
        rank = {name: i // g for (_, i), name in self._names.items()}
        self.symbols, self.variables = (*constants, *rank), frozenset(rank)
        self.constants = self.system.constants
        self.algebra = Algebra(backend_of.backend, self.symbols, face.roots)
        self.advance = {
            n: self._names[f, i + g * self._rise]
            for (f, i), n in self._names.items()
            if i < self._count
        }
        self.solved = self._solved(rank)
        self.free = [name for name in self.advance if name not in self.solved.values]
        self._require_orbits()

    def _face(self, site: Site) -> Face:
        face = self._pair.stages_at(site).face
        assert face is not None
        return face

    def _naming(self, constants: list[str]) -> dict[tuple[str, int], str]:
        fields, indices = self.system.fields, range(self._count + self.staircase.width * self._rise)
        for gap in ("_" * n for n in range(len(fields) > 1, 100)):
            stems = dict(zip(fields, fields if len(fields) > 1 else "y", strict=True))
            names = {(f, i): f"{stems[f]}{gap}{i}" for i in indices for f in fields}
            if set(names.values()).isdisjoint(constants):
                return names
        raise Undecided("the constants leave no names for the variables of the map")

    def sites(self) -> dict[str, tuple[str, tuple[int, int]]]:
        """For each variable of the map, its field and a site (n, m) at which it stands."""
        site = self.staircase.site
        return {
            n: (f, (site(i).n, site(i).m)) for (f, i), n in self._names.items() if n in self.free
        }

    def at(self, site: Site) -> dict[str, str]:
        """The renaming of the square that starts at `site`, as far as it is on the staircase."""
        index = {corner: self.staircase.index(site.plus(corner)) for corner in _CORNERS}
        return {
            name: self._names[field, index[corner]]
            for name, (field, corner) in self.system.lattice.variable.items()
            if (field, index.get(corner)) in self._names
        }

    def _solved(self, rank: Mapping[str, int]) -> Solved:
        system, top, pieces = self.system, self.staircase.levels, []
        for direction, site, _ in self.staircase.steps():
            own = {
                n: v
                for n, v in self._face(site).edges.items()
                if system.lattice.sites_in(v.symbols | {n}) <= {Site(), Site().shifted(direction)}
            }
            pieces.append(Piece(own, self.at(site), label="the staircase"))
        bases = self.staircase.squares()
        bases += [base.plus(self.staircase.shift) for base in bases] * (self._rise - 1)
        for base, face in zip(bases, map(self._face, bases), strict=True):
            pieces.append(Piece(face.solution, self.at(base), face.nonzero, "the step", top))
        solved = Solved(Walk(pieces, rank), self.algebra)
        try:
            conditions = list(solved.together())
        except Undecided as obstacle:
            raise Undecided(f"this period gives no single-valued map: {obstacle}") from None
        self._assumed = [f.renamed(piece.names) for piece in pieces for f in piece.nonzero]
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
