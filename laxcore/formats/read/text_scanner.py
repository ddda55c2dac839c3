"""Tokens of typed text, including what a paste from a PDF brings."""

from __future__ import annotations

import re
import unicodedata

from laxcore.algebra.formula.letters import GREEK
from laxcore.formats.read.tokens import SUBSCRIPTS, SUPERSCRIPTS, Snippet, Token

_DIGITS = str.maketrans(SUPERSCRIPTS + SUBSCRIPTS, "0123456789+-0123456789")
_ACCENTS = {"\u0303": "1", "\u0302": "2", "tilde": "1", "hat": "2"}
_TOKEN = re.compile(
    rf"""
    (?P<skip>[^\S\n]+|\#.*|(?:^|(?<=[ \t]))//[ \t]*[A-Za-z]{{3}}.*|^[ \t]*(?://|%).*|\\[ \t]*\n)
    |(?P<break>\n)
    |(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<accented>(?P<calls>(?:(?:tilde|hat)\(\s*){{1,4}})(?P<inner>[A-Za-z]\w*))
    |(?P<name>
        (?P<stem>[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z][A-Za-z0-9]*|_[0-9]+)*|[{"".join(GREEK)}])
        (?P<accents>[\u0302\u0303]*)
        (?P<index>_\{{[A-Za-z0-9 ]+\}}|[{SUBSCRIPTS}]+|(?<![A-Za-z0-9])(?:_?[0-9]+|_[A-Za-z]+))?
    )
    |(?P<raised>[⁺⁻]?[{SUPERSCRIPTS[:10]}]+)
    |(?P<operator>\*\*|==|[-+*/^=])
    |(?P<open>_\{{|[(\[{{])
    |(?P<close>[)\]}}])
    |(?P<separator>[,;]|\.(?=\s|$))
    |(?P<sqrt>√)
    """,
    re.VERBOSE | re.MULTILINE,
)


def with_index(stem: str, index: str) -> str:
    """x and 12 make x12; G and p make G_p."""
    index = re.sub(r"[_{}\s\\]", "", index.translate(_DIGITS))
    return stem + ("" if not index or index[0].isdigit() else "_") + index


def scan(snippet: Snippet, start: int = 0, end: int | None = None) -> list[Token]:
    text, offset, tokens = snippet.text, start, []
    end = len(text) if end is None else end
    while offset < end:
        match = _TOKEN.match(text, offset, end)
        if match is None:
            snippet.fail(unexpected(text[offset]), offset)
        kind, word, after = match.lastgroup, match[0], match.end()
        if kind == "name":
            name = with_index(GREEK.get(match["stem"], match["stem"]), match["index"] or "")
            shift = "".join(_ACCENTS[accent] for accent in match["accents"])
            tokens.append(Token("sqrt" if name in ("sqrt", "Sqrt") else kind, name, offset, shift))
        elif kind == "accented":
            shift = "".join(_ACCENTS[call] for call in re.findall(r"\w+", match["calls"]))
            closing = re.compile(r"\s*\)" * len(shift)).match(text, after, end)
            if closing is None or not match["inner"].isascii():
                snippet.fail("tilde( ) and hat( ) take one name", offset)
            tokens.append(Token("name", match["inner"], offset, shift))
            after = closing.end()
        elif kind == "raised":
            *sign, digits = re.findall(r"[+-]|\d+", word.translate(_DIGITS))
            tokens += [Token(s, s, offset) for s in ("^", *sign)] + [
                Token("number", digits, offset)
            ]
        elif kind == "operator":
            tokens.append(Token({"**": "^", "==": "="}.get(word, word), word, offset))
        elif kind != "skip":
            tokens.append(Token(str(kind), word, offset))
        offset = after
    return tokens


def unexpected(character: str) -> str:
    if character.isascii() and character.isprintable():
        return f"the character {character} has no meaning in a formula"
    name = unicodedata.name(character, "a control character").lower()
    return f"the character U+{ord(character):04X} ({name}) has no meaning in a formula"
