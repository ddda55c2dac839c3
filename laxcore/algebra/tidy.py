"""Formulas arranged for reading: factored, and collected by the fields."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations
from typing import Protocol

from laxcore.algebra.formula.expression import (
    ZERO,
    Expr,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    add,
    multiply,
    number,
    power,
)
from laxcore.algebra.polynomial import UNIT, Factor, Monomial, Polynomial, Quotient, Term

_FACTOR_UP_TO = 2000


class Symbols(Protocol):
    @property
    def symbols(self) -> tuple[str, ...]:
        """Every name, in the order in which products are printed."""

    @property
    def variables(self) -> frozenset[str]:
        """The names to collect by."""

    @property
    def constants(self) -> tuple[str, ...]:
        """The names that belong to no direction."""


class Order:
    """The order of symbols and terms in print."""

    def __init__(self, names: Symbols) -> None:
        self.position = {name: i for i, name in enumerate(names.symbols)}
        self.fields = names.variables
        # A sum reads p − α and a product δp, so constants lead in products only.
        self._rank = self.position | {
            name: len(self.position) + self.position[name] for name in names.constants
        }

        self._keys: dict[Monomial, tuple[object, ...]] = {}

    def key(self, monomial: Monomial) -> tuple[object, ...]:
        if monomial not in self._keys:
            self._keys[monomial] = self._key(monomial)
        return self._keys[monomial]

    def _key(self, monomial: Monomial) -> tuple[object, ...]:
        parts = []
        for is_field in (True, False):
            own = sorted((self._rank[n], -e) for n, e in monomial if (n in self.fields) == is_field)
            parts += [sum(e for _, e in own), own]
        return tuple(parts)

    def terms(self, polynomial: Polynomial) -> list[Term]:
        return sorted(polynomial.terms, key=lambda term: self.key(term[0]))

    def sign(self, polynomial: Polynomial) -> int:
        """That of the term which is printed first."""
        return -1 if min(polynomial.terms, key=lambda term: self.key(term[0]))[1] < 0 else 1


def _unfactored(polynomial: Polynomial) -> Factor:
    return Factor.of([(polynomial, 1)])


class Tidy:
    def __init__(
        self, names: Symbols, factor: Callable[[Polynomial], Factor] = _unfactored
    ) -> None:
        self.names = names.symbols
        self._order, self._factor = Order(names), factor
        self._sums: dict[Polynomial, Expr] = {}
        self._products: dict[Factor, Expr] = {}
        self._radicals: dict[Factor, Expr] = {}

    def __call__(
        self, formula: Polynomial | Quotient | Factor, times: Factor | None = None
    ) -> Expr:
        """`formula`, multiplied by `times` if that is given."""
        if not isinstance(formula, Factor):
            if not formula:
                return ZERO
            value = formula if isinstance(formula, Quotient) else Quotient(formula)
            formula = self._factored(value.numerator)
            if value.denominator != UNIT:
                formula /= self._factored(value.denominator)
        own, other = formula.whole_and_roots(), (times or Factor()).whole_and_roots()
        whole, roots = own[0] * other[0], own[1] * other[1]
        if whole not in self._products:
            self._products[whole] = self._product(whole)
        if not roots.powers:
            return self._products[whole]
        if roots not in self._radicals:
            self._radicals[roots] = self._radical(roots)
        return multiply([self._radicals[roots], self._products[whole]])

    def equation(self, polynomial: Polynomial) -> Expr:
        """The left side of polynomial = 0, whose sign is free."""
        return self._sum(polynomial if self._order.sign(polynomial) > 0 else -polynomial)

    def _factored(self, polynomial: Polynomial) -> Factor:
        small = len(polynomial) <= _FACTOR_UP_TO
        return self._factor(polynomial) if small else _unfactored(polynomial)

    def _radical(self, roots: Factor) -> Expr:
        order = roots.root
        sign = -1 if all(exponent < 0 for _, exponent in roots.powers) else 1
        radicand = Factor()
        for base, exponent in roots.powers:
            radicand *= self._factored(base) ** (exponent * order * sign)
        return power(self._product(radicand), Fraction(sign, order))

    def _product(self, factor: Factor) -> Expr:
        coefficient, parts = Fraction(1), []
        for base, exponent in self._merged(factor):
            if not base.symbols:
                coefficient *= Fraction(base.terms[0][1]) ** exponent
                continue
            if self._order.sign(base) < 0:
                base, coefficient = -base, coefficient * (-1) ** (exponent % 2)
            parts.append((base, exponent))
        fields, key = self._order.fields, self._order.key
        parts.sort(
            key=lambda part: (
                not part[0].symbols.isdisjoint(fields),
                len(part[0]),
                len(part[0]) == 1 and self._order.position[min(part[0].symbols)],
                [key(m)[1::2] for m, _ in self._order.terms(part[0])],
            )
        )
        if coefficient == -1 and len(parts) == 1 and parts[0][1] == 1:
            flipped = self._sum(-parts[0][0])
            if not _is_negative(flipped):
                return flipped
        return multiply([number(coefficient), *(power(self._sum(b), e) for b, e in parts)])

    def _merged(self, factor: Factor) -> list[tuple[Polynomial, int]]:
        """(p − k)(p + k) reads better as p² − k²."""
        powers = [(base, int(exponent)) for base, exponent in factor.powers]
        while True:
            small = [
                p
                for p in powers
                if 1 < len(p[0]) <= 40 and p[0].symbols.isdisjoint(self._order.fields)
            ]
            for a, b in combinations(small, 2):
                if a[1] == b[1] and a[0].symbols == b[0].symbols and len(both := a[0] * b[0]) == 2:
                    powers = [p for p in powers if p not in (a, b)] + [(both, a[1])]
                    break
            else:
                return powers

    def _monomial(self, monomial: Monomial) -> list[Expr]:
        ordered = sorted(monomial, key=lambda pair: self._order.position[pair[0]])
        return [Symbol(n) if e == 1 else Power(Symbol(n), Fraction(e)) for n, e in ordered]

    def _expanded(self, polynomial: Polynomial) -> Expr:
        terms = self._order.terms(polynomial)
        return _sum_of(multiply([number(c), *self._monomial(m)]) for m, c in terms)

    def _sum(self, polynomial: Polynomial) -> Expr:
        if polynomial not in self._sums:
            options = [self._expanded(polynomial)]
            if len(polynomial) > 2 and polynomial.symbols & self._order.fields:
                options.insert(len(polynomial) == 3, self._collected(polynomial))
            self._sums[polynomial] = min(options, key=_length)
        return self._sums[polynomial]

    def _collected(self, polynomial: Polynomial) -> Expr:
        """Terms in the fields that share a coefficient go into one bracket."""
        order = self._order
        parts: list[tuple[Polynomial, list[Term]]] = []
        brackets: dict[Polynomial, list[Term]] = {}
        coefficients = polynomial.collected(order.fields)
        for monomial in sorted(coefficients, key=order.key):
            c = coefficients[monomial]
            if not monomial or not c.symbols:
                parts.append((c, [(monomial, 1)]))
            elif c in brackets or -c in brackets:
                sign = 1 if c in brackets else -1
                brackets[c if sign > 0 else -c].append((monomial, sign))
            else:
                brackets[c] = [(monomial, 1)]
                parts.append((c, brackets[c]))
        return _sum_of(multiply([self(c), self._expanded(Polynomial.of(t))]) for c, t in parts)


def _length(expr: Expr) -> int:
    return sum(
        isinstance(node, Symbol) or (isinstance(node, Number) and node.value != -1)
        for node in expr.nodes()
    )


def _is_negative(expr: Expr) -> bool:
    while isinstance(expr, Sum | Product):
        if isinstance(expr, Product) and isinstance(expr.parts[0], Sum):
            return False
        expr = expr.parts[0]
    return isinstance(expr, Number) and expr.value < 0


def _sum_of(terms: Iterable[Expr]) -> Expr:
    """A sum that starts with a plus sign if it can."""
    total = add(terms)
    if not isinstance(total, Sum):
        return total
    start = next((i for i, part in enumerate(total.parts) if not _is_negative(part)), 0)
    return Sum(total.parts[start:] + total.parts[:start])
