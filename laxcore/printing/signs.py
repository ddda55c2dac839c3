"""The formulas of all classes of site as one, in the signs (−1)ⁿ, (−1)ᵐ and (−1)ⁿ⁺ᵐ."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import lcm

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.expression import ZERO, Expr, Symbol, add, divide, multiply, number, power
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Rows
from laxcore.lattice.signs import SIGNS, grouped, indicator
from laxcore.lattice.sites import C0, SQUARE, Site
from laxcore.printing.matrix import Matrix, tidy_matrix
from laxcore.printing.tidy import Tidy


class Signed:
    """Each method takes the value at every corner of the square."""

    def __init__(self, tidy: Tidy, algebra: Algebra) -> None:
        self._tidy, self._algebra = tidy, algebra

    def matrix(self, at: Callable[[Site], tuple[Rows, Sequence[Factor]]]) -> Matrix:
        """From the core, and the factor of each row."""
        own = {site: at(site) for site in SQUARE}
        if all(value == own[C0] for value in own.values()):
            return tidy_matrix(self._tidy, *own[C0])
        size = range(len(own[C0][0]))
        core = tuple(
            tuple(
                self.quotient({site: rows[i][j] for site, (rows, _) in own.items()}) for j in size
            )
            for i in size
        )
        factors = tuple(self.factor({site: row[i] for site, (_, row) in own.items()}) for i in size)
        entries = tuple(
            tuple(entry if entry is ZERO else multiply([factor, entry]) for entry in row)
            for factor, row in zip(factors, core, strict=True)
        )
        return Matrix(factors, core, entries, self._tidy.names)

    def quotient(self, at: dict[Site, Quotient]) -> Expr:
        if len(set(at.values())) == 1:
            return self._tidy(at[C0])
        top = self._polynomial({site: value.numerator for site, value in at.items()})
        return divide(
            top, self._polynomial({site: value.denominator for site, value in at.items()})
        )

    def factor(self, at: dict[Site, Factor]) -> Expr:
        """What differs from class to class has one root at most."""
        shared = Factor(tuple(p for p in at[C0].powers if all(p in f.powers for f in at.values())))
        whole, roots = dict[Site, Factor](), dict[Site, Factor]()
        for site, factor in at.items():
            whole[site], roots[site] = (factor / shared).whole_and_roots()
        order = lcm(*(factor.root for factor in roots.values()))
        sign = -1 if all(e < 0 for factor in roots.values() for _, e in factor.powers) else 1
        radicand = self._multiplied_out({site: f ** (sign * order) for site, f in roots.items()})
        return multiply(
            [
                self._tidy(shared),
                self._multiplied_out(whole),
                power(radicand, Fraction(sign, order)),
            ]
        )

    def _multiplied_out(self, at: dict[Site, Factor]) -> Expr:
        algebra = self._algebra
        return self.quotient(
            {site: algebra.quotient(algebra.cancel(algebra.expand(f))) for site, f in at.items()}
        )

    def _polynomial(self, at: dict[Site, Polynomial]) -> Expr:
        """After any common factor, A + (1 + σ)B/2 + (1 − σ)C/2; or A + σB if much shorter."""
        if len(set(at.values())) == 1:
            return self._tidy(at[C0])
        algebra = self._algebra
        common = algebra.gcd(map(algebra.lift, at.values()))
        common = common if algebra.plain(common).sign > 0 else -common
        rest = {
            s: algebra.plain(algebra.ring.divide(algebra.lift(p), common)) if p else p
            for s, p in at.items()
        }
        usual, other = self._by_class(rest), self._by_sign(rest)
        form = other if 3 * len(str(other)) < 2 * len(str(usual)) else usual
        return multiply([self._tidy(algebra.plain(common)), form])

    def _by_class(self, at: dict[Site, Polynomial]) -> Expr:
        shared = set.intersection(*(set(polynomial.terms) for polynomial in at.values()))
        parts = (
            multiply([indicator(sites), self._tidy(Polynomial.of(set(own.terms) - shared))])
            for own, sites in grouped(at.__getitem__).items()
        )
        return add([self._tidy(Polynomial.of(shared)), *parts])

    def _by_sign(self, at: dict[Site, Polynomial]) -> Expr:
        def mean(weight: Callable[[Site], int]) -> Expr:
            total = Polynomial.of(
                (m, weight(site) * c) for site, own in at.items() for m, c in own.terms
            )
            if all(c % len(at) == 0 for _, c in total.terms):
                return self._tidy(Polynomial.of((m, c // len(at)) for m, c in total.terms))
            return multiply([number(Fraction(1, len(at))), self._tidy(total)])

        signed = (multiply([Symbol(name), mean(sign.at)]) for name, sign in SIGNS.items())
        return add([mean(lambda _: 1), *signed])
