"""Text that is one equation and nothing else, with every operator written, as programs print it.

It has no layout, label or slip to look for, and that is most of the work of reading.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.base import limits
from laxcore.lattice.system import Line
from laxcore.read import parser
from laxcore.read.abbreviations import Abbreviations
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import Gap, Snippet, Token

_OPERAND = r"(?:\(-?)*(?![Ss]qrt)(?:[A-Za-z][A-Za-z0-9]*|[0-9]+)\)*"
_SIDE = rf"-?{_OPERAND}(?: ?(?:\*\*|[-+*/^]) ?{_OPERAND})*"
_EQUATION = re.compile(rf"(?![a-z][A-Za-z]|[A-Z]){_SIDE}(?: ?= ?{_SIDE})?\n?")
"""A word or a capital in front may be a name or a label."""
_TOKEN = re.compile(r"( ?)([A-Za-z0-9]+|\*\*|.)")
_KINDS = {"(": "open", ")": "close", "**": "^"} | {sign: sign for sign in "+-*/^="}
_GAPS = {"": Gap.NONE, " ": Gap.SPACE}


def equations(snippets: Sequence[Snippet], scope: Scope) -> list[Line] | None:
    """None unless all are of this kind."""
    if sum([len(snippet.text) for snippet in snippets]) > limits.SYMBOLS:
        return None  # Longer text might be past a limit, which the scanner tells.
    scanned = [own for snippet in snippets if (own := _tokens(snippet))]
    if len(scanned) < len(snippets):
        return None
    rest = Survey(scanned), scope, Abbreviations()
    pairs = zip(snippets, scanned, strict=True)
    return [line for snippet, own in pairs for line in parser.equations(snippet, own, *rest)]


def _tokens(snippet: Snippet) -> list[Token] | None:
    """Those that the scanner would give; None for any other text."""
    text = snippet.text
    if snippet.typeset or not _EQUATION.fullmatch(text):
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
