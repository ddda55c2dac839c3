"""The recheck's own evaluator and matrices modulo a prime, apart from those of the steps."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from laxcore.algebra.expression import ZERO, Expr, Number, Power, Product, Sum, Symbol
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import Formula
from laxcore.algebra.polynomial import Polynomial, Quotient

_high_power = lru_cache(4096)(pow)

Numbers = list[dict[int, int]]
"""A matrix: for each row, its entries by column."""


class RecheckPoint(ModularPoint):
    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> int:
        values: Mapping[str, int] = self
        if names:
            values = {name: self[names.get(name, name)] for name in formula.symbols}
        if isinstance(formula, Expr):
            return self._tree(formula, values)
        if isinstance(formula, Quotient):
            top = self._terms(formula.numerator, values)
            return self.quotient(top, self._terms(formula.denominator, values))
        assert isinstance(formula, Polynomial)
        return self._terms(formula, values)

    def function(self, expr: Expr, of: str, names: Mapping[str, str]) -> Callable[[int], int]:
        """The value as one name varies."""
        values = {name: self[names.get(name, name)] for name in expr.symbols if name != of}

        def at(value: int) -> int:
            values[of] = value
            return self._tree(expr, values)

        return at

    def _terms(self, polynomial: Polynomial, values: Mapping[str, int]) -> int:
        total = 0
        for monomial, term in polynomial.terms:
            for name, n in monomial:
                a = values[name]
                term *= a if n == 1 else a**n if n < 8 else _high_power(a, n, self.prime)
            total += term
        return total % self.prime

    def matrix(
        self, rows: Sequence[Sequence[Formula]], names: Mapping[str, str] | None = None
    ) -> Numbers:
        return [
            {j: self.value(e, names) for j, e in enumerate(row) if e is not ZERO} for row in rows
        ]

    def _tree(self, expr: Expr, values: Mapping[str, int]) -> int:
        # Most parts are symbols, and a call costs more than their product.
        if isinstance(expr, Product):
            total = 1
            for part in expr.parts:
                if type(part) is Symbol:
                    total *= values[part.name]
                elif type(part) is Number and type(part.plain) is int:
                    total *= part.plain
                elif type(part) is Power and type(part.base) is Symbol and 0 < part.degree < 8:
                    total *= values[part.base.name] ** part.degree
                else:
                    total *= self._tree(part, values)
            return total % self.prime
        if isinstance(expr, Sum):
            total = 0
            for part in expr.parts:
                total += values[part.name] if type(part) is Symbol else self._tree(part, values)
            return total % self.prime
        if isinstance(expr, Number):
            top, bottom = expr.plain.as_integer_ratio()
            return top % self.prime if bottom == 1 else self.quotient(top, bottom)
        if isinstance(expr, Symbol):
            return values[expr.name]
        assert isinstance(expr, Power)
        return self.power(self._tree(expr.base, values), expr.exponent)

    def quotient(self, a: int, b: int) -> int:
        return (a if b == 1 else a * self.power(b, -1)) % self.prime

    def power(self, a: int, exponent: Fraction | int) -> int:
        n, order = exponent.as_integer_ratio()
        assert order == 1
        if n < 0 and not a % self.prime:
            raise ZeroDivisionError
        return pow(a, n, self.prime)

    def product(self, left: Numbers, right: Numbers) -> Numbers:
        result: Numbers = [{} for _ in left]
        for row, total in zip(left, result, strict=True):
            for middle, a in row.items():
                for j, b in right[middle].items():
                    total[j] = (total.get(j, 0) + a * b) % self.prime
        return result

    def is_regular(self, matrix: Numbers) -> bool:
        rows = [dict(row) for row in matrix]
        for column in range(len(rows)):
            holding = [row for row in rows if row.get(column)]
            if not holding:
                return False
            pivot, *others = holding
            rows = [row for row in rows if row is not pivot]
            for row in others:
                multiple = self.quotient(row[column], pivot[column])
                for j, entry in pivot.items():
                    row[j] = (row.get(j, 0) - multiple * entry) % self.prime
        return True

    def solved(self, a: Numbers, b: Numbers) -> list[list[int]]:
        """a⁻¹b, for square matrices."""
        size = range(len(a))
        rows = [[own[i].get(j, 0) for own in (a, b) for j in size] for i in size]
        for i in size:
            rows[i:] = sorted(rows[i:], key=lambda row: not row[i])
            rows[i] = pivot = [self.quotient(entry, rows[i][i]) for entry in rows[i]]
            for other in (row for row in rows if row is not pivot):
                other[:] = [
                    (x - other[i] * y) % self.prime for x, y in zip(other, pivot, strict=True)
                ]
        return [row[len(a) :] for row in rows]

    def proportional(self, a: Mapping[int, int], b: Mapping[int, int]) -> tuple[int, int] | None:
        """Two corresponding non-zero entries, if one vector is a multiple of the other."""
        x, y = next(((a[j], b[j]) for j in a.keys() & b.keys() if a[j] and b[j]), (0, 0))
        gaps = (a.get(j, 0) * y - b.get(j, 0) * x for j in a.keys() | b.keys())
        return (x, y) if x and not any(gap % self.prime for gap in gaps) else None
