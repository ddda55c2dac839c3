"""Conservation laws and first integrals: the command `conservation-laws`."""

from __future__ import annotations

from typing import Any

from laxcore.plugin import USUAL_OPTIONS, Command, Option, Report, Run, Source, hookimpl
from laxcore_plugins.analyses.laws.report import ConservationLaws

__all__ = ["laxcore_commands"]


def _laws(run: Run, source: Source, **options: Any) -> Report:
    from laxcore_plugins.analyses.laws.command import conservation_laws

    return conservation_laws(run, source, **options)


@hookimpl
def laxcore_commands() -> list[Command]:
    options = (
        Option("order", "K", "Seek laws up to order K. Default: 2.", type=int),
        Option("check", "FORMULA", "Twice: judge F and G. Once: a first integral.", multiple=True),
    )
    shared = [name for name in USUAL_OPTIONS if name not in ("scaling", "steps", "eliminate")]
    summary = "Find and prove conservation laws and first integrals."
    return [
        Command(
            "conservation-laws",
            summary,
            _laws,
            options,
            shared=shared,
            unfinished=ConservationLaws(),
        )
    ]
