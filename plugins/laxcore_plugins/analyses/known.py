"""What `identify` tells other commands: one match, and never a no."""

from __future__ import annotations

from contextlib import suppress

from laxcore.plugin import InputError, Match, Run, System, Undecided, hookimpl


@hookimpl(trylast=True)
def laxcore_identify(run: Run, system: System, other: System | None) -> Match | None:
    from laxcore_plugins.analyses.identify.matching import USUAL, Matching, equations_of

    with suppress(InputError, Undecided, ZeroDivisionError):
        matching = Matching(run, system)
        if not other:
            return matching.at_a_glance()
        return matching.as_named(known := equations_of(run, other)) or matching.match(known, USUAL)
    return None
