"""The operations that the steps need, written once over any backend.

Most take a list of polynomials that matters only up to a common factor: an equation is a list
of one, a fraction a list of two, the core of a Lax matrix the list of its entries.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import comb, prod

from laxcore.algebra.domains import Domain
from laxcore.algebra.elements import RawFraction
from laxcore.algebra.expression import Expr
from laxcore.algebra.factoring import Factoring
from laxcore.algebra.modular import is_prime
from laxcore.algebra.polynomial import Factor, Monomial
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.protocol import Backend, Element
from laxcore.algebra.relations import Root, Tower
from laxcore.algebra.size import too_many_terms
from laxcore.base import limits
from laxcore.base.errors import InputError

__all__ = ["Algebra", "RawFraction"]


class Algebra(Factoring):
    """Polynomials in `names` modulo the relations of `roots`, computed by `backend`."""

    def __init__(self, backend: Backend, names: Iterable[str], roots: Sequence[Root] = ()) -> None:
        super().__init__(backend, names)
        self.roots = tuple(roots)
        self._tower = Tower(self.ring, roots)

    def modulo(self, prime: int) -> PrimeField:
        """Anything but a prime could end the process inside a library, so it is refused here."""
        if prime >= 2**63 or not is_prime(prime):
            raise ValueError(f"a prime below 2**63 is needed, not {prime}")
        return self.ring.prime_field(prime)

    def expand(self, factor: Factor) -> RawFraction:
        """Multiply out a factor that has no radicals."""
        sides = [self.one, self.one]
        for base, exponent in factor.powers:
            sides[exponent < 0] = sides[exponent < 0] * self.lift(base) ** abs(int(exponent))
            sides = self.reduce(sides)
        return sides

    def fraction(self, expr: Expr) -> RawFraction:
        """A formula without radicals, in lowest terms. May raise ZeroDivisionError."""
        values = {name: (self.symbol(name), self.one) for name in expr.symbols}
        return self.cancel(self.reduce(expr.evaluate(_RawFractions(self), values.__getitem__)))

    # Lists up to a common factor

    def reduce(self, polynomials: Sequence[Element]) -> list[Element]:
        """Normal forms modulo the relations."""
        return self._tower.reduce(polynomials)

    def vanishes(self, a: Element) -> bool:
        return self.is_zero(self.reduce([a])[0])

    def over_factors(self, top: Element, factors: Iterable[Element]) -> RawFraction:
        """In lowest terms. Many small gcds cost far less than one with the whole product."""
        bottom = self.one
        for factor in factors:
            if (quotient := self.ring.divide(top, factor)) is not None:
                top = quotient
            else:
                top, rest = self.cancel([top, factor])
                bottom = bottom * rest
        return top, bottom

    def without_factors_of(self, a: Element, others: Iterable[Element]) -> Element:
        """Of a polynomial that is not zero."""
        for other in others:
            while self.names_in(common := self.gcd([a, other])):
                a = self.ring.divide(a, common)
        return a

    def over_one_denominator(self, pairs: Sequence[RawFraction]) -> list[Element]:
        """The numerators over the least common denominator, which comes last."""
        common = self.one
        if all(bottom is common for _, bottom in pairs):
            return [top for top, _ in pairs] + [common]
        for _, bottom in pairs:
            if self.ring.divide(common, bottom) is None:
                common = common * self.cancel([bottom, common])[0]
        return [top * self.ring.divide(common, bottom) for top, bottom in pairs] + [common]

    def substitute(
        self, polynomials: Sequence[Element], values: Mapping[str, RawFraction]
    ) -> list[Element]:
        """Put fractions in for names and clear denominators. No value may hold another one."""
        if not values:
            return self.reduce(polynomials)
        occurring = {name for a in polynomials for name in self.names_in(a) if name in values}
        result = list(polynomials)
        for denominator, numerators in self._by_denominator(sorted(occurring), values):
            if len(numerators) == 1:
                result = self._by_horner(result, *numerators.popitem(), denominator)
                continue
            graded = [self._graded(a, numerators) for a in result]
            top = max(max(parts, default=0) for parts in graded)
            result = []
            for parts in graded:
                total = parts.get(0, self.zero)
                for degree in range(1, top + 1):
                    total = total * denominator + parts.get(degree, self.zero)
                result.append(total)
            result = self.reduce(result)
        return result if occurring else self.reduce(result)

    def vanishes_at(self, a: Element, values: Mapping[str, RawFraction]) -> bool:
        """Whether it is zero with them put in. For one value a division mostly shows that."""
        if len(values) == 1 and not self.roots:
            ((name, (top, bottom)),) = values.items()
            if self.ring.divide(a, self.symbol(name) * bottom - top) is not None:
                return True
        return self.is_zero(self.substitute([a], values)[0])

    def _by_horner(
        self, polynomials: Sequence[Element], name: str, top: Element, bottom: Element
    ) -> list[Element]:
        rows = [self.ring.coefficients(a, name) for a in polynomials]
        powers = [self.one, bottom]
        while len(powers) < max(map(len, rows)):
            powers.append(powers[-1] * bottom)
        highest, result = max(map(len, rows)) - 1, []
        for *lower, total in rows:
            if len(lower) < highest:
                total = total * powers[highest - len(lower)]
            for degree in reversed(range(len(lower))):
                total = total * top + lower[degree] * powers[highest - degree]
            result.append(total)
        return self.reduce(result)

    def _by_denominator(
        self, names: Sequence[str], values: Mapping[str, RawFraction]
    ) -> list[tuple[Element, dict[str, Element]]]:
        # The components of a vector share a denominator; clearing it once keeps degrees low.
        groups: list[tuple[Element, dict[str, Element]]] = []
        for name in names:
            top, bottom = values[name]
            for denominator, numerators in groups:
                if sign := self.same(bottom, denominator):
                    numerators[name] = top if sign > 0 else -top
                    break
            else:
                groups.append((bottom, {name: top}))
        return groups

    def _graded(self, a: Element, numerators: Mapping[str, Element]) -> dict[int, Element]:
        """`a` with numerators put in, split by its total degree in their names."""
        parts = {0: a}
        for name, numerator in numerators.items():
            old, parts = parts, {}
            for degree, part in old.items():
                for extra, c in enumerate(self.ring.coefficients(part, name)):
                    if self.size(c):
                        term = c * numerator**extra if extra else c
                        total = degree + extra
                        parts[total] = parts[total] + term if total in parts else term
        return parts

    # Coefficients

    def collect(self, a: Element, names: Iterable[str]) -> dict[Monomial, Element]:
        """The non-zero coefficient of each monomial in `names`."""
        parts: dict[Monomial, Element] = {(): a} if self.size(a) else {}
        for name in sorted(set(self.names_in(a)).intersection(names)):
            parts = {
                (*monomial, (name, exponent)) if exponent else monomial: c
                for monomial, part in parts.items()
                for exponent, c in enumerate(self.ring.coefficients(part, name))
                if self.size(c)
            }
        return parts

    def slope(self, pair: RawFraction, name: str) -> Element:
        """The numerator of the fraction's derivative, over the square of its denominator."""
        top, bottom = pair
        above, below = (self.differentiated(a, name) for a in pair)
        return above * bottom - top * below

    def remainder(self, a: Element, b: Element, name: str) -> Element:
        """Of `a` on division by `b` as polynomials in `name`, times a factor free of `name`."""
        divisor = self.ring.coefficients(b, name)
        while self.size(a) and len(dividend := self.ring.coefficients(a, name)) >= len(divisor):
            ours, theirs = self.cancel([dividend[-1], divisor[-1]])
            step = ours * self.symbol(name) ** (len(dividend) - len(divisor))
            (a,) = self.reduce([a * theirs - b * step])
        return a

    # Factors that the relations hide

    def holds_root(self, polynomials: Iterable[Element]) -> bool:
        return any(root.name in self.degrees(a) for root in self.roots for a in polynomials)

    def rationalise(self, polynomials: Sequence[Element], pivot: Element) -> list[Element]:
        """Multiply by what frees `pivot` of all roots, then cancel."""
        result = [pivot, *polynomials]
        for root in reversed(self.roots):
            result = self.free_of_root(result, root.name)
        return self.cancel(result[1:])

    def free_of_root(self, polynomials: Sequence[Element], name: str) -> list[Element]:
        """Multiply by what frees the first polynomial of one root, then cancel."""
        multiplier = self._tower.conjugate(polynomials[0], name)
        return self.cancel(self.reduce([a * multiplier for a in polynomials]))

    def without_hidden_content(
        self, polynomials: Sequence[Element], fields: Iterable[str]
    ) -> list[Element]:
        """Divide by a factor without fields that shows only modulo the relations, if smaller."""
        if not self.holds_root(polynomials):
            return list(polynomials)
        parts = [self.collect(a, fields) for a in polynomials]
        coefficients = [c for part in parts for c in part.values()]
        pivots = sorted(coefficients, key=self.size)[:3]
        options = [coefficients, *(self.rationalise(coefficients, c) for c in pivots)]
        smallest = iter(min(options, key=lambda option: sum(map(self.size, option))))
        return [
            sum((next(smallest) * self.ring.from_terms([(m, 1)]) for m in part), self.zero)
            for part in parts
        ]

    def free_of(self, pair: RawFraction, names: Iterable[str]) -> RawFraction | None:
        """The same fraction written without `names`, or None if it depends on them."""
        tops, bottoms = (self.collect(a, names) for a in pair)
        if not tops:
            return self.zero, self.one
        if tops.keys() != bottoms.keys():
            return None
        smallest, *others = sorted(
            tops, key=lambda m: (self.size(tops[m]) + self.size(bottoms[m]), m)
        )
        top, bottom = self.cancel([tops[smallest], bottoms[smallest]])
        if all(self.equal((top, bottom), (tops[m], bottoms[m])) for m in others):
            return top, bottom
        return None

    def equal(self, lowest_terms: RawFraction, other: RawFraction) -> bool:
        """Whether two fractions are equal. A division often spares the larger product."""
        (a, b), (c, d) = lowest_terms, other
        if (common := self.ring.divide(d, b)) is not None:
            return self.vanishes(a * common - c)
        if self.roots and self._proportional(lowest_terms, other):
            return True
        return self.vanishes(a * d - b * c)

    def _proportional(self, first: RawFraction, second: RawFraction) -> bool:
        """Whether they differ by a common factor in the names of the relations alone."""
        tied = {name for root in self.roots for name in root.relation.symbols}
        names = [name for name in self.ring.names if name not in tied]
        ours, theirs = (
            {(n, m): c for n, a in enumerate(own) for m, c in self.collect(a, names).items()}
            for own in (first, second)
        )
        if ours.keys() != theirs.keys():
            return False
        pivot = min(ours, key=lambda key: self.size(ours[key]) + self.size(theirs[key]))
        a, b = self.cancel([ours[pivot], theirs[pivot]])
        return not self.vanishes(a * b) and all(
            self.vanishes(ours[key] * b - theirs[key] * a) for key in ours
        )


