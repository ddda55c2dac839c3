"""Formulas as objects of SymPy and Sage: the only place where the core imports either."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import Any

from laxcore.algebra.expression import Expr, Number, Power, Product, Sum, Symbol

Grid = Sequence[Sequence[Expr]]


def _built(
    expr: Expr,
    symbol: Callable[[str], Any],
    number: Callable[[Fraction], Any],
    total: Callable[[list[Any]], Any] = sum,
) -> Any:
    if isinstance(expr, Symbol):
        return symbol(expr.name)
    if isinstance(expr, Number):
        return number(expr.value)
    if isinstance(expr, Power):
        exponent = expr.exponent
        base = _built(expr.base, symbol, number, total)
        return base ** (int(exponent) if exponent.denominator == 1 else number(exponent))
    assert isinstance(expr, Sum | Product)
    parts = [_built(part, symbol, number, total) for part in expr.parts]
    return total(parts) if isinstance(expr, Sum) else prod(parts)


def to_sympy(item: Expr | Grid) -> Any:
    import sympy

    if not isinstance(item, Expr):
        return sympy.Matrix([[to_sympy(entry) for entry in row] for row in item])
    return _built(item, sympy.Symbol, sympy.Rational, lambda parts: sympy.Add(*parts))


def to_sage(item: Expr | Grid, names: Sequence[str] = ()) -> Any:
    """Over the rational functions in `names`, or in the symbolic ring where there is a radical."""
    rows = [[item]] if isinstance(item, Expr) else item
    formulas = [entry for row in rows for entry in row]
    try:
        import sage.all
    except ImportError:
        try:
            import sage.all__sagemath_modules  # noqa: F401
        except ImportError:
            raise ImportError("to_sage() needs Sage or passagemath in this environment") from None
    from sage.matrix.constructor import matrix
    from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
    from sage.rings.rational_field import QQ

    if any(formula.has_radical for formula in formulas):
        try:
            from sage.symbolic.ring import SR
        except ImportError:
            raise ImportError(
                "a radical needs Sage's symbolic ring: install passagemath-symbolics, "
                'or derive with scaling="alternating"'
            ) from None
        ring, symbol = SR, SR.symbol
    else:
        names = list(dict.fromkeys([*names, *(n for formula in formulas for n in formula.symbols)]))
        ring = PolynomialRing(QQ, len(names), names).fraction_field() if names else QQ
        symbol = dict(zip(names, ring.gens(), strict=False)).__getitem__
    values = [
        [_built(entry, symbol, lambda value: ring(QQ(value.as_integer_ratio()))) for entry in row]
        for row in rows
    ]
    return values[0][0] if isinstance(item, Expr) else matrix(ring, values)
