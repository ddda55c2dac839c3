"""The monodromy matrix along the staircase, and the coefficients of its invariants.

One step of the map only conjugates the monodromy, so its characteristic polynomial stays the
same for every k. Each coefficient in k is therefore a candidate for an integral.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from laxcore.plugin import (
    Algebra,
    Element,
    Factor,
    Polynomials,
    Result,
    Step,
    Undecided,
    matrices,
    monodromy,
)
from laxcore_plugins.analyses.integrals.reduction import Reduction
from laxcore_plugins.analyses.integrals.size import require_short_entries, require_short_invariant

_ONE, _LONG = Factor(), 100


class Scaled(NamedTuple):
    """factor × matrix, the matrix being polynomial."""

    factor: Factor
    matrix: matrices.Sparse


def _factored(algebra: Algebra, a: Element) -> Factor:
    if algebra.is_zero(a):
        raise Undecided("a Lax matrix is singular or undefined on the solutions of this period")
    return algebra.factor(algebra.plain(a))


def on_staircase(reduction: Reduction, factor: Factor, likely: Factor = _ONE) -> Factor:
    """In the free variables, and factored. To divide by a `likely` factor spares that work."""
    algebra, result = reduction.algebra, Factor()
    for base, exponent in factor.powers:
        top, bottom = reduction.reduce([algebra.lift(base), algebra.one])
        for f, _ in likely.powers if algebra.size(top) > _LONG else ():
            if len(f) > _LONG and (rest := algebra.ring.divide(top, algebra.lift(f))) is not None:
                top, result = rest, result * Factor.of([(f, exponent)])
        result *= (_factored(algebra, top) / _factored(algebra, bottom)) ** exponent
    return result


def _step(reduction: Reduction, pair: Result, step: Step, block: int) -> tuple[Scaled, Factor, int]:
    """The matrix that carries a block of ψ over a step, its determinant, and the new block."""
    _, _, cores, _, scaling, _ = pair.stages_at(step.site)
    assert cores is not None and scaling is not None
    algebra, names, direction = reduction.algebra, reduction.at(step.site), step.direction
    sources = [cores.source(direction, b) for b in range(len(cores.blocks))]
    rows = block if step.backwards else sources.index(block)
    entries = [algebra.pair(e.renamed(names)) for row in cores.block(direction, rows) for e in row]
    *flat, denominator = algebra.cancel(reduction.reduce(algebra.over_one_denominator(entries)))
    n = len(cores.blocks[rows])
    matrix = [dict(enumerate(flat[i * n : (i + 1) * n])) for i in range(n)]
    *_, (last, adjugate) = matrices.characteristic(matrix, n, Polynomials(algebra))
    (top,) = algebra.reduce([last])
    (top,) = algebra.without_hidden_content([top], reduction.variables)
    determinant = _factored(algebra, top)
    if scaling.t_odd or scaling.t2:
        # A factor that changes need not be periodic, but the determinant's is.
        factor = determinant ** Fraction(-1, n)
    else:
        given = (scaling.t if direction == "1" else scaling.s)[rows]
        factor = on_staircase(reduction, given.renamed(names)) / _factored(algebra, denominator)
    if step.backwards:
        return (
            Scaled((factor * determinant) ** -1, adjugate),
            (factor**n * determinant) ** -1,
            sources[rows],
        )
    return Scaled(factor, matrix), factor**n * determinant, rows


def is_regular(reduction: Reduction, pair: Result) -> bool:
    """Whether the Lax matrices on the staircase are defined and invertible."""
    assert pair.stages.cores is not None
    try:
        for step in reduction.staircase.steps():
            for block in range(len(pair.stages.cores.blocks)):
                _step(reduction, pair, step, block)
    except Undecided:
        return False
    return True


def _product(algebra: Algebra, steps: list[matrices.Sparse], eagerly: bool) -> matrices.Sparse:
    longest: list[int] = []

    def reduced(matrix: matrices.Sparse) -> matrices.Sparse:
        entries = algebra.reduce(matrices.entries(matrix))
        longest.append(max(map(algebra.size, entries)))
        require_short_entries(longest, len(steps), eagerly)
        return matrices.refilled(matrix, entries)

    return monodromy(steps, Polynomials(algebra), reduced)


def one_period(
    reduction: Reduction, pair: Result, start: int
) -> tuple[list[matrices.Sparse], Factor, Factor]:
    """The polynomial matrices that carry a block of ψ, their scalar factor, and the determinant."""
    steps: list[matrices.Sparse] = []
    block, factor, determinant = start, Factor(), Factor()
    while not steps or block != start:  # Blocks may come back only after several periods.
        for step in reduction.staircase.steps():
            scaled, own, block = _step(reduction, pair, step, block)
            steps.append(scaled.matrix)
            factor, determinant = factor * scaled.factor, determinant * own
    return steps, factor, determinant


def candidates(reduction: Reduction, pair: Result, eagerly: bool = False) -> Iterator[Factor]:
    """Rational functions that should be invariant, at least after a few steps.

    Raises TooLong; `eagerly` as soon as the brackets of a 2 × 2 pair's integrals are out of reach.
    """
    algebra, polynomials = reduction.algebra, Polynomials(reduction.algebra)
    cores = pair.stages.cores
    assert cores is not None

    for start, rows in enumerate(cores.blocks):
        steps, factor, determinant = one_period(reduction, pair, start)
        total, count = _product(algebra, steps, eagerly and len(rows) == 2), len(rows) - 1
        longest = max(map(algebra.size, matrices.entries(total)))
        for j, (c, _) in enumerate(matrices.characteristic(total, count, polynomials), 1):
            require_short_invariant(algebra.size(c), longest if j < count else 1)
            yield from _coefficients(reduction, c, factor**j)
        yield from _coefficients(reduction, algebra.one, determinant)


def _coefficients(reduction: Reduction, polynomial: Element, factor: Factor) -> Iterator[Factor]:
    """The coefficients in k of polynomial × factor, freed of radicals by a power or a quotient."""
    algebra, spectral = reduction.algebra, reduction.system.spectral
    factor = factor.holding(reduction.variables)
    moving = factor.holding(spectral)
    top, bottom = algebra.expand(moving**moving.root)
    fixed = (factor / moving) ** moving.root
    require_short_invariant(size := algebra.size(polynomial), size if moving.root > 1 else 1)
    pair = algebra.cancel(algebra.reduce([polynomial**moving.root * top, bottom]))
    tops, bottoms = (sorted(algebra.collect(a, spectral).values(), key=algebra.size) for a in pair)
    unit = _factored(algebra, bottoms[0])
    yield from (_factored(algebra, c) / unit for c in bottoms[1:])
    parts = [_factored(algebra, c) for c in tops]
    yield from ((part / unit * fixed) ** fixed.root for part in parts)
    if fixed.root > 1:
        yield from (part / parts[0] for part in parts[1:])
