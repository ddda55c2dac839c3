"""The functions that may be taken of parameters, under the names that each source has for them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from laxcore.algebra.expression import Call, Expr, Power, power
from laxcore.base.errors import InputError, Place
from laxcore.base.lazy import regex
from laxcore.read import hints
from laxcore.read.tokens import OPERANDS, Token

KNOWN = regex(r"(sin|cos|tan|cot|sec|csc)h?|exp|(jacobi_?)?[scd]n", re.I)
_LOGARITHM = regex("log|ln", re.I)


def is_known(name: str, with_logarithms: bool) -> bool:
    return bool(KNOWN.fullmatch(name) or (with_logarithms and _LOGARITHM.fullmatch(name)))


def starts_at(tokens: Sequence[Token], at: int) -> bool:
    """Whether this is a function, known or not, and no constant of the same name."""
    token = tokens[at]
    if token.kind != "name" or not (token.style == "function" or len(token.text) > 1):
        return False
    after = tokens[at + 1].kind if at + 1 < len(tokens) else ""
    raised = after == "^" and (len(token.text) > 2 or bool(token.style) or _is_applied(tokens, at))
    return token.style == "function" or bool(
        (after in OPERANDS or raised) and hints.FUNCTIONS.fullmatch(token.text)
    )


def _is_applied(tokens: Sequence[Token], at: int) -> bool:
    """sn^2(p), where the constant dn^2 would be followed by an operator."""
    return [token.text for token in tokens[at + 3 : at + 4]] == ["("]


def call(name: str, arguments: Sequence[Expr], place: Place, squared: bool = False) -> Call:
    """With `squared`, the second argument is the square of the modulus, as in Mathematica."""
    function = "log" if _LOGARITHM.fullmatch(name) else re.sub("jacobi_?", "", name.lower())
    if len(arguments) != 1 and (len(arguments), len(function)) != (2, 2):
        takes = "an argument and a modulus" if len(function) == 2 else "one argument"
        raise InputError(f"{name} takes {takes}, not {len(arguments)}", place)
    return Call(
        function, (arguments[0], *(map(_root, arguments[1:]) if squared else arguments[1:]))
    )


def _root(square: Expr) -> Expr:
    """Of either sign, since only the square of a modulus counts."""
    if isinstance(square, Power) and square.exponent == 2:
        return square.base
    return power(square, Fraction(1, 2))
