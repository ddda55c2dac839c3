"""Plain exact data in one canonical form. It pickles, and compares with == across backends."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from operator import index

from laxcore.algebra.domains import exact
from laxcore.algebra.formula.expression import Expr, Symbol, add, divide, multiply, number, power

Monomial = tuple[tuple[str, int], ...]
"""(name, exponent) pairs, sorted by name, with positive exponents."""
Term = tuple[Monomial, int]


def merged_terms(terms: Iterable[Term]) -> list[Term]:
    """With distinct monomials and without zeros."""
    merged: dict[Monomial, int] = {}
    for monomial, coefficient in terms:
        merged[monomial] = merged.get(monomial, 0) + index(coefficient)
    return [term for term in merged.items() if term[1]]


def _monomial(powers: Iterable[tuple[str, int]]) -> Monomial:
    merged: dict[str, int] = {}
    for name, exponent in powers:
        merged[name] = merged.get(name, 0) + exponent
    return tuple(sorted(merged.items()))


@dataclass(frozen=True)
class Polynomial:
    """A polynomial over the integers. Terms are sorted; the last one is called leading."""

    terms: tuple[Term, ...]

    @staticmethod
    def of(terms: Iterable[Term]) -> Polynomial:
        return Polynomial(tuple(sorted(merged_terms(terms))))

    @staticmethod
    def constant(value: int) -> Polynomial:
        return Polynomial((((), index(value)),) if value else ())

    @staticmethod
    def symbol(name: str) -> Polynomial:
        return Polynomial(((((name, 1),), 1),))

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset(name for monomial, _ in self.terms for name, _ in monomial)

    @property
    def sign(self) -> int:
        return -1 if self.terms and self.terms[-1][1] < 0 else 1

    def __len__(self) -> int:
        return len(self.terms)

    def __neg__(self) -> Polynomial:
        return Polynomial(tuple((monomial, -c) for monomial, c in self.terms))

    def __mul__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(
            (_monomial(m + n), c * d) for m, c in self.terms for n, d in other.terms
        )

    def degree(self, name: str) -> int:
        return max((e for monomial, _ in self.terms for n, e in monomial if n == name), default=0)

    def primitive(self) -> Polynomial:
        """Divided by the greatest common divisor of the coefficients."""
        content = gcd(*(c for _, c in self.terms))
        return Polynomial(tuple((monomial, c // content) for monomial, c in self.terms))

    def renamed(self, names: Mapping[str, str]) -> Polynomial:
        if all(names.get(name, name) == name for name in self.symbols):
            return self
        if len({names.get(name, name) for name in self.symbols}) < len(self.symbols):
            return Polynomial.of(
                (_monomial([(names.get(n, n), e) for n, e in m]), c) for m, c in self.terms
            )
        # Names that stay distinct merge nothing, and most renamings are shifts.
        terms = [(tuple(sorted([(names.get(n, n), e) for n, e in m])), c) for m, c in self.terms]
        return Polynomial(tuple(sorted(terms)))

    def collected(self, names: frozenset[str]) -> dict[Monomial, Polynomial]:
        """The coefficient of each monomial in `names`, in the order of those monomials."""
        groups: dict[Monomial, list[Term]] = {}
        for monomial, c in self.terms:
            inside = tuple([p for p in monomial if p[0] in names])
            outside = tuple([p for p in monomial if p[0] not in names])
            groups.setdefault(inside, []).append((outside, c))
        return {inside: Polynomial(tuple(sorted(groups[inside]))) for inside in sorted(groups)}

    def expr(self) -> Expr:
        return add(
            multiply([number(c), *(power(Symbol(n), e) for n, e in monomial)])
            for monomial, c in self.terms
        )

    def __repr__(self) -> str:
        return str(self.expr())


UNIT = Polynomial.constant(1)


@dataclass(frozen=True)
class Quotient:
    """A rational function."""

    numerator: Polynomial
    denominator: Polynomial = UNIT

    @staticmethod
    def of(numerator: Polynomial, denominator: Polynomial) -> Quotient:
        """From coprime parts; the denominator's leading coefficient is made positive."""
        if denominator.sign < 0:
            return Quotient(-numerator, -denominator)
        return Quotient(numerator, denominator)

    @cached_property
    def symbols(self) -> frozenset[str]:
        return self.numerator.symbols | self.denominator.symbols

    def __bool__(self) -> bool:
        return bool(self.numerator.terms)

    def renamed(self, names: Mapping[str, str]) -> Quotient:
        if not self:
            return self
        return Quotient.of(self.numerator.renamed(names), self.denominator.renamed(names))

    def expr(self) -> Expr:
        return divide(self.numerator.expr(), self.denominator.expr())

    def __repr__(self) -> str:
        return str(self.expr())


