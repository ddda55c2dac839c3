"""A report as a list of blocks, which the text and LaTeX writers each set in their own way."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from laxcore.algebra.formula.expression import Expr, Symbol
from laxcore.algebra.formula.indexed import INDICES
from laxcore.lattice.sites import C0, C1, C2, C12
from laxcore.model.matrix import Matrix
from laxcore.model.records import Witness
from laxcore.model.system import System


class Heading(NamedTuple):
    text: str


class Paragraph:
    """Text with formulas in it. The text may be a user's, so writers must escape it."""

    def __init__(self, *parts: str | Expr) -> None:
        self.parts = parts


class Equation(NamedTuple):
    """left = right on a line of its own."""

    left: str | Expr
    right: Expr


class MatrixEquation(NamedTuple):
    name: str
    matrix: Matrix


class Table(NamedTuple):
    """Cells are text or formulas. The first row is the header."""

    rows: Sequence[Sequence[str | Expr]]


Block = Heading | Paragraph | Equation | MatrixEquation | Table


def listed(items: Iterable[str | Expr], separator: str = ", ") -> list[str | Expr]:
    """The parts of a paragraph for a list."""
    return [part for item in items for part in (separator, item)][1:] or ["none"]


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))


def plain_verdict(answer: bool | None, reason: str) -> str:
    word = {True: "Yes", False: "No", None: "Undecided"}[answer]
    return sentence(f"{word}: {reason}" if reason else word)


def cells(table: Table, shown: Callable[[str | Expr], str]) -> list[list[str]]:
    """Short rows are filled up, and a number or the like is text."""
    width = max(map(len, table.rows), default=0)
    rows = ([*row, *[""] * (width - len(row))] for row in table.rows)
    return [[shown(c if isinstance(c, Expr) else str(c)) for c in row] for row in rows]


def taking_part(plugins: Sequence[str]) -> str:
    return f"Third-party plugins took part: {', '.join(plugins)}." if plugins else ""


def system_blocks(system: System) -> list[Block]:
    """The equations, and which names were taken for what."""
    triples = [part for names in system.parameters for part in ("; ", *listed(map(Symbol, names)))]
    blocks: list[Block] = [Heading(system.name or "Lattice system")]
    blocks += [Equation(*sides) for sides in system.as_typed(system.equations)]
    for side, equations in system.faces:
        blocks.append(Paragraph(f"On the {side} face:"))
        blocks += [Equation(*sides) for sides in system.as_typed(equations)]
    fields = ["Fields: ", *listed(map(Symbol, system.fields))]
    if system.edges:
        first, second = (listed(map(Symbol, own)) for own in zip(*system.edges, strict=True))
        fields = [
            "Fields: ",
            *first,
            " on the edges of direction 1, and ",
            *second,
            " on those of direction 2",
        ]
    blocks.append(
        Paragraph(
            *fields,
            *(". Parameters of directions 1, 2, 3: ", *triples[1:]),
            *(". Constants: ", *listed(map(Symbol, system.constants)), "."),
        )
    )
    if system.yang_baxter:
        x, y, x2, y1 = (
            listed(map(Symbol, system.at(*ends)))
            for ends in ((C0, C1), (C0, C2), (C2, C12), (C1, C12))
        )
        blocks.append(Paragraph("The map takes (", *x, "; ", *y1, ") to (", *x2, "; ", *y, ")."))
    if system.classes.signs or system.lattice.sequences:
        n, m = map(Symbol, INDICES)
        blocks.append(
            Paragraph("The steps in directions 1 and 2 are counted by ", n, " and ", m, ".")
        )
    if system.relations:
        blocks.append(Paragraph("Relations, in every direction:"))
        blocks += [Equation(*sides) for sides in system.as_typed(system.relations)]
    return blocks


def witness_blocks(witness: Witness | None) -> list[Block]:
    if witness is None:
        return []
    values = [
        p for name, value in witness.point.items() for p in (", ", Symbol(name), " = ", value)
    ]
    blocks: list[Block] = [Paragraph("At ", *values[1:], ":")]
    return blocks + [Equation(label, value) for label, value in witness.values]
