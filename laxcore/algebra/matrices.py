"""Sparse matrices over any domain: each algorithm once.

>>> from laxcore.algebra.domains import RATIONALS, Residues
>>> a = [{0: 2, 1: 1}, {0: 5, 1: 4}]
>>> determinant(a, RATIONALS)
3
>>> inverse(a, Residues(7)) == [{0: 6, 1: 2}, {0: 3, 1: 3}]
True
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from laxcore.algebra.domains import Domain

Sparse = list[dict[int, Any]]
"""For each row, its entries by column, counted from 0. What is left out is zero."""


def identity(size: int, domain: Domain) -> Sparse:
    one = domain.integer(1)
    return [{i: one} for i in range(size)]


def transposed(matrix: Sparse, columns: int) -> Sparse:
    result: Sparse = [{} for _ in range(columns)]
    for i, row in enumerate(matrix):
        for j, entry in row.items():
            result[j][i] = entry
    return result


def submatrix(matrix: Sparse, rows: Sequence[int]) -> Sparse:
    """The square part in these rows and the same columns."""
    return [{n: matrix[i][j] for n, j in enumerate(rows) if j in matrix[i]} for i in rows]


def entries(matrix: Sparse) -> list[Any]:
    return [entry for row in matrix for entry in row.values()]


def refilled(matrix: Sparse, values: Iterable[Any]) -> Sparse:
    """The matrix of the same pattern with `values` in the order of `entries`."""
    source = iter(values)
    return [{j: next(source) for j in row} for row in matrix]


def product(left: Sparse, right: Sparse, domain: Domain) -> Sparse:
    result, normal = [], domain.normal
    for row in left:
        total: dict[int, Any] = {}
        for middle, a in row.items():
            for j, b in right[middle].items():
                total[j] = total[j] + a * b if j in total else a * b
        for j, entry in total.items():
            total[j] = normal(entry)
        result.append(total)
    return result


def plus_scalar(matrix: Sparse, scalar: Any, domain: Domain) -> Sparse:
    return [
        row | {i: domain.normal(row[i] + scalar) if i in row else scalar}
        for i, row in enumerate(matrix)
    ]


def trace(matrix: Sparse, domain: Domain) -> Any:
    return domain.sum(row[i] for i, row in enumerate(matrix) if i in row)


def trace_of_product(left: Sparse, right: Sparse, domain: Domain) -> Any:
    return domain.sum(
        a * right[j][i] for i, row in enumerate(left) for j, a in row.items() if i in right[j]
    )


def characteristic(matrix: Sparse, count: int, domain: Domain) -> Iterator[tuple[Any, Sparse]]:
    """The first coefficients c_j of det(λ − A) = λⁿ + c₁λⁿ⁻¹ + ..., each with a matrix B_j.

    The method of Faddeev and LeVerrier divides by integers only. At its end A B_n = −c_n.
    """
    b = identity(len(matrix), domain)
    for j in range(1, count + 1):
        c = domain.divide(-trace_of_product(matrix, b, domain), domain.integer(j))
        yield c, b
        if j < count:
            b = plus_scalar(product(matrix, b, domain), c, domain)


# Gaussian elimination


def _without_zeros(row: Mapping[Any, Any], domain: Domain) -> dict[Any, Any]:
    normal, is_zero = domain.normal, domain.is_zero
    return {j: own for j, entry in row.items() if not is_zero(own := normal(entry))}


def _subtract(row: dict[Any, Any], multiple: Any, other: Mapping[Any, Any], domain: Domain) -> None:
    normal, is_zero = domain.normal, domain.is_zero
    for j, entry in other.items():
        row[j] = value = normal(row[j] - multiple * entry if j in row else -(multiple * entry))
        if is_zero(value):
            del row[j]


class Echelon:
    """The span of some rows, in reduced row echelon form. Columns are any keys that sort."""

    def __init__(self, domain: Domain, rows: Iterable[Mapping[Any, Any]] = ()) -> None:
        self._domain = domain
        self._tails: dict[Any, dict[Any, Any]] = {}
        """The rows without their leading 1, with which nothing need be computed."""
        for row in rows:
            self.add(row)

    def __len__(self) -> int:
        """The rank."""
        return len(self._tails)

    @property
    def rows(self) -> dict[Any, dict[Any, Any]]:
        """For each pivot column, its row, with a 1 there."""
        one = self._domain.integer(1)
        return {column: {column: one, **tail} for column, tail in self._tails.items()}

    def rest(self, row: Mapping[Any, Any]) -> dict[Any, Any]:
        """What is left of a row outside the span."""
        rest = _without_zeros(row, self._domain)
        for column in [j for j in rest if j in self._tails]:
            _subtract(rest, rest.pop(column), self._tails[column], self._domain)
        return rest

    def add(self, row: Mapping[Any, Any]) -> bool:
        """Whether the rank grew."""
        domain, rest = self._domain, self.rest(row)
        if not rest:
            return False
        pivot = rest.pop(column := min(rest))
        scale = domain.divide(domain.integer(1), pivot) if rest else None
        rest = {j: domain.normal(entry * scale) for j, entry in rest.items()}
        for other in self._tails.values():
            if column in other:
                _subtract(other, other.pop(column), rest, domain)
        self._tails[column] = rest
        return True


def kernel(rows: Iterable[Mapping[int, Any]], columns: int, domain: Domain) -> Sparse:
    """A basis of the vectors that every row sends to zero."""
    basis = Echelon(domain, rows).rows
    return [
        {free: domain.integer(1)}
        | {pivot: domain.normal(-row[free]) for pivot, row in basis.items() if free in row}
        for free in range(columns)
        if free not in basis
    ]


def solve(a: Sparse, b: Sparse, domain: Domain) -> Sparse:
    """a⁻¹b. Raises ZeroDivisionError if a is singular."""
    n = len(a)
    beside = (x | {n + j: entry for j, entry in y.items()} for x, y in zip(a, b, strict=True))
    basis = Echelon(domain, beside).rows
    if any(i not in basis for i in range(n)):
        raise ZeroDivisionError
    return [{j - n: entry for j, entry in basis[i].items() if j >= n} for i in range(n)]


def inverse(matrix: Sparse, domain: Domain) -> Sparse:
    """Raises ZeroDivisionError if the matrix is singular."""
    return solve(matrix, identity(len(matrix), domain), domain)


def determinant(matrix: Sparse, domain: Domain) -> Any:
    """Short rows and small pivots go first, which keeps rational functions from swelling."""
    rows, columns = [_without_zeros(row, domain) for row in matrix], list(range(len(matrix)))
    pivots, zero = [], domain.integer(0)
    while len(rows) > 2:
        i = min(range(len(rows)), key=lambda i: len(rows[i]))
        if not (row := rows.pop(i)):
            return zero
        column = min(row, key=lambda j: (domain.size(row[j]), j))
        pivot = row.pop(column)
        pivots.append(-pivot if (i + columns.index(column)) % 2 else pivot)
        columns.remove(column)
        if others := [other for other in rows if column in other]:
            scale = domain.divide(domain.integer(1), pivot)
            for other in others:
                _subtract(other, domain.normal(other.pop(column) * scale), row, domain)
    last = [[row.get(j, zero) for j in columns] for row in rows]
    minor = last[0][0] if len(last) == 1 else last[0][0] * last[1][1] - last[0][1] * last[1][0]
    return domain.product([*pivots, minor])
