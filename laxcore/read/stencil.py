"""Where the equations lie: on a square as typed, on one after a shift or a shear, or on none."""

from __future__ import annotations

from dataclasses import replace

from laxcore.base.lazy import regex
from laxcore.lattice.system import symbols_in
from laxcore.read.draft import Draft, Takes

_OFF_THE_SQUARE = regex(r"\]|3\d*$|[01]{3}$")


def on_its_stencil(draft: Draft, takes: Takes, with_pair: bool, turn: int = 0) -> Draft:
    """Most input is on the square, and is let through at a glance."""
    if takes == "any" and not with_pair:
        draft = replace(draft, without_cube=True)
    names = symbols_in(draft.lines)
    counts = not names.keys().isdisjoint(draft.indices or "nm")
    may_hold_a_pair = with_pair and takes == "any" and len(draft.equations) > 2
    is_unusual = counts or draft.wave or may_hold_a_pair or takes == "stencil"
    if not (is_unusual or any(map(_OFF_THE_SQUARE.search, names))):
        return draft
    from laxcore.read.system.placing import placed

    return placed(draft, takes, with_pair, turn)
