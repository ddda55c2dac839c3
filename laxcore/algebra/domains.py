"""Domains: the kinds of number in which formulas are evaluated and matrices are multiplied.

Elements bring +, − and × themselves. Their domain supplies the rest, so that an algorithm is
written once, and serves the rationals, a prime field and rational functions alike.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from operator import not_
from typing import Any

Terms = Iterable[tuple[Iterable[tuple[str, int]], int]]


def exact(number: Any) -> int | Fraction:
    """An integer or a rational of any library, such as Sage's, as Python's own."""
    if isinstance(number, int | Fraction):
        return number
    if not isinstance(number, Rational):
        raise TypeError(f"an integer or a fraction is needed, not a {type(number).__name__}")
    # In Sage these two are methods.
    top, bottom = (int(n() if callable(n) else n) for n in (number.numerator, number.denominator))
    return top if bottom == 1 else Fraction(top, bottom)


class Domain:
    """The rationals, with any exact numbers that mix with them. A subclass changes what differs."""

    def integer(self, n: int) -> Any:
        return n

    def number(self, value: Fraction) -> Any:
        top, bottom = value.as_integer_ratio()
        whole = self.normal(self.integer(top))
        return whole if bottom == 1 else self.divide(whole, self.integer(bottom))

    def normal(self, a: Any) -> Any:
        """The standard form of what the operators gave."""
        return a

    def is_zero(self, a: Any) -> bool:
        """Of an element in standard form."""
        return not a

    def size(self, a: Any) -> int:
        """Elimination prefers small pivots."""
        return 0

    def divide(self, a: Any, b: Any) -> Any:
        """Raises ZeroDivisionError."""
        return a * (Fraction(1) / b)

    def sum(self, terms: Iterable[Any]) -> Any:
        first, *others = list(terms) or [self.integer(0)]
        return self.normal(sum(others, first))

    def product(self, factors: Iterable[Any]) -> Any:
        first, *others = list(factors) or [self.integer(1)]
        return self.normal(math.prod(others, start=first))

    def power(self, a: Any, exponent: Fraction | int) -> Any:
        if exponent.denominator != 1:
            raise ValueError("a radical has no value in this domain")
        size = self.normal(a ** abs(exponent.numerator))
        return self.divide(self.integer(1), size) if exponent.numerator < 0 else size

    def polynomial(self, terms: Terms, values: Mapping[str, Any]) -> Any:
        products = []
        for monomial, coefficient in terms:
            term = self.integer(coefficient)
            for name, exponent in monomial:
                term = term * (
                    values[name] if exponent == 1 else self.power(values[name], exponent)
                )
            products.append(term)
        return self.sum(products)

    def call(self, function: str, arguments: list[Any]) -> Any:
        raise ValueError(f"{function} has no value in this domain")


RATIONALS = Domain()


_high_power = lru_cache(4096)(pow)
"""The same ones recur in many terms, and on each face of a cube."""


class Residues(Domain):
    """The integers modulo a prime, as Python's own integers."""

    def __init__(self, prime: int) -> None:
        self.prime = prime
        # The innermost loops call these, and built-in functions are far faster than methods.
        vars(self).update(normal=prime.__rmod__, integer=int, is_zero=not_)

    def divide(self, a: int, b: int) -> int:
        if b == 1:
            return a % self.prime
        if not b % self.prime:
            raise ZeroDivisionError
        return a * pow(b, -1, self.prime) % self.prime

    def sum(self, terms: Iterable[int]) -> int:
        return sum(terms) % self.prime

    def product(self, factors: Iterable[int]) -> int:
        return math.prod(factors) % self.prime

    def polynomial(self, terms: Terms, values: Mapping[str, int]) -> int:
        total, prime = 0, self.prime
        for monomial, term in terms:
            for name, n in monomial:
                a = values[name]
                term *= a if n == 1 else a**n if n < 8 else _high_power(a, n, prime)
            total += term
        return total % prime


class Floats(Domain):
    """For pictures and illustrations. No verdict may rest on it."""

    def integer(self, n: int) -> float:
        return float(n)

    def divide(self, a: float, b: float) -> float:
        return a / b

    def sum(self, terms: Iterable[float]) -> float:
        return math.fsum(terms)
