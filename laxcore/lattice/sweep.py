"""A sweep: equations on any stencil, solved level by level in one direction.

Integer weights give each site a level. If one site of a field is highest in the equations, and
they are linear in it, then a band of levels holds the initial values and gives all above it. For a
system, the equations are first shifted so that they agree on those sites. The shifts are found as
in Pryce's structural analysis of differential-algebraic equations.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product
from math import gcd
from typing import Any, NamedTuple

from laxcore.algebra.elimination import Elimination
from laxcore.algebra.indexed import AXES
from laxcore.algebra.points import Formula, Point
from laxcore.algebra.polynomial import Quotient
from laxcore.algebra.rational import Rational
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.signs import SIGNS
from laxcore.lattice.sites import C0, Site
from laxcore.lattice.system import System, numerator_at
from laxcore.lattice.variables import Variable, advanced
from laxcore.lattice.walk import in_turn

_LARGEST_WEIGHT = {1: 1, 2: 8, 3: 3}
_MOST_MATCHINGS = 5000

_Tops = list[dict[str, list[Site]]]
"""For each equation, the highest sites of each field that it holds."""


class Rule(NamedTuple):
    """A field at its highest site, in terms of lower ones."""

    site: Site
    value: Quotient


class Sweep:
    """Raises Undecided if the equations do not give the highest sites as rational functions.

    >>> import laxcore, laxcore_flint
    >>> system = laxcore.entropy("x[n+1]*x[n-1] = x[n] + a").system
    >>> ring = DifferenceRing(*laxcore_flint.laxcore_backends(), ["x"], dimension=1)
    >>> [(own.weights, own.rules["x"].value) for own in Sweep.every(system, ring)]
    [((1,), (a + x[0])/x[-1]), ((-1,), (a + x[0])/x[1])]
    """

    def __init__(self, system: System, ring: DifferenceRing, weights: Sequence[int]) -> None:
        self.system, self.ring, self.weights = system, ring, tuple(weights)
        equations = _numerators(system, ring)
        sites, shifts = _aligned(_tops(ring, equations, weights), system.fields, weights)
        self.rules = self._solved(
            [a.shift(s) for a, s in zip(equations, shifts, strict=True)], sites
        )
        self.equations = equations
        """Their numerators."""
        self._held = {
            field: [v for name in sorted(rule.value.symbols) if (v := ring.variable(name))]
            for field, rule in self.rules.items()
        }
        below = (sites[f].minus(v.site) for f, own in self._held.items() for v in own)
        self.depth = max((own.level(weights) for own in below), default=0)
        """The number of levels that hold initial values."""

    @staticmethod
    def every(system: System, ring: DifferenceRing) -> Iterator[Sweep]:
        """One for each choice of sites that can be solved for, those with small weights first."""
        equations, most = _numerators(system, ring), _LARGEST_WEIGHT[system.dimension]
        obstacles, seen = list[Undecided](), set[object]()
        choices = product(range(-most, most + 1), repeat=system.dimension)
        for weights in sorted((own for own in choices if gcd(*own) == 1), key=_simplest_first):
            with suppress(_Tie):
                sites, shifts = _aligned(_tops(ring, equations, weights), system.fields, weights)
                if (key := (*sites.values(), *shifts)) in seen:
                    continue
                seen.add(key)
                try:
                    yield Sweep(system, ring, weights)
                except Undecided as obstacle:
                    obstacles.append(obstacle)
        if len(obstacles) == len(seen):
            why = obstacles[0].reason if obstacles else Note("no_highest_site")
            raise Undecided(Note("no_sweep", why=why))

    def _solved(self, equations: Sequence[Rational], sites: Mapping[str, Site]) -> dict[str, Rule]:
        ring = self.ring
        unknowns = {Variable(*own).indexed(ring.dimension): own[0] for own in sites.items()}
        plain = [own.plain().numerator for own in equations]
        rank = {
            n: int(n in unknowns) for own in plain for n in sorted(own.symbols) if ring.variable(n)
        }
        solving = Elimination(algebra := ring.algebra, rank)
        if solving.solve(map(algebra.lift, plain), 1) is not None or len(solving.values) < len(
            sites
        ):
            raise Undecided(Note("highest_sites_not_given", names=", ".join(unknowns)))
        solution = solving.solution()
        return {f: Rule(sites[f], solution[name]) for name, f in unknowns.items()}

    def base_of(self, variable: Variable) -> Site:
        """Where its rule must be placed to give it. The level of that counts the steps."""
        return variable.site.minus(self.rules[variable.field].site)

    def needs(self, variable: Variable, start: int = 0) -> list[Variable] | None:
        """None for an initial value, if the first rules are placed at the level `start`."""
        return None if self.base_of(variable).level(self.weights) < start else self.below(variable)

    def below(self, variable: Variable) -> list[Variable]:
        """What its rule holds."""
        return [own.moved(self.base_of(variable)) for own in self._held[variable.field]]

    def coefficient(self, name: str, base: Site, point: Point) -> Any:
        """Its value in a formula that is shifted to `base`. The origin has even indices."""
        if name in SIGNS:
            return SIGNS[name].at(base)
        if name in self.system.indices:
            return 2 * point[name] + base[AXES.index(name)]
        return point[advanced(name, base)]

    @property
    def settling(self) -> int:
        """The steps after which every equation holds. A system may tie its own initial values."""
        return (self.depth + 1) * (len(self.rules) - 1)


class _Tie(Undecided):
    """Several sites are highest."""


def _simplest_first(weights: Sequence[int]) -> tuple[object, ...]:
    """Forwards, and along the last index, which is mostly the time."""
    return sum(map(abs, weights)), sum(n < 0 for n in weights), [-n for n in weights[::-1]]


def _numerators(system: System, ring: DifferenceRing) -> list[Rational]:
    if len(system.equations) != len(system.fields):
        counts = {"equations": len(system.equations), "fields": len(system.fields)}
        raise Undecided(Note("not_one_equation_a_field", **counts))
    numerators = []
    for line in system.lines()[0]:
        ring.widen(line.expr.symbols)
        numerators.append(ring(numerator_at(ring.algebra, line)))
    return numerators


def _tops(ring: DifferenceRing, equations: Sequence[Rational], weights: Sequence[int]) -> _Tops:
    tops: _Tops = []
    for equation in equations:
        sites: dict[str, list[Site]] = {}
        for own in filter(None, map(ring.variable, sorted(equation.symbols))):
            sites.setdefault(own.field, []).append(own.site)
        levels = {f: max(site.level(weights) for site in own) for f, own in sites.items()}
        tops.append(
            {f: [s for s in own if s.level(weights) == levels[f]] for f, own in sites.items()}
        )
    return tops


def _matchings(tops: _Tops, taken: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """The ways to give each equation a field of its own."""
    if len(taken) == len(tops):
        yield taken
        return
    for field in (field for field in tops[len(taken)] if field not in taken):
        yield from _matchings(tops, (*taken, field))


def _aligned(
    tops: _Tops, fields: Sequence[str], weights: Sequence[int]
) -> tuple[dict[str, Site], list[Site]]:
    """The site at which each field is solved for, and the shift of each equation."""
    levels = [{f: own[0].level(weights) for f, own in row.items()} for row in tops]
    matched = max(
        islice(_matchings(tops), _MOST_MATCHINGS),
        key=lambda own: sum(row[f] for row, f in zip(levels, own, strict=True)),
        default=None,
    )
    if matched is None:
        raise Undecided(Note("field_without_an_equation"))
    raised = [0] * len(tops)
    for _ in range(len(tops) + 1):
        top = {
            f: max(r[f] + c for r, c in zip(levels, raised, strict=True) if f in r) for f in fields
        }
        before, raised = raised, [top[f] - row[f] for row, f in zip(levels, matched, strict=True)]
    if before != raised:
        raise _Tie(Note("no_highest_site"))
    leading = [
        (i, f, site)
        for i, row in enumerate(tops)
        for f, own in row.items()
        if levels[i][f] + raised[i] == top[f]
        for site in own
    ]
    sites, shifts = dict[str, Site](), dict[int, Site]()
    while len(shifts) < len(tops) or len(sites) < len(fields):
        links = [own for own in leading if (own[0] in shifts) != (own[1] in sites)]
        if not links:
            first = min(set(range(len(tops))) - shifts.keys())
            shifts[first] = _step_of_level(raised[first], weights)
        for i, f, site in links[:1]:
            shifts.setdefault(i, sites.get(f, site).minus(site))
            sites.setdefault(f, site.plus(shifts[i]))
    if any(site.plus(shifts[i]) != sites[f] for i, f, site in leading):
        raise _Tie(Note("no_highest_site"))
    return {f: sites[f] for f in fields}, [shifts[i] for i in range(len(tops))]


def _step_of_level(level: int, weights: Sequence[int]) -> Site:
    """A short one. The weights have no common factor."""
    most = max(map(abs, weights))
    steps = (Site(*own) for own in product(range(-most, most + 1), repeat=len(weights)))
    unit = min((s for s in steps if s.level(weights) == 1), key=lambda s: (sum(map(abs, s)), s))
    return Site(level).over([unit])


class TooLow(Exception):
    """A site lies below those of a solution."""


class Solution:
    """One that starts from the random values of `point`, and covers the levels from `floor` up."""

    def __init__(self, sweep: Sweep, point: Point, floor: int) -> None:
        self.sweep, self.point, self.floor = sweep, point, floor
        self.values: dict[Variable, Any] = {}
        tops = [rule.site.level(sweep.weights) for rule in sweep.rules.values()]
        # With one field the initial values may be used too. A system needs some steps first.
        self._start = floor - max(tops) + (-sweep.settling or sweep.depth)

    def of(self, variable: Variable) -> Any:
        """May raise TooLow or ZeroDivisionError."""
        sweep, point = self.sweep, self.point
        if variable.site.level(sweep.weights) < self.floor:
            raise TooLow
        for own in in_turn([variable], lambda v: sweep.needs(v, self._start) or (), self.values):
            if sweep.needs(own, self._start) is None:
                self.values[own] = point[own.indexed(sweep.ring.dimension)]
            else:
                rule, base = sweep.rules[own.field], sweep.base_of(own)
                self.values[own] = self._value(rule.value, base, self.values.__getitem__)
        return self.values[variable]

    def value(self, formula: Formula, base: Site = C0) -> Any:
        """Of a formula that is shifted to `base`."""
        return self._value(formula, base, self.of)

    def _value(self, formula: Formula, base: Site, field: Any) -> Any:
        ring = self.sweep.ring
        values = {
            name: field(own.moved(base))
            if (own := ring.variable(name))
            else self.sweep.coefficient(name, base, self.point)
            for name in formula.symbols
        }
        return Point(self.point.domain, values).value(formula)
