"""Text that is one equation and nothing else, with every operator written, as programs print it.

It has no layout, label or slip to look for, and that is most of the work of reading.
"""

from __future__ import annotations

import re

from laxcore.base import limits
from laxcore.formats.read.tokens import Gap, Snippet, Token

_OPERAND = r"(?:\(-?)*(?![Ss]qrt)(?:[A-Za-z][A-Za-z0-9]*|[0-9]+)\)*"
_SIDE = rf"-?{_OPERAND}(?: ?(?:\*\*|[-+*/^]) ?{_OPERAND})*"
_EQUATION = re.compile(rf"(?![a-z][A-Za-z]|[A-Z]){_SIDE}(?: ?= ?{_SIDE})?\n?")
"""A word or a capital in front may be a name or a label."""
_TOKEN = re.compile(r"( ?)([A-Za-z0-9]+|\*\*|.)")
_KINDS = {"(": "open", ")": "close", "**": "^"} | {sign: sign for sign in "+-*/^="}
_GAPS = {"": Gap.NONE, " ": Gap.SPACE}


def tokens(snippet: Snippet) -> list[Token] | None:
    """Those that the scanner would give; None for any other text."""
    text = snippet.text
    if snippet.typeset or len(text) > limits.SYMBOLS or not _EQUATION.fullmatch(text):
        return None
    found: list[Token] = []
    offset = depth = outside = 0
    for space, word in _TOKEN.findall(text):
        kind = _KINDS.get(word) or ("number" if word.isdigit() else "name")
        depth += 1 if kind == "open" else -1 if kind == "close" else 0
        if not depth:
            outside += 1
        elif kind == "=" or not 0 < depth < limits.NESTING:
            return None
        offset += len(space)
        found.append(Token(kind, word, offset, _GAPS[space]))
        offset += len(word)
    found[0] = Token(*found[0][:3], Gap.LINE)
    return found if outside > 2 and not depth else None
