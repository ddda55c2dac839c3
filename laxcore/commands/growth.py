"""What the command `entropy`, which is a plugin, says of a system, for other commands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from laxcore.commands.run import perform
from laxcore.engine.report import Report
from laxcore.engine.session import Listener, Session
from laxcore.formats.read.source import Source

_HIGH, _STEEP, _EARLY = 5000, 1.3, 6


class _OnlyStages(Listener):
    """The caller's report, and not that of `entropy`, must stand if the time runs out."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener

    def stage(self, name: str, fraction: float | None = None) -> None:
        self._listener.stage(name, fraction)


def is_exponential(report: Report) -> bool:
    return bool(report.to_dict()["suggests"] == "not integrable")


def looks_exponential(report: Report) -> bool:
    """By a fit; or, without one, by a high degree that the last step still multiplied."""
    unfitted = (own["degrees"] for own in report.to_dict()["directions"] if not own["growth"])
    return is_exponential(report) or any(
        degrees and degrees[-1] > max(_HIGH, _STEEP * degrees[-2:][0]) and len(degrees) > _EARLY
        for degrees in unfitted
    )


def growth(
    session: Session, source: Source, is_enough: Callable[[Report], bool] = is_exponential
) -> Report:
    command = session.offers.choose("commands", "entropy").item
    kept = session.options, session.warnings, session.listener, session.system
    # The caller is under the limits already, and has its own warnings.
    session.options = replace(session.options, timeout=None, memory=None, eliminate=())
    session.warnings, session.listener = [], _OnlyStages(session.listener)
    try:
        # Most systems that are not integrable show it in the first direction.
        for given in ({"solve_for": "12"}, {}):
            report: Report = perform(session, "entropy", [source], command.values(given))
            if is_enough(report):
                break
    finally:
        session.options, session.warnings, session.listener, session.system = kept
    return report
