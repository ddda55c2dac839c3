"""Random points, and the values of formulas there. No backend is used.

A symbol's value depends only on its name and the seed, so every run is repeatable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from hashlib import blake2b
from typing import Any, TypeVar

from laxcore._errors import Undecided
from laxcore.algebra.expression import Expr, Number, Power, Product, Sum, Symbol
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient

T = TypeVar("T")
Formula = Expr | Polynomial | Quotient | Factor
_ATTEMPTS = 60


def draw(seed: object, name: str) -> int:
    """64 random bits."""
    return int.from_bytes(blake2b(f"{seed}:{name}".encode(), digest_size=8).digest())


def salt(*formulas: Polynomial | Quotient) -> int:
    """A seed that depends on the formulas, so that none can be made to suit its own point."""
    quotients = (f if isinstance(f, Quotient) else Quotient(f) for f in formulas)
    terms = [(m, hex(c)) for q in quotients for m, c in q.numerator.terms + q.denominator.terms]
    return draw(terms, "salt")


class Point(dict[str, Any]):
    """Values of symbols in some field. A symbol without a value gets a random one."""

    def divide(self, a: Any, b: Any) -> Any:
        """Raises ZeroDivisionError."""
        raise NotImplementedError

    def normal(self, a: Any) -> Any:
        return a

    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> Any:
        """The value of a formula without radicals, its symbols first renamed by `names`."""
        names = names or {}
        if isinstance(formula, Polynomial):
            total = 0
            for monomial, term in formula.terms:
                for name, exponent in monomial:
                    base = self[names.get(name, name)]
                    term = term * (base if exponent == 1 else base**exponent)
                total = total + term
            return self.normal(total)
        if isinstance(formula, Quotient):
            top = self.value(formula.numerator, names)
            return self.divide(top, self.value(formula.denominator, names))
        if isinstance(formula, Factor):
            sides: list[Any] = [1, 1]
            for polynomial, power in formula.powers:
                part = self.value(polynomial, names) ** abs(int(power))
                sides[power < 0] = self.normal(sides[power < 0] * part)
            return self.divide(*sides)
        return self._tree(formula, names)

    def _tree(self, expr: Expr, names: Mapping[str, str]) -> Any:
        if isinstance(expr, Symbol):
            return self[names.get(expr.name, expr.name)]
        if isinstance(expr, Product):
            total: Any = 1
            for part in expr.parts:
                total = total * self._tree(part, names)
            return self.normal(total)
        if isinstance(expr, Sum):
            return self.normal(sum([self._tree(part, names) for part in expr.parts]))
        if isinstance(expr, Number):
            top, bottom = expr.value.as_integer_ratio()
            return self.normal(top) if bottom == 1 else self.divide(top, bottom)
        assert isinstance(expr, Power)
        exponent, root = expr.exponent.as_integer_ratio()
        assert root == 1
        size = self.normal(self._tree(expr.base, names) ** abs(exponent))
        return self.divide(1, size) if exponent < 0 else size

    def coefficients(self, polynomial: Polynomial, name: str) -> list[Any]:
        """The values of its coefficients as a polynomial in `name`, lowest first."""
        values: list[Any] = [0] * (polynomial.degree(name) + 1)
        for monomial, part in polynomial.collected(frozenset([name])).items():
            values[monomial[0][1] if monomial else 0] = self.value(part)
        return values

    def put(self, solution: Mapping[str, Quotient]) -> None:
        """Give solved variables their values."""
        for name, quotient in solution.items():
            self[name] = self.value(quotient)

    def require_nonzero(self, a: Any) -> None:
        self.divide(1, a)


def at_generic_points(compute: Callable[[int], T]) -> Iterator[T]:
    """The results for seeds 0, 1, ..., without those where a denominator happens to vanish."""
    seed = failures = 0
    while failures < _ATTEMPTS:
        try:
            result = compute(seed)
        except ZeroDivisionError:
            failures += 1
        else:
            failures = 0
            yield result
        seed += 1
    raise Undecided("a denominator vanishes at every point tried, so the equations degenerate")
