"""Integrals that are too long to multiply out, and so are proved by way of the matrices.

A step of the map renames most matrices of the staircase into their neighbours. The few others form
short runs, and the product of each run is shown to change by a scalar only. So the trace of the
whole product T changes by a scalar ρ too. If ρ is free of k, the coefficients in k all change by ρ.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import groupby

from laxcore.plugin import (
    Element,
    Expr,
    Factor,
    ModularPoint,
    Polynomial,
    Polynomials,
    Result,
    Span,
    at_generic_points,
    matrices,
    monodromy,
)
from laxcore_plugins.analyses.integrals import selection
from laxcore_plugins.analyses.integrals.monodromy import on_staircase, one_period
from laxcore_plugins.analyses.integrals.nested import AtAPoint, Term, Trace, written
from laxcore_plugins.analyses.integrals.parameters import Section
from laxcore_plugins.analyses.integrals.reduction import Reduction
from laxcore_plugins.analyses.integrals.size import require_few_steps, require_short_formulas

_LONGEST_RUN = 4
_WORTH_A_TRY, _SHORT = 300_000, 500
"""Terms before and after cancelling. Within both, an integral is multiplied out."""


def integrals(section: Section, pair: Result) -> tuple[list[Factor], list[Expr]] | None:
    """The short ones and the long ones, of one independent set. None if this way does not apply."""
    reduction = section.special
    algebra, cores = reduction.algebra, pair.stages.cores
    if not cores or cores.blocks[1:] or algebra.roots or section.roots:
        return None
    steps, factor, determinant = one_period(reduction, pair, 0)
    change = _change_of_the_trace(reduction, steps)
    if change is None or not change.symbols.isdisjoint(reduction.system.spectral):
        return None
    require_few_steps(len(steps))
    trace = Trace(algebra, sorted(reduction.system.spectral))
    dense = [[[row.get(j, algebra.zero) for j in range(len(own))] for row in own] for own in steps]
    whole = trace.coefficients(dense)
    require_short_formulas(sum(own.length for own in whole))
    there = AtAPoint(ModularPoint((), "coefficients"), ())  # A nested sum may be zero unseen.
    parts = [
        own for c in whole if there.of(c)[0] and (own := trace.factored(c, _WORTH_A_TRY, _SHORT))
    ]
    found = _invariants(reduction, sorted(parts, key=lambda own: own.length), factor, change)
    plain = [determinant**determinant.root] * determinant.symbols.isdisjoint(
        reduction.system.spectral
    )
    short, _ = selection.select(reduction, plain + [own.factor for own in found if not own.sums])
    long = _independent(reduction, short, [own for own in found if own.sums])
    tidy = cache(lambda own: reduction.tidy(section.as_given(own)))
    return section.restored(short) or [], written(long, tidy)


def _change_of_the_trace(reduction: Reduction, steps: Sequence[matrices.Sparse]) -> Factor | None:
    """The ρ with tr T = ρ tr T′, for the T′ after one step, if that is proved."""
    algebra, count = reduction.algebra, len(steps)
    before = [[{j: algebra.plain(a) for j, a in row.items()} for row in own] for own in steps]
    after = [
        [{j: f.renamed(reduction.advance) for j, f in row.items()} for row in own] for own in before
    ]
    # A trace does not see where the cyclic product starts.
    turn = max(range(count), key=lambda n: sum(before[i] == after[i - n] for i in range(count)))
    same = [before[i] == after[i - turn] for i in range(count)]
    if not any(same):
        return None
    change = Factor()
    for is_same, group in groupby(
        range(start := same.index(True), start + count), lambda i: same[i % count]
    ):
        if is_same:
            continue
        if len(run := [i % count for i in group]) > _LONGEST_RUN:
            return None
        old, new = (
            _product(reduction, own)
            for own in ([before[i] for i in run], [after[i - turn] for i in run])
        )
        *new, below = reduction.reduce([*new, algebra.one])
        a, b = next(own for own in zip(old, new, strict=True) if not algebra.is_zero(own[0]))
        if algebra.is_zero(b) or not all(
            algebra.is_zero(f * b - g * a) for f, g in zip(old, new, strict=True)
        ):
            return None
        change *= algebra.factor_quotient(algebra.quotient(algebra.cancel([a * below, b])))
    return change


def _product(reduction: Reduction, run: Sequence[Sequence[dict[int, Polynomial]]]) -> list[Element]:
    """Its entries, row by row."""
    algebra = reduction.algebra
    lifted = ([{j: algebra.lift(f) for j, f in row.items()} for row in own] for own in run)
    total = monodromy(lifted, Polynomials(algebra))
    return [row.get(j, algebra.zero) for row in total for j in range(len(total))]


def _invariants(
    reduction: Reduction, parts: list[Term], factor: Factor, change: Factor
) -> list[Term]:
    """The coefficients times the pair's scalar `factor`, if that makes up for the `change`.

    Otherwise their ratios, and a power of the first of them.
    """
    factor = factor.holding(reduction.variables)

    def is_made_up_for(n: int) -> bool:
        whole = factor**n
        if whole.root > 1 or not whole.symbols.isdisjoint(reduction.system.spectral):
            return False
        later = on_staircase(reduction, whole.renamed(reduction.advance))
        return selection.are_equal(reduction, later, whole * change**n)

    power = next(filter(is_made_up_for, (1, factor.root, 2 * factor.root)), 0)
    if power == 1:
        return [own.times(Term(factor)) for own in parts]
    first, *others = parts or [Term(Factor())]
    return [Term(factor**power).times(first, power)] * bool(power and parts) + [
        own.times(first, -1) for own in others
    ]


def _independent(reduction: Reduction, short: list[Factor], long: list[Term]) -> list[Term]:
    def at_a_point(seed: int) -> list[Term]:
        point = ModularPoint((), ("long integrals", seed))
        there, span = AtAPoint(point, reduction.free), Span(point)
        point.require_nonzero(all(span.add(there.of(Term(own))[1]) for own in short))
        return [own for own in long if span.add(there.of(own)[1])]

    return next(at_generic_points(at_a_point))
