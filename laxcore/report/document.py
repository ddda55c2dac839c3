"""A report as a list of blocks, which the text and LaTeX writers each set in their own way."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from laxcore.algebra.expression import ZERO, Call, Expr, Product, Symbol
from laxcore.algebra.indexed import INDICES
from laxcore.lattice.outcomes import Witness
from laxcore.lattice.sites import C0, C1, C2, C12, SPACE, SQUARE
from laxcore.lattice.system import System
from laxcore.printing.matrix import Matrix


class Heading(NamedTuple):
    text: str


class Paragraph:
    """Text with formulas in it. The text may be a user's, so writers must escape it."""

    def __init__(self, *parts: str | Expr) -> None:
        self.parts = parts


class Equation(NamedTuple):
    """left = right on a line of its own."""

    left: str | Expr | Paragraph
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
    first = text[:1] if re.match(r"\w+\(", text) else text[:1].upper()  # sin(p) is no word.
    return first + text[1:] + "." * (not text.endswith((".", "?")))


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
    triples = [p for names in system.own_parameters for p in ("; ", *listed(map(Symbol, names)))]
    constants = [name for name in system.constants if name not in system.definitions]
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
            *(". Constants: ", *listed(map(Symbol, constants)), "."),
        )
    )
    habits = system.habits
    if not system.edges and (
        habits.accents or habits.indices or habits.names.keys() & system.variables
    ):
        corners = (Product((Symbol(system.at(corner)[0]),)) for corner in SQUARE)
        blocks.append(Paragraph("The corners 0, 1, 2 and 12 are ", *listed(corners), "."))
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
    if system.own_relations:
        blocks.append(Paragraph("Relations, in every direction:"))
        blocks += [Equation(*sides) for sides in system.as_typed(system.own_relations)]
    if system.definitions:
        blocks += _function_blocks(system)
    return blocks


def _function_blocks(system: System) -> list[Block]:
    """A witness gives each function a value of its own, and this says why it may."""
    roots = {name for name, own in system.definitions.items() if not isinstance(own, Call)}
    identities = [own for own in system.functions.identities if roots.isdisjoint(own.symbols)]
    lead = "The functions count as names of their own, after their addition theorems"
    lead += ", with" if identities else "."
    blocks: list[Block] = [Paragraph(lead), *(Equation(own, ZERO) for own in identities)]
    return blocks * (len(roots) < len(system.definitions))


def system_formulas(system: System) -> list[Block]:
    """The equations, and the relations of every direction, which is all that `verify` needs."""
    lattice, relations = system.lattice, list[tuple[Expr, Expr]]()
    for left, right in system.as_typed(system.own_relations):
        held = {*left.symbols, *right.symbols}
        own = next((d for d in SPACE if held.intersection(lattice.along(d))), "1")
        for direction in SPACE:
            names = dict(zip(lattice.along(own), lattice.along(direction), strict=True))
            relations.append((left.renamed(names), right.renamed(names)))
    return [
        Equation(*sides) for sides in dict.fromkeys(system.as_typed(system.equations) + relations)
    ]


def witness_blocks(witness: Witness | None) -> list[Block]:
    if witness is None:
        return []
    values = [
        p for name, value in witness.point.items() for p in (", ", Symbol(name), " = ", value)
    ]
    blocks: list[Block] = [Paragraph("At ", *values[1:], ":")]
    return blocks + [Equation(label, value) for label, value in witness.values]
