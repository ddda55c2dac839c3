"""The search for a change that takes the user's system to a member of a known family.

A Möbius map is x = aX + b, or x = z + 1/(aX + b). With such a map put in, each of the user's
equations must be a multiple of the known one. First the linear relations among the known
coefficients, which hold whatever the constants are, narrow the map. Then the constants are found.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import islice, product
from math import lcm
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Domain,
    Face,
    ModularPoint,
    Placement,
    Polynomial,
    Site,
    Undecided,
    matrices,
)
from laxcore_plugins.analyses.identify import twists
from laxcore_plugins.analyses.identify.covariants import Form, common_divisor, invariants
from laxcore_plugins.analyses.identify.known import Equations, distinct_placements
from laxcore_plugins.analyses.identify.relations import Relations
from laxcore_plugins.analyses.identify.shape import SQUARE
from laxcore_plugins.analyses.identify.twists import Twist, Twists
from laxcore_plugins.analyses.identify.unknowns import (
    Budget,
    Cases,
    Map,
    Monomial,
    Stage,
    after,
    length,
    moved,
    numbers,
)
from laxcore_plugins.cases import Case, Space

PERIODIC = Twist("periodic", (0, 0, 0, 0), (0, 0, 0, 0))
"""Stands for a map of its own on each of the four classes of site."""
Slot = tuple[str, Site]
"""What has one map: a field, and with signs a class of site."""
_PLAIN = numbers(1, 0, 2, -1, 3, 5, 7)
_MOST_CASES = 8


class Demand(NamedTuple):
    """That the user's form on the square at `site` become a multiple of the known one."""

    ours: Form
    known: Form
    site: Site
    is_equation: bool = True
    """If not it is a covariant, which says nothing new but says it more simply."""


class Change(NamedTuple):
    """A solution: the user's field is the twist of the image of the known one."""

    placement: Placement
    twist: Twist | None
    maps: Mapping[Slot, Map]
    constants: Mapping[str, str]
    """The unknown that stands for each constant of the known system."""
    case: Case
    algebra: Algebra


