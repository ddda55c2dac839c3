"""What moves along with a Möbius map at each corner: the biquadratics and their discriminants.

How degenerate these are does not change at all. A special value of a constant can only make them
more degenerate. So an equation that is less degenerate than a family is no member of it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations, product
from math import prod
from operator import mul
from typing import NamedTuple

from laxcore.plugin import Algebra, Element, ModularPoint, Polynomial, biquadratic, matrices

Key = tuple[str, ...]
"""(u, v) stands for the linear factors in u of a biquadratic, (u,) for the repeated roots of a
discriminant, (u, u) for its triple roots, and (u, v, v) for the singular values of both u and v."""
_ZERO = 99


class Form(NamedTuple):
    """A polynomial, with the degrees that it has in its variables if ∞ is no root."""

    polynomial: Polynomial
    degrees: tuple[tuple[str, int], ...]

    @staticmethod
    def of(f: Polynomial, variables: Iterable[str]) -> Form:
        return Form(f, tuple((name, f.degree(name)) for name in variables if name in f.symbols))

    def renamed(self, names: Mapping[str, str]) -> Form:
        degrees = sorted((names[name], degree) for name, degree in self.degrees)
        return Form(self.polynomial.renamed(names), tuple(degrees))


def common_divisor(algebra: Algebra, polynomials: Iterable[Element], name: str) -> Element:
    """As polynomials in one name, up to a factor without it. They are not all zero."""
    common, *others = sorted(filter(algebra.size, polynomials), key=algebra.size)
    if not algebra.holds_root([common, *others]):
        return algebra.gcd([common, *others])
    for a in others:
        while algebra.size(a) and name in algebra.degrees(common):
            common, a = a, algebra.remainder(common, a, name)
            a = _without_content(algebra, a, [name]) if algebra.size(a) else a
    return common


def _without_content(algebra: Algebra, a: Element, names: Sequence[str]) -> Element:
    a = algebra.ring.divide(a, algebra.gcd(algebra.collect(a, names).values()))
    return algebra.without_hidden_content([a], names)[0]


def discriminant(algebra: Algebra, h: Element, name: str) -> Element:
    c, b, a = [*algebra.ring.coefficients(h, name), algebra.zero, algebra.zero][:3]
    return algebra.reduce([b * b - algebra.constant(4) * a * c])[0]


class Covariants:
    """Of an equation that is affine in each of four corners. Each is without constant factors."""

    def __init__(self, algebra: Algebra, equation: Polynomial, corners: Sequence[str]) -> None:
        self._algebra, self._equation, self._corners = algebra, equation, tuple(corners)
        self.keys: list[Key] = [(u, v) for u in corners for v in corners if u != v]
        self.keys += [(u,) * count for count in (1, 2) for u in corners]
        self.keys += [(u, v, v) for u, v in combinations(corners, 2)]
        self.raw, self._content = cache(self._raw), cache(self._new_content)
        self._form, self.degeneracy = cache(self._new_form), cache(self._degeneracy)
        self.minors = cache(self._minors)

    def form(self, key: Key) -> Form:
        return self._form(tuple(sorted(set(key))))

    def _raw(self, key: Key) -> Element:
        """With its constant factors. A discriminant is that of a biquadratic without them."""
        algebra, others = self._algebra, [name for name in self._corners if name not in key]
        if key[1:]:
            return biquadratic(algebra, algebra.lift(self._equation), *others)
        each = ((self.form((*key, v)).polynomial, v) for v in others)
        return next((discriminant(algebra, algebra.lift(h), v) for h, v in each if h), algebra.zero)

    def _new_form(self, key: Key) -> Form:
        algebra, a = self._algebra, self.raw(key)
        a = _without_content(algebra, a, key) if algebra.size(a) else a
        return Form(algebra.plain(a), tuple((name, 4 // len(key)) for name in key))

    def _new_content(self, u: str, v: str) -> tuple[Element, int]:
        """The factor in u of a biquadratic that is not zero, and how often ∞ is a root of it."""
        algebra, f = self._algebra, self.form((u, v)).polynomial
        return common_divisor(
            algebra, algebra.ring.coefficients(algebra.lift(f), v), u
        ), 2 - f.degree(u)

    def _degeneracy(self, key: Key) -> int:
        """How many there are of what the key stands for. What is zero counts highest."""
        algebra, name = self._algebra, key[0]
        if key[2:]:
            return self._shared(*key[:2])
        if not (f := self.form(key).polynomial):
            return _ZERO
        if len(set(key)) == 1:
            slopes = [algebra.lift(f)]
            for _ in key:
                slopes.append(algebra.differentiated(slopes[-1], name))
            repeated = algebra.degrees(common_divisor(algebra, slopes, name)).get(name, 0)
            return repeated + max(0, 4 - len(key) - f.degree(name))
        content, count = self._content(*key)
        count += algebra.degrees(content).get(name, 0)
        # Two that are equal count as three.
        return count + (count == 2 and not algebra.size(discriminant(algebra, content, name)))

    def _shared(self, *corners: str) -> int:
        """One site is each corner of some square, so even a twist moves both alike."""
        algebra, x, products, orders = self._algebra, corners[0], [], []
        for u in corners:
            others = [v for v in self._corners if v != u]
            if not all(self.form((u, v)).polynomial for v in others):
                return _ZERO
            each = [self._content(u, v) for v in others]
            factors = (a for a, _ in each if u in algebra.degrees(a))
            (whole,) = algebra.reduce([prod(factors, start=algebra.one)])
            products.append(algebra.lift(algebra.plain(whole).renamed({u: x})))
            orders.append(sum(order for _, order in each))
        return algebra.degrees(common_divisor(algebra, products, x)).get(x, 0) + min(orders)

    def _minors(self, key: Key) -> list[list[Polynomial]]:
        """Those of order 2 and 3 of a biquadratic's 3 × 3 coefficients. No map changes its rank."""
        algebra, f = self._algebra, self.form(key).polynomial
        rows = [
            [*algebra.ring.coefficients(part, key[1]), algebra.zero, algebra.zero][:3]
            for part in [
                *algebra.ring.coefficients(algebra.lift(f), key[0]),
                algebra.zero,
                algebra.zero,
            ][:3]
        ]
        pairs = ((1, 2), (2, 0), (0, 1))
        minors = [
            rows[i][k] * rows[j][n] - rows[i][n] * rows[j][k] for i, j in pairs for k, n in pairs
        ]
        determinant = sum((a * b for a, b in zip(rows[0], minors, strict=False)), algebra.zero)
        return [list(map(algebra.plain, algebra.reduce(own))) for own in (minors, [determinant])]


