"""Is a tower irreducible? Each of a² = 2 and b² = 8 is, but together they say b = 2a or b = −2a.

This is Trager's method. For most numbers λ, the element θ = b + λa generates the whole extension,
and the factors of its norm are the components.
"""

from __future__ import annotations

from itertools import count

from laxcore.plugin import Norm, Polynomial
from laxcore_plugins.cases.space import Space, Tower


def splitting(space: Space, tower: Tower) -> list[Polynomial]:
    """Nothing if the last relation is irreducible given the others, which are so.

    Otherwise polynomials of which one vanishes at each point, and none at all points.
    """
    algebra = space.algebra
    *lower, (name, last) = space.fixed + tower
    if not lower:
        return []
    for weight in count(1):
        weights = [-(weight**i) for i in range(1, len(lower) + 1)]
        norm = Norm(algebra, algebra.lift(last), name, lower, weights)
        parts = [space.reduced(norm.moved_back(base), tower) for base, _ in norm.factors.powers]
        if all(map(algebra.size, parts)):
            return list(map(algebra.plain, parts))
        if norm.is_irreducible:
            break
    return []