class _RawFractions(Domain):
    """Fractions that are cancelled only as far as a sum needs it."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra

    def number(self, value: Fraction) -> RawFraction:
        algebra, (top, bottom) = self._algebra, value.as_integer_ratio()
        return algebra.constant(top), algebra.one if bottom == 1 else algebra.constant(bottom)

    def sum(self, terms: Iterable[RawFraction]) -> RawFraction:
        (a, b), *others = terms
        for c, d in others:
            if b is d:
                a = a + c
            else:
                own, other = self._algebra.cancel([b, d])
                a, b = a * other + c * own, b * other
        return a, b

    def product(self, factors: Iterable[RawFraction]) -> RawFraction:
        (a, b), *others = factors
        for c, d in others:
            a, b = a * c, b if d is self._algebra.one else b * d
        return a, b

    def power(self, a: RawFraction, exponent: Fraction | int) -> RawFraction:
        algebra, n = self._algebra, abs(int(exponent))
        if exponent < 0 and algebra.vanishes(a[0]):
            raise ZeroDivisionError
        most = limits.TERMS
        for part in (part for part in a if algebra.size(part) > 1):
            size, degrees = algebra.size(part), algebra.degrees(part).values()
            if comb(size + n - 1, n) > most and prod(d * n + 1 for d in degrees) > most:
                raise InputError(too_many_terms("power"))
        return [
            part if part is algebra.one else part**n for part in a[:: -1 if exponent < 0 else 1]
        ]
