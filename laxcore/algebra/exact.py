"""Exact points, for the witnesses that a reader can substitute."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from laxcore.algebra import univariate
from laxcore.algebra.domains import RATIONALS
from laxcore.algebra.expression import Expr, Symbol, add, multiply, negate, number, power
from laxcore.algebra.points import Point, draw
from laxcore.algebra.relations import Root

_drawn = lru_cache(maxsize=256)(draw)
"""Every witness starts from seed 0."""


class ExactPoint(Point):
    """Random integers, small for the first seeds, and algebraic numbers for the roots."""

    def __init__(self, roots: Sequence[Root], seed: int, spread: int = 0) -> None:
        super().__init__(RATIONALS)
        self._seed, self._spread = seed, spread or 9 + 4 * seed**2
        for level, (name, relation) in enumerate(roots):
            coefficients = self.coefficients(relation, name)
            monic = tuple(RATIONALS.divide(c, coefficients[-1]) for c in coefficients[:-1])
            self[name] = -monic[0] if len(monic) == 1 else _Algebraic((level, name, monic), [0, 1])

    def __missing__(self, name: str) -> int:
        self[name] = value = 1 + _drawn(self._seed, name) % self._spread
        return value

    def listing(self, names: Iterable[str]) -> dict[str, Expr]:
        return {name: as_expr(self[name]) for name in names}


def as_expr(value: Any) -> Expr:
    return value.expr() if isinstance(value, _Algebraic) else number(value)


def coordinates(value: Any) -> dict[tuple[tuple[str, int], ...], Fraction]:
    """The rational coefficient of each product of roots."""
    if not isinstance(value, _Algebraic):
        return {(): Fraction(value)} if value else {}
    return {
        (*product, (value.extension[1], i)) if i else product: number
        for i, c in enumerate(value.coefficients)
        for product, number in coordinates(c).items()
    }


_Extension = tuple[int, str, tuple[Any, ...]]
"""The level in the tower, the root's name, and the lower coefficients of its monic relation."""


class _Algebraic:
    """A polynomial in one root, with coefficients from lower in the tower.

    The relation may factor at this point. Then division refuses a number that is zero for some
    choice of the root, so one that it accepts is non-zero for every choice.
    """

    def __init__(self, extension: _Extension, coefficients: Sequence[Any]) -> None:
        self.extension = extension
        self.coefficients = univariate.divided([*coefficients], [*extension[2], 1], RATIONALS)[1]

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def _is_below(self, other: Any) -> bool:
        return isinstance(other, _Algebraic) and other.extension[0] > self.extension[0]

    def _coefficients_of(self, other: Any) -> list[Any]:
        level_with = isinstance(other, _Algebraic) and other.extension[0] == self.extension[0]
        return other.coefficients if level_with else [other]

    def __add__(self, other: Any) -> Any:
        if self._is_below(other):
            return other + self
        pairs = zip_longest(self.coefficients, self._coefficients_of(other), fillvalue=0)
        return _Algebraic(self.extension, [a + b for a, b in pairs])

    def __mul__(self, other: Any) -> Any:
        if self._is_below(other):
            return other * self
        others = self._coefficients_of(other)
        return _Algebraic(self.extension, univariate.product(self.coefficients, others, RATIONALS))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __pow__(self, exponent: int) -> Any:
        result: Any = 1
        for _ in range(exponent):
            result = self * result
        return result

    def __rtruediv__(self, other: Any) -> Any:
        """By Euclid's algorithm."""
        high, low = [*self.extension[2], 1], self.coefficients
        before, multiplier = _Algebraic(self.extension, []), _Algebraic(self.extension, [1])
        while len(low) > 1:
            quotient, rest = univariate.divided(high, low, RATIONALS)
            high, low = low, rest
            step = _Algebraic(self.extension, quotient)
            before, multiplier = multiplier, before - step * multiplier
        if not low:
            raise ZeroDivisionError
        return RATIONALS.divide(multiplier * other, low[0])

    def expr(self) -> Expr:
        _, name, lower = self.extension
        root: Expr = Symbol(name)  # Without a formula in radicals, any root will do.
        if not any(lower[1:]):
            root = power(as_expr(-lower[0]), Fraction(1, len(lower)))
        elif len(lower) == 2:
            half = lower[1] * Fraction(1, 2)
            root = add(
                [power(as_expr(half * half - lower[0]), Fraction(1, 2)), negate(as_expr(half))]
            )
        return add(
            multiply([as_expr(c), *[root] * i]) for i, c in enumerate(self.coefficients) if c
        )
