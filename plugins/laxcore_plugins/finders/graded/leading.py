"""The leading parts of a graded pair: matrices with one entry in each row that commute themselves.

With entries fᵢ at (i, i + a) and gᵢ at (i, i + b), that is (fᵢ)₂ gᵢ₊ₐ = r (gᵢ)₁ fᵢ₊ᵦ. The ratio r
is 1, or else is left to scale factors, which may then need radicals. The entries are products of
powers of units, so in logarithms this is linear, and the exponents form a lattice. A diagonal gauge
clears the far end of the edge from f.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import combinations, islice, product
from operator import mul
from typing import NamedTuple

from laxcore.plugin import LOGARITHM_MODULUS, Factor, integer_vectors
from laxcore_plugins.finders.ansatz import ACROSS, ONE, Cell, Known, Shape, Square
from laxcore_plugins.finders.graded.binomials import Binomial, solutions

_MOST_COMBINATIONS = 3000
_Monomial = list[tuple[Cell, str, int]]
"""A product of entries: each with its direction if it is shifted, and its exponent."""


class Leading(NamedTuple):
    entries: dict[Cell, Known]
    ratios: tuple[Known, ...]


class LeadingParts:
    def __init__(self, square: Square, shape: Shape, cells: Sequence[Cell]) -> None:
        """`cells` are those of the entries: L's row by row, then M's."""
        self._square, self._shape, self._cells = square, shape, cells
        self._units = {cell: self._units_of(cell) for cell in cells}
        f, g = cells[: shape.rows], cells[shape.rows :]
        self._ratios: list[_Monomial] = [
            [(a, "1", 1), (g[a.column], "", 1), (b, "2", -1), (f[b.column], "", -1)]
            for a, b in zip(f, g, strict=True)
        ]
        """What each row makes of r."""

    def _units_of(self, cell: Cell) -> list[Factor]:
        singular, direction = (
            self._square.singular_at(self._shape.parity(cell.column)),
            cell.direction,
        )
        far = [f.renamed(self._square.system.shift("2")) for f in singular.next["2"].units()]
        return singular.units() + far * (direction == "2") + singular.edge_units(direction)

    def up_to(self, degree: int) -> Iterator[Leading]:
        """The simplest first, and one of those that differ by a scalar or a cyclic renumbering."""
        size, seen = self._shape.size, set()
        relative = [
            own + [(cell, far, -e) for cell, far, e in self._ratios[row - row % size]]
            for row, own in enumerate(self._ratios)
            if row % size
        ]
        # A free ratio lets the first row of each matrix be 1.
        for ones, firsts in ((self._ratios, []), (relative, self._ratios[::size])):
            cells = [cell for cell in self._cells if cell.row % size or not firsts]
            unknowns = [(cell, f) for cell in cells for f in self._units[cell]]
            for vector in _short_vectors(self._lattice(ones, unknowns), len(unknowns), degree):
                exponents = dict(zip(unknowns, vector, strict=True))
                if (key := self._up_to_scalars(exponents)) in seen:
                    continue
                functions = dict.fromkeys(self._cells, ONE)
                for (cell, f), e in exponents.items():
                    functions[cell] *= f**e if e else ONE
                for numbers in self._constants(ones, functions, cells):
                    seen.add(key)
                    entries = {c: Known(f, numbers.get(c, 1)) for c, f in functions.items()}
                    yield Leading(entries, tuple(self._value(own, entries) for own in firsts))

    def _lattice(
        self, ones: Sequence[_Monomial], unknowns: Sequence[tuple[Cell, Factor]]
    ) -> list[list[int]]:
        """The exponents for which each of these products is constant."""
        equations = list[list[int]]()
        count = 8 * max(map(len, self._units.values())) + 4
        for monomial in ones:
            sample = self._square.sample_for(self._shape, monomial[0][0].row)
            columns = {unknown: [0] * count for unknown in unknowns}
            for cell, far, e in monomial:
                for f in (f for f in self._units[cell] if (cell, f) in columns):
                    pairs = zip(columns[cell, f], sample.logarithms(f, count, far), strict=True)
                    columns[cell, f] = [c + e * x for c, x in pairs]
            equations += [[own[n] - own[0] for own in columns.values()] for n in range(1, count)]
        return self._square.algebra.modulo(LOGARITHM_MODULUS).kernel(equations, len(unknowns))

    def _up_to_scalars(self, exponents: Mapping[tuple[Cell, Factor], int]) -> tuple[int, ...]:
        size = self._shape.size
        rows = [[exponents.get((c, f), 0) for f in self._units[c]] for c in self._cells]
        blocks = [rows[start : start + size] for start in range(0, len(rows), size)]
        return min(
            tuple(
                e - first
                for own in blocks
                for row in own[n:] + own[:n]
                for e, first in zip(row, own[n], strict=True)
            )
            for n in range(size)
        )

    def _value(self, monomial: _Monomial, entries: Mapping[Cell, Known]) -> Known:
        shift, domain = self._square.system.shift, self._square.sample.point.domain
        functions = (
            entries[cell].function.renamed(shift(ACROSS[far]) if far else {}) ** e
            for cell, far, e in monomial
        )
        numbers = (domain.power(entries[cell].constant, e) for cell, _, e in monomial)
        return Known(reduce(mul, functions), domain.product(numbers))

    def _constants(
        self, ones: Sequence[_Monomial], functions: Mapping[Cell, Factor], free: Sequence[Cell]
    ) -> Iterator[dict[Cell, int]]:
        """The numbers in front of the `free` entries that make each of these products 1."""
        sample, domain = self._square.sample, self._square.sample.point.domain
        binomials = []
        for monomial in ones:
            exponents = [sum(e for own, _, e in monomial if own == cell) for cell in free]
            on = self._square.sample_for(self._shape, monomial[0][0].row)
            values = (
                domain.power(on.values(functions[cell], 1, far)[0], e) for cell, far, e in monomial
            )
            binomials.append(Binomial(exponents, domain.product(values)))
        for found in solutions(binomials, sample.prime, sample.roots):
            yield {free[n]: number for n, number in found.items()}


def _short_vectors(basis: Sequence[Sequence[int]], length: int, degree: int) -> list[list[int]]:
    half, multiples = LOGARITHM_MODULUS // 2, [s * n for n in range(1, degree + 1) for s in (1, -1)]
    combined = (
        zip(weights, vectors, strict=True)
        for n in range(len(basis) + 1)
        for vectors in combinations(basis, n)
        for weights in product(multiples, repeat=n)
    )
    found = []
    for terms in islice(combined, _MOST_COMBINATIONS):
        total = integer_vectors.combination([half] * length, terms)
        vector = [v % LOGARITHM_MODULUS - half for v in total]
        if all(abs(v) <= degree + 1 for v in vector):
            found.append(vector)
    return sorted(found, key=lambda vector: sum(map(abs, vector)))
