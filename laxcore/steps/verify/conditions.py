"""The Lax equation off the solutions, as polynomials that must vanish."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Factor
from laxcore.algebra.protocol import Element
from laxcore.model.records import Cores, FaceScales
from laxcore.model.system import System
from laxcore.steps.ratio.branches import block_order, rootless, weighted
from laxcore.steps.ratio.products import Products, realised


class Conditions:
    """On one kind of face. They vanish together where some branches give L₂M = M₁L."""

    def __init__(
        self, system: System, cores: Cores, scales: FaceScales, sides: Products, algebra: Algebra
    ) -> None:
        self.blocks, self.denominator, self._algebra = sides.blocks, sides.denominator, algebra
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

    def __iter__(self) -> Iterator[Element]:
        return self.of(self._algebra.expand, lambda a: a)

    def of(
        self, expanded: Callable[[Factor], Sequence[Any]], of_element: Callable[[Element], Any]
    ) -> Iterator[Any]:
        """In any ring, given the images there of a factor's two parts and of a polynomial."""
        blocks = [[(of_element(c.left), of_element(c.right)) for c in own] for own in self.blocks]
        for cells, ratio, order in zip(blocks, self.ratios, self._orders, strict=True):
            # Radicals are avoided: the sides are proportional, and their n-th powers equal.
            for n, (left, right) in enumerate(cells if order > 1 else ()):
                yield from (a * right - b * left for a, b in cells[:n])
            top, bottom = expanded(ratio**order)
            yield from (top * left**order - bottom * right**order for left, right in cells)
        for weights in self._across_blocks:
            top, bottom = expanded(weighted(self.ratios, weights))
            for block, n in weights.items():
                left, right = blocks[block][-1][:: 1 if n > 0 else -1]
                top, bottom = top * left ** abs(n), bottom * right ** abs(n)
            yield top - bottom
