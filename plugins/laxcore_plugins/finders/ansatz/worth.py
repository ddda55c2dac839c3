"""A quick look at a pair with numbers for coefficients, which spares the verifier most of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from itertools import pairwise
from operator import mul

from laxcore.plugin import Factor, Point, matrices, monodromy
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Cell, components
from laxcore_plugins.finders.ansatz.sample import Sample

Numbers = Mapping[Cell, Mapping[Factor, int]]
"""A pair, with a number for the coefficient of each function."""
_INNER = 4
"""Sites of a path, between its ends."""


class Worth:
    def __init__(self, sample: Sample, symbols: Iterable[str], size: int) -> None:
        self._size, self._domain, system = size, sample.point.domain, sample.system
        self._k = [sample.draw(), sample.draw()]
        parameters = {name: sample.point[name] for name in symbols}
        first, last, *inner = (
            [sample.draw() for _ in system.fields] for _ in range(2 + 2 * _INNER)
        )
        paths = ([first, *inner[:_INNER], last], [first, *inner[_INNER:], last])
        self._edges = {
            d: [
                Point(self._domain, parameters | dict(zip(system.at("", d), a + b, strict=True)))
                for path in paths
                for a, b in pairwise(path)
            ]
            for d in "12"
        }
        """For each direction, those of two paths with the same ends."""
        self._values = cache(
            lambda f, direction: [edge.value(f) for edge in self._edges[direction]]
        )

    def has_spectral_parameter(self, pair: Numbers) -> bool:
        """Whether L and M are regular, and in each direction a loop's spectrum varies with k.

        If a pair with random coefficients fails, so do all of its special cases.
        """
        try:
            for direction in "12":
                cells = {
                    c: self._on_edges(own, direction)
                    for c, own in pair.items()
                    if c.direction == direction
                }
                if len({self._invariant(cells, k) for k in self._k}) == 1:
                    return False
        except ZeroDivisionError:
            return False
        return True

    def _on_edges(self, terms: Mapping[Factor, int], direction: str) -> list[int]:
        each = zip(*(self._values(f, direction) for f in terms), strict=True)
        return [sum(map(mul, terms.values(), own)) for own in each]

    def _invariant(self, cells: Mapping[Cell, list[int]], k: int) -> int:
        domain, size = self._domain, self._size
        steps: list[matrices.Sparse] = [[{} for _ in range(size)] for _ in range(2 * _INNER + 2)]
        for (_, power, i, j), values in cells.items():
            factor = domain.power(k, power)
            for rows, value in zip(steps, values, strict=True):
                rows[i][j] = domain.normal(rows[i].get(j, 0) + factor * value)
        there, back = monodromy(steps[: _INNER + 1], domain), monodromy(steps[_INNER + 1 :], domain)
        loop = matrices.product(matrices.inverse(back, domain), there, domain)
        return int(
            domain.divide(matrices.trace(loop, domain) ** size, matrices.determinant(loop, domain))
        )


def commutes(sample: Sample, ansatz: Ansatz, pair: Numbers) -> bool:
    """At the first solution of the sample."""

    def value(cell: Cell, opposite: str = "") -> int:
        return sum(c * sample.values(f, 1, opposite)[0] for f, c in pair[cell].items())

    for component in components(pair):
        function, constant = ansatz.ratio(component[0][0].row)
        sides = {"1": 1, "2": -constant * sample.values(function, 1)[0]}
        products = (sides[a.direction] * value(a, a.direction) * value(b) for a, b in component)
        if sum(products) % sample.prime:
            return False
    return True
