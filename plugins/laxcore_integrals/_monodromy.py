"""The monodromy matrix along the staircase, and the coefficients of its invariants.

One step of the map only conjugates the monodromy, so its characteristic polynomial stays the
same for every k. Each coefficient in k is therefore a candidate for an integral.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from laxcore.plugin import Algebra, Cores, Element, Factor, Scaling, Undecided
from laxcore_integrals._staircase import Staircase, Step

Square = list[list[Element]]


class Scaled(NamedTuple):
    """factor × matrix, the matrix being polynomial."""

    factor: Factor
    matrix: Square


def _product(algebra: Algebra, a: Square, b: Square) -> Square:
    return [
        [
            sum((x * y for x, y in zip(row, column, strict=True)), algebra.zero)
            for column in zip(*b, strict=True)
        ]
        for row in a
    ]


def _characteristic(algebra: Algebra, a: Square, count: int) -> Iterator[tuple[Element, Square]]:
    """By Faddeev and LeVerrier: the first coefficients c_j, and B_j with A B_n = −c_n I."""
    size = range(len(a))
    b = [[algebra.constant(int(i == j)) for j in size] for i in size]
    for j in range(1, count + 1):
        trace = sum((a[i][m] * b[m][i] for i in size for m in size), algebra.zero)
        c = algebra.ring.divide(-trace, algebra.constant(j))
        yield c, b
        if j < count:
            b = _product(algebra, a, b)
            for i in size:
                b[i][i] = b[i][i] + c


def _factored(algebra: Algebra, a: Element) -> Factor:
    if not algebra.size(a):
        raise Undecided("a Lax matrix is singular or undefined on the solutions of this period")
    return algebra.factor(algebra.plain(a))


def on_staircase(stairs: Staircase, factor: Factor) -> Factor:
    """In the free variables, and factored."""
    algebra, result = stairs.algebra, Factor()
    for base, exponent in factor.powers:
        top, bottom = stairs.solved.reduce([algebra.lift(base), algebra.one])
        result *= (_factored(algebra, top) / _factored(algebra, bottom)) ** exponent
    return result


def _step(
    stairs: Staircase, cores: Cores, scaling: Scaling, step: Step, block: int
) -> tuple[Scaled, Factor, int]:
    """The matrix that carries a block of ψ over a step, its determinant, and the new block."""
    algebra, names, direction = stairs.algebra, stairs.at(step.site), step.direction
    sources = [cores.source(direction, b) for b in range(len(cores.blocks))]
    rows = block if step.backwards else sources.index(block)
    entries = [algebra.pair(e.renamed(names)) for row in cores.block(direction, rows) for e in row]
    *flat, denominator = algebra.cancel(stairs.solved.reduce(algebra.over_one_denominator(entries)))
    n = len(cores.blocks[rows])
    matrix = [flat[i * n : (i + 1) * n] for i in range(n)]
    *_, (last, adjugate) = _characteristic(algebra, matrix, n)
    (top,) = algebra.reduce([last])
    (top,) = algebra.without_hidden_content([top], stairs.variables)
    determinant = _factored(algebra, top)
    if scaling.t_odd:  # A factor that alternates is not periodic; the determinant's is.
        factor = determinant ** Fraction(-1, n)
    else:
        given = (scaling.t if direction == "1" else scaling.s)[rows]
        factor = on_staircase(stairs, given.renamed(names)) / _factored(algebra, denominator)
    if step.backwards:
        return (
            Scaled((factor * determinant) ** -1, adjugate),
            (factor**n * determinant) ** -1,
            sources[rows],
        )
    return Scaled(factor, matrix), factor**n * determinant, rows


def candidates(stairs: Staircase, cores: Cores, scaling: Scaling) -> Iterator[Factor]:
    """Rational functions that should be invariant, at least after a few steps."""
    algebra = stairs.algebra
    for start, rows in enumerate(cores.blocks):
        n, block = len(rows), start
        total = Scaled(
            Factor(), [[algebra.constant(int(i == j)) for j in range(n)] for i in range(n)]
        )
        determinant = Factor()
        while True:  # Blocks may be permuted, and come back only after several periods.
            for step in stairs.steps():
                (factor, matrix), own, block = _step(stairs, cores, scaling, step, block)
                flat = algebra.reduce(
                    [e for row in _product(algebra, matrix, total.matrix) for e in row]
                )
                total = Scaled(total.factor * factor, [flat[i * n : (i + 1) * n] for i in range(n)])
                determinant *= own
            if block == start:
                break
        for j, (c, _) in enumerate(_characteristic(algebra, total.matrix, n - 1), 1):
            yield from _coefficients(stairs, c, total.factor**j)
        yield from _coefficients(stairs, algebra.one, determinant)


def _coefficients(stairs: Staircase, polynomial: Element, factor: Factor) -> Iterator[Factor]:
    """The coefficients in k of polynomial × factor, freed of radicals by a power or a quotient."""
    algebra, spectral = stairs.algebra, stairs.system.spectral
    factor = factor.holding(stairs.variables)
    moving = factor.holding(spectral)
    top, bottom = algebra.expand(moving**moving.root)
    fixed = (factor / moving) ** moving.root
    pair = algebra.cancel(algebra.reduce([polynomial**moving.root * top, bottom]))
    tops, bottoms = (sorted(algebra.collect(a, spectral).values(), key=algebra.size) for a in pair)
    unit = _factored(algebra, bottoms[0])
    yield from (_factored(algebra, c) / unit for c in bottoms[1:])
    parts = [_factored(algebra, c) for c in tops]
    yield from ((part / unit * fixed) ** fixed.root for part in parts)
    if fixed.root > 1:
        yield from (part / parts[0] for part in parts[1:])
