"""The options of a run. Arguments come first, then the environment, then the working folder."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from laxcore.base.errors import InputError, Place, suggestion

DEFAULTS = {"backend": "flint", "scaling": "factor-candidate,gauge-search,determinant"}


@dataclass(frozen=True)
class Options:
    backend: str = ""
    scaling: tuple[str, ...] = ()
    plugins: tuple[object, ...] = ()
    eliminate: tuple[str, ...] = ()
    declared: Mapping[str, object] = field(default_factory=dict)
    """Keys of a system file that are given as options: they override the file's."""
    set: Mapping[str, object] = field(default_factory=dict)
    steps: bool = False
    alternatives: bool = False
    quick: bool = False
    timeout: float | None = None

    @staticmethod
    def of(**given: Any) -> Options:
        """From keyword arguments as users write them."""
        given = {key: value for key, value in given.items() if value is not None}
        keys = ("fields", "parameters", "constants", "relations")
        declared = {key: value for key in keys if (value := given.pop(key, ())) != ()}
        known = [f.name for f in fields(Options) if f.name != "declared"]
        for key in given.keys() - known:
            raise TypeError(f"there is no option {key!r}.{suggestion(key, [*known, *keys])}")
        timeout = given.get("timeout")
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise InputError("the timeout must be a positive number of seconds")
        plugins = given.get("plugins", ())
        given["plugins"] = (
            tuple(plugins)
            if isinstance(plugins, list | tuple) and not hasattr(plugins, "name")
            else (plugins,)
        )
        given["scaling"] = _names(given.get("scaling", ()), "scaling")
        given["eliminate"] = _names(given.get("eliminate", ()), "eliminate")
        return Options(**given, declared=declared)

    def settled(self) -> Options:
        """With the backend and the strategies filled in."""
        chosen: dict[str, Any] = {"backend": self.backend, "scaling": self.scaling}
        chosen = {
            k: v or os.environ.get(f"LAXCORE_{k.upper()}", "").strip() for k, v in chosen.items()
        }
        if not all(chosen.values()):
            fallback = DEFAULTS | _configuration("pyproject.toml") | _configuration("laxcore.toml")
            chosen = {key: value or fallback[key] for key, value in chosen.items()}
        scaling = _names(chosen["scaling"], "scaling")
        if not scaling:
            raise InputError("no scaling strategy is named")
        return replace(self, backend=str(chosen["backend"]), scaling=scaling)


def _names(value: object, option: str) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"{option} takes names; pass the object that offers them in plugins=")
    return tuple(name.strip() for item in items for name in str(item).split(",") if name.strip())


def _configuration(path: str) -> dict[str, Any]:
    if not os.path.isfile(path):
        return {}
    from laxcore.formats.read.source import from_file
    from laxcore.formats.read.system_file import parsed

    source, own = from_file(path), path == "laxcore.toml"
    if not own and not re.search(r"""(?m)^[\s\["']*(tool\W+)?laxcore["'\s]*[\].=]""", source.text):
        return {}
    data = parsed(source)
    tools = data.get("tool")
    table = tools.get("laxcore") if isinstance(tools, dict) else None
    if table is None:
        table = data.get("laxcore", data) if own else {}
    if not isinstance(table, dict):
        raise InputError(
            "the settings must be a table with the keys backend and scaling", Place(path)
        )
    settings = {key.lower(): value for key, value in table.items()}
    for key, value in settings.items():
        if key not in DEFAULTS:
            hint = suggestion(key, list(DEFAULTS))
            raise InputError(f"the keys are backend and scaling, not {key!r}.{hint}", Place(path))
        names = value if key == "scaling" and isinstance(value, list) else [value]
        if not names or not all(isinstance(name, str) and name.strip() for name in names):
            raise InputError(f"{key} must be a name in quotes", Place(path))
    return settings
