"""Factors that come cheaper than a factorisation: by looking at the terms, and by gcds."""

from __future__ import annotations

from collections import Counter
from math import gcd

from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element, Ring

_HIGH_DEGREE = 32
"""Past it, in two names or more, to factor takes seconds and the factors tend to be longer."""


def monomial_and_rest(polynomial: Polynomial) -> tuple[list[tuple[Polynomial, int]], Polynomial]:
    """The integer and the powers of names that all terms share, and what they leave."""
    content = gcd(*[c for _, c in polynomial.terms])
    shared = dict(polynomial.terms[0][0])
    for monomial, _ in polynomial.terms[1:] if shared else ():
        shared = {name: min(e, shared[name]) for name, e in monomial if name in shared}
    if content == 1 and not shared:
        return [], polynomial
    rest = Polynomial.of(
        (
            tuple((n, e - shared.get(n, 0)) for n, e in monomial if e > shared.get(n, 0)),
            c // content,
        )
        for monomial, c in polynomial.terms
    )
    powers = [(Polynomial.symbol(name), exponent) for name, exponent in shared.items()]
    return [*powers, (Polynomial.constant(content), 1)], rest


def linear_name(polynomial: Polynomial) -> tuple[str, int] | None:
    """Of the names of degree 1, that which stands in the fewest terms, and their number."""
    counts = Counter([power for monomial, _ in polynomial.terms for power in monomial])
    higher = {name for name, exponent in counts if exponent > 1}
    linear = [(count, name) for (name, _), count in counts.items() if name not in higher]
    return min(linear)[::-1] if linear else None


def is_hard(polynomial: Polynomial) -> bool:
    degree = max(sum(e for _, e in monomial) for monomial, _ in polynomial.terms)
    return degree > _HIGH_DEGREE and len(polynomial.symbols) > 1


def derivative(ring: Ring, a: Element, name: str) -> Element:
    total, *lower = ring.coefficients(a, name)[:0:-1] or [a - a]
    x = ring.from_terms([(((name, 1),), 1)])
    total = total * ring.from_terms([((), len(lower) + 1)])
    for exponent, c in zip(range(len(lower), 0, -1), lower, strict=True):
        total = total * x + c * ring.from_terms([((), exponent)])
    return total


def proper_divisor(ring: Ring, a: Element) -> Element | None:
    """There is one here if a factor is repeated, or lacks one of the names."""
    common = (ring.gcd(a, derivative(ring, a, name)) for name in sorted(ring.degrees(a)))
    return next(filter(ring.degrees, common), None)
