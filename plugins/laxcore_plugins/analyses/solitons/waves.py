"""A formula in the indices as a rational function of them and of plane waves such as aⁿ.

A shift adds to an index and multiplies a wave by a constant. So an identity among such rational
functions holds at every site. Each base is factored, so that aⁿ and (1/a²)ⁿ share one wave.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from laxcore.plugin import (
    INDICES,
    Call,
    DifferenceRing,
    Expr,
    InputError,
    Polynomial,
    Power,
    Root,
    Site,
    Symbol,
    expression,
    signs_at,
)
from laxcore_plugins.analyses.solitons.constants import Constants, Letters

_HIGHEST = 1000
"""Of the numbers in an exponent."""


class Wave(NamedTuple):
    """The base to the power of the index with this number."""

    base: Polynomial
    axis: int


def raised(base: Expr, index: str) -> Expr:
    return base if base == expression.ONE else Call(expression.POWER, (base, Symbol(index)))


class Waves:
    """It reads formulas, and keeps the `waves` and the `constants` that they need."""

    def __init__(self, constants: Constants, indices: Sequence[str], letters: Letters) -> None:
        self.constants, self.indices = constants, tuple(indices)
        self.waves: dict[str, Wave] = {}
        self.radicals: dict[Expr, str] = {}
        """The name of each is a root."""
        self._stem = letters("s", "t", "h")

    def rational(self, formulas: Iterable[Expr]) -> list[Expr]:
        """With a name for each radical and wave. May raise ZeroDivisionError."""
        rooted = list(map(self._without_radicals, formulas))
        ring, self._numbers = self.constants.ring(), list[int]()
        for node in (node for own in rooted for node in own.nodes() if isinstance(node, Call)):
            self._factors(ring, node.arguments[0])
        return [self._without_powers(ring, own) for own in rooted]

    def _varies(self, formula: Expr) -> bool:
        return any(name in self.indices or not name.isidentifier() for name in formula.symbols)

    def _without_radicals(self, formula: Expr) -> Expr:
        if isinstance(formula, Symbol) and formula.name in signs_at(Site()):
            steps = zip(INDICES, map(Site.of, "12"), strict=True)
            odd = (n for n, step in steps if signs_at(step)[formula.name] < 0)
            return expression.multiply(raised(expression.number(-1), n) for n in odd)
        formula = formula.mapped(self._without_radicals)
        if isinstance(formula, Power) and formula.exponent.denominator > 1:
            return self._power(formula.base, formula.exponent)
        if not isinstance(formula, Call):
            return formula
        base, exponent = formula.arguments
        if self._varies(base):
            raise InputError(f"the base of {formula} must not depend on the site")
        rest, *slopes = self._linear(exponent)
        parts = [self._power(base, rest)]
        for index, slope in zip(self.indices, slopes, strict=True):
            own = raised(self._power(base, Fraction(1, slope.denominator)), index)
            parts += [expression.power(own, slope.numerator)] if slope else []
        return expression.multiply(parts)

    def _linear(self, exponent: Expr) -> list[Fraction]:
        """Its value at the origin, and its slopes."""
        if not any(isinstance(node, Call) for node in exponent.nodes()):
            value = self.constants.ring()(exponent)
            parts = [value.subs(dict.fromkeys(self.indices, 0)), *map(value.diff, self.indices)]
            if not any(own.symbols for own in parts):
                numbers = [Fraction(own.at({})) for own in parts]
                if all(max(abs(own.numerator), own.denominator) <= _HIGHEST for own in numbers):
                    return numbers
        raise InputError(
            f"the exponent {exponent} must be linear in the indices, with small numbers as its "
            "coefficients. Write e^(k*n) as a^n, and a constant power as a new constant"
        )

    def _power(self, base: Expr, exponent: Fraction) -> Expr:
        if exponent.denominator == 1:
            return expression.power(base, exponent) if exponent else expression.ONE
        if self._varies(base):
            raise InputError(f"{base} stands under a root, so it must not depend on the site")
        radical = Power(base, Fraction(1, exponent.denominator))
        if radical not in self.radicals:
            name = self.radicals[radical] = f"{self._stem}{len(self.radicals) + 1}"
            ring = self.constants.ring()
            relation = (ring.symbol(name) ** exponent.denominator - ring(base)).plain().numerator
            self.constants = self.constants.with_roots(Root(name, relation))
        return expression.power(Symbol(self.radicals[radical]), exponent.numerator)

    def _factors(self, ring: DifferenceRing, base: Expr) -> list[tuple[Polynomial, int]]:
        """Its integers are split by those met before, until any two are coprime."""
        value, found = ring(base).plain(), list[tuple[Polynomial, int]]()
        if not value:
            raise ZeroDivisionError
        for f, exponent in ring.algebra.factor_quotient(value).powers:
            if f.symbols or (whole := f.terms[0][1]) < 0:
                found.append((f, int(exponent)))
                continue
            self._numbers = _coprime([*self._numbers, whole])
            for n in self._numbers:
                while not whole % n:
                    whole //= n
                    found.append((Polynomial.constant(n), int(exponent)))
        return found

    def _without_powers(self, ring: DifferenceRing, formula: Expr) -> Expr:
        if not isinstance(formula, Call):
            return formula.mapped(lambda own: self._without_powers(ring, own))
        base, index = formula.arguments
        parts: list[Expr] = []
        for f, exponent in self._factors(ring, base):
            self.waves[name := f"({f})^{index}"] = Wave(f, self.indices.index(index.symbols[0]))
            parts.append(expression.power(Symbol(name), exponent))
        return expression.multiply(parts)


def _coprime(numbers: Sequence[int]) -> list[int]:
    """Coprime ones, of which all these are products. Factoring them might never end."""
    found: list[int] = []
    waiting = list(numbers)
    while waiting:
        if (n := waiting.pop()) == 1:
            continue
        if other := next((own for own in found if gcd(own, n) > 1), None):
            found.remove(other)
            waiting += [common := gcd(other, n), other // common, n // common]
        else:
            found.append(n)
    return found
