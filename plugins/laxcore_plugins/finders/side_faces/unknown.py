"""Side faces with unknown coefficients, solved for by cases.

This is for the equations of type H, whose side faces are not polynomials in the front face.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from laxcore.plugin import Algebra, Element, Polynomial, Polynomials, System, matrices
from laxcore_plugins.cases import Case, Space, solve
from laxcore_plugins.finders.ansatz import fresh

_COEFFICIENTS = 7
_MOST_STEPS, _MOST_TERMS = 1000, 4000
"""About four times what H1, H2 and H3 need."""


def _face(algebra: Algebra, coefficients: Sequence[str], ends: Sequence[str]) -> matrices.Sparse:
    """The Möbius map of the general face with Klein's symmetry."""
    a, b, c, d, e, f, g, x, x1 = map(algebra.symbol, (*coefficients, *ends))
    return [
        {0: -(b * x * x1 + d * x + e * x1 + f), 1: -(c * x * x1 + f * (x + x1) + g)},
        {0: a * x * x1 + b * (x + x1) + c, 1: b * x * x1 + e * x + d * x1 + f},
    ]


def side_faces(
    system: System, over: Algebra, front: Polynomial
) -> Iterator[list[list[Polynomial]]]:
    """The entries of L and those of M, in which one free coefficient is called k."""
    symbols = over.ring.names
    stem, k = fresh("c", symbols), system.along("3")[0]
    unknowns = [f"{stem}_{n}" for n in range(2 * _COEFFICIENTS)]
    algebra = Algebra(over.backend, [*symbols, *unknowns], over.roots)
    domain, Q = Polynomials(algebra), algebra.lift(front)
    x, x1, x2, x12 = system.at("", "1", "2", "12")
    L, L2 = (_face(algebra, unknowns[:_COEFFICIENTS], ends) for ends in ((x, x1), (x2, x12)))
    M, M1 = (_face(algebra, unknowns[_COEFFICIENTS:], ends) for ends in ((x, x2), (x1, x12)))
    # The determinants are the biquadratics, and that fixes the ratio of L₂M to M₁L.
    Q1, Q2 = (algebra.ring.coefficients(Q, name)[1] for name in (x1, x2))
    left, right = matrices.product(L2, M, domain), matrices.product(M1, L, domain)
    rest, slope = algebra.ring.coefficients(Q, x12)
    differences = [left[i][j] * Q2 + right[i][j] * Q1 for i in range(2) for j in range(2)]
    equations = [
        algebra.plain(part)
        for own in algebra.substitute(differences, {x12: (-rest, slope)})
        for part in algebra.collect(own, system.variables).values()
    ]
    constants = [name for name in symbols if name not in system.variables]
    space = Space(over.backend, unknowns, constants, over.roots)
    for case in solve(space, Case(), equations, _MOST_STEPS, _MOST_TERMS):
        values = {name: algebra.pair(value) for name, value in case.values}
        pair = [algebra.substitute(matrices.entries(own), values) for own in (L, M)]
        free = [name for name in unknowns if name not in values]
        # Two of the free coefficients only scale L and M.
        for spectral in free if len(free) == 3 and not case.relations else ():
            plain = {
                n: (algebra.symbol(k) if n == spectral else algebra.one, algebra.one) for n in free
            }
            each = [algebra.cancel(algebra.substitute(own, plain)) for own in pair]
            if all(_is_regular_and_holds(algebra, own, k) for own in each):
                yield [list(map(algebra.plain, own)) for own in each]


def _is_regular_and_holds(algebra: Algebra, entries: Sequence[Element], k: str) -> bool:
    a, b, c, d = entries
    return not algebra.vanishes(a * d - b * c) and any(k in algebra.degrees(e) for e in entries)
