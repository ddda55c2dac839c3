"""A system as the search needs it: polynomials in variables that stand on a square."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations, product

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Backend,
    Expr,
    Placement,
    Polynomial,
    Root,
    Site,
    System,
    Variable,
    at_site,
    expression,
    signs_at,
)


class Shape:
    def __init__(self, system: System, backend: Backend, roots: Sequence[Root]) -> None:
        self.system, self.backend = system, backend
        self.variables = (
            system.in_order(system.variables) if system.dimension else system.at(*SQUARE)
        )
        held = {name for own in system.equations for name in own.symbols}
        self.has_signs = not held.isdisjoint(signs_at(Site()))
        self.sites = SQUARE if self.has_signs else SQUARE[:1]
        """Those whose squares may differ."""
        self.roots: list[Root] = []
        """The relations that bear on the equations."""
        for root in reversed(roots):
            if root.name in held or (
                root.relation.symbols & held and root.name not in system.spectral
            ):
                held |= root.relation.symbols
                self.roots.insert(0, root)
        self.indices = tuple(system.indices)
        varying = {*self.variables, *self.indices}
        self.constants = tuple(n for n in system.symbols if n in held and n not in varying)
        """With the parameters and the terms of sequences."""
        self.algebra = Algebra(backend, [*varying, *self.constants], self.roots)
        self.divisors: set[Polynomial] = set()
        """What the constants must not make zero. It is filled with the equations."""

    @property
    def size(self) -> int:
        """How many constants are free."""
        return len(self.constants) - len(self.roots)

    @cached_property
    def equations(self) -> dict[Site, tuple[Polynomial, ...]]:
        """On the square at each corner. They are without denominators and constant factors."""
        each = {
            site: tuple(self._cleared(f, site) for f in self.system.equations)
            for site in self.sites
        }
        return {site: each.get(site, each[SQUARE[0]]) for site in SQUARE}

    def _cleared(self, equation: Expr, site: Site) -> Polynomial:
        algebra = self.algebra
        top, bottom = algebra.fraction(equation := at_site(equation, site))
        if not algebra.size(top):
            return algebra.plain(top)
        top_content, bottom_content = (
            algebra.gcd(algebra.collect(a, (*self.variables, *self.indices)).values())
            for a in (top, bottom)
        )
        for content in (top_content, bottom_content):
            factors = algebra.factor_cheaply(algebra.plain(content)).powers
            self.divisors.update(base for base, _ in factors if base.symbols)
        # A three-leg form keeps the pole of a Möbius map as a factor, which solves nothing.
        below = expression.denominators_in(equation)
        poles = (
            algebra.fraction(f)[0] for f in below if len({*f.symbols} & {*self.variables}) == 1
        )
        return algebra.plain(
            algebra.without_factors_of(algebra.ring.divide(top, top_content), poles)
        )

    def variable(self, name: str) -> Variable:
        own = self.system.variable_of(name)
        assert own is not None
        return own

    @property
    def origins(self) -> list[str]:
        """The fields at site 0, which a stencil need not hold."""
        return [self.at_the_origin(field) for field in self.system.fields]

    def at_the_origin(self, field: str) -> str:
        return Variable(field, Site()).indexed(self.system.dimension)

    @cached_property
    def components(self) -> list[tuple[str, ...]]:
        """Each field on vertices alone, and each pair of fields on edges."""
        return [tuple(own) for own in self.system.edges] or [(f,) for f in self.system.fields]

    @cached_property
    def positions(self) -> dict[str, tuple[int, frozenset[Site]]]:
        """Of each variable: its component, and its site or the ends of its edge."""
        found = {}
        for name in self.variables:
            field, site = self.variable(name)
            number = next(n for n, own in enumerate(self.components) if field in own)
            step = self.components[number].index(field) + 1
            ends = (site, site.shifted(step)) if self.system.edges else (site,)
            found[name] = number, frozenset(ends)
        return found


def is_like(a: Shape, b: Shape) -> bool:
    """Whether they have as many fields, on the same kind of lattice."""
    kinds = {(len(own.components), bool(own.system.edges), own.system.dimension) for own in (a, b)}
    return len(kinds) == 1


def placements(known: Shape, ours: Shape) -> Iterator[Placement]:
    """The identity first, and those that need a shift of the signs last."""
    count, dimension = len(ours.components), ours.system.dimension or 2
    named = {place: name for name, place in ours.positions.items()}
    sites = [[site for _, ends in own.positions.values() for site in ends] for own in (known, ours)]
    units = [Site().shifted(direction + 1) for direction in range(dimension)]
    for shift, signs, axes in product(
        known.sites, product((1, -1), repeat=dimension), permutations(units)
    ):
        steps = tuple(Site(*(sign * n for n in own)) for sign, own in zip(signs, axes, strict=True))
        origin = min(sites[1]).minus(min(site.over(steps) for site in sites[0]))
        for order in permutations(range(count)):
            names = {
                name: named.get((order[n], frozenset(origin.plus(s.over(steps)) for s in ends)), "")
                for name, (n, ends) in known.positions.items()
            }
            if all(names.values()):
                yield Placement(steps, origin, names, shift)
