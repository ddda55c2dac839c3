"""An exact local formula, and how it is written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from laxcore.plugin import (
    INDICES,
    Call,
    Expr,
    Names,
    Polynomial,
    Quotient,
    Rational,
    Site,
    Symbol,
    Tidy,
    expression,
    piecewise,
    signs_at,
)
from laxcore_plugins.analyses.local.ansatz import Column, Term
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, sign_at


class Slot(NamedTuple):
    """As in a `Term`. Without a logarithm it is the rational part."""

    part: int
    home: Place
    log: Polynomial | None = None


class Formula:
    """The flows of a symmetry, or F and G of a law: the twist times the sum over the slots."""

    def __init__(self, quad: Quad, twist: Place, slots: Iterable[tuple[Slot, Rational]]) -> None:
        self.quad, self.twist, total = quad, twist, dict[Slot, Rational]()
        for slot, value in slots:
            total[slot] = total[slot] + value if slot in total else value
        self.slots = {slot: value for slot, value in total.items() if value}

    @staticmethod
    def of(
        quad: Quad, twist: Place, columns: Sequence[Column], coefficients: Sequence[Rational]
    ) -> Formula:
        groups: dict[Slot, list[tuple[Rational, Term]]] = {}
        for column, coefficient in zip(columns, coefficients, strict=True):
            for term in column:
                groups.setdefault(Slot(*term[1:]), []).append((coefficient, term))
        return Formula(quad, twist, ((slot, _sum(quad, own)) for slot, own in groups.items()))

    @property
    def names(self) -> set[str]:
        """Those of its coefficients; the logarithms are left out."""
        return {name for own in self.slots.values() for name in own.symbols}

    def plus(self, slots: Iterable[tuple[Slot, Rational]]) -> Formula:
        return Formula(self.quad, self.twist, [*self.slots.items(), *slots])

    def times(self, factor: Rational | int) -> Formula:
        return Formula(self.quad, self.twist, ((s, v * factor) for s, v in self.slots.items()))

    def column(self) -> Column:
        plain = ((slot, value.plain()) for slot, value in self.slots.items())
        return tuple(Term(((v.numerator, 1), (v.denominator, -1)), *slot) for slot, v in plain)

    def primitive(self, part: int | None = None) -> Formula:
        """Without a constant factor. This part, by default the first, starts without a sign."""
        quad = self.quad
        leading = [own.plain() for own in self.slots.values()]
        quad.ring.widen(name for own in leading for name in own.symbols)
        algebra = quad.ring.algebra
        moving = [name for name in algebra.ring.names if name not in quad.constants]
        *tops, bottom = algebra.over_one_denominator(list(map(algebra.pair, leading)))
        above, below = (
            [c for a in side for c in algebra.collect(a, moving).values()]
            for side in (tops, [bottom])
        )
        factor = quad.ring.one
        for coefficients, exponent in ((above, -1), (below, 1)):
            plainest = algebra.without_hidden_content(algebra.cancel(coefficients), ())
            content = quad.ring.of(coefficients[0]) / quad.ring.of(plainest[0])
            factor *= content**exponent
        own = self.times(factor)
        first = min(slot.part for slot in own.slots) if part is None else part
        return own.times(-1) if str(own._untwisted(first)).startswith("-") else own

    def written(self, part: int) -> Expr:
        return expression.multiply([_sign(self.twist), self._untwisted(part)])

    def _untwisted(self, part: int) -> Expr:
        """Each logarithm has a term of its own, and so have n and m."""
        quad, groups = self.quad, dict[tuple[Polynomial | None, str], dict[Place, Rational]]()
        for slot, value in self.slots.items():
            for index, own in _by_index(value) if slot.part == part else ():
                groups.setdefault((slot.log, index), {})[slot.home] = own
        quad.ring.widen(name for log, _ in groups if log for name in log.symbols)
        tidy, terms = tidy_of(quad), []
        for (log, index), values in groups.items():
            factors = [Symbol(index)] * bool(index) + [_by_class(quad, tidy, values)]
            if log:
                factors.append(Call("log", (tidy(log if tidy.sign(log) > 0 else -log),)))
            term = expression.multiply(factors)
            terms.append(((not quad.places_in(term.symbols), not index, str(term)[0] == "-"), term))
        return expression.add(term for _, term in sorted(terms, key=lambda own: own[0]))

    @property
    def length(self) -> int:
        return sum(len(str(self.written(part))) for part in {own.part for own in self.slots})


def _sign(twist: Place) -> Expr:
    for name in signs_at(Site()):
        if all(signs_at(Site(*own))[name] == sign_at(twist, own) for own in CORNERS):
            return Symbol(name)
    return expression.ONE


def _by_class(quad: Quad, tidy: Tidy, values: Mapping[Place, Rational]) -> Expr:
    """A sign times one formula if that will do, and else what they share times a sum of cases."""
    at = {corner: values.get(quad.home(corner), quad.ring(0)) for corner in CORNERS}
    for twist in CORNERS:
        if all(own == at[HERE] * sign_at(twist, corner) for corner, own in at.items()):
            return expression.multiply([_sign(twist), tidy(at[HERE].plain())])
    algebra = quad.ring.algebra
    sides = zip(*(algebra.pair(own.plain()) for own in values.values()), strict=True)
    shared = Rational(quad.ring, list(map(algebra.gcd, sides)))
    first = next(filter(None, at.values())) / shared
    shared *= -1 if str(tidy(first.plain())).startswith("-") else 1
    cases = piecewise(lambda site: tidy((at[site.n, site.m] / shared).plain()))
    return expression.multiply([cases, tidy(shared.plain())])


def _by_index(value: Rational) -> Iterator[tuple[str, Rational]]:
    """The coefficients of n and of m, and the rest."""
    for index in (own for own in INDICES if own in value.symbols):
        yield index, (slope := value.diff(index))
        value -= slope * value.ring.symbol(index)
    if value:
        yield "", value


def _sum(quad: Quad, terms: Sequence[tuple[Rational, Term]]) -> Rational:
    """Over one denominator, which is known in factors. So it takes one gcd only."""
    poles: dict[Polynomial, int] = {}
    for f, e in (own for _, term in terms for own in term.powers):
        poles[f] = max(poles.get(f, 0), -e)
    coefficients = [own.plain() for own, _ in terms]
    quad.ring.widen(name for own in (*map(Quotient, poles), *coefficients) for name in own.symbols)
    algebra = quad.ring.algebra
    *tops, bottom = algebra.over_one_denominator(list(map(algebra.pair, coefficients)))
    total = algebra.zero
    for top, (_, term) in zip(tops, terms, strict=True):
        for f, order in poles.items():
            top = top * algebra.lift(f) ** (order + sum(e for own, e in term.powers if own == f))
        total = total + top
    for f, order in poles.items():
        bottom = bottom * algebra.lift(f) ** order
    return Rational(quad.ring, (total, bottom))


def tidy_of(quad: Quad) -> Tidy:
    """For the names that the ring has by now. Those nearer to the site come first."""
    system, algebra = quad.system, quad.ring.algebra
    variables = {name: own for name in algebra.ring.names if (own := quad.ring.variable(name))}

    def distance(name: str) -> tuple[object, ...]:
        field, (n, m, _) = variables[name]
        return [*quad.fields, field].index(field), abs(n) + abs(m), abs(m), -n, -m

    others = dict.fromkeys([*system.symbols, *algebra.ring.names])
    order = (*(n for n in others if not quad.place_of(n)), *sorted(variables, key=distance))
    return Tidy(Names(order, frozenset(variables), system.constants), algebra.factor_cheaply)
