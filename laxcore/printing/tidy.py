"""Formulas arranged for reading: factored, and collected by the fields."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple, Protocol

from laxcore.algebra.expression import (
    ZERO,
    Expr,
    Number,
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


class Names(NamedTuple):
    """The same, for more names than a system has."""

    symbols: tuple[str, ...]
    variables: frozenset[str]
    constants: tuple[str, ...]


class Order:
    """The order of symbols and terms in print."""

    def __init__(self, names: Symbols) -> None:
        self.position = {name: i for i, name in enumerate(names.symbols)}
        self.fields = names.variables
        # A sum reads p − α and a product δp, so constants lead in products only.
        self._rank = self.position | {
            name: len(self.position) + self.position[name] for name in names.constants
        }

        self.key = cache(self._key)

    def _key(self, monomial: Monomial) -> tuple[object, ...]:
        fields, others, degrees = list[tuple[int, int]](), list[tuple[int, int]](), [0, 0]
        for name, exponent in monomial:
            is_field = name in self.fields
            (fields if is_field else others).append((self._rank[name], -exponent))
            degrees[is_field] -= exponent
        return degrees[1], sorted(fields), degrees[0], sorted(others)

    def terms(self, polynomial: Polynomial) -> list[Term]:
        coefficients = dict(polynomial.terms)
        return [
            (monomial, coefficients[monomial]) for monomial in sorted(coefficients, key=self.key)
        ]

    def sign(self, polynomial: Polynomial) -> int:
        """That of the term which is printed first."""
        coefficients = dict(polynomial.terms)
        return -1 if coefficients[min(coefficients, key=self.key)] < 0 else 1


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
        self._powers: dict[tuple[str, int], Expr] = {}

    def __call__(
        self, formula: Polynomial | Quotient | Factor, times: Factor | None = None
    ) -> Expr:
        """`formula`, multiplied by `times` if that is given."""
        if isinstance(formula, Quotient):
            top, bottom = formula.numerator, formula.denominator
            formula = (
                self._factored(top) / self._factored(bottom) if top and bottom != UNIT else top
            )
        if isinstance(formula, Polynomial):
            if len(formula) < 2 and not (times and times.powers):
                return self._expanded(formula)
            if not formula:
                return ZERO
            formula = self._factored(formula)
        whole, roots = formula.whole_and_roots()
        if times:
            other = times.whole_and_roots()
            whole, roots = whole * other[0], roots * other[1]
        if (product := self._products.get(whole)) is None:
            product = self._products[whole] = self._product(whole)
        if not roots.powers:
            return product
        if (radical := self._radicals.get(roots)) is None:
            radical = self._radicals[roots] = self._radical(roots)
        return multiply([radical, product])

    def equation(self, polynomial: Polynomial) -> Expr:
        """The left side of polynomial = 0, whose sign is free."""
        return self._sum(polynomial if self._order.sign(polynomial) > 0 else -polynomial)

    def sign(self, polynomial: Polynomial) -> int:
        """That of the term which is printed first."""
        return self._order.sign(polynomial)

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
        coefficient: Fraction | int = 1
        parts = []
        for base, exponent in self._merged(factor):
            if not base.symbols:
                n = base.terms[0][1]
                coefficient *= n**exponent if exponent > 0 else Fraction(n) ** exponent
                continue
            if self._order.sign(base) < 0:
                base, coefficient = -base, coefficient * (-1) ** (exponent % 2)
            parts.append((base, exponent))
        if len(parts) > 1:
            parts.sort(key=lambda part: self._place_in_product(part[0]))
        if coefficient == -1 and len(parts) == 1 and parts[0][1] == 1:
            flipped = self._sum(-parts[0][0])
            if not _is_negative(flipped):
                return flipped
        return multiply([number(coefficient), *(power(self._sum(b), e) for b, e in parts)])

    def _place_in_product(self, base: Polynomial) -> tuple[object, ...]:
        order = self._order
        holds_field = not base.symbols.isdisjoint(order.fields)
        if len(base) == 1:
            return holds_field, 1, order.position[min(base.symbols)]
        return holds_field, len(base), [order.key(m)[1::2] for m, _ in order.terms(base)]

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

    def _term(self, monomial: Monomial, coefficient: int) -> Expr:
        parts: list[Expr] = [] if coefficient == 1 and monomial else [number(coefficient)]
        for own in sorted(monomial, key=self._place) if len(monomial) > 1 else monomial:
            if own not in self._powers:
                self._powers[own] = power(Symbol(own[0]), own[1])
            parts.append(self._powers[own])
        return Product(tuple(parts)) if len(parts) > 1 else parts[0]

    def _place(self, own: tuple[str, int]) -> int:
        return self._order.position[own[0]]

    def _expanded(self, polynomial: Polynomial) -> Expr:
        if len(polynomial) == 1:
            return self._term(*polynomial.terms[0])
        return _sum_of([self._term(*term) for term in self._order.terms(polynomial)])

    def _sum(self, polynomial: Polynomial) -> Expr:
        if (known := self._sums.get(polynomial)) is None:
            known = self._sums[polynomial] = self._shorter(polynomial)
        return known

    def _shorter(self, polynomial: Polynomial) -> Expr:
        """Collected or expanded, whichever has fewer names and numbers."""
        if len(polynomial) > 2 and polynomial.symbols & self._order.fields:
            collected = self._collected(polynomial)
            expanded = sum([len(m) + (c != -1 and (c != 1 or not m)) for m, c in polynomial.terms])
            if _length(collected) + (len(polynomial) == 3) <= expanded:
                return collected
        return self._expanded(polynomial)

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
    if isinstance(expr, Symbol):
        return 1
    if isinstance(expr, Number):
        return expr.value != -1
    return sum(map(_length, expr.below))


def _is_negative(expr: Expr) -> bool:
    while isinstance(expr, Sum | Product):
        if isinstance(expr, Product) and isinstance(expr.parts[0], Sum):
            return False
        expr = expr.parts[0]
    return isinstance(expr, Number) and expr.value.numerator < 0


def _sum_of(terms: Iterable[Expr]) -> Expr:
    """A sum that starts with a plus sign if it can."""
    total = add(terms)
    if not isinstance(total, Sum):
        return total
    start = next((i for i, part in enumerate(total.parts) if not _is_negative(part)), 0)
    return Sum(total.parts[start:] + total.parts[:start])
