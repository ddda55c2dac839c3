"""The rational generating function that fits some degrees, and the growth that it implies.

The degrees grow like nᵏ if all poles are roots of unity, with k + 1 the order of the pole at 1.
Otherwise they grow like λⁿ, where 1/λ is the nearest pole, and the entropy is log λ.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from laxcore.plugin import Algebra, Backend, Expr, Polynomial, Power, Product, saved

GROWTHS = ("bounded", "linear", "quadratic", "polynomial", "exponential")


class Recurrence(NamedTuple):
    """The shortest that some terms satisfy."""

    denominator: list[Fraction]
    """Of the generating function, from 1 upwards."""
    order: int
    predicted: int
    """How many terms were left over when it had been found, and came out right."""

    def following(self, terms: Sequence[int]) -> Fraction:
        pairs = zip(self.denominator[1:], reversed(terms), strict=False)
        return -sum((c * term for c, term in pairs), Fraction(0))


def recurrence(terms: Sequence[int]) -> Recurrence:
    """By the algorithm of Berlekamp and Massey, over the rationals."""
    now, before = [Fraction(1)], [Fraction(1)]
    order, last_miss, gap = 0, Fraction(1), 1
    for n, term in enumerate(terms):
        if miss := term - Recurrence(now, order, 0).following(terms[:n]):
            pairs = zip_longest(now, [0] * gap + before, fillvalue=0)
            corrected = [a - miss / last_miss * b for a, b in pairs]
            if 2 * order <= n:
                before, order, last_miss, gap = now, n + 1 - order, miss, 0
            now = corrected
        gap += 1
    while not now[-1]:
        now.pop()
    return Recurrence(now, order, len(terms) - 2 * order)


@saved
class Fit(NamedTuple):
    growth: str
    power: int | None
    """The k of nᵏ."""
    entropy: float
    generating_function: Expr
    """In s."""
    minimal_polynomial: Expr | None
    """Of λ, in z."""
    predicted: int


def fit(terms: Sequence[int], found: Recurrence, backend: Backend) -> Fit | None:
    """None if the recurrence could not go on giving positive integers."""
    if any(c.denominator > 1 for c in found.denominator):
        return None
    algebra, bottom = Algebra(backend, ["s"]), list(map(int, found.denominator))
    top = [sum(c * terms[n - i] for i, c in enumerate(bottom[: n + 1])) for n in range(found.order)]
    factors = algebra.factor(_polynomial(bottom, "s")).powers
    poles = {tuple(_coefficients(f)): int(e) for f, e in factors if f.symbols}
    below = (Power(_polynomial(f, "s").expr(), Fraction(-poles[f])) for f in sorted(poles, key=len))
    function = Product((_polynomial(top, "s").expr(), *below)).replaced({})
    if others := [f for f in poles if not _is_cyclotomic(f)]:
        if (largest := _largest_root(others)) is None:
            return None
        minimal, root = largest
        return Fit(
            "exponential", None, math.log(root), function, _descending(minimal), found.predicted
        )
    order = poles.get((1, -1), 0)
    if not order or order < max(poles.values()):
        return None
    return Fit(GROWTHS[min(order - 1, 3)], order - 1, 0.0, function, None, found.predicted)


def _polynomial(coefficients: Sequence[int], name: str) -> Polynomial:
    return Polynomial.of((((name, e),) * (e > 0), c) for e, c in enumerate(coefficients))


def _coefficients(f: Polynomial) -> list[int]:
    """From the constant term, which is made 1. They are those of the monic polynomial for 1/s."""
    by_degree = {monomial[0][1] if monomial else 0: c for monomial, c in f.terms}
    return [by_degree.get(e, 0) * by_degree[0] for e in range(max(by_degree) + 1)]


def _descending(coefficients: Sequence[int]) -> Expr:
    return Polynomial(_polynomial(coefficients[::-1], "z").terms[::-1]).expr()


def _is_cyclotomic(f: Sequence[int]) -> bool:
    """Whether 1/f has a period. One of degree d divides 1 − sⁿ for an n below 2d² + 1."""
    start = [0] * (len(f) - 2) + [1]
    state = start
    for _ in range(2 * (len(f) - 1) ** 2):
        state = [*state[1:], -sum(c * a for c, a in zip(f[1:], reversed(state), strict=True))]
        if state == start:
            return True
    return False


def _taylor(f: Sequence[int], at: Fraction) -> list[Fraction]:
    """The coefficients around a point, highest first, by Horner's scheme."""
    row = list(map(Fraction, f))
    for end in range(len(row), 1, -1):
        for i in range(1, end):
            row[i] += at * row[i - 1]
    return row


def _largest_root(polynomials: Sequence[Sequence[int]]) -> tuple[Sequence[int], Fraction] | None:
    """The real root past which all derivatives of all of them are positive, and whose it is."""
    low, high = Fraction(1), Fraction(1 + max(abs(c) for f in polynomials for c in f))
    while high - low > Fraction(1, 2**56):
        middle = (low + high) / 2
        if all(c > 0 for f in polynomials for c in _taylor(f, middle)):
            high = middle
        else:
            low = middle
    return next(((f, high) for f in polynomials if _taylor(f, low)[-1] <= 0), None)
