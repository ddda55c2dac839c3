"""Side faces with unknown coefficients, solved for by cases.

This is for the equations of type H, whose side faces are not polynomials in C. They commute with
C all the same, which leaves a few unknowns on each edge.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, product

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Element,
    Polynomial,
    Polynomials,
    RationalFunctions,
    Site,
    System,
    matrices,
)
from laxcore_plugins.cases import Case, Space, solve
from laxcore_plugins.finders.ansatz import ACROSS, fresh
from laxcore_plugins.finders.side_faces.edges import Edge, across, matrix_of, moebius_map

_MOST_STEPS, _MOST_TERMS = 1000, 4000
"""About four times what H1, H2 and H3 need."""
_ENTRIES = list(combinations_with_replacement(range(4), 2))
"""Of the symmetric matrix JZ."""


def _commuting(algebra: Algebra, C: matrices.Sparse) -> list[matrices.Sparse]:
    """A basis of the matrices Z that commute with C, and for which JZ is symmetric."""
    domain, functions, basis = Polynomials(algebra), RationalFunctions(algebra), []

    def matrix(JZ: Mapping[tuple[int, int], Element]) -> matrices.Sparse:
        rows = (
            {j: JZ.get((min(3 - i, j), max(3 - i, j)), algebra.zero) for j in range(4)}
            for i in range(4)
        )
        return [{j: a if i in (0, 3) else -a for j, a in row.items()} for i, row in enumerate(rows)]

    units = (matrix({own: algebra.one}) for own in _ENTRIES)
    columns = [
        _differences(algebra, matrices.product(Z, C, domain), matrices.product(C, Z, domain))
        for Z in units
    ]
    rows = (dict(enumerate(map(functions.of, row))) for row in zip(*columns, strict=True))
    for own in matrices.kernel(rows, len(_ENTRIES), functions):
        tops = algebra.over_one_denominator([a.fraction for a in own.values()])
        basis.append(matrix({_ENTRIES[n]: a for n, a in zip(own, tops, strict=False)}))
    return basis


def side_faces(
    system: System,
    over: Algebra,
    fronts: Mapping[Site, Polynomial],
    biquadratics: Mapping[Edge, Polynomial],
    sign: int,
) -> Iterator[dict[Edge, list[Polynomial]]]:
    """The entries of the matrix on each edge, in which one free coefficient is called k.

    On the first square, L₂M = ±M₁L with this `sign`, after the scale factors.
    """
    symbols, k = over.ring.names, system.along("3")[0]
    # Squares are alike if they have the same equation and the same biquadratics.
    kinds = {site: (fronts[site], *(biquadratics[d, site] for d in "12")) for site in SQUARE}
    first = {site: next(own for own in SQUARE if kinds[own] == kinds[site]) for site in SQUARE}
    squares, stem = list(dict.fromkeys(first.values())), fresh("c", symbols)
    bases: dict[Edge, dict[str, list[Polynomial]]] = {}
    for direction, site in product("12", squares):
        ends = system.at("", direction)
        every = _commuting(over, matrix_of(over, biquadratics[direction, site], ends))
        bases[direction, site] = {
            f"{stem}_{len(bases)}_{n}": list(map(over.plain, moebius_map(over, Z, ends)))
            for n, Z in enumerate(every)
        }
    unknowns = [name for own in bases.values() for name in own]
    algebra = Algebra(over.backend, [*symbols, *unknowns], over.roots)
    domain, conditions = Polynomials(algebra), list[Element]()
    maps = {
        edge: [
            domain.sum(algebra.symbol(c) * algebra.lift(own[c][n]) for c in own) for n in range(4)
        ]
        for edge, own in bases.items()
    }

    def on(edge: Edge, is_far: bool = False) -> matrices.Sparse:
        direction, site = across(edge) if is_far else edge
        names = system.shift(ACROSS[direction]) if is_far else {}
        a, b, c, d = (
            algebra.lift(algebra.plain(f).renamed(names)) for f in maps[direction, first[site]]
        )
        return [{0: a, 1: b}, {0: c, 1: d}]

    x1, x2, x12 = system.at("1", "2", "12")
    for site in squares:
        Q, L, M = algebra.lift(fronts[site]), ("1", site), ("2", site)
        # The determinants are the biquadratics, and that fixes the ratio of L₂M to M₁L.
        Q1, Q2 = (algebra.ring.coefficients(Q, name)[1] for name in (x1, x2))
        Q1 = Q1 * algebra.constant(sign if site == SQUARE[0] else 1)
        left, right = (
            matrices.product([{0: f}, {1: f}], matrices.product(on(a, True), on(b), domain), domain)
            for f, a, b in ((Q2, L, M), (-Q1, M, L))
        )
        rest, slope = algebra.ring.coefficients(Q, x12)
        for own in algebra.substitute(_differences(algebra, left, right), {x12: (-rest, slope)}):
            conditions += algebra.collect(own, system.variables).values()
    constants = [name for name in symbols if name not in system.variables]
    space = Space(over.backend, unknowns, constants, over.roots)
    for case in solve(space, Case(), map(algebra.plain, conditions), _MOST_STEPS, _MOST_TERMS):
        values = algebra.pairs(dict(case.values))
        solved = {edge: algebra.substitute(own, values) for edge, own in maps.items()}
        free = [name for name in unknowns if name not in values]
        # The other free coefficients only scale the matrices.
        for spectral in free if len(free) >= 3 and not case.relations else ():
            plain = {
                n: (algebra.symbol(k) if n == spectral else algebra.one, algebra.one) for n in free
            }
            each = {e: algebra.cancel(algebra.substitute(own, plain)) for e, own in solved.items()}
            if all(_is_regular_and_holds(algebra, own, k) for own in each.values()):
                yield {(d, s): list(map(algebra.plain, each[d, first[s]])) for d, s in biquadratics}


def _differences(algebra: Algebra, a: matrices.Sparse, b: matrices.Sparse) -> list[Element]:
    def filled(matrix: matrices.Sparse) -> matrices.Sparse:
        return [dict.fromkeys(range(len(matrix)), algebra.zero) | row for row in matrix]

    return [
        ours[j] - theirs[j]
        for ours, theirs in zip(filled(a), filled(b), strict=True)
        for j in range(len(a))
    ]


def _is_regular_and_holds(algebra: Algebra, entries: Sequence[Element], k: str) -> bool:
    a, b, c, d = entries
    return not algebra.vanishes(a * d - b * c) and any(k in algebra.degrees(e) for e in entries)
