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
    LaxPair,
    Polynomial,
    ScaleProblem,
    Scaling,
    Strategy,
    at_generic_points,
    hookimpl,
)
from laxcore_plugins.scaling.gauge_search.integer_solutions import integer_solutions, shortest

__all__ = ["laxcore_strategies"]

_SPARE_EQUATIONS = 4
_MOST = 16
_MINUS_ONE = Polynomial.constant(-1)

_Unknown = list[tuple[str, int, Polynomial]]
"""The places in which one exponent stands: edge, block and polynomial."""


def _bases(problem: ScaleProblem, edge: str, block: int) -> list[Polynomial]:
    system = problem.system
    bases = [Polynomial.symbol(name) for name in system.at("", edge[0])]
    determinant = problem.determinant(edge, block)
    bases += [base for base, _ in problem.varying(edge, block).powers]
    if len(problem.blocks) > 1:  # Constants of different blocks need not cancel.
        bases += [base for base, _ in determinant.powers if base.symbols]
    return [base for base in dict.fromkeys(bases) if base != _MINUS_ONE]


def _constants(problem: ScaleProblem, block: int) -> list[Polynomial]:
    """Those of different edges need not cancel: the ratio's, and those that solving brings in."""
    algebra, system, found = problem.algebra, problem.system, list[Polynomial]()
    far = [
        algebra.lift(base.renamed(system.shift("2" if edge[0] == "1" else "1")))
        for edge in problem.edges
        for base in _bases(problem, edge, block)
    ]
    for square in problem.squares:
        solution = algebra.pairs(square.face.solution)
        parts = [part for a in far for part in algebra.substitute([a, algebra.one], solution)]
        for part in filter(algebra.size, (*parts, *algebra.pair(square.ratios[block]))):
            content = algebra.gcd(algebra.collect(part, system.variables).values())
            found += [base for base, _ in algebra.factor(algebra.plain(content)).powers]
    return [base for base in found if base != _MINUS_ONE]


def _unknowns(problem: ScaleProblem) -> list[_Unknown]:
    if not problem.symmetric:
        further = problem.edges[2:]
        constants = [_constants(problem, b) if further else [] for b in problem.blocks]
        return [
            [(edge, b, f)]
            for edge in problem.edges
            for b in problem.blocks
            for f in dict.fromkeys(_bases(problem, edge, b) + constants[b] * (edge in further))
        ]
    turn = problem.system.turn
    return [
        [("1", b, f), ("2", b, f.renamed(turn))]
        for b in problem.blocks
        for f in _bases(problem, "1", b)
    ]


def _scaling(problem: ScaleProblem, powers: list[tuple[_Unknown, int]]) -> Scaling | LaxPair:
    factors = {
        edge: [
            Factor.of((f, e) for places, e in powers for *at, f in places if at == [edge, block])
            for block in problem.blocks
        ]
        for edge in problem.edges
    }
    return problem.by_edge(factors)


def _propose(problem: ScaleProblem) -> Iterator[Scaling | LaxPair]:
    unknowns = _unknowns(problem)
    on_squares = [problem.on_squares(_scaling(problem, [(unknown, 1)])) for unknown in unknowns]
    contributions = [
        (square, [square.realised(own[number]) for own in on_squares])
        for number, square in enumerate(problem.squares)
    ]

    def equations(seed: int) -> list[list[int]]:
        rows = []
        for square, parts in contributions:
            point = square.face.point(("gauge-search", seed))
            for b, ratio in enumerate(square.ratios):
                row = [
                    point.logarithm(point.value(own[b])) if own[b].powers else 0 for own in parts
                ]
                rows.append([*row, point.logarithm(point.value(ratio))])
        return rows

    needed = max(sum(any(f.powers for f in own) for own in parts) for _, parts in contributions)
    samples = islice(at_generic_points(equations), needed + _SPARE_EQUATIONS)
    solutions = integer_solutions([row for rows in samples for row in rows], LOGARITHM_MODULUS)
    if solutions is None:
        return
    # Logarithms do not see signs, so the simplest solutions may fail where their neighbours fit.
    for layer in shortest(*solutions, _MOST):
        powers = (list(zip(unknowns, vector, strict=True)) for vector in layer)
        scalings = [problem.with_signs(_scaling(problem, own)) for own in powers]
        if fitting := [scaling for scaling in scalings if problem.fits(scaling)]:
            yield from fitting
            return


@hookimpl
def laxcore_strategies() -> list[Strategy]:
    description = "t as a product of fields and factors of det L, from a linear system"
    return [Strategy("gauge-search", _propose, description)]
