"""Common factors of polynomials in the fields, with coefficients modulo the relations.

A backend's gcd does not see that x² − p and x − P share a factor when P² = p. Euclid's algorithm
does, at a far higher price. Every result here is up to a factor that holds no field.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.protocol import Element


class OverRelations:
    def __init__(self, algebra: Algebra, fields: Iterable[str]) -> None:
        self._algebra, self._fields = algebra, sorted(fields)
        self._divisor = algebra.one, algebra.one

    def holds_field(self, a: Element) -> bool:
        return not self._algebra.degrees(a).keys().isdisjoint(self._fields)

    def divide(self, a: Element, b: Element) -> Element | None:
        """a / b, or None if b does not divide a."""
        algebra = self._algebra
        if not algebra.holds_root([b]):
            if self._divisor[0] is not b:  # Most callers divide by one thing again and again.
                self._divisor = b, self._primitive(b)
            return algebra.ring.divide(a, self._divisor[1])
        exponents, leading = self._leading(b)
        quotient = algebra.zero
        while algebra.size(a):
            own, coefficient = self._leading(a)
            powers = [(n, i - j) for n, i, j in zip(self._fields, own, exponents, strict=True)]
            if any(e < 0 for _, e in powers):
                return None
            term = coefficient * algebra.ring.from_terms([(tuple(p for p in powers if p[1]), 1)])
            a, quotient = algebra.reduce([a * leading - term * b, quotient * leading + term])
        return self._primitive(quotient)

    def gcd(self, a: Element, b: Element) -> Element:
        """Of non-zero polynomials in normal form."""
        algebra = self._algebra
        if not (self.holds_field(a) and self.holds_field(b)):
            return algebra.one
        if not algebra.holds_root([a, b]):
            return algebra.gcd([a, b])
        a, b = sorted((a, b), key=algebra.size, reverse=True)
        degrees = algebra.degrees(b)
        name = min((n for n in self._fields if n in degrees), key=degrees.__getitem__)
        b, content = self._split(b, name)
        for coefficient in filter(algebra.size, algebra.ring.coefficients(a, name)):
            content = self.gcd(content, coefficient)
        while algebra.size(rest := algebra.remainder(a, b, name)):
            if name not in algebra.degrees(rest):
                return content
            a, b = b, self._split(rest, name)[0]
        return algebra.reduce([b * content])[0]

    def without(self, a: Element, other: Element) -> Element:
        """`a` without any factor that it shares with `other`."""
        while self.holds_field(common := self.gcd(a, other)):
            a = self.divide(a, common)
        return a

    def _split(self, a: Element, name: str) -> tuple[Element, Element]:
        """The primitive part as a polynomial in `name`, and the content."""
        algebra = self._algebra
        parts = sorted(filter(algebra.size, algebra.ring.coefficients(a, name)), key=algebra.size)
        content = reduce(self.gcd, parts)
        if not self.holds_field(content):
            return self._primitive(a), algebra.one
        return self._primitive(self.divide(a, content)), content

    def _leading(self, a: Element) -> tuple[list[int], Element]:
        parts = self._algebra.collect(a, self._fields).items()
        terms = [([dict(m).get(name, 0) for name in self._fields], c) for m, c in parts]
        return max(terms, key=lambda term: term[0])

    def _primitive(self, a: Element) -> Element:
        algebra = self._algebra
        (a,) = algebra.without_hidden_content([a], self._fields)
        return algebra.ring.divide(a, algebra.gcd(algebra.collect(a, self._fields).values()))
