"""A result in the user's functions again: sin(α) for its name, and sin(α − k) for its expansion."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from laxcore.algebra.expression import (
    MINUS_ONE,
    ONE,
    ZERO,
    Call,
    Expr,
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
from laxcore.algebra.terms import Terms, terms_of
from laxcore.lattice.sites import C0
from laxcore.lattice.system import System
from laxcore.saved import saved

_LONGEST = 4
"""In terms, of the expansion of a function of a sum."""


def _sums_on_faces(system: System) -> Iterator[tuple[Expr, Expr, Expr]]:
    """The functions of sums on the front, the bottom and the left face of the cube."""
    for directions in ("12", "13", "23"):
        names = system.lattice.placing(C0, *directions)
        for call, top, bottom in system.functions.sums:
            yield call.renamed(names), top.renamed(names), bottom.renamed(names)


def _key(expr: Expr, sign: Expr = ONE) -> Terms | None:
    short = isinstance(expr, Sum) and len(expr.parts) <= _LONGEST and len(expr.symbols) <= 8
    return terms_of(multiply([sign, expr])) if short else None


@saved
class FunctionsShown:
    def __init__(self, system: System) -> None:
        self._definitions, self._typed = system.definitions, dict(system.functions.typed)
        self._quotients: dict[Terms | None, dict[Terms | None, Expr]] = {}
        """For a denominator, what it makes of each numerator. None stands for 1."""
        for call, top, bottom in _sums_on_faces(system):
            for sign in (ONE, MINUS_ONE)[: 1 + isinstance(bottom, Sum)]:
                known = self._quotients.setdefault(_key(bottom, sign), {})
                for (own, value), other in product(((top, call), (bottom, ONE)), (ONE, MINUS_ONE)):
                    known.setdefault(_key(own, other), multiply([sign, other, value]))
                known.pop(None, None)

    def shown(self, expr: Expr) -> Expr:
        if expr in self._typed:
            return self._typed[expr]
        return self._opened(self._joined(expr) if self._quotients else expr)

    def _joined(self, expr: Expr) -> Expr:
        if (whole := self._quotients.get(None, {}).get(_key(expr))) is not None:
            return whole
        parts = expr.parts if isinstance(expr, Product) else ()
        for n, part in enumerate(parts):
            if isinstance(part, Power) and part.exponent == -1 and (key := _key(part.base)):
                rest = multiply(parts[:n] + parts[n + 1 :])
                if key in self._quotients and (done := _divided(rest, self._quotients[key])):
                    return _with_fewer_signs(self._joined(done))
        return expr.mapped(self._joined)

    def _opened(self, expr: Expr) -> Expr:
        if isinstance(expr, Symbol):
            return self._definitions.get(expr.name, expr)
        expr = expr.mapped(self._opened)
        if isinstance(expr, Power) and isinstance(expr.base, Call) and expr.base.function == "exp":
            size = multiply([number(abs(expr.exponent)), *expr.base.arguments])
            return power(Call("exp", (size,)), 1 if expr.exponent > 0 else -1)
        return expr


def _divided(expr: Expr, known: dict[Terms | None, Expr]) -> Expr | None:
    """By the denominator that `known` is for, if that comes out."""
    if (value := known.get(_key(expr))) is not None:
        return value
    if isinstance(expr, Sum):
        terms = [_divided(part, known) for part in expr.parts]
        rest = add(part for part, own in zip(expr.parts, terms, strict=True) if not own)
        last = ZERO if all(terms) else known.get(_key(rest))
        return last and add([*filter(None, terms), last])
    if isinstance(expr, Power) and expr.exponent.denominator == 1 and expr.exponent > 1:
        first = _divided(expr.base, known)
        return first and multiply([first, power(expr.base, expr.exponent - 1)])
    parts = expr.parts if isinstance(expr, Product) else ()
    for n, part in enumerate(parts):
        if first := _divided(part, known):
            return multiply([*parts[:n], first, *parts[n + 1 :]])
    return None


def _with_fewer_signs(expr: Expr) -> Expr:
    """−a(−b − c) as a(b + c), since the denominator's sign has gone into every term."""
    parts = expr.parts if isinstance(expr, Product) else ()
    if parts[:1] != (MINUS_ONE,) or not isinstance(last := parts[-1], Sum):
        return expr
    if str(last).startswith("-") or len(parts) == 2:
        return multiply([*parts[1:-1], add(map(negate, last.parts))])
    return expr
