"""Given formulas with radicals, as a rational function times a product of roots."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from laxcore._errors import InputError, Undecided
from laxcore._system import Line, fraction_at
from laxcore.algebra.expression import Expr, Power, Product, Sum
from laxcore.algebra.matrices import Ratio, whole
from laxcore.algebra.polynomial import Factor, Polynomial
from laxcore.algebra.ring import Algebra


class Form(NamedTuple):
    rational: Ratio
    radical: Factor


def form(algebra: Algebra, line: Line) -> Form:
    try:
        return _form(algebra, line)
    except ZeroDivisionError:
        raise InputError("this divides by an expression that is zero", line.place) from None


def as_factor(algebra: Algebra, line: Line) -> Factor:
    rational, radical = form(algebra, line)
    if not rational:
        raise InputError("a scale factor cannot be zero", line.place)
    return algebra.factor_quotient(rational.plain()) * radical


def _form(algebra: Algebra, line: Line) -> Form:
    expr, one = line.expr, whole(algebra, algebra.one)

    def of(part: Expr) -> Form:
        return _form(algebra, Line(part, line.place))

    if not expr.has_radical:
        return Form(Ratio(algebra, fraction_at(algebra, line)), Factor())
    if isinstance(expr, Product):
        total = Form(one, Factor())
        for rational, radical in map(of, expr.parts):
            total = Form(total.rational * rational, total.radical * radical)
        return total
    if isinstance(expr, Sum):
        first, *others = map(of, expr.parts)
        for other in others:
            first = Form(first.rational + in_terms_of(algebra, other, first.radical), first.radical)
        return first
    assert isinstance(expr, Power)
    (rational, radical), exponent = of(expr.base), expr.exponent
    if not rational and exponent > 0:
        return Form(rational, Factor())
    # The radicand stays whole: √(a²) may be either of ±a.
    value = rational.plain()
    radical = radical**exponent * Factor.of(
        [(value.numerator, exponent), (value.denominator, -exponent)]
    )
    if exponent.denominator > 1:
        return Form(one, radical)
    rational_part = Factor(tuple(item for item in radical.powers if item[1].denominator == 1))
    return Form(Ratio(algebra, algebra.expand(rational_part)), radical / rational_part)


def in_terms_of(algebra: Algebra, value: Form, radical: Factor) -> Ratio:
    """value / radical, which must be rational if √(ab) = √a √b."""
    if not value.rational or value.radical == radical:
        return value.rational
    quotient = value.radical / radical
    if quotient.root > 1:
        split, order, constant = Factor(), quotient.root, Fraction(1)
        for base, exponent in quotient.powers:
            for part, multiplicity in algebra.factor(base).powers:
                if part.symbols:
                    split *= Factor.of([(part, multiplicity * exponent)])
                else:
                    constant *= Fraction(part.terms[0][1]) ** int(multiplicity * exponent * order)
        top, bottom = (_integer_root(n, order) for n in constant.as_integer_ratio())
        if split.root > 1 or not top or not bottom:
            raise Undecided(
                "the radicals in a matrix or a sum are not one common factor. Give a root of "
                "parameters a name of its own, with a relation such as P^2 = p"
            )
        quotient = split * Factor.of(
            [(Polynomial.constant(top), 1), (Polynomial.constant(bottom), -1)]
        )
    return value.rational * Ratio(algebra, algebra.expand(quotient))


def _integer_root(n: int, order: int) -> int:
    """The exact root, or 0."""
    root = 0
    for bit in reversed(range(n.bit_length() // order + 1)):
        if (root | 1 << bit) ** order <= abs(n):
            root |= 1 << bit
    return next((r for r in (root, -root) if r**order == n), 0)
