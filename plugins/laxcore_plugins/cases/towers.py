"""Is a tower irreducible? Each of a² = 2 and b² = 8 is, but together they say b = 2a or b = −2a.

This is Trager's method. For most numbers λ, the element θ = b + λa generates the whole extension,
and the factors of its norm are the components.
"""

from __future__ import annotations

from itertools import count

from laxcore.plugin import Algebra, Element, Polynomial, RationalFunctions, matrices
from laxcore_plugins.cases.space import Space, Tower


def splitting(space: Space, tower: Tower) -> list[Polynomial]:
    """Nothing if the last relation is irreducible given the others, which are so.

    Otherwise polynomials of which one vanishes at each point, and none at all points.
    """
    algebra = space.algebra
    *lower, (name, last) = space.fixed + tower
    if not lower:
        return []
    x, f = algebra.symbol(name), algebra.lift(last)

    def shifted(a: Element, by: Element) -> Element:
        return sum(
            (c * (x + by) ** e for e, c in enumerate(algebra.ring.coefficients(a, name))),
            algebra.zero,
        )

    for weight in count(1):
        terms = (
            algebra.constant(weight**i) * algebra.symbol(n) for i, (n, _) in enumerate(lower, 1)
        )
        shift = sum(terms, algebra.zero)
        norm = shifted(f, -shift)
        for root, relation in reversed(lower):
            norm = _resultant(algebra, algebra.lift(relation), norm, root)
        powers = algebra.factor(algebra.plain(norm)).powers
        parts = [space.reduced(shifted(algebra.lift(g), shift), tower) for g, _ in powers]
        if all(map(algebra.size, parts)):
            return list(map(algebra.plain, parts))
        if [e for g, e in powers if name in g.symbols] == [1]:
            break
    return []


def _resultant(algebra: Algebra, a: Element, b: Element, name: str) -> Element:
    """The determinant of Sylvester's matrix."""
    domain = RationalFunctions(algebra)
    first, second = (algebra.ring.coefficients(own, name) for own in (a, b))
    rows = [
        {shift + j: domain.of(c) for j, c in enumerate(own)}
        for own, other in ((first, second), (second, first))
        for shift in range(len(other) - 1)
    ]
    return algebra.lift(domain.plain([{0: matrices.determinant(rows, domain)}])[0][0].numerator)
