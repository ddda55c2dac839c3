"""`laxcore screen FILE`: its results go to standard output as they come, or into a file."""

from __future__ import annotations

import io
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from typing import Any

from laxcore.base.errors import InputError
from laxcore.commands.run import Run
from laxcore.commands.screen import input_file, lines
from laxcore.commands.screen.candidate import Candidate
from laxcore.commands.screen.keep import KINDS
from laxcore.commands.screen.results_file import ResultsFile
from laxcore.commands.screen.screening import Screening
from laxcore.hooks import hookimpl
from laxcore.read.source import from_stream, open_file, standard_input
from laxcore.report.document import taking_part
from laxcore.report.files import STANDARD_INPUT, is_special, require_writable
from laxcore.runtime.command import USUAL_OPTIONS, Command, Input, Option
from laxcore.runtime.deadline import Awaited, Deadline

_MOST_JOBS = 1024
_PROGRESS = ".progress"
_FORMATS = {".json": "json", ".jsonl": "json", ".csv": "csv"}


def _screen(
    run: Run,
    file: str | None = None,
    *,
    jobs: int | None,
    format: str | None,
    output: str | None,
    **own: Any,
) -> Iterator[str]:
    if jobs is not None and not 1 <= jobs <= _MOST_JOBS:
        raise InputError(f"--jobs takes a number from 1 to {_MOST_JOBS}")
    if own["family"] == "-":
        own["family"] = from_stream(standard_input(), STANDARD_INPUT)
    screening = Screening(run.context, has_candidates=file is not None, jobs=jobs, **own)
    path = None if output in (None, "-") else str(output)
    format = format or _FORMATS.get(os.path.splitext(path or "")[1].lower(), "text")
    return _results(run, screening, file and os.fspath(file), format, path)


def _opened(file: str, timeout: float | None) -> io.BufferedReader:
    """A pipe may keep us waiting, as long as a line may take."""
    if file != "-" and os.path.isfile(file):
        return open_file(file)
    opening = standard_input if file == "-" else partial(open_file, file)
    stream = Deadline(timeout).wait_for(opening, at_least=0.1)
    return io.BufferedReader(Awaited(stream.detach(), timeout))


def _results(
    run: Run, screening: Screening, file: str | None, format: str, path: str | None
) -> Iterator[str]:
    family, options, selects = screening.family, run.context.options, screening.keep.selects
    origin = family.system.origin.origin if family else STANDARD_INPUT if file == "-" else str(file)
    with ExitStack() as stack:
        stack.enter_context(closing(screening))
        given: Iterable[Candidate] = ()
        total, saved, progress = family.size if family else 0, None, ""
        if file is not None:
            stream = stack.enter_context(_opened(file, options.timeout))
            total = input_file.count_lines(file) if sys.stderr.isatty() else 0
            given = input_file.candidates(stream, origin, run.note)
        if path:
            progress = path + _PROGRESS if selects and not is_special(path) else ""
            for own in filter(None, (path, progress)):
                require_writable(own, [origin, *map(str, options.plugins)], in_place=True)
            saved = stack.enter_context(closing(ResultsFile(path, format, screening)))
        todo = stack.enter_context(closing(screening.lines(given, total, progress)))
        results = saved.results(todo) if saved else screening.judged(todo)
        count, named = 0, set[str]()
        for result in stack.enter_context(closing(results)):
            if format != "json" and not named.issuperset(result.plugins):  # JSON has its own key.
                named.update(result.plugins)
                run.note(taking_part(result.plugins))
            if not saved:
                if format == "csv" and not count:
                    yield lines.columns(bool(family))
                yield lines.as_line(result, format)
            count += 1
            if not selects:
                run.announce(f"{count:,} screened", min(1, result.line / total) if total else None)
        count += saved.kept if saved else 0
    if not (count or screening.counts):
        run.warn("there is no candidate to screen")
    elif selects:
        _tell_the_counts(run, count, screening.counts)


def _tell_the_counts(run: Run, kept: int, others: Counter[str]) -> None:
    run.note(f"kept {kept:,} of {kept + others.total():,}")
    for verdict, count in sorted(others.items(), key=lambda own: (-own[1], own[0])):
        run.note(f"not kept, {verdict}: {count:,}")
    if others["unfinished"]:
        run.warn("some candidates ran out of time or memory, so lines may be missing")


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = (
        "Check every line of FILE, or every member of a family.\n\n"
        "The time limit is for each line. With -o, an interrupted run goes on where it stopped."
    )
    options = [
        Option("family", "FORMULA", "In the place of FILE: an equation with unknown coefficients."),
        Option("unknowns", "A,B", "The constants of the family that vary.", multiple=True),
        Option("values", "-1,0,1", "The numbers that each unknown takes.", multiple=True),
        Option("keep", "KIND", f"Only lines of these kinds: {', '.join(KINDS)}.", multiple=True),
        Option("distinct", help="Only one of the lines that differ by a symmetry.", type=bool),
        Option("jobs", "N", "Worker processes. Default: one a core.", type=int),
        Option("entropy", help="Add the growth of the degrees to each line.", type=bool),
        Option("format", help="Default: by -o, else text.", choices=("text", "json", "csv")),
        Option("output", "FILE", "Write to FILE; - is standard output.", short="o"),
    ]
    shared = [name for name in (*USUAL_OPTIONS, "quick") if name not in ("steps", "standalone")]
    inputs = [Input("file", path=True, optional=True)]
    return [Command("screen", summary, _screen, options, inputs, shared, supervised=False)]
