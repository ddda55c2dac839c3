"""The plugin `degree-bound`. It stands apart from its work, since every command loads it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from laxcore.plugin import Run, System, hookimpl


@hookimpl(trylast=True)
def laxcore_growth_test(
    run: Run, system: System, unknowns: Sequence[str]
) -> Callable[[Sequence[Fraction]], str | None] | None:
    from laxcore_plugins.analyses.entropy.bound import bound_for

    return bound_for(run, system, unknowns)
