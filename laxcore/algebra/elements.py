"""A backend's polynomials: made from plain data, turned back into it, and compared."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from laxcore.algebra.identifiers import ring_of
from laxcore.algebra.points import draw
from laxcore.algebra.polynomial import UNIT, Polynomial, Quotient
from laxcore.algebra.protocol import Backend, Element, from_distinct_terms

RawFraction = Sequence[Element]
"""A numerator and a denominator of the backend, which need not be coprime."""
_MOST_KEPT, _LONGEST_KEPT = 1000, 1000
_SPREAD = 9973


class Elements:
    def __init__(self, backend: Backend, names: Iterable[str]) -> None:
        self.backend = backend
        self.ring = ring_of(backend, sorted(set(names)))
        self.size, self.degrees = self.ring.size, self.ring.degrees
        self._from_terms = from_distinct_terms(self.ring)
        self._symbols: dict[str, Element] = {}
        self._lifted: dict[Polynomial, Element] = {}
        self._plain: dict[int, Polynomial] = {}
        """The other way round, by identity: `_lifted` keeps those elements alive."""
        self.zero: Element = self._from_terms([])
        self.one: Element = self.lift(UNIT)

    def constant(self, value: int) -> Element:
        return self.lift(Polynomial.constant(value))

    def symbol(self, name: str) -> Element:
        if name not in self._symbols:
            self._symbols[name] = self.lift(Polynomial.symbol(name))
        return self._symbols[name]

    def lift(self, polynomial: Polynomial) -> Element:
        a = self._lifted.get(polynomial)
        return self._kept(polynomial, self._from_terms(polynomial.terms)) if a is None else a

    def plain(self, a: Element) -> Polynomial:
        if (known := self._plain.get(id(a))) is not None:
            return known
        self._kept(polynomial := Polynomial(tuple(sorted(self.ring.terms(a)))), a)
        return polynomial

    def _kept(self, polynomial: Polynomial, a: Element) -> Element:
        """The steps hand each other plain data, so most polynomials come in several times."""
        if len(self._lifted) > _MOST_KEPT:
            self._lifted, self._plain = {UNIT: self.one}, {id(self.one): UNIT}
        if len(polynomial.terms) <= _LONGEST_KEPT and self._lifted.setdefault(polynomial, a) is a:
            self._plain[id(a)] = polynomial
        return a

    def names_in(self, a: Element) -> Collection[str]:
        known = self._plain.get(id(a))
        return self.degrees(a) if known is None else known.symbols

    def pair(self, quotient: Quotient) -> RawFraction:
        return self.lift(quotient.numerator), self.lift(quotient.denominator)

    def quotient(self, pair: RawFraction) -> Quotient:
        """The plain form of a pair that is already in lowest terms."""
        return Quotient.of(self.plain(pair[0]), self.plain(pair[1]))

    def equation(self, name: str, value: Quotient) -> Element:
        """The polynomial that says name = value."""
        top, bottom = self.pair(value)
        return self.symbol(name) * bottom - top

    def pairs(self, solution: Mapping[str, Quotient]) -> dict[str, RawFraction]:
        return {name: self.pair(value) for name, value in solution.items()}

    def numbers(self, names: Iterable[str], seed: object) -> dict[str, RawFraction]:
        """Random integers to put in. They are small enough for gcds, and seldom coincide."""
        return {name: (self.constant(2 + draw(seed, name) % _SPREAD), self.one) for name in names}

    def is_zero(self, a: Element) -> bool:
        """As it stands; `vanishes` uses the relations too."""
        return not self.size(a)

    def is_unit(self, a: Element) -> bool:
        return a is self.one or (self.size(a) == 1 and self.same(a, self.one) != 0)

    def same(self, a: Element, b: Element) -> int:
        """1 if a = b, -1 if a = -b, else 0."""
        if self.size(a) != self.size(b):
            return 0
        return 1 if self.is_zero(a - b) else -1 if self.is_zero(a + b) else 0

    def gcd(self, polynomials: Iterable[Element]) -> Element:
        """Of polynomials that are not all zero."""
        common, *others = sorted(filter(self.size, polynomials), key=self.size)
        for a in others:
            if self.is_unit(common):
                break
            # In hundreds of names a gcd takes a second even where a division shows it at once.
            if self.size(a) < 50 * self.size(common) or self.ring.divide(a, common) is None:
                common = self.ring.gcd(common, a)
        return common

    def cancel(self, polynomials: Sequence[Element]) -> list[Element]:
        """Divide by the greatest common divisor."""
        if (polynomials and polynomials[-1] is self.one) or not any(map(self.size, polynomials)):
            return list(polynomials)
        common = self.gcd(polynomials)
        if self.is_unit(common):
            return list(polynomials)
        return [self.ring.divide(a, common) if self.size(a) else a for a in polynomials]
