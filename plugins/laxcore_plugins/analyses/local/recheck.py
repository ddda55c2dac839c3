"""The recheck of each verdict, modulo a prime.

It starts from the equations as they were typed and the formulas as they are printed, and uses
neither a backend nor the search's arithmetic. A solution is taken from the proof, but is tested.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import lcm, prod
from random import Random

from laxcore.plugin import (
    INDICES,
    Domain,
    Expr,
    ModularPoint,
    Patch,
    Power,
    Product,
    Residues,
    Setting,
    Symbol,
    Undecided,
    Witness,
    at_generic_points,
    expression,
    matrices,
    shows,
)
from laxcore_plugins.analyses.local.claims import Flow, Summand
from laxcore_plugins.analyses.local.duals import Dual, Evaluator
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, minus, plus

Claim = Callable[[Evaluator], bool]
_SMALL = 1009


def fault(what: str) -> Undecided:
    return Undecided(f"the recheck does not confirm {what}; this is a fault of laxcore")


def holds(quad: Quad, patch: Patch, origin: Place, claim: Claim) -> None:
    def attempt(seed: int) -> bool:
        point, random = patch.point(("recheck", seed, str(quad.system.equations))), Random(seed)
        site = plus(origin, (2 * random.randrange(_SMALL), 2 * random.randrange(_SMALL)))
        at = evaluator(quad, point, point.prime, site)
        return solves(at, point) and claim(at)

    if not next(at_generic_points(attempt)):
        raise fault("the proof")


def fails(quad: Quad, witness: Witness, claim: Claim) -> None:
    def is_refuted(point: ModularPoint) -> bool:
        n, m = (point.get(index, 0) for index in INDICES)
        at = evaluator(quad, point, point.prime, (n, m))
        return solves(at, point) and not claim(at)

    roots = [own for own in quad.ring.algebra.roots if own.name in witness.point]
    if not shows(Setting(quad.system, roots), witness, is_refuted):
        raise fault("the witness")


def evaluator(quad: Quad, point: Mapping[str, int], prime: int, site: Place) -> Evaluator:
    return Evaluator(quad, prime, point, site, lambda *own: Dual(prime, point[quad.name(*own)]))


def solves(at: Evaluator, point: Mapping[str, int]) -> bool:
    """Whether each equation holds wherever all its fields have values, and each relation."""
    quad, known = at.quad, set(point)
    for equation in quad.system.equations:
        names = list(filter(quad.place_of, equation.symbols))
        for step in {minus(place, corner) for place in quad.places_in(known) for corner in CORNERS}:
            if all(quad.moved_name(n, step) in known for n in names) and at(equation, step).value:
                return False
    relations = (own for own in quad.system.relations if known.issuperset(own.symbols))
    return not any(at(own, HERE).value for own in relations)


def is_tangent(flow: Flow, at: Evaluator) -> bool:
    """Whether x + εG solves the equations to first order in ε."""

    def moving(field: str, place: Place) -> Dual:
        return Dual(at.domain.prime, at.fields(field, place).value, [at(flow[field], place).value])

    return not any(at.with_fields(moving)(own, HERE).slope() for own in at.quad.system.equations)


def is_conserved(summands: Sequence[Summand], at: Evaluator) -> bool:
    """A logarithm's factor becomes an exponent, once the coefficients in it are small numbers."""
    prime, total, powers = at.domain.prime, 0, list[tuple[int, Fraction]]()

    def exact(factor: Expr, step: Place) -> Fraction:
        values = {name: at.coefficient(name, step) for name in factor.symbols}
        small = {n: v if n in INDICES or abs(v) < _SMALL else v % _SMALL for n, v in values.items()}
        return Fraction(factor.evaluate(Domain(), small.__getitem__))

    for step, factor, argument in summands:
        if argument:
            powers.append(((at(argument, step) ** -1).value, exact(factor, step)))
        else:
            total += at(factor, step).value
    common = 2 * lcm(*(e.denominator for _, e in powers))
    return (
        not total % prime and prod(pow(a, int(e * common), prime) for a, e in powers) % prime == 1
    )


# An order that is ruled out


def leaves_no_derivative(at: Evaluator, rows: Sequence[Sequence[Place]]) -> bool:
    """Whether g = ∂G/∂x at the end of a row must vanish, for a symmetry G on these columns.

    The search varies the first row and keeps the last. Here the first is kept, so that g on the
    last is a known function of g on the first and of the free values between. It must be a function
    of the last row alone. The unknowns are g on the first row and its derivatives on the last.
    """
    quad, domain, fields = at.quad, at.domain, at.quad.fields
    size, equations = range(len(fields)), quad.system.equations
    values = {(f, place): at.fields(f, place) for row in rows for place in row for f in fields}
    varied = at.with_fields(lambda *own: values[own])
    slopes = {
        c: [[_derivative(own, quad.name(f, c)) for f in fields] for own in equations]
        for c in CORNERS
    }

    def jacobian(on: Evaluator, square: Place, place: Place) -> matrices.Sparse:
        return [
            {j: on(e, square) for j, e in enumerate(own)} for own in slopes[minus(place, square)]
        ]

    def solved(a: matrices.Sparse, b: matrices.Sparse) -> matrices.Sparse:
        return [{j: -e for j, e in own.items()} for own in matrices.solve(a, b, domain)]

    last, free = len(rows[0]) - 1, 0
    frames = {column: matrices.identity(len(size), domain) for column in (last // 2, last)}
    for near, far in pairwise(rows):
        for f in fields:
            values[f, far[0]] = Dual(domain.prime, values[f, far[0]].value, [0] * free + [1])
            free += 1
        for i in range(1, last + 1):
            square = min(near[i - 1], near[i], far[i - 1], far[i])
            rest = [{0: varied(own, square)} for own in equations]
            if any(own[0].value for own in rest):
                return False
            for f, own in zip(fields, solved(jacobian(at, square, far[i]), rest), strict=True):
                values[f, far[i]] += own.get(0, domain.integer(0))
            if i in frames:
                step = solved(*(jacobian(varied, square, own[i]) for own in (far, near)))
                frames[i] = matrices.product(step, frames[i], domain)
    left, right = frames[last // 2], matrices.inverse(frames[last], domain)
    ends, zero = [values[f, place] for place in rows[-1] for f in fields], domain.integer(0)
    conditions = matrices.Echelon(Residues(domain.prime))
    for (a, b), t in product(product(size, size), range(free)):
        row = {(0, a, b, i): own.slope(t) for i, own in enumerate(ends)}
        for c, d in product(size, size):
            row[1, c, d, 0] = (left[a].get(c, zero) * right[d].get(b, zero)).slope(t)
        conditions.add(row)
    return len(conditions) == len(size) ** 2 * (len(ends) + 1)


def _derivative(formula: Expr, name: str) -> Expr:
    if name not in formula.symbols:
        return expression.ZERO
    if isinstance(formula, Symbol):
        return expression.ONE
    slopes, parts = [_derivative(own, name) for own in formula.below], formula.below
    if isinstance(formula, Power):
        lower = expression.power(formula.base, formula.exponent - 1)
        return expression.multiply([expression.number(formula.exponent), lower, *slopes])
    if isinstance(formula, Product):
        slopes = [
            expression.multiply([*parts[:i], own, *parts[i + 1 :]])
            for i, own in enumerate(slopes)
            if own != expression.ZERO
        ]
    return expression.add(slopes)
