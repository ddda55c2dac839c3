"""The values of some constants for which a system is consistent: the command `conditions`."""

from __future__ import annotations

from laxcore.plugin import USUAL_OPTIONS, Command, Option, hookimpl
from laxcore_plugins.analyses.conditions.command import conditions
from laxcore_plugins.analyses.conditions.report import Conditions

__all__ = ["laxcore_commands"]


@hookimpl
def laxcore_commands() -> list[Command]:
    words = "The constants to solve for."
    options = [Option("unknowns", "A,B,C", words, required=True, multiple=True)]
    shared = [name for name in USUAL_OPTIONS if name not in ("scaling", "steps", "eliminate")]
    summary = "Find the values for which it is consistent around the cube."
    return [
        Command("conditions", summary, conditions, options, shared=shared, unfinished=Conditions())
    ]
