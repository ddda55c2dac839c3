"""A Möbius map on each field, u = (ax + b)/(cx + d), and what it makes of every formula.

It is the same at all sites and has an inverse. So it takes solutions to solutions, and an
identity in the fields u to one in the fields x. Each u keeps the name of its x.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.formula.expression import Expr
from laxcore.algebra.polynomial import Factor, Polynomial, Quotient, Rows
from laxcore.algebra.protocol import Element
from laxcore.model.records import Cores, Solution


class Moebius:
    """`maps` has u in terms of x, and `fields` says which of them each variable undergoes."""

    def __init__(
        self, algebra: Algebra, maps: Mapping[str, Quotient], fields: Mapping[str, str]
    ) -> None:
        def everywhere(own: Mapping[str, Quotient]) -> dict[str, Quotient]:
            return {
                n: own[field].renamed({field: n}) for n, field in fields.items() if field in own
            }

        inverses = {field: _inverse(algebra, field, own) for field, own in maps.items()}
        u, x = everywhere(maps), everywhere(inverses)
        self.typed = Substitution(algebra, u, x)
        """From formulas in the fields u to those in the fields x, as the user typed them."""
        self.plain = Substitution(algebra, x, u)


def _inverse(algebra: Algebra, field: str, quotient: Quotient) -> Quotient:
    (b, a), (d, c) = (
        [*algebra.ring.coefficients(part, field), algebra.zero][:2]
        for part in algebra.pair(quotient)
    )
    u = algebra.symbol(field)
    return algebra.quotient([d * u - b, a - c * u])


class Substitution:
    """One direction of the change: `values` gives the old variables in terms of the new."""

    def __init__(self, algebra: Algebra, values: Solution, inverses: Solution) -> None:
        self._algebra, self.values, self._inverses = algebra, values, inverses
        self._lifted = {name: algebra.pair(value) for name, value in values.items()}

    def cleared(self, polynomials: Sequence[Element]) -> list[Element]:
        """Up to a common factor."""
        return self._algebra.substitute(polynomials, self._lifted)

    def zeros(self, polynomial: Polynomial) -> Polynomial:
        """The numerator, without a number as a factor."""
        return self._algebra.plain(*self.cleared([self._algebra.lift(polynomial)])).primitive()

    def _fraction(self, value: Quotient) -> RawFraction:
        return self._algebra.cancel(self.cleared(self._algebra.pair(value)))

    def quotient(self, value: Quotient) -> Quotient:
        if value.symbols.isdisjoint(self.values):
            return value
        return self._algebra.quotient(self._fraction(value))

    def rows(self, rows: Rows) -> Rows:
        return tuple(tuple(map(self.quotient, row)) for row in rows)

    def factor(self, factor: Factor) -> Factor:
        total = Factor()
        for base, exponent in factor.powers:
            total *= self._algebra.factor_quotient(self.quotient(Quotient(base))) ** exponent
        return total

    def solution(self, solution: Solution) -> dict[str, Quotient]:
        """Both sides of name = value change."""
        algebra, changed = self._algebra, {}
        for name, value in solution.items():
            fraction = self._fraction(value)
            if name in self._inverses:
                outer = algebra.pair(self._inverses[name])
                fraction = algebra.cancel(algebra.substitute(outer, {name: fraction}))
            changed[name] = algebra.quotient(fraction)
        return changed

    def unexpanded(self, name: str, value: Quotient | Expr) -> Expr:
        """The same for one value, with nothing multiplied out."""
        held = {n: self.values[n].expr() for n in value.symbols if n in self.values}
        inner = (value if isinstance(value, Expr) else value.expr()).replaced(held)
        outer = self._inverses.get(name)
        return outer.expr().replaced({name: inner}) if outer else inner

    def basis(self, cores: Cores) -> tuple[Polynomial, ...]:
        """Of ψ. The denominator of each block takes up those of the maps."""
        algebra, basis = self._algebra, dict(enumerate(cores.basis))
        for rows in cores.blocks if basis else ():
            cleared = self.cleared([algebra.lift(basis[i]) for i in rows])
            basis.update(zip(rows, map(algebra.plain, cleared), strict=True))
        return tuple(basis.values())