Rows = tuple[tuple[Quotient, ...], ...]
"""A matrix as plain data."""
NOUGHT = Quotient(Polynomial(()))
_MINUS_ONE = Polynomial.constant(-1)


def renamed_rows(rows: Rows, names: Mapping[str, str]) -> Rows:
    return tuple(tuple(entry.renamed(names) for entry in row) for row in rows)


def _fraction(value: Fraction | int) -> Fraction:
    return number(value).value if isinstance(value, int) else value


@dataclass(frozen=True)
class Factor:
    """A product of polynomials with rational exponents, such as a scale factor. Empty, it is 1."""

    powers: tuple[tuple[Polynomial, Fraction], ...] = ()

    @staticmethod
    def of(powers: Iterable[tuple[Polynomial, Fraction | int]]) -> Factor:
        merged: dict[Polynomial, Fraction | int] = {}
        for base, exponent in powers:
            if not base.terms:
                raise ZeroDivisionError("a factor is zero")
            if type(exponent) is not int and (exponent := exact(exponent)).denominator == 1:
                exponent = exponent.numerator  # Integers add far faster than fractions.
            if base.sign < 0 and exponent.denominator == 1 and base != _MINUS_ONE:
                merged[_MINUS_ONE] = merged.get(_MINUS_ONE, 0) + exponent
                base = -base
            merged[base] = merged.get(base, 0) + exponent
        merged.pop(UNIT, None)
        if _MINUS_ONE in merged:
            merged[_MINUS_ONE] %= 2
        kept = [(base, _fraction(exponent)) for base, exponent in merged.items() if exponent]
        return Factor(tuple(sorted(kept, key=lambda item: item[0].terms)))

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(base.symbols for base, _ in self.powers))

    @property
    def root(self) -> int:
        """The least n for which the n-th power is free of radicals."""
        return lcm(*(exponent.denominator for _, exponent in self.powers))

    def __mul__(self, other: Factor) -> Factor:
        if not (self.powers and other.powers):
            return self if self.powers else other
        return Factor.of(self.powers + other.powers)

    def __truediv__(self, other: Factor) -> Factor:
        return Factor.of([*self.powers, *((base, -e) for base, e in other.powers)])

    def __pow__(self, exponent: Fraction | int) -> Factor:
        exponent = exact(exponent)
        return Factor.of((base, e * exponent) for base, e in self.powers)

    def whole_and_roots(self) -> tuple[Factor, Factor]:
        """The part with integer exponents, and the rest."""
        whole = tuple(item for item in self.powers if item[1].denominator == 1)
        return Factor(whole), Factor(tuple(item for item in self.powers if item[1].denominator > 1))

    def where(self, keep: Callable[[Polynomial], bool]) -> Factor:
        return Factor(tuple(item for item in self.powers if keep(item[0])))

    def holding(self, names: frozenset[str]) -> Factor:
        """The part whose polynomials hold one of `names`."""
        return self.where(lambda base: not base.symbols.isdisjoint(names))

    def renamed(self, names: Mapping[str, str]) -> Factor:
        return Factor.of((base.renamed(names), exponent) for base, exponent in self.powers)

    def expr(self) -> Expr:
        return multiply(power(base.expr(), exponent) for base, exponent in self.powers)

    def __repr__(self) -> str:
        return str(self.expr())
