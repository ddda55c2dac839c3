"""Going around the cube with symbols (the paper's section 4.1).

The fields at corners 0, 1, 2 and 3 are the initial values. The front, bottom and left faces give
corners 12, 13 and 23. The right, top and back faces then give three values of x₁₂₃, and the cube
is consistent if their differences vanish identically.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from laxcore.algebra.arithmetic import Algebra, RawFraction
from laxcore.algebra.elimination import Elimination
from laxcore.algebra.polynomial import Quotient
from laxcore.algebra.protocol import Element
from laxcore.base.errors import Degenerate
from laxcore.lattice.cube import Placed, SixFaces
from laxcore.lattice.sites import C123, CUBE
from laxcore.model.records import Face
from laxcore.steps.cube.numeric import LOWEST


class Value(NamedTuple):
    """What one face says that a variable is."""

    target: str
    fraction: RawFraction
    source: Placed[Face]
    formula: Quotient
    """The same on the face alone, in the names of the front face."""


class Condition(NamedTuple):
    """A polynomial in the initial values that must vanish, if `value` is to be right as well."""

    polynomial: Element
    value: Value
    first: str
    """The face that gave the variable first; empty if it is an initial value."""


class Routes:
    def __init__(self, cube: SixFaces[Face], algebra: Algebra) -> None:
        self.cube, self.algebra, self.system = cube, algebra, cube.front.system
        self.known = Elimination(algebra, self.system.lattice.ranks(CUBE))
        self._solved_on: dict[str, str] = {}

    def conditions(self) -> Iterator[Condition]:
        """There are none just if the cube is consistent. `known` then holds every corner."""
        front, bottom, left, right, top, back = self.cube
        x12, x13, x23 = map(self._values, (front, bottom, left))
        yield from self._compare(x12, x13, x23)
        from_right, from_top, from_back = map(self._values, (right, top, back))
        yield from self._compare(from_right, from_top, from_back)

    def _values(self, placed: Placed[Face]) -> Iterator[Value]:
        """Each is worked out when its turn comes, since comparing may fix a free component."""
        side, face, names = placed
        for name, formula in face.solution.items():
            fraction = self.known.reduce(self.algebra.pair(formula.renamed(names)))
            if self.algebra.is_zero(fraction[1]):
                raise Degenerate(
                    f"the {side.name} face degenerates and does not determine {names[name]}"
                )
            yield Value(names[name], fraction, placed, formula)

    def _compare(self, *faces: Iterator[Value]) -> Iterator[Condition]:
        """The first value of a variable is kept. A later one must equal it, or be made to."""
        algebra, known = self.algebra, self.known
        for value in (value for face in faces for value in face):
            target, fraction, (side, _, _), _ = value
            earlier, lowest = known.values.get(target), LOWEST[side.name]
            if not earlier or algebra.holds_root(fraction):
                fraction = self._simplified(target, fraction)
            is_new = not earlier and not any(target in algebra.names_in(a) for a in fraction)
            if is_new and max(lowest, known.top(*fraction)) <= known.rank[target]:
                known.assign(target, fraction)
                self._solved_on[target] = side.name
            elif not earlier or not algebra.equal(earlier, fraction):
                top, bottom = algebra.cancel(fraction)
                rest = known.solve([algebra.symbol(target) * bottom - top], lowest)
                if rest is not None:
                    yield Condition(rest, value, self._solved_on.get(target, ""))

    def _simplified(self, target: str, fraction: RawFraction) -> RawFraction:
        """In lowest terms, as far as that can be seen modulo the relations."""
        algebra, system = self.algebra, self.system
        if target not in system.at(C123):
            return algebra.without_hidden_content(algebra.cancel(fraction), system.variables)
        # With the tetrahedron property one coefficient in corner 0 gives the value, by a small gcd.
        return algebra.free_of(fraction, system.fields) or algebra.cancel(fraction)
