"""The search through the space of the unknowns.

At every moment each consistent member lies in a case that was found, or in one that is waiting.
A case that is not consistent gives way to smaller ones, so the search ends.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from laxcore.plugin import Run
from laxcore_plugins.analyses.conditions.family import Family, Locus
from laxcore_plugins.analyses.conditions.judge import Judge, Judgement, Kind
from laxcore_plugins.cases import Branch, Case, solve, start, step

_PATIENCE = 200
"""Steps of the solver before its cases are judged. Waiting lets the large ones go first."""
_SETTLED = (Kind.SOLUTION, Kind.DEGENERATE, Kind.UNJUDGED)


class Found(NamedTuple):
    case: Case
    judgement: Judgement
    holes: Sequence[Locus] = ()
    """The parts of the case that the judgement is not about."""


class Search:
    def __init__(self, run: Run, family: Family) -> None:
        self.family, self._space, self._judge = family, family.space, Judge(run, family)
        self.found: list[Found] = []
        self.branches: list[Branch] = start(self._space, Case(), family.demanded)
        self.cases: list[Case] = []
        self._searched_for_flaws: list[Case] = []

    def of(self, kind: Kind) -> list[Found]:
        return [found for found in self.found if found.judgement.kind is kind]

    def steps(self) -> Iterator[bool]:
        """Stops where nothing is half done. True comes before work that may take long."""
        patience = _PATIENCE
        while self.branches or self.cases:
            if not self.cases:
                patience = _PATIENCE
            if self.branches and patience:
                yield False
                patience -= 1
                items = step(self._space, self.branches.pop())
                self.cases += (item for item in items if isinstance(item, Case))
                self.branches += (item for item in items if isinstance(item, Branch))
                continue
            case = min(self.cases, key=lambda own: (own.codimension, len(own.nonzero)))
            if holder := next((own for own in self.found if self._holds(own, case)), None):
                self._look_at(case, self._left_out_by(holder))
            else:
                yield True
                self._take(case)
            self.cases = [own for own in self.cases if own != case]

    def _take(self, case: Case) -> None:
        judgement = self._judge(case)
        kind, member = judgement.kind, judgement.member
        if not member:
            return
        if kind not in _SETTLED:
            self.found.append(Found(case, judgement))
            self._look_at(case, judgement.special)
            searched = (self._space.lies_in(case, other) for other in self._searched_for_flaws)
            if self._judge.flaw(case) or not any(searched):  # One flaw hides the next.
                self._searched_for_flaws.append(case)
                self.cases += self._judge.flawed(case, member)
            return
        if kind is Kind.DEGENERATE and not judgement.special:
            case = self._space.closure(case)
        new = Found(case, judgement, self._holes(case, judgement))
        self._look_at(case, new.holes)
        for old in [own for own in self.found if own.judgement.kind in (kind, Kind.OPEN)]:
            if self._holds(new, old.case):
                self.found.remove(old)
                self._look_at(old.case, self._left_out_by(new))
        self.found.append(new)

    def _look_at(self, case: Case, loci: Iterable[Locus]) -> None:
        for locus in loci:
            self.branches += start(self._space, case, locus)

    def _holds(self, found: Found, case: Case) -> bool:
        """Whether the generic point of the case is dealt with."""
        if found.judgement.kind not in _SETTLED and case.codimension != found.case.codimension:
            return False
        space = self._space
        return space.lies_in(case, found.case) and not any(
            space.vanish(h, case) for h in found.holes
        )

    @staticmethod
    def _left_out_by(found: Found) -> list[Locus]:
        return [*([f] for f in found.case.nonzero), *found.holes]

    def _holes(self, case: Case, judgement: Judgement) -> list[Locus]:
        space, holes = self._space, list[Locus]()
        for other in sorted(self._others(case, judgement), key=lambda own: own.codimension):
            if not any(space.vanish(hole, other) for hole in holes):
                holes.append(space.equations(other, within=case))
        return holes

    def _others(self, case: Case, judgement: Judgement) -> Iterator[Case]:
        """The largest cases inside this one that are of another kind."""
        waiting, seen = [(case, judgement)], {case}
        while waiting:
            own, found = waiting.pop()
            smaller = [new for locus in found.special for new in solve(self._space, own, locus)]
            if (
                found.kind is Kind.SOLUTION
                and found.member
                and (own == case or self._judge.flaw(own))
            ):
                smaller += self._judge.flawed(own, found.member)
            for new in smaller:
                if new not in seen:
                    seen.add(new)
                    if (inner := self._judge(new)).kind is judgement.kind:
                        waiting.append((new, inner))
                    else:
                        yield new
