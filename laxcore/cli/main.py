"""The command line. docs/command-line.md is its manual."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from itertools import pairwise
from typing import Any

import click

from laxcore import __version__
from laxcore.base import limits
from laxcore.base.errors import InputError, Undecided
from laxcore.cli import terminal
from laxcore.commands.result import Result
from laxcore.engine import execution
from laxcore.engine.command import Command
from laxcore.engine.options import Options
from laxcore.engine.pipeline import Run
from laxcore.engine.plugins import Plugins, describe
from laxcore.engine.report import Report
from laxcore.formats import catalogue
from laxcore.formats.dispatch import FORMAT_OF_SUFFIX, SUFFIXES
from laxcore.formats.read.source import Source, from_stream, open_file, source_of
from laxcore.formats.write import files as _output

_EXIT = {True: 0, False: 1, None: 3}
_BAD_INPUT, _INTERRUPTED = 2, 130


def _option(*names: str, metavar: str | None = None, help: str, **more: Any) -> click.Option:
    return click.Option(names, metavar=metavar, help=help, **more)


_SYSTEM = [
    click.Argument(["system"], required=False),
    _option(
        "-e",
        "equations",
        metavar="EQUATION",
        multiple=True,
        help="An equation; repeat for a system.",
    ),
]
_PLUGIN = _option(
    "--plugin", "plugins", metavar="FILE", multiple=True, help="Load a plugin from a Python file."
)
_BACKEND = _option("--backend", metavar="NAME", help="flint (the default), sympy or symengine.")
_READING = [
    _option("--fields", metavar="X,Y", help="The fields, where the names do not show them."),
    _option(
        "--parameters",
        metavar="P,Q[,K]",
        multiple=True,
        help="Lattice parameters by direction; may be repeated.",
    ),
    _option(
        "--constants", metavar="A,B", help="Names to take as constants, whatever they look like."
    ),
    _option(
        "--relation",
        "relations",
        metavar="EQUATION",
        multiple=True,
        help="A relation among parameters or constants.",
    ),
    _option("--set", metavar="NAME=VALUE", multiple=True, help="Give a constant a value."),
    _option(
        "--eliminate",
        metavar="FIELD",
        multiple=True,
        help="The field that an edge equation removes.",
    ),
    _PLUGIN,
    _option(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=limits.DEFAULT_TIMEOUT,
        help=f"Give up after this long (default {limits.DEFAULT_TIMEOUT:g}).",
    ),
    _option("-o", "--output", metavar="FILE", help="Write to FILE; - is standard output."),
]
_SCALING = _option(
    "--scaling",
    metavar="NAME[,NAME]",
    help="factor-candidate, gauge-search, determinant, alternating or all.",
)
_REPORTING = [
    _SCALING,
    _option(
        "--format",
        metavar="NAME",
        help=f"{', '.join(SUFFIXES)}. Default: by the extension of -o, else text.",
    ),
    _option("--standalone", is_flag=True, help="With latex: a whole document."),
    _option("--steps", is_flag=True, help="Show the derivation step by step."),
]
_USUAL = [_BACKEND, *_REPORTING, *_READING]
_QUICK = _option(
    "--quick", is_flag=True, help="Answer from random points; a yes is then only probable."
)
_TEXT_OR_JSON = _option(
    "--format", type=click.Choice(["text", "json"], case_sensitive=False), help="Default: text."
)


class _Commands(click.Group):
    """The built-in commands, and those that installed plugins add."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(dict.fromkeys([*self.commands, *Plugins().offers("commands")]))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        files = ctx.meta.get("plugin files", ())
        plugins = Plugins(files)
        if cmd_name not in plugins.offers("commands"):
            for problem in plugins.problems:
                terminal.tell("warning", problem)
            return None
        return _from_plugin(plugins.choose("commands", cmd_name))

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        words = [
            word
            for arg in args
            for word in (arg.split("=", 1) if arg.startswith("--plugin=") else [arg])
        ]
        ctx.meta["plugin files"] = [b for a, b in pairwise(words) if a == "--plugin"]
        return super().resolve_command(ctx, args)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="laxcore")
def cli() -> None:
    """Find and prove Lax pairs of lattice equations.

    SYSTEM is a catalogue name, a file, - for standard input, or one or more -e EQUATION.
    Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided.
    """


def _source(system: str | None, equations: Sequence[str] = ()) -> Source:
    if (system is None) == (not equations):
        raise InputError("give one SYSTEM: a catalogue name, a file, -, or equations with -e")
    if system == "-":
        return from_stream(sys.stdin.buffer, _output.STANDARD_INPUT)
    return source_of(list(equations) if equations else system)


