"""Equations c · ∏ aᵢ^eᵢ = 1 for the numbers aᵢ in front of the leading entries, modulo a prime."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import NamedTuple


class Binomial(NamedTuple):
    exponents: list[int]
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
    while len(holding := [own for own in rows if own.exponents[i]]) > 1:
        pivot = min(holding, key=lambda own: abs(own.exponents[i]))
        rows = [own if own is pivot else _reduced(own, pivot, i, prime) for own in rows]
    ((exponents, c),) = holding
    for found in solutions([own for own in rows if not own.exponents[i]], prime, roots):
        value = c * prod(pow(a, exponents[j], prime) for j, a in found.items()) % prime
        for root in roots(value, -exponents[i]):
            yield found | {i: root}


def _reduced(row: Binomial, pivot: Binomial, i: int, prime: int) -> Binomial:
    n = row.exponents[i] // pivot.exponents[i]
    exponents = [e - n * d for e, d in zip(row.exponents, pivot.exponents, strict=True)]
    return Binomial(exponents, row.constant * pow(pivot.constant, -n, prime) % prime)
