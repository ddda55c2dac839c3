"""One screening, as the command line and Python both ask for it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from typing import cast

from laxcore.base.errors import InputError
from laxcore.base.lazy import lazy
from laxcore.commands.screen import workers
from laxcore.commands.screen.candidate import Candidate, Prepared, Screened
from laxcore.commands.screen.family import Family, Member
from laxcore.commands.screen.keep import Keep
from laxcore.commands.screen.stamps import Stamps
from laxcore.runtime.context import Context


class Screening:
    """Bad options are refused at once. Workers start with the first line, and end with `close`."""

    def __init__(
        self,
        context: Context,
        *,
        has_candidates: bool,
        jobs: int | None,
        executor: Executor | None = None,
        entropy: bool,
        family: object,
        unknowns: object,
        values: object,
        keep: object,
        distinct: bool,
    ) -> None:
        if has_candidates == (family is not None):
            raise InputError("give either a FILE of candidates or --family FORMULA")
        if family is None and (unknowns or values):
            raise InputError("--unknowns and --values go with --family")
        self.keep = Keep.of(keep, distinct)
        self._asked = workers.with_growth(context) if entropy or self.keep.by_growth else context
        self.family = None if family is None else Family.read(context, family, unknowns, values)
        # The options for reading have been applied to the family, once and for all.
        self.context = (
            self._asked.but(declared={}, set={}, equation=()) if self.family else self._asked
        )
        self._crew = workers.crew_of(self.context, jobs, executor)
        self.counts = Counter[str]()
        """Of the candidates that are not kept, by their verdict."""

    @lazy
    def stamps(self) -> Stamps:
        more = {"family": self.family, "keep": self.keep.kinds, "distinct": self.keep.distinct}
        return Stamps(self._asked, more)

    def lines(
        self, candidates: Iterable[Candidate], total: int = 0, progress: str = ""
    ) -> Generator[Candidate, None, None]:
        """Those that get a line in the output. `progress` is the file of a selection's journal."""
        if self.keep.selects:
            from laxcore.commands.screen.journal import journal
            from laxcore.commands.screen.selection import Selection

            with journal(progress, progress and str(self.stamps)) as noted:
                selection = Selection(self.context, self.keep, self._crew, noted, self.counts)
                yield from selection.of(self.family or candidates, total)
        elif family := self.family:
            yield from ((index + 1, Member(family, index)) for index in range(family.size))
        else:
            yield from candidates

    def judged(self, lines: Iterable[Candidate]) -> Generator[Screened, None, None]:
        if self.keep.selects:  # It has judged them in order to choose.
            yield from (cast(Screened, cast(Prepared, own).result) for _, own in lines)
        else:
            yield from workers.screen(self.context, lines, self._crew)

    def close(self) -> None:
        self._crew.close()


def _results(screening: Screening, given: Iterable[Candidate]) -> Generator[Screened, None, None]:
    with closing(screening), closing(screening.lines(given)) as lines:
        yield from screening.judged(lines)


class Results(Iterator[Screened]):
    """What `laxcore.screen` gives: the results in order. `close()` stops the workers."""

    def __init__(self, screening: Screening, candidates: Iterable[Candidate]) -> None:
        self._results = _results(screening, candidates)
        self.counts = screening.counts
        """Of the candidates that `keep` and `distinct` have left out so far, by their verdict."""

    def __next__(self) -> Screened:
        return next(self._results)

    def close(self) -> None:
        self._results.close()
