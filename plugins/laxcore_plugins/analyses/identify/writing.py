"""From a solution for the unknowns to the formulas of a match."""

from __future__ import annotations

from collections.abc import Mapping

from laxcore.plugin import (
    INDICES,
    SQUARE,
    Algebra,
    Call,
    Element,
    Expr,
    Match,
    Names,
    Polynomial,
    Quotient,
    Site,
    Symbol,
    System,
    Tidy,
    expression,
    piecewise,
    signs_at,
)
from laxcore_plugins.analyses.identify.search import PERIODIC, Change
from laxcore_plugins.analyses.identify.shape import Shape
from laxcore_plugins.analyses.identify.unknowns import Map, after, inverse
from laxcore_plugins.cases import Space, fresh

_TWIST = "the twist"
"""A name for a power or a multiple of n and m, while a formula is multiplied out."""


class Writer:
    def __init__(self, ours: Shape, charts: Mapping[str, Quotient], change: Change) -> None:
        """`charts` has the fields of the search in those that were typed, where they differ."""
        self._ours, self._charts, self._change, case = ours, charts, change, change.case
        self._roots: dict[str, str] = {}
        for name, _ in case.relations:
            self._roots[name] = fresh("w", {*ours.system.symbols, *self._roots.values(), *INDICES})
        held = [
            *change.algebra.ring.names,
            *ours.algebra.ring.names,
            *ours.origins,
            *dict(case.values),
            *self._roots,
            _TWIST,
        ]
        self._space = Space(ours.backend, list(self._roots), held, ours.roots)
        self._algebra = self._space.algebra
        self._values = self._algebra.pairs(dict(case.values))
        symbols = (*self._roots.values(), _TWIST, *ours.system.symbols, *ours.origins)
        names = Names(
            symbols, ours.system.variables, (*self._roots.values(), *ours.system.constants)
        )
        factor = Algebra(ours.backend, symbols).factor_cheaply
        self._tidy = Tidy(names, factor)
        self._by_roots = Tidy(names._replace(variables=frozenset(self._roots.values())), factor)

    def match(self, known: Shape) -> Match:
        change, names = self._change, self._change.placement.names
        fields = {
            known.variable(old).field: self._ours.variable(new).field for old, new in names.items()
        }
        corners = [
            names[n]
            for n in known.variables
            if known.system.edges or known.variable(n).field == known.system.fields[0]
        ]
        return Match(
            known.system.name or "the second system",
            {old: self._map(fields[old]) for own in known.components for old in own},
            tuple(corners),
            {name: self._constant(unknown) for name, unknown in change.constants.items()},
            tuple(
                self._by_roots.equation(own.renamed(self._roots))
                for _, own in change.case.relations
            ),
            tuple(self._roots.values()),
            change.placement,
            known.system,
        )

    def _quotient(self, top: Element, bottom: Element) -> Quotient:
        algebra = self._algebra
        value = algebra.quotient(algebra.cancel(algebra.substitute([top, bottom], self._values)))
        return self._space.simplified(value, self._change.case.relations).renamed(self._roots)

    def _constant(self, unknown: str) -> Expr:
        return self._tidy(self._quotient(self._algebra.symbol(unknown), self._algebra.one))

    def _lifted(self, f: Map) -> Map:
        a, b, c, d = (self._algebra.lift(self._change.algebra.plain(own)) for own in f)
        return a, b, c, d

    def _image(self, field: str, f: Map) -> Quotient:
        """The known field, if f takes it to ours."""
        algebra, (a, b, c, d) = self._algebra, inverse(f)
        x = Quotient(Polynomial.symbol(self._ours.at_the_origin(field)))
        top, bottom = algebra.pair(self._charts.get(field, x))
        fraction = algebra.substitute([a * top + b * bottom, c * top + d * bottom], self._values)
        # To free the denominator of a root would raise its degree in the field.
        over = Algebra(
            algebra.backend, algebra.ring.names, [*self._ours.roots, *self._change.case.relations]
        )
        fraction = over.cancel(over.reduce([over.lift(algebra.plain(own)) for own in fraction]))
        fraction = over.without_hidden_content(fraction, [*self._ours.origins, _TWIST])
        return over.quotient(over.cancel(fraction)).renamed(self._roots)

    def _map(self, field: str) -> Expr:
        change, twist, algebra = self._change, self._change.twist, self._algebra
        f = self._lifted(change.maps[field, SQUARE[0]])
        if not twist:
            return self._tidy(self._image(field, f))
        if twist is PERIODIC:
            return self._by_class(
                {s: self._image(field, self._lifted(change.maps[field, s])) for s in SQUARE}
            )
        if not twist.chart:
            A, B = map(self._lifted, (twist.A, twist.B))
            each = f, after(A, f), after(B, f), after(A, after(B, f))
            return self._by_class(
                {s: self._image(field, g) for s, g in zip(SQUARE, each, strict=True)}
            )
        chart, t, one, zero = (
            self._lifted(twist.chart),
            algebra.symbol(_TWIST),
            algebra.one,
            algebra.zero,
        )
        step = (one, zero, zero, t) if twist.kind == "scaling" else (one, -t, zero, one)
        formula = self._tidy(
            self._image(field, after(chart, after(step, after(inverse(chart), f))))
        )
        rates = [algebra.symbol(name) for name in twist.rates]
        if twist.kind == "scaling":
            return formula.replaced(
                {_TWIST: _power([self._tidy(self._quotient(one, own)) for own in rates])}
            )
        steps = zip((self._tidy(self._quotient(-own, one)) for own in rates), INDICES, strict=True)
        return formula.replaced(
            {_TWIST: expression.add(expression.multiply([a, Symbol(n)]) for a, n in steps)}
        )

    def _by_class(self, images: Mapping[Site, Quotient]) -> Expr:
        first = images[SQUARE[0]]
        negative = Quotient(-first.numerator, first.denominator)
        for name in signs_at(Site()):
            if all(
                own == (first if signs_at(s)[name] > 0 else negative) for s, own in images.items()
            ):
                return expression.multiply([Symbol(name), self._tidy(first)])
        return piecewise(lambda site: self._tidy(images[site]))


def composed(ours: Shape, match: Match, known: System, fields: Mapping[str, Quotient]) -> Match:
    """The match with `known`, whose `fields` are these functions of those that were matched."""
    symbols = (*match.roots, *ours.system.symbols)
    algebra = Algebra(ours.backend, symbols)
    names = Names(symbols, ours.system.variables, (*match.roots, *ours.system.constants))
    tidy, formulas = Tidy(names, algebra.factor_cheaply), dict(match.map)
    for field, own in fields.items():
        formula = own.expr().replaced({field: match.map[field]})
        formulas[field] = tidy(algebra.quotient(algebra.fraction(formula)))
    return match._replace(map=formulas, known=known)


def _power(bases: list[Expr]) -> Expr:
    """aⁿbᵐ, in which −1 gives a sign."""
    signs = dict(zip([(True, False), (False, True), (True, True)], signs_at(Site()), strict=True))
    sign = signs.get((bases[0] == expression.MINUS_ONE, bases[1] == expression.MINUS_ONE))
    pairs = zip(bases, map(Symbol, INDICES), strict=True)
    powers = [
        Call(expression.POWER, own)
        for own in pairs
        if own[0] not in (expression.ONE, expression.MINUS_ONE)
    ]
    return expression.multiply([Symbol(sign), *powers] if sign else powers)
