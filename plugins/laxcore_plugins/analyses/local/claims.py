"""A symmetry and a conservation law as they are printed or typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from laxcore.plugin import Call, Expr, InputError, Product, Sum, System, expression
from laxcore_plugins.analyses.local.quad import HERE, Place

Flow = Mapping[str, Expr]
"""For each field x, the G of x_t = G."""


class Summand(NamedTuple):
    """A factor, perhaps times a logarithm, after a step."""

    step: Place
    factor: Expr
    argument: Expr | None


def divergence(system: System, F: Expr, G: Expr) -> list[Summand]:
    """(T₁ − 1)F + (T₂ − 1)G."""
    return [
        Summand(place, expression.multiply([expression.number(sign), factor]), argument)
        for formula, step in ((F, (1, 0)), (G, (0, 1)))
        for factor, argument in _summands(system, formula)
        for place, sign in ((step, 1), (HERE, -1))
    ]


def formulas_in(summands: Iterable[Summand]) -> list[tuple[Expr, Place]]:
    """The factors and the arguments, each with its step."""
    return [(own, step) for step, *both in summands for own in both if own]


def has_logarithm(formula: Expr) -> bool:
    return any(isinstance(node, Call) for node in formula.nodes())


def _summands(system: System, formula: Expr) -> Iterator[tuple[Expr, Expr | None]]:
    parts = formula.parts if isinstance(formula, Sum | Product) else ()
    holding = list(filter(has_logarithm, parts))
    others = [own for own in parts if own not in holding]
    if not has_logarithm(formula):
        yield formula, None
    elif isinstance(formula, Call) and not has_logarithm(formula.arguments[0]):
        yield expression.ONE, formula.arguments[0]
    elif isinstance(formula, Sum):
        for part in (*holding, expression.add(others)):
            yield from _summands(system, part)
    elif len(holding) == 1 and not any(map(system.variable_of, expression.add(others).symbols)):
        for factor, argument in _summands(system, holding[0]):
            yield expression.multiply([*others, factor]), argument
    else:
        raise InputError("a logarithm may only be added, and multiplied by what holds no field")
