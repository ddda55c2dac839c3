"""The finder `graded`: L = kL₁ + L₀ and M = kM₁ + M₀, each part on one cyclic diagonal.

For 2 × 2 one part is diagonal and the other antidiagonal. The leading parts L₁ and M₁ must satisfy
the Lax equation themselves, and are listed. Given those, the next order in k is linear in L₀ and
M₀, and only the last is quadratic.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from laxcore.plugin import Finder, FinderProblem, hookimpl
from laxcore_plugins.finders.ansatz import (
    VIEWS,
    Ansatz,
    Cell,
    Numbers,
    Proposal,
    Shape,
    Square,
    Unknowns,
    View,
    flips_of,
    obstacle,
    proposals,
    without_conjugates,
)
from laxcore_plugins.finders.graded.leading import Leading, LeadingParts

__all__ = ["laxcore_finders"]

_LEADING_PARTS, _CASES = 12, 300
"""At most so many for each pair of diagonals and each degree, and for each leading part."""
_ALTERNATING_CASES = 50
"""The known pairs that alternate need under 30, and a leading part without one takes over 100."""


class Task(NamedTuple):
    simplest: bool
    """Whether to try only the simplest leading parts, on one diagonal for both L and M."""
    degree: int
    edge_poles: bool
    shape: Shape
    view: View

    def __str__(self) -> str:
        poles = ", with poles on the edges" * self.edge_poles
        return f"{self.shape} of degree {self.degree}{poles}"


def _diagonals(shape: Shape) -> Iterator[list[Cell]]:
    """The places of the leading entries, up to a renumbering of ψ at the odd sites."""
    rows, parities = range(shape.rows), shape.rows // shape.size
    choices = product(product(range(shape.size), repeat=parities), repeat=2)
    for a, b in sorted(choices, key=lambda ab: ab[0] != ab[1]):
        f, g = (
            [shape.column(d, i, own[shape.parity(i)]) for i in rows]
            for d, own in (("1", a), ("2", b))
        )
        # If both leading parts are diagonal, k → 1/k gives another of these cases.
        is_new = (a if "1" in shape.flips else b)[0] == 1 if shape.flips else any(a + b)
        if is_new and all(f[g[i]] == g[f[i]] for i in rows):
            yield [Cell(d, 1, i, own[i]) for d, own in (("1", f), ("2", g)) for i in rows]


def _ansatz(square: Square, task: Task, leading: Leading) -> Ansatz:
    """The rest of a row is taken relative to its leading entry, so no scalar factor matters."""
    unknowns, shape = Unknowns(), task.shape
    cells = {cell: {f: {0: number}} for cell, (f, number) in leading.entries.items()}
    for (direction, _, row, column), (f, _) in leading.entries.items():
        functions = square.on_an_edge(direction, task.degree, task.edge_poles, shape.parity(column))
        cell = Cell(direction, 0, row, shape.column(direction, row, column - row - 1))
        cells[cell] = unknowns.span(f * g for g in functions)
    return Ansatz(shape, cells, leading.ratios)


def _regraded(shape: Shape, pair: Numbers) -> Numbers:
    """After the gauge diag(1, k, k², …) only the N-th power of k is left, and is called k."""
    size, lowest = shape.size, dict[tuple[str, int], int]()
    powers = {cell: cell.power + cell.row % size - cell.column % size for cell in pair}
    for cell in sorted(powers, key=powers.__getitem__):
        lowest.setdefault((cell.direction, shape.parity(cell.row)), powers[cell])
    return {
        c._replace(power=(n - lowest[c.direction, shape.parity(c.row)]) // size): pair[c]
        for c, n in powers.items()
    }


def attempt(problem: FinderProblem, task: Task) -> Iterator[Proposal]:
    square = Square.of(problem, task.view)
    if task.edge_poles and not any(map(square.singular.edge_units, "12")):
        return
    cases = _ALTERNATING_CASES if task.shape.flips and problem.degree == 1 else _CASES
    for cells in _diagonals(task.shape):
        if task.simplest and cells[0].column != cells[task.shape.rows].column:
            continue
        parts = LeadingParts(square, task.shape, cells).up_to(task.degree)
        for leading in islice(parts, 1 if task.simplest else _LEADING_PARTS * task.degree):
            ansatz = _ansatz(square, task, leading)
            yield from proposals(square, ansatz, cases, partial(_regraded, task.shape))


def propose(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    if cause := obstacle(problem.system):
        problem.tried(cause)
        return
    size, degree = problem.size, problem.degree
    problem.tried(f"matrices on two cyclic diagonals, up to {size} × {size} and degree {degree}")
    yield from without_conjugates(problem, _search)


def _search(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    own_flips = flips_of(problem.system)
    # Signs double the number of unknowns, so larger matrices are then tried only on request.
    sizes, is_late, _ = problem.round
    sizes = [n for n in sizes if n == 2 or not own_flips or problem.is_size_given]
    plain = [(Shape(n, own_flips), view) for n in sizes for view in VIEWS]
    flips = ("1", "2", "12") if 2 in sizes and not own_flips else ()
    alternating = [(Shape(2, own), view) for view in VIEWS for own in flips]
    kinds = [(False, alternating), (True, plain + alternating)] if is_late else [(False, plain)]
    # With several fields each size takes long, so the likeliest pairs go first.
    fields = len(problem.system.fields)
    tasks = [
        Task(True, 1, False, *own) for own in plain if 1 < fields <= own[0].size and not is_late
    ]
    for degree, (edge_poles, shapes) in product(range(1, problem.degree + 1), kinds):
        likely = (own for own in shapes if problem.is_likely(own[0].size, bool(own[0].flips)))
        tasks += [Task(False, degree, edge_poles, *own) for own in likely]
    return problem.spread(attempt, tasks)


@hookimpl
def laxcore_finders() -> list[Finder]:
    return [Finder("graded", propose, "N × N, linear in k, on two cyclic diagonals", True)]
