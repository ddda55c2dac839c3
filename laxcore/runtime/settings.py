"""Settings. Arguments come first, then the environment, then the files of the working folder.

A file names installed plugins, and never code to load.
"""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import Any

from laxcore.base.errors import InputError, Place, suggestion
from laxcore.read.source import from_file
from laxcore.read.system_file import parsed
from laxcore.runtime.options import NAME_LISTS, Options, are_tables, names

DEFAULT_BACKEND = "flint"
DEFAULT_STRATEGIES = ("factor-candidate", "gauge-search", "determinant")
DEFAULT_FINDERS = ("side-faces", "graded", "nilpotent")
_CHOICES = ("backend", *NAME_LISTS)
_KEYS = [*_CHOICES, "plugin"]
_MENTIONED = re.compile(r"""(?m)^[\s\["']*(tool\W+)?laxcore["'\s]*[\].=]""")


def settled(options: Options) -> Options:
    """With every setting filled in. Options that have them all are left as they are."""
    chosen: dict[str, Any] = {key: getattr(options, key) for key in _CHOICES}
    if None not in chosen.values() and options.plugin_options is not None:
        return options
    files = [_configuration("pyproject.toml"), _configuration("laxcore.toml")]
    fallback = {"backend": DEFAULT_BACKEND} | files[0] | files[1]
    for key in [key for key, value in chosen.items() if value is None]:
        value = os.environ.get(f"LAXCORE_{key.upper()}", "").strip() or fallback.get(key, ())
        chosen[key] = str(value) if key == "backend" else names(value, key)
        if key == "scaling" and value and not chosen[key]:
            raise InputError("no scaling strategy is named")
    tables: dict[str, dict[str, object]] = {}
    for given in (*(file.get("plugin", {}) for file in files), options.plugin_options or {}):
        for name, table in given.items():
            tables.setdefault(name, {}).update(table)
    return replace(options, **chosen, plugin_options=tables)


def _configuration(path: str) -> dict[str, Any]:
    if not os.path.isfile(path):
        return {}
    source, own = from_file(path), path == "laxcore.toml"
    if not own and not _MENTIONED.search(source.text):
        return {}
    data = parsed(source, float)
    tools = data.get("tool")
    table = tools.get("laxcore") if isinstance(tools, dict) else None
    if table is None:
        table = data.get("laxcore", data) if own else {}
    if not isinstance(table, dict):
        raise InputError(f"the settings must be a table with {', '.join(_KEYS)}", Place(path))
    settings = {key.lower(): value for key, value in table.items()}
    for key, value in settings.items():
        if flaw := _flaw(key, value):
            raise InputError(flaw, Place(path))
    return settings


def _flaw(key: str, value: object) -> str:
    if key not in _KEYS:
        return f"the keys are {', '.join(_KEYS)}, not {key!r}.{suggestion(key, _KEYS)}"
    if key == "plugin":
        remedy = "a plugin's own options go in a table [plugin.NAME]; load a file with --plugin"
        return "" if are_tables(value) else remedy
    items = value if key in NAME_LISTS and isinstance(value, list) else [value]
    named = all(isinstance(name, str) and name.strip() for name in items)
    if not named or (key == "scaling" and not items):
        return f"{key} must be a name in quotes{', or a list of them' * (key in NAME_LISTS)}"
    return ""
