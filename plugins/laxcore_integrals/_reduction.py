"""The reduction x(n+A, m+B) = x(n, m): the variables on its staircase, and the map.

With signs the map is a shift that keeps them, so it may take two steps at once.
"""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.plugin import (
    Algebra,
    Element,
    Elimination,
    Face,
    ModularPoint,
    Polynomial,
    Quotient,
    Result,
    Site,
    Staircase,
    Undecided,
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
        self.solved = Elimination(self.algebra, rank)
        self._solve()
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
        return {n: (f, site(i)[:2]) for (f, i), n in self._names.items() if n in self.free}

    def at(self, site: Site) -> dict[str, str]:
        """The renaming of the square that starts at `site`, as far as it is on the staircase."""
        index = {corner: self.staircase.index(site.plus(corner)) for corner in _CORNERS}
        return {
            name: self._names[field, index[corner]]
            for name, (field, corner) in self.system.lattice.variable.items()
            if (field, index.get(corner)) in self._names
        }

    def _equations(self, solution: Mapping[str, Quotient], site: Site) -> list[Element]:
        names, algebra = self.at(site), self.algebra
        pairs = {name: algebra.pair(value.renamed(names)) for name, value in solution.items()}
        return [algebra.symbol(names[name]) * bottom - top for name, (top, bottom) in pairs.items()]

    def _solve(self) -> None:
        system, top = self.system, self.staircase.levels
        on_edges = []
        for direction, site, _ in self.staircase.steps():
            own = {
                n: v
                for n, v in self._face(site).edges.items()
                if system.lattice.sites_in(v.symbols | {n}) <= {Site(), Site().shifted(direction)}
            }
            on_edges += self._equations(own, site)
        bases = self.staircase.squares()
        bases += [base.plus(self.staircase.shift) for base in bases] * (self._rise - 1)
        try:
            contradiction = self.solved.solve(on_edges)
            leftover = self.solved.solve(
                [e for base in bases for e in self._equations(self._face(base).solution, base)], top
            )
        except Undecided as obstacle:
            raise Undecided(f"this period gives no single-valued map: {obstacle}") from None
        new = [name for name, level in self.solved.rank.items() if level >= top]
        self._assumed = [
            f.renamed(self.at(base)) for base in bases for f in self._face(base).nonzero
        ]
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
