"""What `discover` and `screen` ask of plugins: the growth of the degrees, and the symmetries."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from laxcore.commands.run import Run
from laxcore.lattice.system import System
from laxcore.read.source import Source
from laxcore.runtime.context import Context


class Growth(NamedTuple):
    """The first four are as in the report of `entropy`."""

    degrees: tuple[int, ...] = ()
    growth: str | None = None
    entropy: float | None = None
    suggests: str | None = None
    reason: str | None = None
    """Why `growth` is None."""
    looks_exponential: bool = False
    """By a fit; or, without one, by a high degree that the last step still multiplied."""
    system: System | None = None
    """As it was read for this."""
    corners: Mapping[str, Growth] | None = None
    """The same towards each corner that was measured, named 0, 1, 2 or 12."""


class Outlook(NamedTuple):
    """What is known before a pair is sought."""

    orders: tuple[int, ...] = ()
    """For each direction, the lowest order at which a symmetry is not ruled out."""
    darboux: bool = False
    """Whether a first integral is proved for each direction."""


def outlook(context: Context, system: System, integrals: bool) -> Outlook:
    asked = {"run": Run(context).aside(), "system": system, "integrals": integrals}
    found: Outlook | None = context.plugins.call("outlook", Outlook | None, **asked)
    return found or Outlook()


def growth(context: Context, source: Source, hasty: bool = False) -> tuple[Growth, list[str]]:
    """With its warnings. It is empty if no plugin measures it."""
    run = Run(context).aside()
    found = context.plugins.call("growth", Growth | None, run=run, source=source, hasty=hasty)
    return found or Growth(), run.warnings
