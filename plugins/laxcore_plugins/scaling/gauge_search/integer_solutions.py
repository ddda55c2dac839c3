"""Small integer solutions of a linear system that is known modulo a prime."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt, lcm

from laxcore.plugin import Residues, matrices

Vector = tuple[int, ...]


def _fraction(residue: int, prime: int) -> Fraction:
    """The small fraction that a residue stands for."""
    high, low = (prime, 0), (residue, 1)
    while low[0] > isqrt(prime // 2):
        quotient = high[0] // low[0]
        high, low = low, (high[0] - quotient * low[0], high[1] - quotient * low[1])
    return Fraction(*low)


def _plus(a: Vector, multiple: int, b: Vector) -> Vector:
    return tuple(x + multiple * y for x, y in zip(a, b, strict=True))


def integer_solutions(rows: list[list[int]], prime: int) -> tuple[Vector, list[Vector]] | None:
    """One solution and a basis of the kernel. The last column is the right-hand side."""
    count = len(rows[0]) - 1
    solution = (0,) * count
    kernel = [tuple(int(i == j) for j in range(count)) for i in range(count)]
    for row in matrices.Echelon(Residues(prime), (dict(enumerate(r)) for r in rows)).rows.values():
        fractions = {j: _fraction(a, prime) for j, a in row.items()}
        scale = lcm(*(f.denominator for f in fractions.values()))
        equation = {j: int(f * scale) for j, f in fractions.items()}
        target = equation.pop(count, 0)
        # Euclid's algorithm on the kernel, until one vector alone moves this equation.
        valued = [(sum(c * vector[j] for j, c in equation.items()), vector) for vector in kernel]
        moving = [item for item in valued if item[0]]
        kernel = [vector for value, vector in valued if not value]
        while len(moving) > 1:
            (least, pivot), *others = sorted(moving, key=lambda item: abs(item[0]))
            reduced = [(v % least, _plus(w, -(v // least), pivot)) for v, w in others]
            moving = [(least, pivot), *(item for item in reduced if item[0])]
            kernel += [vector for value, vector in reduced if not value]
        gap = target - sum(c * solution[j] for j, c in equation.items())
        if gap and (not moving or gap % moving[0][0]):
            return None
        if gap:
            solution = _plus(solution, gap // moving[0][0], moving[0][1])
    return solution, kernel


def _length(vector: Vector) -> int:
    return sum(map(abs, vector))


def shortest(solution: Vector, kernel: list[Vector], most: int) -> Iterator[list[Vector]]:
    """Up to `most` of the shortest solutions that descent finds; then as many neighbours."""

    def neighbours(vector: Vector) -> list[Vector]:
        return [_plus(vector, sign, step) for step in kernel for sign in (1, -1)]

    best, explored = [solution], 0
    while explored < min(len(best), most):
        near = neighbours(best[explored])
        lowest = min(near, key=_length, default=best[0])
        if _length(lowest) < _length(best[0]):
            best, explored = [lowest], 0
        else:
            best += [v for v in near if _length(v) == _length(best[0]) and v not in best]
            explored += 1
    best = sorted(best)[:most]
    yield best
    yield sorted(
        {v for b in best for v in neighbours(b)} - set(best), key=lambda v: (_length(v), v)
    )[:most]
