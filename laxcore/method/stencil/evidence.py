"""What the verdicts on scalar equations and on matrices share: witnesses, and the strength."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from laxcore.algebra.exact import ExactPoint, as_expr
from laxcore.algebra.expression import Symbol
from laxcore.algebra.modular import ModularPoint, Span
from laxcore.algebra.points import Point, at_generic_points
from laxcore.algebra.polynomial import Polynomial
from laxcore.algebra.rational import Rational
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.certificate import stencil as certificate
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.ring import DifferenceRing
from laxcore.lattice.sites import C0, Site, highest, lowest
from laxcore.lattice.sweep import Solution, Sweep
from laxcore.lattice.system import Line, symbols_in
from laxcore.lattice.variables import Variable
from laxcore.method.stencil.coefficients import Lazy, SolutionField


def rational_at(ring: DifferenceRing, line: Line) -> Rational:
    if line.expr.has_radical:
        raise Undecided(Note("radicals_off_the_quad"))
    try:
        return ring(line.expr)
    except ZeroDivisionError:
        raise InputError("this divides by an expression that is zero", line.place) from None


def filled(sweep: Sweep, point: Point, placed: Iterable[tuple[Line, Site]]) -> Solution:
    """A solution with values for all that these formulas hold, on no more levels than they need."""
    ring, placed = sweep.ring, list(placed)
    held = [v.moved(s) for line, s in placed for n in line.expr.symbols if (v := ring.variable(n))]
    solution = Solution(sweep, point, min((v.site.level(sweep.weights) for v in held), default=0))
    for line, step in placed:
        for name in (
            n for n in line.expr.symbols if not Variable.named(n, [sweep.system.wave or "?"])
        ):
            solution.value(Symbol(name), step)
    return solution


def numbers_of(solution: Solution) -> certificate.Numbers:
    """The fields from its floor up, and the coefficients."""
    sweep, point = solution.sweep, solution.point
    fields = {
        own.indexed(sweep.ring.dimension): value
        for own, value in solution.values.items()
        if own.site.level(sweep.weights) >= solution.floor
    }
    others = {n: v for n, v in point.items() if not sweep.ring.variable(n)}
    others |= {name: sweep.coefficient(name, C0, point) for name in sweep.system.indices}
    return certificate.Numbers(others | fields, getattr(point, "prime", 0))


def witnesses(
    field: SolutionField,
    placed: Sequence[tuple[Line, Site]],
    shown: Callable[[Witness], bool],
    values: Callable[[Solution], Iterable[tuple[str, Any]]] = lambda _: (),
) -> Iterator[Witness]:
    """Exact solutions at which the recheck sees the failure."""
    system = field.sweep.system

    def attempt(seed: int) -> Witness:
        solution = filled(field.sweep, ExactPoint(field.ring.algebra.roots, seed), placed)
        there = tuple((label, as_expr(value)) for label, value in values(solution))
        solution.point.update({name: solution.point[name] for name in system.constants})
        point = numbers_of(solution).values
        witness = Witness(
            {name: as_expr(point[name]) for name in system.in_order(sorted(point))}, there
        )
        if not shown(witness):
            raise ZeroDivisionError
        return witness

    return at_generic_points(attempt)


def strength_of(
    field: SolutionField, conditions: Sequence[tuple[Rational, Site]], coefficients: Sequence[Lazy]
) -> str:
    """Strong if, near a random solution, the conditions imply some shift of every equation."""
    if not conditions:
        return "fake"
    if field.are_constant(coefficients):
        raise Undecided(Note("linear_problem_says_nothing"))
    system, ring, point = field.sweep.system, field.ring, field.point
    equations = [ring(own).plain().numerator for own in system.equations]
    used = symbols_in(system.lines()[0]).keys() | symbols_in(system.lines()[1])
    spectral = frozenset(system.constants).union(*system.parameters).difference(used)
    parts = [
        (part, at)
        for own, at in conditions
        for part in own.plain().numerator.collected(spectral).values()
    ]
    sites = [
        v.site.plus(at) for own, at in parts for n in own.symbols if (v := ring.variable(n))
    ] or [C0]
    low, high = (
        lowest(sites).minus(lowest(system.stencil)),
        highest(sites).minus(highest(system.stencil)),
    )
    box = [range(min(a, b) - 1, max(a, b) + 2) for a, b in zip(low, high, strict=True)]
    steps = [Site(*own) for own in product(*box[: system.dimension])]
    floor = min(
        s.plus(own).level(field.sweep.weights) for s in steps for own in (*system.stencil, *sites)
    )
    solution = Solution(field.sweep, point, floor)

    def gradient(formula: Polynomial, step: Site) -> dict[str, int]:
        there = ModularPoint((), 0)
        there.prime, there.domain = point.prime, point.domain
        there.update({name: solution.value(Symbol(name), step) for name in formula.symbols})
        names = ring.translation(filter(ring.variable, formula.symbols), step)
        return {names[name]: own for name, own in there.gradient(formula, names).items() if own}

    span = Span(point, (gradient(*own) for own in parts))
    is_implied = (any(gradient(own, step) in span for step in steps) for own in equations)
    return "strong" if all(is_implied) else "weak"
