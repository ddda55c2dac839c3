"""What the symmetries and the first integrals tell `discover`, before it searches."""

from __future__ import annotations

from contextlib import suppress

from laxcore.plugin import InputError, Outlook, Run, System, Undecided, hookimpl

_HIGHEST_ORDER = 6


@hookimpl(trylast=True)
def laxcore_outlook(run: Run, system: System, integrals: bool) -> Outlook | None:
    from laxcore_plugins.analyses.laws.command import is_darboux_integrable
    from laxcore_plugins.analyses.local.quad import DIRECTIONS, Quad
    from laxcore_plugins.analyses.local.solutions import Sampler
    from laxcore_plugins.analyses.symmetries.obstruction import seems_ruled_out

    with suppress(InputError, Undecided, ZeroDivisionError):
        quad = Quad(run, system)
        if integrals and is_darboux_integrable(quad):
            return Outlook(darboux=True)
        if not system.fields[1:]:  # For a system, the order says little about the size.
            sampler, orders = Sampler(quad), range(1, _HIGHEST_ORDER + 1)
            lowest = (
                next((k for k in orders if not seems_ruled_out(sampler, direction, k)), 0)
                for direction in DIRECTIONS
            )
            return Outlook(found if all(found := tuple(lowest)) else ())
    return None
