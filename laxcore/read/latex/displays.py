"""The stretches of mathematics in a document, and the choice among them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from laxcore.base.errors import InputError, Place
from laxcore.read.tokens import Snippet

DISPLAYS = (
    *("equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray"),
    *("displaymath", "dmath", "IEEEeqnarray"),
)
_OPENING = re.compile(rf"\\begin\s*\{{((?:{'|'.join(DISPLAYS)})\*?)\}}|\\[\[(]|\$\$?|\\.")
_ENDS = {"\\[": r"\\\]", "$$": r"\$\$", "\\(": r"\\\)", "$": r"\$"}
_BETWEEN_PARTS = re.compile(
    r"(?:[\s,;.~]|and|\\\\|\\(?:noindent|q?quad)|\\(?:begin|end|label|vspace)\s*\{[^{}]*\})*"
)
_SHIFTED = re.compile(r"12|\+\s*1\b|[01],?[01]|tilde|hat|bar|_\{ij")
_BODY = re.compile(r"\\begin\s*\{document\}")
_MOST_LISTED = 30


class Display(NamedTuple):
    start: int
    end: int
    opening: int
    """Where the mark before it starts."""
    after: int
    """Where the prose goes on."""


def _mathematics(document: Snippet) -> tuple[list[Display], list[Display]]:
    """What is set apart, and what stands in the running text."""
    text, apart, inline, unclosed = document.text, list[Display](), list[Display](), None
    offset = body.end() if (body := _BODY.search(text)) else 0
    while opening := _OPENING.search(text, offset):
        mark, offset = opening[0], opening.end()
        if not opening[1] and mark not in _ENDS:
            continue
        end = rf"\\end\s*\{{{re.escape(opening[1])}\}}" if opening[1] else _ENDS[mark]
        in_prose = mark in ("$", "\\(")
        # A stray $ must not swallow the displays after it.
        stop = rf"|\n\s*\n|\\[\[(]|\\begin\s*\{{(?:{'|'.join(DISPLAYS)})\b" * in_prose
        marks = re.compile(rf"({end}){stop}|(\\.)").finditer(text, offset)
        closing = next((own for own in marks if not own[2]), None)
        if closing and closing[1]:
            span = (opening.start(), closing.end()) if opening[1] else (offset, closing.start())
            (inline if in_prose else apart).append(Display(*span, opening.start(), closing.end()))
            offset = closing.end()
        elif in_prose:
            unclosed = unclosed or opening
        else:
            document.fail(f"{mark} is never closed", opening.start())
    if unclosed and not apart:
        document.fail(f"{unclosed[0]} is never closed", unclosed.start())
    return apart, inline


def displays(document: Snippet) -> list[Display]:
    """Those set apart; else the formulas in the running text; else none, if all is one formula."""
    text, (apart, inline) = document.text, _mathematics(document)
    if apart:
        return apart
    edges = [0, *(edge for own in inline for edge in own[2:]), len(text)]
    prose = "".join(text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    if not _BODY.search(text) and (not inline or re.search(r"=|_\{", prose)):
        return []
    # $x$ and $H_1$ only mention something.
    formulas = [own for own in inline if re.search(r"[-+=]|equiv|doteq", text[own[0] : own[1]])]
    return formulas or inline or [Display(0, 0, 0, 0)]


def around(document: Snippet, every: Sequence[Display], taken: Sequence[Display]) -> list[Display]:
    """The other mathematics, from the display before one that is taken to the display after it."""
    starts, ends = (
        [0, *(own.opening for own in every)],
        [*(own.after for own in every), len(document.text)],
    )
    near = [(starts[n], ends[n + 1]) for n, own in enumerate(every) if own in taken]
    return [
        own
        for kind in _mathematics(document)
        for own in kind
        if own not in taken and any(start <= own.opening < end for start, end in near)
    ]


def refuse_split(document: Snippet, display: Display) -> None:
    """The prose around a display is passed over, so no part of the formula may stand there."""
    text = document.text
    if re.compile(r"\s*(?:[=+]|-\s*[$\d])").match(text, display.after):
        document.fail(
            "the formula goes on outside its display; put all of it inside", display.after
        )
    if text[max(display.opening - 80, 0) : display.opening].rstrip().endswith(("=", "+")):
        document.fail(
            "the formula starts outside its display; put all of it inside", display.opening
        )


def adjoin(document: Snippet, found: Sequence[Display]) -> bool:
    """Whether no sentence stands between them."""
    gaps = (document.text[a.after : b.opening] for a, b in pairwise(found))
    return all(len(gap) < 500 and _BETWEEN_PARTS.fullmatch(gap) for gap in gaps)


def chosen(document: Snippet, found: list[Display], numbers: Sequence[int]) -> list[Display]:
    if max(numbers) > max(len(found), 1):
        there = f"are {len(found)} displays" if len(found) > 1 else "is one display"
        raise listing(document, found, f"--equation {max(numbers)} is asked for, but there {there}")
    return found and [found[number - 1] for number in numbers]


def listing(document: Snippet, found: Sequence[Display], cause: str) -> InputError:
    texts = {n: " ".join(document.text[own[0] : own[1]].split()) for n, own in enumerate(found, 1)}
    numbers = list(texts)
    if len(numbers) > _MOST_LISTED:
        numbers = [n for n in numbers if _SHIFTED.search(texts[n])][:_MOST_LISTED]
        cause += ". These are the first that seem to hold a shift"
    lines = []
    for number in numbers:
        formula = re.sub(
            r"\\(?:begin|end|label)\s*\{[^{}]*\}|\\nonumber", "", texts[number]
        ).strip()
        shown = "".join(filter(str.isprintable, formula[:64])) + "..." * (len(formula) > 64)
        lines.append(
            f"\n  {number:3}  line {document.place(found[number - 1].opening).line}: {shown}"
        )
    return InputError(cause + ":" * bool(lines) + "".join(lines), Place(document.origin))
