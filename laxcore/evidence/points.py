"""The points at which claims are checked: random ones, and those of witnesses."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

from laxcore._errors import Undecided
from laxcore._records import Face, Witness
from laxcore._system import System
from laxcore.algebra import univariate
from laxcore.algebra.expression import Expr, Power, Product, Symbol
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import salt

_PRIMES_TO_TRY = 3000
_UNLUCKY_PRIMES = 3


def fault(what: str) -> Undecided:
    return Undecided(f"{what}, which points to a fault in a plugin, a backend or laxcore itself")


def random_point(face: Face, seed: object) -> ModularPoint:
    """On the relations only."""
    return ModularPoint(face.roots, ("recheck", salt(*face.solution.values()), seed))


def solves(system: System, point: ModularPoint, names: Mapping[str, str]) -> bool:
    return not any(point.value(formula, names) for formula in system.equations + system.relations)


class _NoRoot(Exception):
    """A radical of the witness has no value modulo this prime."""


class WitnessPoint(ModularPoint):
    """The printed numbers modulo a prime. Equal radicals get equal values."""

    def __init__(self, face: Face, values: Mapping[str, Expr], seed: int) -> None:
        super().__init__((), ("witness", seed))
        self._radicals: dict[tuple[int, int], int | None] = {}
        self.update({name: self.value(v) for name, v in values.items() if not v.symbols})
        for name, relation in face.roots:
            if values.get(name) == Symbol(name):  # Any root of its relation will do.
                if (root := self.root(relation, name)) is None:
                    raise _NoRoot
                self[name] = root
            elif name in values:
                self[name] = self.value(values[name])
        self.update({name: self.value(v) for name, v in values.items() if v.symbols})

    def _tree(self, expr: Expr, names: Mapping[str, str]) -> int:
        if not isinstance(expr, Power) or expr.exponent.denominator == 1:
            return int(super()._tree(expr, names))
        key = base, order = self.value(expr.base), expr.exponent.denominator
        if key not in self._radicals:
            self._radicals[key] = univariate.root([-base, *[0] * (order - 1), 1], self.prime)
        if (root := self._radicals[key]) is None:
            raise _NoRoot
        return self.power(root, expr.exponent.numerator)

    def power_of(self, expr: Expr, n: int) -> int:
        """exprⁿ, without taking the roots that n clears."""
        if isinstance(expr, Product):
            total = 1
            for part in expr.parts:
                total = self.normal(total * self.power_of(part, n))
            return total
        if isinstance(expr, Power) and (exponent := expr.exponent * Fraction(n)).denominator == 1:
            return self.power(self.value(expr.base), int(exponent))
        return self.power(self.value(expr), n)


def shows(face: Face, witness: Witness | None, claim: Callable[[WitnessPoint], bool]) -> bool:
    """Whether there is a witness, and `claim` is true at it."""
    unlucky = 0
    for seed in range(_PRIMES_TO_TRY if witness else 0):
        try:
            assert witness is not None
            if claim(WitnessPoint(face, witness.point, seed)):
                return True
        except _NoRoot:
            continue
        except ZeroDivisionError:
            pass
        if (unlucky := unlucky + 1) == _UNLUCKY_PRIMES:
            break
    return False
