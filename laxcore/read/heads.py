"""A name in front of an equation: Q = ... = 0, eq := ..., or Q(u, ũ, û; p, q) ≡ ..."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from laxcore.read import functions
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, Token, closing, outermost

WHERE = "where"
"""The text of an equals sign that follows this word, and so defines."""
_USUAL = re.compile(r"eq\w*|(?:expr?|sys|system)(?:_?\d+|_\w+)?", re.I)


def starts_with_name(tokens: Sequence[Token], survey: Survey) -> bool:
    """z_1 beside z_2 is rather a field, though Q_1 beside Q_2 is a name."""
    if not _is_name(split(tokens, EQUALS)[0], survey):
        return False
    name = tokens[0]
    unlike_a_field = name.text[0].isupper() or name.style or _USUAL.fullmatch(name.text)
    return bool(unlike_a_field or survey.alone(name))


def is_named(tokens: list[Token], survey: Survey) -> bool:
    sides, sign = split(tokens, EQUALS), next((t for t in tokens if t.kind in EQUALS), None)
    return bool(sign and len(sides) > 1 and _only_names(sides, 0, sign, survey))


def is_abbreviation(tokens: Sequence[Token], survey: Survey) -> bool:
    """Whether it is A := ..., for an A that is used elsewhere."""
    if len(tokens) < 3 or tokens[1].kind != "define" or not _is_name(tokens[:1], survey):
        return False
    used = tokens[1].text == WHERE or not survey.once(tokens[0])
    return used and not any(t.kind in EQUALS for t in tokens[2:])


def equations_in(tokens: list[Token], survey: Survey) -> list[list[Token]]:
    """Without the name, and one by one if it names a list of them."""
    signs = [token for _, token in outermost(tokens) if token.kind in EQUALS]
    sides = split(tokens, EQUALS) if signs else []
    for at in range(len(sides) if all(sides) else 0):
        if _only_names(sides, at, signs[max(at - 1, 0)], survey):
            start = sum(len(side) + 1 for side in sides[:at])
            end = start + len(sides[at])
            tokens = tokens[: start - 1] + tokens[end:] if at else tokens[end + 1 :]
            if [token.text for token in tokens] == ["0"]:  # Q(u, ũ, û) = 0 only announces it.
                return []
            break
    parts = split(tokens, ("arrow",))
    if signs and len(parts) == 2 and all(parts) and tokens[len(parts[0])].text == "->":
        tokens = parts[1]  # Maple's Q := (x, x1, x2, x12) -> ...
    if [token.text for token in tokens] == ["restart"]:
        return []
    if tokens[0].text == "Eq" and closing(tokens, 1) == len(tokens) - 1:  # As SymPy prints one.
        both = split(tokens[2:-1], ("separator",))
        if len(both) == 2 and all(both):
            return [[*both[0], Token("=", "=", both[1][0].offset), *both[1]]]
    if tokens[0].kind == "open" and closing(tokens, 0) == len(tokens) - 1:
        members = split(tokens[1:-1], ("separator",))
        if all(members) and all(
            len(split(own, EQUALS)) > 1 or tokens[0].text != "(" for own in members
        ):
            return members
    return [tokens]


def _only_names(sides: list[list[Token]], at: int, sign: Token, survey: Survey) -> bool:
    side = sides[at]
    if not _is_name(side, survey):
        return False
    name = side[0]
    if _lists_arguments(side):
        return True
    if at:
        return (
            len(side) == 1
            and survey.once(name)
            and sign.kind == "define"
            and (len(sides) > 2 or sign.text in ("=:", "≕", "\\eqqcolon"))
        )
    if len(sides) > 2 and [token.text for token in sides[-1]] == ["0"]:
        return starts_with_name(side, survey)
    if sign.kind == "define" and len(sides) > 2:
        return True
    sure = (
        sign.kind == "define" or name.style in ("script", "operator") or _USUAL.fullmatch(name.text)
    )
    return survey.once(name) and bool(sure or (len(sides) > 2 and name.text[0].isupper()))


def _is_name(side: Sequence[Token], survey: Survey) -> bool:
    """A letter with any scripts and arguments, which is no field and no lattice parameter."""
    if not side or side[0].kind != "name" or functions.starts_at(side, 0):
        return False
    for (_, before), (at, token) in pairwise(outermost(side)):
        if token.kind not in ("open", "^", "fault"):
            return False
        is_script = token.text == "_{" or before.kind == "^"
        if token.kind == "open" and not is_script:
            inside = side[at + 1 : closing(side, at)]
            if any(own.kind in ("+", "-") for _, own in outermost(inside)):
                return False
    return _lists_arguments(side) or not (survey.is_field(side[0]) or side[0].text in ("p", "q"))


def _lists_arguments(side: Sequence[Token]) -> bool:
    """No lattice point has four indices, or a semicolon."""
    brackets = [at for at, token in outermost(side) if token.text in ("(", "[")]
    if not brackets:
        return False
    inside = side[brackets[-1] + 1 : closing(side, brackets[-1])]
    marks = [token.text for _, token in outermost(inside) if token.kind == "separator"]
    return len(marks) > 2 or ";" in marks or bool(marks and any(t.kind == "fault" for t in inside))


def split(tokens: Sequence[Token], kinds: Sequence[str]) -> list[list[Token]]:
    cuts = [at for at, token in outermost(tokens) if token.kind in kinds]
    return [list(tokens[a + 1 : b]) for a, b in pairwise([-1, *cuts, len(tokens)])]
