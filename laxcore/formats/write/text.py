"""Reports for the terminal."""

from __future__ import annotations

from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.formula.layout import aligned, equation_lines, matrix_lines, wrapped
from laxcore.algebra.formula.printing import TEXT
from laxcore.formats.reported import Reported
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    cells,
)


def printable(text: str) -> str:
    """One line, without the control characters that would command a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def write(report: Reported) -> str:
    lines: list[str] = []
    before: Block | None = None
    document = report.document()
    under_headings = "  " * any(isinstance(block, Heading) for block in document)
    for block in document:
        spaced = isinstance(block, Heading | MatrixEquation) or isinstance(before, MatrixEquation)
        if lines and spaced and not isinstance(before, Heading):
            lines.append("")
        indent = "" if isinstance(block, Heading) else under_headings
        lines += [indent + line for line in _lines(block)]
        before = block
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _part(part: str | Expr) -> str:
    return printable(part) if isinstance(part, str) else TEXT.formula(part)


def _lines(block: Block) -> list[str]:
    if isinstance(block, Heading):
        return [printable(block.text)]
    if isinstance(block, Paragraph):
        return wrapped("".join(map(_part, block.parts)), "", "")
    if isinstance(block, Equation):
        return equation_lines(_part(block.left), _part(block.right))
    if isinstance(block, MatrixEquation):
        return ["  " + line for line in matrix_lines(printable(block.name), block.matrix)]
    return aligned(cells(block, _part))