def _options(given: dict[str, Any]) -> Options:
    values = {}
    for setting in (part for item in given.pop("set") for part in item.split(",")):
        name, equals, value = setting.partition("=")
        if not equals or not name.strip():
            raise InputError(f"--set takes NAME=VALUE, as in delta=0, not {setting!r}")
        values[name] = value
    given["parameters"] = ";".join(given["parameters"]) or None
    return Options.of(**given, set=values)


def _answer(
    given: dict[str, Any],
    sources: Sequence[Source],
    work: Callable[[Run, terminal.Progress], Report],
) -> int:
    """Do the work, write its report, and give the exit code."""
    path, format, standalone = (given.pop(key) for key in ("output", "format", "standalone"))
    path, run = None if path == "-" else path, Run(_options(given))
    suffix = os.path.splitext(path or "")[1].lower()
    unknown = format is None and suffix not in FORMAT_OF_SUFFIX
    format = run._plugins.choose("formats", format or FORMAT_OF_SUFFIX.get(suffix, "text"))
    if path:
        _output.require_writable(path, [*(source.origin for source in sources), *given["plugins"]])
    if unknown:
        terminal.tell(
            "note", f"no format has the extension {suffix}, so this is text; see --format"
        )
    with closing(terminal.Progress()) as progress:
        report = work(run, progress)
    for warning in report.warnings:
        terminal.tell("warning", warning)
    text = run._write(report, format, standalone)
    # A verdict of no is a result; but a derivation without a pair must not replace one.
    failed = report.answer is None or (not report and getattr(report, "_command", "") == "derive")
    if path and failed and os.path.isfile(path) and os.path.getsize(path):
        terminal.tell("note", f"there is no new result, so {path} is left as it was")
        path = None
    if path:
        _output.write_whole(path, text.encode(errors="replace"))
        if not report:
            terminal.tell("note", report.summary)
    else:
        terminal.show(text)
    return _EXIT[report.answer]


def _task(
    given: dict[str, Any],
    sources: Sequence[Source],
    task: execution.Task,
    arguments: tuple[object, ...],
    unfinished: Report,
) -> int:
    return _answer(
        given,
        sources,
        lambda run, bar: execution.carried_out(run, task, arguments, unfinished, bar.stage),
    )


def _derivation(command: str, given: dict[str, Any]) -> int:
    source = _source(given.pop("system"), given.pop("equations"))
    return _task(given, [source], execution.derivation, (command, source), Result(_command=command))


@cli.command(
    params=[
        *_SYSTEM,
        *_USUAL,
        _option(
            "--alternatives",
            is_flag=True,
            help="Give the pair for every choice of eliminated field.",
        ),
    ]
)
def derive(**given: Any) -> int:
    """Check consistency, derive the Lax pair and verify it."""
    return _derivation("derive", given)


@cli.command(params=[*_SYSTEM, *_USUAL, _QUICK])
def check(**given: Any) -> int:
    """Check consistency around the cube."""
    return _derivation("check", given)


@cli.command(params=[click.Argument(["system"], metavar="FILE"), *_USUAL])
def verify(**given: Any) -> int:
    """Judge the Lax pair that FILE gives."""
    return _derivation("verify", {**given, "equations": ()})


@cli.command(params=[click.Argument(["file_a"]), click.Argument(["file_b"]), *_USUAL])
def gauge(file_a: str, file_b: str, **given: Any) -> int:
    """Find and prove the gauge between two pairs."""
    from laxcore.commands import gauge as _gauge

    sources = _source(file_a), _source(file_b)
    return _task(given, sources, _gauge.gauge, sources, _gauge.Gauge())


@cli.command(params=[*_SYSTEM, *_USUAL])
def compare(system: str | None, equations: Sequence[str], **given: Any) -> int:
    """Derive on every backend, and compare results and times."""
    from laxcore.commands import compare as _compare

    source = _source(system, equations)
    return _answer(given, [source], lambda run, bar: _compare.compare(run, source, bar.stage))


def _from_plugin(command: Command) -> click.Command:
    def callback(system: str | None, equations: Sequence[str], **given: Any) -> int:
        source = _source(system, equations)
        values = {option.name: given.pop(option.name) for option in command.options}
        return _task(
            given, [source], execution.plugin_command, (command.name, source, values), Report()
        )

    own = [
        _option(
            f"--{o.name.replace('_', '-')}", metavar=o.metavar, help=o.help, required=o.required
        )
        for o in command.options
    ]
    return click.Command(
        command.name, callback=callback, params=[*_SYSTEM, *own, *_USUAL], help=command.help
    )


