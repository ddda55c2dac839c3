"""Formulas and matrices as LaTeX mathematics. Only amsmath is needed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from laxcore.algebra.formula.expression import (
    ONE,
    Expr,
    Number,
    Power,
    Sum,
    Symbol,
    multiply,
    power,
)
from laxcore.algebra.formula.indexed import SIGNS, term_of
from laxcore.algebra.formula.letters import LATEX_LETTERS
from laxcore.algebra.formula.printing import digits, is_atom, over_and_under, signed_sum

_UNBROKEN = 40
"""Past this width, a flowing formula uses no fraction bar or root sign, since they cannot break."""


def name(text: str) -> str:
    if text in SIGNS:
        return f"(-1)^{{{'+'.join(SIGNS[text])}}}"
    if term := term_of(text):
        stem = name(term.stem)
        return f"{{{stem}}}_{{{term.subscript}}}" if "_" in stem else f"{stem}_{{{term.subscript}}}"
    if "_prime" in text and re.fullmatch(r"[A-Za-z]+(?:_prime)+(?:_?[0-9]+|_[a-z])?", text):
        return name(text.replace("_prime", "")) + "'" * text.count("_prime")
    match = re.fullmatch(r"([A-Za-z]+)(?:_?([0-9]+)|_([A-Za-z0-9]+))?", text)
    if match is None:
        return "\\mathit{" + re.sub(r"[^A-Za-z0-9]", r"\\_", text) + "}"
    stem, index = match[1], match[2] or match[3]
    if len(stem) > 1:
        stem = f"\\{stem}" if stem in LATEX_LETTERS else f"\\mathit{{{stem}}}"
    if index in LATEX_LETTERS:
        index = f"\\{index}"
    return f"{stem}_{{{index}}}" if index else stem


def width(expr: Expr) -> float:
    """Roughly, in letters."""
    if isinstance(expr, Symbol):
        if expr.name in SIGNS:
            return 2 + 2 * len(SIGNS[expr.name])
        stem = expr.name.rstrip("0123456789")
        return (1.1 if stem in LATEX_LETTERS else len(stem) + 0.1) + 0.8 * len(
            expr.name[len(stem) :]
        )
    if isinstance(expr, Sum):
        return sum(width(part) + 2.2 for part in expr.parts)
    if isinstance(expr, Power) and expr.exponent >= 0:
        return width(expr.base) + (1 if expr.exponent.denominator == 1 else 3)
    if isinstance(expr, Power) and expr.exponent.denominator > 1:
        return width(expr.base) + 4
    coefficient, over, under = over_and_under(expr)
    top, bottom = (
        len(digits(n)) * (abs(n) != 1 or not over) for n in coefficient.as_integer_ratio()
    )
    return max(top + sum(map(width, over)), bottom + sum(map(width, under))) + (coefficient < 0)


def formula(expr: Expr, flowing: bool = False) -> str:
    """With `flowing`, TeX can break it across lines when it is set in a paragraph."""
    flowing = flowing and width(expr) > _UNBROKEN
    if isinstance(expr, Symbol):
        return name(expr.name)
    if isinstance(expr, Sum):
        return signed_sum([formula(part, flowing) for part in expr.parts])
    coefficient, over, under = over_and_under(expr)
    if coefficient.denominator % 2 == 0 and (half := next(filter(_is_one_and_a_sign, over), None)):
        over.remove(half)
        rest = multiply([Number(2 * abs(coefficient)), *over, *(power(part, -1) for part in under)])
        after = (
            ""
            if rest == ONE
            else "\\, " + (_factor if isinstance(rest, Sum) else formula)(rest, flowing)
        )
        return "-" * (coefficient < 0) + f"\\frac{{{formula(half)}}}{{2}}{after}"
    for part in list(over):
        if isinstance(part, Power) and part.exponent < 0 and part.exponent.numerator == -1:
            over.remove(part)
            under.append(Power(part.base, -part.exponent))
    sign = "-" * (coefficient < 0)
    top, bottom = abs(coefficient.numerator), coefficient.denominator
    if bottom == 1 and not under:
        return sign + _product(top, over, flowing, bracket=True)
    if flowing:
        above, below = _product(top, over, flowing, bracket=True), _product(bottom, under, flowing)
        return f"{sign}{above} \\allowbreak \\big/ \\big({below}\\big)"
    return f"{sign}\\frac{{{_product(top, over, False)}}}{{{_product(bottom, under, False)}}}"


def _is_one_and_a_sign(expr: Expr) -> bool:
    """Papers print (1 ± (−1)ⁿ)/2 as a factor of its own."""
    parts = expr.parts if isinstance(expr, Sum) else ()
    return (
        len(parts) == 2 and parts[0] == ONE and len(expr.symbols) == 1 and expr.symbols[0] in SIGNS
    )


def _product(number: int, parts: Sequence[Expr], flowing: bool, bracket: bool = False) -> str:
    if number == 1 and len(parts) == 1 and isinstance(parts[0], Sum) and not bracket:
        return formula(parts[0], flowing)
    lead = re.sub(r"(\d{30})(?=\d)", r"\1\\allowbreak ", digits(number))
    text = lead if number != 1 or not parts else ""
    for part in parts:
        piece = _factor(part, flowing)
        gap = (
            " \\cdot "
            if piece[0].isdigit()
            else "\\,"
            if "\\mathit" in piece[:8] + text[-20:]
            else " "
        )
        text += (gap + "\\allowbreak " * flowing if text else "") + piece
    return text


def _factor(expr: Expr, flowing: bool) -> str:
    flowing = flowing and width(expr) > _UNBROKEN
    if not isinstance(expr, Power):
        bare = isinstance(expr, Symbol) or is_atom(expr)
        return formula(expr) if bare else _bracketed(formula(expr, flowing), flowing)
    base, exponent = formula(expr.base, flowing), expr.exponent
    if exponent.numerator == 1 and not flowing:
        order = "" if exponent == Fraction(1, 2) else f"[{exponent.denominator}]"
        return f"\\sqrt{order}{{{base}}}"
    return f"{base if is_atom(expr.base) else _bracketed(base, flowing)}^{{{exponent}}}"


def _bracketed(text: str, flowing: bool) -> str:
    return f"\\left({text}\\right)" if "\\frac" in text and not flowing else f"({text})"


def matrix(rows: Sequence[Sequence[Expr]]) -> str:
    body = " \\\\\n".join(" & ".join(map(formula, row)) for row in rows)
    if len(rows[0]) <= 10:
        return f"\\begin{{bmatrix}}\n{body}\n\\end{{bmatrix}}"
    return f"\\left[\\begin{{array}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{array}}\\right]"


def scaled(factor: Expr, rows: Sequence[Sequence[Expr]]) -> str:
    if isinstance(factor, Number) and factor.value == 1:
        return matrix(rows)
    text = formula(factor)
    return f"{_bracketed(text, False) if isinstance(factor, Sum) else text} {matrix(rows)}"
