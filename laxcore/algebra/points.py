"""The evaluator: the values of formulas at a point, in any domain. No backend is used.

A random value depends only on its name and the seed, so every run is repeatable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from hashlib import blake2b
from typing import Any, TypeVar

from laxcore.algebra.domains import Domain
from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Rows
from laxcore.base.errors import Undecided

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
    """Values of symbols in a domain. A subclass may give a missing symbol a random one."""

    def __init__(self, domain: Domain, values: Mapping[str, Any] | None = None) -> None:
        super().__init__(values or ())
        self.domain = domain

    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> Any:
        """The value of a formula without radicals, its symbols first renamed by `names`."""
        domain, renamed = self.domain, (names or {}).get
        if isinstance(formula, Polynomial):
            terms, integer = [], domain.integer
            for monomial, coefficient in formula.terms:
                term = integer(coefficient)
                for name, exponent in monomial:
                    base = self[renamed(name, name)]
                    term = term * (base if exponent == 1 else base**exponent)
                terms.append(term)
            return domain.sum(terms)
        if isinstance(formula, Quotient):
            top = self.value(formula.numerator, names)
            return domain.divide(top, self.value(formula.denominator, names))
        if isinstance(formula, Factor):
            return domain.divide(*self.fraction(formula, names))
        return formula.evaluate(domain, lambda name: self[renamed(name, name)])

    def fraction(self, factor: Factor, names: Mapping[str, str] | None = None) -> list[Any]:
        """The values of its numerator and denominator, for which a ring will do."""
        sides: list[list[Any]] = [[], []]
        for base, exponent in factor.powers:
            sides[exponent < 0].append(self.value(base, names) ** abs(int(exponent)))
        return [self.domain.product(side) for side in sides]

    def matrix(self, rows: Rows, names: Mapping[str, str] | None = None) -> Sparse:
        return [{j: self.value(e, names) for j, e in enumerate(row) if e} for row in rows]

    def coefficients(self, polynomial: Polynomial, name: str) -> list[Any]:
        """The values of its coefficients as a polynomial in `name`, lowest first."""
        values: list[Any] = [0] * (polynomial.degree(name) + 1)
        for monomial, part in polynomial.collected(frozenset([name])).items():
            values[monomial[0][1] if monomial else 0] = self.value(part)
        return values

    def put(self, solution: Mapping[str, Formula]) -> None:
        """Give solved variables their values."""
        for name, quotient in solution.items():
            self[name] = self.value(quotient)

    def require_nonzero(self, a: Any) -> None:
        self.domain.divide(1, a)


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
