"""The finder `side-faces`: other equations on the sides of the cube, whose maps are L and M.

It takes one multi-affine equation whose squares have the same biquadratic on the edges that they
share. QV is one, and so are the equations of Adler, Bobenko and Suris with whatever parameters,
and their twists. If opposite edges differ by a sign, the pair alternates.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice

from laxcore.plugin import (
    SQUARE,
    Algebra,
    Expr,
    Finder,
    FinderProblem,
    Polynomial,
    Quotient,
    Site,
    Sum,
    Tidy,
    hookimpl,
    piecewise,
)
from laxcore_plugins.finders.ansatz import Chart, Proposal, fresh, sheared
from laxcore_plugins.finders.side_faces.closed import SideFace
from laxcore_plugins.finders.side_faces.edges import Edge, shared_biquadratics
from laxcore_plugins.finders.side_faces.unknown import side_faces

__all__ = ["laxcore_finders"]

_FEW = 12
"""Of the pairs by cases. Most are one pair, with another of its free coefficients for k."""
_Pair = Mapping[Edge, list[Polynomial]]


def _multi_affine(problem: FinderProblem) -> dict[Site, Polynomial] | None:
    """The equation on each square, if it is one of this kind."""
    system, algebra, fronts = problem.system, problem.algebra, {}
    if system.edges or system.sequences or system.fields[1:]:
        return None
    *_, x12 = names = system.at(*SQUARE)
    for site in SQUARE:
        if list(solution := problem.face_at(site).solution) != [x12]:
            return None
        fronts[site] = algebra.plain(algebra.equation(x12, solution[x12]))
    return fronts if all(Q.degree(n) == 1 for Q in fronts.values() for n in names) else None


def _in_closed_form(problem: FinderProblem, h: Mapping[Edge, Polynomial]) -> Proposal | None:
    system, over = problem.system, problem.algebra
    k, K = system.along("3")[0], fresh("K", system.symbols)
    algebra = Algebra(over.backend, [*system.symbols, K], over.roots)
    distinct = dict.fromkeys((direction, own) for (direction, _), own in h.items())
    faces = {(d, own): SideFace(algebra, own, system.at("", d)) for d, own in distinct}
    W, y, relation = next(iter(faces.values())).point(k, K)
    each = {key: face.lax_matrix(W, y if key[0] == "1" else -y) for key, face in faces.items()}
    if any(algebra.vanishes(a * d - b * c) for a, b, c, d in each.values()):
        return None
    pair = {edge: list(map(algebra.plain, each[edge[0], own])) for edge, own in h.items()}
    if relation is None:
        return _written(problem, algebra, sheared(system, algebra, pair)[0])
    pair, curve = sheared(system, algebra, pair, (K, algebra.plain(relation)))
    rest, _, lead = map(algebra.plain, algebra.ring.coefficients(algebra.lift(curve), K))
    rest_over_lead = Tidy(system, algebra.factor)(Quotient.of(rest, lead))
    monic = Sum((algebra.plain(algebra.symbol(K) ** 2).expr(), rest_over_lead))
    proposal = _written(problem, algebra, pair) | {"roots": {K: monic}}
    if len(distinct) > 2:
        return proposal
    # Each determinant is a multiple of a biquadratic. A strategy would take long to see that.
    t, s = (algebra.factor(own).holding(system.variables) for _, own in distinct)
    return proposal | {"t": t ** Fraction(-1, 2), "s": s ** Fraction(-1, 2)}


def _written(problem: FinderProblem, algebra: Algebra, pair: _Pair) -> Proposal:
    def entry(direction: str, number: int) -> Expr:
        return piecewise(lambda site: pair[direction, site][number].expr())

    return {
        key: [[entry(direction, 2 * i + j) for j in range(2)] for i in range(2)]
        for key, direction in zip("LM", "12", strict=True)
    }


def _by_cases(
    problem: FinderProblem, fronts: Mapping[Site, Polynomial], sign: int
) -> Iterator[Proposal]:
    system, chart = problem.system, Chart(problem, fronts[SQUARE[0]])
    algebra, moved = chart.algebra, {site: chart.of(Q) for site, Q in fronts.items()}
    h = shared_biquadratics(system, algebra, moved)
    every = side_faces(system, algebra, moved, h, sign) if h else ()
    found = [{edge: chart.back(own) for edge, own in pair.items()} for pair in islice(every, _FEW)]
    for pair in sorted(found, key=lambda pair: len(str(pair))):
        yield _written(problem, algebra, sheared(system, algebra, pair)[0]) | {
            "roots": dict(chart.roots)
        }


def _is_for_an_ansatz(problem: FinderProblem, Q: Polynomial, h: Mapping[Edge, Polynomial]) -> bool:
    """Whether it has singular values in both directions, and not the symmetry of the ABS list."""
    system, algebra = problem.system, problem.algebra
    x, x1, x2, x12 = names = system.at(*SQUARE)
    mirrors = (dict(zip(names, own, strict=True)) for own in ((x1, x, x12, x2), (x2, x12, x, x1)))
    if system.classes.signs or all(Q.renamed(own) == Q for own in mirrors):
        return False

    def is_singular(f: Polynomial, ends: Sequence[str]) -> bool:
        factors = [base for base, _ in algebra.factor(f).holding(system.variables).powers]
        return min(map(f.degree, ends)) < 2 or any(not b.symbols.issuperset(ends) for b in factors)

    return all(is_singular(own, system.at("", d)) for (d, _), own in h.items())


def propose(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    sizes, is_late, is_first = problem.round
    if not (is_first or (is_late and 2 in sizes)):
        return
    if (fronts := _multi_affine(problem)) is None:
        problem.tried("it takes only one multi-affine equation, without sequences")
    elif (h := shared_biquadratics(problem.system, problem.algebra, fronts)) is None:
        problem.tried("neighbouring squares differ in the biquadratic of their common edge")
    elif (is_late and 2 in sizes) if _is_for_an_ansatz(problem, fronts[SQUARE[0]], h) else is_first:
        problem.tried("side faces with the biquadratics of the equation")
        if proposal := _in_closed_form(problem, h):
            yield proposal
        for sign in () if proposal and "roots" in proposal else (1, -1):
            yield from _by_cases(problem, fronts, sign)
    elif is_first:
        problem.tried("for this type of equation it waits for the finders with shorter pairs")


@hookimpl
def laxcore_finders() -> list[Finder]:
    description = "2 × 2, from other equations on the sides of the cube"
    return [Finder("side-faces", propose, description, True)]
