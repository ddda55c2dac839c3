"""Equations c · ∏ aᵢ^eᵢ = 1 for the numbers aᵢ in front of the leading entries, modulo a prime."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import NamedTuple

from laxcore.plugin import integer_vectors


class Binomial(NamedTuple):
    exponents: Sequence[int]
    constant: int


def solutions(
    binomials: Sequence[Binomial], prime: int, roots: Callable[[int, int], list[int]]
) -> Iterator[dict[int, int]]:
    """One on each component at least. A number that is left out is 1.

    Gauges and scalings change whatever is left free, so that is set to 1. Euclid's algorithm on the
    exponents comes first: a²/(bc) = d²/(bc) = 1 leaves a = d and a = −d, and these are two pairs.
    """
    if any(c != 1 for exponents, c in binomials if not any(exponents)):
        return
    rows = [own for own in binomials if any(own.exponents)]
    if not rows:
        yield {}
        return
    # The lowest power needs the fewest roots; of those, the last keeps L's numbers plain.
    _, i = max((-abs(e), i) for own in rows for i, e in enumerate(own.exponents) if e)

    def times(a: Binomial, n: int, b: Binomial) -> Binomial:
        exponents = integer_vectors.plus(a.exponents, n, b.exponents)
        return Binomial(exponents, a.constant * pow(b.constant, n, prime) % prime)

    holding, others = integer_vectors.euclid(rows, lambda own: own.exponents[i], times)
    assert holding is not None
    exponents, c = holding
    for found in solutions(others, prime, roots):
        value = c * prod(pow(a, exponents[j], prime) for j, a in found.items()) % prime
        for root in roots(value, -exponents[i]):
            yield found | {i: root}
