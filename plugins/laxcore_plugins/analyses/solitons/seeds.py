"""A seed is a simple function of a few terms, each of which a step adds to or multiplies.

The shapes are ξ, ξ² + B and ξ + A/ξ + B. Their steps and constants are solved for.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from laxcore.plugin import (
    INDICES,
    DifferenceRing,
    Polynomial,
    Quotient,
    Rational,
    System,
    matrices,
)
from laxcore_plugins.analyses.solitons.backlund import Rules
from laxcore_plugins.analyses.solitons.constants import Constants, Letters, coefficients, put
from laxcore_plugins.cases import Case

Fields = Mapping[str, Rational]


class Seed(NamedTuple):
    """The basic names are those that a shift changes. They count as independent."""

    shape: Mapping[str, Quotient]
    """Each field in the terms."""
    terms: Mapping[str, Quotient]
    """Each term in the basic names."""
    multiplied: frozenset[str]
    """The terms that a step multiplies. To the others it adds."""
    shifts: Mapping[str, Mapping[str, Quotient]]
    """For directions 1 and 2, what becomes of each basic name."""
    origin: Mapping[str, Quotient]
    """The value of each at the origin."""
    constants: Constants
    letters: Letters
    values: Mapping[str, Quotient] = {}
    """The system's parameters in the new constants."""
    classes: Sequence[Fields] = ({},)
    """The values that waves such as (−1)ⁿ take together."""

    def names(self) -> Letters:
        """Those that are still free."""
        formulas = (self.shape, self.terms, self.origin, self.values, *self.shifts.values())
        held = {name for own in formulas for f in own.values() for name in f.symbols}
        return self.letters.copy(
            held.union(self.terms, *(f.symbols for _, f in self.constants.roots))
        )

    def fresh(self) -> Seed:
        """With letters of its own to hand out."""
        return self._replace(letters=self.names())

    def at(self, ring: DifferenceRing, steps: Fields | None = None) -> dict[str, Rational]:
        """The fields, after a step of the terms in a third direction."""
        terms = {name: ring(own) for name, own in self.terms.items()}
        for name, step in (steps or {}).items():
            terms[name] = terms[name] * step if name in self.multiplied else terms[name] + step
        return {field: ring(own).subs(terms) for field, own in self.shape.items()}

    def shifted(self, fields: Fields, corner: str) -> dict[str, Rational]:
        for direction in corner:
            fields = {f: own.subs(self.shifts[direction]) for f, own in fields.items()}
        return dict(fields)

    def residuals(
        self, ring: DifferenceRing, system: System, rules: Rules, below: Fields, above: Fields
    ) -> list[Rational]:
        """Of equations on the cube, with one solution on its front and another on its back."""
        found, placed = [], dict[str, Rational]()
        for name in {*rules}.union(*(own.symbols for own in rules.values())) & system.variables:
            field, site = system.lattice.variable[name]
            own = {field: (above if site.l else below)[field]}
            placed[name] = self.shifted(own, site.label.replace("3", ""))[field]
        for name, value in put(ring, rules, self.values).items():
            equation = ring.symbol(name) * ring(value.denominator) - ring(value.numerator)
            found.append(equation.subs(placed))
        return found

    def within(self, case: Case, free: Sequence[str], system: System) -> Seed:
        """With the values of a case. May raise ZeroDivisionError."""
        constants, values = self.constants.uniformised(case, free)
        ring = constants.ring()
        shape, terms, origin, known = (
            put(ring, own, values) for own in (self.shape, self.terms, self.origin, self.values)
        )
        shifts = {direction: put(ring, own, values) for direction, own in self.shifts.items()}
        if not all(own for each in shifts.values() for own in each.values()):
            raise ZeroDivisionError
        known |= {name: values[name] for name in system.symbols if name in values}
        return self._replace(
            shape=shape,
            terms=terms,
            shifts=shifts,
            origin=origin,
            constants=constants,
            values=known,
        )


def movable(system: System) -> list[str]:
    """The names that may be written in new constants."""
    return [*system.along("1"), *system.along("2"), *system.constants]


def found(system: System, front: Rules, constants: Constants, letters: Letters) -> Iterator[Seed]:
    """Those that need no new relation come first."""
    later: list[Seed] = []
    for general, unknowns in _shapes(system, constants, letters, _is_homogeneous(system, front)):
        ring = constants.ring()
        residuals = general.residuals(ring, system, front, general.at(ring), {})
        equations = coefficients(residuals, general.origin)
        curves = [] if system.fields[1:] else _separated(system, general, equations, unknowns[-2:])
        cases = constants.cases([*curves, *equations], unknowns) if curves else []
        free = movable(system) if cases else [*movable(system), *unknowns]
        for case in cases or constants.cases(equations, unknowns):
            with suppress(ZeroDivisionError):
                seed = general.within(case, free, system)
                if seed.constants.roots == constants.roots:
                    yield seed
                else:
                    later.append(seed)
    yield from later


