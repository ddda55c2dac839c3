"""Strength by the transport along a staircase, which no gauge and no rewriting changes."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from laxcore.base.errors import Undecided
from laxcore.model.records import Strength
from laxcore.steps.verify.pair import ProvedPair
from laxcore.steps.verify.pure_gauge import is_pure_gauge
from laxcore.steps.verify.transport import Square, along_a_staircase, reach_of

_WINDOW = 5
"""The sites of a staircase at which the fields are changed."""
_PURE_GAUGE = (
    "the pair is fake: on solutions it is a gauge transform of a pair without fields, since the "
    "product of its matrices along a path depends only on the fields near the two ends"
)
_PART = (
    "it carries only part of the system, since to first order the fields can be changed along a "
    "path without changing the product of the matrices there"
)


def on_solutions(pair: ProvedPair, as_written: Strength) -> Strength:
    """It can only lower the strength that the Lax equation has as it is written."""
    face, cores, scaling, system = pair.face, pair.cores, pair.scaling, pair.system
    reach = reach_of(system, cores, scaling)
    within = partial(along_a_staircase, Square(face, cores, scaling), reach)
    try:
        seen = within(_WINDOW)
        if reach and not seen.by_the_pair:
            if is_pure_gauge(face, cores, scaling, pair.algebra, reach):
                return Strength("fake", reason=_PURE_GAUGE)
            raise Undecided("no change of the fields was seen to change their product")
        if (
            as_written.strength == "weak"
            or len(system.fields) == 1
            or seen.by_the_pair == seen.changes
        ):
            return as_written
        # A small matrix has room for only so much. It had room left if a longer path fills more.
        each = (within(_WINDOW - 2), seen, within(_WINDOW + 2))
    except Undecided as obstacle:
        reason = f"the matrices leave their edges, and may be a mere gauge on solutions: {obstacle}"
        return Strength(None, reason=reason) if reach else as_written
    if any(
        own.by_the_pair < min(own.changes, longer.by_the_pair) for own, longer in pairwise(each)
    ):
        return Strength("weak", local=True, reason=_PART)
    return as_written
