"""Fitting a matrix on a page, and setting it as plain text."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, Protocol

from laxcore.algebra.expression import ONE, ZERO, Expr, Sum, Symbol, multiply
from laxcore.algebra.indexed import SIGNS
from laxcore.printing.infix import TEXT

_WIDTH = 98
_STAND_INS = {"t": ("tau", "T"), "s": ("sigma", "S"), "ell": ("f", "F"), "m": ("mu", "g", "G")}
_TIE = "\0"
_NO_BREAK = re.compile(r" (?:(?<= [-+−] )|(?== )|(?<= = )|(?<=, )(?=\w+\)))")


class Scaled(Protocol):
    """Row i is `factors[i]` times row i of `core`."""

    @property
    def factors(self) -> Sequence[Expr]: ...

    @property
    def core(self) -> Sequence[Sequence[Expr]]: ...


class Layout(NamedTuple):
    """factor × rows, where what was too wide has a name that `named` defines."""

    factor: Expr
    rows: list[list[Expr]]
    named: list[tuple[Symbol, Expr]]


def layout(
    name: str,
    matrix: Scaled,
    width: Callable[[Expr], float],
    room: float,
    gap: float,
    reserved: Collection[str] = (),
) -> Layout:
    """Fit a matrix into `room`, with `gap` between its columns. No label is one of `reserved`."""
    rows, named = [list(row) for row in matrix.core], []
    factor: Expr = ONE
    taken = {n for row in (matrix.factors, *rows) for e in row if e != ZERO for n in e.symbols}

    # Beside a constant t, a reader would take t_a for another constant.
    stems = {re.split(r"[\d_]", own)[0] for own in (*taken, *reserved)}
    stems.update(index for own in taken for index in SIGNS.get(own, ()))

    def free(stem: str) -> str:
        others = _STAND_INS.get(stem, ())
        return next((own for own in (stem, *others) if own not in stems), stem)

    def call(label: str, value: Expr) -> Symbol:
        while label in taken or label in reserved:
            label += "_a"
        named.append((Symbol(label), value))
        return Symbol(label)

    letter = free({"M": "s", "R": "c"}.get(name[:1], "t"))
    distinct = list(dict.fromkeys(matrix.factors))
    if len(distinct) > 1:
        labels = {
            f: f if f == ONE else call(f"{letter}_{chr(97 + i % 26) * (1 + i // 26)}", f)
            for i, f in enumerate(distinct)
        }
        rows = [
            [multiply([labels[f], e]) if e != ZERO else e for e in row]
            for row, f in zip(rows, matrix.factors, strict=True)
        ]
    else:
        factor = distinct[0]

    widths = [[width(entry) for entry in row] for row in rows]

    def total() -> float:
        return sum(max(column) + gap for column in zip(*widths, strict=True))

    if factor != ONE and total() + width(factor) > room:
        factor = call(letter, factor)
    stem = free({"L": "ell", "M": "m"}.get(name[:1], name[:1].lower() or "a"))
    long = []
    for size, i, j in sorted(
        ((w, i, j) for i, row in enumerate(widths) for j, w in enumerate(row)), reverse=True
    ):
        if total() <= room or size < 8:
            break
        long.append((i, j))
        widths[i][j] = 5
    for i, j in sorted(long):
        rows[i][j] = call(
            f"{stem}{i + 1}{j + 1}" if len(rows) < 10 else f"{stem}{i + 1:02}{j + 1:02}", rows[i][j]
        )
    return Layout(factor, rows, named)


def wrapped(text: str, first: str, later: str) -> list[str]:
    if 0 < len(text) <= _WIDTH - len(first) and text.isprintable() and text == text.strip():
        return [first + text]
    tied = _NO_BREAK.sub(_TIE, text)
    lines = textwrap.wrap(
        tied,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_TIE, " ") for line in lines]


def equation_lines(left: str, right: str) -> list[str]:
    return wrapped(f"{left} = {right}", "  ", "      ")


def _length(text: str) -> int:
    """An accent takes no room."""
    return len(text) if text.isascii() else sum(not unicodedata.combining(c) for c in text)


def aligned(rows: list[list[str]], gap: str = "   ") -> list[str]:
    widths = [max(map(_length, column)) for column in zip(*rows, strict=True)]
    return [
        gap.join(cell + " " * (w - _length(cell)) for cell, w in zip(row, widths, strict=True))
        for row in rows
    ]


def matrix_lines(
    name: str, matrix: Scaled, title: str = "", reserved: Collection[str] = ()
) -> list[str]:
    """`title` is what the user calls it."""
    measured: dict[int, tuple[Expr, str]] = {}

    def text(expr: Expr) -> str:
        if id(expr) not in measured:
            measured[id(expr)] = expr, TEXT.formula(expr)
        return measured[id(expr)][1]

    factor, rows, named = layout(name, matrix, lambda e: _length(text(e)), _WIDTH - 16, 3, reserved)
    shown = f"({text(factor)})" if isinstance(factor, Sum) else text(factor)
    lead = f"{title or name} = " * bool(name) + f"{shown} * " * (factor != ONE)
    body = aligned([[text(entry) for entry in row] for row in rows])
    middle = (len(body) - 1) // 2
    blank = " " * _length(lead)
    lines = [f"{lead if i == middle else blank}[ {row} ]" for i, row in enumerate(body)]
    return lines + [line for a, b in named for line in equation_lines(a.name, text(b))]
