"""Reports for the terminal."""

from __future__ import annotations

import re
import textwrap
from typing import TYPE_CHECKING

from laxcore.algebra.formula.expression import ONE, Expr, Sum
from laxcore.algebra.formula.printing import TEXT
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    layout,
)
from laxcore.model.matrix import Matrix

if TYPE_CHECKING:
    from laxcore.engine.report import Report

_WIDTH = 98
_TIE = "\0"


def printable(text: str) -> str:
    """One line, without the control characters that would command a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def write(report: Report) -> str:
    lines: list[str] = []
    before: Block | None = None
    for block in report.document():
        spaced = isinstance(block, Heading | MatrixEquation) or isinstance(before, MatrixEquation)
        if lines and spaced and not isinstance(before, Heading):
            lines.append("")
        indent = "" if isinstance(block, Heading) else "  "
        lines += [indent + line for line in _lines(block)]
        before = block
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _part(part: str | Expr) -> str:
    return printable(part) if isinstance(part, str) else TEXT.formula(part)


def _wrapped(text: str, first: str, later: str) -> list[str]:
    tied = re.sub(r"(?<= [-+−]) | (?== )|(?<= =) ", _TIE, text)
    lines = textwrap.wrap(
        tied,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_TIE, " ") for line in lines]


def _lines(block: Block) -> list[str]:
    if isinstance(block, Heading):
        return [printable(block.text)]
    if isinstance(block, Paragraph):
        return _wrapped("".join(map(_part, block.parts)), "", "")
    if isinstance(block, Equation):
        return _wrapped(f"{_part(block.left)} = {_part(block.right)}", "  ", "      ")
    if isinstance(block, MatrixEquation):
        return ["  " + line for line in matrix_lines(block.name, block.matrix)]
    return aligned([[printable(cell) for cell in row] for row in block.rows])


def aligned(rows: list[list[str]], gap: str = "   ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(cell.ljust(w) for cell, w in zip(row, widths, strict=True)) for row in rows]


def matrix_lines(name: str, matrix: Matrix) -> list[str]:
    factor, rows, named = layout(name, matrix, lambda e: len(TEXT.formula(e)), _WIDTH - 16, 3)
    shown = f"({_part(factor)})" if isinstance(factor, Sum) else _part(factor)
    lead = f"{name} = " * bool(name) + f"{shown} * " * (factor != ONE)
    body = aligned([[TEXT.formula(entry) for entry in row] for row in rows])
    middle = (len(body) - 1) // 2
    lines = [f"{lead if i == middle else ' ' * len(lead)}[ {row} ]" for i, row in enumerate(body)]
    return lines + [line for equation in named for line in _lines(equation)]
