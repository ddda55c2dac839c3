"""The finder `nilpotent`: 2 × 2 and 3 × 3 pairs whose leading parts in k have rank one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from laxcore.plugin import Finder, FinderProblem, hookimpl
from laxcore_plugins.finders.ansatz import (
    VIEWS,
    Proposal,
    Square,
    View,
    flips_of,
    obstacle,
    proposals,
    without_conjugates,
)
from laxcore_plugins.finders.nilpotent.families import second_order, third_order

__all__ = ["laxcore_finders"]

_FAMILIES = {2: second_order, 3: third_order}
_CASES = 300
"""At most so many for each ansatz."""


class Task(NamedTuple):
    degree: int
    view: View
    size: int

    def __str__(self) -> str:
        return f"{self.size} × {self.size} of degree {self.degree}"


def attempt(problem: FinderProblem, task: Task) -> Iterator[Proposal]:
    square = Square.of(problem, task.view)
    for ansatz in _FAMILIES[task.size](square, task.degree):
        yield from proposals(square, ansatz, _CASES)


def propose(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    if cause := obstacle(problem.system) or "it takes no signs" * bool(flips_of(problem.system)):
        problem.tried(cause)
        return
    size, degree = min(problem.size, max(_FAMILIES)), problem.degree
    problem.tried(f"leading parts of rank one, up to {size} × {size} and degree {degree}")
    if problem.round.is_late or problem.system.fields[1:]:
        yield from without_conjugates(problem, _search)


def _search(problem: FinderProblem) -> Iterator[Mapping[str, object]]:
    # The 2 × 2 family has a sign in a scale factor, which may double the order of a symmetry.
    sizes = [n for n in problem.round.sizes if n in _FAMILIES and problem.is_likely(n, n == 2)]
    # For two fields it is the likeliest of all, as for Toda and NLS, and so it comes early.
    early = [2] * (len(problem.system.fields) == 2)
    sizes = [n for n in sizes if (n in early) != problem.round.is_late]
    tasks = product(range(1, problem.degree + 1), VIEWS, sizes)
    return problem.spread(attempt, map(Task._make, tasks))


@hookimpl
def laxcore_finders() -> list[Finder]:
    return [Finder("nilpotent", propose, "2 × 2 and 3 × 3, with leading parts of rank one", True)]
