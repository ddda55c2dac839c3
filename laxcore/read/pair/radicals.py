"""Given formulas with radicals, as a rational function times a product of roots.

Roots of different radicands are matched as √(ab) = √a √b, for positive names and radicands.
Where that leaves a sign open, as √(a²) = ±a does, nothing is decided.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import floor, lcm
from typing import cast

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import Expr, Power, multiply
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient
from laxcore.algebra.rational import Rational, RationalFunctions
from laxcore.algebra.surds import Powers, Surd, Surds
from laxcore.base.errors import InputError, Undecided
from laxcore.base.notes import Note
from laxcore.lattice.system import Line, fraction_at

Radicals = Mapping[Quotient, Fraction]
"""Radicands, each whole as it was written, with exponents that are not integers."""
_SMALL_PRIMES = 2_000
_MINUS_ONE = Quotient(Polynomial.constant(-1))


class _AsTyped(Surds):
    """One surd, in which each radicand and its exponent stay as they were written."""

    domain: RationalFunctions

    def __init__(self, algebra: Algebra) -> None:
        super().__init__(RationalFunctions(algebra))

    def sum(self, terms: Iterable[list[Surd]]) -> list[Surd]:
        first, *others = sorted((a for own in terms for a in own), key=lambda a: not a.coefficient)
        alike = (in_terms_of(self.domain.algebra, other, first.roots) for other in others)
        return [Surd(sum(alike, first.coefficient), first.roots)]

    def raised(self, a: Surd, exponent: Fraction) -> Surd:
        if not a.coefficient:
            return Surd(a.coefficient if exponent > 0 else 1 / a.coefficient)
        if exponent.denominator > 1 and any(
            (e * exponent).denominator != e.denominator * exponent.denominator
            for e in a.roots.values()
        ):
            base = multiply([a.coefficient.expr(), radical(a.roots).expr()])
            raise Undecided(Note("value_depends_on_branches", formula=Power(base, exponent)))
        return super().raised(a, exponent)

    def radicands(self, coefficient: Rational, exponent: Fraction) -> tuple[Rational, Powers]:
        bases = [coefficient.plain()]
        if not bases[0].symbols and bases[0].numerator.sign < 0:
            bases = [_MINUS_ONE, (-coefficient).plain()]  # √−4 is 2√−1, so that √−1 √−4 is −2.
        return self.domain.one, [(b, exponent) for b in bases if b.numerator != b.denominator]

    def as_coefficient(self, radicand: Quotient) -> Rational:
        return self.domain.lift(radicand)

    def whole_part(self, exponent: Fraction) -> int:
        return exponent.numerator if exponent.denominator == 1 else 0


def with_radicals(algebra: Algebra, line: Line) -> Surd:
    surds = _AsTyped(algebra)

    def rational(part: Expr) -> Rational:
        return Rational(surds.domain, fraction_at(algebra, Line(part, line.place)))

    try:
        return surds.of(line.expr, rational)[0]
    except ZeroDivisionError:
        raise InputError("this divides by an expression that is zero", line.place) from None


def as_factor(algebra: Algebra, line: Line) -> Factor:
    rational, radicals = with_radicals(algebra, line)
    if not rational:
        raise InputError("a scale factor cannot be zero", line.place)
    return algebra.factor_quotient(rational.plain()) * radical(radicals)


def radical(radicals: Radicals) -> Factor:
    return Factor.of(
        item
        for base, e in radicals.items()
        for item in ((base.numerator, e), (base.denominator, -e))
    )


def in_terms_of(algebra: Algebra, value: Surd, radicals: Radicals) -> Rational:
    """value / radicals, which must be rational."""
    rational: Rational = value.coefficient
    if not rational or value.roots == radicals:
        return rational
    inverse = ((base, -e) for base, e in radicals.items())
    quotient = _AsTyped(algebra).surd(rational, [*value.roots.items(), *inverse])
    rational, left = cast(Rational, quotient.coefficient), quotient.roots
    if _MINUS_ONE in left:
        raise _not_common()
    # Whole powers of a radicand need no choice of branch.
    integer_powers = radical({base: Fraction(floor(e)) for base, e in left.items()})
    matched = _positive_root(algebra, [(base, e - floor(e)) for base, e in left.items()])
    return rational * Rational(RationalFunctions(algebra), algebra.expand(integer_powers * matched))


def _positive_root(algebra: Algebra, powers: Iterable[tuple[Quotient, Fraction]]) -> Factor:
    """A product of roots of different radicands, as a rational function."""
    powers = list(powers)
    order = lcm(*(e.denominator for _, e in powers))
    constant, exponents = Fraction(1), dict[Polynomial, Fraction]()
    doubtful = []
    for base, exponent in powers:
        for part, multiplicity in algebra.factor_quotient(base).powers:
            if not part.symbols:
                constant *= Fraction(part.terms[0][1]) ** int(multiplicity * exponent * order)
                continue
            exponents[part] = exponents.get(part, Fraction(0)) + multiplicity * exponent
            if (multiplicity * exponent).denominator == 1:
                doubtful.append(part)
    top, bottom = (_integer_root(abs(n), order) for n in constant.as_integer_ratio())
    if not top or not bottom or any(e.denominator > 1 for e in exponents.values()):
        raise _not_common()
    # The root is positive, so an odd power of a factor must have a known sign.
    signs = _signs(algebra.factor_quotient(base) for base, _ in powers)
    odd = [f for f, e in exponents.items() if e % 2]
    if doubtful := doubtful + [f for f in odd if not signs.get(f)]:
        raise open_branch(doubtful[0])
    sign = (-1) ** sum(signs[f] < 0 for f in odd)
    if constant * sign**order < 0:
        raise _not_common()
    numbers = [(Polynomial.constant(sign * top), 1), (Polynomial.constant(bottom), -1)]
    return Factor.of([*exponents.items(), *numbers])


def _signs(radicands: Iterable[Factor]) -> dict[Polynomial, int]:
    """The signs of irreducible factors where names and radicands are positive; 0 in a conflict."""
    signs: dict[Polynomial, int] = {}
    for radicand in radicands:
        odd = [f for f, e in radicand.powers if e % 2]
        sign = -1 if _MINUS_ONE.numerator in odd else 1
        sums = [f for f in odd if len(f) > 1]
        claims = {f: int(sign > 0 or bool(sums)) for f in odd if f.symbols and f not in sums}
        for f, own in (claims | ({sums[0]: sign} if len(sums) == 1 else {})).items():
            signs[f] = own if signs.get(f, own) == own else 0
    return signs


def open_branch(factor: object) -> Undecided:
    return Undecided(Note("root_of_a_power", factor=factor))


def _not_common() -> Undecided:
    return Undecided(Note("roots_not_common"))


def _integer_root(n: int, order: int) -> int:
    """The exact root of a positive number, or 0."""
    root = 0
    for bit in reversed(range(n.bit_length() // order + 1)):
        if (root | 1 << bit) ** order <= n:
            root |= 1 << bit
    return root if root**order == n else 0


def primes(n: int, order: int) -> Iterator[tuple[int, int]]:
    """What is left after the small ones counts as one, or as a power of one."""
    for p in range(2, _SMALL_PRIMES if n else 3):
        count = 0
        while n > 1 and n % p == 0:
            n, count = n // p, count + 1
        yield from [(p, count)] * bool(count)
    if n != 1:
        yield (root, order) if (root := n and _integer_root(n, order)) else (n, 1)
