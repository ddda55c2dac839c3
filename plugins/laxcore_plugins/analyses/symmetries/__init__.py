"""Point symmetries and generalised symmetries: the command `symmetries`."""

from __future__ import annotations

from typing import Any

from laxcore.plugin import USUAL_OPTIONS, Command, Option, Report, Run, Source, hookimpl
from laxcore_plugins.analyses.symmetries.report import Symmetries

__all__ = ["laxcore_commands"]


def _symmetries(run: Run, source: Source, **options: Any) -> Report:
    from laxcore_plugins.analyses.symmetries.command import symmetries

    return symmetries(run, source, **options)


@hookimpl
def laxcore_commands() -> list[Command]:
    options = (
        Option("order", "K", "Seek every order up to K. Default: the lowest, up to 2.", type=int),
        Option("check", "FORMULA", "Judge x_t = FORMULA; one for each field.", multiple=True),
    )
    shared = [name for name in USUAL_OPTIONS if name not in ("scaling", "steps", "eliminate")]
    summary = "Find and prove symmetries, or rule them out."
    return [
        Command("symmetries", summary, _symmetries, options, shared=shared, unfinished=Symmetries())
    ]
