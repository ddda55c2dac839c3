"""A short formula multiplied out, without a backend: for arguments of functions, and radicands.

>>> from laxcore.plugin import parse
>>> formula_of(terms_of(parse("h*(p - q)/2 + h*q", "").expr))
h*p/2 + h*q/2
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from laxcore.algebra.expression import (
    Expr,
    Number,
    Power,
    Product,
    Sum,
    add,
    multiply,
    number,
    power,
)

Monomial = frozenset[tuple[Expr, int]]
"""Powers of names, and of whatever else is not multiplied out, such as 1/(p + 1)."""
Terms = frozenset[tuple[Monomial, Fraction]]
_MOST = 400


def _merged(terms: Iterable[tuple[Monomial, Fraction]]) -> Terms:
    total: dict[Monomial, Fraction] = {}
    for monomial, c in terms:
        total[monomial] = total.get(monomial, Fraction(0)) + c
    return frozenset((monomial, c) for monomial, c in total.items() if c)


def times(a: Iterable[tuple[Expr, int]], b: Iterable[tuple[Expr, int]]) -> Monomial:
    total = dict(a)
    for base, exponent in b:
        total[base] = total.get(base, 0) + exponent
    return frozenset(item for item in total.items() if item[1])


def _product(a: Terms, b: Terms) -> Terms:
    return _merged((times(m, n), c * d) for m, c in a for n, d in b)


def _whole(expr: Expr, exponent: int = 1) -> Terms:
    return frozenset([(frozenset([(expr, exponent)]), Fraction(1))])


def terms_of(expr: Expr) -> Terms:
    """Formulas with the same terms are equal. The converse holds for short polynomials."""
    if isinstance(expr, Number):
        return _merged([(frozenset(), expr.value)])
    if isinstance(expr, Sum):
        return _merged(term for part in expr.parts for term in terms_of(part))
    if isinstance(expr, Product):
        total, *others = map(terms_of, expr.parts)
        for other in others:
            if len(total) * len(other) > _MOST:
                return _whole(expr)
            total = _product(total, other)
        return total
    if not isinstance(expr, Power) or expr.exponent.denominator > 1:
        return _whole(expr)
    base, n = terms_of(expr.base), int(expr.exponent)
    if len(base) == 1:
        return frozenset((times((), ((b, e * n) for b, e in m)), c**n) for m, c in base)
    if 0 < n < _MOST and len(base) ** n <= _MOST:
        return reduce(_product, [base] * n)
    return _whole(formula_of(base), n)


def content_of(numbers: Collection[Fraction]) -> Fraction:
    """The largest number of which all are integer multiples."""
    return Fraction(gcd(*(c.numerator for c in numbers)), lcm(*(c.denominator for c in numbers)))


def product_of(monomial: Monomial, coefficient: Fraction | int = 1) -> Expr:
    powers = sorted(monomial, key=lambda item: str(item[0]))
    return multiply([number(coefficient), *(power(base, e) for base, e in powers)])


def formula_of(terms: Terms) -> Expr:
    parts = (product_of(monomial, c) for monomial, c in terms)
    return add(sorted(parts, key=lambda part: (str(part).startswith("-"), str(part))))
