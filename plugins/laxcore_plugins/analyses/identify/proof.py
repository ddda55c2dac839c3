"""The proof of a match, by substitution. It starts from the formulas as they are printed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import lcm

from laxcore.plugin import (
    INDICES,
    Algebra,
    Call,
    Element,
    Expr,
    InputError,
    Match,
    Pair,
    Polynomial,
    Root,
    Run,
    Site,
    Symbol,
    at_site,
    expression,
)
from laxcore_plugins.analyses.identify.relations import on_the_square
from laxcore_plugins.analyses.identify.shape import Shape

_ANY_POWER = {index: f"a power to {index}" for index in INDICES}
"""aⁿ is a name of its own, unless a is a root of unity."""
_HIGHEST_ORDER = 8


def is_proved(run: Run, ours: Shape, known: Shape, match: Match) -> bool:
    """Whether the known equations become ours on every square."""
    with suppress(ZeroDivisionError, InputError):
        proof = _Proof(ours, known, match)
        if not (proof.has_allowed_values() and proof.keeps_to_the_directions()):
            return False
        if all(proof.gives_a_multiple(site) for site in proof.sites()):
            return True
        is_system = (
            ours.system.equations[1:] and ours.system.is_autonomous and not ours.system.dimension
        )
        return bool(is_system) and proof.has_the_same_solutions(run)
    return False


class _Proof:
    def __init__(self, ours: Shape, known: Shape, match: Match) -> None:
        self._ours, self._known, self._match = ours, known, match
        names = [
            *ours.algebra.ring.names,
            *match.roots,
            *INDICES,
            *known.indices,
            *_ANY_POWER.values(),
        ]
        self._free = free = Algebra(ours.backend, names)
        roots = [
            Root(n, free.plain(free.fraction(f)[0]))
            for n, f in zip(match.roots, match.relations, strict=True)
        ]
        # The known names are kept apart from ours, which may be the same.
        self._apart = {name: f"the known {name}" for name in (*known.variables, *known.constants)}
        self._algebra = algebra = Algebra(
            ours.backend, [*names, *self._apart.values()], [*ours.roots, *roots]
        )
        self._values = {
            self._apart[name]: algebra.fraction(own) for name, own in match.values.items()
        }
        powers = (own for f in match.map.values() for own in expression.calls_in([f]))
        self._orders = {own: self._order(own.arguments[0]) for own in powers}

    def _order(self, base: Expr) -> int:
        """As a root of unity; 0 if it is none."""
        algebra = self._algebra
        top, bottom = algebra.fraction(base)
        if algebra.is_zero(top):
            raise ZeroDivisionError
        is_number = set(base.symbols) <= {
            name for name, f in algebra.roots if f.symbols <= dict(algebra.roots).keys()
        }
        orders = range(1, _HIGHEST_ORDER + 1) if is_number else ()
        return next((n for n in orders if algebra.vanishes(top**n - bottom**n)), 0)

    def _with_values(self, f: Polynomial) -> Element:
        algebra = self._algebra
        return algebra.substitute([algebra.lift(f.renamed(self._apart))], self._values)[0]

    def has_allowed_values(self) -> bool:
        """They meet the known relations, and make no denominator zero."""
        algebra, known = self._algebra, self._known
        if any(relation.degree(name) < 1 for name, relation in algebra.roots):
            return False
        is_defined = known.equations and all(
            algebra.size(self._with_values(f)) for f in known.divisors
        )
        return bool(is_defined) and not any(
            algebra.size(self._with_values(f)) for _, f in known.roots
        )

    def keeps_to_the_directions(self) -> bool:
        """Of our sequences, a constant holds none, and a parameter only those of its direction."""
        match, known, lattice = self._match, self._known.system, self._ours.system.lattice
        if self._ours.system.dimension:
            return not self._ours.system.sequences
        if any(
            lattice.terms.intersection(f.symbols) for f in (*match.map.values(), *match.relations)
        ):
            return False
        for (name, value), direction in product(match.values.items(), "12"):
            step = match.placement.steps[int(direction) - 1]
            following = known.lattice.advancing(Site.of(direction)).get(name, name)
            is_free = name in known.along(direction) and following == name
            if not is_free and following in match.values:
                moved = value.renamed(lattice.advancing(step))
                if not self._are_equal(moved, match.values[following]):
                    return False
        return True

    def _are_equal(self, a: Expr, b: Expr) -> bool:
        algebra = self._algebra
        wider = Algebra(algebra.backend, [*algebra.ring.names, *a.symbols], algebra.roots)
        return wider.is_zero(wider.fraction(expression.subtract(a, b))[0])

    def sites(self) -> Iterator[Site]:
        """One square of each kind."""
        held = {name for f in self._match.map.values() for name in f.symbols}
        has_signs = (
            self._ours.has_signs or self._known.has_signs or any("**" in name for name in held)
        )
        periods = (
            lcm(
                1 + has_signs,
                *(n for own, n in self._orders.items() if n and own.arguments[1] == Symbol(index)),
            )
            for index in INDICES
        )
        return (Site(*own) for own in product(*map(range, periods)))

    def _images(self, square: Site) -> dict[str, Pair]:
        """Of the known variables. Raises ZeroDivisionError unless each is a Möbius map."""
        algebra = self._algebra
        images: dict[str, Pair] = {}
        for old, new in self._match.placement.names.items():
            field, corner = self._ours.variable(new)
            formula = self._at(self._match.map[self._known.variable(old).field], square, corner)
            # The relations come after the gcd, since they would hide common factors from it.
            fraction = self._free.fraction(formula.renamed({self._ours.at_the_origin(field): new}))
            image = algebra.reduce([algebra.lift(self._free.plain(a)) for a in fraction])
            held = [
                {n: d for n, d in algebra.degrees(a).items() if n in self._ours.variables}
                for a in image
            ]
            if any(own not in ({}, {new: 1}) for own in held) or algebra.vanishes(
                algebra.slope(image, new)
            ):
                raise ZeroDivisionError
            images[self._apart[old]] = image
        return images

    def _at(self, formula: Expr, square: Site, corner: Site) -> Expr:
        if isinstance(formula, Call):
            base, index = formula.arguments
            axis = INDICES.index(str(index))
            if self._orders[formula]:
                return expression.power(base, square[axis] + corner[axis])
            return expression.multiply(
                [Symbol(_ANY_POWER[str(index)]), expression.power(base, corner[axis])]
            )
        if (
            isinstance(formula, Symbol)
            and formula.name in INDICES
            and formula.name not in self._ours.constants
        ):
            return expression.add([formula, expression.number(corner[INDICES.index(formula.name)])])
        if isinstance(formula, Symbol):
            return at_site(formula, square.plus(corner))
        return formula.mapped(lambda part: self._at(part, square, corner))

    def _pulled(self, square: Site) -> list[Element]:
        """The known equations, in our variables."""
        images, known = (
            self._images(square),
            self._known.equations[self._match.placement.square(square)],
        )
        return [self._algebra.substitute([self._with_values(f)], images)[0] for f in known]

    def gives_a_multiple(self, square: Site) -> bool:
        """Whether the known equations become multiples of ours, and none of ours is left over."""
        algebra, ours = self._algebra, self._ours
        typed = ours.equations[Site(square.n % 2, square.m % 2)]
        copies = [on_the_square(ours, f) if typed[1:] else [f] for f in typed]

        def is_multiple(a: Element, f: Polynomial) -> bool:
            if not f.symbols <= {*algebra.ring.names}:
                return False
            ratio = algebra.free_of([a, algebra.lift(f)], (*ours.variables, *ours.indices))
            return ratio is not None and not algebra.vanishes(ratio[0])

        table = [
            [any(is_multiple(a, f) for f in own) for own in copies] for a in self._pulled(square)
        ]
        return all(map(any, table)) and all(map(any, zip(*table, strict=True)))

    def has_the_same_solutions(self, run: Run) -> bool:
        """Each system is solved in the known variables, and the other's equations vanish there."""
        algebra, ours, known = self._algebra, self._ours, self._known
        inverses, images = {}, self._images(Site())
        for old, new in self._match.placement.names.items():
            X, (top, bottom) = algebra.symbol(self._apart[old]), images[self._apart[old]]
            rest, slope = algebra.ring.coefficients(top - X * bottom, new)
            inverses[new] = -rest, slope
        pushed = [
            algebra.substitute([algebra.lift(f)], inverses)[0] for f in ours.equations[Site()]
        ]
        # Both go on our lattice, with the known corners in their usual places.
        usual = {place: name for name, place in ours.positions.items()}
        names = {self._apart[name]: usual[place] for name, place in known.positions.items()}
        system, systems = ours.system, []
        for equations in (pushed, map(self._with_values, known.equations[Site()])):
            plain = [algebra.plain(a).renamed(names) for a in equations]
            if not all(f.symbols.intersection(ours.variables) for f in plain):
                return False
            own = system.with_equations(
                (f.expr() for f in plain), (*system.relations, *self._match.relations)
            )
            face = run.face(replace(own, constants=(*system.constants, *self._match.roots)))
            systems.append((plain, algebra.pairs(face.solution)))
        return all(
            algebra.vanishes_at(algebra.lift(f), solution)
            for (equations, _), (_, solution) in (systems, systems[::-1])
            for f in equations
        )
