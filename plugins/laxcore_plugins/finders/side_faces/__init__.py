"""The finder `side-faces`: other equations on the sides of the cube, whose maps are L and M.

It takes one multi-affine equation with Klein's symmetry. The general one is QV, and those of Adler,
Bobenko and Suris are cases of it, with whatever numbers or formulas for their parameters.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from laxcore.plugin import (
    Algebra,
    Finder,
    FinderProblem,
    Polynomial,
    Quotient,
    Root,
    Sum,
    Tidy,
    hookimpl,
)
from laxcore_plugins.finders.ansatz import Proposal, fresh, obstacle
from laxcore_plugins.finders.side_faces.chart import Chart
from laxcore_plugins.finders.side_faces.klein import SideFace
from laxcore_plugins.finders.side_faces.numbers import with_small_numbers
from laxcore_plugins.finders.side_faces.unknown import side_faces

__all__ = ["laxcore_finders"]


def _klein_symmetric(problem: FinderProblem) -> Polynomial | None:
    """The equation as a polynomial, if it is one of this kind."""
    system, face, algebra = problem.system, problem.face, problem.algebra
    if obstacle(system) or len(system.fields) > 1 or list(face.solution) != list(system.at("12")):
        return None
    x, x1, x2, x12 = names = system.at("", "1", "2", "12")
    Q = algebra.plain(algebra.equation(x12, face.solution[x12]))
    images = (
        Q.renamed(dict(zip(names, own, strict=True)))
        for own in ((x1, x, x12, x2), (x2, x12, x, x1))
    )
    is_symmetric = all(algebra.vanishes(algebra.lift(own) - algebra.lift(Q)) for own in images)
    return Q if is_symmetric and all(Q.degree(name) == 1 for name in names) else None


def _in_closed_form(problem: FinderProblem, Q: Polynomial) -> Proposal:
    system, over = problem.system, problem.algebra
    x, x1, x2, x12 = system.at("", "1", "2", "12")
    names = system.along("3")[0], fresh("K", system.symbols)
    algebra = Algebra(over.backend, [*system.symbols, names[1]], over.roots)
    squares = (x, x1, x2, x12), (x, x2, x1, x12)
    bottom, left = (SideFace(algebra, algebra.lift(Q), own) for own in squares)
    W, y, relation = bottom.point(*names)
    roots = [] if relation is None else [Root(names[1], algebra.plain(relation))]
    groups = [bottom.lax_matrix(W, y), left.lax_matrix(W, -y)]
    algebra = Algebra(over.backend, algebra.ring.names, [*over.roots, *roots])
    L, M = (list(map(algebra.plain, algebra.cancel(algebra.reduce(own)))) for own in groups)
    L, M, curve = with_small_numbers(L, M, [root.relation for root in roots], *names)
    if not curve:
        return _pair([*L, *M])
    rest, _, lead = map(algebra.plain, algebra.ring.coefficients(algebra.lift(curve[0]), names[1]))
    rest_over_lead = Tidy(system, algebra.factor)(Quotient.of(rest, lead))
    monic = Sum((algebra.plain(algebra.symbol(names[1]) ** 2).expr(), rest_over_lead))
    scales = _scale_factors(problem, Q)
    return _pair([*L, *M]) | scales | {"roots": {names[1]: monic}}


def _pair(entries: Sequence[Polynomial | Quotient]) -> Proposal:
    return {"L": [entries[:2], entries[2:4]], "M": [entries[4:6], entries[6:]]}


def _scale_factors(problem: FinderProblem, Q: Polynomial) -> Proposal:
    """Each determinant is a multiple of a biquadratic. A strategy would take long to see that."""
    system, algebra = problem.system, problem.algebra
    x1, x2, x12 = system.at("1", "2", "12")
    parts = algebra.ring.coefficients(algebra.lift(Q), x12)
    h = algebra.reduce([algebra.slope(parts, across) for across in (x2, x1)])
    t, s = (algebra.factor(algebra.plain(own)).holding(system.variables) for own in h)
    return {"t": t ** Fraction(-1, 2), "s": s ** Fraction(-1, 2)}


def _by_cases(problem: FinderProblem, Q: Polynomial) -> list[Proposal]:
    chart = Chart(problem, Q)
    found = [
        [*chart.back(L), *chart.back(M)]
        for L, M in side_faces(problem.system, chart.algebra, chart.equation)
    ]
    found.sort(key=lambda entries: len(str(entries)))
    return [_pair(entries) | {"roots": dict(chart.roots)} for entries in found]


def propose(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    if (Q := _klein_symmetric(problem)) is None:
        problem.tried("it takes only one multi-affine equation with Klein's symmetry")
        return
    problem.tried("side faces with the biquadratics of the equation")
    yield (proposal := _in_closed_form(problem, Q))
    if "roots" not in proposal:
        yield from _by_cases(problem, Q)


@hookimpl
def laxcore_finders() -> list[Finder]:
    return [Finder("side-faces", propose, "2 × 2, from other equations on the sides of the cube")]
