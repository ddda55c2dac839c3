"""Going around the cube with symbols, for fields on the edges.

Three edges hold the initial values. Three faces give six more edges, and the other three faces
give each of the last three twice. For a map from x and y₁ to x₂ and y, the two routes are the
two sides of the Yang-Baxter relation R₂₃ R₁₃ R₁₂ = R₁₂ R₁₃ R₂₃.
"""

from __future__ import annotations

from collections.abc import Iterator

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Degenerate
from laxcore.lattice.cube import SixFaces
from laxcore.model.records import Face, Solution, in_order

_LONG = 10**5
"""In terms. Past this, dividing by a likely factor is much quicker than a gcd."""


class EdgeRoutes:
    def __init__(self, cube: SixFaces[Face], algebra: Algebra) -> None:
        self.cube, self.algebra = cube, algebra
        self._known: dict[str, RawFraction] = {}

    def conditions(self) -> Iterator[Element]:
        """The polynomials that must vanish. There are none just if the cube is consistent."""
        algebra, known = self.algebra, self._known
        earlier: list[dict[str, RawFraction]] = []
        for side, face, names in in_order(self.cube.faces):
            own = {
                names[n]: algebra.pair(formula.renamed(names))
                for n, formula in face.solution.items()
            }
            new = {target: formula for target, formula in own.items() if target not in known}
            for target, value in own.items():
                # Face by face back to the initial values: that swells far less than going forward.
                for formulas in reversed(earlier):
                    value = self._substituted(value, formulas)
                if algebra.is_zero(value[1]):
                    raise Degenerate(f"the {side.name} face degenerates and does not give {target}")
                if not algebra.equal(first := known.setdefault(target, value), value):
                    yield first[0] * value[1] - first[1] * value[0]
            earlier.append(new)

    def _substituted(self, value: RawFraction, formulas: dict[str, RawFraction]) -> RawFraction:
        """What cancels is mostly a power of a denominator."""
        algebra = self.algebra
        top, bottom = algebra.substitute(value, formulas)
        for _, divisor in formulas.values() if algebra.size(top) > _LONG else ():
            while algebra.degrees(divisor) and algebra.size(bottom):
                if (under := algebra.ring.divide(bottom, divisor)) is None:
                    break
                if (over := algebra.ring.divide(top, divisor)) is None:
                    break
                top, bottom = over, under
        return algebra.cancel([top, bottom])

    def denominators(self) -> list[Element]:
        return [bottom for _, bottom in self._known.values()]

    def solution(self) -> Solution:
        return {name: self.algebra.quotient(value) for name, value in self._known.items()}
