"""The SymEngine backend.

Arithmetic, expansion and substitution run in SymEngine. It has no polynomial gcd, exact
division or factorisation, so those three go to SymPy's sparse polynomials.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from laxcore.plugin import Backend, Element, Ring, Term, hookimpl
from laxcore_sympy import SympyRing

try:
    import symengine
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "the package symengine is missing. It comes with laxcore only on platforms for which it "
        "has a wheel; elsewhere install it from conda-forge, or build it"
    ) from None

__all__ = ["laxcore_backends"]


class _Expanded:
    """An expression that is kept expanded, since `coeff` is wrong on any other."""

    __slots__ = ("expr",)

    def __init__(self, expr: Element) -> None:
        self.expr = expr

    def __add__(self, other: _Expanded) -> _Expanded:
        return _Expanded(self.expr + other.expr)

    def __sub__(self, other: _Expanded) -> _Expanded:
        return _Expanded(symengine.expand(self.expr - other.expr))

    def __mul__(self, other: _Expanded) -> _Expanded:
        return _Expanded(symengine.expand(self.expr * other.expr))

    def __neg__(self) -> _Expanded:
        return _Expanded(symengine.expand(-self.expr))

    def __pow__(self, exponent: int) -> _Expanded:
        return _Expanded(symengine.expand(self.expr**exponent))


class _SymEngineRing(Ring):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self._symbols = {name: symengine.Symbol(name) for name in self.names}
        self._sympy = SympyRing(names)

    def from_terms(self, terms: Iterable[Term]) -> Element:
        parts = (
            symengine.Mul(symengine.Integer(c), *(self._symbols[n] ** e for n, e in monomial))
            for monomial, c in terms
        )
        return _Expanded(symengine.Add(*parts))

    def _summands(self, a: Element) -> Sequence[Element]:
        return a.expr.args if a.expr.is_Add else () if a.expr == 0 else (a.expr,)

    def terms(self, a: Element) -> Iterable[Term]:
        for term in self._summands(a):
            coefficient, powers = 1, []
            for part in term.args if term.is_Mul else (term,):
                if part.is_Symbol:
                    powers.append((part.name, 1))
                elif part.is_Pow:
                    base, exponent = part.args
                    powers.append((base.name, int(exponent)))
                else:
                    coefficient = int(part)
            yield tuple(sorted(powers)), coefficient

    def size(self, a: Element) -> int:
        return len(self._summands(a))

    def degrees(self, a: Element) -> dict[str, int]:
        degrees = {symbol.name: 1 for symbol in a.expr.free_symbols}
        for power in a.expr.atoms(symengine.Pow):
            base, exponent = power.args
            degrees[base.name] = max(degrees[base.name], int(exponent))
        return degrees

    def coefficients(self, a: Element, name: str) -> list[Element]:
        symbol, degree = self._symbols[name], self.degrees(a).get(name, 0)
        constant = a.expr.subs({symbol: 0})
        higher = (a.expr.coeff(symbol, n) for n in range(1, degree + 1))
        return [_Expanded(c) for c in (constant, *higher)]

    def _out(self, a: Element) -> Element:
        return self._sympy.from_terms(self.terms(a))

    def _back(self, a: Element) -> Element:
        return self.from_terms(self._sympy.terms(a))

    def divide(self, a: Element, b: Element) -> Element | None:
        quotient = self._sympy.divide(self._out(a), self._out(b))
        return None if quotient is None else self._back(quotient)

    def gcd(self, a: Element, b: Element) -> Element:
        return self._back(self._sympy.gcd(self._out(a), self._out(b)))

    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        return [(self._back(base), n) for base, n in self._sympy.factor(self._out(a))]


@hookimpl
def laxcore_backends() -> list[Backend]:
    description = "SymEngine arithmetic; gcd, exact division and factorisation by SymPy"
    return [Backend("symengine", _SymEngineRing, description)]