def _is_homogeneous(system: System, front: Rules) -> bool:
    """Whether each field can be scaled. Then a step multiplies a constant seed."""
    for (name, value), field in product(front.items(), system.fields):
        own = {n for n, variable in system.lattice.variable.items() if variable.field == field}
        sides = ((value.numerator, 0), (value.denominator, name in own))
        degrees = {sum(e for n, e in m if n in own) + more for f, more in sides for m, _ in f.terms}
        if len(degrees) > 1:
            return False
    return True


def _shapes(
    system: System, constants: Constants, over: Letters, is_homogeneous: bool
) -> Iterator[tuple[Seed, list[str]]]:
    """Each with its unknowns, of which the steps come last."""
    ring, letters, fields = constants.ring(), over.copy(), system.fields
    wanted = (("xi", "z"), ("a", "alpha"), ("b", "h"), ("A", "C"), ("B", "D"))
    stems, marks = [letters(*own) for own in wanted], [f"_{f}" * bool(fields[1:]) for f in fields]
    xi, a, b, A, B = ([stem + mark for mark in marks] for stem in stems)
    c = [over.phase + (mark or "0") for mark in marks]

    def seed(shape: Sequence[Rational], is_multiplied: bool) -> Seed:
        def moved(term: str, step: str) -> Quotient:
            own, by = ring.symbol(term), ring.symbol(step)
            return (own * by if is_multiplied else own + by).plain()

        return Seed(
            {field: own.plain() for field, own in zip(fields, shape, strict=True)},
            {name: ring.symbol(name).plain() for name in xi},
            frozenset(xi if is_multiplied else ()),
            {d: dict(zip(xi, map(moved, xi, own), strict=True)) for d, own in (("1", a), ("2", b))},
            {name: ring.symbol(own).plain() for name, own in zip(xi, c, strict=True)},
            constants,
            over,
        )

    def in_the_indices(general: Seed, terms: Sequence[Rational]) -> Seed:
        shifts = {
            d: {n: (ring.symbol(n) + int(n == own)).plain() for n in INDICES}
            for d, own in zip("12", INDICES, strict=True)
        }
        values = {name: own.plain() for name, own in zip(xi, terms, strict=True)}
        return general._replace(
            terms=values, shifts=shifts, origin=dict.fromkeys(INDICES, ring(0).plain())
        )

    terms = list(map(ring.symbol, xi))
    yield in_the_indices(seed(terms, is_homogeneous), list(map(ring.symbol, c))), c
    if fields[1:]:
        yield seed(terms, True), [*a, *b]
        n, m = map(ring.symbol, INDICES)
        linear = [
            ring.symbol(p) * n + ring.symbol(q) * m + ring.symbol(r)
            for p, q, r in zip(a, b, c, strict=True)
        ]
        yield in_the_indices(seed(terms, False), linear), [*a, *b, *c]
        for i, first in enumerate(terms):
            shape = [
                own + ring.symbol(k) * first**2 * (own != first)
                for own, k in zip(terms, A, strict=True)
            ]
            order = [i, *(j for j in range(len(fields)) if j != i)]
            unknowns = [own[j] for j in order for own in (a, b, c)] + [A[j] for j in order[1:]]
            yield in_the_indices(seed(shape, False), linear), unknowns
        return
    (t,), constant = terms, ring.symbol(*B)
    yield seed([t], False), [*a, *b]
    yield seed([t + constant], True), [*B, *a, *b]
    yield seed([t**2 + constant], False), [*B, *a, *b]
    yield seed([t + ring.symbol(*A) / t + constant], True), [*A, *B, *a, *b]


def _separated(
    system: System, seed: Seed, equations: Sequence[Polynomial], steps: Sequence[str]
) -> list[Polynomial]:
    """An equation that says g(a, p) = g(b, q) is split into two, with a new constant r for g."""
    if len(steps) < 2:
        return []
    ring = seed.constants.ring(name for own in equations for name in own.symbols)
    ours, theirs = ((step, *system.along(d)) for step, d in zip(steps, "12", strict=True))
    factors = (f for own in sorted(equations, key=len) for f, _ in ring.algebra.factor(own).powers)
    for f in (f for f in factors if steps[0] in f.symbols and f.symbols & {*ours[1:]}):
        rows = (own.collected(frozenset(ours)) for own in f.collected(frozenset(theirs)).values())
        # The parameter comes first, so that it stands on the left of g = r.
        pencil = matrices.Echelon(
            ring,
            (
                {(-sum(e for n, e in m if n != ours[0]), m): ring(c) for m, c in row.items()}
                for row in rows
            ),
        ).rows
        if len(pencil) == 2:
            above, below = (
                ring.sum(c * ring(Polynomial.of([(m, 1)])) for (_, m), c in pencil[key].items())
                for key in sorted(pencil)
            )
            above, below = (ring(own.plain().numerator) for own in (above, below))
            *_, leading = above.plain().numerator.collected(frozenset(steps[:1])).values()
            r = ring.symbol(seed.names()("r", "s")) * leading.sign
            curve = (above - r * below).plain().numerator
            return [curve, curve.renamed(dict(zip(ours, theirs, strict=True)))]
    return []
