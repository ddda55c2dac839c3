"""Polynomials in one variable, and matrices, modulo a prime. A backend may do them faster.

>>> mod7 = PrimeField(7)
>>> a, b = mod7.polynomial([-1, 0, 1]), mod7.polynomial([2, 2])
>>> mod7.coefficients(mod7.gcd(a, b)), mod7.kernel([[1, 2], [3, 6]], 2)
([1, 1], [[5, 1]])
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from laxcore.algebra import univariate
from laxcore.algebra.domains import Residues

Dense = Sequence[Sequence[int]]


class PrimeField:
    """The plain default. Polynomials support a + b, a - b, a * b and -a, and never change.

    Numbers go in as any integers, and come out as Python's, from 0 to prime − 1.
    """

    def __init__(self, prime: int) -> None:
        self.prime, self._domain = prime, Residues(prime)

    def polynomial(self, coefficients: Sequence[int]) -> Any:
        """From its coefficients, lowest first."""
        return _Plain(univariate.trimmed(list(coefficients), self._domain), self._domain)

    def coefficients(self, a: Any) -> list[int]:
        """Lowest first, and the last is not zero."""
        return list(a.coefficients)

    def degree(self, a: Any) -> int:
        """−1 for zero."""
        return len(self.coefficients(a)) - 1

    def divide(self, a: Any, b: Any) -> tuple[Any, Any]:
        """The quotient and the remainder. b is not zero."""
        parts = univariate.divided(self.coefficients(a), self.coefficients(b), self._domain)
        return self.polynomial(parts[0]), self.polynomial(parts[1])

    def gcd(self, a: Any, b: Any) -> Any:
        """The monic one, of polynomials that are not both zero."""
        common = univariate.gcd(self.coefficients(a), self.coefficients(b), self._domain)
        scale = self._domain.divide(1, common[-1])
        return self.polynomial([c * scale for c in common])

    def echelon(self, rows: Dense) -> list[list[int]]:
        """The rows of the reduced row echelon form that are not zero."""
        if not rows:
            return []
        # A row is one long integer, with room for each entry to go unreduced through all steps.
        prime, width = self.prime, len(rows[0])
        room = (2 * prime.bit_length() + width.bit_length()) // 8 + 1
        mask = (1 << 8 * room) - 1

        def unpacked(packed: int, times: int = 1) -> list[int]:
            return [entry * times % prime for entry in _unpacked(packed, room, width)]

        basis: dict[int, int] = {}
        for row in rows:
            packed = _packed([entry % prime for entry in row], room)
            for column, other in basis.items():
                if entry := (packed >> 8 * room * column & mask) % prime:
                    packed += other * (prime - entry)
            if lead := next((own for own in enumerate(unpacked(packed)) if own[1]), None):
                basis[lead[0]] = _packed(unpacked(packed, pow(lead[1], -1, prime)), room)
        done: dict[int, int] = {}
        for column, packed in reversed(basis.items()):
            entries = unpacked(packed)
            packed += sum(other * (-entries[j] % prime) for j, other in done.items())
            done[column] = _packed(unpacked(packed), room)
        return [unpacked(done[column]) for column in sorted(done)]

    def coordinates(self, vectors: Dense) -> list[dict[int, int]]:
        """Of each vector, in the basis of those that are no combination of earlier ones."""
        rows = self.echelon(list(zip(*vectors, strict=True)))
        return [{i: row[j] for i, row in enumerate(rows) if row[j]} for j in range(len(vectors))]

    def kernel(self, rows: Dense, columns: int) -> list[list[int]]:
        """A basis of the vectors that every row sends to zero: one for each free column."""
        basis = {row.index(1): row for row in self.echelon(rows)}
        return [
            [-basis[j][free] % self.prime if j in basis else int(j == free) for j in range(columns)]
            for free in range(columns)
            if free not in basis
        ]


def _packed(entries: Sequence[int], room: int) -> int:
    """With `room` bytes for each, the first lowest."""
    return int.from_bytes(b"".join([entry.to_bytes(room) for entry in reversed(entries)]))


def _unpacked(packed: int, room: int, count: int) -> list[int]:
    data = packed.to_bytes(room * count)
    return [int.from_bytes(data[i - room : i]) for i in range(len(data), 0, -room)]


class _Plain:
    def __init__(self, coefficients: list[int], domain: Residues) -> None:
        self.coefficients, self._domain = coefficients, domain

    def __neg__(self) -> _Plain:
        return _Plain([], self._domain) - self

    def __add__(self, other: _Plain) -> _Plain:
        return self - -other

    def __sub__(self, other: _Plain) -> _Plain:
        domain = self._domain
        return _Plain(univariate.difference(self.coefficients, other.coefficients, domain), domain)

    def __mul__(self, other: _Plain) -> _Plain:
        # Kronecker's substitution: one product of long integers, with room for each coefficient.
        a, b, domain = self.coefficients, other.coefficients, self._domain
        room = (2 * domain.prime.bit_length() + min(len(a), len(b)).bit_length()) // 8 + 1
        product = _unpacked(_packed(a, room) * _packed(b, room), room, len(a) + len(b))
        return _Plain(univariate.trimmed(product, domain), domain)
