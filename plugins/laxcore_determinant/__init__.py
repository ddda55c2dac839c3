"""The determinant method (the paper's section 2.3): t = (det Lc)^(-1/n).

The determinant of the Lax equation shows that this always works, up to an n-th root of unity.
Factors that hold no field cancel from s t₂ / (t s₁), and are left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from laxcore.plugin import Factor, ScaleProblem, Scaling, Strategy, hookimpl

__all__ = ["laxcore_strategies"]


def _radicands(problem: ScaleProblem, direction: str) -> list[Factor]:
    fields = problem.system.variables
    determinants = [problem.determinant(direction, block) for block in problem.blocks]
    if all(problem.cores.source(d, block) == block for d in "12" for block in problem.blocks):
        return [determinant.holding(fields) for determinant in determinants]
    # Where blocks are permuted, only a constant that they share cancels.
    shared: dict[int, Factor] = {}
    for rows, determinant in zip(problem.cores.blocks, determinants, strict=True):
        shared.setdefault(len(rows), determinant / determinant.holding(fields))
    return [
        d / shared[len(rows)] for rows, d in zip(problem.cores.blocks, determinants, strict=True)
    ]


def _multiplied_out(problem: ScaleProblem, radicand: Factor, exponent: Fraction) -> Factor:
    top, bottom = map(problem.algebra.plain, problem.algebra.expand(radicand))
    return Factor.of([(top, exponent), (bottom, -exponent)])


def _propose(problem: ScaleProblem) -> Iterator[Scaling]:
    exponents = [Fraction(-1, len(rows)) for rows in problem.cores.blocks]
    t, s = (list(zip(_radicands(problem, d), exponents, strict=True)) for d in "12")
    simplest = problem.scaling(*([radicand**e for radicand, e in part] for part in (t, s)))
    if problem.fits(simplest):
        yield simplest
    else:
        # Simplifying √(a²) to a chose a branch, and the wrong one: keep the root.
        yield problem.scaling(
            *([_multiplied_out(problem, *item) for item in part] for part in (t, s))
        )


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    return [Strategy("determinant", _propose, "t = (det L)^(-1/n), often a radical")]
