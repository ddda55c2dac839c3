"""The ring protocol on SymPy's PolyRing."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress

from sympy import ZZ, Symbol
from sympy.polys.polyerrors import HeuristicGCDFailed
from sympy.polys.rings import PolyRing

from laxcore.plugin import Element, Ring, Term

_Move = Callable[[Element], Element]


class SympyRing(Ring):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self._index = {name: i for i, name in enumerate(self.names)}
        self._rings: dict[int, PolyRing] = {}
        self._ring = self._ring_of(len(self.names))

    def _ring_of(self, count: int) -> PolyRing:
        if count not in self._rings:
            self._rings[count] = PolyRing([Symbol(f"v{i}") for i in range(count)], ZZ)
        return self._rings[count]

    def from_terms(self, terms: Iterable[Term]) -> Element:
        result = self._ring.zero
        for monomial, coefficient in terms:
            exponents = [0] * len(self.names)
            for name, exponent in monomial:
                exponents[self._index[name]] = exponent
            result[tuple(exponents)] = ZZ(coefficient)
        return result

    def terms(self, a: Element) -> Iterable[Term]:
        return [
            (tuple(compress(zip(self.names, row, strict=True), row)), int(c))
            for row, c in a.items()
        ]

    def size(self, a: Element) -> int:
        return len(a)

    def degrees(self, a: Element) -> dict[str, int]:
        highest = map(max, zip(*a, strict=True))
        return {name: d for name, d in zip(self.names, highest, strict=False) if d}

    def coefficients(self, a: Element, name: str) -> list[Element]:
        i = self._index[name]
        result = [self._ring.zero for _ in range(max((row[i] for row in a), default=0) + 1)]
        for row, c in a.items():
            result[row[i]][(*row[:i], 0, *row[i + 1 :])] = c
        return result

    def _narrowed(self, *polynomials: Element) -> tuple[list[Element], _Move]:
        """SymPy slows badly with the number of variables, so keep those that occur."""
        used = sorted({self._index[n] for a in polynomials for n in self.degrees(a)}) or [0]
        small = self._ring_of(len(used))

        def widen(a: Element) -> Element:
            names = [self.names[i] for i in used]
            return self.from_terms((tuple(zip(names, row, strict=True)), c) for row, c in a.items())

        return [
            small.from_dict({tuple([row[i] for i in used]): c for row, c in a.items()})
            for a in polynomials
        ], widen

    def divide(self, a: Element, b: Element) -> Element | None:
        (top, bottom), widen = self._narrowed(a, b)
        quotient, remainder = top.div(bottom)
        return None if remainder else widen(quotient)

    def gcd(self, a: Element, b: Element) -> Element:
        (f, g), widen = self._narrowed(a, b)
        try:
            return widen(f.gcd(g))
        except HeuristicGCDFailed:
            return widen(f.ring.dmp_inner_gcd(f, g)[0])

    def factor(self, a: Element) -> Iterable[tuple[Element, int]]:
        (f,), widen = self._narrowed(a)
        return [(widen(base), multiplicity) for base, multiplicity in f.factor_list()[1]]
