"""A report as a list of blocks, which the text and LaTeX writers each set in their own way."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from laxcore.algebra.formula.expression import ONE, ZERO, Expr, Symbol, multiply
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
    """The first row is the header."""

    rows: Sequence[Sequence[str]]


Block = Heading | Paragraph | Equation | MatrixEquation | Table


def listed(items: Iterable[str | Expr], separator: str = ", ") -> list[str | Expr]:
    """The parts of a paragraph for a list."""
    return [part for item in items for part in (separator, item)][1:] or ["none"]


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))


def system_blocks(system: System) -> list[Block]:
    """The equations, and which names were taken for what."""
    triples = [part for names in system.parameters for part in ("; ", *listed(map(Symbol, names)))]
    blocks: list[Block] = [Heading(system.name or "Lattice system")]
    blocks += [Equation(equation, ZERO) for equation in system.equations]
    blocks.append(
        Paragraph(
            *("Fields: ", *listed(map(Symbol, system.fields))),
            *(". Parameters of directions 1, 2, 3: ", *triples[1:]),
            *(". Constants: ", *listed(map(Symbol, system.constants)), "."),
        )
    )
    if system.relations:
        blocks.append(Paragraph("Relations, in every direction:"))
        blocks += [Equation(relation, ZERO) for relation in system.relations]
    return blocks


def witness_blocks(witness: Witness | None) -> list[Block]:
    if witness is None:
        return []
    values = [
        p for name, value in witness.point.items() for p in (", ", Symbol(name), " = ", value)
    ]
    blocks: list[Block] = [Paragraph("At ", *values[1:], ":")]
    return blocks + [Equation(label, value) for label, value in witness.values]


class Layout(NamedTuple):
    """factor × rows, where what was too wide has a name that `named` defines."""

    factor: Expr
    rows: list[list[Expr]]
    named: list[Equation]


def layout(
    name: str, matrix: Matrix, width: Callable[[Expr], float], room: float, gap: float
) -> Layout:
    """Fit a matrix into `room`, with `gap` between its columns."""
    rows, named = [list(row) for row in matrix.core], []
    factor: Expr = ONE
    taken = {n for row in matrix for entry in row if entry != ZERO for n in entry.symbols}

    def call(label: str, value: Expr) -> Symbol:
        while label in taken:
            label += "_a"
        named.append(Equation(Symbol(label), value))
        return Symbol(label)

    letter = "s" if name.startswith("M") else "t"
    distinct = list(dict.fromkeys(matrix.factors))
    if len(distinct) > 1:
        labels = {
            f: f if f == ONE else call(f"{letter}_{chr(97 + i % 26) * (1 + i // 26)}", f)
            for i, f in enumerate(distinct)
        }
        rows = [
            [multiply([labels[f], e]) if e != ZERO else e for e in row]
            for row, f in zip(rows, matrix.factors, strict=True)
        ]
    else:
        factor = distinct[0]

    widths = [[width(entry) for entry in row] for row in rows]

    def total() -> float:
        return sum(max(column) + gap for column in zip(*widths, strict=True))

    if factor != ONE and total() + width(factor) > room:
        factor = call(letter, factor)
    stem = {"L": "ell", "M": "m"}.get(name[:1], name[:1].lower() or "a")
    long = []
    for size, i, j in sorted(
        ((w, i, j) for i, row in enumerate(widths) for j, w in enumerate(row)), reverse=True
    ):
        if total() <= room or size < 8:
            break
        long.append((i, j))
        widths[i][j] = 5
    for i, j in sorted(long):
        rows[i][j] = call(
            f"{stem}{i + 1}{j + 1}" if len(rows) < 10 else f"{stem}{i + 1:02}{j + 1:02}", rows[i][j]
        )
    return Layout(factor, rows, named)
