"""Is a tower irreducible? Each of a² = 2 and b² = 8 is, but together they say b = 2a or b = −2a.

This is Trager's method. For most numbers λ, the element θ = b + λa generates the whole extension,
and the factors of its norm are the components.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import compress, count, product
from math import isqrt, prod

from laxcore.plugin import Algebra, Element, Factor, Norm, Polynomial
from laxcore_plugins.cases.space import Space, Tower


def splitting(space: Space, tower: Tower) -> list[Polynomial]:
    """Nothing if the last relation is irreducible given the others, which are so.

    Otherwise polynomials of which one vanishes at each point, and none at all points.
    """
    algebra = space.algebra
    *lower, (name, last) = space.fixed + tower
    if not lower:
        return []
    if (parts := _among_square_roots(space, tower)) is not None:
        return parts
    space.spend(
        prod(len(f) ** (f.degree(n) / 2) * f.degree(n) ** 2 for n, f in (*lower, tower[-1]))
    )
    for weight in count(1):
        weights = [-(weight**i) for i in range(1, len(lower) + 1)]
        norm = Norm(algebra, algebra.lift(last), name, lower, weights)
        parts = [space.reduced(norm.moved_back(base), tower) for base, _ in norm.factors.powers]
        if all(map(algebra.size, parts)):
            return list(map(algebra.plain, parts))
        if norm.is_irreducible:
            break
    return []


def _among_square_roots(space: Space, tower: Tower) -> list[Polynomial] | None:
    """The same without a norm, if all are square roots of what holds no root.

    Then √d lies in the field of the others just if d times some of their radicands is a square.
    """
    algebra, roots = space.algebra, space.fixed + tower
    sides, radicands = list[Element](), list[Factor]()
    for name, relation in roots:
        if relation.degree(name) != 2:
            return None
        c, b, a = algebra.ring.coefficients(algebra.lift(relation), name)
        side = (a + a) * algebra.symbol(name) + b  # Its square is the radicand.
        radicand = b * b - algebra.constant(4) * a * c
        if dict(roots).keys() & algebra.degrees(radicand):
            reducer = Algebra(algebra.backend, algebra.ring.names, roots[: len(sides)])
            top, bottom = reducer.reduce([reducer.lift(algebra.plain(radicand)), reducer.one])
            if reducer.holds_root([top, bottom]) or not reducer.size(top):
                return None
            top, bottom = (algebra.lift(reducer.plain(own)) for own in (top, bottom))
            side, radicand = side * bottom, top * bottom
        sides.append(side)
        radicands.append(algebra.factor(algebra.plain(radicand)))
    for chosen in product((False, True), repeat=len(roots) - 1):
        if (
            root := _square_root(algebra, prod(compress(radicands, chosen), start=radicands[-1]))
        ) is not None:
            whole = prod(compress(sides, chosen), start=sides[-1])
            return [
                algebra.plain(space.reduced(own, tower)) for own in (whole - root, whole + root)
            ]
    return []


def _square_root(algebra: Algebra, f: Factor) -> Element | None:
    number = prod(base.terms[0][1] ** int(e) for base, e in f.powers if not base.symbols)
    powers = [(base, e) for base, e in f.powers if base.symbols]
    if number < 0 or isqrt(number) ** 2 != number or any(e % 2 for _, e in powers):
        return None
    return algebra.expand(Factor.of(powers) ** Fraction(1, 2))[0] * algebra.constant(isqrt(number))
