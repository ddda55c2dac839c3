"""The entry points of the installed packages.

Importing importlib.metadata would be a sixth of a short run. So the folders on the path are read
directly, and that library is asked only where packages may be somewhere else.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder
from typing import NamedTuple

_PREFIX = "laxcore."


class EntryPoint(NamedTuple):
    package: str
    group: str
    name: str
    value: str

    @property
    def module(self) -> str:
        return re.split(r"[\s:\[]", self.value)[0]

    def load(self) -> object:
        attributes = re.findall(r"\w+", self.value.partition("[")[0].partition(":")[2])
        return reduce(getattr, attributes, import_module(self.module))


def entry_points() -> list[EntryPoint]:
    """Those in laxcore's groups."""
    finders = (finder for finder in sys.meta_path if finder is not PathFinder)
    elsewhere = any(hasattr(finder, "find_distributions") for finder in finders)
    if elsewhere or any(os.path.isfile(path) or str(path).endswith(".egg") for path in sys.path):
        return list(from_the_library())
    return list(from_the_folders())


def from_the_library() -> Iterator[EntryPoint]:
    import importlib.metadata

    everything = importlib.metadata.entry_points()
    for group in (group for group in everything.groups if group.startswith(_PREFIX)):
        for point in everything.select(group=group):
            package = _normalised(point.dist.name) if point.dist else ""
            yield EntryPoint(package, group, point.name, point.value)


def from_the_folders() -> Iterator[EntryPoint]:
    """Of a package that is installed twice, the first on the path counts."""
    packages: dict[str, str] = {}
    for folder in sys.path:
        with suppress(OSError):
            for name in os.listdir(folder or "."):
                stem, _, suffix = name.rpartition(".")
                if stem and suffix.lower() in ("dist-info", "egg-info"):
                    file = os.path.join(folder, name, "entry_points.txt")
                    packages.setdefault(_normalised(stem.partition("-")[0]), file)
    for package, file in packages.items():
        with suppress(OSError), open(file, encoding="utf-8", errors="replace") as stream:
            group = ""
            for line in map(str.strip, stream):
                name, equals, value = map(str.strip, line.partition("="))
                if line.startswith("["):
                    group = line.strip("[]")
                elif equals and group.startswith(_PREFIX) and not line.startswith("#"):
                    yield EntryPoint(package, group, name, value)


def _normalised(package: str) -> str:
    return re.sub(r"[-_.]+", "_", package).lower()
