"""The program `laxcore`: it finds the command that was asked for among those installed."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import click

from laxcore.base.errors import InputError, Undecided, suggestion
from laxcore.base.lazy import lazy
from laxcore.cli import terminal
from laxcore.cli.invocation import EXIT, invoke
from laxcore.cli.parser import parser_of
from laxcore.commands.execution import offers_for
from laxcore.runtime.failures import describe, show_traceback
from laxcore.runtime.offers import Offers

_BAD_INPUT, _INTERRUPTED = 2, 130
_ABOUT = """Find and prove Lax pairs of lattice equations.

SYSTEM is a catalogue name, a file, - for standard input, or one or more -e EQUATION.
Exit codes: 0 yes, 1 no, 2 bad input, 3 undecided.
"""


def _loading(arguments: Sequence[str]) -> dict[str, object]:
    """The options that say which plugins there are. Any of those may bring the command."""
    words = [w for a in arguments for w in (a.split("=", 1) if a.startswith("--") else [a])]

    def values(flag: str) -> list[str] | None:
        return [value for word, value in pairwise(words) if word == flag] or None

    lists = {
        "plugins": values("--plugin"),
        "disable": values("--disable"),
        "order": values("--order"),
    }
    return {**lists, "traceback": "--traceback" in words}


class _Program(click.Group):
    def __init__(self, loading: dict[str, object]) -> None:
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        super().__init__("laxcore", help=_ABOUT, context_settings=settings)
        click.version_option(package_name="laxcore", prog_name="laxcore")(self)
        self._loading = loading

    @lazy
    def _offers(self) -> Offers:
        return offers_for("", self._loading)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._offers.of("commands"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        try:
            return self._parser(cmd_name)
        except InputError as error:  # Help and completion still list the others.
            return click.Command(cmd_name, help=f"Unavailable: {error}")

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        self._offers = offers_for(name := args[0], self._loading)
        names, plugins = self.list_commands(ctx), self._offers.plugins
        if name in names:
            return name, self._parser(name), args[1:]
        if ctx.resilient_parsing:
            return None, None, args[1:]
        for problem in plugins.problems:
            terminal.tell("warning", problem)
        off = "".join(f" The plugin {plugin.name} is disabled." for plugin in plugins.disabled)
        ctx.fail(f"No such command {name!r}.{suggestion(name, names)}{off}")

    def _parser(self, name: str) -> click.Command:
        command = self._offers.choose("commands", name).item
        return parser_of(command, self._offers, partial(invoke, offers=self._offers))

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        kinds = ("backends", "strategies", "finders", "formats")
        rows = [(kind, ", ".join(sorted(self._offers.of(kind)))) for kind in kinds]
        groups = self._offers.plugins.enabled.values()
        rows.append(("plugins", ", ".join(p.name for own in groups for p in own if not p.is_own)))
        with formatter.section("Installed"):
            formatter.write_dl([row for row in rows if row[1]])


def exit_code(arguments: Sequence[str] | None = None) -> int:
    """Run one command line. Whatever happens, there is a message and no traceback."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        return int(
            _Program(_loading(words)).main(words, prog_name="laxcore", standalone_mode=False) or 0
        )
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
        if "--traceback" in words:
            show_traceback(error)
        terminal.tell("undecided", str(error) if isinstance(error, Undecided) else describe(error))
        return EXIT[None]
