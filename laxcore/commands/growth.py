"""What `discover` and `screen` ask of plugins: the growth of the degrees, and the symmetries."""

from __future__ import annotations

from typing import NamedTuple

from laxcore.commands.run import Run
from laxcore.lattice.system import System
from laxcore.read.source import Source
from laxcore.runtime.context import Context, Listener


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


class Outlook(NamedTuple):
    """What is known before a pair is sought."""

    orders: tuple[int, ...] = ()
    """For each direction, the lowest order at which a symmetry is not ruled out."""
    darboux: bool = False
    """Whether a first integral is proved for each direction."""


class _OnlyStages(Listener):
    """The caller's report, and not one on the degrees, must stand if the time runs out."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener

    def stage(self, name: str, fraction: float | None = None) -> None:
        self._listener.stage(name, fraction)


def aside(context: Context) -> Run:
    """For a question on the way, whose reports and warnings are not the caller's."""
    return Run(context.but(eliminate=()).heard_by(_OnlyStages(context.listener)))


def outlook(context: Context, system: System, integrals: bool) -> Outlook:
    asked = {"run": aside(context), "system": system, "integrals": integrals}
    found: Outlook | None = context.plugins.call("outlook", Outlook | None, **asked)
    return found or Outlook()


def growth(context: Context, source: Source, hasty: bool = False) -> tuple[Growth, list[str]]:
    """With its warnings. It is empty if no plugin measures it."""
    run = aside(context)
    found = context.plugins.call("growth", Growth | None, run=run, source=source, hasty=hasty)
    return found or Growth(), run.warnings
