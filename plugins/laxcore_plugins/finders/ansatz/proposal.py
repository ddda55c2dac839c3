"""From an ansatz in some view of the square to proposals for the system itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from laxcore.plugin import (
    Algebra,
    Expr,
    Factor,
    Polynomial,
    Quotient,
    RationalFunctions,
    Root,
    Site,
    Sum,
    System,
    Tidy,
    matrices,
    piecewise,
)
from laxcore_plugins.cases import fresh
from laxcore_plugins.finders.ansatz.exact import Exact, Lifting
from laxcore_plugins.finders.ansatz.lax_equation import Ansatz, Cell
from laxcore_plugins.finders.ansatz.numeric import pairs
from laxcore_plugins.finders.ansatz.shape import Shape
from laxcore_plugins.finders.ansatz.shears import sheared
from laxcore_plugins.finders.ansatz.shortest import Factored, shortest
from laxcore_plugins.finders.ansatz.square import Square
from laxcore_plugins.finders.ansatz.view import ACROSS
from laxcore_plugins.finders.ansatz.worth import Numbers

Proposal = dict[str, object]
_Rows = Sequence[Sequence[Quotient]]


def proposals(
    square: Square, ansatz: Ansatz, steps: int, regraded: Callable[[Numbers], Numbers] = dict
) -> Iterator[Proposal]:
    """`regraded` may give the numeric pair other powers of k, by a gauge."""
    for numbers in pairs(square, ansatz, steps):
        if lifted := Lifting(square, ansatz, regraded(numbers)).pair():
            yield _proposal(square, ansatz, *lifted)


def _proposal(square: Square, ansatz: Ansatz, pair: Exact, roots: tuple[Root, ...]) -> Proposal:
    shape = ansatz.shape
    system, names = square.system, dict[str, str]()
    for root in roots:
        names[root.name] = fresh("w", (*square.extension.symbols, *names.values()))
    algebra = Algebra(square.algebra.backend, [*square.extension.symbols, *names.values()])
    entries = _Entries(algebra, system.along("3")[0], shape.rows)
    pair = {cell: f.renamed({**names, **square.view.names(system)}) for cell, f in pair.items()}
    for direction in "12":
        own = {cell: pair.pop(cell) for cell in list(pair) if cell.direction == direction}
        # In the mirror the matrix stood on the edge across, if that direction runs backwards.
        back = {b: a for a, b in system.shift(ACROSS[direction]).items()}
        if square.view.reversed.replace(direction, ""):
            own = {cell: f.renamed(back) for cell, f in own.items()}
        pair |= entries.inverse(own, direction) if direction in square.view.reversed else own
    factored = shortest(system, {c: algebra.factor_quotient(f) for c, f in pair.items()}, shape)
    if shape.flips and ansatz.ratios:
        factored = _without_denominators(factored, shape)
    each = {key: entries.rows(factored, d) for key, d in zip("LM", "12", strict=True)}
    proposal: Proposal = (
        {key: _with_signs(rows, shape) for key, rows in each.items()}
        if shape.flips
        else dict(zip("LM", _sheared(system, algebra, list(each.values())), strict=True))
    )
    if ansatz.ratios == (square.minus_one,):  # No strategy gives an autonomous system this factor.
        proposal |= {"t": "1", "s": "(-1)^n"}
    every = (*square.extension.added, *roots)
    proposal["roots"] = {names.get(name, name): relation.renamed(names) for name, relation in every}
    return proposal


def _sheared(system: System, algebra: Algebra, pair: Sequence[_Rows]) -> Sequence[_Rows]:
    """After `sheared`, if that is shorter when it is factored too."""
    size, k = len(pair[0]), system.along("3")[0]
    flat = (algebra.over_one_denominator([algebra.pair(f) for r in own for f in r]) for own in pair)
    whole = {(d, None): list(map(algebra.plain, own)) for d, own in zip("12", flat, strict=True)}
    if any(k in own[-1].symbols for own in whole.values()):
        return pair
    new, other = sheared(system, algebra, {key: own[:-1] for key, own in whole.items()})[0], []
    for key, (*_, bottom) in whole.items():
        entries = [
            algebra.quotient(algebra.cancel(algebra.pair(Quotient(f, bottom)))) for f in new[key]
        ]
        other.append([entries[i : i + size] for i in range(0, len(entries), size)])
    tidy = Tidy(system, algebra.factor)
    return min(
        pair, other, key=lambda own: sum(len(str(tidy(f))) for m in own for r in m for f in r)
    )


def _without_denominators(pair: Factored, shape: Shape) -> Factored:
    """Each block over the lowest powers in it. One formula for two fractions would be long."""
    result = {}
    for cell, f in pair.items():
        key = cell.direction, shape.parity(cell.row)
        block = [
            dict(g.powers) for c, g in pair.items() if (c.direction, shape.parity(c.row)) == key
        ]
        bases = {base for own in block for base in own}
        result[cell] = f / Factor.of((b, min(own.get(b, 0) for own in block)) for b in bases)
    return result


def _with_signs(rows: Sequence[Sequence[Quotient]], shape: Shape) -> list[list[Expr]]:
    """The blocks of a matrix of twice the size, as one formula for even and odd sites."""
    size = shape.size

    def entry(i: int, j: int, site: Site) -> Expr:
        odd = sum(site.along(direction) for direction in shape.flips) % 2
        column = next(c for c in (j, j + size) if shape.parity(c) == odd)
        return Sum(tuple(row[column].expr() for row in rows[i::size]))

    return [[piecewise(partial(entry, i, j)) for j in range(size)] for i in range(size)]


class _Entries:
    """Between the coefficients of the powers of k, and whole matrices."""

    def __init__(self, algebra: Algebra, k: str, size: int) -> None:
        self._algebra, self._functions = algebra, RationalFunctions(algebra)
        self._k, self._size = k, size

    def _matrix(self, pair: Mapping[Cell, Quotient], direction: str) -> matrices.Sparse:
        own = {cell: f for cell, f in pair.items() if cell.direction == direction}
        lowest = min(cell.power for cell in own)
        rows: list[dict[int, Any]] = [{} for _ in range(self._size)]
        for (_, power, i, j), f in own.items():
            k = Polynomial.of([(((self._k, power - lowest),) * (power > lowest), 1)])
            term = self._functions.matrix(((Quotient(f.numerator * k, f.denominator),),))[0][0]
            rows[i][j] = rows[i][j] + term if j in rows[i] else term
        return rows

    def rows(self, pair: Mapping[Cell, Factor], direction: str) -> Sequence[Sequence[Quotient]]:
        algebra = self._algebra
        plain = {cell: algebra.quotient(algebra.expand(f)) for cell, f in pair.items()}
        return self._functions.plain(self._matrix(plain, direction))

    def inverse(self, pair: Exact, direction: str) -> Exact:
        """Times a factor without fields that clears k from the denominators, where one does."""
        algebra, functions = self._algebra, self._functions
        inverse = functions.plain(matrices.inverse(self._matrix(pair, direction), functions))
        cells = [(i, j) for i, row in enumerate(inverse) for j, entry in enumerate(row) if entry]
        *tops, bottom = algebra.over_one_denominator(
            [algebra.pair(inverse[i][j]) for i, j in cells]
        )
        bottom = algebra.gcd(algebra.collect(bottom, [self._k]).values())
        return {
            Cell(direction, power, i, j): algebra.quotient(algebra.cancel([part, bottom]))
            for (i, j), top in zip(cells, tops, strict=True)
            for power, part in enumerate(algebra.ring.coefficients(top, self._k))
            if algebra.size(part)
        }
