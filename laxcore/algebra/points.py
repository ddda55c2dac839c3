"""The evaluator: the values of formulas at a point, in any domain. No backend is used.

A random value depends only on its name and the seed, so every run is repeatable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from laxcore.algebra.domains import Domain
from laxcore.algebra.expression import Expr
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.polynomial import UNIT, Factor, Monomial, Polynomial, Quotient, Rows
from laxcore.base.digest import digest
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note

T = TypeVar("T")
Formula = Expr | Polynomial | Quotient | Factor
_ATTEMPTS = 60


def draw(seed: object, name: str) -> int:
    """64 random bits."""
    return digest(f"{seed}:{name}")


def salt(*formulas: Polynomial | Quotient) -> int:
    """A seed that depends on the formulas, so that none can be made to suit its own point."""
    quotients = [f if isinstance(f, Quotient) else Quotient(f) for f in formulas]
    return draw([(q.numerator.digest, q.denominator.digest) for q in quotients], "salt")


class Point(dict[str, Any]):
    """Values of symbols in a domain. A subclass may give a missing symbol a random one."""

    def __init__(self, domain: Domain, values: Mapping[str, Any] | None = None) -> None:
        super().__init__(values or ())
        self.domain = domain

    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> Any:
        """The value of a formula without radicals, its symbols first renamed by `names`."""
        domain = self.domain
        if isinstance(formula, Factor):
            return domain.divide(*self.fraction(formula, names))
        values: Mapping[str, Any] = self
        if names:
            values = {name: self[names.get(name, name)] for name in formula.symbols}
        if isinstance(formula, Quotient):
            top = domain.polynomial(formula.numerator.terms, values)
            if (below := formula.denominator.terms) == UNIT.terms:
                return top
            return domain.divide(top, domain.polynomial(below, values))
        if isinstance(formula, Polynomial):
            return domain.polynomial(formula.terms, values)
        return formula.evaluate(domain, values.__getitem__)

    def fraction(self, factor: Factor, names: Mapping[str, str] | None = None) -> list[Any]:
        """The values of its numerator and denominator, for which a ring will do."""
        sides: list[list[Any]] = [[], []]
        for base, exponent in factor.powers:
            n = int(exponent)
            sides[n < 0].append(self.domain.power(self.value(base, names), abs(n)))
        return [self.domain.product(side) for side in sides]

    def matrix(self, rows: Rows, names: Mapping[str, str] | None = None) -> Sparse:
        value = self.value
        if names:  # Renaming once for all entries is cheaper.
            held = frozenset().union(*[entry.symbols for row in rows for entry in row])
            value = Point(self.domain, {name: self[names.get(name, name)] for name in held}).value
        return [{j: value(e) for j, e in enumerate(row) if e} for row in rows]

    def terms(self, polynomial: Polynomial, names: frozenset[str]) -> dict[Monomial, Any]:
        """The values of its coefficients as a polynomial in `names`, by monomial."""
        return {m: self.value(part) for m, part in polynomial.collected(names).items()}

    def coefficients(self, polynomial: Polynomial, name: str) -> list[Any]:
        """The values of its coefficients as a polynomial in `name`, lowest first."""
        values: list[Any] = [0] * (polynomial.degree(name) + 1)
        for monomial, value in self.terms(polynomial, frozenset([name])).items():
            values[monomial[0][1] if monomial else 0] = value
        return values

    def put(self, solution: Mapping[str, Formula]) -> None:
        """Give solved variables their values."""
        for name, quotient in solution.items():
            self[name] = self.value(quotient)

    def require_nonzero(self, a: Any) -> None:
        if type(a) is not int or not self.domain.normal(a):  # An algebraic number must be inverted.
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
    raise Undecided(Note("denominator_always_vanishes"))
