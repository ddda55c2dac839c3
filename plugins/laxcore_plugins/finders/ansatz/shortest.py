"""The diagonal gauge in which a pair has the shortest entries.

Each coefficient of a power of k is factored. A gauge by a polynomial b in the fields at one site
changes only the exponents of b and its shifts. If b holds no field, it may also scale L, M and k.
So the choice is made for each b by itself, as a short vector of exponents.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, product

from laxcore.plugin import Factor, Polynomial, System, integer_vectors
from laxcore_plugins.finders.ansatz.lax_equation import Cell
from laxcore_plugins.finders.ansatz.shape import Shape
from laxcore_plugins.finders.ansatz.singular import positive

Factored = dict[Cell, Factor]
_MINUS_ONE = Polynomial.constant(-1)
_ALL_AT_ONCE = 6
"""Up to so many moves are tried in every combination, and more only in pairs."""


def shortest(system: System, pair: Factored, shape: Shape) -> Factored:
    """With k or with 1/k, whichever is shorter."""
    flipped = {cell._replace(power=-cell.power): f for cell, f in pair.items()}
    return min((_shortest(system, own, shape) for own in (pair, flipped)), key=_length)


def _length(pair: Factored) -> int:
    lowest = {d: min(cell.power for cell in pair if cell.direction == d) for d in "12"}
    return sum(len(str(f)) + 2 * (cell.power - lowest[cell.direction]) for cell, f in pair.items())


def _shortest(system: System, pair: Factored, shape: Shape) -> Factored:
    size = shape.rows
    cells, shifts = list(pair), {d: system.shift(d) for d in "12"}
    foreign = {d: system.lattice.terms.difference(system.along(d)) for d in "12"}
    back = {
        far: near
        for shift in shifts.values()
        for near, far in shift.items()
        if near in system.fields
    }
    bases = {
        positive(base.renamed(back)) if base.symbols else base: None
        for f in pair.values()
        for base, _ in f.powers
        if len(system.lattice.sites_in(base.symbols)) <= 1 and base != _MINUS_ONE
    }
    for base in (*bases, _MINUS_ONE):
        if base.symbols & system.variables:
            slots = [(c, b) for c in cells for b in (base, base.renamed(shifts[c.direction]))]
            moves = [
                [e for c in cells for e in (-(c.column == i), c.row == i)] for i in range(size)
            ]
        else:
            slots = [(cell, base) for cell in cells]
            moves = [[(c.row == i) - (c.column == i) for c in cells] for i in range(1, size)]
            moves += [[int(c.direction == d) for c in cells] for d in "12"] + [
                [c.power for c in cells]
            ]
        exponents = [_exponent(pair[cell], b) for cell, b in slots]
        # L must be free of the terms q[m], and M of the terms p[n].
        banned = [not base.symbols.isdisjoint(foreign[cell.direction]) for cell, _ in slots]
        best = _shortened(exponents, moves, 2 if base == _MINUS_ONE else 0, banned)
        for (cell, b), old, new in zip(slots, exponents, best, strict=True):
            pair = pair | {cell: pair[cell] * Factor.of([(b, new - old)])}
    return pair


def _exponent(f: Factor, base: Polynomial) -> int:
    return int(dict(f.powers).get(positive(base) if base.symbols else base, 0))


def _shortened(
    vector: list[int], moves: Sequence[Sequence[int]], modulus: int, banned: Sequence[bool]
) -> Sequence[int]:
    def cost(own: Sequence[int]) -> tuple[int, int, int]:
        return sum(map(abs, compress(own, banned))), sum(map(abs, own)), sum(e < 0 for e in own)

    def neighbours(start: Sequence[int]) -> Iterator[tuple[int, ...]]:
        for weights in _weights(len(moves)):
            own = integer_vectors.combination(start, zip(weights, moves, strict=True))
            yield tuple(e % modulus for e in own) if modulus else own

    return integer_vectors.descent(tuple(vector), neighbours, cost)[0]


def _weights(count: int) -> Iterator[Sequence[int]]:
    if count <= _ALL_AT_ONCE:
        yield from product((0, 1, -1), repeat=count)
        return
    for (i, j), (a, b) in product(product(range(count), repeat=2), product((0, 1, -1), repeat=2)):
        yield [a * (n == i) + b * (n == j) for n in range(count)]
