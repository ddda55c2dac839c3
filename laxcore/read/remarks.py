"""Conditions beside an equation, such as p ≠ q or U ∈ GL_N. None is used, so each must be idle.

A verdict is an identity in numbers. It stays true on the part where an inequality holds, and on
any infinite set of numbers, as the integers are. For matrices, or modulo 2, it may be another.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.base.errors import Doubt
from laxcore.base.lazy import regex
from laxcore.base.notes import Note
from laxcore.read.names import BY_COMPONENTS
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import Snippet, Token

_TYPE = regex(r"\\(?:math[a-z]+|Bbb|bf|rm|left|right|overline|bar|hat|widehat)(?![a-z])|\\[,;! ]")
_AS_WRITTEN = regex(r"\{?(?:\\[A-Za-z]+[\s{]+)*\\?\w+\}*(?:(?:_|(?<=_))(?:\{[^{}]*\}|[-+*\w]))?")
"""A name with its type and subscript, of which a token keeps only the start."""
_NUMBERS = regex(
    r"(?:\\?[ZNQRCK]|[CR]?P\^?[1¹](?:\([CR]\))?)"
    r"(?:[_^]?(?:[-+*]|\\times|\\ast|(?:>|≥|\\geq?)?[01]))?"
    r"(?:\\(?:setminus|backslash)?\\?[-\d,]+\\?)?(?:\^(?P<copies>\d))?"
)
_LISTED = regex(r"(?:\\pm|[-+±\d,./()\[\]\\]|infty)+|[ZF](?:_?\w+|/\w+)")
"""Values, an interval, or Z₂."""
_OF_MATRICES = regex(r"\\det|\bdet\b|\[\s*\w+\s*,\s*\w+\s*\]\s*(?:\\ne|≠|!=)")
_IN_WORDS = regex(
    r"\w*(?:matri[xc]|vector|operator|commut|quaternion|grassmann)\w*|\bmod(?:ulo)?\b", re.I
)
_ONLY_NUMBERS = (
    f"laxcore takes every name for a complex number. If so they are, remove it. {BY_COMPONENTS}"
)


def left_out(
    snippet: Snippet,
    listed_before: Sequence[Token],
    condition: Sequence[Token],
    survey: Survey,
    scope: Scope,
    aside: bool = False,
) -> None:
    """Notes a condition, such as m ∈ Z with n listed before it.

    One that stands `aside`, in the running text, is not in the survey.
    """
    place, cause = snippet.place(condition[0].offset), "this condition is left out"
    tokens = [*listed_before, *condition]
    at = next(at for at, token in enumerate(tokens) if token.kind == "condition")
    at = next((at for at, token in enumerate(tokens) if token.text in ("\\in", "∈")), at)
    last = tokens[-1]
    name = last.kind in ("name", "fault") and _AS_WRITTEN.match(snippet.text, last.offset)
    end = name.end() if name else last.offset + len(last.text) * (last.kind != "fault")
    subjects = [
        token
        for token in tokens[:at]
        if token.kind == "name" and survey.count(token) > (not aside) and not survey.is_index(token)
    ]
    if subjects and _OF_MATRICES.search(snippet.text, max(tokens[0].offset - 1, 0), end):
        scope.doubts.append(Doubt(cause, _ONLY_NUMBERS, place))
    elif subjects and tokens[at].text in ("\\in", "∈"):
        written = _TYPE.sub("", snippet.text[tokens[at].offset + len(tokens[at].text) : end])
        written = re.sub(r"[{}\s]", "", written.replace("²", "^2"))
        listed = sum(token.kind == "separator" for token in tokens[:at]) + 1
        if (numbers := _NUMBERS.fullmatch(written)) and int(numbers["copies"] or listed) == listed:
            pass
        elif _LISTED.fullmatch(written) and not any(map(survey.is_field, subjects)):
            # A yes for all values is one for these.
            remedy = "Remove it, and give a value with --set"
            scope.doubts.append(Doubt(cause, remedy, place, firm=written[0] in "ZF"))
            return
        else:
            scope.doubts.append(Doubt(cause, _ONLY_NUMBERS, place))
    if not aside:
        scope.warnings.append(Note("remark_at", place=place, cause=cause))


def in_words(snippet: Snippet, label: Sequence[Token]) -> Doubt | None:
    """A label such as "for 2 × 2 matrices" says more than the equation's name."""
    for token in (own for own in label if own.style or own.kind == "words"):
        if word := _IN_WORDS.search(token.text):
            cause = f"this text is left out, though it says {word[0]!r}"
            return Doubt(cause, _ONLY_NUMBERS, snippet.place(token.offset))
    return None
