"""Carrying out a command, in this process or under a time limit in another."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from laxcore.base.errors import Undecided
from laxcore.commands.result import Result
from laxcore.engine.derivation import Derivation
from laxcore.engine.pipeline import Run
from laxcore.engine.report import Report
from laxcore.formats.read.source import Source

Task = Callable[..., Report]
"""Called as task(run, *arguments)."""


def derivation(run: Run, command: str, source: Source, lax: object = None) -> Result:
    return Derivation(run).result(command, source, lax)


def plugin_command(run: Run, name: str, source: Source, values: dict[str, object]) -> Report:
    command = run._plugins.choose("commands", name)
    try:
        report: Report = command.function(run, source, **values)
    except Undecided as obstacle:
        report = Report(reason=str(obstacle))
    run._warnings += report.warnings
    return replace(report, **run._common())


def carried_out(
    run: Run,
    task: Task,
    arguments: tuple[object, ...],
    unfinished: Report,
    progress: Callable[[str], None] | None = None,
) -> Report:
    """The task's report; or `unfinished` with the reason, if time or memory runs out."""
    timeout = run._options.timeout
    if timeout is None:
        try:
            return task(run, *arguments)
        except MemoryError:
            return replace(unfinished, reason="the computation ran out of memory", **run._common())
    from laxcore.engine import worker as _worker

    stage = "start"

    def tick() -> None:
        if progress:
            progress(stage)

    with closing(_worker.start(_job, (run, task, arguments), timeout)) as worker:
        try:
            for message in worker.results(timeout, tick=tick):
                if isinstance(message, Report):
                    return message
                stage, run._system = message[0], message[1] or run._system
        except _worker.Lost as loss:
            return replace(unfinished, reason=f"{loss}, in the step '{stage}'", **run._common())
    raise AssertionError("a job ends with its report")


def _job(
    send: Callable[[object], None], run: Run, task: Task, arguments: tuple[object, ...]
) -> None:
    known = None

    def on_stage(stage: str) -> None:
        nonlocal known
        send((stage, None if run._system is known else run._system))
        known = run._system

    run._on_stage = on_stage
    send(task(run, *arguments))
