"""For one equation: on which other hypersurfaces does the Lax equation hold?

They are the factors of the greatest common divisor of its conditions, other than the equation
itself and those on which a matrix is undefined or singular.
"""

from __future__ import annotations

from functools import cached_property, reduce
from operator import mul
from typing import Any, NamedTuple

from laxcore._records import Cores, Face
from laxcore.algebra import matrices, univariate
from laxcore.algebra.function_field import OverRelations
from laxcore.algebra.modular import ModularPoint
from laxcore.algebra.points import at_generic_points, salt
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.protocol import Element
from laxcore.algebra.ring import Algebra
from laxcore.algebra.univariate import Univariate
from laxcore.steps.conditions import Conditions
from laxcore.steps.edges import as_equation


class Components:
    def __init__(self, face: Face, cores: Cores, conditions: Conditions, algebra: Algebra) -> None:
        self.face, self.system, self.cores = face, face.system, cores
        self.conditions, self.algebra = conditions, algebra
        self.ring = OverRelations(algebra, face.system.variables)
        (solved,) = face.solution.items()
        self.equation = as_equation(algebra, *solved)

    @cached_property
    def _excluded(self) -> list[Element]:
        algebra, system, conditions = self.algebra, self.system, self.conditions
        excluded = [conditions.denominator, algebra.fraction(system.equations[0])[0]]
        excluded += [algebra.lift(base) for base in conditions.scale_bases]
        for rows, across in ((self.cores.L, "2"), (self.cores.M, "1")):
            determinant = matrices.determinant(algebra, matrices.lifted(algebra, rows)).plain()
            for names in ({}, system.shift(across)):
                excluded.append(algebra.lift(determinant.numerator.renamed(names)))
        return algebra.reduce(excluded)

    def find(self) -> tuple[Polynomial, ...] | None:
        """None if the Lax equation holds identically."""
        algebra, ring, rest = self.algebra, self.ring, None
        for condition in self.conditions:
            # The Lax equation must hold for every value of the spectral parameter.
            parts = algebra.collect(algebra.reduce([condition])[0], self.system.spectral)
            for part in sorted(parts.values(), key=algebra.size):
                rest = self._without_equation(part) if rest is None else ring.gcd(rest, part)
                if not ring.holds_field(rest):
                    return ()
            if rest is not None:
                rest = reduce(ring.without, self._excluded, rest)
                if not ring.holds_field(rest):
                    return ()
        if rest is None:
            return None
        factors = algebra.factor(algebra.plain(rest)).holding(self.system.variables)
        return tuple(base for base, _ in factors.powers)

    def _without_equation(self, a: Element) -> Element:
        while (smaller := self.ring.divide(a, self.equation)) is not None:
            a = smaller
        return a

    def meet_a_random_line(self) -> bool:
        """The same search on a line modulo a prime, which is quick where `find` is not."""
        return next(at_generic_points(self._meet))

    def _meet(self, seed: int) -> bool:
        start = ModularPoint(self.face.roots, (salt(self.algebra.plain(self.equation)), seed))
        prime, common = start.prime, list[int]()
        # With two values of k, a common factor does not depend on k.
        points = (start.varied(self.system.spectral, n) for n in (0, 1))
        lines = [_Line(point, self.system.variables, self.algebra) for point in points]
        for line in lines:
            for condition in self.conditions.of(line.restricted, line.of_element):
                common = univariate.gcd(common, condition.coefficients, prime)
        for excluded in self._excluded:
            other = lines[0].of_element(excluded).coefficients
            while common and len(shared := univariate.gcd(common, other, prime)) > 1:
                common = univariate.divided(common, shared, prime)[0]
        return len(common) != 1


class _OnLine(NamedTuple):
    """A polynomial in the coordinate of a line."""

    coefficients: Univariate
    prime: int

    def __mul__(self, other: Any) -> _OnLine:
        return _OnLine(univariate.product(self[0], other[0], self.prime), self.prime)

    def __sub__(self, other: _OnLine) -> _OnLine:
        return _OnLine(univariate.difference(self[0], other[0], self.prime), self.prime)

    def __pow__(self, exponent: int) -> _OnLine:
        return reduce(mul, [self] * exponent, _OnLine([1], self.prime))


class _Line:
    """The fields on a random line, with the other symbols at `point`."""

    def __init__(self, point: ModularPoint, fields: frozenset[str], algebra: Algebra) -> None:
        self._point, self._fields, self._algebra = point, fields, algebra

    def of_element(self, a: Element) -> _OnLine:
        return self.restricted(self._algebra.plain(a))

    def restricted(self, polynomial: Polynomial) -> _OnLine:
        point = self._point
        total = _OnLine([], point.prime)
        for monomial, coefficient in polynomial.collected(self._fields).items():
            term = _OnLine([-point.value(coefficient)], point.prime)
            for name, exponent in monomial:
                term *= _OnLine([point[name], point[f"slope of {name}"]], point.prime) ** exponent
            total -= term
        return total
