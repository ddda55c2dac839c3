"""Plain exact data in one canonical form. It pickles, and compares with == across backends."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from operator import index

from laxcore.algebra.domains import exact
from laxcore.algebra.expression import Expr, Symbol, add, divide, multiply, number, power
from laxcore.base.digest import digest
from laxcore.base.lazy import lazy
from laxcore.saved import saved

Monomial = tuple[tuple[str, int], ...]
"""(name, exponent) pairs, sorted by name, with positive exponents."""
Term = tuple[Monomial, int]
_SHORT = 200


def merged_terms(terms: Iterable[Term]) -> list[Term]:
    """With distinct monomials and without zeros."""
    merged: dict[Monomial, int] = {}
    for monomial, coefficient in terms:
        merged[monomial] = merged.get(monomial, 0) + index(coefficient)
    return [term for term in merged.items() if term[1]]


def _monomial(powers: Iterable[tuple[str, int]]) -> Monomial:
    merged: dict[str, int] = {}
    for name, exponent in powers:
        merged[name] = merged.get(name, 0) + exponent
    return tuple(sorted(merged.items()))


@saved
@dataclass(frozen=True)
class Polynomial:
    """A polynomial over the integers. Terms are sorted; the last one is called leading."""

    terms: tuple[Term, ...]

    def __hash__(self) -> int:
        return self._hash

    @lazy
    def _hash(self) -> int:
        return hash(self.terms)

    def __getstate__(self) -> dict[str, object]:
        """The hash of a name differs from process to process."""
        return {"terms": self.terms}

    @staticmethod
    def of(terms: Iterable[Term]) -> Polynomial:
        return Polynomial(tuple(sorted(merged_terms(terms))))

    @staticmethod
    def constant(value: int) -> Polynomial:
        return Polynomial((((), index(value)),) if value else ())

    @staticmethod
    def symbol(name: str) -> Polynomial:
        return Polynomial(((((name, 1),), 1),))

    @lazy
    def symbols(self) -> frozenset[str]:
        return frozenset([name for monomial, _ in self.terms for name, _ in monomial])

    @lazy
    def digest(self) -> int:
        """A hash that is the same in every process."""
        return digest(str([(monomial, hex(c)) for monomial, c in self.terms]))

    @property
    def sign(self) -> int:
        return -1 if self.terms and self.terms[-1][1] < 0 else 1

    def __len__(self) -> int:
        return len(self.terms)

    def __neg__(self) -> Polynomial:
        return Polynomial(tuple([(monomial, -c) for monomial, c in self.terms]))

    def __mul__(self, other: Polynomial) -> Polynomial:
        return Polynomial.of(
            (_monomial(m + n), c * d) for m, c in self.terms for n, d in other.terms
        )

    def degree(self, name: str) -> int:
        if name not in self.symbols:
            return 0
        return max([e for monomial, _ in self.terms for n, e in monomial if n == name])

    def primitive(self) -> Polynomial:
        """Divided by the greatest common divisor of the coefficients."""
        content = gcd(*(c for _, c in self.terms))
        return Polynomial(tuple((monomial, c // content) for monomial, c in self.terms))

    def renamed(self, names: Mapping[str, str]) -> Polynomial:
        old = self.symbols
        images = tuple([names.get(name, name) for name in old])
        if images == tuple(old):
            return self
        if (known := self._shifts.get(images)) is None:
            known = self._with_names(dict(zip(old, images, strict=True)))
            if len(self.terms) <= _SHORT:
                self._shifts[images] = known
        return known

    @lazy
    def _shifts(self) -> dict[tuple[str, ...], Polynomial]:
        """Each step asks for the same few."""
        return {}

    def _with_names(self, new: Mapping[str, str]) -> Polynomial:
        if len(set(new.values())) < len(new):
            return Polynomial.of((_monomial([(new[n], e) for n, e in m]), c) for m, c in self.terms)
        # Names that stay distinct merge nothing, and most renamings are shifts.
        terms = []
        for monomial, coefficient in self.terms:
            powers = []
            for name, exponent in monomial:
                powers.append((new[name], exponent))
            powers.sort()
            terms.append((tuple(powers), coefficient))
        terms.sort()
        return Polynomial(tuple(terms))

    def collected(self, names: frozenset[str]) -> dict[Monomial, Polynomial]:
        """The coefficient of each monomial in `names`, in the order of those monomials."""
        groups: dict[Monomial, list[Term]] = {}
        for monomial, c in self.terms:
            inside = tuple([p for p in monomial if p[0] in names])
            outside = tuple([p for p in monomial if p[0] not in names])
            groups.setdefault(inside, []).append((outside, c))
        return {inside: Polynomial(tuple(sorted(groups[inside]))) for inside in sorted(groups)}

    def expr(self) -> Expr:
        return add(
            multiply([number(c), *(power(Symbol(n), e) for n, e in monomial)])
            for monomial, c in self.terms
        )

    def __repr__(self) -> str:
        return str(self.expr())


UNIT = Polynomial.constant(1)


@saved
@dataclass(frozen=True)
class Quotient:
    """A rational function."""

    numerator: Polynomial
    denominator: Polynomial = UNIT

    @staticmethod
    def of(numerator: Polynomial, denominator: Polynomial) -> Quotient:
        """From coprime parts; the denominator's leading coefficient is made positive."""
        if denominator.sign < 0:
            return Quotient(-numerator, -denominator)
        return Quotient(numerator, denominator)

    @lazy
    def symbols(self) -> frozenset[str]:
        return self.numerator.symbols | self.denominator.symbols

    def __bool__(self) -> bool:
        return bool(self.numerator.terms)

    def renamed(self, names: Mapping[str, str]) -> Quotient:
        if not self.symbols:
            return self
        return Quotient.of(self.numerator.renamed(names), self.denominator.renamed(names))

    def expr(self) -> Expr:
        return divide(self.numerator.expr(), self.denominator.expr())

    def __repr__(self) -> str:
        return str(self.expr())


