"""Algebraic relations among parameters, such as Q4's P² = p⁴ + γp² + 1.

Each relation is solved for one symbol, its root. Together they form a tower: a relation holds
only earlier roots, so a polynomial has one normal form, of low degree in every root.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element, Ring
from laxcore.saved import saved


@saved
class Root(NamedTuple):
    name: str
    relation: Polynomial


class Tower:
    def __init__(self, ring: Ring, roots: Sequence[Root]) -> None:
        self._ring = ring
        self._one = ring.from_terms([((), 1)])
        self._levels = [
            (
                root.name,
                ring.from_terms([(((root.name, 1),), 1)]),
                ring.coefficients(ring.from_terms(root.relation.terms), root.name),
            )
            for root in reversed(roots)
        ]

    def reduce(self, polynomials: Sequence[Element]) -> list[Element]:
        """Normal forms, all times one common factor where a relation is not monic."""
        ring, result = self._ring, list(polynomials)
        for name, symbol, relation in self._levels:
            *lower, leading = relation
            rows = [ring.coefficients(a, name) for a in result]
            top = max(map(len, rows), default=0)
            if top <= len(lower):
                continue
            monic = not ring.size(leading - self._one)
            for degree in range(top - 1, len(lower) - 1, -1):
                for row in rows:
                    head = row.pop() if len(row) > degree else None
                    if not monic:
                        row[:] = [c * leading for c in row]
                    if head is not None:
                        for i, c in enumerate(lower, degree - len(lower)):
                            row[i] = row[i] - head * c
            result = [horner(row, symbol) for row in rows]
        return result

    def conjugate(self, a: Element, name: str) -> Element:
        """A multiplier that frees `a` of the root `name`, by Euclid's algorithm."""
        ring = self._ring
        _, symbol, relation = next(level for level in self._levels if level[0] == name)
        # Throughout, remainder = multiplier * a modulo the relation, in both pairs.
        high, low = (horner(relation, symbol), self._one - self._one), (a, self._one)
        while len(divisor := ring.coefficients(low[0], name)) > 1:
            while len(dividend := ring.coefficients(high[0], name)) >= len(divisor):
                step = dividend[-1] * symbol ** (len(dividend) - len(divisor))
                high = (
                    high[0] * divisor[-1] - low[0] * step,
                    high[1] * divisor[-1] - low[1] * step,
                )
            high, low = low, high
        return low[1] if ring.size(low[0]) else self._one


def horner(coefficients: Sequence[Element], value: Element) -> Element:
    """The polynomial with these coefficients, lowest first, at `value`."""
    total = coefficients[-1]
    for c in reversed(coefficients[:-1]):
        total = total * value + c
    return total
