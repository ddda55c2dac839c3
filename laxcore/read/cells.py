"""A formula as it lies on the page: the cells between its breaks, gaps and punctuation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from laxcore.base import limits
from laxcore.read.tokens import OPERANDS, OPERATORS, Gap, Snippet, Token

_CLOSES = {"(": ")", "[": "]", "{": "}", "_{": "}", "\\{": "\\}"}


@dataclass
class Cell:
    tokens: list[Token]
    ending: Token | None = None
    """The punctuation or the label after it, if there is one."""

    @property
    def gap(self) -> Gap:
        return self.tokens[0].gap


def spelt(tokens: Sequence[Token]) -> str:
    return "".join("?" if token.kind == "fault" else token.text for token in tokens)


def cells(snippet: Snippet, tokens: Sequence[Token]) -> list[Cell]:
    """A bracket holds its cell together, whatever is inside."""
    found: list[Cell] = []
    opened: list[Token] = []
    for token in tokens:
        if opened:
            found[-1].tokens.append(token)
        elif token.kind == "separator":
            if found:
                found[-1].ending = token
        elif not found or found[-1].ending or _parted(found[-1].tokens[-1], token):
            found.append(Cell([token]))
        else:
            found[-1].tokens.append(token)
        if token.kind == "open":
            opened.append(token)
            if len(opened) > limits.NESTING:
                cause = f"brackets are nested deeper than the limit of {limits.NESTING}"
                snippet.fail(cause, token.offset)
        elif token.kind == "close":
            if not opened:
                snippet.fail(f"this {token.text} closes no bracket", token.offset)
            if _CLOSES[(opening := opened.pop()).text] != token.text:
                where = snippet.place(opening.offset)
                snippet.fail(
                    f"this {token.text} does not match the {opening.text} at column {where.column}",
                    token.offset,
                )
    if opened:
        snippet.fail(f"this {opened[-1].text} is never closed", opened[-1].offset)
    return found


def _parted(before: Token, after: Token) -> bool:
    if after.gap >= Gap.FOLD or before.kind == "colon":
        return True
    if before.kind in OPERATORS:
        return after.gap >= Gap.QUAD
    if after.gap >= Gap.WIDE or before.kind == "words" or after.kind == "words":
        return after.kind in OPERANDS or after.kind in ("+", "-", "condition")
    return False
