"""A quick look at a pair with numbers for coefficients, which spares the verifier most of them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import pairwise
from operator import mul
from random import Random

from laxcore.plugin import Domain, Factor, Loop, Point, lax_sides, matrices
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Cell
from laxcore_plugins.finders.ansatz.sample import Sample

Numbers = Mapping[Cell, Mapping[Factor, int]]
"""A pair, with a number for the coefficient of each function."""
_INNER = 4
"""Sites of a path, between its ends."""


class Worth:
    def __init__(self, sample: Sample, symbols: Iterable[str], size: int) -> None:
        self._size, self._domain, system = size, sample.point.domain, sample.system
        draw = partial(Random(f"{sample.seed}, {size}").randrange, 1, sample.prime)
        self._k = [draw(), draw()]
        parameters = {name: sample.point[name] for name in symbols}
        first, last, *inner = ([draw() for _ in system.fields] for _ in range(2 + 2 * _INNER))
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
        self._varies = lru_cache(256)(self._spectrum_varies)  # A case often leaves L or M alone.
        self._values = cache(
            lambda f, direction: [edge.value(f) for edge in self._edges[direction]]
        )

    def has_spectral_parameter(self, pair: Numbers) -> bool:
        """Whether L and M are regular, and in each direction a loop's spectrum varies with k.

        If a pair with random coefficients fails, so do all of its special cases.
        """
        sides = [{c: own for c, own in pair.items() if c.direction == d} for d in "12"]
        for cells in sides:
            _, powers, rows, columns = map(set, zip(*cells, strict=True)) if cells else [set()] * 4
            if len(powers) < 2 or min(len(rows), len(columns)) < self._size:
                return False
        return all(
            self._varies(tuple((c, self._on_edges(own, c.direction)) for c, own in cells.items()))
            for cells in sides
        )

    def _spectrum_varies(self, cells: Sequence[tuple[Cell, Sequence[int]]]) -> bool:
        try:
            return len({self._invariant(dict(cells), k) for k in self._k}) > 1
        except ZeroDivisionError:
            return False

    def _on_edges(self, terms: Mapping[Factor, int], direction: str) -> tuple[int, ...]:
        each = zip(*(self._values(f, direction) for f in terms), strict=True)
        return tuple([sum(map(mul, terms.values(), own)) for own in each])

    def _invariant(self, cells: Mapping[Cell, Sequence[int]], k: int) -> int:
        steps = _matrices(cells, 2 * _INNER + 2, k, self._size, self._domain)
        loop = Loop.of(steps[: _INNER + 1], steps[_INNER + 1 :], self._domain)
        return int(loop.over_determinant(1))


def _matrices(
    cells: Mapping[Cell, Sequence[int]], count: int, k: int, size: int, domain: Domain
) -> list[matrices.Sparse]:
    """One for each of `count` edges, from the values that the cells have on them."""
    steps: list[matrices.Sparse] = [[{} for _ in range(size)] for _ in range(count)]
    for (_, power, i, j), values in cells.items():
        factor = domain.power(k, power)
        for rows, value in zip(steps, values, strict=True):
            rows[i][j] = domain.normal(rows[i].get(j, 0) + factor * value)
    return steps


def commutes(sample: Sample, ansatz: Ansatz, pair: Numbers) -> bool:
    """At the first solution of the sample, and at one random k."""
    domain, k = sample.point.domain, sample.point["the value of k"]

    def near_and_far(direction: str) -> list[matrices.Sparse]:
        cells = {
            cell: [
                sum(c * sample.values(f, 1, opposite)[0] for f, c in terms.items())
                for opposite in ("", direction)
            ]
            for cell, terms in pair.items()
            if cell.direction == direction
        }
        return _matrices(cells, 2, k, ansatz.shape.rows, domain)

    (bottom, top), (left, right) = map(near_and_far, "12")
    sides = lax_sides((bottom, left, top, right), domain)
    for i, (a, b) in enumerate(zip(*sides, strict=True)):
        function, constant = ansatz.ratio(i)
        ratio = constant * sample.values(function, 1)[0]
        if any(domain.normal(a.get(j, 0) - ratio * b.get(j, 0)) for j in a.keys() | b.keys()):
            return False
    return True
