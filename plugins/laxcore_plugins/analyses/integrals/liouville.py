"""What a 2-form adds to the report: the form, the reduced map, and the integrals in involution."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from statistics import median_high

from laxcore.plugin import (
    Expr,
    Factor,
    Matrix,
    Names,
    Rational,
    Run,
    Symbol,
    Tidy,
    Undecided,
    expression,
    matrices,
)
from laxcore_plugins.analyses.integrals.poisson import Poisson, structure
from laxcore_plugins.analyses.integrals.quotient import quotient
from laxcore_plugins.analyses.integrals.reduction import Reduction
from laxcore_plugins.analyses.integrals.report import Integrals, Reduced

_FEW_VARIABLES = 8
_LONGEST = 10_000
"""In terms. The brackets of a longer integral are out of reach."""


def with_structure(
    run: Run, report: Integrals, reduction: Reduction, integrals: Sequence[Factor]
) -> Integrals:
    def go_on(stage: str) -> None:
        doubt = report.doubt or "the work was cut short" * (not report.liouville)
        run.provisional(lambda: replace(report, doubt=doubt))
        run.announce(stage)

    is_large = len(integrals) < len(report.integrals) and len(reduction.free) > _FEW_VARIABLES
    integrals = list(
        takewhile(lambda own: sum(len(f) for f, _ in own.powers) < _LONGEST, integrals)
    )
    go_on("the 2-form")
    try:
        poisson = structure(reduction, integrals, is_large)
    except Undecided as obstacle:
        return replace(report, doubt=obstacle.reason)
    if not poisson:
        return replace(report, doubt="no invariant 2-form was found")
    report = replace(
        report,
        form=_written(reduction.tidy, poisson.matrix),
        form_rank=poisson.rank,
        kernel=tuple(_shortest(reduction, own) for own in poisson.kernel),
        bracket=_written(reduction.tidy, poisson.bracket),
    )
    go_on("involution")
    proved = poisson.in_involution(integrals)
    report = replace(report, in_involution=tuple(n + 1 for n in proved))
    if len(poisson.view.descending) < len(integrals):
        report = replace(report, doubt="some of the integrals above vary along the kernel")
    elif len(proved) < len(poisson.view.commuting) or len(integrals) < len(report.integrals):
        report = replace(report, doubt="the brackets of the longer integrals are not proved zero")
    go_on("the reduced map")
    return replace(report, reduced=_reduced(report, reduction, poisson, integrals))


def _written(tidy: Tidy, matrix: matrices.Sparse) -> Matrix:
    return Matrix.of(
        [tidy(row[j].plain()) if j in row else expression.ZERO for j in range(len(matrix))]
        for row in matrix
    )


def _shortest(reduction: Reduction, field: Mapping[int, Rational]) -> tuple[Expr, ...]:
    """The multiple of a vector field with the fewest factors."""
    factored = {i: reduction.algebra.factor_quotient(own.plain()) for i, own in field.items()}
    exponents = [dict(own.powers) for own in factored.values()]
    bases = {f for own in exponents for f in own}
    common = Factor.of((f, median_high(own.get(f, 0) for own in exponents)) for f in bases)
    return tuple(
        reduction.tidy(factored[i] / common) if i in factored else expression.ZERO
        for i in range(len(reduction.free))
    )


def _reduced(
    report: Integrals, reduction: Reduction, poisson: Poisson, integrals: Sequence[Factor]
) -> Reduced | None:
    numbers = [n - 1 for n in report.in_involution]
    if report.bracket and not poisson.kernel:
        same = tuple(map(Symbol, report.variables))
        kept = tuple(report.integrals[n] for n in numbers)
        return Reduced(report.variables, same, report.map, report.bracket, kept)
    if not (found := quotient(reduction, poisson, integrals, numbers)):
        return None
    names = tuple(found.coordinates)
    symbols = Names(
        (*reduction.symbols, *names), reduction.variables.union(names), reduction.constants
    )
    tidy = Tidy(symbols, found.map[0].algebra.factor)
    coordinates, images, kept = (
        tuple(tidy(f.plain()) for f in own)
        for own in (found.coordinates.values(), found.map, found.integrals)
    )
    return Reduced(names, coordinates, images, _written(tidy, found.bracket), kept)
