"""Pickles name the module of each class, so those of earlier releases name modules that moved.

`laxcore/__init__.py` leaves a stand-in under each old name, which asks `moved` for its classes.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from laxcore.lattice.cube import Side
from laxcore.lattice.sites import (
    Site,
)

_HOMES = {
    "_compare": "commands.compare",
    "_errors": "base.errors",
    "_gauge": "commands.gauge",
    "_matrix": "model.matrix",
    "_records": "model.records",
    "_report": "engine.report",
    "_results": "commands.result",
    "_screen": "commands.screen.workers",
    "_system": "model.system",
    "algebra.expression": "algebra.formula.expression",
}


class _Side(Side):
    """Its corner was a string."""

    def __new__(cls, name: str, base: str, first: str, second: str) -> Any:
        return Side(name, Site.of(base), first, second)


def moved(module: str, name: str) -> object:
    if name == "Side":
        return _Side
    return getattr(import_module(f"laxcore.{_HOMES[module]}"), name)
