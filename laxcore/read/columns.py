"""The header of a table: what each column holds, and whether one that is not used may matter.

All of this is judged by the look of the text, since it is done before any limit is in force.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.lattice.cube import OTHER_FACES
from laxcore.printing.letters import GREEK, LATEX_LETTERS
from laxcore.read.functions import KNOWN

NOTE = "note"
_TITLES = {
    "equations": "((lattice|quad|edge|candidate|front) )?(eqn?|equation|formulae?|expr(ession)?)"
    "|system|candidate|front( face)?",
    "lhs": "lhs|left hand side",
    "rhs": "rhs|right hand side",
    "relations": "(parameter )?(relation|constraint)",
    "fields": "field",
    "corners": "corner",
    "parameters": "(lattice )?param(eter)?",
    "constants": "constant",
    "edges": "edge",
    "yang_baxter": "yang baxter",
    **{side: f"{side}( face)?( equation)?" for side in OTHER_FACES},
    "name": r"(\w+ )?(name|label)|id|title",
    NOTE: r"(\w+ )?(note|remark|comment)|description|author|source|ref|reference|citation|paper"
    "|journal|doi|arxiv|url|link",
}
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)?|\b(first|second|third|fourth|i{1,3}|iv)\b|\b[a-e]$|\(s\)")
_NAME = re.compile(r"[^\W\d_][^\W_]*")
_FAR_CORNER = re.compile(r"[^\W\d](_?\{?1,?2|₁₂|_?\{?11)\b|\+ ?1 ?, ?\w ?\+ ?1|[\[({]1, ?1[])}]")
_IN_WORDS = str.maketrans(
    {letter: f" {name} " for letter, name in GREEK.items()} | dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹", " ")
)
"""Python counts an exponent such as that of a² as part of a word."""
_SHIFT = re.compile(r"[\u0302-\u0304₁₂ũû]|(tilde|hat|bar)\b[ ({]|[nm] ?\+ ?1|_\{?[12]\b")
_TICKS = {"x", "y", "n", "n/a"}


def key_of(title: str) -> str:
    """The key of a system file that a column stands for, or lhs, rhs or note; else empty.

    >>> key_of("Second equation"), key_of("Relation(s)"), key_of("year")
    ('equations', 'relations', '')
    """
    words = " ".join(re.findall(r"[^\W_]+", _ORDINAL.sub(" ", title.lower())))
    return next((key for key, own in _TITLES.items() if re.fullmatch(f"(?:{own})s?", words)), "")


def _names(text: str) -> set[str]:
    return set(_NAME.findall(text if text.isascii() else text.translate(_IN_WORDS)))


def _is_prose(text: str) -> bool:
    words = re.findall(r"(?<![\\\w])([A-Za-z]{4,}\b|[A-Za-z]{2,}(?= +[A-Za-z]))", text)
    return any(word not in LATEX_LETTERS and not KNOWN.fullmatch(word) for word in words)


def looks_like_a_formula(text: str) -> bool:
    """As against a title, a label, a date or a remark."""
    if _FAR_CORNER.search(text) and re.search(r"[-−+*/=]", text):
        return True
    if _is_prose(text) or not (names := _names(text)):
        return False
    return "=" in text or (len(names) > 1 and bool(re.search(r"[+*^]", text)))


def _with_factors(names: set[str]) -> set[str]:
    """With the letters of those that may be products, as in LaTeX."""
    words = (name.rstrip("0123456789") for name in names)
    return names.union(*(own for own in words if own not in LATEX_LETTERS and 1 < len(own) < 4))


def _touches(text: str, held: set[str]) -> bool:
    """Whether it has one of these names, or what may be a further field."""
    names = _names(text)
    if "=" in text:  # A condition on a bears on aq too, and one on ab bears on a.
        names, held = _with_factors(names), _with_factors(held)
    is_shifted = any(name + shift in names for name in names for shift in "12")
    return bool(names & held or is_shifted or _FAR_CORNER.search(text) or _SHIFT.search(text))


def may_be_part(title: str, cell: str, equations: Sequence[str]) -> bool:
    """Whether a cell under an unknown title may say something of the system beside it."""
    if "://" in cell or cell.lower() in _TICKS:
        return False
    held, in_cell = _names(" ".join(equations)) | {"p", "q"}, _names(cell)
    in_title = _names(title) - {"value", "Value", "of"}
    if len(in_title) == 1 and in_title <= held - {"n", "m", "i"}:
        return True
    is_formula = "=" in cell or (re.search("[-−+*/^]", cell) and not _is_prose(cell))
    is_a_list = in_cell and in_cell <= held and not cell[0].isdigit()  # Not the size 2x2.
    return bool(is_a_list or (is_formula and _touches(cell, held)))


def is_a_condition(remark: str, equations: Sequence[str]) -> bool:
    """Whether a remark is no more than an equation in the system's names, or the rest of one."""
    if _is_prose(remark):
        return False
    held = _names(" ".join(equations))
    if re.match(r"[-−+*/^] *[\w(]", remark) and _names(remark) <= held:
        return not re.fullmatch(r"[-+]\d+", remark)
    is_equation = "=" in remark or len(re.findall("[-−+*/^]", remark)) > 1
    return is_equation and _touches(remark, held)


def runs_on(cell: str, equation: str) -> bool:
    """Whether a cell that starts with a digit goes on as a formula does: 5*x, 5 - q, but not 3D."""
    rest = cell.lstrip("0123456789")
    if not (names := _names(rest)):
        return bool(re.search(r"[+*^=()]", rest))
    return names <= _names(equation) or (not _is_prose(rest) and bool(re.search("[-−+*/^=]", rest)))
