"""`laxcore screen FILE`: its results go to standard output as they come, or into a file."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial

from laxcore.base.errors import InputError
from laxcore.commands.run import Run
from laxcore.commands.screen import input_file, lines, workers
from laxcore.commands.screen.results_file import ResultsFile
from laxcore.hooks import hookimpl
from laxcore.read.source import open_file, standard_input
from laxcore.report.document import taking_part
from laxcore.report.files import STANDARD_INPUT, require_writable
from laxcore.runtime.command import USUAL_OPTIONS, Command, Input, Option
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Awaited, Deadline

_MOST_JOBS = 1024
_FORMATS = {".json": "json", ".jsonl": "json", ".csv": "csv"}


def _screen(
    run: Run, file: str, jobs: int | None, format: str | None, output: str | None, entropy: bool
) -> Iterator[str]:
    if jobs is not None and not 1 <= jobs <= _MOST_JOBS:
        raise InputError(f"--jobs takes a number from 1 to {_MOST_JOBS}")
    context = workers.with_growth(run.context) if entropy else run.context
    _ = context.backend
    path = None if output in (None, "-") else str(output)
    format = format or _FORMATS.get(os.path.splitext(path or "")[1].lower(), "text")
    return _results(run, context, os.fspath(file), jobs, format, path)


def _opened(file: str, timeout: float | None) -> io.BufferedReader:
    """A pipe may keep us waiting, as long as a line may take."""
    if file != "-" and os.path.isfile(file):
        return open_file(file)
    opening = standard_input if file == "-" else partial(open_file, file)
    stream = Deadline(timeout).wait_for(opening, at_least=0.1)
    return io.BufferedReader(Awaited(stream.detach(), timeout))


def _results(
    run: Run, context: Context, file: str, jobs: int | None, format: str, path: str | None
) -> Iterator[str]:
    origin = STANDARD_INPUT if file == "-" else file
    with ExitStack() as stack:
        stream = stack.enter_context(_opened(file, context.options.timeout))
        total = input_file.count_lines(file) if sys.stderr.isatty() else 0
        todo, saved = input_file.candidates(stream, origin, run.note), None
        count, named = 0, set[str]()
        if path:
            require_writable(path, [origin, *map(str, context.options.plugins)], in_place=True)
            saved = stack.enter_context(closing(ResultsFile(path, format, context, jobs)))
        results = saved.results(todo) if saved else workers.screen(context, todo, jobs, None)
        for result in stack.enter_context(closing(results)):
            if format != "json" and not named.issuperset(result.plugins):  # JSON has its own key.
                named.update(result.plugins)
                run.note(taking_part(result.plugins))
            if not saved:
                if format == "csv" and not count:
                    yield lines.COLUMNS
                yield lines.as_line(result, format)
            count += 1
            run.announce(f"{count:,} screened", min(1, result.line / total) if total else None)
        count += saved.kept if saved else 0
    if not count:
        run.warn("there is no candidate to screen")


@hookimpl
def laxcore_commands() -> list[Command]:
    summary = (
        "Check every line of FILE for consistency.\n\n"
        "The time limit is for each line. With -o, an interrupted run goes on where it stopped."
    )
    options = [
        Option("jobs", "N", "Worker processes. Default: one a core.", type=int),
        Option("entropy", help="Add the growth of the degrees to each line.", type=bool),
        Option("format", help="Default: by -o, else text.", choices=("text", "json", "csv")),
        Option("output", "FILE", "Write to FILE; - is standard output.", short="o"),
    ]
    shared = [name for name in (*USUAL_OPTIONS, "quick") if name not in ("steps", "standalone")]
    inputs = [Input("file", path=True)]
    return [Command("screen", summary, _screen, options, inputs, shared, supervised=False)]
