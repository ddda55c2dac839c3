"""The results file of `screen`: one run at a time writes it, and a later one goes on with it.

A line quotes its input. Where the verdict depends on more than that, on options or on the rest of
a long input, the line also has a stamp: a digest of both.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from hashlib import blake2b
from itertools import chain, islice, tee
from typing import BinaryIO, NamedTuple

from laxcore.base.errors import InputError, Place
from laxcore.commands.screen.candidate import Candidate, Screened, echo, whole_text
from laxcore.commands.screen.input_file import is_no_row
from laxcore.commands.screen.lines import VERDICTS, as_line, verdict_and_remark
from laxcore.commands.screen.workers import screen
from laxcore.engine.options import Options
from laxcore.engine.session import Session
from laxcore.formats.write.files import is_special
from laxcore.formats.write.text import printable

_LOST = re.compile("the time limit of|the computation ")
"""How the errors start that depend on the machine and not on the input."""
_SPACING = re.compile(r"(?<!\w)\s+|\s+(?![\w\s])")
"""Spaces that mean nothing. One between two names does: `a b` is not `ab`."""


class _Old(NamedTuple):
    """What a line that is already there says."""

    line: int
    input: str
    verdict: str
    remark: str
    stamp: str


def _parsed(written: bytes, format: str) -> _Old | None:
    try:
        if format == "json":
            data = json.loads(written)
            keys: tuple[str, ...] = ("consistent", "error", "error_bound", "reason", "warnings")
            keys += ("growth", "entropy", "suggests", "growth_reason")
            own = {key: data[key] for key in keys if key in data}
            cells = verdict_and_remark(Screened(data["line"], data["input"], **own))
            return _Old(data["line"], data["input"], *cells, data.get("stamp", ""))
        line, verdict, quoted, remark, stamp, *_ = [
            *written.decode().rstrip("\r\n").split("\t"),
            *("", ""),
        ]
        return _Old(int(line), quoted, verdict, remark, stamp) if verdict in VERDICTS else None
    except (ValueError, LookupError, TypeError):
        return None


def _quotes(old: _Old, candidate: Candidate) -> bool:
    quoted, text = printable(old.input), printable(echo(candidate[1]))
    if "\ufffd" in quoted:  # An earlier release did not decode Windows-1252.
        quoted, text = (re.sub(r"[^!-~]+", " ", own) for own in (quoted, text))
    return (old.line, quoted) == (candidate[0], text)


def _settings(options: Options) -> str:
    """All options that can change a verdict; empty if none is given."""
    plugins = []
    for path in options.plugins:
        with open(str(path), "rb") as stream:
            plugins.append(blake2b(stream.read()).hexdigest())
    given = {
        **{key: _SPACING.sub("", str(value)) for key, value in options.declared.items()},
        "set": {name.strip(): str(value).strip() for name, value in options.set.items()},
        "eliminate": sorted(options.eliminate),
        "equation": options.equation,
        "quick": options.quick,
        "entropy": options.with_growth,
        "plugins": plugins,
        "disable": sorted(options.disable or ()),
        "order": options.order,
        "plugin_options": options.plugin_options,
    }
    used = {key: value for key, value in given.items() if value}
    return json.dumps(used, sort_keys=True, default=str) if used else ""


class ResultsFile:
    def __init__(self, path: str, format: str, session: Session, jobs: int | None) -> None:
        self.path, self._format, self._session, self._jobs = path, format, session, jobs
        self._settings, self._stamps = _settings(session.options), dict[int, str]()
        self.count = self._end = 0
        self._cut_short: list[Candidate] = []
        self._next: list[Candidate] = []
        self._fragment = b""
        """A last line without its end, if it says more than a verdict and the input."""
        self._stream: BinaryIO = open(path, "ab")  # noqa: SIM115
        if not is_special(path):
            self._lock()

    def _lock(self) -> None:
        # Without fcntl, or on a disk without locks, there is no such protection.
        with suppress(ImportError, OSError):
            import fcntl

            try:
                fcntl.flock(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                self.close()
                raise InputError("another run is writing to it", Place(self.path)) from None

    def close(self) -> None:
        self._stream.close()

    def write(self, result: Screened) -> None:
        line = as_line(result, self._format, self._stamps.pop(result.line))
        if self._cut_short:
            expected = (
                own.encode(errors="replace") for own in (line, as_line(result, self._format))
            )
            if not any(own.startswith(self._fragment) for own in expected):
                raise self._refusal("its last line is not the start of this result", self.count + 1)
            self._stream.truncate(self._end)
            self._cut_short = []
        self._stream.write(line.encode(errors="replace"))
        self._stream.flush()

    def _stamp(self, candidate: object) -> str:
        text = whole_text(candidate)
        if not self._settings and text == echo(candidate):
            return ""
        data = f"{self._settings}\n{text}".encode(errors="replace")
        return blake2b(data, digest_size=6).hexdigest()

    def remaining(self, todo: Iterator[Candidate]) -> Iterator[Candidate]:
        """The candidates that the file does not answer yet, or only by a line cut short."""
        if not is_special(self.path):
            with open(self.path, "rb") as stream:
                self._require_the_same_verdicts(self._unstamped(stream, todo))
            todo = chain(list(self._cut_short), self._next, todo)

        def stamped(candidate: Candidate) -> Candidate:
            self._stamps[candidate[0]] = self._stamp(candidate[1])
            return candidate

        return map(stamped, todo)

    def _unstamped(
        self, lines: Iterable[bytes], todo: Iterator[Candidate]
    ) -> Iterator[tuple[int, _Old, Candidate]]:
        """Go through the file, and give the lines that lack the stamp which this run would add."""
        waiting: Candidate | None = None
        for written in lines:
            old, candidate = _parsed(written, self._format), waiting or next(todo, None)
            waiting = None
            # An earlier release gave an error for the header and the empty rows of a table.
            passed = old and (not candidate or old.line < candidate[0]) and written.endswith(b"\n")
            if old and passed and old.verdict == "error" and is_no_row(old.input):
                self._end, waiting = self._end + len(written), candidate
                continue
            if candidate and not written.endswith(b"\n"):
                heads = self._heads(candidate)
                if (bare := any(h.startswith(written) for h in heads)) or written.startswith(heads):
                    self._cut_short, self._fragment = [candidate], b"" if bare else written
                    return
            if not (candidate and old and written.endswith(b"\n") and _quotes(old, candidate)):
                cause = f"it is not the start of this screening in the format {self._format}"
                raise self._refusal(cause, self.count + 1)
            self.count, self._end = self.count + 1, self._end + len(written)
            stamp = self._stamp(candidate[1])
            probable = old.verdict == VERDICTS[-1] and not self._session.options.quick
            if probable or old.stamp not in ("", stamp):
                raise self._refusal("it was written with other options or input", self.count)
            if old.stamp != stamp and not _LOST.match(old.remark):
                yield self.count, old, candidate
        self._next = [waiting] if waiting else []

    def _heads(self, candidate: Candidate) -> tuple[bytes, ...]:
        """How the line for a candidate can start."""
        line, quoted = candidate[0], echo(candidate[1])
        heads = [f"{line}\t{verdict}\t{printable(quoted)}\t" for verdict in VERDICTS]
        if self._format == "json":
            heads = [json.dumps({"schema": 1, "line": line, "input": quoted})[:-1] + ", "]
        return tuple(head.encode(errors="replace") for head in heads)

    def _require_the_same_verdicts(self, lines: Iterator[tuple[int, _Old, Candidate]]) -> None:
        """Such lines may be from a run like this one or from another, so they are judged again."""
        first = list(islice(lines, 1))
        if not first:
            return
        olds, again = tee(chain(first, lines))
        candidates = (candidate for _, _, candidate in again)
        with closing(screen(self._session, candidates, self._jobs, None)) as results:
            for (number, old, _), result in zip(olds, results, strict=True):
                verdict, remark = verdict_and_remark(result)
                verdicts = {own.removeprefix("probably ") for own in (old.verdict, verdict)}
                decided = result.consistent is not None or result.growth or result.growth_reason
                if len(verdicts) > 1 or (decided and old.remark != remark):
                    cause = f"this run gives another result ({verdict}) for that line"
                    raise self._refusal(cause, number)

    def _refusal(self, cause: str, line: int) -> InputError:
        remedy = "so it is left as it is; choose another file or remove this one"
        return InputError(f"{cause}, {remedy}", Place(self.path, line))
