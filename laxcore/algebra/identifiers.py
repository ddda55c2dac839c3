"""A backend is promised identifiers for names, and p[n+1] is none. This ring translates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from laxcore.algebra.polynomial import Polynomial, Term
from laxcore.algebra.prime_field import PrimeField
from laxcore.algebra.protocol import Backend, Element, Ring


def ring_of(backend: Backend, names: Sequence[str]) -> Ring:
    plain = all(name.isidentifier() for name in names)
    return backend.ring(names) if plain else _Translated(backend, names)


def _renamed(terms: Iterable[Term], names: Mapping[str, str]) -> Iterable[Term]:
    return Polynomial(tuple(terms)).renamed(names).terms


class _Translated(Ring):
    def __init__(self, backend: Backend, names: Sequence[str]) -> None:
        super().__init__(names)
        self._inner = {name: f"v{number:05}" for number, name in enumerate(names)}
        self._outer = {inner: name for name, inner in self._inner.items()}
        self._ring = backend.ring(list(self._outer))

    def from_terms(self, terms: Iterable[Term]) -> Element:
        return self._ring.from_terms(_renamed(terms, self._inner))

    def terms(self, a: Element) -> Iterable[Term]:
        return _renamed(self._ring.terms(a), self._outer)

    def divide(self, a: Element, b: Element) -> Element | None:
        return self._ring.divide(a, b)

    def gcd(self, a: Element, b: Element) -> Element:
        return self._ring.gcd(a, b)

    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        return self._ring.factor(a)

    def size(self, a: Element) -> int:
        return self._ring.size(a)

    def degrees(self, a: Element) -> dict[str, int]:
        return {self._outer[name]: degree for name, degree in self._ring.degrees(a).items()}

    def coefficients(self, a: Element, name: str) -> list[Element]:
        return self._ring.coefficients(a, self._inner[name])

    def prime_field(self, prime: int) -> PrimeField:
        return self._ring.prime_field(prime)
