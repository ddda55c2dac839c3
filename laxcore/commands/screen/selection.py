"""`--keep` and `--distinct`: which lines are given, and a count of all others by their verdict.

A family goes through three stages, which share the workers. Cheap tests drop most leaders of
orbits. The others get the full verdict. Of those that are kept, the rest of the orbit follows.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from laxcore.base.errors import Lost
from laxcore.base.notes import Note
from laxcore.commands.screen import cheap_tests, orbits, workers
from laxcore.commands.screen.candidate import Candidate, Prepared, Screened, header_of, whole_text
from laxcore.commands.screen.family import Family, Member
from laxcore.commands.screen.journal import Journal
from laxcore.commands.screen.keep import Keep
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.options import Options
from laxcore.runtime.pool import Crew

_CHUNK = 2000
"""The leaders that one task puts to the cheap tests."""
_SLOW_BATCH = 4


class _Entry(NamedTuple):
    line: int
    candidate: Prepared
    weight: int = 1
    """For how many members it speaks."""


def _symmetries(send: Callable[[object], None], options: Options, *asked: Any) -> None:
    family, keeping = asked
    send(orbits.symmetries(family, Context.of(options).algebra(family.system), keeping))


class Selection:
    def __init__(
        self, context: Context, keep: Keep, crew: Crew, journal: Journal, counts: Counter[str]
    ) -> None:
        """`counts` is filled with the verdicts of those that are not kept."""
        self._context, self._keep, self._crew, self._journal = context, keep, crew, journal
        self._stages = ExitStack()
        self.counts, self.kept, self._total = counts, 0, 0

    def of(
        self, candidates: Iterable[Candidate] | Family, total: int = 0
    ) -> Generator[tuple[int, Prepared], None, None]:
        """The lines that are kept, each with its result. `total` is for the progress bar."""
        context, keep = self._context, self._keep
        # Only those that are kept need their growth, unless it is what they are kept for.
        first = context if keep.by_growth or not keep.kinds else context.but(with_growth=False)
        with self._stages:
            if isinstance(candidates, Family):
                self._total, group = candidates.size, self._group(candidates)
                kept = self._judged(first, self._leaders(candidates, group))
            else:
                self._total, group = total, []
                entries = (_Entry(line, Prepared(own, keep)) for line, own in candidates)
                kept = self._judged(first, entries)
            if keep.distinct:
                kept = self._first_of_each_class(kept)
            if first.options.with_growth != context.options.with_growth:
                kept = (own._replace(candidate=own.candidate._replace(result=None)) for own in kept)
            if follow := isinstance(candidates, Family) and group[1:] and not keep.distinct:
                kept = self._with_their_orbits(candidates, group, kept)
            if follow or first.options.with_growth != context.options.with_growth:
                kept = self._judged(context, kept, "last")
            for line, candidate, _ in kept:
                self.kept += 1
                yield line, candidate

    def _announce(self, *_: object) -> None:
        done = self.counts.total() + self.kept
        fraction = min(done / self._total, 1) if self._total else None
        self._context.listener.stage(f"{done:,} screened, {self.kept:,} kept", fraction)
        self._journal.save()

    def _group(self, family: Family) -> list[orbits.Symmetry]:
        keep, options = self._keep, self._context.options
        keeping = "growth" if keep.only_by_growth else "cube" if keep.kinds else ""
        asked = options, family, keeping
        with suppress(Lost):
            (group,) = self._crew.pool.results(_symmetries, asked, Deadline(options.timeout))
            return list(group)
        return [orbits.identity(family)]

    def _leaders(self, family: Family, group: Sequence[orbits.Symmetry]) -> Iterator[_Entry]:
        every = orbits.leaders(family, group)
        for index, size in self._survivors(family, every) if self._keep.only_by_growth else every:
            yield _Entry(index + 1, Prepared(Member(family, index), self._keep), size)

    def _survivors(
        self, family: Family, leaders: Iterator[tuple[int, int]]
    ) -> Iterator[tuple[int, int]]:
        sent: deque[tuple[object, list[tuple[int, int]], Any]] = deque()

        def tasks() -> Iterator[list[int]]:
            while chunk := list(islice(leaders, _CHUNK)):
                key = "tested", hash(tuple(chunk))
                sent.append((key, chunk, noted := self._journal.get(key)))
                yield [] if noted else [index for index, _ in chunk]

        work = partial(cheap_tests.tested, self._context.options, family)
        results = self._crew.in_order(work, tasks(), self._announce)
        for evidence in self._stages.enter_context(closing(results)):
            key, chunk, noted = sent.popleft()
            counts, left = noted or (Counter[str](), list[tuple[int, int]]())
            for n, (index, size) in enumerate(() if noted else chunk):
                if n < len(evidence) and evidence[n]:
                    counts[evidence[n]] += size
                else:
                    left.append((index, size))
            if len(evidence) == len(chunk):
                self._journal.note(key, (counts, left))
            self.counts.update(counts)
            self._announce()
            yield from left

    def _judged(
        self, context: Context, entries: Iterable[_Entry], stage: str = ""
    ) -> Iterator[_Entry]:
        """Those that are kept, with their results. The journal spares work that was done."""
        sent: deque[tuple[object, _Entry]] = deque()

        def candidates() -> Iterator[Candidate]:
            for line, candidate, weight in entries:
                key = stage, line, self._journal.is_lasting and _identity(candidate.candidate)
                if isinstance(noted := self._journal.get(key), str):
                    self.counts[noted] += weight
                    self._announce()
                    continue
                if noted:
                    candidate = candidate._replace(result=Screened.from_plain(noted))
                sent.append((key, _Entry(line, candidate, weight)))
                yield line, candidate

        # Few are left after cheap tests, and a long batch would hold their lines back.
        most = _SLOW_BATCH if stage or self._keep.only_by_growth else None
        results = workers.screen(context, candidates(), self._crew, most, self._announce)
        for result in self._stages.enter_context(closing(results)):
            key, (line, candidate, weight) = sent.popleft()
            verdict = None if self._keep.keeps(result) else self._keep.verdict(result)
            if not result.unfinished:
                self._journal.note(key, verdict or vars(result))
            if verdict:
                self.counts[verdict] += weight
            else:
                yield _Entry(line, candidate._replace(result=result), weight)
            self._announce()

    def _first_of_each_class(self, kept: Iterable[_Entry]) -> Iterator[_Entry]:
        for own in kept:
            key = own.candidate.result and own.candidate.result.equivalence_class
            is_new = not key or self._journal.is_new_class(key)
            self.counts += {str(Note("class_already_listed")): own.weight - is_new}
            if is_new:
                yield own._replace(weight=1)

    def _with_their_orbits(
        self, family: Family, group: Sequence[orbits.Symmetry], kept: Iterable[_Entry]
    ) -> Iterator[_Entry]:
        """A follower's degrees are mostly its leader's towards some corner."""
        in_turn = sorted(group, key=lambda own: own.corner)  # Those with a corner prevail.

        def followers(before: int) -> Iterator[_Entry]:
            for line, growth in self._journal.due(before):
                yield _Entry(line, Prepared(Member(family, line - 1), self._keep, growth=growth))

        for line, candidate, _ in kept:
            yield from followers(line)
            yield _Entry(line, candidate)
            digits = family.digits(line - 1)
            corners = candidate.result and candidate.result.by_corner
            images = {own.of(digits) + 1: own.corner for own in in_turn}
            for image, corner in images.items():
                if image != line:
                    self._journal.put_off(image, (corners or {}).get(corner))
        yield from followers(family.size + 1)


def _identity(candidate: object) -> object:
    """What a line's result depends on, beside the question. A table's header is a part of that."""
    if isinstance(candidate, Member):
        return candidate.index
    return whole_text(candidate), header_of(candidate)
