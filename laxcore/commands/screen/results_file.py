"""The results file of `screen`: one run at a time writes it, and a later one goes on with it.

The whole file is matched with the input before any of it is changed. Lines that are unfinished, or
that another version or other plugins wrote, are then judged again. What that takes is kept in
temporary files, so that memory does not grow with the file.
"""

from __future__ import annotations

import pickle
import re
import shutil
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, suppress
from itertools import chain, islice, tee
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple

from laxcore.base.errors import InputError, Place
from laxcore.commands.screen.candidate import Candidate, Screened, echo, whole_text
from laxcore.commands.screen.lines import (
    VERDICTS,
    Saved,
    as_line,
    columns,
    parsed,
    verdict_and_remark,
)
from laxcore.commands.screen.rows import is_title
from laxcore.commands.screen.screening import Screening
from laxcore.commands.screen.stamps import UNFINISHED
from laxcore.report.files import is_special, locked, replacing, require_writable, writing
from laxcore.report.formats.text import printable

_IN_MEMORY = 2**20


class _Change(NamedTuple):
    """Some bytes of the file give way to a candidate's new result, or else to `text`."""

    start: int
    end: int
    candidate: Candidate | None = None
    old: Saved | None = None
    text: bytes = b""


def _loaded(spool: IO[bytes]) -> Iterator[Any]:
    spool.seek(0)
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(spool)


def _quotes(old: Saved, candidate: object) -> bool:
    """The first releases took each line for a row, and one did not decode Windows-1252."""
    texts = [printable(own) for own in (old.input, echo(candidate), echo(candidate).split("\n")[0])]
    if "\ufffd" in old.input:
        texts = [re.sub(r"[^!-~]+", " ", own) for own in texts]
    return texts[0].strip() in (own.strip() for own in texts[1:])


def _is_no_row(old: Saved, before: Candidate | None) -> bool:
    """Whether it answers a title, a header, an empty row or a further line of the row before."""
    is_further = before and printable(old.input) in printable(whole_text(before[1]))
    return bool(is_further or (old.verdict in ("error", "undecided") and is_title(old.input)))


