"""A command that a plugin adds."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from laxcore.engine.report import Report


class Option(NamedTuple):
    """`--name VALUE` on the command line, `name=` in Python."""

    name: str
    metavar: str
    help: str
    required: bool = False


class Command(NamedTuple):
    """`laxcore NAME SYSTEM`, with the usual options and its own."""

    name: str
    help: str
    function: Callable[..., Report]
    """Called as function(run, source, **options), each a string, None, or what Python passed."""
    options: tuple[Option, ...] = ()