def invariants(f: Polynomial, corners: Sequence[str], point: ModularPoint) -> list[int]:
    """The products of degree 12 of the four invariants of a multi-affine equation.

    Those have the degrees 2, 4, 4 and 6. A map at each corner gives the products a common factor.
    """
    parts, domain = point.terms(f, frozenset(corners)), point.domain

    def coefficient(*held: str) -> int:
        return int(parts.get(tuple(sorted((name, 1) for name in held)), 0))

    def subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
        return [own for n in range(len(names) + 1) for own in combinations(names, n)]

    paired = (
        (-1) ** len(own) * coefficient(*own) * coefficient(*set(corners).difference(own))
        for own in subsets(corners)
    )
    x, x1, x2, x12 = corners
    flattened = (
        [dict(enumerate(coefficient(*i, *j) for j in subsets(far))) for i in subsets(near)]
        for near, far in (((x, x1), (x2, x12)), ((x, x2), (x1, x12)))
    )
    h: matrices.Sparse = [dict.fromkeys(range(3), 0) for _ in range(3)]
    for a, b in product(subsets((x, x1)), repeat=2):
        minor = coefficient(*a, x2) * coefficient(*b, x12) - coefficient(*a) * coefficient(
            *b, x2, x12
        )
        h[(*a, *b).count(x)][(*a, *b).count(x1)] += minor
    values = [sum(paired), *(matrices.determinant(own, domain) for own in (*flattened, h))]
    exponents = (
        own for own in product(range(7), repeat=4) if sum(map(mul, own, (1, 2, 2, 3))) == 6
    )
    return [domain.product(map(domain.power, values, own)) for own in exponents]
