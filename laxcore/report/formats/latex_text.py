"""Any text as ASCII that LaTeX sets as that text, with no package but amsmath."""

from __future__ import annotations

import re
import unicodedata

from laxcore.printing.letters import GREEK, LATEX_LETTERS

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
    "∧": r"$\wedge$",
    "’": "'",
    "‘": "{}`",
    "“": "{}``",
    "”": "''",
    "Đ": r"\mbox{\rlap{\raise.25ex\hbox{-}}D}",
    "đ": r"\mbox{d\llap{\raise.8ex\hbox{-}}}",
}
_LETTERS = ("ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE", "i")
_SIGNS |= {letter: f"\\{name}{{}}" for letter, name in zip("ßøØłŁæÆœŒı", _LETTERS, strict=True)}
_SIGNS |= dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_SIGNS |= {letter: f"$\\{name}$" for letter, name in GREEK.items() if name in LATEX_LETTERS}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327"
_ACCENTS = {mark: f"\\{own}{{%s}}" for mark, own in zip(_MARKS, "`'^~=u.\"rHvdcc", strict=True)}
# LaTeX's own ogonek needs another encoding of its fonts.
_ACCENTS["\u0328"] = r"\mbox{%s\llap{\lower.9ex\hbox{$\lhook$}}}"
_CYRILLIC = {
    letter: rf"\char{slot}"
    for first, letters in (
        (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
        (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
        (94, "ЬЪ"),
        (97, "абцдефгхијклмнопчрстувщшыз"),
        (126, "ьъ"),
    )
    for slot, letter in enumerate(letters, first)
} | {"Ї": r"\accent32\char4", "ї": r"\accent32\char61"}
"""Their places in the font wncyr, which every TeX has with the fonts of the AMS."""
_CYRILLIC_WORD = re.compile(f"([{''.join(_CYRILLIC)}]+)")
# The paper's notation inside a sentence, such as L₂M − M₁L or s t₂/(t s₁).
_TERM = r"[A-Za-zψ]?[₁₂][A-Za-z]?(?![a-z])"
_NOTATION = re.compile(
    r"(R₂₃R₁₃R₁₂ = R₁₂R₁₃R₂₃|"
    rf"s t₂/\(t s₁\)|G₁ [LM] G⁻¹|G₂ M G⁻¹|ψ[₁₂]? = (?:[LM]ψ[₁₂]?|ψ[LM])|"
    rf"{_TERM}(?: [−=] (?:{_TERM}|0))*)"
)


def escaped(text: str, bold: bool = False) -> str:
    """`bold` says that it stands in a heading."""
    pieces: list[str] = []
    for i, part in enumerate(_NOTATION.split(unicodedata.normalize("NFC", text))):
        words = enumerate(_CYRILLIC_WORD.split(part))
        plain = (_cyrillic(word, bold) if j % 2 else _plain(word) for j, word in words)
        pieces += [_notation(part)] if i % 2 else plain
    return "".join(pieces)


def _cyrillic(word: str, bold: bool) -> str:
    letters = r"\kern0pt".join(map(_CYRILLIC.__getitem__, word))  # Else т and с would join to ц.
    font = rf"\font\cyr=wncy{'b' if bold else 'r'}10 at\csname f@size\endcsname pt"
    # The font does not tell a PDF what its letters are, for searching and copying.
    span = f"/Span<</ActualText<feff{word.encode('utf-16-be').hex()}>>>BDC"
    return rf"\mbox{{{font}\cyr\special{{pdf:page:{span}}}{letters}\special{{pdf:page:EMC}}}}"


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
        elif letter.isascii() and letter.isalnum() and "".join(marks) in ("", *_ACCENTS):
            pieces.append(_ACCENTS[marks[0]] % letter if marks else letter)
        elif GREEK.get(letter) in LATEX_LETTERS and marks == ["\u0301"]:
            pieces.append(f"$\\acute\\{GREEK[letter]}$")
        else:
            pieces.append(f"{{[}}U+{ord(character):04X}]")
    return "".join(pieces)
