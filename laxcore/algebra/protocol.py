"""What a backend must supply: a polynomial ring over the integers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial, wraps
from typing import Any, NamedTuple, TypeAlias

from laxcore.algebra.polynomial import Term, merged_terms
from laxcore.algebra.prime_field import PrimeField
from laxcore.saved import saved

Element: TypeAlias = Any
"""A backend's own polynomial. It supports a + b, a - b, a * b, -a and a ** n, and never changes."""


class Ring(ABC):
    """Polynomials over the integers in `names`, which are sorted ASCII identifiers.

    Signs of gcds and factors, and the order of terms and factors, are the backend's own affair.
    """

    def __init_subclass__(cls, **options: Any) -> None:
        """Some libraries add up a repeated monomial and some keep its last term: none sees one."""
        super().__init_subclass__(**options)
        own = cls.from_terms
        if not hasattr(own, "unmerged"):

            @wraps(own)
            def from_terms(self: Ring, terms: Iterable[Term]) -> Element:
                return own(self, merged_terms(terms))

            vars(from_terms)["unmerged"] = own
            cls.from_terms = from_terms  # type: ignore[method-assign]

    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)

    @abstractmethod
    def from_terms(self, terms: Iterable[Term]) -> Element:
        """The sum of the terms. They arrive with distinct monomials and without zeros."""

    @abstractmethod
    def terms(self, a: Element) -> Iterable[Term]:
        """The non-zero terms, as Python integers, each monomial sorted by name."""

    @abstractmethod
    def divide(self, a: Element, b: Element) -> Element | None:
        """a / b if that is a polynomial over the integers, else None. b is not zero."""

    @abstractmethod
    def gcd(self, a: Element, b: Element) -> Element:
        """The greatest common divisor of non-zero a and b, integer content included."""

    @abstractmethod
    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        """The non-constant irreducible factors of non-zero a, primitive, with multiplicities."""

    # The rest follows from the above. Override it for speed.

    def size(self, a: Element) -> int:
        """The number of terms; 0 for the zero polynomial."""
        return sum(1 for _ in self.terms(a))

    def degrees(self, a: Element) -> dict[str, int]:
        """The degree in each name that occurs."""
        degrees: dict[str, int] = {}
        for monomial, _ in self.terms(a):
            for name, exponent in monomial:
                degrees[name] = max(exponent, degrees.get(name, 0))
        return degrees

    def coefficients(self, a: Element, name: str) -> list[Element]:
        """[c0, c1, ..., cd] with a = c0 + c1 name + ... and cd non-zero; [a] if a is zero."""
        groups: dict[int, list[Term]] = {}
        for monomial, coefficient in self.terms(a):
            rest = tuple(pair for pair in monomial if pair[0] != name)
            groups.setdefault(dict(monomial).get(name, 0), []).append((rest, coefficient))
        return [self.from_terms(groups.get(d, ())) for d in range(max(groups, default=0) + 1)]

    def prime_field(self, prime: int) -> PrimeField:
        """Arithmetic modulo a prime below 2**63."""
        return PrimeField(prime)


def from_distinct_terms(ring: Ring) -> Callable[[Iterable[Term]], Element]:
    """`ring.from_terms` without the merging, which a plain polynomial does not need."""
    own = getattr(ring.from_terms, "unmerged", None)
    return partial(own, ring) if own else ring.from_terms


@saved
class Backend(NamedTuple):
    """A named way to make rings."""

    name: str
    ring: Callable[[Sequence[str]], Ring]
    description: str = ""
