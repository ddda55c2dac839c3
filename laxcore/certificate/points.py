"""The points at which claims are checked: random ones, and those of witnesses."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from laxcore.algebra import univariate
from laxcore.algebra.expression import Expr, Number, Power, Product, Symbol
from laxcore.algebra.indexed import INDICES, SIGNS
from laxcore.algebra.points import salt
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.relations import Root
from laxcore.base.errors import Undecided
from laxcore.base.notes import Note
from laxcore.certificate.arithmetic import RecheckPoint
from laxcore.certificate.functions import are_values_of
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.records import Face
from laxcore.lattice.sites import Site
from laxcore.lattice.system import System

_PRIMES_TO_TRY = 3000
_UNLUCKY_PRIMES = 3


def fault(what: str) -> Undecided:
    return Undecided(Note("fault", what=what))


def random_point(face: Face, seed: object) -> RecheckPoint:
    """On the relations only."""
    return RecheckPoint(face.roots, ("recheck", salt(*face.solution.values()), seed))


def solves(system: System, point: RecheckPoint, names: Mapping[str, str]) -> bool:
    return not any(point.value(formula, names) for formula in system.equations + system.relations)


def signs_at(point: RecheckPoint, site: Site) -> dict[str, str]:
    """A renaming under which the signs have the values of this site."""
    point.update({"+1": 1, "-1": point.prime - 1})
    counts = dict(zip(INDICES, site, strict=False))
    return {
        name: "-1" if sum(map(counts.__getitem__, own)) % 2 else "+1" for name, own in SIGNS.items()
    }


class Setting(NamedTuple):
    """In the place of a face, where there is none."""

    system: System
    roots: Sequence[Root]


class _NoRoot(Exception):
    """A radical of the witness has no value modulo this prime."""


class WitnessPoint(RecheckPoint):
    """The printed numbers modulo a prime. Equal radicals get equal values."""

    def __init__(self, face: Face | Setting, values: Mapping[str, Expr], seed: int) -> None:
        super().__init__((), ("witness", seed))
        self._radicals: dict[tuple[int, int], int | None] = {}
        formulas = {name: v for name, v in values.items() if type(v) is not Number and v.symbols}
        self.update({name: self.value(v) for name, v in values.items() if name not in formulas})
        for name, relation in face.roots:
            if values.get(name) == Symbol(name):  # Any root of its relation will do.
                if (root := self.root(relation, name)) is None:
                    raise _NoRoot
                self[name] = root
            elif name in values:
                self[name] = self.value(values[name])
        self.update({name: self.value(v) for name, v in formulas.items()})

    def power(self, a: int, exponent: Fraction | int) -> int:
        if (order := exponent.denominator) > 1:
            if (a, order) not in self._radicals:
                self._radicals[a, order] = univariate.root(
                    [-a, *[0] * (order - 1), 1], PrimeField(self.prime)
                )
            if (root := self._radicals[a, order]) is None:
                raise _NoRoot
            a = root
        return super().power(a, exponent.numerator)

    def power_of(self, expr: Expr, n: int) -> int:
        """exprⁿ, without taking the roots that n clears."""
        if isinstance(expr, Product):
            total = 1
            for part in expr.parts:
                total = total * self.power_of(part, n) % self.prime
            return total
        if isinstance(expr, Power) and (exponent := expr.exponent * Fraction(n)).denominator == 1:
            return self.power(self.value(expr.base), int(exponent))
        return self.power(self.value(expr), n)


def shows(
    face: Face | Setting, witness: Witness | None, claim: Callable[[WitnessPoint], bool]
) -> bool:
    """Whether there is a witness, and `claim` is true at it."""
    unlucky = 0
    for seed in range(_PRIMES_TO_TRY if witness else 0):
        try:
            assert witness is not None
            point = WitnessPoint(face, witness.point, seed)
            if are_values_of(face.system.definitions, point) and claim(point):
                return True
        except _NoRoot:
            continue
        except ZeroDivisionError:
            pass
        if (unlucky := unlucky + 1) == _UNLUCKY_PRIMES:
            break
    return False
