"""What a PDF, a Python string or another country's habits do to a formula, seen in its tokens."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from laxcore.base.errors import Doubt
from laxcore.base.lazy import regex
from laxcore.printing.letters import LATEX_LETTERS
from laxcore.read.characters import EATEN
from laxcore.read.survey import Survey
from laxcore.read.tokens import OPERANDS, Snippet, Token

RAW = "In Python write r\"...\"; in TOML put LaTeX between 'single quotes'; in JSON double each \\"
_STEP_BACK = regex(r"(?:\[|\w\((?=[^()]*,)|,) *[nmijl](-)\d+ *(?=[,\])])")
"""As in u[n-1,m] and u(n, m-1), where an index has no exponent."""
_FLAT_INDICES = regex(r"\b([A-Za-z])([a-z])(?:\+1)?,([a-z])\b")
_OPERATOR = regex(r"Delta|(?:Delta|[DEST])(?:_?[12]|_[nm])")
_PROSE = frozenset(
    [
        "and",
        "or",
        "if",
        "is",
        "are",
        "for",
        "the",
        "with",
        "where",
        "when",
        "see",
        "let",
        "equation",
        "lattice",
    ]
)
_WORD = regex(r"[A-Z]?[a-z]{4,}")
_LOST_NU = regex(r"[-+=*/({]\s?\nu\b")


def refuse_eaten(snippet: Snippet) -> None:
    if eaten := EATEN.search(snippet.text):
        snippet.fail(f"a backslash was taken for an escape. {RAW}", eaten.start())


def refuse_in_source(snippet: Snippet, tokens: Sequence[Token], latex: bool) -> None:
    """Before a comma is taken to part two equations."""
    depth = 0  # Within a site such as u[0,1], or a set.
    for at, token in enumerate(tokens[1:-1], 1):
        before, after = tokens[at - 1], tokens[at + 1]
        if depth or (token.kind == "open" and (before.kind == "name" or token.text == "\\{")):
            depth += (token.kind == "open") - (token.kind == "close")
        elif token.text == "," and not token.gap and not after.gap:
            whole, part = before.text[:20], after.text[:20]
            if before.kind == after.kind == "number" and (whole + part).isdigit():
                cause = f"if {whole},{part} is a decimal, write {whole}.{part}"
                snippet.fail(f"{cause}; else put a space after the comma", token.offset)
    flat = [] if latex or "+1," not in snippet.text else list(_FLAT_INDICES.finditer(snippet.text))
    if len(flat) > 2 and len({match.group(2, 3) for match in flat}) == 1:
        u, n, m = flat[0].groups()
        cause = f"these are subscripts that a paste has flattened; write {u}[{n}+1,{m}]"
        snippet.fail(f"{cause} and the like", flat[0].start())


def in_text(snippet: Snippet, tokens: Sequence[Token]) -> Iterator[Doubt]:
    """A paste from a PDF puts an exponent on the line."""
    for before, token in pairwise(tokens):
        if before.kind == "close" and token.kind == "number" and token.text in list("23456789"):
            n = token.text
            remedy = f"Write ^{n} for a power, or *{n} for a factor"
            cause = "this may be an exponent that a paste has flattened"
            yield Doubt(cause, remedy, snippet.place(token.offset))
    for at, token in enumerate(tokens[4:] if "(-1)" in snippet.text else (), 4):
        if token.text in list("nmij") and [own.text for own in tokens[at - 4 : at]] == list("(-1)"):
            cause = "this may be the exponent of a sign, flattened by a paste"
            remedy = "Write (-1)^n or (-1)^(n+m), or put * before a factor"
            yield Doubt(cause, remedy, snippet.place(token.offset))
    if not snippet.typeset:
        return
    steps = {match.start(1) for match in _STEP_BACK.finditer(snippet.text)}
    signs = [
        (token, after)
        for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
        if token.kind == "-" and before.kind in ("name", "close")
        if token.offset not in steps
    ]
    if any(sign.gap for sign, _ in signs):
        for sign, after in signs:
            if not sign.gap and not after.gap and after.kind == "number":
                cause = f"this may be the exponent -{after.text[:9]}, flattened by a paste"
                remedy = f"Write ^(-{after.text[:9]}), or put spaces around the minus"
                yield Doubt(cause, remedy, snippet.place(sign.offset))


def in_latex(snippet: Snippet, tokens: Sequence[Token]) -> Iterator[Doubt]:
    """Every letter is a factor there, and so would be those of a word."""
    counts = Counter(token.text for token in tokens if token.kind == "name")
    runs = groupby(
        enumerate(tokens), lambda own: own[1].offset - own[0] if _is_letter(own[1]) else None
    )
    for start, run in runs:
        letters = [token for _, token in run]
        word = "".join(token.text for token in letters)
        unused = sum(counts[letter] == word.count(letter) for letter in set(word))
        if start is not None and unused > 2 and re.search("[^aeiou][aeiou][^aeiou]", word):
            cause = f"{word[:30]} is read as a product of letters"
            remedy = (
                "Put prose outside the formula, a name in \\mathrm{ }, and spaces between factors"
            )
            yield Doubt(cause, remedy, snippet.place(letters[0].offset))
    text = snippet.text
    for token in tokens:
        if token.text == "u" and _LOST_NU.search(text, max(token.offset - 3, 0), token.offset + 2):
            if text.count("\n") == text.count("\nu"):  # It has no other line end.
                cause = "this u may be a \\nu whose backslash was taken for an escape"
                yield Doubt(cause, RAW, snippet.place(token.offset))
            break


def among_factors(snippet: Snippet, tokens: Sequence[Token], survey: Survey) -> Iterator[Doubt]:
    """A name beside another with no sign between may be a word, or an operator such as Δ₁."""
    remedy = "If it is a constant, declare it with --constants"
    for left, right in pairwise(tokens):
        if left.kind not in ("name", "number", "close") or right.kind not in OPERANDS:
            continue
        if _OPERATOR.fullmatch(left.text) and (right.kind == "open" or survey.is_field(right)):
            cause = f"{left.text} is read as a factor, but may be a shift or a difference"
            place = snippet.place(left.offset)
            yield Doubt(cause, f"Write those out. {remedy}", place, left.text)
        for token in (left, right):
            as_text = token.style == "text" and len(token.text) > 1
            is_prose = right.gap and token.text.lower() in _PROSE
            at_an_end = (
                token in (tokens[0], tokens[-1]) and right.gap and _WORD.fullmatch(token.text)
            )
            if as_text or is_prose or (at_an_end and token.text not in LATEX_LETTERS):
                cause = f"the word {token.text[:30]} is read as a factor"
                yield Doubt(cause, f"Remove it. {remedy}", snippet.place(token.offset), token.text)


def _is_letter(token: Token) -> bool:
    return token.kind == "name" and len(token.text) == 1 and not token.accents
