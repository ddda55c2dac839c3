"""What the next rows say about the highest derivative of a local formula on one row.

Let x_t = G(x[−k,0], …, x[k,0]) be a symmetry, and g = ∂G/∂x[k,0]. The linearised equation gives
g = S g' T⁻¹, where g' is g on the next row. S and T are the matrices ∂x/∂x' at the columns 0 and k,
with the column before each held fixed. The mixed derivative of a conserved density obeys a like
equation, and a first integral is the same on all rows.

Now keep a far row fixed. Each row between has one site that can be varied freely, and each such
variation changes the first row by some δx, and g by Y g − g Z with known Y and Z. The variations
soon outnumber the fields of the row. Those that leave the row alone must leave g alone, which is a
linear condition on g. The others give its derivatives.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

from laxcore.plugin import matrices
from laxcore_plugins.analyses.local.quad import HERE, Place, minus, on_row
from laxcore_plugins.analyses.local.solutions import Dense, Numbers, Sampler, Solution, dot


class Window(NamedTuple):
    """The sites of a row on which a formula depends, with the end in question last."""

    direction: int
    columns: range
    origin: Place = HERE

    def row(self, across: int = 0) -> list[Place]:
        return [on_row(self.direction, along, across) for along in self.columns]

    def rows(self, corner: Place, depth: int) -> list[list[Place]]:
        """This one and the next, on the side towards which a rule for `corner` works."""
        step = 1 if corner[2 - self.direction] else -1
        return [self.row(step * level) for level in range(depth + 1)]


class Frame(NamedTuple):
    """A column at which S or T is taken, and the neighbour that is held fixed."""

    column: int
    fixed: int


class Jet(NamedTuple):
    """What the variations leave, at one point."""

    gradients: Dense
    """Of the first integrals in the window."""
    freedom: int
    """The number of independent g."""
    slopes: list[int]
    """The gradient of log g; for several g or entries, that of the logarithm of a minor."""

    @property
    def is_empty(self) -> bool:
        """Whether the conditions have full rank."""
        return not self.gradients and not self.freedom


class Transport:
    """Raises ZeroDivisionError if the square cannot be solved at the end in question.

    That counts as the case with edge equations, too, since the fields of a row are then not free.
    """

    def __init__(self, sampler: Sampler, window: Window, frames: Sequence[Frame] = ()) -> None:
        self.sampler, self.window, self._frames = sampler, window, frames
        self._size = len(sampler.quad.fields)
        self.names = sampler.quad.at(window.row())

    @staticmethod
    def of_symmetry(sampler: Sampler, window: Window) -> Transport:
        last = len(window.columns) - 1
        return Transport(sampler, window, [Frame(last // 2, last // 2 - 1), Frame(last, last - 1)])

    @staticmethod
    def of_density(sampler: Sampler, window: Window) -> Transport:
        last = len(window.columns) - 1
        return Transport(sampler, window, [Frame(0, 1), Frame(last, last - 1)])

    @cached_property
    def depth(self) -> int:
        """The number of rows after which further ones were seen to say nothing new."""
        numbers, size = self.sampler.numbers(), self._size
        variations = self._variations(self.solution(numbers), 2 * (len(self.window.columns) + size))
        columns = numbers.field.echelon(list(zip(*variations, strict=True)))
        return max(row.index(1) for row in columns) // size + 1

    def solution(self, numbers: Numbers) -> Solution:
        return Solution(numbers, self.window.row(), self.window.origin, named=True)

    def jet(self, solution: Solution | None = None, depth: int | None = None) -> Jet:
        """By default at a random solution, and with as many rows as say something."""
        solution = self.solution(self.sampler.numbers()) if solution is None else solution
        field, width, size = solution.numbers.field, len(self.names), self._size
        rows = field.echelon(self._variations(solution, depth or self.depth))
        moving = [row for row in rows if any(row[:width])]
        gradients = field.kernel([row[:width] for row in moving], width)
        if not self._frames:
            return Jet(gradients, 0, [])
        actions = [self._action(row[width:]) for row in rows]
        conditions = [own for action in actions[len(moving) :] for own in action]
        basis = field.kernel(conditions, size**2)
        # Each g of the basis has a last entry 1, in a place where the others have 0.
        entries = [max(i for i, c in enumerate(g) if c) for g in basis]
        slopes = [
            sum(dot(action[i], g) for i, g in zip(entries, basis, strict=True)) % field.prime
            for action in actions[: len(moving)]
        ]
        return Jet(gradients, len(basis), slopes)

    def _action(self, changes: Sequence[int]) -> Dense:
        """The matrix of g → Y g − g Z."""
        size, (first, _) = self._size, self._frames
        cells = list(product(range(size), repeat=2))
        Y, Z = (dict(zip(cells, changes[i:], strict=False)) for i in (0, size**2))
        if first.fixed > first.column:  # A second derivative is a form, and no map.
            Y = {(a, b): -Y[b, a] for a, b in cells}
        return [[Y[a, c] * (b == d) - Z[d, b] * (a == c) for c, d in cells] for a, b in cells]

    def _variations(self, solution: Solution, depth: int) -> Dense:
        """Each as δx on the first row, then Y and Z. Those that start nearest come first."""
        if self.sampler.quad.rule.edges:
            raise ZeroDivisionError
        size, prime = self._size, solution.numbers.prime
        width, variations = len(self.names), list[list[int]]()
        rows = self.window.rows(self.sampler.quad.rule.corner, depth)
        for near, far in reversed(list(pairwise(rows))):
            steps = [
                _step(solution, *own) for own in zip(pairwise(near), pairwise(far), strict=True)
            ]
            frames = [_frame(solution, near, far, own) for own in self._frames]
            nothing = [0] * (width + len(frames) * size**2)
            starts = [([int(i == j) for j in range(size)], nothing) for i in range(size)]
            old, variations = [*starts, *((nothing[:size], own) for own in variations)], []
            for new, before in old:
                new = list(new)
                for i, step in enumerate(steps):
                    known = new[-size:] + before[i * size : (i + 2) * size]
                    new += [dot(row, known) % prime for row in step]
                for count, (frame, rows_of) in enumerate(zip(self._frames, frames, strict=True)):
                    cell = slice(min(frame) * size, (max(frame) + 1) * size)
                    own = before[width + count * size**2 :][: size**2]
                    known = new[cell] + before[cell] + own
                    new += [dot(row, known) % prime for row in rows_of]
                variations.append(new)
        return variations


def _product(a: Dense, b: Dense, prime: int) -> Dense:
    columns = list(zip(*b, strict=True))
    return [[dot(row, column) % prime for column in columns] for row in a]


def _minus_inverse(a: Dense, numbers: Numbers) -> Dense:
    if len(a) == 1:
        return [[numbers.domain.divide(-1, a[0][0])]]
    rows = matrices.inverse([dict(enumerate(row)) for row in a], numbers.domain)
    return [[-row.get(j, 0) for j in range(len(a))] for row in rows]


def _square(near: Sequence[Place], far: Sequence[Place]) -> Place:
    return min(*near, *far)


def _step(solution: Solution, near: Sequence[Place], far: Sequence[Place]) -> Dense:
    """δx at the second near corner, from δx at the first and at the two far ones."""
    if (key := (*near, *far)) not in solution.steps:
        square, numbers = _square(near, far), solution.numbers
        blocks = (solution.jacobian(square, own) for own in (near[0], *far))
        beside = [[*a, *b, *c] for a, b, c in zip(*blocks, strict=True)]
        solve = _minus_inverse(solution.jacobian(square, near[1]), numbers)
        solution.steps[key] = _product(solve, beside, numbers.prime)
    return solution.steps[key]


def _frame(solution: Solution, near: Sequence[Place], far: Sequence[Place], frame: Frame) -> Dense:
    """The entries of δS S⁻¹ + S Y S⁻¹, from δx at the four corners and the entries of Y."""
    numbers, cell = solution.numbers, slice(min(frame), max(frame) + 1)
    square, prime, quad = _square(near[cell], far[cell]), numbers.prime, numbers.sampler.quad
    here, there = near[frame.column], far[frame.column]
    A, B = solution.jacobian(square, here), solution.jacobian(square, there)
    solve = _minus_inverse(A, numbers)
    S, inverse = _product(solve, B, prime), _product(_minus_inverse(B, numbers), A, prime)
    columns = []
    # From A S + B = 0 follows δS S⁻¹ = −A⁻¹(δA + δB S⁻¹).
    for name in quad.at(minus(own, square) for own in (*near[cell], *far[cell])):
        rows = zip(
            solution.jacobian(square, here, name),
            _product(solution.jacobian(square, there, name), inverse, prime),
            strict=True,
        )
        total = [[x + y for x, y in zip(a, b, strict=True)] for a, b in rows]
        columns.append([entry for row in _product(solve, total, prime) for entry in row])
    cells = list(product(range(len(S)), repeat=2))
    columns += [[S[a][c] * inverse[d][b] for a, b in cells] for c, d in cells]
    return list(map(list, zip(*columns, strict=True)))
