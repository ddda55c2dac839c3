"""From the candidates, a simple functionally independent set, each proved invariant."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from laxcore.plugin import Factor, ModularPoint, Polynomial, Span, at_generic_points
from laxcore_plugins.analyses.integrals.monodromy import on_staircase
from laxcore_plugins.analyses.integrals.reduction import Reduction


class Invariants(NamedTuple):
    integrals: list[Factor]
    two_step: list[Factor]
    """Invariant under the square of the map only."""


def _size(factor: Factor) -> tuple[int, int]:
    return sum(len(base) * abs(int(e)) for base, e in factor.powers), len(factor.powers)


def _advanced(reduction: Reduction, factor: Factor) -> Factor:
    return on_staircase(reduction, factor.renamed(reduction.advance), factor)


def are_equal(reduction: Reduction, a: Factor, b: Factor) -> bool:
    top, bottom = reduction.algebra.expand(a / b)
    return reduction.algebra.vanishes(top - bottom)


def _sum(reduction: Reduction, a: Factor, b: Factor) -> Factor:
    algebra = reduction.algebra
    (p, q), (r, s) = algebra.expand(a), algebra.expand(b)
    total = algebra.quotient(algebra.cancel(algebra.reduce([p * s + r * q, q * s])))
    return algebra.factor_quotient(total) if total else Factor()


def _without_constants(reduction: Reduction, factor: Factor) -> Factor:
    """Drop a constant factor and, from a Laurent polynomial, a constant term."""
    factor = factor.holding(reduction.variables)
    sums = [(base, e) for base, e in factor.powers if len(base) > 1]
    if len(sums) == 1 and sums[0][1] == 1:
        monomial = Factor.of(sums) / factor
        constant = tuple((min(base.symbols), int(e)) for base, e in monomial.powers)
        terms = [
            t
            for t in sums[0][0].terms
            if tuple(p for p in t[0] if p[0] in reduction.variables) != constant
        ]
        factor = reduction.algebra.factor(Polynomial.of(terms)) / monomial
    return factor.holding(reduction.variables)


def select(reduction: Reduction, candidates: Iterable[Factor]) -> Invariants:
    pool = list(dict.fromkeys(_without_constants(reduction, c) for c in candidates))
    return next(at_generic_points(lambda seed: _select(reduction, pool, seed)))


def _select(reduction: Reduction, pool: list[Factor], seed: int) -> Invariants:
    point = ModularPoint(reduction.face.roots, ("integrals", seed))

    def gradient(factor: Factor) -> dict[str, int]:
        """Of the logarithm, which has the same rank."""
        return point.logarithmic_gradient(factor, reduction.variables)

    integrals: list[Factor] = []
    gradients: list[dict[str, int]] = []
    two_step: list[Factor] = []
    queue = sorted(pool, key=_size)
    while queue:
        candidate = queue.pop(0)
        # A rank that grows at one point proves independence.
        if not Span(point, gradients).add(own := gradient(candidate)):
            continue
        image = _advanced(reduction, candidate)
        if are_equal(reduction, image, candidate):
            integrals.append(candidate)
            gradients.append(own)
        elif are_equal(reduction, _advanced(reduction, image), candidate):
            two_step.append(candidate)
            symmetric = (_sum(reduction, candidate, image), candidate * image)
            queue = sorted(queue + [_without_constants(reduction, f) for f in symmetric], key=_size)
    span = Span(point)
    return Invariants(integrals, [factor for factor in two_step if span.add(gradient(factor))])