class ResultsFile:
    def __init__(self, path: str, format: str, screening: Screening) -> None:
        self._path, self._format, self._screening = path, format, screening
        self._context = screening.context
        self._stamps, self._note = screening.stamps, screening.context.listener.note
        # Without the byte-order mark, Excel does not read UTF-8.
        self._head = columns(bool(screening.family)).encode("utf-8-sig")
        self._stream = locked(path)
        self.kept = 0
        """How many results were there already, and stand."""
        self._fragment = b""
        """A last line without its end."""
        self._rest: Iterator[Candidate] = iter(())

    def close(self) -> None:
        with writing(self._path):
            self._stream.close()

    def results(self, todo: Iterator[Candidate]) -> Generator[Screened, None, None]:
        """Those that the file lacks. Each is saved before it is given."""
        self._rest = todo
        with writing(self._path), SpooledTemporaryFile(_IN_MEMORY) as plan:
            again = 0
            for change in () if is_special(self._path) else self._changes():
                pickle.dump(change, plan)
                again += bool(change.candidate)
            if self.kept:
                self._note(f"going on after the {self.kept:,} results in {self._path}")
            if again:
                causes = "unfinished, or from another version or other plugins"
                self._note(f"lines to judge again, since they are {causes}: {again:,}")
            if self._fragment:  # Only its result can show that it is ours.
                yield from self._appended(islice(self._rest, 1))
            if plan.tell():
                yield from self._renewed(_loaded(plan))
            if self._format == "csv" and (is_special(self._path) or not self._stream.seek(0, 2)):
                self._stream.write(self._head)
        yield from self._appended(self._rest)

    def _changes(self) -> Iterator[_Change]:
        """Go through the file beside the input. The candidates that it leaves are the rest."""
        todo, end, before = self._rest, 0, None
        candidate = next(todo, None)
        self._stream.seek(0)
        for number, written in enumerate(self._stream, 1):
            start, end = end, end + len(written)
            if self._format == "csv" and number == 1:
                if written != self._head:
                    yield _Change(0, end * self._head.startswith(written), text=self._head)
                if self._head.startswith(written):
                    continue
            if candidate and not written.endswith(b"\n"):
                self._fragment = written
                break
            old = parsed(written, self._format) if written.endswith(b"\n") else None
            while old and candidate and candidate[0] < old.line:
                yield _Change(start, start, candidate)
                before, candidate = candidate, next(todo, None)
            if old and (not candidate or old.line < candidate[0]) and _is_no_row(old, before):
                yield _Change(start, end)
                continue
            if not (old and candidate and old.line == candidate[0] and _quotes(old, candidate[1])):
                raise self._not_this_screening(number)
            probable = old.verdict == VERDICTS[-1] and not self._context.options.quick
            if probable or not self._stamps.asks_the_same(old.stamp, candidate[1]):
                raise self._refusal("it was written with other options or input", number)
            if old.stamp == self._stamps.of(candidate[1]):
                self.kept += 1
            else:
                yield _Change(start, end, candidate, old)
            before, candidate = candidate, next(todo, None)
        self._rest = chain([candidate], todo) if candidate else iter(())

    def _judged(
        self, candidates: Iterator[Candidate]
    ) -> Generator[tuple[Screened, str], None, None]:
        """Each result with its stamp."""
        mine, theirs = tee(candidates)
        with closing(self._screening.judged(theirs)) as results:
            for result in results:
                yield result, self._stamps.of(next(mine)[1]) + UNFINISHED * bool(result.unfinished)

    def _line(self, result: Screened, stamp: str = "") -> bytes:
        return as_line(result, self._format, stamp).encode(errors="replace")

    def _renewed(self, plan: Iterator[_Change]) -> Iterator[Screened]:
        """The lines that are done are put in place even if the run is interrupted."""
        require_writable(self._path)
        changes, ahead = tee(plan)
        with ExitStack() as stack:
            done = stack.enter_context(SpooledTemporaryFile(_IN_MEMORY))
            stack.callback(self._apply, _loaded(done))
            candidates = (change.candidate for change in ahead if change.candidate)
            results = stack.enter_context(closing(self._judged(candidates)))
            for start, end, candidate, old, text in changes:
                if not candidate:
                    pickle.dump((start, end, text), done)
                    continue
                result, stamp = next(results)
                # A second try that gets less far leaves the verdict of the first.
                if not (old and old.stamp == stamp and result.error and old.verdict != "error"):
                    pickle.dump((start, end, self._line(result, stamp)), done)
                    self._tell_of_a_change(old, result)
                yield result

    def _tell_of_a_change(self, old: Saved | None, result: Screened) -> None:
        verdict, _ = verdict_and_remark(result)
        if old and old.verdict not in (verdict, "error", "undecided"):
            self._note(f"line {result.line} was '{old.verdict}', and is now '{verdict}'")

    def _apply(self, changes: Iterator[tuple[int, int, bytes]]) -> None:
        old = self._stream
        with replacing(self._path) as new:
            old.seek(0)
            for start, end, text in changes:
                while old.tell() < start and (line := old.readline()):
                    new.write(line)
                new.write(text)
                old.seek(end)
            shutil.copyfileobj(old, new)
            old.close()  # Windows cannot replace a file that is open.
        self._stream = locked(self._path)

    def _appended(self, candidates: Iterator[Candidate]) -> Iterator[Screened]:
        with closing(self._judged(candidates)) as results:
            for result, stamp in results:
                with writing(self._path):
                    if self._fragment:
                        self._drop_the_fragment(result, stamp)
                    self._stream.write(self._line(result, stamp))
                    self._stream.flush()
                yield result

    def _drop_the_fragment(self, result: Screened, stamp: str) -> None:
        # It may have been a timeout.
        lost = Screened(result.line, result.input, error="the", values=result.values)
        lines = self._line(result, stamp), self._line(result), self._line(lost)
        if not any(line.startswith(self._fragment) for line in lines):
            raise self._not_this_screening(0)
        self._stream.truncate(self._stream.seek(-len(self._fragment), 2))
        self._fragment = b""

    def _not_this_screening(self, line: int) -> InputError:
        cause = f"it is not the start of this screening in the format {self._format}"
        return self._refusal(cause, line)

    def _refusal(self, cause: str, line: int) -> InputError:
        remedy = "so it is left as it is; choose another file or remove this one"
        return InputError(f"{cause}, {remedy}", Place(self._path, line))
