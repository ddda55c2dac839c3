"""Pair finders: what one is asked. They only propose, and the verifier alone says yes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.model.records import Face
from laxcore.model.system import System

Proposal = Mapping[str, object]
Attempt = Callable[["FinderProblem", Any], Iterable[Proposal]]
"""The part of a search that one task stands for."""
_MOST_OF_A_TASK = 4


class Search:
    """How widely one finder is to look, and where. This one does every task itself."""

    def __init__(self, size: int | None = None, degree: int = 1) -> None:
        self.size, self.degree = size, degree
        self.remarks: list[str] = []

    def spread(
        self, problem: FinderProblem, attempt: Attempt, tasks: Sequence[object]
    ) -> Iterator[Proposal]:
        for task in tasks:
            yield from attempted(problem, attempt, task)


def attempted(problem: FinderProblem, attempt: Attempt, task: object) -> Iterator[Proposal]:
    """A worker cannot wait to hear whether more are wanted, so every task stops after a few."""
    return islice(attempt(problem, task), _MOST_OF_A_TASK)


class _Given(NamedTuple):
    system: System
    face: Face
    algebra: Algebra


class FinderProblem(_Given):
    """Find a Lax pair of this system, which need not be consistent around the cube."""

    _search: Search | None = None

    @staticmethod
    def of(system: System, face: Face, algebra: Algebra, search: Search) -> FinderProblem:
        """It stays a tuple of three, which a finder may unpack."""
        problem = FinderProblem(system, face, algebra)
        vars(problem).update(_search=search)
        return problem

    @property
    def size(self) -> int:
        """That of the largest matrices to try."""
        usual = min(max(3, len(self.system.fields) + 1), 6)
        return (self._search and self._search.size) or usual

    @property
    def degree(self) -> int:
        """The highest in the fields at one site to try."""
        return self._search.degree if self._search else 1

    def spread(self, attempt: Attempt, tasks: Iterable[object]) -> Iterator[Proposal]:
        """What `attempt(problem, task)` yields for the tasks in order, wherever they are done."""
        return (self._search or Search()).spread(self, attempt, list(tasks))

    def tried(self, text: str) -> None:
        """Say for the report what is searched, or why nothing is."""
        if self._search:
            self._search.remarks.append(str(text))


class Finder(NamedTuple):
    """A named way to propose pairs, each with the keys of a system file's [lax] table."""

    name: str
    propose: Callable[[FinderProblem], Iterable[Proposal]]
    description: str = ""
