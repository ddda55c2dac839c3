"""The tests that drop most members of a family before any verdict, each on named evidence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import cast

from laxcore.algebra.arithmetic import Algebra
from laxcore.base.errors import Lost
from laxcore.base.notes import Note
from laxcore.commands.run import Run
from laxcore.commands.screen.equivalence import is_plain
from laxcore.commands.screen.family import Family
from laxcore.lattice.system import fraction_at
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.options import Options
from laxcore.runtime.pool import Pool

_AT_A_TIME = 50


class _Degeneracy:
    """Exact. A member that factorises or lacks a corner grows slowly, but is no quad equation."""

    def __init__(self, context: Context, family: Family) -> None:
        system = family.system
        self._algebra = algebra = Algebra(context.backend, system.symbols)
        self._fraction = fraction_at(algebra, system.lines()[0][0])
        self._corners = system.variables.intersection(algebra.names_in(self._fraction[0]))
        self._unknowns = family.unknowns

    def __call__(self, values: Sequence[Fraction]) -> str | None:
        algebra, corners = self._algebra, self._corners
        pairs = (tuple(map(algebra.constant, own.as_integer_ratio())) for own in values)
        top, bottom = algebra.substitute(
            self._fraction, dict(zip(self._unknowns, pairs, strict=True))
        )
        if algebra.is_zero(bottom):
            return None
        factors = (
            () if algebra.is_zero(top) else algebra.ring.factor(algebra.cancel([top, bottom])[0])
        )
        held = [(own, n) for f, n in factors if (own := corners.intersection(algebra.names_in(f)))]
        return None if held == [(corners, 1)] else Note("degenerate_member")


def _job(
    send: Callable[[object], None], options: Options, family: Family, indices: Sequence[int]
) -> None:
    context, system = Context.of(options), family.system
    asked = {"run": Run(context), "system": system, "unknowns": family.unknowns}
    tests = [context.plugins.call("growth_test", cast(type, Callable) | None, **asked)]
    if is_plain(system) and not system.equations[1:]:
        tests.append(_Degeneracy(context, family))

    def evidence(index: int) -> str:
        values = family.values_of(index)
        return next((str(own) for test in tests if test and (own := test(values))), "")

    for start in range(0, len(indices), _AT_A_TIME):
        send([evidence(index) for index in indices[start : start + _AT_A_TIME]])


def tested(
    options: Options, family: Family, workers: Pool, indices: Sequence[int], done: list[list[str]]
) -> None:
    """For each member the evidence against it, or "". The list is short if the worker was lost."""
    evidence, deadline = list[str](), Deadline(options.timeout)
    with suppress(Lost):
        for own in workers.results(_job, (options, family, indices), deadline) if indices else ():
            evidence += own
            deadline.restart()
    done.append(evidence)
