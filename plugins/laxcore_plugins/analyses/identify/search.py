"""The search for a change that takes the user's system to a member of a known family.

A Möbius map is x = aX + b, or x = z + 1/(aX + b). With such a map put in, each of the user's
equations must be a multiple of the known one. First the linear relations among the known
coefficients, which hold whatever the constants are, narrow the map. Then the constants are found.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import islice, product
from math import lcm
from typing import NamedTuple

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Domain,
    Placement,
    Polynomial,
    Quotient,
    Site,
    Undecided,
    matrices,
)
from laxcore_plugins.analyses.identify import twists
from laxcore_plugins.analyses.identify.covariants import (
    Form,
    common_divisor,
)
from laxcore_plugins.analyses.identify.known import Equations
from laxcore_plugins.analyses.identify.sieve import Sieve
from laxcore_plugins.analyses.identify.twists import Twist, Twists
from laxcore_plugins.analyses.identify.unknowns import (
    Cases,
    Map,
    Monomial,
    Stage,
    after,
    degree,
    length,
    moved,
    numbers,
)
from laxcore_plugins.cases import Case, Space

PERIODIC = Twist("periodic", (0, 0, 0, 0), (0, 0, 0, 0))
"""Stands for a map of its own on each of the four classes of site."""
Slot = tuple[str, Site]
"""What has one map: a field, and with signs a class of site."""
_PLAIN, _ORIGINS = numbers(1, 0, 2, -1, 3, 5, 7), numbers(0, 1, -1, 2)
_MOST_CASES, _FEW_CONSTANTS = 4, 6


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
    def __init__(self, sieve: Sieve) -> None:
        ours, budget = sieve.ours, sieve.budget
        self.ours, self._shape, self._sieve = ours, ours.shape, sieve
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
        self._varying = frozenset({*shape.variables, *"nml"}.difference(shape.constants))
        self._moved, self._span = cache(self._coefficients), cache(_linear_relations)
        self._cases = cache(
            lambda unknowns: Cases(
                Space(shape.backend, unknowns, shape.constants, shape.roots), budget
            )
        )
        self._symmetric = dict[object, bool]()
        self._narrowed = dict[object, list[Case]]()

    def twists(self) -> Sequence[Twist]:
        if not self.ours.is_scalar or self._shape.system.dimension:
            return ()
        return [PERIODIC] if self._shape.has_signs else self._twists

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

    def changes(
        self, known: Equations, placement: Placement, twist: Twist | None
    ) -> Iterator[Change]:
        """For each way to write the maps, the shortest solution. May raise Undecided."""
        if twist is PERIODIC or self._may_be_as_symmetric(known, placement, twist):
            yield from self._solutions(known, placement, twist, only_sure=False)
        # Where our variables satisfy several equations, the known one might be a combination.
        relations, forms = self._sieve.relations, () if known.is_scalar else known.forms[SQUARE[0]]
        if any(
            relations.count(frozenset(dict(f.renamed(placement.names).degrees))) > 1 for f in forms
        ):
            for _ in self._solutions(known, placement, twist, only_sure=True):
                raise Undecided("its equations do not answer one by one to those of the input")

    def as_named(self, known: Equations, placement: Placement, _: object) -> Iterator[Change]:
        """Only those changes that keep every constant, which are far easier to find."""
        return self._solutions(known, placement, None, only_sure=False, as_named=True)

    def _solutions(
        self,
        known: Equations,
        placement: Placement,
        twist: Twist | None,
        only_sure: bool,
        as_named: bool = False,
    ) -> Iterator[Change]:
        """With `only_sure`, of those demands alone that every change must meet."""
        shape, is_periodic = self._shape, twist is PERIODIC
        stems = {
            n: n if shape.system.sequences else n.partition("[")[0] for n in known.shape.constants
        }
        order = list(dict.fromkeys(stems.values()))
        constants = {name: f"{self._stem}c{order.index(stem)}" for name, stem in stems.items()}
        demands = self._demands(known, placement, constants, is_periodic)
        if only_sure:
            count = self._sieve.relations.count
            if not (
                demands := [d for d in demands if count(frozenset(dict(d.known.degrees))) == 1]
            ):
                raise Undecided("its equations do not answer one by one to those of the input")
        slots = list(
            dict.fromkeys(
                self._slot(n, own.site, is_periodic) for own in demands for n in shape.variables
            )
        )
        factors = [f"{self._stem}f{n}" for n in range(len(demands))]
        unknowns = [*self._unknowns, *dict.fromkeys(constants.values()), *factors]
        units = [self._slots[slot][2] for slot in slots]
        # A covariant without its constant factors might vanish at special values.
        units += [f for f, own in zip(factors, demands, strict=True) if own.is_equation]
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
        ] * ({*constants} <= {*shape.constants} and (as_named or len(constants) <= _FEW_CONSTANTS))
        for cells in product(*(self._cells(slot, demands, is_periodic) for slot in slots)):
            way = _Way(
                twist,
                tuple((slot, cell is not None) for slot, cell in zip(slots, cells, strict=True)),
            )
            first = (*(twist.equations if twist else ()), *filter(None, cells))
            stages: list[Stage] = [lambda: same] * as_named
            stages += [
                partial(self._multiple, cases, way, demand, factor)
                for demand, factor in zip(demands, factors, strict=True)
                if demand.is_equation or not known.is_linear
            ]
            stages.append(lambda: tied)
            narrowed = self._narrow(cases, way, first, demands)
            found = (own for case in narrowed for own in cases.solve(stages, case))
            if best := _plainest(cases, found, same):
                best = self._settled(cases, best, way, constants, factors[-1], known, placement)
                maps = {slot: self._map(slot, is_finite) for slot, is_finite in way.cells}
                yield Change(placement, twist, maps, constants, best, self._algebra)

    def _may_be_as_symmetric(
        self, known: Equations, placement: Placement, twist: Twist | None
    ) -> bool:
        """One map at all corners does not change which permutations of them keep an equation."""
        if not self.ours.covariants or known.shape.has_signs or self._shape.has_signs:
            return True
        names = placement.names
        group = frozenset(
            frozenset((names[a], names[b]) for a, b in f.items()) for f in known.symmetries[1:]
        )
        if (key := (id(twist), group)) not in self._symmetric:
            algebra, form = self._algebra, self.ours.forms[SQUARE[0]][0]
            one = algebra.one, algebra.zero, algebra.zero, algebra.one
            f = algebra.plain(
                moved(algebra, form, {n: self._twisted(twist, n, one) for n in names.values()})
            )
            units = twist.rates if twist and twist.kind == "scaling" else ()
            cases = self._cases(tuple(self._for_twists)).where(map(Polynomial.symbol, units))
            found = list(cases.within(Case(), twist.equations if twist else ()))
            for own in sorted(map(sorted, group)):
                image = f.renamed(dict(own))
                sides = (Polynomial.of(f.terms + other.terms) for other in (image, -image))
                each = [[*side.collected(frozenset(names.values())).values()] for side in sides]
                found = [
                    new
                    for old in found
                    for equations in each
                    for new in cases.within(old, equations)
                ]
            self._symmetric[key] = bool(found)
        return self._symmetric[key]

    def _demands(
        self,
        known: Equations,
        placement: Placement,
        constants: Mapping[str, str],
        is_periodic: bool,
    ) -> list[Demand]:
        """The simplest first."""
        names, demands = {**constants, **placement.names}, list[Demand]()
        if not known.is_scalar:
            for form in (own.renamed(names) for own in known.forms[SQUARE[0]]):
                relation = self._sieve.relations.among(support := frozenset(dict(form.degrees)))
                if relation is None:
                    raise Undecided("the input could not be solved for the same variables")
                demands.append(Demand(Form.of(relation, sorted(support)), form, SQUARE[0]))
            return sorted(demands, key=lambda own: len(own.known.polynomial))
        sites = (
            SQUARE if is_periodic or known.shape.has_signs or self._shape.has_signs else SQUARE[:1]
        )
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
        return demands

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
        return self._algebra.plain(moved(self._algebra, form, maps)).collected(self._varying)

    def _narrow(
        self, cases: Cases, way: _Way, first: Sequence[Polynomial], demands: Sequence[Demand]
    ) -> list[Case]:
        """The maps that the linear relations allow. Many known families share these."""
        found, key = list(cases.within(Case(), first)), (way, *first)
        for ours, known, site, _ in demands:
            if not found:
                break
            parts = self._moved(way, ours, site)
            relations = self._span(known.polynomial, self._varying, tuple(parts))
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
        known = demand.known.polynomial.collected(self._varying)
        for m in sorted({*parts, *known}):
            ours, theirs = (algebra.lift(own.get(m, Polynomial(()))) for own in (parts, known))
            yield algebra.plain(theirs - algebra.symbol(factor) * ours)

    def _settled(
        self,
        cases: Cases,
        case: Case,
        way: _Way,
        constants: Mapping[str, str],
        factor: str,
        known: Equations,
        placement: Placement,
    ) -> Case:
        """Constants keep their names if they can, and the maps are as near as can be to 1."""
        twist, ours, wishes = way.twist, self._shape, list[tuple[str, Sequence[Polynomial]]]()
        if len(constants) <= _FEW_CONSTANTS:
            shared = (name for name in constants if name in ours.constants)
            case = cases.wished(
                case, [(constants[name], [Polynomial.symbol(name)]) for name in shared]
            )
        for name in twist.rates if twist else ():
            wishes.append((name, _PLAIN if twist and twist.kind == "scaling" else _PLAIN[1:]))
        for slot, is_finite in way.cells:
            z, b, a = self._slots[slot]
            wishes += [(z, _ORIGINS)] * is_finite + [(b, _ORIGINS), (a, _PLAIN)]
        if not ours.system.sequences:
            case = cases.wished(case, [*wishes, (factor, _PLAIN[:1])])
        else:
            case = cases.wished(case, wishes)
            for number, step in enumerate(placement.steps[:2]):
                stems = {triple[number] for triple in known.shape.system.parameters}
                own = (unknown for n, unknown in constants.items() if n.partition("[")[0] in stems)
                case = self._kept_to_an_axis(cases, case, own, "n" if step.n else "m")
        return cases.settled(case, wishes + [(own, _PLAIN) for own in [*constants.values()][::-1]])

    def _kept_to_an_axis(self, cases: Cases, case: Case, names: Iterable[str], index: str) -> Case:
        """A parameter that is 1 wherever the terms along its own axis are holds no others."""
        space, one = cases.space, Quotient(_PLAIN[0])
        ones = {name: one for name in self._shape.constants if f"[{index}" in name}
        for name in (name for name in names if name in dict(case.values)):
            equation = space.substituted(
                space.algebra.plain(space.algebra.equation(name, one)), dict(case.values)
            )
            case = next(iter(cases.briefly([case], [space.substituted(equation, ones)])), case)
        return case


def _plainest(cases: Cases, found: Iterator[Case], same: Sequence[Polynomial]) -> Case | None:
    """Of the first few, one in which the constants keep their names, or that needs no root."""
    every = []
    for case in islice(found, _MOST_CASES):
        if as_named := cases.briefly([case], same) if same else [case] * (degree(case) == 1):
            return min(as_named, key=length)
        every.append(case)
    return min(every, key=length, default=None)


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
