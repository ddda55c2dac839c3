"""The catalogue of known systems, which is data: see catalogue.toml."""

from __future__ import annotations

import os
import re
from functools import cache
from typing import Any


@cache
def entries() -> list[dict[str, Any]]:
    import tomllib

    with open(os.path.join(os.path.dirname(__file__), "catalogue.toml"), "rb") as stream:
        return list(tomllib.load(stream)["system"])


def names() -> list[str]:
    return [entry["name"] for entry in entries()]


def spellings() -> list[str]:
    """Names and aliases."""
    return [name for entry in entries() for name in (entry["name"], *entry.get("aliases", ()))]


def _key(name: str) -> str:
    return re.sub(r"[\s_–]+", "-", name.strip().lower())


def find(name: str) -> dict[str, Any] | None:
    """By name or alias, in any letter case."""
    key = _key(name[:100])
    return next(
        (e for e in entries() if key in map(_key, [e["name"], *e.get("aliases", ())])), None
    )
