"""The biquadratics on the edges of the lattice, and the faces that can stand on such an edge.

With v = (1, x, x₁, xx₁) and v′ likewise in y and y₁, a face on the edge (x, x₁) is vᵀJZv′ = 0.
Here vᵀJv = 0 is the identity among the entries of v, and Z = 1 gives (x − y)(x₁ − y₁). A
biquadratic is vᵀJCv, for one matrix C with trace 0 and JC symmetric. If JZ is symmetric too, the
face has the biquadratic vᵀJZ²v. So it fits the edge if Z² is a combination of 1 and C.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Element,
    Polynomial,
    RationalFunctions,
    Site,
    System,
    biquadratic,
    matrices,
)
from laxcore_plugins.finders.ansatz import ACROSS

Edge = tuple[str, Site]
"""A direction, and the site at which the edge starts."""
_POWERS, _J = ((0, 0), (1, 0), (0, 1), (1, 1)), (1, -1, -1, 1)
"""The entries of v, and the antidiagonal of J."""


def across(edge: Edge) -> Edge:
    """The opposite edge of the square that starts where this one does."""
    n, m, _ = edge[1].shifted(ACROSS[edge[0]])
    return edge[0], Site(n % 2, m % 2)


def shared_biquadratics(
    system: System, algebra: Algebra, equations: Mapping[Site, Polynomial]
) -> dict[Edge, Polynomial] | None:
    """One for each edge, if factors can be put on the squares so that both neighbours give it."""
    functions, near, far = RationalFunctions(algebra), {}, {}
    for direction, site in product("12", SQUARE):
        Q, shift = algebra.lift(equations[site]), system.shift(ACROSS[direction])
        ends = system.at("", direction)
        others = [shift[name] for name in ends]
        near[direction, site] = functions.of(biquadratic(algebra, Q, *others))
        opposite = algebra.plain(biquadratic(algebra, Q, *ends))
        far[direction, site] = functions(opposite.renamed(dict(zip(others, ends, strict=True))))
    if not all((*near.values(), *far.values())):
        return None
    factors = {SQUARE[0]: functions.one}
    for site, direction in product(SQUARE, "12"):
        beyond = across(edge := (direction, site))
        factor = factors[site] * far[edge] / near[beyond]
        if not (plain := algebra.free_of(factor.fraction, system.variables)):
            return None
        if factors.setdefault(beyond[1], functions(algebra.quotient(plain))) != factor:
            return None
    each = [(factors[site] * h).fraction for (_, site), h in near.items()]
    whole = algebra.reduce(algebra.over_one_denominator(each)[:-1])
    content = algebra.gcd(c for h in whole for c in algebra.collect(h, system.variables).values())
    plainest = (algebra.plain(algebra.ring.divide(h, content)) for h in whole)
    return dict(zip(near, plainest, strict=True))


def matrix_of(algebra: Algebra, h: Polynomial, ends: Sequence[str]) -> matrices.Sparse:
    """A multiple of C, the same for every h, in whose invariants a third is a whole number."""
    parts = algebra.collect(algebra.lift(h), ends)

    def entry(i: int, j: int) -> Element:
        powers = zip(ends, map(sum, zip(_POWERS[3 - i], _POWERS[j], strict=True)), strict=True)
        part = parts.get(tuple(sorted(own for own in powers if own[1])), algebra.zero)
        return algebra.constant(_J[i] * (3 if i == j else 12 if i + j == 3 else 6)) * part

    return [{j: entry(i, j) for j in range(4)} for i in range(4)]


def moebius_map(algebra: Algebra, Z: matrices.Sparse, ends: Sequence[str]) -> list[Element]:
    """That from y to y₁ of a face, row after row."""
    x, x1 = map(algebra.symbol, ends)
    vJ = (x * x1, -x1, -x, algebra.one)
    one, y, y1, yy1 = (
        sum((a * row.get(j, algebra.zero) for a, row in zip(vJ, Z, strict=True)), algebra.zero)
        for j in range(4)
    )
    return [-y, -one, yy1, y1]