@cli.command(
    params=[
        click.Argument(["file"]),
        _option(
            "--jobs",
            metavar="N",
            type=click.IntRange(1, 1024),
            help="Worker processes. Default: one a core.",
        ),
        _BACKEND,
        _SCALING,
        _TEXT_OR_JSON,
        _QUICK,
        *_READING,
    ]
)
def screen(
    file: str, jobs: int | None, output: str | None, format: str | None, **given: Any
) -> int:
    """Check every line of FILE for consistency.

    The time limit is for each line. With -o, an interrupted run goes on where it stopped.
    """
    from laxcore.commands.screen import lines as _screen_files
    from laxcore.commands.screen import workers as _screen
    from laxcore.commands.screen.results_file import Results

    options = _options(given)
    format = format or ("json" if (output or "").lower().endswith((".json", ".jsonl")) else "text")
    run = Run(options)
    _ = run._backend
    for problem in run._plugins.problems:
        terminal.tell("warning", problem)
    with ExitStack() as stack:
        stream = sys.stdin.buffer if file == "-" else stack.enter_context(open_file(file))
        total = _screen_files.count_lines(file) if sys.stderr.isatty() else 0
        origin = _output.STANDARD_INPUT if file == "-" else file
        todo = _screen_files.candidates(stream, origin)
        saved, count = None, 0
        if output and output != "-":
            _output.require_writable(output, [origin, *given["plugins"]], in_place=True)
            saved = stack.enter_context(closing(Results(output, format, options, jobs)))
            todo = saved.remaining(todo)
            if count := saved.count:
                terminal.tell("note", f"going on after the {count:,} results in {output}")
        progress = stack.enter_context(closing(terminal.Progress()))
        for result in stack.enter_context(closing(_screen.screen(options, todo, jobs, None))):
            if saved:
                saved.write(result)
            else:
                if sys.stdout.isatty():
                    progress.close()
                if not terminal.show(_screen_files.as_line(result, format)):
                    return 0
            count += 1
            progress.bar(min(1, result.line / total) if total else None, count)
    if not count:
        terminal.tell("warning", "there is no candidate to screen")
    return 0


def _listing(format: str | None, data: object, rows: list[list[str]]) -> int:
    import json

    from laxcore.formats.write.text import aligned

    text = (
        json.dumps(data, indent=1)
        if format == "json"
        else "\n".join(map(str.rstrip, aligned(rows)))
    )
    terminal.show(text + "\n")
    return 0


@cli.command("list", params=[_TEXT_OR_JSON])
def list_(format: str | None) -> int:
    """List the catalogue."""
    systems = [
        {key: e.get(key, []) for key in ("name", "title", "aliases", "equations")}
        for e in catalogue.entries()
    ]
    rows = [
        [s["name"], s["title"] + f" (also {', '.join(s['aliases'])})" * bool(s["aliases"])]
        for s in systems
    ]
    return _listing(format, {"schema": 1, "systems": systems}, rows)


@cli.command(params=[_TEXT_OR_JSON, _PLUGIN])
def plugins(format: str | None, plugins: Sequence[str]) -> int:
    """List the backends, strategies, formats and added commands."""
    found, data = Plugins(plugins), dict[str, Any](schema=1)
    rows = []
    for kind in ("backends", "strategies", "formats", "commands"):
        data[kind] = [found.entry(kind, name) for name in sorted(found.offers(kind))]
        for n, entry in enumerate(data[kind]):
            origin = f" [{entry['from']}]" * (entry["from"] != "laxcore")
            rows.append([kind * (not n), entry["name"], (entry["description"] + origin).strip()])
    for problem in found.problems:
        terminal.tell("warning", problem)
    return _listing(format, {**data, "problems": found.problems}, rows)


def exit_code(arguments: Sequence[str] | None = None) -> int:
    """Run one command line. Whatever happens, there is a message and no traceback."""
    try:
        return int(cli.main(arguments, prog_name="laxcore", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return _BAD_INPUT
    except (InputError, OSError) as error:
        terminal.tell("error", str(error))
        return _BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        terminal.tell("note", "interrupted")
        return _INTERRUPTED
    except Exception as error:
        terminal.tell("undecided", str(error) if isinstance(error, Undecided) else describe(error))
        return _EXIT[None]
