"""The twists x = AⁿBᵐy that leave a scalar equation free of n and m.

A and B are Möbius maps that commute, and each keeps the equation if it is made at all corners at
once. Two such maps are scalings in one chart, or translations in one chart, or both have order 2.
If the charts of one kind form a family, the maps that keep the equation take each to the others,
so one chart of each family is enough.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from laxcore.plugin import Algebra, Element, Polynomial
from laxcore_plugins.analyses.identify.covariants import Form
from laxcore_plugins.analyses.identify.unknowns import (
    Cases,
    Map,
    after,
    inverse,
    moved,
    numbers,
)
from laxcore_plugins.cases import Case

NAMES = 6
"""How many unknowns a twist needs at most."""
_PLAIN = numbers(0, 1, -1, 2, 3, 5)


class Twist(NamedTuple):
    kind: str
    """scaling, translation or signs."""
    A: Map
    B: Map
    equations: tuple[Polynomial, ...] = ()
    chart: Map | None = None
    """In which A and B scale or translate by the two `rates`."""
    rates: tuple[str, ...] = ()
    period: int = 0
    """Of a scaling by roots of unity."""


class Twists:
    def __init__(self, algebra: Algebra, form: Form, names: Sequence[str], cases: Cases) -> None:
        self._algebra, self._form, self._names, self._cases = algebra, form, names, cases
        self._variables = [name for name, _ in form.degrees]
        self.one: Map = algebra.one, algebra.zero, algebra.zero, algebra.one

    def __iter__(self) -> Iterator[Twist]:
        yield from self._by_signs()
        yield from self._scalings()
        yield from self._translations()

    def _coefficients(self, f: Map) -> dict[tuple[tuple[str, int], ...], Element]:
        image = moved(self._algebra, self._form, dict.fromkeys(self._variables, f))
        return self._algebra.collect(image, self._variables)

    def _points(
        self, f: Map, equations: Sequence[Element], within: Case | None = None
    ) -> Iterator[tuple[Map, Case]]:
        """One of each family of the invertible maps f that satisfy the equations."""
        algebra = self._algebra
        cases = self._cases.where([algebra.plain(f[0] * f[3] - f[1] * f[2])])
        held = [name for name in self._names if any(name in algebra.degrees(a) for a in f)]
        for case in cases.within(within or Case(), map(algebra.plain, equations)):
            case = cases.settled(case, [(name, _PLAIN) for name in held])
            a, b, c, d = algebra.cancel(algebra.substitute(f, algebra.pairs(dict(case.values))))
            yield (a, b, c, d), case

    def _keeping(self, f: Map) -> list[Element]:
        """The conditions for a map to keep the equation, up to a factor."""
        algebra, new = self._algebra, self._coefficients(f)
        old = algebra.collect(algebra.lift(self._form.polynomial), self._variables)
        pivot, zero = min(old, key=lambda m: algebra.size(old[m])), algebra.zero
        old, new = (dict.fromkeys(sorted({*old, *new}), zero) | own for own in (old, new))
        return [new[m] * old[pivot] - old[m] * new[pivot] for m in old]

    def _involutions(self, names: Sequence[str]) -> list[Map]:
        algebra, (a, b) = self._algebra, map(self._algebra.symbol, names)
        return [(-algebra.one, b, algebra.zero, algebra.one), (a, b, algebra.one, -a)]

    def _by_signs(self) -> Iterator[Twist]:
        one, firsts = self.one, []
        for f in self._involutions(self._names[:2]):
            for A, case in self._points(f, self._keeping(f)):
                firsts.append((A, case))
                for pair in ((A, A), (A, one), (one, A)):
                    yield Twist("signs", *pair, _relations(case))
        for (A, case), f in product(firsts, self._involutions(self._names[2:4])):
            # Two maps of order 2 commute, and differ, if their product has trace 0.
            a, _, _, d = after(A, f)
            for B, both in self._points(f, [a + d, *self._keeping(f)], case):
                yield Twist("signs", A, B, _relations(both))

    def _scalings(self) -> Iterator[Twist]:
        algebra, (one, zero) = self._algebra, self.one[:2]
        z, w = map(algebra.symbol, self._names[:2])
        total, rates = sum(degree for _, degree in self._form.degrees), tuple(self._names[4:])
        charts = [(f, self._coefficients(f)) for f in ((one, w, zero, one), (z, w, one, one))]
        for order in range(total + 1, 2, -1):
            for (f, parts), rest in product(charts, range(order)):
                others = [c for m, c in parts.items() if sum(e for _, e in m) % order != rest]
                for chart, case in self._points(f, others):
                    A, B = (_in_chart(chart, (algebra.symbol(n), zero, zero, one)) for n in rates)
                    period = order * (order <= total)
                    unity = (algebra.plain(algebra.symbol(n) ** period - one) for n in rates)
                    yield Twist("scaling", A, B, (*_relations(case), *unity), chart, rates, period)
                    if not period:
                        return  # Every map of a higher order than 2 is conjugate to one of these.

    def _translations(self) -> Iterator[Twist]:
        algebra, (one, zero), rates = self._algebra, self.one[:2], tuple(self._names[4:])
        for f in (self.one, (algebra.symbol(self._names[0]), one, one, zero)):
            image = moved(algebra, self._form, dict.fromkeys(self._variables, f))
            slope = sum((algebra.differentiated(image, name) for name in self._variables), zero)
            for chart, case in self._points(f, [*algebra.collect(slope, self._variables).values()]):
                A, B = (_in_chart(chart, (one, algebra.symbol(n), zero, one)) for n in rates)
                yield Twist("translation", A, B, _relations(case), chart, rates)
                return


def _in_chart(chart: Map, f: Map) -> Map:
    return after(chart, after(f, inverse(chart)))


def _relations(case: Case) -> tuple[Polynomial, ...]:
    return tuple(relation for _, relation in case.relations)
