"""A report as a system file, which `verify` and every other command read back."""

from __future__ import annotations

import re
from collections.abc import Mapping

from laxcore.formats.reported import SCHEMA, Reported, lax_table
from laxcore.model.system import SCALE_OF


def write(report: Reported) -> str:
    result = report.to_dict()
    top = {"schema": SCHEMA, **(result.pop("system", None) or {})}
    lax: dict[str, object] = {}
    for key, formulas in lax_table(report).items():
        rows = [[str(formula) for formula in row] for row in formulas]
        lax[key] = rows if key in SCALE_OF else rows[0] if len(rows[0]) > 1 else rows[0][0]
    for key in ("schema", "psi", *SCALE_OF, *SCALE_OF.values()):
        result.pop(key, None)
    faces = top.pop("faces", {})
    tables = [("", top), ("[faces]\n", faces), ("[lax]\n", lax), ("[result]\n", result)]
    return "\n".join(header + _table(table) for header, table in tables if table)


def _table(table: Mapping[str, object]) -> str:
    lines = []
    for key, value in table.items():
        if isinstance(value, list) and len(value) > 1 and len(_value(value)) > 60:
            lines += [f"{key} = [", *(f"  {_value(item)}," for item in value), "]"]
        elif value is not None and value != []:
            lines.append(f"{key} = {_value(value)}")
    return "\n".join(lines) + "\n"


def _value(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        pairs = (f"{_key(k)} = {_value(v)}" for k, v in value.items() if v is not None)
        return f"{{ {', '.join(pairs)} }}"
    text = str(value).encode(errors="replace").decode()
    return (
        '"' + "".join(c if c.isprintable() and c not in '"\\' else _escape(c) for c in text) + '"'
    )


def _escape(character: str) -> str:
    return "\\" + character if character in '"\\' else f"\\U{ord(character):08X}"


def _key(key: str) -> str:
    return key if re.fullmatch(r"\w+", key, re.ASCII) else _value(key)
