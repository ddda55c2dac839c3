"""Singular values such as ±i, which the coefficients of the equation do not hold."""

from __future__ import annotations

from math import isqrt

from laxcore.plugin import Algebra, Element, Factor, Polynomial, Root
from laxcore_plugins.cases import fresh

_SMALL = 1000
"""Squares of larger numbers stay under the root."""


class Extension:
    """An algebra that takes up one square root more, when that is first needed."""

    def __init__(self, algebra: Algebra, symbols: tuple[str, ...]) -> None:
        self.algebra, self.symbols = algebra, symbols
        self.added: tuple[Root, ...] = ()

    def linear_factors(self, f: Polynomial, name: str) -> list[Polynomial]:
        """Of an irreducible polynomial: none unless one square root is enough."""
        if f.degree(name) != 2:
            return [f] if f.degree(name) == 1 else []
        c, b, a = self.algebra.ring.coefficients(self.algebra.lift(f), name)
        discriminant = self.algebra.reduce([b * b - self.algebra.constant(4) * a * c])[0]
        if not self.algebra.size(discriminant):
            return []
        outside, inside = _square_and_rest(self.algebra.factor(self.algebra.plain(discriminant)))
        if (root := self._root_of(inside)) is None:
            return []
        algebra = self.algebra
        _, b, a = algebra.ring.coefficients(algebra.lift(f), name)
        middle, root = (a + a) * algebra.symbol(name) + b, root * algebra.expand(outside)[0]
        factors = (algebra.factor(algebra.plain(own)) for own in (middle + root, middle - root))
        return [base for own in factors for base, _ in own.holding(frozenset([name])).powers]

    def _root_of(self, radicand: Factor) -> Element | None:
        algebra = self.algebra
        value = algebra.expand(radicand)[0]
        for root in (algebra.one, *(algebra.symbol(name) for name, _ in algebra.roots)):
            if algebra.vanishes(root * root - value):
                return root
        if self.added:
            return None
        name, rest = fresh("w", self.symbols), -algebra.plain(value)
        self.added = (Root(name, Polynomial.of([(((name, 2),), 1), *rest.terms])),)
        self.symbols = (*self.symbols, name)
        self.algebra = Algebra(algebra.backend, self.symbols, algebra.roots + self.added)
        return self.algebra.symbol(name)


def _square_and_rest(f: Factor) -> tuple[Factor, Factor]:
    """s and r with f = s²r."""
    outside = Factor.of((base, e // 2) for base, e in f.powers)
    for base, _ in (f / outside**2).powers:
        if not base.symbols and (n := base.terms[0][1]) > 0:
            square = max(d for d in (*range(1, _SMALL), isqrt(n)) if n % (d * d) == 0)
            parts = Factor.of(
                [(Polynomial.constant(square), 2), (Polynomial.constant(n // square**2), 1)]
            )
            f = f / Factor.of([(base, 1)]) * parts
            outside *= Factor.of([(Polynomial.constant(square), 1)])
    return outside, f / outside**2
