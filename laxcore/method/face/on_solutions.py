"""Any formula on the solutions of a square.

Roots are cut into those of irreducible factors, by √(ab) = √a √b. Those of the scale factors are
then tied by the proved ratio, s t₂ = r t s₁, which also fixes their branches. No other two roots
are compared, so a zero is a proof, and a sum of roots that is left is no refutation.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.domains import Domain
from laxcore.algebra.expression import ONE, Expr, add, multiply, number, power
from laxcore.algebra.polynomial import NOUGHT, Factor, Polynomial, Quotient
from laxcore.algebra.surds import Powers, Surd, Surds
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.printing.tidy import Tidy
from laxcore.read.pair.radicals import open_branch, primes


class _Formulas(Domain):
    """Nothing is multiplied out before the solution is put in."""

    def integer(self, n: int) -> Expr:
        return number(n)

    def sum(self, terms: Iterable[Expr]) -> Expr:
        return add(terms)

    def product(self, factors: Iterable[Expr]) -> Expr:
        return multiply(factors)

    def power(self, a: Expr, exponent: Fraction | int) -> Expr:
        return power(a, exponent)


class _Irreducible(Surds):
    """Each radicand is an irreducible polynomial or a prime."""

    def __init__(self, algebra: Algebra) -> None:
        super().__init__(_Formulas())
        self._algebra = algebra

    def raised(self, a: Surd, exponent: Fraction) -> Surd:
        if a.roots and exponent.denominator > 1:
            raise Undecided(Note("nested_roots"))
        return super().raised(a, exponent)

    def radicands(self, coefficient: Expr, exponent: Fraction) -> tuple[Expr, Powers]:
        algebra, powers = self._algebra, list[tuple[Polynomial, Fraction]]()
        if exponent.denominator == 1:
            return power(coefficient, exponent), ()
        if not (quotient := algebra.quotient(algebra.fraction(coefficient))):
            return power(coefficient, 1 if exponent > 0 else -1), ()
        for base, e in algebra.factor_quotient(quotient).powers:
            if base.symbols and (e * exponent).denominator == 1:
                raise open_branch(base)
            if base.symbols or base.sign < 0:
                powers.append((base, e * exponent))
            else:
                own = primes(base.terms[0][1], exponent.denominator)
                powers += [(Polynomial.constant(p), count * e * exponent) for p, count in own]
        return ONE, powers

    def as_coefficient(self, radicand: Polynomial) -> Expr:
        return radicand.expr()


class OnSolutions:
    """`ones` are products with roots that are 1 on the solutions. May raise ZeroDivisionError."""

    def __init__(
        self, algebra: Algebra, tidy: Tidy, solution: Mapping[str, Expr], ones: Iterable[Expr]
    ) -> None:
        self._algebra, self._tidy, self._surds = algebra, tidy, _Irreducible(algebra)
        self._solution = {name: algebra.fraction(value) for name, value in solution.items()}
        self._ones = [self._surds.of(one, lambda part: part)[0] for one in ones]

    def reduced(self, formula: Expr) -> Expr:
        groups: dict[tuple[tuple[Quotient, Fraction], ...], list[Expr]] = {}
        for term in self._surds.of(formula, lambda part: part):
            for one in self._ones:
                term = self._simplest(term, one)
            radicands = tuple((self._value(f.expr()), e) for f, e in _roots(term).powers)
            groups.setdefault(radicands, []).append(term.coefficient)
        values = {radicands: self._value(add(own)) for radicands, own in groups.items()}
        return add(
            multiply([*(power(self._tidy(f), e) for f, e in radicands), self._tidy(value)])
            for radicands, value in values.items()
            if value and all(f for f, _ in radicands)
        )

    def _value(self, rational: Expr) -> Quotient:
        algebra = self._algebra
        top, bottom = algebra.fraction(rational)
        # The denominator is far cheaper to judge alone, and a zero needs no more of it.
        if any(map(algebra.is_zero, algebra.substitute([bottom], self._solution))):
            raise ZeroDivisionError
        if algebra.vanishes_at(top, self._solution):
            return NOUGHT
        return algebra.quotient(algebra.cancel(algebra.substitute([top, bottom], self._solution)))

    def _simplest(self, term: Surd, one: Surd) -> Surd:
        """Of its multiples by the powers of `one`, that with the fewest solved fields in roots."""

        def rank(roots: Factor) -> tuple[int, int, str]:
            solved = roots.holding(frozenset(self._solution))
            return len(solved.powers), len(roots.powers), str(roots)

        multiples = accumulate([one] * (_roots(one).root - 1), self._surds.times, initial=term)
        return min(multiples, key=lambda surd: rank(_roots(surd)))


def _roots(surd: Surd) -> Factor:
    return Factor.of(surd.roots.items())
