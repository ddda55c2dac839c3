"""Rational functions to compute with, and the domains of those and of polynomials."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.domains import RATIONALS, Domain, exact
from laxcore.algebra.expression import Expr, calls_in, number
from laxcore.algebra.matrices import Sparse
from laxcore.algebra.points import Point
from laxcore.algebra.polynomial import NOUGHT, Polynomial, Quotient, Rows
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


class Rational:
    """An element of `ring`. It is put in lowest terms only when its parts are needed.

    So a long result of `subs` or `diff` that is only compared with zero costs no gcd.

    >>> import laxcore_flint
    >>> from laxcore.plugin import DifferenceRing
    >>> x = DifferenceRing(*laxcore_flint.laxcore_backends(), ["x"]).field("x")
    >>> f = x / (x.shift(1) - x)
    >>> f.shift(2, -1)
    x[0,-1]/(-x[0,-1] + x[1,-1])
    >>> f.diff(x) == x.shift(1) / (x.shift(1) - x) ** 2, f.subs({x: 1}), f.at({"x": 1, "x1": 3})
    (True, 1/(-1 + x1), Fraction(1, 2))
    """

    def __init__(self, ring: RationalFunctions, fraction: RawFraction) -> None:
        """From a numerator and a denominator in `ring.algebra`. May raise ZeroDivisionError."""
        self.ring, self.algebra = ring, ring.algebra
        self._raw: RawFraction = self.algebra.reduce(fraction)
        ring.require_unit(self._raw[1])

    @lazy
    def fraction(self) -> RawFraction:
        """The numerator and the denominator in lowest terms, as elements of `algebra`."""
        self._raw = self.algebra.cancel(self._raw)
        return self._raw

    @property
    def top(self) -> Element:
        return self.fraction[0]

    @property
    def bottom(self) -> Element:
        return self.fraction[1]

    @property
    def numerator(self) -> Rational:
        """In lowest terms."""
        return self.ring.of(self._beside(self).top)

    def numerator_with(self, name: str, value: Rational) -> Rational:
        """Of a polynomial with a value put in, up to a factor. It takes no gcd."""
        values = {name: self._beside(value).fraction}
        return self.ring.of(*self.algebra.substitute([self.top], values))

    def plain(self) -> Quotient:
        return self.algebra.quotient(self.fraction)

    def expr(self) -> Expr:
        return self.plain().expr()

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(name for a in self.fraction for name in self.algebra.names_in(a))

    def __repr__(self) -> str:
        return str(self.plain())

    # Arithmetic. Of functions in lowest terms, only small parts can cancel.

    def __bool__(self) -> bool:
        return not self.algebra.is_zero(self._raw[0])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rational | int | Fraction):
            return NotImplemented
        other = self._beside(other)
        return self.algebra.equal(self.fraction, other._raw)

    def __hash__(self) -> int:
        """Equal functions may be written differently modulo relations, so it says little."""
        return 0

    def __neg__(self) -> Rational:
        self._beside(self)
        return self._coprime(-self.top, self.bottom)

    def __add__(self, other: Operand) -> Rational:
        other = self._beside(other)
        algebra, (a, b), (c, d) = self.algebra, self.fraction, other.fraction
        common, divide = algebra.gcd([b, d]), Polynomials(algebra).divide
        own, others = divide(b, common), divide(d, common)
        if algebra.is_zero(top := a * others + c * own):
            return self._coprime(top, algebra.one)
        top, common = algebra.cancel([top, common])  # Nothing else can cancel.
        return self._coprime(top, own * others * common)

    def __sub__(self, other: Operand) -> Rational:
        return self + -self._beside(other)

    def __rsub__(self, other: Operand) -> Rational:
        return -self + other

    def __mul__(self, other: Operand) -> Rational:
        return self._times(*self._beside(other).fraction)

    def __truediv__(self, other: Operand) -> Rational:
        top, bottom = self._beside(other).fraction
        self.ring.require_unit(top)
        return self._times(bottom, top)

    def __rtruediv__(self, other: Operand) -> Rational:
        return self._beside(other) / self

    def __pow__(self, exponent: int) -> Rational:
        base = 1 / self if exponent < 0 else self._beside(self)
        return base._coprime(*(part ** abs(exponent) for part in base.fraction))

    __radd__, __rmul__ = __add__, __mul__

    def _times(self, top: Element, bottom: Element) -> Rational:
        (a, b), (c, d) = map(self.algebra.cancel, ([self.top, bottom], [top, self.bottom]))
        return self._coprime(a * c, b * d)

    def _coprime(self, top: Element, bottom: Element) -> Rational:
        """Only the relations can bring in a common factor."""
        if self.algebra.roots:
            return Rational(self.ring, (top, bottom))
        new = object.__new__(Rational)
        new.ring, new.algebra = self.ring, self.algebra
        new._raw = vars(new)["fraction"] = [top, bottom]
        return new

    def _beside(self, other: Operand) -> Rational:
        """`other` in this ring. A ring may have taken on names since either was made."""
        if not (isinstance(other, Rational) and other.algebra is self.ring.algebra):
            other = self.ring(other)
        for own in (self, other):
            if (old := own.algebra) is not (algebra := self.ring.algebra):
                own._raw = algebra.pair(Quotient(*map(old.plain, own._raw)))
                own.algebra = algebra
                if "fraction" in vars(own):
                    vars(own)["fraction"] = own._raw
        return other

    # Calculus

    def shift(self, direction: Any, steps: int = 1) -> Rational:
        """Some steps on in a direction, numbered from 1; or by the step to a `Site`."""
        return self.ring.shifted(self, direction, steps)

    def diff(self, by: Rational | str) -> Rational:
        name = _name_of(by)
        self._beside(self)
        if any(name in relation.symbols for _, relation in self.algebra.roots):
            raise ValueError(f"{name} is tied by a relation, so it cannot vary alone")
        if name not in self.symbols:
            return self.ring.integer(0)
        return Rational(self.ring, (self.algebra.slope(self.fraction, name), self.bottom**2))

    def subs(self, values: Mapping[Any, Operand]) -> Rational:
        """With all the values put in at once. A key is a name, as a string or as a function."""
        held = self.symbols
        given = {n: self.ring(v) for key, v in values.items() if (n := _name_of(key)) in held}
        if any(value.symbols.intersection(given) for value in given.values()):
            result: Rational = self.at(self.ring.point(given))
            return result
        self._beside(self)
        pairs = {name: self._beside(value).fraction for name, value in given.items()}
        return Rational(self.ring, self.algebra.substitute(self.fraction, pairs))

    def at(self, point: Point | Mapping[str, Any]) -> Any:
        """The value at a `Point`, or at exact numbers by name."""
        return (point if isinstance(point, Point) else Point(RATIONALS, point)).value(self.plain())


Operand = Rational | int | Fraction | Expr | Polynomial | Quotient


def _name_of(key: Rational | str) -> str:
    if isinstance(key, str):
        return key
    name, *_ = key.symbols or [""]
    if key.plain() != Quotient(Polynomial.symbol(name)):
        raise ValueError(f"{key} is no single name")
    return name


class RationalFunctions(Domain):
    """In the names of `algebra`, modulo its relations."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra

    def __call__(self, item: Operand) -> Rational:
        """A number, a formula without radicals, or plain data, as an element."""
        if isinstance(item, Rational):
            if item.ring is self or item.algebra is self.algebra:
                return item
            item = item.plain()
        if isinstance(item, Polynomial | Quotient):
            return self.lift(item if isinstance(item, Quotient) else Quotient(item))
        formula = item if isinstance(item, Expr) else number(exact(item))
        if formula.has_radical or calls_in([formula]):
            raise ValueError(f"{formula} is not rational")
        result: Rational = formula.evaluate(self, self.symbol)
        return result

    @lazy
    def one(self) -> Rational:
        return self.of(self.algebra.one)

    def of(self, polynomial: Element) -> Rational:
        return Rational(self, (polynomial, self.algebra.one))

    def symbol(self, name: str) -> Rational:
        return self.lift(Quotient(Polynomial.symbol(name)))

    def point(self, values: Mapping[str, Rational] | None = None) -> Point:
        """The one at which every other name is its own value."""
        return _Generic(self, values)

    def integer(self, n: int) -> Rational:
        return self.one if n == 1 else self.of(self.algebra.constant(n))

    def size(self, a: Rational) -> int:
        return sum(map(a.algebra.size, a.fraction))

    def divide(self, a: Rational, b: Rational) -> Rational:
        return a / b

    def require_unit(self, a: Element) -> None:
        if self.algebra.is_zero(a):
            raise ZeroDivisionError

    def shifted(self, a: Rational, direction: Any, steps: int) -> Rational:
        raise TypeError("only the elements of a DifferenceRing can be shifted")

    def lift(self, quotient: Quotient, values: Mapping[str, RawFraction] | None = None) -> Rational:
        """With `values` put in, if there are any."""
        algebra, fraction = self.algebra, self.algebra.pair(quotient)
        return Rational(self, algebra.substitute(fraction, values) if values else fraction)

    def matrix(self, rows: Rows, values: Mapping[str, RawFraction] | None = None) -> Sparse:
        return [
            {j: self.lift(entry, values) for j, entry in enumerate(row) if entry} for row in rows
        ]

    def plain(self, matrix: Sparse) -> Rows:
        size = range(len(matrix))
        return tuple(
            tuple(row[j].plain() if row.get(j) else NOUGHT for j in size) for row in matrix
        )


class _Generic(Point):
    domain: RationalFunctions

    def __missing__(self, name: str) -> Rational:
        return self.domain.symbol(name)
