"""Formulas as they are printed, evaluated modulo a prime together with their derivatives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from laxcore.plugin import INDICES, Domain, Expr, Site, signs_at
from laxcore_plugins.analyses.local.quad import Place, Quad, plus
from laxcore_plugins.analyses.local.solutions import Solution


class Dual:
    """A value and its derivatives in some directions. Those that are left out are zero."""

    __slots__ = ("prime", "slopes", "value")

    def __init__(self, prime: int, value: int, slopes: Sequence[int] = ()) -> None:
        self.prime, self.value, self.slopes = prime, value % prime, slopes

    def _mixed(self, value: int, own: int, other: Dual, others: int) -> Dual:
        prime, pairs = self.prime, zip_longest(self.slopes, other.slopes, fillvalue=0)
        return Dual(prime, value, [(own * a + others * b) % prime for a, b in pairs])

    def __bool__(self) -> bool:
        return bool(self.value) or any(self.slopes)

    def __add__(self, other: Dual) -> Dual:
        return self._mixed(self.value + other.value, 1, other, 1)

    def __sub__(self, other: Dual) -> Dual:
        return self._mixed(self.value - other.value, 1, other, -1)

    def __mul__(self, other: Dual) -> Dual:
        return self._mixed(self.value * other.value, other.value, other, self.value)

    def __neg__(self) -> Dual:
        return self._mixed(-self.value, -1, self, 0)

    def __pow__(self, exponent: int) -> Dual:
        if exponent <= 0 and not self.value:
            raise ZeroDivisionError
        lower = pow(self.value, exponent - 1, self.prime)
        return self._mixed(lower * self.value, exponent * lower, self, 0)

    def slope(self, direction: int = 0) -> int:
        return self.slopes[direction] if direction < len(self.slopes) else 0


class Duals(Domain):
    def __init__(self, prime: int) -> None:
        self.prime = prime

    def integer(self, n: int) -> Dual:
        return Dual(self.prime, n)

    def divide(self, a: Dual, b: Dual) -> Dual:
        return a * b**-1

    def power(self, a: Dual, exponent: Fraction | int) -> Dual:
        return a ** int(exponent)

    def call(self, function: str, arguments: list[Any]) -> Dual:
        """A logarithm has no value here, so only its derivatives are right."""
        (a,) = arguments
        return Dual(self.prime, 0, (a * self.integer(a.value) ** -1).slopes)


class Evaluator:
    """At the site (n, m). `fields` gives the value of a field at a place, counted from there."""

    def __init__(
        self,
        quad: Quad,
        prime: int,
        coefficients: Mapping[str, int],
        site: Place,
        fields: Callable[[str, Place], Dual],
    ) -> None:
        self.quad, self.domain, self.fields = quad, Duals(prime), fields
        self._coefficients, self._site = coefficients, site

    def with_fields(self, fields: Callable[[str, Place], Dual]) -> Evaluator:
        return Evaluator(self.quad, self.domain.prime, self._coefficients, self._site, fields)

    def coefficient(self, name: str, step: Place) -> int:
        site = plus(self._site, step)
        if name in INDICES:
            return site[INDICES.index(name)]
        if name.startswith("("):
            return signs_at(Site(*site))[name]
        return self._coefficients[self.quad.moved_name(name, step)]

    def __call__(self, formula: Expr, step: Place) -> Dual:
        values = {}
        for name in formula.symbols:
            if own := self.quad.system.variable_of(name):
                values[name] = self.fields(own.field, plus(step, (own.site.n, own.site.m)))
            else:
                values[name] = self.domain.integer(self.coefficient(name, step))
        result: Dual = formula.evaluate(self.domain, values.__getitem__)
        return result


def evaluator_of(
    solution: Solution, site: Place, tangent: dict[Place, list[int]] | None = None
) -> Evaluator:
    """With a tangent, the derivative is along that solution of the linearised equations."""
    numbers, quad = solution.numbers, solution.numbers.sampler.quad

    def value(field: str, place: Place) -> Dual:
        i = quad.fields.index(field)
        slopes = solution.carried(tangent, place)[i : i + 1] if tangent else ()
        return Dual(numbers.prime, solution[place][i], slopes)

    return Evaluator(quad, numbers.prime, numbers, site, value)
