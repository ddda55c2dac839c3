"""Dense matrices modulo a prime, and whether some of them generate all others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul

from laxcore.algebra import univariate
from laxcore.algebra.points import draw

Dense = list[list[int]]
_SMALL = 3
_TRIES = 16


def product(a: Dense, b: Dense, prime: int) -> Dense:
    columns = transposed(b)
    return [[sum(map(mul, row, column)) % prime for column in columns] for row in a]


def transposed(a: Dense) -> Dense:
    return [list(column) for column in zip(*a, strict=True)]


def solve(a: Dense, b: Dense, prime: int) -> Dense:
    """a⁻¹b. Raises ZeroDivisionError if a is singular."""
    size = len(a)
    basis = _Echelon(prime)
    for left, right in zip(a, b, strict=True):
        basis.add(left + right)
    if sorted(basis.rows) != list(range(size)):
        raise ZeroDivisionError
    solved: dict[int, list[int]] = {}
    for i in reversed(range(size)):
        row = basis.rows[i][size:]
        for j, later in solved.items():
            if multiple := basis.rows[i][j]:
                row = [x - multiple * y for x, y in zip(row, later, strict=True)]
        solved[i] = [x % prime for x in row]
    return [solved[i] for i in range(size)]


class _Echelon:
    def __init__(self, prime: int) -> None:
        self.prime, self.rows = prime, dict[int, list[int]]()

    def add(self, row: list[int]) -> bool:
        """Whether the rank grew."""
        prime = self.prime
        for j in range(len(row)):
            if not (entry := row[j] % prime):
                continue
            if j not in self.rows:
                scale = pow(entry, -1, prime)
                self.rows[j] = [x * scale % prime for x in row]
                return True
            row = [x - entry * y for x, y in zip(row, self.rows[j], strict=True)]
        return False


def _fills(start: Dense, generators: Sequence[Dense], prime: int) -> bool:
    """Whether the products of the generators with `start` span all matrices of its shape."""
    basis, queue, full = _Echelon(prime), [start], len(start) * len(start[0])
    for item in queue:
        if basis.add([entry for row in item for entry in row]):
            if len(basis.rows) == full:
                return True
            queue += [product(generator, item, prime) for generator in generators]
    return False


def generate_everything(generators: Sequence[Dense], prime: int) -> bool:
    """Whether their products span all N × N matrices. Only True is certain."""
    size = len(generators[0])
    if size <= _SMALL:
        return _fills([[int(i == j) for j in range(size)] for i in range(size)], generators, prime)
    # Norton's test, which needs N³ operations and not N⁶. Let an element of the algebra have one
    # eigenvector for some eigenvalue. An invariant subspace then holds that vector, or else its
    # annihilator holds the eigenvector of the transpose.
    elements = [*generators, product(generators[0], generators[-1], prime)]
    for attempt in range(_TRIES):

        def random(name: object, attempt: int = attempt) -> int:
            return draw((prime, attempt), str(name)) % prime

        weights = [random(n) for n in range(len(elements))]
        theta = [
            [sum(map(mul, weights, cell)) % prime for cell in zip(*rows, strict=True)]
            for rows in zip(*elements, strict=True)
        ]
        if vectors := _eigenvectors(theta, random, prime):
            duals = list(map(transposed, generators))
            return _fills(vectors[0], generators, prime) and _fills(vectors[1], duals, prime)
    return False


def _eigenvectors(a: Dense, random: Callable[[object], int], prime: int) -> list[Dense]:
    """Of a and of its transpose, for an eigenvalue that has no others; or nothing."""
    size, orbits = len(a), []
    for matrix in (a, transposed(a)):
        vectors = [[random(("vector", i)) for i in range(size)]]
        for _ in range(size):
            vectors.append([sum(map(mul, row, vectors[-1])) % prime for row in matrix])
        orbits.append(vectors)
    *first, last = orbits[0]
    try:  # With a cyclic vector, every eigenspace is a line.
        lower = solve(transposed(first), transposed([last]), prime)
    except ZeroDivisionError:
        return []
    characteristic = [-c % prime for (c,) in lower] + [1]
    if (eigenvalue := univariate.root(characteristic, prime)) is None:
        return []
    cofactor, _ = univariate.divided(characteristic, [-eigenvalue, 1], prime)
    return [transposed(product([cofactor], orbit[:-1], prime)) for orbit in orbits]
