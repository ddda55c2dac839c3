"""What a law measures: how its flow through a closed contour changes if one square inside fails.

That number is the characteristic. It vanishes on all solutions for a trivial law. So laws whose
characteristics have independent values modulo a prime are proved independent modulo trivial ones.
"""

from __future__ import annotations

from laxcore.plugin import Expr, matrices
from laxcore_plugins.analyses.local.duals import evaluator_of
from laxcore_plugins.analyses.local.quad import CORNERS, DIRECTIONS, HERE, Place, on_row, plus
from laxcore_plugins.analyses.local.solutions import Sampler, Solution, dot


class _Defect:
    """A random solution, but for a small change of the fields at the corner that the origin's
    square gives. All the further squares hold again."""

    def __init__(self, sampler: Sampler, solution: Solution) -> None:
        self._sampler, self._quad, self.solution = sampler, sampler.quad, solution
        # The edge equations must still hold, since the next squares share the edges.
        quad, numbers, size = self._quad, solution.numbers, len(self._quad.fields)
        far = (quad.moved(e.equation, on_row(d, 0, 1)) for d, e in quad.rule.edges.items())
        rows = [[solution.value(sampler.local(f, n)) for n in quad.at([(1, 1)])] for f in far]
        basis = numbers.field.kernel([*rows, [0] * size], size)
        mix = [numbers.draw() for _ in basis]
        self._change = [dot(mix, [own[i] for own in basis]) for i in range(size)]
        self._site = plus(
            solution.origin, (2 * solution.numbers.draw(), 2 * solution.numbers.draw())
        )
        self._at = evaluator_of(solution, self._site, {self._quad.rule.corner: self._change})

    def characteristic(self, law: tuple[Expr, Expr], without: Place | None = None) -> int:
        """Optionally with other values at a free site."""
        quad, at, old = self._quad, self._at, self.solution
        if without:
            new = Solution(old.numbers, [old.start], old.origin)
            new.drawn = {place: own for place, own in old.drawn.items() if place != without}
            at = evaluator_of(new, self._site, {quad.rule.corner: self._change})
        places = quad.places_in(name for own in law for name in own.symbols) | {HERE}
        # The squares at which the divergence reaches over that of the origin.
        spans = [range(-max(own), 1 - min(own)) for own in zip(*places, strict=True)]
        total = 0
        for direction, formula in zip(DIRECTIONS, law, strict=True):
            along, across = spans[direction - 1], spans[2 - direction]
            end, sign = (along.stop, 1) if quad.rule.corner[direction - 1] else (along.start, -1)
            total += sign * sum(at(formula, on_row(direction, end, j)).slope() for j in across)
        return total % old.numbers.prime


class Characteristics:
    """Of laws whose sites are at most `reach` steps apart."""

    def __init__(self, sampler: Sampler, reach: int) -> None:
        self._sampler, self._reach, self._numbers = sampler, reach, sampler.numbers()
        self._defects: list[_Defect] = []
        self._values: dict[tuple[Expr, Expr], list[int]] = {}
        self._kept: list[tuple[Expr, Expr]] = []

    def _of(self, law: tuple[Expr, Expr], count: int) -> dict[int, int]:
        box = [(-self._reach - 1,) * 2, (self._reach + 2,) * 2]
        for i in range(len(self._defects), count):
            solution = Solution(self._numbers.elsewhere(), box, CORNERS[i % len(CORNERS)])
            self._defects.append(_Defect(self._sampler, solution))
        values = self._values.setdefault(law, [])
        values += [own.characteristic(law) for own in self._defects[len(values) : count]]
        return dict(enumerate(values))

    def is_new(self, law: tuple[Expr, Expr]) -> bool:
        """Whether it is independent of those that were kept."""
        count = len(CORNERS) + (len(self._kept) + 1) * len(self._sampler.quad.homes)
        rows = [self._of(own, count) for own in (*self._kept, law)]
        return len(matrices.Echelon(self._numbers.domain, rows)) == len(rows)

    def keep(self, law: tuple[Expr, Expr]) -> int:
        """Its order: how many steps from the square the characteristic reaches."""
        self._kept.append(law)
        quad = self._sampler.quad
        places = quad.places_in(name for own in law for name in own.symbols) | {HERE}
        felt = [(own, v) for own, v in zip(self._defects[:4], self._values[law], strict=False) if v]
        for order in range(
            max(max(own) - min(own) for own in zip(*places, strict=True)) + 1, 1, -1
        ):
            for direction in DIRECTIONS:
                column = order if quad.rule.corner[direction - 1] else 1 - order
                for defect, value in felt[: len(quad.homes)]:
                    place = on_row(direction, column, defect.solution.start[2 - direction])
                    if defect.characteristic(law, place) != value:
                        return order
        return 1