Rows = tuple[tuple[Quotient, ...], ...]
"""A matrix as plain data."""
NOUGHT = Quotient(Polynomial(()))
_MINUS_ONE = Polynomial.constant(-1)


def renamed_rows(rows: Rows, names: Mapping[str, str]) -> Rows:
    return tuple(tuple(entry.renamed(names) for entry in row) for row in rows)


def _fraction(value: Fraction | int) -> Fraction:
    return number(value).value if isinstance(value, int) else value


def _plain(exponent: Fraction | int) -> Fraction | int:
    """Integers add and multiply far faster than fractions."""
    top, bottom = (exponent if type(exponent) is Fraction else exact(exponent)).as_integer_ratio()
    return top if bottom == 1 else exact(exponent)


def _by_terms(item: tuple[Polynomial, Fraction]) -> tuple[Term, ...]:
    return item[0].terms


@saved
@dataclass(frozen=True)
class Factor:
    """A product of polynomials with rational exponents, such as a scale factor. Empty, it is 1."""

    powers: tuple[tuple[Polynomial, Fraction], ...] = ()

    def __hash__(self) -> int:
        """With the exponents' numerators only, since a fraction's hash is dear."""
        return hash(tuple([base._hash + e.numerator for base, e in self.powers]))

    @staticmethod
    def of(powers: Iterable[tuple[Polynomial, Fraction | int]]) -> Factor:
        merged: dict[Polynomial, Fraction | int] = {}
        sign: Fraction | int = 0
        for base, exponent in powers:
            if not (terms := base.terms):
                raise ZeroDivisionError("a factor is zero")
            exponent = exponent if type(exponent) is int else _plain(exponent)
            if terms == _MINUS_ONE.terms:
                sign += exponent
            elif terms != UNIT.terms:
                if terms[-1][1] < 0 and type(exponent) is int:
                    sign, base = sign + exponent, -base
                merged[base] = merged[base] + exponent if base in merged else exponent
        kept = [(base, _fraction(exponent)) for base, exponent in merged.items() if exponent]
        if sign := sign % 2:
            kept.append((_MINUS_ONE, _fraction(sign)))
        kept.sort(key=_by_terms)
        return Factor(tuple(kept))

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(base.symbols for base, _ in self.powers))

    @property
    def root(self) -> int:
        """The least n for which the n-th power is free of radicals."""
        return lcm(*(exponent.denominator for _, exponent in self.powers))

    def __mul__(self, other: Factor) -> Factor:
        if not (self.powers and other.powers):
            return self if self.powers else other
        return Factor.of(self.powers + other.powers)

    def __truediv__(self, other: Factor) -> Factor:
        return Factor.of([*self.powers, *[(base, -_plain(e)) for base, e in other.powers]])

    def __pow__(self, exponent: Fraction | int) -> Factor:
        if (exponent := _plain(exponent)) == 1:
            return self
        return Factor.of([(base, _plain(e) * exponent) for base, e in self.powers])

    def whole_and_roots(self) -> tuple[Factor, Factor]:
        """The part with integer exponents, and the rest."""
        whole = tuple([item for item in self.powers if item[1].denominator == 1])
        if len(whole) == len(self.powers):
            return self, _ONE
        return Factor(whole), Factor(tuple(item for item in self.powers if item[1].denominator > 1))

    def where(self, keep: Callable[[Polynomial], bool]) -> Factor:
        return Factor(tuple(item for item in self.powers if keep(item[0])))

    def holding(self, names: frozenset[str]) -> Factor:
        """The part whose polynomials hold one of `names`."""
        return self.where(lambda base: not base.symbols.isdisjoint(names))

    def renamed(self, names: Mapping[str, str]) -> Factor:
        if not self.powers:
            return self
        return Factor.of([(base.renamed(names), exponent) for base, exponent in self.powers])

    def expr(self) -> Expr:
        return multiply(power(base.expr(), exponent) for base, exponent in self.powers)

    def __repr__(self) -> str:
        return str(self.expr())


_ONE = Factor()
