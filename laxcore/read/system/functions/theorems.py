"""The addition theorems. Each takes the values at two arguments, and gives those at their sum."""

from __future__ import annotations

from fractions import Fraction
from math import comb

from laxcore.algebra.expression import (
    MINUS_ONE,
    ONE,
    ZERO,
    Expr,
    add,
    divide,
    multiply,
    negate,
    number,
    power,
    subtract,
)

Pair = tuple[Expr, Expr]
"""The sine and the cosine, circular or hyperbolic."""
Triple = tuple[Expr, Expr, Expr]
"""sn, cn and dn."""
CIRCULAR, HYPERBOLIC = -1, 1
"""The sign in cos(a + b) = cos a cos b ± sin a sin b."""
_HALF = number(Fraction(1, 2))
_ROOT_2, _ROOT_3 = (power(number(n), Fraction(1, 2)) for n in (2, 3))
_SINES = {0: ZERO, 2: _HALF, 3: multiply([_HALF, _ROOT_2]), 4: multiply([_HALF, _ROOT_3]), 6: ONE}
"""By twelfths of π."""


def added(a: Pair, b: Pair, sign: int) -> Pair:
    sine = add([multiply([a[0], b[1]]), multiply([a[1], b[0]])])
    return sine, add([multiply([a[1], b[1]]), multiply([number(sign), a[0], b[0]])])


def multiplied(a: Pair, n: int, sign: int) -> Pair:
    """By the formula of de Moivre."""

    def term(j: int) -> Expr:
        powers = (power(base, e) for base, e in zip(a, (j, abs(n) - j), strict=True) if e)
        return multiply([number(comb(abs(n), j) * sign ** (j // 2)), *powers])

    sine, cosine = (add(map(term, range(first, abs(n) + 1, 2))) for first in (1, 0))
    return sine if n > 0 else negate(sine), cosine


def from_exponential(e: Expr) -> Pair:
    return multiply([_HALF, subtract(e, power(e, -1))]), multiply([_HALF, add([e, power(e, -1)])])


def at_a_part_of_pi(part: Fraction) -> Pair | None:
    """Where √2 or √3 will do."""

    def sine(twelfths: int) -> Expr:
        own = _SINES[min(twelfths % 12, 12 - twelfths % 12)]
        return negate(own) if twelfths % 24 > 12 else own

    if part.denominator not in (1, 2, 3, 4, 6):
        return None
    return sine(int(12 * part)), sine(int(12 * part) + 6)


def jacobi_parts(a: Triple, b: Triple, m: Expr) -> tuple[Triple, Expr]:
    """The three numerators and their denominator, for the square m of the modulus."""
    (s, c, d), (S, C, D) = a, b
    tops = (
        add([multiply([s, C, D]), multiply([S, c, d])]),
        add([multiply([c, C]), multiply([MINUS_ONE, s, S, d, D])]),
        add([multiply([d, D]), multiply([MINUS_ONE, m, s, S, c, C])]),
    )
    return tops, subtract(ONE, multiply([m, _squared(s), _squared(S)]))


def jacobi_added(a: Triple, b: Triple, m: Expr) -> Triple:
    (s, c, d), bottom = jacobi_parts(a, b, m)
    return divide(s, bottom), divide(c, bottom), divide(d, bottom)


def jacobi_multiplied(a: Triple, n: int, m: Expr) -> Triple:
    if n < 0:
        s, c, d = jacobi_multiplied(a, -n, m)
        return negate(s), c, d
    halves = (jacobi_multiplied(a, own, m) for own in (n // 2, n - n // 2))
    return a if n == 1 else jacobi_added(next(halves), next(halves), m)


def _squared(a: Expr) -> Expr:
    return power(negate(a) if str(a).startswith("-") else a, 2)
