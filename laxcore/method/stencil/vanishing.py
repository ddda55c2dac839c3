"""Putting the equations into a formula, in order to shorten it or to prove that it vanishes.

Any shift of an equation may be put in, so each way below is a proof. They differ in how far the
formula swells, and the nearest equations are tried first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.rational import Rational
from laxcore.base.errors import Undecided
from laxcore.lattice.ring import with_signs_at
from laxcore.lattice.sites import C0, Site, highest, lowest
from laxcore.lattice.sweep import Sweep
from laxcore.lattice.variables import Variable

_SHORT = 200
"""In terms. A longer polynomial is factored, and only a factor that seems to vanish is kept."""


def _variables(sweep: Sweep, formula: Rational) -> list[Variable]:
    return [own for name in sorted(formula.symbols) if (own := sweep.ring.variable(name))]


def _fitting(
    sweep: Sweep, formula: Rational, reach: int | None, also: Sequence[Site] = ()
) -> Callable[[Variable], bool]:
    """Whether a variable's rule stays in the box around the sites, or within `reach` below them."""
    sites, weights = (
        [*also, *(own.site for own in _variables(sweep, formula))] or [C0],
        sweep.weights,
    )
    low, high, floor = lowest(sites), highest(sites), min(own.level(weights) for own in sites)

    def fits(variable: Variable) -> bool:
        below = [own.site for own in sweep.below(variable)]
        if reach is not None:
            return all(site.level(weights) >= floor - reach for site in below)
        return lowest([low, *below]) == low and highest([high, *below]) == high

    return fits


def _highest_rule(
    sweep: Sweep, formula: Rational, fits: Callable[[Variable], bool]
) -> tuple[str, Rational] | None:
    if not (given := list(filter(fits, _variables(sweep, formula)))):
        return None
    top = max(given, key=lambda own: (sweep.base_of(own).level(sweep.weights), own))
    value = sweep.ring(sweep.rules[top.field].value).shift(sweep.base_of(top))
    return top.indexed(sweep.ring.dimension), value


def reduced(sweep: Sweep, formula: Rational) -> Rational:
    """With the equations put in that lie in the box around its sites and the stencil."""
    fits = _fitting(sweep, formula, None, sweep.system.stencil)
    while rule := _highest_rule(sweep, formula, fits):
        formula = formula.subs(dict([rule]))
    return formula


class Vanishing:
    """For a formula whose signs are those of `origin`. `seems_zero` is certain if it says no."""

    def __init__(
        self, sweep: Sweep, origin: Site, seems_zero: Callable[[Polynomial], bool]
    ) -> None:
        self._sweep, self._origin, self._seems_zero = sweep, origin, seems_zero

    def is_proved(self, formula: Rational) -> bool:
        sweep, top = self._sweep, self._one_factor(formula.numerator)
        if len(sweep.rules) > 1:
            with suppress(Undecided):
                top = self._one_factor(self._in_its_box(top))
        for reach in (None, *range(sweep.settling + 1)):
            fits = _fitting(sweep, top, reach)
            while rule := _highest_rule(sweep, top, fits):
                top = self._one_factor(
                    top.numerator_with(rule[0], with_signs_at(self._origin, rule[1]))
                )
        return not top

    def _one_factor(self, top: Rational) -> Rational:
        algebra = top.algebra
        if algebra.size(top.top) <= _SHORT:
            return top
        factors = sorted((own for own, _ in algebra.ring.factor(top.top)), key=algebra.size)
        *others, longest = factors
        zero = next((own for own in map(algebra.plain, others) if self._seems_zero(own)), None)
        return top.ring(zero or algebra.plain(longest))

    def _placed(self, top: Rational) -> Iterator[Rational]:
        """The shifts of the equations that lie in the box around its sites."""
        sweep = self._sweep
        sites = [own.site for own in _variables(sweep, top)] or [C0]
        for equation in sweep.equations:
            held = [own.site for own in _variables(sweep, equation)]
            ends = zip(
                lowest(sites).minus(lowest(held)), highest(sites).minus(highest(held)), strict=True
            )
            for step in product(*(range(first, last + 1) for first, last in ends)):
                yield with_signs_at(self._origin, equation.shift(Site(*step)))

    def _in_its_box(self, top: Rational) -> Rational:
        """A rule solves all equations at once, though a short one on an edge may be enough."""
        sweep, ring = self._sweep, self._sweep.ring
        equations = [own.plain().numerator for own in self._placed(top)]
        names = sorted(top.symbols.union(*(own.symbols for own in equations)))
        sites = {name: own.site for name in names if (own := ring.variable(name))}
        in_order = sorted(set(sites.values()), key=lambda site: (site.level(sweep.weights), site))
        solving = Elimination(ring.algebra, {n: in_order.index(site) for n, site in sites.items()})
        if solving.solve(map(ring.algebra.lift, equations)) is not None or any(
            map(self._seems_zero, solving.nonzero)
        ):
            return top
        return ring.of(*solving.reduce([top.numerator.top]))
