"""Reports in LaTeX: a fragment that needs only amsmath, or a whole document."""

from __future__ import annotations

import re
import unicodedata
from functools import partial

from laxcore.algebra.formula import latex
from laxcore.algebra.formula.expression import ZERO, Expr, Symbol
from laxcore.algebra.formula.layout import layout
from laxcore.algebra.formula.letters import GREEK, LATEX_LETTERS
from laxcore.formats.reported import Reported
from laxcore.formats.write import bare_latex
from laxcore.formats.write.document import (
    Block,
    Equation,
    Heading,
    MatrixEquation,
    Paragraph,
    cells,
)
from laxcore.formats.write.in_notation import Page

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
_SIGNS = {c: "\\" + c for c in "%$&#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    '"': "''",
    "`": "{}`",
    "[": "{[}",
    "−": "$-$",
    "–": "--",
    "—": "---",
    "×": r"$\times$",
    "≠": r"$\ne$",
    "↔": r"$\leftrightarrow$",
    "→": r"$\to$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
    "’": "'",
}
_SIGNS |= {letter: f"$\\{name}$" for letter, name in GREEK.items() if name in LATEX_LETTERS}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327\u030a", "`'^~\"vcr", strict=True))
# The paper's notation inside a sentence, such as L₂M − M₁L or s t₂/(t s₁).
_TERM = r"[A-Za-zψ]?[₁₂][A-Za-z]?(?![a-z])"
_NOTATION = re.compile(
    r"(R₂₃R₁₃R₁₂ = R₁₂R₁₃R₂₃|"
    rf"s t₂/\(t s₁\)|G₁ [LM] G⁻¹|G₂ M G⁻¹|ψ[₁₂]? = (?:[LM]ψ[₁₂]?|ψ[LM])|"
    rf"{_TERM}(?: [−=] (?:{_TERM}|0))*)"
)


def escaped(text: str) -> str:
    """Text that stays text, in ASCII."""
    parts = _NOTATION.split(text)
    return "".join(_notation(part) if i % 2 else _plain(part) for i, part in enumerate(parts))


def _notation(text: str) -> str:
    text = re.sub("[₁₂₃]{2}", lambda own: f"_{{{unicodedata.normalize('NFKD', own[0])}}}", text)
    for old, new in (("₁", "_1 "), ("₂", "_2 "), ("ψ", r"\psi "), ("−", "-"), ("⁻¹", "^{-1}")):
        text = text.replace(old, new)
    return f"${text}$"


def _plain(text: str) -> str:
    pieces = []
    # Two hyphens, as in an option's name, would otherwise be set as one dash.
    for character, following in zip(text, text[1:] + " ", strict=False):
        letter, *marks = list(unicodedata.normalize("NFKD", character))
        if character in _SIGNS:
            pieces.append(_SIGNS[character])
        elif character == following == "-":
            pieces.append("-{}")
        elif character.isascii() or character.isspace():
            pieces.append(character if character.isprintable() else " ")
        elif (
            letter.isascii() and letter.isalnum() and len(marks) < 2 and set(marks) <= set(_ACCENTS)
        ):
            pieces.append(f"\\{_ACCENTS[marks[0]]}{{{letter}}}" if marks else letter)
        else:
            pieces.append(f"{{[}}U+{ord(character):04X}]")
    return "".join(pieces)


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
        return f"\\subsection*{{\\raggedright {escaped(block.text)}}}\n"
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
