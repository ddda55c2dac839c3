"""Do some matrices modulo a prime generate all others?"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from laxcore.algebra import matrices, univariate
from laxcore.algebra.domains import Residues
from laxcore.algebra.matrices import Echelon, Sparse
from laxcore.algebra.points import draw
from laxcore.algebra.prime_field import PrimeField

_SMALL = 3
_TRIES = 16


def generate_everything(generators: Sequence[Sparse], field: PrimeField) -> bool:
    """Whether their products span all N × N matrices. Only True is certain."""
    size, domain = len(generators[0]), Residues(field.prime)
    if size <= _SMALL:
        return _fills(matrices.identity(size, domain), generators, domain)
    # Norton's test, which needs N³ operations and not N⁶. Let an element of the algebra have one
    # eigenvector for some eigenvalue. An invariant subspace then holds that vector, or else its
    # annihilator holds the eigenvector of the transpose.
    elements = [*generators, matrices.product(generators[0], generators[-1], domain)]
    for attempt in range(_TRIES):

        def random(name: object, attempt: int = attempt) -> int:
            return draw((domain.prime, attempt), str(name)) % domain.prime

        weights = [{n: random(n) for n in range(len(elements))}]
        theta = [
            matrices.product(weights, [*rows], domain)[0] for rows in zip(*elements, strict=True)
        ]
        if vectors := _eigenvectors(theta, random, field):
            duals = [matrices.transposed(generator, size) for generator in generators]
            return _fills(vectors[0], generators, domain) and _fills(vectors[1], duals, domain)
    return False


def _fills(start: Sparse, generators: Sequence[Sparse], domain: Residues) -> bool:
    """Whether the products of `start` with the generators span all matrices of its shape."""
    span, queue, size = Echelon(domain), [start], len(generators[0])
    for item in queue:
        if span.add(
            {i * size + j: entry for i, row in enumerate(item) for j, entry in row.items()}
        ):
            if len(span) == len(start) * size:
                return True
            queue += [matrices.product(item, generator, domain) for generator in generators]
    return False


def _eigenvectors(a: Sparse, random: Callable[[object], int], field: PrimeField) -> list[Sparse]:
    """A row for a and one for its transpose, of an eigenvalue that has no others; or nothing."""
    size, domain = len(a), Residues(field.prime)

    def orbit(matrix: Sparse) -> Sparse:
        vectors = [{i: random(("vector", i)) for i in range(size)}]
        for _ in range(size):
            vectors += matrices.product(vectors[-1:], matrix, domain)
        return vectors

    # With a cyclic vector there is one dependence, and every eigenspace is a line.
    first = orbit(a)
    columns = [[vector.get(i, 0) for vector in first] for i in range(size)]
    characteristic, *others = field.kernel(columns, size + 1)
    if others or not characteristic[-1]:
        return []
    if (eigenvalue := univariate.root(characteristic, field)) is None:
        return []
    cofactor, _ = univariate.divided(characteristic, [-eigenvalue, 1], domain)
    orbits = first, orbit(matrices.transposed(a, size))
    return [matrices.product([dict(enumerate(cofactor))], own, domain) for own in orbits]