class Search:
    def __init__(self, ours: Equations, face: Callable[[], Face], budget: Budget) -> None:
        self.ours, self._shape, self._face, self.budget = ours, ours.shape, face, budget
        shape, self._stem = ours.shape, "u_"
        while any(name.startswith(self._stem) for name in shape.system.symbols):
            self._stem += "u_"
        fields = [field for own in shape.components for field in own]
        self._slots = {
            slot: [f"{self._stem}{letter}{number}" for letter in "zba"]
            for number, slot in enumerate(product(fields, SQUARE if ours.is_scalar else SQUARE[:1]))
        }
        self._for_twists = [f"{self._stem}t{n}" for n in range(twists.NAMES)]
        self._unknowns = [*self._for_twists, *(n for own in self._slots.values() for n in own)]
        self._algebra = Algebra(shape.backend, [*shape.algebra.ring.names, *self._unknowns])
        self._moved, self._span = cache(self._coefficients), cache(_linear_relations)
        self._cases = cache(
            lambda unknowns: Cases(
                Space(shape.backend, unknowns, shape.constants, shape.roots), budget
            )
        )
        self._narrowed = dict[object, list[Case]]()

    # What to try

    def fitting(self, known: Equations, is_generic: bool = False) -> list[Placement]:
        """The placements that the degrees and the degeneracies allow.

        With `is_generic`, only those on which the user's equation is no more special than that.
        """
        if known.is_scalar != self.ours.is_scalar:
            return []
        if not known.is_scalar:
            every = distinct_placements(known, self.ours)
            return [own for own in every if self._has_relations(known, own)]
        return [
            own
            for own in distinct_placements(known, self.ours)
            if self._is_as_degenerate(known, own, is_generic) and self._may_be_special(known, own)
        ]

    def _may_be_special(self, known: Equations, placement: Placement) -> bool:
        """Whether some values of its constants make it as degenerate as the user's equation."""
        if not (self.ours.covariants and known.covariants):
            return True
        names, shape, site = placement.names, known.shape, SQUARE[0]
        ours, theirs = self.ours.covariants[site], known.covariants[placement.square(site)]
        if not shape.constants:
            point = ModularPoint(self._shape.roots, "invariants")
            a = invariants(shape.equations[placement.square(site)][0], shape.variables, point)
            b = invariants(
                self._shape.equations[site][0], [names[n] for n in shape.variables], point
            )
            return len(matrices.Echelon(point.domain, (dict(enumerate(own)) for own in (a, b)))) < 2
        x, x1, x2, _ = shape.variables
        equations, kept = list[Polynomial](), list[list[Polynomial]]()
        for key in ((x,), (x, x1), (x, x2)):
            if ours.form(own := tuple(names[n] for n in key)).polynomial:
                kept.append([*theirs.form(key).polynomial.collected(frozenset(key)).values()])
                ranks = zip(ours.minors(own), theirs.minors(key), strict=True) if key[1:] else ()
                equations += next((minors for zero, minors in ranks if not any(zero)), [])
        if not any(equations):
            return True
        cases = Cases(Space(shape.backend, shape.constants), self.budget).where(shape.divisors)
        return any(
            not any(cases.space.vanish(own, case) for own in kept)
            for case in cases.within(Case(), [*equations, *dict(shape.roots).values()])
        )

    def _is_as_degenerate(self, known: Equations, placement: Placement, is_generic: bool) -> bool:
        names = placement.names
        for site in SQUARE if known.shape.has_signs or self._shape.has_signs else SQUARE[:1]:
            square = placement.square(site)
            degrees = sorted((names[n], d) for n, d in known.forms[square][0].degrees)
            if tuple(degrees) != self.ours.forms[site][0].degrees:
                return False
            if not (self.ours.covariants and known.covariants):
                continue
            ours, theirs = self.ours.covariants[site].degeneracy, known.covariants[square]
            for key in known.keys:
                own, *others = (ours(tuple(names[f[n]] for n in key)) for f in known.symmetries)
                if set(others) - {own} or own < theirs.degeneracy(key):
                    return False
                if is_generic and own > theirs.degeneracy(key):
                    return False
        return True

    @cached_property
    def _relations(self) -> Relations:
        if self._shape.has_signs or self._shape.system.dimension:
            raise Undecided("several equations are compared only on a quad, and without signs")
        return Relations(self._shape, self._face())

    def _has_relations(self, known: Equations, placement: Placement) -> bool:
        supports = (
            frozenset(placement.names[n] for n, _ in f.degrees) for f in known.forms[SQUARE[0]]
        )
        return all(map(self._relations.count, supports))

    @cached_property
    def has_singular_values(self) -> bool:
        """Whether a biquadratic has a factor in one corner, as for the equations of type H."""
        every = self.ours.covariants.values()
        return any(own.degeneracy(key) for own in every for key in own.keys if len(set(key)) > 1)

    def twists(self, known: Equations) -> Sequence[Twist]:
        if not self.ours.is_scalar or self._shape.system.dimension:
            return ()
        return [PERIODIC] if known.shape.has_signs or self._shape.has_signs else self._twists

    @cached_property
    def _twists(self) -> list[Twist]:
        form, names = self.ours.forms[SQUARE[0]][0], self._for_twists
        every = Twists(self._algebra, form, names, self._cases(tuple(names)))
        seen, found = {form.polynomial, -form.polynomial}, []
        for twist in every:
            if twist.kind == "signs" and not twist.equations:
                twisted = moved(
                    self._algebra,
                    form,
                    {n: self._twisted(twist, n, every.one) for n, _ in form.degrees},
                )
                if (f := self._algebra.plain(twisted).primitive()) in seen:
                    continue
                seen |= {f, -f}
            found.append(twist)
        return found

    def _twisted(self, twist: Twist | None, name: str, f: Map) -> Map:
        n, m, *_ = self._shape.variable(name).site
        for own in [twist.A] * n + [twist.B] * m if twist and twist is not PERIODIC else ():
            f = after(own, f)
        return f

    # One attempt

    def changes(
        self, known: Equations, placement: Placement, twist: Twist | None
    ) -> Iterator[Change]:
        """For each way to write the maps, the shortest solution. May raise Undecided."""
        shape, is_periodic = self._shape, twist is PERIODIC
        stems = {
            n: n if shape.system.sequences else n.partition("[")[0] for n in known.shape.constants
        }
        order = list(dict.fromkeys(stems.values()))
        constants = {name: f"{self._stem}c{order.index(stem)}" for name, stem in stems.items()}
        demands, is_all = self._demands(known, placement, constants)
        slots = list(
            dict.fromkeys(
                self._slot(n, own.site, is_periodic) for own in demands for n in shape.variables
            )
        )
        factors = [f"{self._stem}f{n}" for n in range(len(demands))]
        unknowns = [*self._unknowns, *dict.fromkeys(constants.values()), *factors]
        units = [self._slots[slot][2] for slot in slots] + factors
        units += twist.rates if twist and twist.kind == "scaling" else ()
        nonzero = [
            *map(Polynomial.symbol, units),
            *(f.renamed(constants) for f in known.shape.divisors),
        ]
        cases = self._cases(tuple(unknowns)).where(nonzero)
        tied = [own.renamed(constants) for _, own in known.shape.roots]
        same = [
            Polynomial.of([(((unknown, 1),), 1), (((name, 1),), -1)])
            for name, unknown in constants.items()
        ] * ({*constants} <= {*shape.constants})
        for cells in product(*(self._cells(slot, demands, is_periodic) for slot in slots)):
            way = _Way(
                twist,
                tuple((slot, cell is not None) for slot, cell in zip(slots, cells, strict=True)),
            )
            first = (*(twist.equations if twist else ()), *filter(None, cells))
            stages: list[Stage] = [
                partial(self._multiple, cases, way, demand, factor)
                for demand, factor in zip(demands, factors, strict=True)
                if demand.is_equation or not known.is_linear
            ]
            stages.append(lambda: tied)
            narrowed = self._narrow(cases, way, first, demands)
            found = (own for case in narrowed for own in cases.solve(stages, case))
            if every := list(islice(found, _MOST_CASES)):
                as_named = (own for case in every * bool(same) for own in cases.within(case, same))
                best = min(as_named, key=length, default=None) or min(every, key=length)
                best = cases.settled(best, self._wishes(way, constants, factors[-1]))
                maps = {slot: self._map(slot, is_finite) for slot, is_finite in way.cells}
                yield Change(placement, twist, maps, constants, best, self._algebra)
        if not is_all:
            raise Undecided("its equations do not answer one by one to those of the input")

    def _demands(
        self, known: Equations, placement: Placement, constants: Mapping[str, str]
    ) -> tuple[list[Demand], bool]:
        """The simplest first; and whether every change must meet them."""
        names, demands = {**constants, **placement.names}, list[Demand]()
        if not known.is_scalar:
            is_all = True
            for form in (own.renamed(names) for own in known.forms[SQUARE[0]]):
                relation = self._relations.among(support := frozenset(dict(form.degrees)))
                if relation is None:
                    raise Undecided("the input could not be solved for the same variables")
                is_all &= self._relations.count(support) == 1
                demands.append(Demand(Form.of(relation, sorted(support)), form, SQUARE[0]))
            return sorted(demands, key=lambda own: len(own.known.polynomial)), is_all
        sites = SQUARE if known.shape.has_signs or self._shape.has_signs else SQUARE[:1]
        for site in sites:
            square = placement.square(site)
            if self.ours.covariants and known.covariants:
                x, x1, x2, _ = known.shape.variables
                for key in ((x,), (x, x1), (x, x2)):
                    ours = self.ours.covariants[site].form(tuple(names[n] for n in key))
                    if ours.polynomial and (known.has_anchors or not known.is_linear):
                        theirs = known.covariants[square].form(key).renamed(names)
                        demands.append(Demand(ours, theirs, site, False))
            theirs = known.forms[square][0].renamed(names)
            demands.append(Demand(self.ours.forms[site][0], theirs, site))
        return sorted(demands, key=lambda own: len(own.ours.degrees)), True

    def _slot(self, name: str, site: Site, is_periodic: bool) -> Slot:
        field, corner = self._shape.variable(name)
        n, m, *_ = site.plus(corner) if is_periodic else Site()
        return field, Site(n % 2, m % 2)

    def _cells(
        self, slot: Slot, demands: Sequence[Demand], is_periodic: bool
    ) -> list[Polynomial | None]:
        """None for x = aX + b, and for the other way what z must satisfy.

        Where ∞ is a root of a known form, its image is one of the user's. A twist keeps those.
        """
        algebra, z, may_stay, roots = (
            self._shape.algebra,
            self._slots[slot][0],
            True,
            list[Polynomial](),
        )
        corner = self._shape.variables[0]
        for (f, degrees), (known, _), site, _ in demands:
            for name, whole in degrees:
                if known.degree(name) < whole and self._slot(name, site, is_periodic) == slot:
                    may_stay &= f.degree(name) <= known.degree(name)
                    others = frozenset(dict(degrees)) - {name}
                    roots += (own.renamed({name: corner}) for own in f.collected(others).values())
        cells: list[Polynomial | None] = [None] if may_stay else []
        if not roots:
            return [*cells, Polynomial(())]
        common = algebra.plain(common_divisor(algebra, map(algebra.lift, roots), corner))
        return [*cells, common.renamed({corner: z})] if corner in common.symbols else cells

    def _map(self, slot: Slot, is_finite: bool) -> Map:
        algebra = self._algebra
        z, b, a = map(algebra.symbol, self._slots[slot])
        affine = a, b, algebra.zero, algebra.one
        return after((z, algebra.one, algebra.one, algebra.zero), affine) if is_finite else affine

    def _coefficients(self, way: _Way, form: Form, site: Site) -> dict[Monomial, Polynomial]:
        """Those of one of the user's forms, in the known variables."""
        cells, maps = dict(way.cells), {}
        for name, _ in form.degrees:
            slot = self._slot(name, site, way.twist is PERIODIC)
            maps[name] = self._twisted(way.twist, name, self._map(slot, cells[slot]))
        varying = frozenset((*self._shape.variables, *self._shape.indices))
        return self._algebra.plain(moved(self._algebra, form, maps)).collected(varying)

    def _narrow(
        self, cases: Cases, way: _Way, first: Sequence[Polynomial], demands: Sequence[Demand]
    ) -> list[Case]:
        """The maps that the linear relations allow. Many known families share these."""
        found, key = list(cases.within(Case(), first)), (way, *first)
        varying = frozenset((*self._shape.variables, *self._shape.indices))
        for ours, known, site, _ in demands:
            if not found:
                break
            parts = self._moved(way, ours, site)
            relations = self._span(known.polynomial, varying, tuple(parts))
            if (key := (key, ours, site, relations)) not in self._narrowed:
                equations = [
                    Polynomial.of((n, c * a) for m, c in own for n, a in parts[m].terms)
                    for own in relations
                ]
                self._narrowed[key] = [new for old in found for new in cases.within(old, equations)]
            found = self._narrowed[key]
        return found

    def _multiple(
        self, cases: Cases, way: _Way, demand: Demand, factor: str
    ) -> Iterator[Polynomial]:
        algebra, parts = cases.space.algebra, self._moved(way, demand.ours, demand.site)
        known = demand.known.polynomial.collected(
            frozenset((*self._shape.variables, *self._shape.indices))
        )
        for m in sorted({*parts, *known}):
            ours, theirs = (algebra.lift(own.get(m, Polynomial(()))) for own in (parts, known))
            yield algebra.plain(theirs - algebra.symbol(factor) * ours)

    def _wishes(
        self, way: _Way, constants: Mapping[str, str], factor: str
    ) -> list[tuple[str, Sequence[Polynomial]]]:
        """Constants keep their names if they can, and the maps are as near as can be to 1."""
        ours, twist = self._shape.constants, way.twist
        terms = [name for name in ours if name.endswith("]")]
        wishes: list[tuple[str, Sequence[Polynomial]]] = [
            (
                unknown,
                [Polynomial.symbol(own) for own in ours if name in (own, own.partition("[")[0])],
            )
            for name, unknown in constants.items()
        ]
        if twist:
            wishes += [
                (name, _PLAIN if twist.kind == "scaling" else _PLAIN[1:]) for name in twist.rates
            ]
        for slot, is_finite in way.cells:
            z, b, a = self._slots[slot]
            wishes += [(z, numbers(0, 1, -1, 2))] * is_finite + [
                (b, numbers(0, 1, -1, 2)),
                (a, _PLAIN),
            ]
        plain = [*map(Polynomial.symbol, terms), *_PLAIN]
        wishes.append((factor, numbers(1)))
        return wishes + [(unknown, plain) for unknown in [*constants.values()][::-1]]


class _Way(NamedTuple):
    twist: Twist | None
    cells: tuple[tuple[Slot, bool], ...]
    """For each slot, whether its map takes ∞ to a finite z."""

    def __hash__(self) -> int:
        return hash((id(self.twist), self.cells))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Way) and self.twist is other.twist and self.cells == other.cells


def _linear_relations(
    f: Polynomial, varying: frozenset[str], monomials: Sequence[Monomial]
) -> tuple[tuple[tuple[Monomial, int], ...], ...]:
    """Those among the coefficients of some monomials in f that hold whatever its constants are."""
    parts, rows = f.collected(varying), dict[Monomial, dict[int, Fraction]]()
    for number, monomial in enumerate(monomials):
        for term, c in parts[monomial].terms if monomial in parts else ():
            rows.setdefault(term, {})[number] = Fraction(c)
    kernel = matrices.kernel(rows.values(), len(monomials), Domain())
    return tuple(
        tuple(
            (monomials[n], int(c * lcm(*(Fraction(a).denominator for a in own.values()))))
            for n, c in sorted(own.items())
        )
        for own in kernel
    )
