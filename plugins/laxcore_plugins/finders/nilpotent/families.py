"""Pairs whose leading parts in k have rank one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from laxcore_plugins.finders.ansatz import ONE, Ansatz, Cell, Shape, Square, Unknowns

_LEADING = (
    (Cell("1", 1, 0, 1), Cell("2", 1, 0, 1)),
    (Cell("1", 1, 0, 1), Cell("2", -1, 1, 0)),
    (Cell("1", 1, 0, 0), Cell("2", 1, 0, 0)),
    (Cell("1", 1, 0, 0), Cell("2", 1, 1, 1)),
)
"""As for potential KdV and sine-Gordon; and projectors, as for NLS and Toda."""


def second_order(square: Square, degree: int) -> Iterator[Ansatz]:
    """2 × 2, with k in one entry of L and one of M, and nothing else beside it.

    A change of the field's sign at every other site leaves L₂M = −M₁L, so that is tried too.
    """
    likeliest = _LEADING[2:] + _LEADING[:2] if square.system.fields[1:] else _LEADING
    for ratios, leading in product(((), (square.minus_one,)), likeliest):
        unknowns, cells = Unknowns(), {cell: {ONE: {0: 1}} for cell in leading}
        for direction, row, column in product("12", range(2), range(2)):
            functions = square.on_an_edge(direction, degree)
            cells[Cell(direction, 0, row, column)] = unknowns.span(functions)
        yield Ansatz(Shape(2), cells, ratios)


def third_order(square: Square, degree: int) -> Iterator[Ansatz]:
    """3 × 3, on (ψ, ψ₁, ψ₂), for one function ψ with three linear equations:

        ψ₁₂ = γψ + αψ₁ + βψ₂
        ψ₁₁ = (A + kA′)ψ + (B + kB′)ψ₁ + kaψ₂
        ψ₂₂ = (C + C′/k)ψ + (D + D′/k)ψ₂ + bψ₁/k

    Greek and small letters are functions of one site, and capitals of an edge. The first equation
    is a row of both L and M. Equations of Tzitzeica's kind have such pairs.
    """
    unknowns, site = Unknowns(), square.on_a_site(degree)
    cells = {Cell("1", 0, 0, 1): {ONE: {0: 1}}, Cell("2", 0, 0, 2): {ONE: {0: 1}}}
    for column in range(3):
        cells[Cell("1", 0, 2, column)] = cells[Cell("2", 0, 1, column)] = unknowns.span(site)
    cells[Cell("1", 1, 1, 2)] = unknowns.span(site)
    cells[Cell("2", -1, 2, 1)] = unknowns.span(site)
    for direction, row, pole in (("1", 1, 1), ("2", 2, -1)):
        for column, power in product((0, row), (0, pole)):
            functions = square.on_an_edge(direction, degree)
            cells[Cell(direction, power, row, column)] = unknowns.span(functions)
    yield Ansatz(Shape(3), cells)
