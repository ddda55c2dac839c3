"""The commands as functions. docs/python.md describes their arguments and options."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, cast

from laxcore.base import limits
from laxcore.base.errors import InputError
from laxcore.commands.result import Result
from laxcore.engine import execution
from laxcore.engine.options import Options
from laxcore.engine.pipeline import Run
from laxcore.engine.report import Report
from laxcore.formats.read.source import open_file, source_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from laxcore.commands.compare import Comparison
    from laxcore.commands.gauge import Gauge
    from laxcore.commands.screen.workers import Screened

R = TypeVar("R", bound=Report)


def _warned(report: R) -> R:
    for message in report.warnings:
        warnings.warn(message, stacklevel=4)
    return report


def execute(
    task: execution.Task, arguments: tuple[object, ...], options: dict[str, Any], unfinished: R
) -> R:
    return _warned(
        cast(R, execution.carried_out(Run(Options.of(**options)), task, arguments, unfinished))
    )


def check(system: object, **options: Any) -> Result:
    """Is the system consistent around the cube?"""
    return execute(execution.derivation, ("check", source_of(system)), options, Result())


def derive(system: object, **options: Any) -> Result:
    """Check the system, derive its Lax pair and verify it."""
    arguments = ("derive", source_of(system))
    return execute(execution.derivation, arguments, options, Result(_command="derive"))


def verify(
    system: object,
    L: object = None,
    M: object = None,
    t: object = None,
    s: object = None,
    **options: Any,
) -> Result:
    """Judge the pair that the file gives, or the one given here."""
    lax = {
        key: value for key, value in {"L": L, "M": M, "t": t, "s": s}.items() if value is not None
    }
    arguments = ("verify", source_of(system), lax)
    return execute(execution.derivation, arguments, options, Result(_command="verify"))


def gauge(a: object, b: object, **options: Any) -> Gauge:
    """Are two pairs gauge equivalent, and by which G?"""
    from laxcore.commands import gauge as _gauge

    return execute(_gauge.gauge, (source_of(a), source_of(b)), options, _gauge.Gauge())


def compare(system: object, **options: Any) -> Comparison:
    """Do all installed backends derive the same pair, and how long does each take?"""
    from laxcore.commands import compare as _compare

    return _warned(_compare.compare(Run(Options.of(**options)), source_of(system)))


def screen(
    candidates: Iterable[object] | str | os.PathLike[str],
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Iterator[Screened]:
    """Which of many systems, or of the lines of a file, are consistent? Results come in order."""
    from laxcore.commands.screen import lines as _screen_files
    from laxcore.commands.screen import workers as _screen

    def lines(path: str) -> Iterator[_screen.Candidate]:
        with open_file(path) as stream:
            yield from _screen_files.candidates(stream, path)

    settings = Options.of(**{"timeout": limits.DEFAULT_TIMEOUT, **options})
    if isinstance(candidates, str | os.PathLike):
        open_file(os.fspath(candidates)).close()
        return _screen.screen(settings, lines(os.fspath(candidates)), jobs, executor)
    return _screen.screen(settings, enumerate(candidates, 1), jobs, executor)


def run(command: str, system: object, **options: Any) -> Any:
    """Run a command that a plugin adds. Its own options are keyword arguments too."""
    plugins = Run(Options.of(plugins=options.get("plugins")))._plugins
    values = {}
    for option in plugins.choose("commands", command).options:
        values[option.name] = options.pop(option.name, None)
        if option.required and values[option.name] is None:
            raise InputError(f"{command} needs {option.name}")
    return execute(
        execution.plugin_command, (command, source_of(system), values), options, Report()
    )


def integrals(system: object, period: object, **options: Any) -> Any:
    """The map and the integrals of the reduction x(n+A, m+B) = x(n, m), for period = (A, B)."""
    return run("integrals", system, period=period, **options)
