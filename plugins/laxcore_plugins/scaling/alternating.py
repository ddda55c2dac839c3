"""A factor without radicals that depends on the parity of the site.

Take t = 1 where n + m is even and t = c/h where it is odd, h being the part of (det L)^(2/n)
that holds fields. Two edges in a row then carry what the determinant method spreads over both.
The constants c are fixed by the ratio.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from laxcore.plugin import Factor, Pair, ScaleProblem, Scaling, Strategy, hookimpl

__all__ = ["laxcore_strategies"]


def _constant(problem: ScaleProblem, block: int, factor: Factor) -> Factor | None:
    """ratio / factor, if that holds no field."""
    algebra = problem.algebra
    (a, b), (c, d) = algebra.pair(problem.ratios[block]), algebra.expand(factor)
    edges = algebra.pairs(problem.face.solution)
    pair = algebra.free_of(algebra.substitute([a * d, b * c], edges), problem.system.variables)
    if pair is None:
        return None
    # Modulo relations a fraction has many forms: try each root above and below the line.
    forms: list[Pair] = [pair]
    for root in reversed(algebra.roots):
        forms = [
            other
            for form in forms
            for other in (
                form,
                algebra.free_of_root(form, root.name),
                algebra.free_of_root(form[::-1], root.name)[::-1],
            )
        ]
        forms = list({algebra.quotient(form): form for form in forms}.values())[:27]
    simplest = min(forms, key=lambda form: sum(map(algebra.size, form)))
    return algebra.factor_quotient(algebra.quotient(simplest))


def _propose(problem: ScaleProblem) -> Iterator[Scaling]:
    system, cores = problem.system, problem.cores
    t, s = (
        [
            problem.determinant(direction, block).holding(system.variables)
            ** Fraction(-2, len(rows))
            for block, rows in enumerate(cores.blocks)
        ]
        for direction in "12"
    )
    if any(factor.root > 1 for factor in t + s):
        return
    second = frozenset(system.along("2"))
    for block in problem.blocks:
        # On an odd face the shifted factors are 1, so the ratio is s/t.
        of_s, of_t = cores.source("1", block), cores.source("2", block)
        constant = _constant(problem, block, s[of_s] / t[of_t])
        if constant is None:
            return
        for_t = constant.where(lambda base: bool(base.symbols) and base.symbols.isdisjoint(second))
        t[of_t], s[of_s] = t[of_t] / for_t, s[of_s] * constant / for_t
    ones = (Factor(),) * len(problem.blocks)
    trivial = all(factor == Factor() for factor in t + s)
    yield Scaling(ones, ones) if trivial else Scaling(ones, ones, tuple(t), tuple(s))


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    description = "t = 1 at even sites and c/h at odd ones: removes square roots"
    return [Strategy("alternating", _propose, description)]
