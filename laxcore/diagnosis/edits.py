"""The formulas that one slip of the pen would have turned into a given one.

>>> from laxcore.plugin import parse
>>> [str(edit.value) for edit in edits(parse("p + k*x", "").expr, "sign", Alphabet({}, ()))]
['-(p + k*x)', '-p + k*x', 'p - k*x']
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from laxcore.algebra.expression import (
    ONE,
    ZERO,
    Expr,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    add,
    multiply,
    negate,
    number,
    power,
)

_USUAL_NUMBERS = (*range(1, 10), 12, 16, Fraction(1, 2), Fraction(1, 3), Fraction(1, 4))
_LONGEST_BRACKET = 4
"""In terms, of one that the reader has dropped since it stood after a plus sign."""


class Alphabet(NamedTuple):
    """The names that may stand in a formula."""

    shifts: Mapping[str, Sequence[str]]
    """For a variable, the same field at the other sites."""
    names: Sequence[str]


class Edit(NamedTuple):
    kind: str
    value: Expr
    """The whole formula after it."""
    old: Expr
    new: Expr


_Rebuild = Callable[[Expr], Expr]
_Changes = Iterator[tuple[Expr, Expr, Expr]]
"""What takes the place of a node; then the part that changes, before and after."""


def edits(formula: Expr, kind: str, alphabet: Alphabet) -> Iterator[Edit]:
    for node, is_term, rebuild in _nodes(formula, True, lambda whole: whole):
        for other, old, new in _CHANGES[kind](node, is_term, alphabet):
            with suppress(ZeroDivisionError):
                if (value := rebuild(other)) != formula:
                    yield Edit(kind, value, old, new)


def _nodes(node: Expr, is_term: bool, rebuild: _Rebuild) -> Iterator[tuple[Expr, bool, _Rebuild]]:
    yield node, is_term, rebuild
    if isinstance(node, Power):

        def under(new: Expr) -> Expr:
            stacked = isinstance(new, Power) and new.base == node.base
            return rebuild(node if stacked else power(new, node.exponent))

        yield from _nodes(node.base, False, under)
    elif isinstance(node, Sum | Product):
        join, parts = add if isinstance(node, Sum) else multiply, node.parts
        for i, part in enumerate(parts):

            def around(new: Expr, i: int = i) -> Expr:
                return rebuild(join([*parts[:i], new, *parts[i + 1 :]]))

            yield from _nodes(part, join is add, around)


def _to(node: Expr, others: Sequence[Expr]) -> _Changes:
    return ((other, node, other) for other in others)


def _coefficient(term: Expr) -> tuple[Fraction, list[Expr]]:
    parts = list(term.parts) if isinstance(term, Product) else [term]
    return (parts[0].value, parts[1:]) if isinstance(parts[0], Number) else (Fraction(1), parts)


def _signs(node: Expr, is_term: bool, _: Alphabet) -> _Changes:
    return _to(node, [negate(node)] * is_term)


def _brackets(node: Expr, _: bool, alphabet: Alphabet) -> _Changes:
    parts = node.parts if isinstance(node, Sum) else ()
    for size in range(2, min(len(parts), _LONGEST_BRACKET + 1)):
        for i in range(len(parts) - size + 1):
            bracket = Sum(parts[i : i + size])
            yield add([*parts[:i], negate(bracket), *parts[i + size :]]), bracket, negate(bracket)


def _renamings(node: Expr, others: Callable[[str], Sequence[str]]) -> _Changes:
    if isinstance(node, Symbol):
        yield from _to(node, [Symbol(name) for name in others(node.name)])
    elif isinstance(node, Power) and isinstance(node.base, Symbol) and node.exponent >= 2:
        rest = power(node.base, node.exponent - 1)  # An algebra system makes x² of x*x.
        yield from _to(node, [multiply([rest, Symbol(name)]) for name in others(node.base.name)])


def _shifts(node: Expr, _: bool, alphabet: Alphabet) -> _Changes:
    return _renamings(node, lambda name: alphabet.shifts.get(name, ()))


def _names(node: Expr, is_term: bool, alphabet: Alphabet) -> _Changes:
    def others(name: str) -> list[str]:
        return [own for own in alphabet.names if own not in alphabet.shifts.get(name, ())]

    yield from _renamings(node, others)
    if node == ZERO:
        yield from _to(node, [sign(Symbol(n)) for n in alphabet.names for sign in (_same, negate)])


def _same(expr: Expr) -> Expr:
    return expr


def _exponents(node: Expr, _: bool, alphabet: Alphabet) -> _Changes:
    base, e = (node.base, node.exponent) if isinstance(node, Power) else (node, Fraction(1))
    if base.symbols and not (base is node and isinstance(node, Product)):
        sign, order = (1 if e > 0 else -1), e.denominator
        others = [e + 1, e - 1, -e, *(Fraction(sign * n) for n in range(1, 5))]
        if order > 1 or e < 0:
            others += [Fraction(sign, n) for n in (2, 3, 4)] + [e * 2]
        yield from _to(node, [power(base, own) for own in dict.fromkeys(others) if own])


def _coefficients(node: Expr, is_term: bool, _: Alphabet) -> _Changes:
    if not is_term:
        return
    c, rest = _coefficient(node)
    sign, (top, bottom) = -1 if c < 0 else 1, abs(c).as_integer_ratio()
    near = [Fraction(top + i, bottom) for i in (1, -1)] + [Fraction(top, bottom + 1)]
    near += [Fraction(top, bottom - 1)] if bottom > 1 else []
    near += [abs(c) * own for n in (2, 3, 4, 10) for own in (Fraction(n), Fraction(1, n))]
    sizes = dict.fromkeys(filter(None, (*_USUAL_NUMBERS, *near)))
    numbers = [sign * size for size in sizes] + [-1] * (not c)
    yield from _to(node, [multiply([number(own), *rest]) for own in numbers])


def _factors(node: Expr, is_term: bool, alphabet: Alphabet) -> _Changes:
    if is_term and node != ZERO:
        c, rest = _coefficient(node)
        fewer = [multiply([number(c), *rest[:i], *rest[i + 1 :]]) for i in range(len(rest))]
        more = [multiply([power(Symbol(n), e), node]) for e in (1, -1) for n in alphabet.names]
        yield from _to(node, fewer + more)


def _terms(node: Expr, is_term: bool, alphabet: Alphabet) -> _Changes:
    if is_term:
        yield from _to(node, [ZERO])
    if isinstance(node, Sum | Symbol) or is_term:
        for term in (ONE, *map(Symbol, alphabet.names)):
            yield from _to(node, [add([node, term]), add([node, negate(term)])])


_CHANGES: dict[str, Callable[[Expr, bool, Alphabet], _Changes]] = {
    "sign": _signs,
    "shift": _shifts,
    "exponent": _exponents,
    "name": _names,
    "coefficient": _coefficients,
    "bracket": _brackets,
    "factor": _factors,
    "term": _terms,
}
KINDS = tuple(_CHANGES)
"""The likeliest first."""
