"""Scaling the spectral parameter so that the numbers in a pair are small."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import gcd, lcm

from laxcore.plugin import Polynomial

_Scales = tuple[Fraction, Fraction]
_MOVES = [
    (Fraction(prime) ** i, Fraction(prime) ** j)
    for prime in (2, 3)
    for i, j in product(range(-2, 3), range(-3, 4))
]


def with_small_numbers(
    L: Sequence[Polynomial], M: Sequence[Polynomial], curve: Sequence[Polynomial], k: str, K: str
) -> list[list[Polynomial]]:
    """After k → αk and K → βK, each without a common factor. `curve` holds any relation for K."""
    groups = L, M, curve

    def degrees(monomial: tuple[tuple[str, int], ...]) -> tuple[int, int]:
        return dict(monomial).get(k, 0), dict(monomial).get(K, 0)

    contents: list[dict[tuple[int, int], int]] = [{} for _ in groups]
    for own, group in zip(contents, groups, strict=True):
        for monomial, c in (term for f in group for term in f.terms):
            own[degrees(monomial)] = gcd(own.get(degrees(monomial), 0), c)

    def scaled(own: dict[tuple[int, int], int], by: _Scales) -> dict[tuple[int, int], int]:
        values = {(i, j): c * by[0] ** i * by[1] ** j for (i, j), c in own.items()}
        bottom = lcm(*(value.denominator for value in values.values()))
        top = gcd(*(value.numerator for value in values.values()))
        return {key: int(value * bottom / top) for key, value in values.items()}

    def size(by: _Scales) -> int:
        return sum(c.bit_length() for own in contents for c in scaled(own, by).values())

    best = Fraction(1), Fraction(1)
    while size(better := min(((best[0] * a, best[1] * b) for a, b in _MOVES), key=size)) < size(
        best
    ):
        best = better

    def applied(n: int, by: _Scales) -> list[Polynomial]:
        old, new = contents[n], scaled(contents[n], by)
        return [
            Polynomial.of((m, c // old[degrees(m)] * new[degrees(m)]) for m, c in f.terms)
            for f in groups[n]
        ]

    # K is to be of order 1 where the other symbols are, for those who put floats into the pair.
    for relation in applied(2, best):
        parts = [sum(c * c for m, c in relation.terms if degrees(m)[1] == e) for e in (0, 2)]
        best = best[0], best[1] * 2 ** max(0, (parts[0] // parts[1]).bit_length() // 4 - 2)
    return [applied(n, best) for n in range(len(groups))]
