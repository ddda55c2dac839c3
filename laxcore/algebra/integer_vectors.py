"""Vectors of integers, such as exponents: Euclid's algorithm on them, and short ones.

>>> euclid([(6, 1), (4, 0)], lambda vector: vector[0], plus)
((2, 1), [(0, -2)])
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any, TypeVar

T = TypeVar("T")
Vector = tuple[int, ...]


def plus(a: Sequence[int], multiple: int, b: Sequence[int]) -> Vector:
    return tuple([x + multiple * y for x, y in zip(a, b, strict=True)])


def combination(start: Sequence[int], terms: Iterable[tuple[int, Sequence[int]]]) -> Vector:
    """`start` plus the vectors of `terms`, each times its weight."""
    for weight, vector in terms:
        start = plus(start, weight, vector) if weight else start
    return tuple(start)


def euclid(
    basis: Iterable[T], form: Callable[[T], int], added: Callable[[T, int, T], T]
) -> tuple[T | None, list[T]]:
    """Another basis, in which a linear form is zero on all vectors but the first, if there is one.

    `added(a, n, b)` is a + n b.
    """
    moving, kernel = list(basis), list[T]()
    while True:
        kernel += [own for own in moving if not form(own)]
        moving = sorted(filter(form, moving), key=lambda own: abs(form(own)))
        if len(moving) < 2:
            return next(iter(moving), None), kernel
        pivot, least = moving[0], form(moving[0])
        moving[1:] = [added(own, -(form(own) // least), pivot) for own in moving[1:]]


def descent(
    start: Vector,
    neighbours: Callable[[Vector], Iterable[Vector]],
    length: Callable[[Vector], Any],
    most: int = 1,
) -> list[Vector]:
    """The shortest that steps to neighbours lead to. Up to `most` of one length are explored."""
    best, explored = [start], 0
    while explored < min(len(best), most):
        near = {own: length(own) for own in neighbours(best[explored])}
        lowest, reached = min(near, key=near.__getitem__, default=start), length(best[0])
        if near and near[lowest] < reached:
            best, explored = [lowest], 0
        else:
            best += [own for own in near if near[own] == reached and own not in best]
            explored += 1
    return best


def small(residue: int, modulus: int) -> Fraction | None:
    """The fraction that a residue stands for, if it is too short to be chance."""
    bound = isqrt(isqrt(modulus))
    return own if (own := fraction(residue, modulus, bound)).denominator <= bound else None


def fraction(residue: int, modulus: int, bound: int) -> Fraction:
    """The one that a residue stands for, by Euclid's algorithm. Its numerator is within `bound`."""
    high, low = (modulus, 0), (residue, 1)
    while low[0] > bound:
        quotient = high[0] // low[0]
        high, low = low, (high[0] - quotient * low[0], high[1] - quotient * low[1])
    return Fraction(*low)
