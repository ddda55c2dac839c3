"""The options of a run, from keyword arguments as users write them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from typing import Any

from laxcore.algebra.domains import exact
from laxcore.base.errors import InputError, suggestion
from laxcore.runtime.memory import size_of

NAME_LISTS = ("scaling", "finders", "disable", "order")
LOADING = ("plugins", "disable", "order", "plugin_options", "traceback")
"""The options that loading the plugins depends on."""
_DECLARED = (
    "fields",
    "corners",
    "parameters",
    "constants",
    "relations",
    "faces",
    "edges",
    "yang_baxter",
)


@dataclass(frozen=True)
class Options:
    """The first six are None until they are given or settled: see settings.py."""

    backend: str | None = None
    scaling: tuple[str, ...] | None = None
    """Empty for the default strategies."""
    finders: tuple[str, ...] | None = None
    """Empty for all that are installed."""
    disable: tuple[str, ...] | None = None
    order: tuple[str, ...] | None = None
    plugin_options: Mapping[str, Mapping[str, object]] | None = None
    plugins: tuple[object, ...] = ()
    eliminate: tuple[str, ...] = ()
    declared: Mapping[str, object] = field(default_factory=dict)
    """Keys of a system file that are given as options: they override the file's."""
    set: Mapping[str, object] = field(default_factory=dict)
    equation: tuple[int, ...] = ()
    """The displays to take from a LaTeX source."""
    steps: bool = False
    alternatives: bool = False
    quick: bool = False
    timeout: float | None = None
    memory: int | None = None
    """In bytes. Without it, workers may take half of the machine's."""
    traceback: bool = False
    with_growth: bool = False
    """`screen --entropy`. It is that command's own, but has to reach its workers."""

    @staticmethod
    def of(**given: Any) -> Options:
        given = {key: value for key, value in given.items() if value is not None}
        for key in given.keys() - set(KEYWORDS):
            raise TypeError(f"there is no option {key!r}.{suggestion(key, KEYWORDS)}")
        declared = {key: value for key in _DECLARED if (value := given.pop(key, ())) != ()}
        if "timeout" in given:
            given["timeout"] = _seconds(given["timeout"])
        if "memory" in given:
            given["memory"] = size_of(given["memory"])
        given["equation"] = _displays(given.get("equation", ()))
        plugins = given.get("plugins", ())
        several = isinstance(plugins, list | tuple) and not hasattr(plugins, "name")
        given["plugins"] = tuple(plugins) if several else (plugins,)
        for key in given.keys() & {*NAME_LISTS, "eliminate"}:
            given[key] = names(given[key], key)
        for key in ("backend", "scaling"):  # An empty one leaves the choice to the settings.
            given[key] = given.get(key) or None
        if not are_tables(given.get("plugin_options", {})):
            raise InputError("plugin_options takes a dictionary of options for each plugin's name")
        return Options(**given, declared=declared)


KEYWORDS = [
    *(own.name for own in fields(Options) if own.name not in ("declared", "with_growth")),
    *_DECLARED,
]


def names(value: object, option: str) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"{option} takes names; pass the object that offers them in plugins=")
    return tuple(name.strip() for item in items for name in str(item).split(",") if name.strip())


def are_tables(value: object) -> bool:
    return isinstance(value, Mapping) and all(isinstance(t, Mapping) for t in value.values())


def as_integer(value: Any) -> int:
    """From text, or from any library's number. Raises TypeError or ValueError."""
    if not isinstance(number := int(value) if isinstance(value, str) else exact(value), int):
        raise ValueError("it is not an integer")
    return number


def as_real(value: Any) -> float:
    if (number := float(value)) != number:
        raise ValueError("it is not a number")
    return number


def _seconds(value: object) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(value, str) and (seconds := as_real(value)) > 0:
            return seconds
    raise InputError("the timeout must be a positive number of seconds")


def _displays(value: Any) -> tuple[int, ...]:
    """From 3, "1,3", "2-4", or a list or range of such."""
    items = value if isinstance(value, list | tuple | range) else [value]
    numbers: list[int] = []
    for word in (word for item in items for word in str(item).split(",")):
        match = re.fullmatch(r"\s*([1-9]\d{0,3})(?:\s*(?:-|–|\.\.)\s*([1-9]\d{0,3}))?\s*", word)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else ()
        if not span:
            raise InputError(
                f"--equation takes a number, a list as 1,3 or a range as 1-3, not {word!r}"
            )
        numbers += span
    return tuple(dict.fromkeys(numbers))
