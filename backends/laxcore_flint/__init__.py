"""The FLINT backend, through python-flint: the default, and the tuned path."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import compress
from operator import add
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly_ctx, nmod_mat, nmod_poly
from flint.utils.flint_exceptions import DomainError

from laxcore.plugin import Backend, Element, PrimeField, Ring, Term, hookimpl

__all__ = ["laxcore_backends"]

_Monomial = tuple[tuple[str, int], ...]
_MOST_MONOMIALS = 20_000


class _FlintField(PrimeField):
    def polynomial(self, coefficients: Sequence[int]) -> Element:
        return nmod_poly(list(coefficients), self.prime)

    def coefficients(self, a: Element) -> list[int]:
        return list(map(int, a.coeffs()))

    def degree(self, a: Element) -> int:
        return int(a.degree())

    def divide(self, a: Element, b: Element) -> tuple[Element, Element]:
        quotient, remainder = divmod(a, b)
        return quotient, remainder

    def gcd(self, a: Element, b: Element) -> Element:
        return a.gcd(b)

    def echelon(self, rows: Sequence[Sequence[int]]) -> list[list[int]]:
        if not rows or not rows[0]:
            return []
        reduced, rank = nmod_mat([list(row) for row in rows], self.prime).rref()
        return [list(map(int, row)) for row in reduced.tolist()[:rank]]


class _Powers(dict[str, tuple[str, int]]):
    """From x^2, as FLINT prints it, to ("x", 2)."""

    def __missing__(self, text: str) -> tuple[str, int]:
        name, _, exponent = text.partition("^")
        self[text] = power = name, int(exponent or 1)
        return power


class _Monomials(dict[_Monomial, Element]):
    """Each is the product of its two halves, which many others share."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self.index = {name: i for i, name in enumerate(context.names())}

    def __missing__(self, monomial: _Monomial) -> Element:
        if len(monomial) > 1:
            half = len(monomial) // 2
            a = self[monomial[:half]] * self[monomial[half:]]
        elif monomial:
            ((name, exponent),) = monomial
            a = self._context.gen(self.index[name]) if exponent == 1 else self.of(name) ** exponent
        else:
            a = self._context.constant(1)
        if len(self) > _MOST_MONOMIALS:
            self.clear()
        self[monomial] = a
        return a

    def of(self, name: str) -> Element:
        return self[((name, 1),)]


class _FlintRing(Ring):
    """python-flint's exponent vectors cost a Python object for each name of the ring, in every
    term. So terms come in as products of generators, and go out through FLINT's own printer.
    """

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self._context = fmpz_mpoly_ctx.get(self.names, "lex")
        self._monomials, self._powers = _Monomials(self._context), _Powers()

    def from_terms(self, terms: Iterable[Term]) -> Element:
        monomials = self._monomials
        parts = [monomials[m] if c == 1 else monomials[m] * c for m, c in terms]
        while len(parts) > 1:  # In pairs, since each sum copies both sides.
            parts = [*map(add, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0] if parts else self._context.constant(0)

    def terms(self, a: Element) -> Iterable[Term]:
        if not len(a):
            return []
        power, terms = self._powers.__getitem__, []
        printed = a.str().lstrip("-").replace(" - ", " + ").split(" + ")
        for text, coefficient in zip(printed, map(int, a.coeffs()), strict=True):
            parts = text.split("*")
            terms.append((tuple(map(power, parts[text[0].isdigit() :])), coefficient))
        return terms

    def size(self, a: Element) -> int:
        return len(a)

    def degrees(self, a: Element) -> dict[str, int]:
        if len(a) < 2 and a.is_constant():
            return {}
        row = a.degrees()
        return dict(zip(compress(self.names, row), map(int, filter(None, row)), strict=True))

    def coefficients(self, a: Element, name: str) -> list[Element]:
        # Most degrees are low, and a derivative is several times cheaper than a division.
        index = self._monomials.index[name]
        if not len(first := a.derivative(index)):
            return [a]
        x = self._monomials.of(name)
        if not len(second := first.derivative(index)):
            return [a - first * x, first]
        if not len(second.derivative(index)):
            linear, square = first - second * x, second / 2
            return [a - (linear + square * x) * x, linear, square]
        result = []
        while len(a):
            a, remainder = divmod(a, x)
            result.append(remainder)
        return result

    def divide(self, a: Element, b: Element) -> Element | None:
        if b.is_one():
            return a
        try:
            return a / b
        except DomainError:
            return None

    def gcd(self, a: Element, b: Element) -> Element:
        return a.gcd(b)

    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        # fmpz_mpoly.factor overflows on coefficients from 2**31; over the rationals it does not.
        # Its time grows with the names of the ring, so those that do not occur are left out.
        own = fmpz_mpoly_ctx.get(tuple(self.degrees(a)) or self.names, "lex")
        rational = fmpq_mpoly(a.project_to_context(own), fmpq_mpoly_ctx.get(own.names(), "lex"))
        factors = []
        for f, n in rational.factor()[1]:
            whole = own.from_dict({m: c.numerator for m, c in f.to_dict().items()})
            factors.append((whole.project_to_context(self._context), int(n)))
        return factors

    def prime_field(self, prime: int) -> PrimeField:
        return _FlintField(prime)


@hookimpl
def laxcore_backends() -> list[Backend]:
    return [Backend("flint", _FlintRing, "FLINT's multivariate polynomials, as in Sage")]
