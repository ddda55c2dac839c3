"""Small integer solutions of a linear system that is known modulo a prime."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from math import isqrt, lcm

from laxcore.plugin import Residues, integer_vectors, matrices

Vector = tuple[int, ...]


def integer_solutions(rows: list[list[int]], prime: int) -> tuple[Vector, list[Vector]] | None:
    """One solution and a basis of the kernel. The last column is the right-hand side."""
    count, bound = len(rows[0]) - 1, isqrt(prime // 2)
    solution = (0,) * count
    kernel = [tuple(int(i == j) for j in range(count)) for i in range(count)]
    for row in matrices.Echelon(Residues(prime), (dict(enumerate(r)) for r in rows)).rows.values():
        fractions = {j: integer_vectors.fraction(a, prime, bound) for j, a in row.items()}
        scale = lcm(*(f.denominator for f in fractions.values()))
        equation = {j: int(f * scale) for j, f in fractions.items()}
        target = equation.pop(count, 0)
        form = partial(_applied, equation)
        moving, kernel = integer_vectors.euclid(kernel, form, integer_vectors.plus)
        if gap := target - form(solution):
            if not moving or gap % form(moving):
                return None
            solution = integer_vectors.plus(solution, gap // form(moving), moving)
    return solution, kernel


def _applied(equation: Mapping[int, int], vector: Vector) -> int:
    return sum([c * vector[j] for j, c in equation.items()])


def _length(vector: Vector) -> int:
    return sum(map(abs, vector))


def shortest(solution: Vector, kernel: list[Vector], most: int) -> Iterator[list[Vector]]:
    """Up to `most` of the shortest solutions that descent finds; then as many neighbours."""

    def neighbours(vector: Vector) -> list[Vector]:
        return [integer_vectors.plus(vector, sign, step) for step in kernel for sign in (1, -1)]

    best = sorted(integer_vectors.descent(solution, neighbours, _length, most))[:most]
    yield best
    yield sorted(
        {v for b in best for v in neighbours(b)} - set(best), key=lambda v: (_length(v), v)
    )[:most]
