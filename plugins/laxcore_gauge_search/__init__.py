"""Rational factors by a linear system.

Look for t as a product of integer powers of the irreducible factors of det L and of the fields
at both ends of the edge. Each contributes a known function to s t₂ / (t s₁), so the exponents
solve a linear system. Its coefficients are discrete logarithms at random solutions, which needs
no further factorisation and works modulo relations too. Its kernel holds the gauges t → t a₁/a.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from laxcore.plugin import (
    LOGARITHM_MODULUS,
    Factor,
    Polynomial,
    ScaleProblem,
    Scaling,
    Strategy,
    at_generic_points,
    hookimpl,
)
from laxcore_gauge_search._integer_solutions import integer_solutions, shortest

__all__ = ["laxcore_strategies"]

_SPARE_EQUATIONS = 4
_MOST = 16

_Unknown = list[tuple[str, int, Polynomial]]
"""The places in which one exponent stands: direction, block and polynomial."""


def _bases(problem: ScaleProblem, direction: str, block: int) -> list[Polynomial]:
    system = problem.system
    bases = [Polynomial.symbol(name) for name in system.at("", direction)]
    determinant = problem.determinant(direction, block)
    bases += [base for base, _ in determinant.holding(system.variables).powers]
    if len(problem.blocks) > 1:  # Constants of different blocks need not cancel.
        bases += [base for base, _ in determinant.powers if base.symbols]
    return list(dict.fromkeys(bases))


def _unknowns(problem: ScaleProblem) -> list[_Unknown]:
    if not problem.symmetric:
        return [[(d, b, f)] for d in "12" for b in problem.blocks for f in _bases(problem, d, b)]
    turn = problem.system.turn
    return [
        [("1", b, f), ("2", b, f.renamed(turn))]
        for b in problem.blocks
        for f in _bases(problem, "1", b)
    ]


def _scaling(problem: ScaleProblem, powers: list[tuple[_Unknown, int]]) -> Scaling:
    t, s = (
        [
            Factor.of(
                (f, e) for places, e in powers for *at, f in places if at == [direction, block]
            )
            for block in problem.blocks
        ]
        for direction in "12"
    )
    return problem.scaling(t, s)


def _propose(problem: ScaleProblem) -> Iterator[Scaling]:
    unknowns = _unknowns(problem)
    contributions = [problem.realised(_scaling(problem, [(unknown, 1)])) for unknown in unknowns]

    def equations(seed: int) -> list[list[int]]:
        point = problem.face.point(("gauge-search", seed))
        return [
            [point.logarithm(point.value(own[b])) for own in contributions]
            + [point.logarithm(point.value(ratio))]
            for b, ratio in enumerate(problem.ratios)
        ]

    samples = islice(at_generic_points(equations), len(unknowns) + _SPARE_EQUATIONS)
    solutions = integer_solutions([row for rows in samples for row in rows], LOGARITHM_MODULUS)
    if solutions is None:
        return
    # Logarithms do not see signs, so the simplest solutions may fail where their neighbours fit.
    for layer in shortest(*solutions, _MOST):
        scalings = [_scaling(problem, list(zip(unknowns, vector, strict=True))) for vector in layer]
        if fitting := [scaling for scaling in scalings if problem.fits(scaling)]:
            yield from fitting
            return


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    description = "t as a product of fields and factors of det L, from a linear system"
    return [Strategy("gauge-search", _propose, description)]
