"""Pair finders: what one is asked. They only propose, and the verifier alone says yes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from laxcore.algebra.arithmetic import Algebra
from laxcore.lattice.records import Face
from laxcore.lattice.sites import Site
from laxcore.lattice.system import System

Proposal = Mapping[str, object]
Attempt = Callable[["FinderProblem", Any], Iterable[Proposal]]
"""The part of a search that one task stands for."""
_MOST_OF_A_TASK = 4


class Round(NamedTuple):
    """What a finder that is asked in rounds is to try now."""

    sizes: Sequence[int] = ()
    is_late: bool = False
    """Each size has an early round for the plainest pairs, and a late one for the dearer."""
    is_first: bool = False


class Search:
    """How widely one finder is to look, and where. This one does every task itself."""

    def __init__(self, size: int | None = None, degree: int = 1) -> None:
        self.size, self.degree = size, degree
        self.round = Round()
        self.order = 0
        """Some direction has no symmetry of a lower order than this."""
        self.remarks: list[str] = []
        self.warnings: list[str] = []

    def spread(
        self, problem: FinderProblem, attempt: Attempt, tasks: Sequence[object]
    ) -> Iterator[Proposal]:
        for task in tasks:
            yield from attempted(problem, attempt, task)


def attempted(problem: FinderProblem, attempt: Attempt, task: object) -> Iterator[Proposal]:
    """A worker cannot wait to hear whether more are wanted, so every task stops after a few."""
    return islice(attempt(problem, task), _MOST_OF_A_TASK)


@dataclass(frozen=True)
class FinderProblem:
    """Find a Lax pair of this system, which need not be consistent around the cube."""

    system: System
    face: Face
    algebra: Algebra
    search: Search = field(default_factory=Search)
    others: Mapping[Site, Face] = field(default_factory=dict)
    """With signs, the faces of the other classes of square. `face` is that at the origin."""
    memo: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)
    """For what one task works out and the later ones in the same process may use."""

    def face_at(self, site: Site) -> Face:
        return self.others.get(self.system.classes.first(site), self.face)

    @property
    def size(self) -> int:
        """That of the largest matrices to try."""
        usual = min(max(3, len(self.system.fields) + 1), 6)
        return self.search.size or usual

    @property
    def is_size_given(self) -> bool:
        return bool(self.search.size)

    @property
    def round(self) -> Round:
        return self.search.round

    def is_likely(self, size: int, alternates: bool = False) -> bool:
        """N × N matrices give symmetries up to order N − 1, or twice that if they alternate."""
        return self.search.order <= (size - 1) * (1 + alternates)

    @property
    def degree(self) -> int:
        """The highest in the fields at one site to try."""
        return self.search.degree

    def spread(self, attempt: Attempt, tasks: Iterable[object]) -> Iterator[Proposal]:
        """What `attempt(problem, task)` yields for the tasks in order, wherever they are done."""
        return self.search.spread(self, attempt, list(tasks))

    def tried(self, text: str) -> None:
        """Say for the report what is searched, or why nothing is."""
        self.search.remarks.append(str(text))
