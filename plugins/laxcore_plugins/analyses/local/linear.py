"""A linear condition on a local formula, solved modulo a prime and then with its parameters."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from operator import add, mul, sub
from typing import NamedTuple

from laxcore.plugin import Polynomial
from laxcore_plugins.analyses.local.ansatz import Column, Powers, Term
from laxcore_plugins.analyses.local.formula import Formula
from laxcore_plugins.analyses.local.interpolation import interpolated
from laxcore_plugins.analyses.local.quad import CORNERS, HERE, Place, Quad, plus, sign_at
from laxcore_plugins.analyses.local.solutions import Dense, Numbers, Sampler, Solution, Tangent, dot

Values = list[int]
"""Of one function, at some solutions in turn."""
_ByParity = Mapping[Place, Sequence[int]]
_AT_ONCE = 128
"""Solutions in one batch, whose products are all held in memory."""
_MOST_FOUND = 12
"""With one twist. Only an equation with infinitely many has more."""


class Probe(NamedTuple):
    """The parts of a formula at one place, each with a weight; or their slopes along a tangent."""

    solution: Solution
    place: Place
    weights: Mapping[int, int]
    tangent: Tangent | None = None


Condition = Callable[[Numbers, Place], Sequence[Probe]]
"""Gives probes whose sum vanishes, at a new random solution with the signs of an origin."""


def linearised(quad: Quad, held: Sequence[Place], numbers: Numbers, origin: Place) -> list[Probe]:
    """A random combination of the linearised equations on one square, for a flow on `held`."""
    solution = Solution(numbers, [plus(own, corner) for own in held for corner in CORNERS], origin)
    mix, probes = [numbers.draw() for _ in quad.equations[HERE]], []
    for corner in CORNERS:
        columns = zip(*solution.jacobian(HERE, corner), strict=True)
        weights = {i: dot(mix, own) % numbers.prime for i, own in enumerate(columns)}
        probes.append(Probe(solution, corner, weights))
    return probes


class _Batch:
    """Like probes at many solutions. Products that start alike share their work."""

    def __init__(self, probes: Sequence[Probe]) -> None:
        self._probes, (solution, self._place, weights, tangent) = probes, probes[0]
        self._prime, self._local = solution.numbers.prime, solution.numbers.sampler.local
        self._home, self._is_slope = solution.home(self._place), tangent is not None
        n, m = plus(solution.origin, self._place)
        self.parity = n % 2, m % 2
        self._products: dict[tuple[int, Powers], Values] = {
            (part, ()): [own.weights[part] for own in probes] for part in weights
        }
        self._slopes: dict[Powers, Values] = {(): [0] * len(probes)}
        self._powers: dict[tuple[Polynomial, int], Values] = {}

    def of(self, term: Term) -> Values | None:
        if term.home != self._home or (term.part, ()) not in self._products:
            return None
        values = self._product(term.part, term.powers)
        if not self._is_slope:
            return values
        return list(map(mul, values, self._slope(((term.log, 1),) if term.log else term.powers)))

    def _power(self, f: Polynomial, exponent: int) -> Values:
        if (f, exponent) not in self._powers:
            if exponent == 1:
                local = self._local(f)
                values = [own.solution.value(local, self._place) for own in self._probes]
            else:
                values = [pow(a, exponent, self._prime) for a in self._power(f, 1)]
            self._powers[f, exponent] = values
        return self._powers[f, exponent]

    def _product(self, part: int, powers: Powers) -> Values:
        if (values := self._products.get((part, powers))) is None:
            pairs = map(mul, self._product(part, powers[:-1]), self._power(*powers[-1]))
            values = self._products[part, powers] = list(map(self._prime.__rmod__, pairs))
        return values

    def _slope(self, powers: Powers) -> Values:
        """Of the logarithm."""
        if (values := self._slopes.get(powers)) is None:
            (f, exponent), prime = powers[-1], self._prime
            if powers[1:]:
                values = list(map(add, self._slope(powers[:-1]), self._slope(powers[-1:])))
            elif exponent != 1:
                values = [exponent * a for a in self._slope(((f, 1),))]
            else:
                local, place = self._local(f), self._place
                values = [
                    own.solution.slope(local, place, own.tangent or {}) for own in self._probes
                ]
                if any(values):
                    values = [
                        a * b % prime for a, b in zip(values, self._power(f, -1), strict=True)
                    ]
            self._slopes[powers] = values
        return values


class _Table:
    """A condition's value for each column, at some solutions for each class of origin.

    The parts from sites of different parity are kept apart, so that it serves for every twist.
    """

    def __init__(self, numbers: Numbers, condition: Condition) -> None:
        self._numbers, self._condition, self._prime = numbers, condition, numbers.prime
        self._blocks: list[tuple[Sequence[Sequence[Probe]], list[_ByParity]]] = []
        self._count = 0

    def covering(self, columns: Sequence[Column], count: int) -> _Table:
        """The columns must start with those that it has already."""
        numbers = self._numbers
        for origin, done in product(
            numbers.sampler.quad.homes, range(self._count, count, _AT_ONCE)
        ):
            size = min(_AT_ONCE, count - done)
            each = (self._condition(numbers.elsewhere(), origin) for _ in range(size))
            self._blocks.append((list(zip(*each, strict=True)), []))
        self._count = count
        for probes, sums in self._blocks:
            batches = list(map(_Batch, probes))
            sums += [self._summed(batches, own) for own in columns[len(sums) :]]
        return self

    def _summed(self, batches: Sequence[_Batch], column: Column) -> _ByParity:
        sums: dict[Place, Iterable[int]] = {}
        for batch, term in product(batches, column):
            if values := batch.of(term):
                key = batch.parity
                sums[key] = map(add, sums[key], values) if key in sums else values
        return {key: array("Q", map(self._prime.__rmod__, own)) for key, own in sums.items()}

    def rows(self, twist: Place) -> Dense:
        rows: Dense = []
        for probes, block in self._blocks:
            columns = []
            for parts in block:
                total: Iterable[int] = [0] * len(probes[0])
                for parity, values in parts.items():
                    total = map(add if sign_at(twist, parity) > 0 else sub, total, values)
                columns.append(map(self._prime.__rmod__, total))
            rows += map(list, zip(*columns, strict=True))
        return rows


class Search:
    def __init__(self, sampler: Sampler, columns: Sequence[Column], condition: Condition) -> None:
        self._sampler, self._condition, self._numbers = sampler, condition, sampler.numbers()
        self._table, self._columns = _Table(self._numbers, condition), list[Column]()
        self.add(columns)

    def add(self, columns: Sequence[Column]) -> int:
        """Returns the number that the first of them gets."""
        self._columns += columns
        self._table.covering(self._columns, len(self._columns))
        return len(self._columns) - len(columns)

    def kernel(self, twist: Place) -> list[dict[int, int]]:
        """Each vector ends with another column, and needs only the earliest before that."""
        vectors = self._numbers.field.kernel(self._table.rows(twist), len(self._columns))
        return [{i: c for i, c in enumerate(vector) if c} for vector in vectors]

    def formulas(self, test: Condition) -> Iterator[Formula]:
        """The simplest solutions, but only those for which `test` has independent values."""
        field, table = self._numbers.field, None
        for twist in self._sampler.quad.twists:
            if kernel := self.kernel(twist):
                table = table or _Table(self._numbers, test).covering(self._columns, _MOST_FOUND)
                rows = [
                    [sum(row[i] * c for i, c in vector.items()) % field.prime for vector in kernel]
                    for row in table.rows(twist)
                ]
                yield from (self.exact(twist, kernel[row.index(1)]) for row in field.echelon(rows))

    def exact(self, twist: Place, vector: Mapping[int, int]) -> Formula:
        """The last column that the vector holds has the coefficient 1. May raise Undecided."""
        sampler, support = self._sampler, [self._columns[i] for i in vector]

        def box(numbers: Numbers) -> list[int]:
            rows = _Table(numbers, self._condition).covering(support, len(support)).rows(twist)
            if len(kernel := numbers.field.kernel(rows, len(support))) != 1:
                raise ZeroDivisionError
            return kernel[0]

        coefficients = interpolated(sampler, box, sampler.quad.constants)
        return Formula.of(sampler.quad, twist, support, coefficients)
