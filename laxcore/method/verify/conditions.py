"""The Lax equation off the solutions, as polynomials that must vanish."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from math import prod
from typing import Any

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.polynomial import Factor
from laxcore.algebra.protocol import Element
from laxcore.base.lazy import lazy
from laxcore.lattice.edges import Around
from laxcore.lattice.records import Cores, FaceScales
from laxcore.lattice.system import System
from laxcore.method.ratio.branches import block_order, rootless, weighted
from laxcore.method.ratio.products import Products, realised


class Conditions:
    """On one kind of face. They vanish together where some branches give L₂M = M₁L.

    Without `scales` the sides need only be proportional. The values `assumed` are put in.
    """

    def __init__(
        self,
        system: System,
        cores: Cores,
        scales: FaceScales | None,
        sides: Products,
        algebra: Algebra,
        assumed: Mapping[str, RawFraction] | None = None,
    ) -> None:
        self.blocks, self.denominator, self._algebra = sides.blocks, sides.denominator, algebra
        self._assumed, self._any_scale = assumed, scales is None
        self.assumes = bool(assumed)
        scales = scales or Around(*[(Factor(),) * len(cores.blocks)] * 4)
        self.ratios = realised(system, cores, scales)
        shifts: list[dict[str, str]] = [{}, {}, system.shift("2"), system.shift("1")]
        self.scale_bases = [
            base.renamed(names)
            for factors, names in zip(scales, shifts, strict=True)
            for factor in factors
            for base, _ in factor.powers
        ]
        self._orders = [block_order(system, cores, scales, b) for b in range(len(cores.blocks))]
        self._across_blocks = [w for w in rootless(system, cores, scales) if len(w) > 1]

    def given(self, polynomials: Sequence[Element]) -> Sequence[Element]:
        """With what is assumed put in, up to a common factor."""
        if not self._assumed:
            return polynomials
        return self._algebra.cancel(self._algebra.substitute(polynomials, self._assumed))

    def __iter__(self) -> Iterator[Element]:
        return self.of(self._algebra.expand, lambda a: a)

    def of(
        self, expanded: Callable[[Factor], Sequence[Any]], of_element: Callable[[Element], Any]
    ) -> Iterator[Any]:
        """In any ring, given the images there of a factor's two parts and of a polynomial."""

        def parts(factor: Factor) -> Sequence[Any]:
            if not self._assumed:
                return expanded(factor)
            return list(map(of_element, self.given(self._algebra.expand(factor))))

        @cache
        def cell(block: int, n: int) -> Sequence[Any]:
            return tuple(map(of_element, self._sides[block][n]))

        for block, (ratio, order) in enumerate(zip(self.ratios, self._orders, strict=True)):
            cells = range(len(self._sides[block]))
            # Radicals are avoided: the sides are proportional, and their n-th powers equal.
            for n in cells if order > 1 or self._any_scale else ():
                left, right = cell(block, n)
                yield from (a * right - b * left for a, b in map(partial(cell, block), cells[:n]))
            top, bottom = parts(ratio**order)
            for left, right in () if self._any_scale else map(partial(cell, block), cells):
                yield prod([left] * order, start=top) - prod([right] * order, start=bottom)
        for weights in self._across_blocks:
            top, bottom = parts(weighted(self.ratios, weights))
            for block, n in weights.items():
                left, right = cell(block, -1)[:: 1 if n > 0 else -1]
                top, bottom = prod([left] * abs(n), start=top), prod([right] * abs(n), start=bottom)
            yield top - bottom

    @lazy
    def _sides(self) -> list[list[tuple[Element, Element]]]:
        flat = (self.given([a for c in own for a in (c.left, c.right)]) for own in self.blocks)
        return [list(zip(own[::2], own[1::2], strict=True)) for own in flat]
