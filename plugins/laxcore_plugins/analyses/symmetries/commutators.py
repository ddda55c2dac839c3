"""Higher symmetries from lower ones: the commutator of two symmetries is one again.

That of n·G + … with a symmetry of order k has order k + 1. No ansatz is needed, so this goes on
where one would be too large.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from laxcore.plugin import INDICES, Rational, Site
from laxcore_plugins.analyses.local.formula import Formula, Slot
from laxcore_plugins.analyses.local.quad import Quad, plus, sign_at


def commutators(
    quad: Quad, lower: Sequence[Formula], direction: int, order: int
) -> Iterator[Formula]:
    def reach(formula: Formula) -> int:
        return max((abs(own[direction - 1]) for own in quad.places_in(formula.names)), default=0)

    plain = [own for own in lower if own.names.isdisjoint(INDICES)]
    for master in (own for own in lower if own not in plain):
        for other in (own for own in plain if reach(own) + reach(master) == order > reach(own) > 0):
            both = plus(master.twist, other.twist)
            slots = [*_rate(other, master, 1), *_rate(master, other, -1)]
            if reach(new := Formula(quad, (both[0] % 2, both[1] % 2), slots)) == order:
                yield new


def _rate(formula: Formula, flow: Formula, sign: int) -> Iterator[tuple[Slot, Rational]]:
    """The derivative of a formula along a flow."""
    quad = formula.quad
    for slot, value in formula.slots.items():
        for name in sorted(value.symbols):
            if (own := quad.ring.variable(name)) and (place := quad.place_of(name)):
                there = Slot(quad.fields.index(own.field), quad.home(plus(slot.home, place)))
                if there in flow.slots:
                    moved = flow.slots[there].shift(Site(*place))
                    yield slot, value.diff(name) * moved * sign * sign_at(flow.twist, place)
