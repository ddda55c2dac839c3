"""Tokens of typed text, including what a paste from a PDF, Mathematica or Maple brings."""

from __future__ import annotations

import re

from laxcore.base import limits
from laxcore.printing.letters import GREEK
from laxcore.read import hints
from laxcore.read.characters import (
    ACCENTS,
    ARROW,
    NAMED_LETTER,
    SUBSCRIPTS,
    SUPERSCRIPTS,
    unexpected,
)
from laxcore.read.tokens import TOO_MANY_NAMES, Gap, Snippet, Token

_DIGITS = str.maketrans(SUPERSCRIPTS + SUBSCRIPTS, "0123456789+-0123456789")
_MARKS = f"[{''.join(ACCENTS)}{ARROW}]*"
_CALLS = "tilde|hat|bar|OverTilde|OverHat|OverBar"
_STEM = rf"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*|[{''.join(GREEK)}]|{NAMED_LETTER}"
_TOKEN = re.compile(
    rf"""
    (?P<space>[^\S\n]*)(?:
    (?P<skip>\#.*|(?:^|(?<=[ \t]))//[ \t]*[A-Za-z]{{3}}.*|\(\*.{{0,500}}?\*\)|\\[ \t]*\n|\Z)
    |(?P<remark>//|%)
    |(?P<break>\n)
    |(?P<number>(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<accented>(?P<calls>(?:(?:{_CALLS})[(\[]\s*){{1,4}})(?P<inner>[A-Za-z]\w*)
        (?P<ends>(?:\s*[)\]]){{1,4}}))
    |(?P<subscript>Subscript\[\s*(?P<base>{_STEM})\s*,\s*(?:(?P<label>\w+)\s*\])?)
    |(?P<name>
        (?P<stem>{_STEM})(?P<marks>{_MARKS})
        (?P<index>_\{{[A-Za-z0-9 ]+\}}|[{SUBSCRIPTS}]+|\[[0-9]+\](?!\[)|_\{{\[[0-9]+\]\}}
            |(?<![A-Za-z0-9])(?:_?[0-9]+|_[A-Za-z]+))?
        (?P<primes>'*)
    )
    |(?P<raised>[⁺⁻]?[{SUPERSCRIPTS[:10]}]+)
    |(?P<define>:=|=:|[≡≐≔≕≜≝])
    |(?P<arrow>\|?->|[→↦⟶⟼])
    |(?P<condition>!=|[<>]=?|[≠≤≥∈∀])
    |(?P<operator>\*\*|==|[-+*/^=])
    |(?P<open>_\{{|[(\[{{])
    |(?P<close>[)\]}}])
    |(?P<separator>[,;]|[.:](?=[^\S\n]*(?:\n|\Z))|\.(?=\s))
    |(?P<colon>:)
    |(?P<sqrt>√)
    |(?P<fault>.))
    """,
    re.VERBOSE | re.MULTILINE,
)
_FAULTS = {"±": hints.ONE_SIGN, "∓": hints.ONE_SIGN, ".": "a full stop is out of place here"}


def with_index(stem: str, index: str) -> str:
    """x and 12 make x12; G and p make G_p."""
    index = re.sub(r"[_{}\[\]\s\\]", "", index.translate(_DIGITS))
    return stem + ("" if not index or index[0].isdigit() else "_") + index


def spelt_out(stem: str) -> str:
    """α and \\[Alpha] are alpha."""
    if match := stem[0] == "\\" and re.fullmatch(r"\\\[(Capital|Curly)?(\w+)\]", stem):
        return match[2] if match[1] == "Capital" else "var" * bool(match[1]) + match[2].lower()
    return GREEK.get(stem, stem)


def scan(snippet: Snippet, names: set[str]) -> list[Token]:
    """`names` collects those of all the snippets of one input, so that too many show early."""
    text, offset, gap = snippet.text, 0, Gap.LINE
    tokens: list[Token] = []
    braces = "bare" * snippet.is_like_tex
    while offset < len(text):
        match = _TOKEN.match(text, offset)
        assert match is not None
        kind, space, start, offset = str(match.lastgroup), match[1], match.end(1), match.end()
        word = text[start:offset]
        if space and gap < Gap.TAB:
            gap = Gap.TAB if "\t" in space else Gap.WIDE if len(space) > 1 else Gap.SPACE
        if kind == "remark":
            if gap == Gap.LINE:
                offset = end if (end := text.find("\n", offset)) >= 0 else len(text)
                continue
            kind, word, offset = ("fault", "%", offset) if word == "%" else ("/", "/", start + 1)
        if kind in ("skip", "break"):
            gap = Gap.LINE if kind == "break" else gap
            continue
        if kind == "operator":
            tokens.append(Token({"**": "^", "==": "="}.get(word, word), word, start, gap))
        elif kind in ("name", "accented", "subscript"):
            found, offset = _name(match, start, gap)
            tokens += found
            names.add(found[0].text)
            if len(names) > limits.SYMBOLS:
                snippet.fail(TOO_MANY_NAMES, start)
        elif kind == "raised":
            *sign, digits = re.findall(r"[+-]|\d+", word.translate(_DIGITS))
            tokens += [Token(s, s, start) for s in ("^", *sign)] + [Token("number", digits, start)]
        elif kind == "fault":
            tokens.append(Token(kind, _FAULTS.get(word) or unexpected(word), start, gap))
        else:
            bare = word == "{" and not (tokens and tokens[-1].kind in ("^", "sqrt"))
            tokens.append(Token(kind, word, start, gap, braces * bare))
        gap = Gap.NONE
    return tokens


def _name(match: re.Match[str], start: int, gap: Gap) -> tuple[list[Token], int]:
    """Its tokens, and where they end."""
    if match["calls"]:
        calls = [call.lower().removeprefix("over") for call in re.findall(r"\w+", match["calls"])]
        ends = [end.end() for end in re.finditer(r"[)\]]", match["ends"])]
        if len(ends) < len(calls) or not match["inner"].isascii():
            return [Token("fault", f"{calls[-1]}( ) takes one name", start, gap)], match.end()
        token = Token("name", match["inner"], start, gap, accents=tuple(calls))
        return [token], match.start("ends") + ends[len(calls) - 1]
    if match["base"]:
        token = Token(
            "name", with_index(spelt_out(match["base"]), match["label"] or ""), start, gap
        )
        return [token] + [Token("open", "[", start)] * (not match["label"]), match.end()
    name, marks = spelt_out(match["stem"]), match["marks"] + match["primes"]
    if match["index"]:
        name = with_index(name, match["index"])
    accents = tuple(ACCENTS[mark] for mark in marks if mark != ARROW) if marks else ()
    kind = "sqrt" if name in ("sqrt", "Sqrt") else "name"
    return [Token(kind, name, start, gap, "bold" * (ARROW in marks), accents)], match.end()
