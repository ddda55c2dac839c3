"""For one equation: on which other hypersurfaces does the Lax equation hold?

They are the factors of the greatest common divisor of its conditions, other than the equation
itself and those on which a matrix is undefined or singular.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cache, reduce
from math import prod
from typing import Any

from laxcore.algebra import matrices
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.domains import Domain
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.over_relations import OverRelations
from laxcore.algebra.points import Formula, Point, at_generic_points, salt
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.protocol import Element
from laxcore.algebra.rational import RationalFunctions
from laxcore.algebra.relations import horner
from laxcore.base.lazy import lazy
from laxcore.lattice.records import Cores
from laxcore.lattice.sites import ACROSS
from laxcore.lattice.system import System
from laxcore.method.verify.conditions import Conditions

_LONG = 100


class Components:
    def __init__(
        self,
        system: System,
        cores: Cores,
        conditions: Conditions,
        algebra: Algebra,
        equation: Element | None = None,
    ) -> None:
        """`equation` is the one that is known to be among them, if any is."""
        self.system, self.cores, self.conditions, self.algebra = system, cores, conditions, algebra
        self.over_relations, self.equation = OverRelations(algebra, system.variables), equation

    @lazy
    def _excluded(self) -> list[Element]:
        algebra, system, conditions = self.algebra, self.system, self.conditions
        excluded = [conditions.denominator]
        excluded += [] if self.equation is None else [algebra.fraction(system.equations[0])[0]]
        excluded += [algebra.lift(base) for base in conditions.scale_bases]
        functions = RationalFunctions(algebra)
        determinant = cache(
            lambda rows: matrices.determinant(functions.matrix(rows), functions).plain()
        )
        for direction, across in ACROSS.items():
            for cores, names in ((self.cores, {}), (self.cores.opposite, system.shift(across))):
                excluded.append(
                    algebra.lift(determinant(cores.along(direction)).numerator.renamed(names))
                )
        if conditions.assumes:  # A determinant has high powers, which values would blow up.
            each = (algebra.factor(algebra.plain(a)).powers for a in excluded if algebra.size(a))
            bases = dict.fromkeys(base for own in each for base, _ in own)
            excluded = [a for a in excluded if not algebra.size(a)] + list(map(algebra.lift, bases))
        parts = (part for a in excluded for part in conditions.given([a, algebra.one]))
        return [a for a in algebra.reduce(list(parts)) if self.over_relations.holds_field(a)]

    def find(self) -> tuple[Polynomial, ...] | None:
        """None if the Lax equation holds identically."""
        algebra, over, rest = self.algebra, self.over_relations, None
        for condition in self.conditions:
            # The Lax equation must hold for every value of the spectral parameter.
            parts = algebra.collect(algebra.reduce([condition])[0], self.system.spectral)
            for part in sorted(parts.values(), key=algebra.size):
                rest = self._without_equation(part) if rest is None else over.gcd(rest, part)
                if not over.holds_field(rest):
                    return ()
            if rest is not None:
                rest = reduce(over.without, self._excluded, rest)
                if not over.holds_field(rest):
                    return ()
        if rest is None:
            return None
        factors = algebra.factor(algebra.plain(rest)).holding(self.system.variables)
        return tuple(base for base, _ in factors.powers)

    def _without_equation(self, a: Element) -> Element:
        over, equation = self.over_relations, self.equation
        while equation is not None and (smaller := over.divide(a, equation)) is not None:
            a = smaller
        return a

    def meet_a_random_line(self) -> bool:
        """The same search on a line modulo a prime, which is quick where `find` is not."""
        return next(at_generic_points(self._meet))

    def _meet(self, seed: int) -> bool:
        start = ModularPoint(self.algebra.roots, (salt(*self.cores.entries), seed))
        field = self.algebra.modulo(start.prime)
        # With two values of k, a common factor does not depend on k.
        points = (start.varied(self.system.spectral, n) for n in (0, 1))
        lines = [_Line(point, self.system.variables, self.algebra) for point in points]
        excluded = [lines[0].of_element(own) for own in self._excluded]
        common = field.polynomial([])
        for line in lines:
            for condition in self.conditions.of(line.fraction, line.of_element):
                if field.degree(condition) < 0:
                    continue
                common = field.gcd(common, condition)
                for other in excluded:
                    while field.degree(shared := field.gcd(common, other)) > 0:
                        common = field.divide(common, shared)[0]
                if not field.degree(common):
                    return False
        return True


class _OnLines(Domain):
    """Polynomials in the coordinate of a line."""

    def __init__(self, field: PrimeField) -> None:
        self.polynomial_of = field.polynomial

    def integer(self, n: int) -> Any:
        return self.polynomial_of([n])

    def power(self, a: Any, exponent: Fraction | int) -> Any:
        return prod([a] * int(exponent), start=self.integer(1))


class _Line(Point):
    """The fields on a random line, with the other symbols at `point`."""

    def __init__(self, point: ModularPoint, fields: frozenset[str], algebra: Algebra) -> None:
        domain = _OnLines(algebra.modulo(point.prime))
        line = {n: domain.polynomial_of([point[n], point[f"slope of {n}"]]) for n in fields}
        super().__init__(domain, line)
        self._point, self._fields, self._algebra = point, fields, algebra

    def value(self, formula: Formula, names: Mapping[str, str] | None = None) -> Any:
        assert isinstance(formula, Polynomial)
        terms = self._point.terms(formula, self._fields)
        return self.domain.polynomial(terms.items(), self)

    def of_element(self, a: Element) -> Any:
        algebra = self._algebra
        # The backend puts numbers into a long polynomial far faster than its terms come out.
        for name in algebra.degrees(a).keys() - self._fields if algebra.size(a) > _LONG else ():
            a = horner(algebra.ring.coefficients(a, name), algebra.constant(self._point[name]))
        return self.value(algebra.plain(a))
