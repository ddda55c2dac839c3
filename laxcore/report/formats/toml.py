"""A report as a system file, which `verify` and every other command read back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.items import Array

from laxcore.lattice.system import LINEAR, SCALE_OF
from laxcore.read.reported import SCHEMA, Reported, as_text, lax_table, wave_of


def write(report: Reported) -> str:
    result = report.to_dict()
    top = {"schema": SCHEMA, **(result.pop("system", None) or {})}
    lax: dict[str, object] = {}
    if wave_of(report):
        lax = {key: result.pop(key) for key in ("wave", LINEAR)}
    for key, formulas in () if lax else lax_table(report).items():
        rows = [[as_text(formula, report.system) for formula in row] for row in formulas]
        lax[key] = rows if key in SCALE_OF else rows[0] if len(rows[0]) > 1 else rows[0][0]
    for key in ("schema", "psi", *SCALE_OF, *SCALE_OF.values()):
        result.pop(key, None)
    faces = top.pop("faces", {})
    tables = {"faces": faces, "lax": lax, "result": result}
    text = tomlkit.dumps(_table(top) | {key: _table(own) for key, own in tables.items() if own})
    # TOML allows some characters in a string that would end a line, or command a terminal.
    text = text.encode(errors="replace").decode()
    return "".join(c if c.isprintable() or c == "\n" else f"\\U{ord(c):08X}" for c in text)


def _table(table: Mapping[str, object]) -> dict[str, Any]:
    items = {key: _inline(value) for key, value in table.items() if value not in (None, [])}
    for own in items.values():
        if isinstance(own, Array):  # Each row of a matrix keeps a line of its own.
            own.multiline(len(own) > 1 and len(own.as_string()) > 60)
    return items


def _inline(value: object) -> Any:
    """TOML has no null, so such keys are left out."""
    if isinstance(value, Mapping):
        (table := tomlkit.inline_table()).update(
            {key: _inline(own) for key, own in value.items() if own is not None}
        )
        return table
    if isinstance(value, list | tuple):
        (array := tomlkit.array()).extend(map(_inline, value))
        return array
    return value if isinstance(value, int | float) else str(value)
