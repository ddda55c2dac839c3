"""Random solutions on one square, modulo a prime, with one value for each parameter."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from math import prod
from operator import mul
from random import Random

from laxcore.plugin import Algebra, Face, Factor, ModularPoint, Polynomial, System
from laxcore_plugins.finders.ansatz.view import ACROSS, View

Values = list[int]
"""Of one function, at the solutions in turn."""
Combination = tuple[tuple[Factor, int], ...]
"""Functions, each with a coefficient."""
Products = tuple[str, tuple[Combination, ...], tuple[Combination, ...]]
"""A direction, functions on its far edge, and functions on the near edge that leads there."""
Coordinates = dict[int, int]
_AT_A_TIME, _SPARE_POINTS, _BITS = 32, 2, 16


class Sample:
    def __init__(self, system: System, face: Face, algebra: Algebra, view: View) -> None:
        self.system = system
        self.solution = view.solution(system, dict(face.solution))
        # The seed depends on the equations, so that no coefficient can be made to suit its prime.
        seed = ", ".join(map(str, system.equations))
        self.point, self.seed = ModularPoint(algebra.roots, seed), seed
        self.prime = self.point.prime
        self.field = algebra.modulo(self.prime)
        shifts = {"": dict[str, str]()} | {
            direction: system.shift(across) for direction, across in ACROSS.items()
        }
        self._on = cache(lambda base, opposite: base.renamed(shifts[opposite]))
        self._known: dict[object, list[Values]] = {}
        self._bases: dict[Polynomial, int] = {}
        self._values: dict[tuple[Factor, str], Values] = {}
        self.coordinates = cache(self._coordinates)

    def roots(self, value: int, exponent: int) -> list[int]:
        """The numbers whose power is `value`, the smallest first."""
        prime, n = self.prime, abs(exponent)
        value = pow(value, exponent // n, prime)
        if n == 1:
            return [value]
        binomial = Polynomial.of([((("root", n),), 1), ((), -value)])
        root = 1 if value == 1 else self.point.root(binomial, "root")
        # The prime has all the roots of unity that are needed, and a few numbers give them all.
        unity = {pow(a, (prime - 1) // n, prime) for a in range(1, 100)}
        return sorted(root * own % prime for own in unity) if root else []

    def values(self, f: Factor, count: int, opposite: str = "") -> Values:
        """At the first solutions. With `opposite`, on the far edge of that direction."""
        known = self._values.setdefault((f, opposite), [])
        for batch in range(len(known) // _AT_A_TIME, (count - 1) // _AT_A_TIME + 1):
            known += self._product(
                [self._power(self._on(base, opposite), int(e), batch) for base, e in f.powers]
            )
        return known[:count]

    def logarithms(self, f: Factor, count: int, opposite: str = "") -> Values:
        """Of those values, modulo LOGARITHM_MODULUS."""
        if (key := (f, count, opposite)) not in self._known:
            self._known[key] = [list(map(self.point.logarithm, self.values(f, count, opposite)))]
        return self._known[key][0]

    def _product(self, parts: Sequence[Values], start: int = 1) -> Values:
        prime = self.prime
        if not parts:
            return [start] * _AT_A_TIME
        return [prod(own, start=start) % prime for own in zip(*parts, strict=True)]

    def _power(self, f: Polynomial, exponent: int, batch: int) -> Values:
        if (key := (f, exponent, batch)) not in self._known:
            if exponent == 1:
                values = self._polynomial(f, batch)
            else:
                values = [pow(a, exponent, self.prime) for a in self._power(f, 1, batch)]
            self._known[key] = [values]
        return self._known[key][0]

    def _polynomial(self, f: Polynomial, batch: int) -> Values:
        terms = [
            self._product(
                [self._variable(name, batch) for name, e in monomial for _ in range(e)],
                coefficient,
            )
            for monomial, coefficient in self.point.terms(f, self.system.variables).items()
        ]
        return [sum(column) % self.prime for column in zip(*terms, strict=True)]

    def _variable(self, name: str, batch: int) -> Values:
        if (key := (name, batch)) not in self._known:
            if (value := self.solution.get(name)) is None:
                random = Random(f"{self.prime}, {key}")
                values = [random.randrange(1, self.prime) for _ in range(_AT_A_TIME)]
            elif value:
                top, bottom = value.numerator, value.denominator
                values = self._product([self._power(top, 1, batch), self._power(bottom, -1, batch)])
            else:
                values = [0] * _AT_A_TIME
            self._known[key] = [values]
        return self._known[key][0]

    def independent(self, functions: Sequence[Factor]) -> list[Factor]:
        """Without those that are combinations of earlier ones."""
        columns = [self.values(f, len(functions) + _SPARE_POINTS) for f in functions]
        rows = self.field.echelon(list(zip(*columns, strict=True)))
        return [functions[row.index(1)] for row in rows]

    def _combined(self, terms: Combination, count: int, opposite: str = "") -> Values:
        if len(terms) == terms[0][1] == 1:
            return self.values(terms[0][0], count, opposite)
        each = zip(*(self.values(f, count, opposite) for f, _ in terms), strict=True)
        coefficients = [c for _, c in terms]
        return [sum(map(mul, coefficients, own)) % self.prime for own in each]

    def _coordinates(
        self, blocks: Sequence[Products], ratio: Factor
    ) -> dict[Products, list[Coordinates]]:
        """Of each product of a far and a near function, in one basis of them all.

        Those in M₁L are multiplied by `ratio`.
        """
        # Both edges end at one site, so many products are the same function. One of each will do.
        firsts: dict[object, tuple[str, Combination, Combination]] = {}
        keys: dict[Products, list[object]] = {}
        for block in blocks:
            direction, far, near = block
            lefts = [(f, self._exponents(f, direction)) for f in far]
            rights = [(g, self._exponents(g, "")) for g in near]
            for (f, a), (g, b) in product(lefts, rights):
                key = (direction, f, g) if a is None or b is None else (direction, a + b)
                firsts.setdefault(key, (direction, f, g))
                keys.setdefault(block, []).append(key)
        count, prime = len(firsts) + _SPARE_POINTS, self.prime
        values: dict[tuple[int, str], Values] = {}
        for direction, far, near in blocks:
            values |= {(id(f), direction): self._combined(f, count, direction) for f in far}
            r = self.values(ratio if direction == "2" else Factor(), count)
            values |= {
                (id(g), "near" + direction): list(map(mul, r, self._combined(g, count)))
                for g in near
            }
        columns = [
            [
                own % prime
                for own in map(mul, values[id(f), direction], values[id(g), "near" + direction])
            ]
            for direction, f, g in firsts.values()
        ]
        found = dict(zip(firsts, self.field.coordinates(columns), strict=True))
        return {block: [found[key] for key in own] for block, own in keys.items()}

    def _exponents(self, terms: Combination, opposite: str) -> int | None:
        """Of one function, packed into a number, so that a product has the sum."""
        if not len(terms) == terms[0][1] == 1:
            return None
        bases = self._bases
        return sum(
            int(e) << _BITS * bases.setdefault(self._on(base, opposite), len(bases))
            for base, e in terms[0][0].powers
        )
