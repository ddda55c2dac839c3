"""What the scanners share: tokens, their places, and the letters and functions they know."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from fractions import Fraction
from typing import NamedTuple, NoReturn

from laxcore.algebra.formula.expression import Expr, Number, Power, power
from laxcore.base import limits
from laxcore.base.errors import InputError, Place

FUNCTIONS = re.compile(
    r"(a|arc)?(sin|cos|tan|cot|sec|csc)h?|exp|log|ln|abs|max|min|sn|cn|dn|wp", re.I
)
FUNCTION_REMEDY = (
    "equations must be rational. For a function of a lattice parameter, bring in a second "
    'parameter, as in parameters = [["p", "q", "k"], ["P", "Q", "K"]], with any relation '
    "between them"
)
SUPERSCRIPTS, SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉"
_SIGNS = dict.fromkeys("−–—‐‑‒﹣", "-") | dict.fromkeys("·⋅∙•×∗⨯", "*") | dict.fromkeys("÷⁄∕", "/")
_SIGNS |= dict.fromkeys("\u200b\u200c\u200d\u2060\u2061\u2062\ufeff\xad", "") | {"≐": "=", "∆": "Δ"}


class Token(NamedTuple):
    kind: str
    """number, name, open, close, sqrt, frac, break, separator, end, or an operator itself."""
    text: str
    offset: int
    shift: str = ""
    """Of a name: 1 for each tilde and 2 for each hat."""


def plain_letters(text: str) -> str:
    """What a paste from a PDF brings, as ordinary signs and letters with separate accents."""
    if text.isascii():
        return text
    return "".join(
        c
        if c in SUPERSCRIPTS + SUBSCRIPTS + "½¼¾"
        else _SIGNS.get(c, unicodedata.normalize("NFKD", c))
        for c in text
    )


class Snippet:
    """Some text, and where it starts in its file."""

    def __init__(self, text: str, origin: str, line: int = 1, before: str = "") -> None:
        self.text, self.origin, self._line, self._before = text, origin, line, before
        self._lines = text.split("\n")
        self._starts = [0]
        for row in self._lines[:-1]:
            self._starts.append(self._starts[-1] + len(row) + 1)

    def place(self, offset: int) -> Place:
        row = bisect_right(self._starts, offset) - 1
        before = self._before if row == 0 else ""
        column = len(before) + offset - self._starts[row] + 1
        text = before + self._lines[row] if before else self._lines[row]
        return Place(self.origin, self._line + row if self._line else 0, column, text)

    def fail(self, cause: str, offset: int) -> NoReturn:
        raise InputError(cause, self.place(offset))

    def number(self, token: Token) -> Number:
        """Decimals are exact."""
        digits, _, exponent = token.text.lower().partition("e")
        if len(token.text) > limits.DIGITS or abs(int(exponent or 0)) + len(digits) > limits.DIGITS:
            self.fail(
                f"this number has more digits than the limit of {limits.DIGITS}", token.offset
            )
        return Number(Fraction(int(token.text)) if token.text.isdigit() else Fraction(token.text))


def checked_power(base: Expr, exponent: Expr, place: Place) -> Expr:
    """base^exponent, refused before it is computed if it is past a limit."""
    if not isinstance(exponent, Number):
        raise InputError("an exponent must be a number", place)
    value = exponent.value
    total = value * base.exponent if isinstance(base, Power) else value
    if max(abs(value.numerator), abs(total.numerator)) > limits.EXPONENT:
        raise InputError(f"this exponent is past the limit of {limits.EXPONENT}", place)
    if total.denominator > limits.ROOT_ORDER:
        raise InputError(
            f"this root is of higher order than the limit of {limits.ROOT_ORDER}", place
        )
    number = base.base if isinstance(base, Power) else base
    if isinstance(number, Number):
        bits = max(n.bit_length() for n in number.value.as_integer_ratio()) - 1
        if bits * abs(total) > limits.DIGITS * 10 // 3:
            raise InputError(
                f"this number has more digits than the limit of {limits.DIGITS}", place
            )
    try:
        return power(base, value)
    except ZeroDivisionError:
        raise InputError("this divides by zero", place) from None
