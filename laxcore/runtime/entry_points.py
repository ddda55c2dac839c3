"""Finding plugins: among the entry points of what is installed, in files, and as objects."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import EntryPoint, entry_points
from types import ModuleType
from typing import NamedTuple

from laxcore.base.errors import InputError, Place

OWN = "laxcore"
GROUPS = ("plugins", "backends", "finders", "commands")
"""An entry point of the last three has the name of what it offers, and is loaded only for that."""


class Plugin(NamedTuple):
    name: str
    """What settings and reports call it."""
    origin: str
    """What messages call it: laxcore, an entry point with its module, or a file."""
    load: Callable[[], object]
    entry_point: EntryPoint | None = None

    @property
    def is_own(self) -> bool:
        return self.origin == OWN


@cache
def _scan(state: object) -> dict[str, list[Plugin]]:
    points = entry_points()
    package = cache(lambda distribution: distribution.name)  # Each call parses its description.

    def plugin(point: EntryPoint) -> Plugin:
        origin = OWN if package(point.dist) == OWN else f"{point.name} ({point.module})"
        return Plugin(point.name, origin, point.load, point)

    return {
        group: sorted(
            map(plugin, points.select(group=f"laxcore.{group}")),
            key=lambda plugin: (not plugin.is_own, plugin.name),
        )
        for group in GROUPS
    }


def installed() -> dict[str, list[Plugin]]:
    """By group. Scanning takes longer than a derivation, so it waits for a folder to change."""
    return _scan(tuple((path, _changed(path)) for path in sys.path))


def _changed(path: str) -> int | None:
    try:
        return os.stat(path).st_mtime_ns
    except (OSError, ValueError):
        return None


def given(plugin: object) -> Plugin:
    """From the path of a file, or from an object."""
    if isinstance(plugin, str | os.PathLike):
        if not os.path.isfile(path := os.fspath(plugin)):
            raise InputError("there is no such plugin file", Place(path))
        name = os.path.splitext(os.path.basename(path))[0]
        return Plugin(name, os.path.join(".", path) if path == OWN else path, partial(_load, path))
    name = str(getattr(plugin, "__name__", None) or getattr(plugin, "name", type(plugin).__name__))
    return Plugin(name, f"{name} (an object)" if name == OWN else name, lambda: plugin)


def _load(path: str) -> ModuleType:
    from importlib.machinery import SourceFileLoader
    from importlib.util import module_from_spec, spec_from_loader

    name = "laxcore_plugin_file_" + os.path.abspath(path).encode().hex()
    loader = SourceFileLoader(name, path)
    spec = spec_from_loader(name, loader)
    assert spec is not None
    sys.modules[name] = module = module_from_spec(spec)  # Dataclasses and pickle look for it there.
    exec(loader.source_to_code(loader.get_data(path), path), vars(module))
    return module
