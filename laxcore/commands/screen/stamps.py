"""The stamp of a saved result, which says whether this run would give that result again.

In v0123abcd-456789abcdef, the first digest is of who judged: the code of laxcore and its plugins,
their settings, and the table's header. The second is of what was asked, where the line does not
show all of that: the reading options, and an input that is longer than its quotation.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from hashlib import blake2b
from importlib.util import find_spec
from pathlib import Path

from laxcore.commands.screen.candidate import echo, header_of, whole_text
from laxcore.read.columns import NOTE
from laxcore.runtime.context import Context

UNFINISHED = "-unfinished"
_SPACING = re.compile(r"(?<!\w)\s+|\s+(?![\w\s])")
"""Spaces that mean nothing. One between two names does: `a b` is not `ab`."""


def _digest(text: str, size: int) -> str:
    return blake2b(text.encode(errors="replace"), digest_size=size).hexdigest()


def _in_use(settings: Mapping[str, object]) -> str:
    used = {key: value for key, value in settings.items() if value}
    return json.dumps(used, sort_keys=True, default=str) if used else ""


def _installed_code(context: Context) -> Iterator[str]:
    """The version number alone will not do, since it stays the same while code is worked on."""
    plugins = (plugin for group in context.plugins.enabled.values() for plugin in group)
    points = [plugin.entry_point for plugin in plugins if plugin.entry_point]
    yield from (f"{point.name} {point.value}" for point in points)
    yield from sorted(own.version for own in {point.dist for point in points} if own)
    for package in sorted({"laxcore", *(point.module.partition(".")[0] for point in points)}):
        if spec := find_spec(package):
            folders = map(Path, spec.submodule_search_locations or ())
            files = sorted(file for folder in folders for file in folder.rglob("*.py"))
            for file in filter(Path.is_file, files or [Path(spec.origin or "")]):
                yield blake2b(file.read_bytes()).hexdigest()


class Stamps:
    def __init__(self, context: Context, more: Mapping[str, object]) -> None:
        """`more` is the rest of the question: a family, and which lines are kept."""
        options = context.options
        asked = {
            **{key: _SPACING.sub("", str(value)) for key, value in options.declared.items()},
            "set": {name.strip(): str(value).strip() for name, value in options.set.items()},
            "eliminate": sorted(options.eliminate),
            "equation": options.equation,
            "quick": options.quick,
            "entropy": options.with_growth,
            **more,
        }
        files = (Path(str(path)).read_bytes() for path in options.plugins)
        plugins = {
            "plugins": [blake2b(code).hexdigest() for code in files],
            "disable": sorted(options.disable or ()),
            "order": options.order,
            "plugin_options": options.plugin_options,
        }
        self._asked, self._asked_of_plugins = _in_use(asked), _in_use(asked | plugins)
        code = [*_installed_code(context), str(options.backend), _in_use(plugins)]
        self._judge = _digest("\n".join(code), 16)

    def __str__(self) -> str:
        return f"{self._judge}\n{self._asked}"

    def of(self, candidate: object) -> str:
        keys = header.keys if (header := header_of(candidate)) else ()
        judge = _digest(",".join([self._judge, *(key * (key != NOTE) for key in keys)]), 4)
        return f"v{judge}-{self._question(self._asked, candidate)}".rstrip("-")

    def asks_the_same(self, stamp: str, candidate: object) -> bool:
        if stamp.startswith("v"):
            question = stamp.removesuffix(UNFINISHED).partition("-")[2]
            return question == self._question(self._asked, candidate)
        # The first releases wrote none, or one digest that holds the plugins' settings too.
        settings = self._asked, self._asked_of_plugins
        return stamp in ("", *(self._question(own, candidate) for own in settings))

    @staticmethod
    def _question(settings: str, candidate: object) -> str:
        text = whole_text(candidate)
        return _digest(f"{settings}\n{text}", 6) if settings or text != echo(candidate) else ""
