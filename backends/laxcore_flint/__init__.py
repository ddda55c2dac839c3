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
_MOST_MONOMIALS, _FEW_TERMS = 20_000, 3
_ONE_VARIABLE = fmpz_mpoly_ctx.get(("t",), "lex")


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

    def coordinates(self, vectors: Sequence[Sequence[int]]) -> list[dict[int, int]]:
        """Only the columns without a pivot are read, since each entry costs a Python object."""
        if not vectors or not vectors[0]:
            return super().coordinates(vectors)
        reduced, rank = nmod_mat(list(map(list, vectors)), self.prime).transpose().rref()
        found, pivots = [], 0
        for j in range(len(vectors)):
            if pivots < rank and reduced[pivots, j]:
                found.append({pivots: 1})
                pivots += 1
            else:
                found.append({i: int(c) for i in range(pivots) if (c := reduced[i, j])})
        return found

    def kernel(self, rows: Sequence[Sequence[int]], columns: int) -> list[list[int]]:
        """Most entries of the echelon form are never needed, and each costs a Python object."""
        if not rows or not columns:
            return super().kernel(rows, columns)
        basis, nullity = nmod_mat([list(row) for row in rows], self.prime).nullspace()
        return [[int(basis[i, j]) for i in range(columns)] for j in range(nullity)]


class _Kronecker(dict[int, _Monomial]):
    """Kronecker's substitution, which packs the exponents of a term into one of t, and its inverse.

    Each name gets `bits` binary digits of that exponent, the first name the highest.
    """

    def __init__(self, names: Sequence[str], bits: int) -> None:
        self._names, self._bits = names[::-1], bits
        self.images = [
            _ONE_VARIABLE.from_dict({(1 << bits * place,): 1}) for place in range(len(names))
        ][::-1]

    def __missing__(self, packed: int) -> _Monomial:
        rest, powers = packed, []
        while rest:
            place = (rest.bit_length() - 1) // self._bits
            exponent = rest >> self._bits * place
            rest -= exponent << self._bits * place
            powers.append((self._names[place], exponent))
        if len(self) > _MOST_MONOMIALS:
            self.clear()
        self[packed] = monomial = tuple(powers)
        return monomial


class _Monomials(dict[_Monomial, Element]):
    """Each is the product of its two halves, which many others share."""

    def __init__(self, context: Any, names: Sequence[str]) -> None:
        self._context = context
        self.index = {name: i for i, name in enumerate(names)}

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
    term. So terms come in as products of generators, and go out as terms in one variable.
    """

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        # python-flint keeps every context for good, so they go by the number of names only.
        self._context = fmpz_mpoly_ctx.get(("x", len(self.names)), "lex")
        self._monomials = _Monomials(self._context, self.names)
        self._packings: dict[int, _Kronecker] = {}

    def from_terms(self, terms: Iterable[Term]) -> Element:
        monomials = self._monomials
        parts = [
            monomials[m] if c == 1 else -monomials[m] if c == -1 else monomials[m] * c
            for m, c in terms
        ]
        while len(parts) > 1:  # In pairs, since each sum copies both sides.
            parts = [*map(add, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0] if parts else self._context.constant(0)

    def terms(self, a: Element) -> Iterable[Term]:
        if len(a) <= _FEW_TERMS:
            return [(self._monomial(exponents), int(c)) for exponents, c in a.terms()]
        bits = max(int(a.total_degree()).bit_length(), 4)
        if bits not in self._packings:
            self._packings[bits] = _Kronecker(self.names, bits)
        packing = self._packings[bits]
        packed = a.compose(*packing.images, ctx=_ONE_VARIABLE)
        return [(packing[int(exponent)], int(c)) for (exponent,), c in packed.terms()]

    def _monomial(self, exponents: Sequence[Any]) -> _Monomial:
        names, powers = compress(self.names, exponents), map(int, filter(None, exponents))
        return tuple(zip(names, powers, strict=True))

    size = staticmethod(len)  # type: ignore[assignment]

    def degrees(self, a: Element) -> dict[str, int]:
        if len(a) < 2 and a.is_constant():
            return {}
        return {name: int(d) for name, d in zip(self.names, a.degrees(), strict=True) if d}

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
        return self._by_halves(a, x, int(a.degrees()[index]) + 1)

    def _by_halves(self, a: Element, x: Element, count: int) -> list[Element]:
        if count == 1 or not len(a):
            return [a] * count
        high, low = divmod(a, x ** (half := count // 2))
        return self._by_halves(low, x, half) + self._by_halves(high, x, count - half)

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
        # Its time grows with the names of the ring, so those that do not occur are left out.
        names = tuple(self.degrees(a)) or self.names
        own = fmpz_mpoly_ctx.get(("x", len(names)), "lex")
        out = {self._monomials.index[name]: number for number, name in enumerate(names)}
        back, a = dict(enumerate(out)), a.project_to_context(own, out)
        try:
            factors = a.factor()[1]
        except OverflowError:  # On coefficients from 2**31, which it takes over the rationals.
            rational = fmpq_mpoly(a, fmpq_mpoly_ctx.get(own.names(), "lex")).factor()[1]
            terms = (({m: c.numerator for m, c in f.to_dict().items()}, n) for f, n in rational)
            factors = [(own.from_dict(f), n) for f, n in terms]
        return [(f.project_to_context(self._context, back), int(n)) for f, n in factors]

    def prime_field(self, prime: int) -> PrimeField:
        return _FlintField(prime)


@hookimpl
def laxcore_backends() -> list[Backend]:
    return [Backend("flint", _FlintRing, "FLINT's multivariate polynomials, as in Sage")]
