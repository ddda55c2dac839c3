"""Proposals for laws of any order from a Lax pair, by expanding its Riccati equation.

Let γ be the direction of ψ, scaled so that one entry is 1. Then Lγ = λ·T₁γ and Mγ = μ·T₂γ, and the
Lax equation says that log λ is a density with the flux −log μ. Where L has rank one, at k = k₀, the
next γ does not depend on the last. So each coefficient of γ in powers of k − k₀ is a local formula,
and each coefficient of log λ gives a law. For N × N matrices, N log λ − log det L does not see the
scale factor, which may hold radicals.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from laxcore.plugin import (
    LaxPair,
    Polynomial,
    Rational,
    Site,
    Undecided,
    matrices,
)
from laxcore_plugins.analyses.local.formula import Formula, Slot
from laxcore_plugins.analyses.local.quad import HERE, Place, Quad, minus, on_row

Series = list[Rational]
"""The first coefficients of a power series."""
_Matrices = Mapping[Place, matrices.Sparse]
"""One for each class of sites."""


class _Expanded(NamedTuple):
    """A matrix up to a scalar, as a polynomial in k − k₀ that does not vanish at k₀."""

    rows: list[list[Series]]
    determinant: Series
    """From its first coefficient that is not zero."""


def laws(quad: Quad, pair: LaxPair, direction: int, order: int) -> Iterator[Formula]:
    """One for each value of k at which the expansion works. Constants may still be missing."""
    with suppress(Undecided):
        L, M = (_matrices(quad, pair, own) for own in (direction, 3 - direction))
        held = {n for own in L.values() for entry in matrices.entries(own) for n in entry.symbols}
        if len(spectral := pair.system.spectral & held) != 1:
            return
        (k,) = spectral
        for value, is_dual in product(_special_values(quad, L[HERE], k), (False, True)):
            with suppress(ZeroDivisionError):
                # Each further coefficient reaches at most one step further.
                for count in (
                    range(1, order * len(L[HERE]) + 1) if L[HERE][2:] or not is_dual else ()
                ):
                    near, across = (
                        {h: _expanded(quad, a, k, value, count, is_dual) for h, a in own.items()}
                        for own in (L, M)
                    )
                    law = _law(quad, near, across, direction, count)
                    if (length := _length(law, direction)) >= order:
                        yield from [law.primitive(2 - direction)] * (length == order)
                        break


def _length(law: Formula, direction: int) -> int:
    """That of the longest term of its density, in steps."""
    terms = (s.log or value for s, value in law.slots.items() if s.part == 2 - direction)
    rows = ([place[direction - 1] for place in law.quad.places_in(own.symbols)] for own in terms)
    return max((max(own) - min(own) for own in rows if own), default=0)


def _matrices(quad: Quad, pair: LaxPair, direction: int) -> _Matrices:
    ring, found = quad.ring, {}
    for home in quad.homes:
        core, factors = pair.on(str(direction), Site(*home))
        if any((own / factors[0]).root > 1 for own in factors):
            raise Undecided("the rows have different radicals")
        scales = [ring((own / factors[0]).expr()) for own in factors]
        rows = zip(scales, ring.matrix(core), strict=True)
        found[home] = [{j: scale * entry for j, entry in row.items()} for scale, row in rows]
    return found


def _special_values(quad: Quad, L: matrices.Sparse, k: str) -> list[Rational]:
    """What to put for k, so that k = 0 becomes a zero of det L that no shift moves; or infinity."""
    ring, symbol = quad.ring, quad.ring.symbol(k)
    values = [symbol, 1 / symbol]
    for f, _ in ring.algebra.factor_quotient(matrices.determinant(L, ring).plain()).powers:
        if f.degree(k) == 1 and f.symbols <= {k, *quad.constants}:
            values.insert(-2, 2 * symbol - ring(f) / ring(f).diff(k))
    return list({own.plain(): own for own in values}.values())


def _expanded(
    quad: Quad, matrix: matrices.Sparse, k: str, value: Rational, count: int, is_dual: bool
) -> _Expanded:
    """The inverse transposes are a Lax pair too. They have rank one where L has rank N − 1."""
    ring, size = quad.ring, len(matrix)
    matrix = matrices.transposed(matrices.inverse(matrix, ring), size) if is_dual else matrix
    plain = [own.subs({k: value}).plain() for own in matrices.entries(matrix)]
    algebra = ring.algebra
    tops = algebra.cancel(algebra.over_one_denominator(list(map(algebra.pair, plain)))[:-1])
    matrix = matrices.refilled(matrix, map(ring.of, tops))

    def series(entry: Rational, skips_zeros: bool = False) -> Series:
        parts = list(map(ring.of, algebra.ring.coefficients(entry.top, k)))
        while skips_zeros and not parts[0]:
            parts.pop(0)
        return [*parts, *[ring(0)] * count][:count]

    rows = [[series(row.get(j, ring(0))) for j in range(size)] for row in matrix]
    return _Expanded(rows, series(matrices.determinant(matrix, ring), skips_zeros=True))


def _law(
    quad: Quad,
    L: Mapping[Place, _Expanded],
    M: Mapping[Place, _Expanded],
    direction: int,
    count: int,
) -> Formula:
    """From the last of `count` coefficients. Raises ZeroDivisionError if there is no expansion."""
    ring, back, size = quad.ring, on_row(direction, -1), len(L[HERE].rows)
    leading = [[{j: e[0] for j, e in enumerate(row)} for row in own.rows] for own in L.values()]
    if any(len(matrices.Echelon(ring, own)) != 1 for own in leading):
        raise ZeroDivisionError
    rows = [i for i in range(size) if all(any(own[i].values()) for own in leading)]
    if not rows:
        raise ZeroDivisionError
    # A factor that the entries of this row share would stand in every denominator.
    one = min(rows, key=lambda i: len(str(list(leading[0][i].values()))))
    # In the first step any vector will do that L does not send to zero.
    columns = (next(j for j, entry in own[one].items() if entry) for own in leading)
    gamma = {h: [[ring(int(i == j))] for i in range(size)] for h, j in zip(L, columns, strict=True)}
    for length in range(1, count + 1):
        images = {h: [_times(row, gamma[h], length) for row in L[h].rows] for h in L}
        before = {h: images[quad.home(minus(h, on_row(direction, 1)))] for h in L}
        gamma = {
            h: [[c.shift(Site(*back)) for c in _quotient(entry, own[one])] for entry in own]
            for h, own in before.items()
        }
    slots: list[tuple[Slot, Rational]] = []
    for (part, sign, matrix), home in product(((2 - direction, 1, L), (direction - 1, -1, M)), L):
        rows_of, determinant = matrix[home]
        for series, weight in ((_times(rows_of[one], gamma[home], count), size), (determinant, -1)):
            terms = (
                own for own in _logarithm(quad, series) if own[0] or quad.places_in(own[1].symbols)
            )
            slots += [(Slot(part, home, log), value * weight * sign) for log, value in terms]
    return Formula(quad, HERE, slots)


def _times(row: Sequence[Series], vector: Sequence[Series], count: int) -> Series:
    ring = row[0][0].ring
    return [
        ring.sum(
            a[n - i] * c for a, b in zip(row, vector, strict=True) for i, c in enumerate(b[: n + 1])
        )
        for n in range(count)
    ]


def _quotient(a: Series, b: Series) -> Series:
    found: Series = []
    for n, own in enumerate(a):
        found.append((own - b[0].ring.sum(c * b[n - i] for i, c in enumerate(found))) / b[0])
    return found


def _logarithm(quad: Quad, series: Series) -> list[tuple[Polynomial | None, Rational]]:
    """The last coefficient of its logarithm."""
    if series[1:]:
        slope = [own * n for n, own in enumerate(series)][1:]
        return [(None, _quotient(slope, series)[-1] * Fraction(1, len(slope)))]
    return [(f, quad.ring(-e)) for f, e in quad.exponents(1 / series[0]).items()]
