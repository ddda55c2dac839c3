"""The determinant method (the paper's section 2.3): t = (det Lc)^(-1/n).

The determinant of the Lax equation shows that this always works, up to an n-th root of unity.
Factors that are the same on opposite edges cancel from s t₂ / (t s₁), and are left out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from laxcore.plugin import Factor, LaxPair, ScaleProblem, Scaling, Strategy, hookimpl

__all__ = ["laxcore_strategies"]


def _radicands(problem: ScaleProblem, edge: str) -> list[Factor]:
    varying = [problem.varying(edge, block) for block in problem.blocks]
    if all(problem.cores.source(d, block) == block for d in "12" for block in problem.blocks):
        return varying
    determinants = [problem.determinant(edge, block) for block in problem.blocks]
    # Where blocks are permuted, only a constant that they share cancels.
    shared: dict[int, Factor] = {}
    for rows, determinant, own in zip(problem.cores.blocks, determinants, varying, strict=True):
        shared.setdefault(len(rows), determinant / own)
    return [
        d / shared[len(rows)] for rows, d in zip(problem.cores.blocks, determinants, strict=True)
    ]


def _multiplied_out(problem: ScaleProblem, radicand: Factor, exponent: Fraction) -> Factor:
    top, bottom = map(problem.algebra.plain, problem.algebra.expand(radicand))
    return Factor.of([(top, exponent), (bottom, -exponent)])


def _simplified(problem: ScaleProblem, radicand: Factor, exponent: Fraction) -> Factor:
    """A number that is left under the root stays with the rest of the radicand."""
    root = radicand**exponent
    under = Factor(tuple(item for item in root.powers if item[1].denominator > 1))
    if len(problem.edges) == 2 or all(base.symbols for base, _ in under.powers):
        return root
    return root / under * _multiplied_out(problem, under ** (1 / exponent), exponent)


def _propose(problem: ScaleProblem) -> Iterator[Scaling | LaxPair]:
    exponents = [Fraction(-1, len(rows)) for rows in problem.cores.blocks]
    parts = {e: list(zip(_radicands(problem, e), exponents, strict=True)) for e in problem.edges}

    def scaling(root: Callable[[ScaleProblem, Factor, Fraction], Factor]) -> Scaling | LaxPair:
        factors = {edge: [root(problem, *item) for item in own] for edge, own in parts.items()}
        return problem.with_signs(problem.by_edge(factors))

    # Simplifying √(a²) to a chooses a branch. If it is the wrong one, the root is kept.
    yield simplest if problem.fits(simplest := scaling(_simplified)) else scaling(_multiplied_out)


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    return [Strategy("determinant", _propose, "t = (det L)^(-1/n), often a radical")]
