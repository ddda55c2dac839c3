"""Strength by the transport along a staircase, which no gauge and no rewriting changes."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.lattice.records import Strength
from laxcore.method.verify.pair import ProvedPair
from laxcore.method.verify.pure_gauge import is_pure_gauge
from laxcore.method.verify.transport import Square, along_a_staircase, reach_of

_WINDOW = 5
"""The sites of a staircase at which the fields are changed."""


def on_solutions(pair: ProvedPair, as_written: Strength) -> Strength:
    """It can only lower the strength that the Lax equation has as it is written."""
    face, cores, scaling, system = pair.face, pair.cores, pair.scaling, pair.system
    reach = reach_of(system, cores, scaling)
    within = partial(along_a_staircase, Square(face, cores, scaling), reach)
    try:
        seen = within(_WINDOW)
        if reach and not seen.by_the_pair:
            if is_pure_gauge(face, cores, scaling, pair.algebra, reach):
                return Strength(
                    "fake", reason=Note("refuted", fact=Note("fake"), why=Note("pure_gauge"))
                )
            raise Undecided(Note("transport_never_changes"))
        if (
            as_written.strength == "weak"
            or len(system.fields) == 1
            or seen.by_the_pair == seen.changes
        ):
            return as_written
        # A small matrix has room for only so much. It had room left if a longer path fills more.
        each = (within(_WINDOW - 2), seen, within(_WINDOW + 2))
    except Undecided as obstacle:
        reason = Note("may_be_a_gauge", why=obstacle.reason)
        return Strength(None, reason=reason) if reach else as_written
    if any(
        own.by_the_pair < min(own.changes, longer.by_the_pair) for own, longer in pairwise(each)
    ):
        return Strength("weak", local=True, reason=Note("carries_a_part"))
    return as_written
