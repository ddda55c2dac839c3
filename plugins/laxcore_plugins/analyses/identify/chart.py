"""Fields in which the user's equations are short. That changes no answer, but it saves most work.

For a scalar equation, ∞ and 0 are put at roots of its covariants, as in the known equations.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from laxcore.plugin import SQUARE, Element, Factor, Polynomial, Quotient, Run
from laxcore_plugins.analyses.identify.known import Equations
from laxcore_plugins.analyses.identify.unknowns import moved
from laxcore_plugins.changes.moebius import plainest_fields

_MOST_POINTS, _LONGEST = 5, 300
_INFINITY = Polynomial.constant(1)


def charts(run: Run, equations: Equations) -> dict[str, Quotient]:
    """Each new field in terms of the old one, for those that gain by a change."""
    shape, system = equations.shape, equations.shape.system
    if system.dimension or shape.indices:
        return {}
    if not equations.covariants:
        # No cube is built here, so a map may hold the lattice parameters too.
        constants = tuple(name for name in shape.constants if not name.endswith("]"))
        return (
            {}
            if system.edges
            else plainest_fields(replace(system, constants=constants), run.algebra(system))
        )
    algebra, x, form = shape.algebra, shape.variables[0], equations.forms[SQUARE[0]][0]

    def image(zero: Polynomial, pole: Polynomial) -> Element:
        (b, a), (d, c) = (
            [*algebra.ring.coefficients(algebra.lift(f), x), algebra.zero][:2] for f in (zero, pole)
        )
        return moved(algebra, form, dict.fromkeys(shape.variables, (d, -b, -c, a)))

    def length(pair: tuple[Polynomial, ...]) -> tuple[int, int]:
        parts = algebra.cancel([*algebra.collect(image(*pair), shape.variables).values()])
        return sum(map(algebra.size, parts)), len(parts)

    as_typed = Polynomial.symbol(x), _INFINITY
    points = list(dict.fromkeys(_points(equations)))[:_MOST_POINTS]
    pairs = [as_typed, *permutations(points, 2)]
    for pole in points:
        pairs += [(zero, pole) for zero in (*as_typed, *_centres(equations, pole)) if zero != pole]
    zero, pole = min(pairs, key=length)
    return {} if (zero, pole) == as_typed else {x: Quotient(zero, pole)}


def _quartics(equations: Equations) -> list[Element]:
    """Forms of degree 4 in the first corner, which move with a Möbius map."""
    shape, covariants = equations.shape, equations.covariants[SQUARE[0]]
    x, x1, x2, _ = shape.variables
    forms = [covariants.form(key).polynomial for key in ((x,), (x, x1), (x, x2))]
    same = dict.fromkeys(shape.variables, x)
    every = (f.renamed(same) for f in (*forms, shape.equations[SQUARE[0]][0]))
    return [shape.algebra.lift(f) for f in every if f and len(f) < _LONGEST]


def _points(equations: Equations) -> Iterator[Polynomial]:
    """The rational roots of the quartics, and the points that the symmetries of the first fix."""
    shape, quartics = equations.shape, _quartics(equations)
    algebra, x, n = shape.algebra, shape.variables[0], shape.algebra.constant
    forms = [(own, 4) for own in quartics]
    if quartics and algebra.size(quartics[0]) < _LONGEST // 10:
        f1 = algebra.differentiated(f := quartics[0], x)
        hessian = n(4) * f * algebra.differentiated(f1, x) - n(3) * f1 * f1
        forms.insert(1, (algebra.slope((f, hessian), x), 6))
    for a, degree in forms:
        if f := algebra.plain(a):
            yield from [_INFINITY] * (f.degree(x) < degree)
            for base, _ in algebra.factor(f).powers:
                if base.degree(x) == 1 and base.symbols.isdisjoint(shape.system.lattice.terms):
                    yield base


def _centres(equations: Equations, pole: Polynomial) -> Iterator[Polynomial]:
    """With `pole` at ∞, the mean of the other roots of the first quartic that has some."""
    shape = equations.shape
    algebra, x, terms = shape.algebra, shape.variables[0], shape.system.lattice.terms
    _, c = [*algebra.ring.coefficients(algebra.lift(pole), x), algebra.zero][:2]
    for a in _quartics(equations):
        for degree in (4, 3, 2):  # At ∞, this polar is the derivative.
            a = c * algebra.constant(degree) * a - algebra.lift(pole) * algebra.differentiated(a, x)
            factors = (
                algebra.factor(algebra.plain(a)).holding(frozenset([x]))
                if algebra.size(a)
                else Factor()
            )
            others = [(f, e) for f, e in factors.powers if f != pole]
            if [f.degree(x) * e for f, e in others] == [1] and terms.isdisjoint(factors.symbols):
                yield others[0][0]
                return
