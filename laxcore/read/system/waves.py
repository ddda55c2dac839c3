"""Scalar equations for a wave function that stand among the equations of a paste."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from laxcore.algebra.expression import Expr, Product, Sum, Symbol
from laxcore.base.errors import InputError
from laxcore.lattice.sites import SQUARE
from laxcore.lattice.system import LINEAR, Line, symbols_in
from laxcore.lattice.variables import Variable
from laxcore.read.draft import Draft
from laxcore.read.names import WAVES


def with_wave_apart(draft: Draft, variables: Mapping[str, Variable], is_asked: bool) -> Draft:
    """They become its pair. Unless a pair `is_asked` for, a quad system keeps all its fields."""
    if draft.lax or draft.faces or draft.edges:
        for expr, place in draft.equations if draft.wave else ():
            if draft.wave in _fields(expr, variables):
                raise InputError(f"the wave function {draft.wave} stands in an equation", place)
        return draft
    held = [variables[name] for name in symbols_in(draft.equations) if name in variables]
    fields = sorted({own.field for own in held}, key=lambda field: (field not in WAVES, field))
    if not is_asked and all(own.site in SQUARE for own in held):
        return draft
    for wave in (f for f in fields if f not in draft.fields and (is_asked or f in WAVES)):
        linear = [line for line in draft.equations if wave in _fields(line.expr, variables)]
        rest = tuple(line for line in draft.equations if line not in linear)
        others = set[str]().union(*(_fields(line.expr, variables) for line in rest))
        is_pair = (
            len(linear) > 1 and 0 < len(others) <= len(rest) and others == set(fields) - {wave}
        )
        if is_pair and (wave in WAVES or all(_is_linear(own, wave, variables) for own in linear)):
            return replace(
                draft,
                equations=rest,
                lax={LINEAR: tuple((line,) for line in linear)},
                wave=wave,
                shifted=tuple(name for name in draft.shifted if name != wave),
            )
    if is_asked and len(waves := [field for field in fields if field in WAVES]) > 1:
        cause = f"a scalar pair has one wave function, and here are {' and '.join(waves)}"
        raise InputError(f"{cause}. Give the matrices L and M instead", draft.equations[-1].place)
    return draft


def _fields(expr: Expr, variables: Mapping[str, Variable]) -> set[str]:
    return {variables[name].field for name in expr.symbols if name in variables}


def _is_linear(line: Line, wave: str, variables: Mapping[str, Variable]) -> bool:
    """By its looks: every term has degree 1 in the wave function."""

    def degrees(expr: Expr) -> set[int]:
        if isinstance(expr, Sum):
            return set[int]().union(*map(degrees, expr.parts))
        if isinstance(expr, Product):
            return {sum(bound(degrees(part)) for part in expr.parts) for bound in (min, max)}
        holds = wave in _fields(expr, variables)
        return {1 if isinstance(expr, Symbol) else 2} if holds else {0}

    return degrees(line.expr) == {1}
