"""Fractions with operators, and sparse matrices of anything that has them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from laxcore.algebra.polynomial import NOUGHT, Quotient
from laxcore.algebra.protocol import Element
from laxcore.algebra.ring import Algebra, Pair

Rows = tuple[tuple[Quotient, ...], ...]
"""A matrix as plain data."""
Sparse = list[dict[int, Any]]
"""For each row, its non-zero entries by column."""


class Ratio:
    """A rational function in lowest terms. Every operation takes a gcd, so keep these small."""

    def __init__(self, algebra: Algebra, pair: Pair) -> None:
        self.algebra = algebra
        self.top, self.bottom = self.pair = algebra.cancel(algebra.reduce(pair))
        if not algebra.size(self.bottom):
            raise ZeroDivisionError

    def __bool__(self) -> bool:
        return bool(self.algebra.size(self.top))

    def __neg__(self) -> Ratio:
        return Ratio(self.algebra, (-self.top, self.bottom))

    def __add__(self, other: Ratio) -> Ratio:
        own, others = self.algebra.cancel([self.bottom, other.bottom])
        return Ratio(self.algebra, (self.top * others + other.top * own, self.bottom * others))

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.algebra, (self.top * other.top, self.bottom * other.bottom))

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio(self.algebra, (self.top * other.bottom, self.bottom * other.top))

    @property
    def size(self) -> int:
        return self.algebra.size(self.top) + self.algebra.size(self.bottom)

    def plain(self) -> Quotient:
        return self.algebra.quotient(self.pair)


def whole(algebra: Algebra, a: Element) -> Ratio:
    return Ratio(algebra, (a, algebra.one))


def lifted(algebra: Algebra, rows: Rows) -> Sparse:
    return [{j: Ratio(algebra, algebra.pair(e)) for j, e in enumerate(row) if e} for row in rows]


def given(algebra: Algebra, rows: Rows, values: Mapping[str, Pair]) -> Sparse:
    """The matrix with `values` put in."""
    return [
        {
            j: Ratio(algebra, algebra.substitute(algebra.pair(e), values))
            for j, e in enumerate(row)
            if e
        }
        for row in rows
    ]


def plain(matrix: Sparse) -> Rows:
    return tuple(
        tuple(row[j].plain() if row.get(j) else NOUGHT for j in range(len(matrix)))
        for row in matrix
    )


def renamed(rows: Rows, names: Mapping[str, str]) -> Rows:
    return tuple(tuple(entry.renamed(names) for entry in row) for row in rows)


def entries(matrix: Sparse) -> list[Any]:
    return [entry for row in matrix for entry in row.values()]


def refilled(matrix: Sparse, values: Iterable[Any]) -> Sparse:
    """The matrix of the same pattern with `values` in the order of `entries`."""
    source = iter(values)
    return [{j: next(source) for j in row} for row in matrix]


def cleared(algebra: Algebra, rows: Sequence[Sequence[Quotient]]) -> tuple[Sparse, Element]:
    """A matrix of polynomials, and the denominator that was taken out of it."""
    matrix = [{j: algebra.pair(e) for j, e in enumerate(row) if e} for row in rows]
    *tops, bottom = algebra.over_one_denominator(entries(matrix))
    return refilled(matrix, tops), bottom


def product(left: Sparse, right: Sparse | Mapping[int, dict[int, Any]]) -> Sparse:
    result: Sparse = []
    for row in left:
        total: dict[int, Any] = {}
        for middle, a in row.items():
            for j, b in right[middle].items():
                total[j] = total[j] + a * b if j in total else a * b
        result.append(total)
    return result


def _subtract(row: dict[int, Ratio], multiple: Ratio, other: dict[int, Ratio]) -> None:
    for j, entry in other.items():
        row[j] = row[j] - multiple * entry if j in row else -(multiple * entry)
        if not row[j]:
            del row[j]


def echelon(rows: Iterable[dict[int, Ratio]]) -> dict[int, dict[int, Ratio]]:
    """The reduced row echelon form: for each pivot column, its row, with a 1 there."""
    basis: dict[int, dict[int, Ratio]] = {}
    for given in rows:
        row = {j: entry for j, entry in given.items() if entry}
        for column in [j for j in row if j in basis]:
            _subtract(row, row[column], basis[column])
        if row:
            column = min(row)
            row = {j: entry / row[column] for j, entry in row.items()}
            for other in basis.values():
                if column in other:
                    _subtract(other, other[column], row)
            basis[column] = row
    return basis


def kernel(algebra: Algebra, rows: Iterable[dict[int, Ratio]], columns: int) -> Sparse:
    basis, one = echelon(rows), whole(algebra, algebra.one)
    return [
        {free: one} | {pivot: -row[free] for pivot, row in basis.items() if free in row}
        for free in range(columns)
        if free not in basis
    ]


def inverse(algebra: Algebra, matrix: Sparse) -> Sparse:
    """Raises ZeroDivisionError if the matrix is singular."""
    n, one = len(matrix), whole(algebra, algebra.one)
    basis = echelon(row | {n + i: one} for i, row in enumerate(matrix))
    if any(column >= n for column in basis):
        raise ZeroDivisionError
    return [{j - n: entry for j, entry in basis[i].items() if j >= n} for i in range(n)]


def determinant(algebra: Algebra, matrix: Sparse) -> Ratio:
    """Of a square matrix of Ratios whose columns are numbered from 0."""
    rows, columns = [dict(row) for row in matrix], list(range(len(matrix)))
    result = whole(algebra, algebra.one)
    while len(rows) > 2:
        i = min(range(len(rows)), key=lambda i: len(rows[i]))
        row = rows.pop(i)
        if not row:
            return whole(algebra, algebra.zero)
        column = min(row, key=lambda j: (row[j].size, j))
        result = result * (-row[column] if (i + columns.index(column)) % 2 else row[column])
        columns.remove(column)
        for other in rows:
            if column in other:
                _subtract(other, other[column] / row[column], row)
    zero = whole(algebra, algebra.zero)
    last: list[list[Ratio]] = [[row.get(j, zero) for j in columns] for row in rows]
    if len(last) == 1:
        return result * last[0][0]
    return result * (last[0][0] * last[1][1] - last[0][1] * last[1][0])
