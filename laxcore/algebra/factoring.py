"""Factors over the integers. Most show in the terms or in a gcd, and need no factorisation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import gcd
from operator import itemgetter

from laxcore.algebra.elements import Elements
from laxcore.algebra.polynomial import Factor, Monomial, Polynomial, Quotient
from laxcore.algebra.protocol import Backend, Element

_HIGH_DEGREE = 32
"""Past it, in two names or more, to factor takes seconds and the factors tend to be longer."""
_ONCE = Fraction(1)
_Factoring = Callable[[Polynomial], Factor]


class Factoring(Elements):
    def __init__(self, backend: Backend, names: Iterable[str]) -> None:
        super().__init__(backend, names)
        self._factors: dict[Polynomial, Factor] = {}

    def factor(self, polynomial: Polynomial) -> Factor:
        """A non-zero polynomial as an integer times irreducible factors, relations aside."""
        if (known := self._factors.get(polynomial)) is None:
            known = self._factors[polynomial] = self._split(polynomial, self.factor, self._by_ring)
            for base, _ in known.powers:  # They come up again in other products.
                if len(base.terms) > 1:
                    self._factors.setdefault(base, Factor(((base, _ONCE),)))
        return known

    def factor_cheaply(self, polynomial: Polynomial, fields: Iterable[str] = ()) -> Factor:
        """The same, but a part of high degree that holds none of `fields` may stay whole."""
        if polynomial in self._factors or not _is_hard(polynomial):
            return self.factor(polynomial)

        def again(part: Polynomial) -> Factor:
            return self.factor_cheaply(part, fields)

        def by_gcds(rest: Polynomial) -> Factor:
            divisor = self._proper_divisor(a := self.lift(rest))
            if divisor is not None:
                return again(self.plain(divisor)) * again(self.plain(self.ring.divide(a, divisor)))
            whole = _is_hard(rest) and rest.symbols.isdisjoint(fields)
            return Factor.of([(rest, 1)]) if whole else self.factor(rest)

        return self._split(polynomial, again, by_gcds)

    def factor_quotient(self, quotient: Quotient) -> Factor:
        return self.factor(quotient.numerator) / self.factor(quotient.denominator)

    def differentiated(self, a: Element, name: str) -> Element:
        x, parts = self.symbol(name), enumerate(self.ring.coefficients(a, name)[1:])
        return sum((self.constant(e + 1) * c * x**e for e, c in parts), self.zero)

    def _proper_divisor(self, a: Element) -> Element | None:
        """There is one here if a factor is repeated, or lacks one of the names."""
        common = (self.gcd([a, self.differentiated(a, name)]) for name in sorted(self.degrees(a)))
        return next(filter(self.degrees, common), None)

    def _split(self, polynomial: Polynomial, again: _Factoring, otherwise: _Factoring) -> Factor:
        """A v + B is irreducible, but for the greatest common divisor of A and B."""
        powers, rest = _monomial_and_rest(polynomial)
        if (known := self._factors.get(rest)) is not None:
            return Factor.of(powers) * known
        name, count = _linear_name(rest) or ("", 0)
        if count == 1 or not rest.symbols:
            return Factor.of([*powers, (rest, 1)])
        if not name:
            return Factor.of(powers) * again(rest) if powers else otherwise(rest)
        common = self.gcd(self.ring.coefficients(a := self.lift(rest), name))
        if self.is_unit(common):
            return Factor.of([*powers, (rest, 1)])
        irreducible = self.plain(self.ring.divide(a, common))
        return Factor.of([*powers, (irreducible, 1)]) * again(self.plain(common))

    def _by_ring(self, polynomial: Polynomial) -> Factor:
        whole, product, powers = self.lift(polynomial), self.one, []
        for a, multiplicity in self.ring.factor(whole):
            powers.append((self.plain(a), multiplicity))
            product = product * a**multiplicity
        if not (sign := self.same(product, whole)):
            raise ArithmeticError(f"backend {self.backend.name} gave a wrong factorisation")
        return Factor.of([*powers, (Polynomial.constant(sign), 1)])


def _monomial_and_rest(polynomial: Polynomial) -> tuple[list[tuple[Polynomial, int]], Polynomial]:
    """The integer and the powers of names that all terms share, and what they leave."""
    terms, content = polynomial.terms, gcd(*[c for _, c in polynomial.terms]) * polynomial.sign
    shared = dict(terms[0][0])
    for monomial, _ in terms[1:]:
        if not shared:
            break
        shared = {name: min(e, shared[name]) for name, e in monomial if name in shared}
    if content == 1 and not shared:
        return [], polynomial
    if shared:
        terms = tuple(sorted([(_divided(monomial, shared), c) for monomial, c in terms]))
        content = abs(content) * Polynomial(terms).sign
    powers = [(Polynomial.symbol(name), exponent) for name, exponent in shared.items()]
    rest = Polynomial(tuple([(monomial, c // content) for monomial, c in terms]))
    return [*powers, (Polynomial.constant(content), 1)], rest


def _divided(monomial: Monomial, powers: dict[str, int]) -> Monomial:
    return tuple([(name, left) for name, e in monomial if (left := e - powers.get(name, 0))])


def _linear_name(polynomial: Polynomial) -> tuple[str, int] | None:
    """Of the names of degree 1, that which stands in the fewest terms, and their number."""
    counts: dict[str, int] = {}
    higher: set[str] = set()
    for monomial, _ in polynomial.terms:
        for name, exponent in monomial:
            if exponent > 1:
                higher.add(name)
            else:
                counts[name] = counts.get(name, 0) + 1
    linear = [(count, name) for name, count in counts.items() if name not in higher]
    return min(linear)[::-1] if linear else None


def _is_hard(polynomial: Polynomial) -> bool:
    degrees = (sum(map(itemgetter(1), monomial)) for monomial, _ in polynomial.terms)
    return len(polynomial.symbols) > 1 and max(degrees) > _HIGH_DEGREE
