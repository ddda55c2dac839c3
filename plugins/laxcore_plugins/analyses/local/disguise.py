"""A search is made in the fields in which the equations are shortest, and its results pulled back.

The ansatz would hold the same formulas after any Möbius map of the fields, but with more terms.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from laxcore.plugin import Moebius, Quotient, Rational
from laxcore_plugins.analyses.local.formula import Formula, Slot
from laxcore_plugins.analyses.local.quad import Quad
from laxcore_plugins.analyses.local.solutions import Sampler
from laxcore_plugins.changes.moebius import plainest_fields


class Disguise:
    """`typed` samples the system as it was typed, and `plain` the same in the new fields."""

    def __init__(self, quad: Quad) -> None:
        self._quad, self.typed = quad, Sampler(quad)
        # No cube is built here, so a map may hold the lattice parameters too.
        system = replace(quad.bare, constants=tuple(quad.constants))
        self._maps = {} if quad.rule.edges else plainest_fields(system, quad.run.algebra(quad.bare))
        self.plain = self.typed
        if self._maps:
            changed = self._change(quad.bare.symbols).push(quad.bare)
            self.plain = Sampler(Quad(quad.run, changed))

    def _change(self, names: Iterable[str]) -> Moebius:
        ring, names = self._quad.ring, [*names, *self._quad.constants]
        ring.widen(names)
        fields = {name: own.field for name in names if (own := ring.variable(name))}
        return Moebius(ring.algebra, self._maps, fields)

    def pulled(self, value: Quotient) -> Rational:
        return self._quad.ring(self._change(value.symbols).pull(value))

    def law(self, formula: Formula) -> Formula:
        """Constants may be missing from it."""
        quad, slots = self._quad, list[tuple[Slot, Rational]]()
        for slot, value in formula.slots.items() if self._maps else ():
            factor = self.pulled(value.plain())
            logs = quad.exponents(self.pulled(Quotient(slot.log))) if slot.log else {None: 1}
            slots += [(slot._replace(log=f), factor * e) for f, e in logs.items()]
        return Formula(quad, formula.twist, slots) if self._maps else formula

    def flow(self, formula: Formula) -> Formula:
        """By the chain rule."""
        ring, fields = self._quad.ring, self._quad.fields
        slopes = [ring(self._maps[f]).diff(f) if f in self._maps else 1 for f in fields]
        slots = ((s, value / slopes[s.part]) for s, value in self.law(formula).slots.items())
        return Formula(self._quad, formula.twist, slots) if self._maps else formula
