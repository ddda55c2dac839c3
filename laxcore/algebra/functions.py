"""A backend's polynomials and rational functions as domains, for matrices and evaluation."""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.domains import Domain
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.polynomial import NOUGHT, Quotient, Rows
from laxcore.algebra.protocol import Element
from laxcore.base.lazy import lazy


class Polynomials(Domain):
    """The backend's own elements. Division must come out."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra

    def integer(self, n: int) -> Element:
        return self._algebra.constant(n)

    def is_zero(self, a: Element) -> bool:
        return self._algebra.is_zero(a)

    def divide(self, a: Element, b: Element) -> Element:
        if (quotient := self._algebra.ring.divide(a, b)) is None:
            raise ArithmeticError("the quotient is not a polynomial")
        return quotient


class RationalFunction:
    """In lowest terms. Every operation takes a gcd, so keep these small."""

    def __init__(self, algebra: Algebra, fraction: RawFraction) -> None:
        self.algebra = algebra
        self.top, self.bottom = self.fraction = algebra.cancel(algebra.reduce(fraction))
        if algebra.is_zero(self.bottom):
            raise ZeroDivisionError

    def __bool__(self) -> bool:
        return not self.algebra.is_zero(self.top)

    def __neg__(self) -> RationalFunction:
        return self._coprime(-self.top, self.bottom)

    def __add__(self, other: RationalFunction) -> RationalFunction:
        algebra = self.algebra
        common, divide = algebra.gcd([self.bottom, other.bottom]), Polynomials(algebra).divide
        own, others = divide(self.bottom, common), divide(other.bottom, common)
        top = self.top * others + other.top * own
        if algebra.is_zero(top):
            return self._coprime(top, algebra.one)
        top, common = algebra.cancel([top, common])  # Nothing else can cancel.
        return self._coprime(top, own * others * common)

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        return self._times(other.top, other.bottom)

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        if not other:
            raise ZeroDivisionError
        return self._times(other.bottom, other.top)

    def __pow__(self, exponent: int) -> RationalFunction:
        return self._coprime(self.top**exponent, self.bottom**exponent)

    def _times(self, top: Element, bottom: Element) -> RationalFunction:
        (a, b), (c, d) = map(self.algebra.cancel, ([self.top, bottom], [top, self.bottom]))
        return self._coprime(a * c, b * d)

    def _coprime(self, top: Element, bottom: Element) -> RationalFunction:
        """Only the relations can bring in a common factor."""
        if self.algebra.roots:
            return RationalFunction(self.algebra, (top, bottom))
        new = object.__new__(RationalFunction)
        new.algebra, new.top, new.bottom, new.fraction = self.algebra, top, bottom, [top, bottom]
        return new

    def plain(self) -> Quotient:
        return self.algebra.quotient(self.fraction)


class RationalFunctions(Domain):
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra

    @lazy
    def one(self) -> RationalFunction:
        return self.of(self.algebra.one)

    def of(self, polynomial: Element) -> RationalFunction:
        return RationalFunction(self.algebra, (polynomial, self.algebra.one))

    def integer(self, n: int) -> RationalFunction:
        return self.one if n == 1 else self.of(self.algebra.constant(n))

    def size(self, a: RationalFunction) -> int:
        return sum(map(self.algebra.size, a.fraction))

    def divide(self, a: RationalFunction, b: RationalFunction) -> RationalFunction:
        return a / b

    def lift(
        self, quotient: Quotient, values: Mapping[str, RawFraction] | None = None
    ) -> RationalFunction:
        """With `values` put in, if there are any."""
        algebra, fraction = self.algebra, self.algebra.pair(quotient)
        return RationalFunction(
            algebra, algebra.substitute(fraction, values) if values else fraction
        )

    def matrix(self, rows: Rows, values: Mapping[str, RawFraction] | None = None) -> Sparse:
        return [
            {j: self.lift(entry, values) for j, entry in enumerate(row) if entry} for row in rows
        ]

    def plain(self, matrix: Sparse) -> Rows:
        size = range(len(matrix))
        return tuple(
            tuple(row[j].plain() if row.get(j) else NOUGHT for j in size) for row in matrix
        )
