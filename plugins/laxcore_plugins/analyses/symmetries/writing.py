"""How a flow is written. What multiplies n or m is a symmetry, and is shown as a sum of others."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, islice

from laxcore.plugin import (
    INDICES,
    ExactPoint,
    Expr,
    Rational,
    Symbol,
    at_generic_points,
    expression,
    matrices,
)
from laxcore_plugins.analyses.local.claims import Flow
from laxcore_plugins.analyses.local.formula import Formula, tidy_of


def written(formula: Formula, known: Sequence[Formula]) -> Flow:
    quad, rest = formula.quad, formula
    basis = [own for own in known if own.twist == formula.twist and own.names.isdisjoint(INDICES)]
    sums: dict[str, list[tuple[Rational, Formula]]] = {}
    for n in filter(formula.names.__contains__, INDICES):
        slope = Formula(quad, formula.twist, ((s, v.diff(n)) for s, v in formula.slots.items()))
        if len(terms := _combination(slope, basis)) > 1:
            sums[n] = terms
            rest = rest.plus(slope.times(-quad.ring.symbol(n)).slots.items())

    def one(part: int) -> Expr:
        tidy, multiply = tidy_of(quad), expression.multiply
        slopes = (
            (n, [multiply([tidy(c.plain()), own.written(part)]) for c, own in terms])
            for n, terms in sums.items()
        )
        split = [*(multiply([Symbol(n), expression.add(own)]) for n, own in slopes)]
        options = formula.written(part), expression.add([*split, rest.written(part)])
        return min(options, key=lambda own: len(str(own)))

    return {field: one(part) for part, field in enumerate(quad.fields)}


def _combination(target: Formula, basis: Sequence[Formula]) -> list[tuple[Rational, Formula]]:
    """The constants that give it, as they show at some numbers. The proof comes later."""
    ring, formulas = target.quad.ring, [*basis, target]
    names = {name for own in formulas for name in own.names if target.quad.place_of(name)}

    def rows(seed: int) -> matrices.Sparse:
        numbers = ExactPoint((), seed + len(names))
        point = {name: numbers[name] for name in names}
        return [
            {i: own.slots[slot].subs(point) for i, own in enumerate(formulas) if slot in own.slots}
            for slot in dict.fromkeys(slot for own in formulas for slot in own.slots)
        ]

    samples = islice(at_generic_points(rows), len(formulas) if basis[1:] else 0)
    for own in matrices.kernel(chain.from_iterable(samples), len(formulas), ring):
        if len(basis) in own:
            return [(-own[i], basis[i]) for i in sorted(own) if i < len(basis)]
    return []
