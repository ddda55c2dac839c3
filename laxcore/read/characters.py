"""The characters that a paste or a Python string brings, as ordinary ones or as an error."""

from __future__ import annotations

import unicodedata

from laxcore.base.lazy import regex
from laxcore.printing.letters import GREEK, MARKS

SUPERSCRIPTS, SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉"
ARROW = "\u20d7"
"""Over a vector. A bold letter gets one too, since it is about to lose its weight."""
ACCENTS = {mark: name for name, mark in MARKS.items()} | {"\u0305": "bar", "'": "prime"}
NAMED_LETTER = rf"\\\[(?:Capital|Curly)?(?:{'|'.join(n for n in GREEK.values() if n.istitle())})\]"
"""Mathematica's \\[Mu]."""
_KEPT = SUPERSCRIPTS + SUBSCRIPTS + "½¼¾≠"
_SIGNS = dict.fromkeys("−–—‐‑‒﹣", "-") | dict.fromkeys("·⋅∙•×∗⨯", "*") | dict.fromkeys("÷⁄∕", "/")
_SIGNS |= dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\u2062\ufeff\xad", "")
_SIGNS |= {"∆": "Δ", "′": "'", "’": "'", "″": "''", "ℓ": "l"}
_RAISED = regex(f"[{SUPERSCRIPTS}]*[ⁿᵐⁱʲ][{SUPERSCRIPTS}ⁿᵐⁱʲ]*")
_LOWERED = regex(f"[ₙₘ](?:[{SUBSCRIPTS}₊₋ₙₘ]|,(?=[ₙₘ]))*")
# What is left of \frac, \beta, \alpha, \vec, \tilde, \right and others where \ starts an escape.
EATEN = regex(
    r"[\a\b]|[\f\v](?=[a-z])|\t(?=ilde|heta|imes|au\b|au_|frac|ext|ag\b|riangleq)"
    r"|\r(?=ho|m\b)|[\r\n](?=ight\b)|\n(?=onumber|otag|ewcommand)"
)


def plain_letters(text: str) -> str:
    """With ordinary signs, and letters whose accents are separate."""
    if text.isascii():
        return text
    text = _RAISED.sub(lambda run: "^{" + unicodedata.normalize("NFKD", run[0]) + "}", text)
    text = _LOWERED.sub(lambda run: "_{" + unicodedata.normalize("NFKD", run[0]) + "}", text)
    return text.translate({ord(c): _plain(c) for c in set(text)})


def _plain(character: str) -> str:
    if character in _KEPT:
        return character
    plain = _SIGNS.get(character, unicodedata.normalize("NFKD", character))
    bold = plain.isalpha() and " BOLD " in unicodedata.name(character, "")
    return plain + ARROW * bold


def unexpected(character: str) -> str:
    if character.isascii() and character.isprintable():
        return f"the character {character} has no meaning in a formula"
    name = unicodedata.name(character, "a control character").lower()
    return f"the character U+{ord(character):04X} ({name}) has no meaning in a formula"
