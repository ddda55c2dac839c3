"""Is it a known system in other variables? The command `identify`.

shape, known   the two systems as polynomials, and the ways to lay one on the other
covariants     biquadratics and discriminants, which rule out most of those at once
relations      for a system, our equation in the variables of each known one
sieve          the tests by invariants; chart makes our equations short
twists         the maps that may depend on the site
search         the equations for the maps and the constants, which unknowns solves by cases
writing        the formulas of a match, which proof then puts in
"""

from __future__ import annotations

from laxcore.plugin import USUAL_OPTIONS, Command, Input, Report, Run, Source, hookimpl
from laxcore_plugins.analyses.identify.report import Identification

__all__ = ["laxcore_commands"]


def _identify(run: Run, *sources: Source) -> Report:
    from laxcore_plugins.analyses.identify.command import identify

    return identify(run, *sources)


@hookimpl
def laxcore_commands() -> list[Command]:
    shared = [
        name for name in USUAL_OPTIONS if name not in ("scaling", "steps", "eliminate", "order")
    ]
    summary = "Is it a known system, or a second one, in other variables?"
    inputs = [Input("system", many=True)]
    return [Command("identify", summary, _identify, (), inputs, shared, Identification())]
