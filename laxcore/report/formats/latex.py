"""Reports in LaTeX: a fragment that needs only amsmath, or a whole document."""

from __future__ import annotations

import re
from functools import partial

from laxcore.algebra.expression import ZERO, Expr, Symbol
from laxcore.printing import latex
from laxcore.printing.layout import layout
from laxcore.read.reported import Reported
from laxcore.report.document import Block, Equation, Heading, MatrixEquation, Paragraph, cells
from laxcore.report.formats import bare_latex
from laxcore.report.formats.latex_text import escaped
from laxcore.report.in_notation import Page

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\setlength{\textwidth}{16cm}
\setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{22.5cm}
\setlength{\topmargin}{-1cm}
\begin{document}
"""
_ROOM = 58  # In letters: this fits the narrower page of a journal too.
_LARGEST_GRID = 10


def write(report: Reported, standalone: bool, notation: str = "input", bare: bool = False) -> str:
    page = Page(report, notation, bare)
    if bare:
        title = report.system.name if report.system else ""
        body = bare_latex.write(page, title, _part, partial(_block, page))
    else:
        body = "\n".join(_block(page, block) for block in page.blocks)
    return f"{_PREAMBLE}{body}\\end{{document}}\n" if standalone else body


def _part(part: str | Expr | Paragraph) -> str:
    if isinstance(part, Paragraph):
        return "".join(map(_part, part.parts))
    return escaped(part) if isinstance(part, str) else f"${_lines(latex.formula(part, True))}$"


def _lines(formula: str) -> str:
    """TeX reads its input a line at a time, into a buffer of limited size."""
    return re.sub(r"(.{80,}?) (?=[-+] |\\allowbreak)", "\\1\n", formula)


def _block(page: Page, block: Block) -> str:
    if isinstance(block, Heading):
        return f"\\subsection*{{\\raggedright {escaped(block.text, bold=True)}}}\n"
    if isinstance(block, Paragraph):
        return f"{{\\raggedright\\noindent {_part(block)}\\par}}\\smallskip\n"
    if isinstance(block, Equation):
        return _equation(block)
    if isinstance(block, MatrixEquation):
        return _matrix(page, block)
    rows = cells(block, _part)
    lines, columns = list(map(" & ".join, rows)), "l" * max([1, *map(len, rows)])
    room_for_fractions = "[1.2ex]" * any("\\frac" in line for line in lines)
    body = f" \\\\{room_for_fractions}\n".join(lines)
    return f"\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}\\par\n"


def _equation(block: Equation) -> str:
    left, right = block
    if isinstance(left, Expr):
        label, size = latex.formula(left, True), latex.width(left)
    else:
        label, size = f"\\text{{{_part(left)}}}", 0.9 * len(left) if isinstance(left, str) else 25
    if size + latex.width(right) < _ROOM:
        label = latex.formula(left) if isinstance(left, Expr) else label
        return f"\\[ {label} = {latex.formula(right)} \\]"
    # Set in a paragraph, a long formula breaks wherever the page needs it to.
    text = _lines(f"{label} =\\nobreak {latex.formula(right, True)}")
    return (
        "\\par\\smallskip{\\raggedright\\noindent\\leftskip=2em\\hangindent=2em\\lineskip=4pt\n"
        f"$\\displaystyle {text}$\\par}}\\smallskip\n"
    )


def _matrix(page: Page, block: MatrixEquation) -> str:
    name, matrix = latex.name(page.title(block.name)), block.matrix
    if len(matrix) > _LARGEST_GRID:
        entries: list[Block] = [
            Equation(f"entry ({i}, {j})", entry)
            for i, row in enumerate(matrix, 1)
            for j, entry in enumerate(row, 1)
            if entry != ZERO
        ]
        lead = Paragraph(
            Symbol(page.title(block.name)),
            f" is {matrix.shape[0]} × {matrix.shape[1]}, and zero but for",
        )
        return "\n".join(_block(page, own) for own in (lead, *entries))
    factor, rows, named = layout(block.name, matrix, latex.width, _ROOM, 2, page.reserved)
    return "\n".join(
        [
            f"\\[ {name} = {latex.scaled(factor, rows)} \\]",
            *(_equation(Equation(*own)) for own in named),
        ]
    )
