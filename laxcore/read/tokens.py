"""What the scanners share: tokens, the gaps between them, and their places."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple, NoReturn

from laxcore.algebra.expression import Expr, Number, Power, Product, Symbol, multiply, number, power
from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.base.lazy import lazy

OPERATORS = frozenset((*"+-*/^=", "define"))
OPERANDS = frozenset(("number", "name", "open", "sqrt", "frac", "words", "fault"))
EQUALS = ("=", "define")
TOO_DEEP = f"this is nested deeper than the limit of {limits.NESTING}"
TOO_MANY_NAMES = f"there are more names than the limit of {limits.SYMBOLS:,}"
TOO_MANY_EQUATIONS = f"there are more equations than the limit of {limits.EQUATIONS:,}"
_TOO_LONG = f"this number has more digits than the limit of {limits.DIGITS}"
_BITS = limits.DIGITS * 10 // 3


class Gap(IntEnum):
    """What stands between two tokens on the page. Of several things, the last listed counts."""

    NONE = 0
    SPACE = 1
    WIDE = 2
    COLUMN = 3
    QUAD = 4
    TAB = 5
    FOLD = 6
    """A new row in multline or split, which hold one equation."""
    LINE = 7
    """A new line of typed text."""
    ROW = 8


class Token(NamedTuple):
    kind: str
    """number, name, open, close, sqrt, frac, separator, end, or an operator itself; or:

    define     := and its like
    colon      after a label
    arrow      of a map
    words      text inside a formula
    condition  the sign of a remark such as p ≠ q
    fault      what cannot be read, with the cause as its text. In a label it does no harm.
    """
    text: str
    offset: int
    gap: Gap = Gap.NONE
    """Before it."""
    style: str = ""
    """Of a name: roman, text, bold, script, operator or function.

    Of an opening brace: bare if TeX does not print it, and stacked for the indices of u_n^m.
    """
    accents: tuple[str, ...] = ()
    component: str = ""
    """The 0 of u^{(0)}."""
    rows: tuple[tuple[list[Token], ...], ...] = ()
    """Of a matrix, which is a fault wherever no pair is read: the tokens of its entries."""


def outermost(tokens: Sequence[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens outside all brackets, with their positions. A bracket counts by its opening."""
    depth = 0
    for index, token in enumerate(tokens):
        if not depth:
            yield index, token
        depth += (token.kind == "open") - (token.kind == "close")


def closing(tokens: Sequence[Token], opening: int) -> int:
    """The position of the bracket that closes this one, or the length if none does."""
    depth = 0
    for index in range(opening, len(tokens)):
        depth += (tokens[index].kind == "open") - (tokens[index].kind == "close")
        if not depth:
            return index
    return len(tokens)


class Snippet:
    """Some text, and where it starts in its file."""

    typeset = False
    """Whether its minus signs are those of a printed page, which a paste from a PDF has."""

    def __init__(self, text: str, origin: str, line: int = 1, before: str = "") -> None:
        self.text, self.origin, self._line, self._before = text, origin, line, before
        self._lines = text.split("\n")
        self._starts = [0]
        for row in self._lines[:-1]:
            self._starts.append(self._starts[-1] + len(row) + 1)

    @lazy
    def is_like_tex(self) -> bool:
        """Whether it has x_{12} or a command, and no * for a product."""
        return ("_{" in self.text or "\\" in self.text) and "*" not in self.text

    def place(self, offset: int) -> Place:
        if len(self._lines) == 1 and not self._before:
            return Place(self.origin, self._line, offset + 1, self.text)
        row = bisect_right(self._starts, offset) - 1
        before = self._before if row == 0 else ""
        column = len(before) + offset - self._starts[row] + 1
        text = before + self._lines[row] if before else self._lines[row]
        return Place(self.origin, self._line + row if self._line else 0, column, text)

    def fail(self, cause: str, offset: int) -> NoReturn:
        raise InputError(cause, self.place(offset))

    def number(self, token: Token) -> Number:
        """Decimals are exact."""
        if token.text.isdigit() and len(token.text) <= limits.DIGITS:
            return number(int(token.text))
        digits, _, exponent = token.text.lower().partition("e")
        if len(token.text) > limits.DIGITS or abs(int(exponent or 0)) + len(digits) > limits.DIGITS:
            self.fail(_TOO_LONG, token.offset)
        return Number(Fraction(token.text))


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
    if _bits(base.base if isinstance(base, Power) else base) * abs(total) > _BITS:
        raise InputError(_TOO_LONG, place)
    try:
        return power(base, value)
    except ZeroDivisionError:
        raise InputError("this divides by zero", place) from None


def checked_product(factors: Sequence[Expr], place: Place) -> Expr:
    """A few numbers at the limit may be multiplied, but not so many that it takes long."""
    bits = 0
    for factor in factors:
        if not isinstance(factor, Symbol):
            bits += _bits(factor.parts[0] if isinstance(factor, Product) else factor)
    if bits > 10 * _BITS:
        raise InputError(_TOO_LONG, place)
    return multiply(factors)


def _bits(expr: Expr) -> int:
    if not isinstance(expr, Number):
        return 0
    return max(map(int.bit_length, expr.plain.as_integer_ratio())) - 1
