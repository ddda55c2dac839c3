"""Rational factors read off the ratio (the paper's section 5.1).

If s t₂ / (t s₁) = P(x, x₁) Q(x, x₁) / (P(x, x₂) Q(x, x₂)), then t = 1/P and t = 1/Q are
candidates. They can be wrong, as for A1 and A2.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, islice, product

from laxcore.plugin import Factor, ScaleProblem, Scaling, Site, Strategy, hookimpl

__all__ = ["laxcore_strategies"]

_MOST = 64
_START, _END = Site(0, 0), Site(1, 0)
"""Of the edge that t belongs to."""


def _candidates(problem: ScaleProblem, block: int) -> Iterator[Factor]:
    system = problem.system
    ratio = problem.algebra.factor_quotient(problem.ratios[block]).holding(system.variables)
    on_edge = ratio.where(lambda base: system.lattice.sites_in(base.symbols) <= {_START, _END})
    if all(system.lattice.sites_in(base.symbols) == {_END} for base, _ in on_edge.powers):
        # r = P(x₁)/P(x₂) hides a factor P(x), which has cancelled.
        yield on_edge.renamed(system.lattice.moving({_END: _START})) ** -1
    yield on_edge**-1
    parts = [(base, 1 if e > 0 else -1) for base, e in on_edge.powers for _ in range(abs(int(e)))]
    for chosen in chain.from_iterable(combinations(parts, n) for n in range(1, len(parts))):
        yield Factor.of(chosen) ** -1


def _propose(problem: ScaleProblem) -> Iterator[Scaling]:
    # The ratio of a block of rows holds the t of the block that M takes it from.
    ratio_for = {problem.cores.source("2", block): block for block in problem.blocks}
    options = [
        dict.fromkeys(islice(_candidates(problem, ratio_for.get(block, block)), _MOST))
        for block in problem.blocks
    ]
    for t in islice(product(*options), _MOST):
        yield problem.scaling(t)


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    return [
        Strategy("factor-candidate", _propose, "t = 1/P for factors P of the ratio s t2/(t s1)")
    ]
