"""How a test of the conformance suites is run: alone, in time, and whatever the user's settings."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from functools import wraps
from types import MappingProxyType
from typing import TypeVar

from laxcore.base.errors import InputError, Lost
from laxcore.commands.run import Run
from laxcore.runtime.context import Context
from laxcore.runtime.deadline import Deadline
from laxcore.runtime.memory import MemoryLimit
from laxcore.runtime.options import Options, as_real
from laxcore.runtime.settings import DEFAULT_BACKEND, DEFAULT_STRATEGIES
from laxcore.runtime.worker import WITHOUT_FLINT_IN_SYMPY, Worker

S = TypeVar("S", bound="Suite")
_ATTRIBUTES = ("plugins", "plugin_options", "backend", "strategy", "finder", "solves")


class Suite:
    plugins: Sequence[object] = ()
    plugin_options: Mapping[str, Mapping[str, object]] = MappingProxyType({})
    timeout: float = 300
    """In seconds, for each test."""


def run_for(suite: Suite, **own: object) -> Run:
    """With every setting given, so that neither a file nor the environment is asked."""
    defaults = {"backend": DEFAULT_BACKEND, "scaling": DEFAULT_STRATEGIES}
    given = {"plugins": suite.plugins, "plugin_options": dict(suite.plugin_options)}
    unset = dict.fromkeys(("finders", "disable", "order"), ())
    return Run(Context.of(Options.of(**(defaults | unset | given | own))))


def isolated(test: Callable[[S], None]) -> Callable[[S], None]:
    @wraps(test)
    def run(suite: S) -> None:
        # The user's own subclass may not be importable elsewhere, but the one with the test is.
        base = getattr(sys.modules[test.__module__], test.__qualname__.partition(".")[0])
        state = {name: getattr(suite, name) for name in _ATTRIBUTES if hasattr(suite, name)}
        state["plugin_options"] = dict(suite.plugin_options)
        if failure := _failure((base, test.__name__, state), as_real(suite.timeout)):
            raise AssertionError(failure)

    return run


def _failure(arguments: tuple[object, ...], timeout: float) -> str:
    try:
        try:
            with closing(Worker(MemoryLimit(None), env=WITHOUT_FLINT_IN_SYMPY)) as worker:
                worker.submit(_job, arguments, timeout)
                return "".join(worker.results(Deadline(timeout)))
        except InputError:  # A plugin that is an object of this process can only be inherited.
            if not hasattr(os, "fork"):
                raise
            with closing(Worker(MemoryLimit(None), (_job, arguments, timeout))) as worker:
                return "".join(worker.results(Deadline(timeout)))
    except Lost as loss:
        return str(loss)


def _job(send: Callable[[str], None], base: type, name: str, state: dict[str, object]) -> None:
    os.environ.update(WITHOUT_FLINT_IN_SYMPY)
    if factoring := sys.modules.get("sympy.polys.factortools"):  # Imported before a fork.
        vars(factoring)["GROUND_TYPES"] = "python"
    vars(suite := base()).update(state)
    try:
        getattr(base, name).__wrapped__(suite)
    except AssertionError as error:
        send(str(error) or traceback.format_exc())
    except Exception:
        send(traceback.format_exc())
