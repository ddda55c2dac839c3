"""The FLINT backend, through python-flint: the default, and the tuned path."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import compress

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly_ctx, nmod_mat, nmod_poly
from flint.utils.flint_exceptions import DomainError

from laxcore.plugin import Backend, Element, PrimeField, Ring, Term, hookimpl

__all__ = ["laxcore_backends"]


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


class _FlintRing(Ring):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self._context = fmpz_mpoly_ctx.get(self.names, "lex")
        self._index = {name: i for i, name in enumerate(self.names)}
        self._generators: dict[str, Element] = {}

    def _generator(self, name: str) -> Element:
        if name not in self._generators:
            self._generators[name] = self._context.gen(self._index[name])
        return self._generators[name]

    def from_terms(self, terms: Iterable[Term]) -> Element:
        dense = {}
        for monomial, coefficient in terms:
            exponents = [0] * len(self.names)
            for name, exponent in monomial:
                exponents[self._index[name]] = exponent
            dense[tuple(exponents)] = coefficient
        return self._context.from_dict(dense)

    def terms(self, a: Element) -> Iterable[Term]:
        names = self.names
        return [
            (tuple(zip(compress(names, row), map(int, filter(None, row)), strict=True)), int(c))
            for row, c in zip(a.monoms(), a.coeffs(), strict=True)
        ]

    def size(self, a: Element) -> int:
        return len(a)

    def degrees(self, a: Element) -> dict[str, int]:
        if a.is_constant():
            return {}
        row = a.degrees()
        return dict(zip(compress(self.names, row), map(int, filter(None, row)), strict=True))

    def coefficients(self, a: Element, name: str) -> list[Element]:
        generator, result = self._generator(name), []
        while True:
            a, remainder = divmod(a, generator)
            result.append(remainder)
            if not len(a):
                return result

    def divide(self, a: Element, b: Element) -> Element | None:
        try:
            return a / b
        except DomainError:
            return None

    def gcd(self, a: Element, b: Element) -> Element:
        return a.gcd(b)

    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        # fmpz_mpoly.factor overflows on coefficients from 2**31; over the rationals it does not.
        _, factors = fmpq_mpoly(a, fmpq_mpoly_ctx.get(self.names, "lex")).factor()
        return [
            (self._context.from_dict({m: c.numerator for m, c in f.to_dict().items()}), int(n))
            for f, n in factors
        ]

    def prime_field(self, prime: int) -> PrimeField:
        return _FlintField(prime)


@hookimpl
def laxcore_backends() -> list[Backend]:
    return [Backend("flint", _FlintRing, "FLINT's multivariate polynomials, as in Sage")]
