"""Pickles name the module of each class, so those of earlier releases name modules that moved.

`laxcore/__init__.py` leaves a stand-in under each old name, which asks `moved` for its classes.
"""

from __future__ import annotations

from importlib import import_module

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


def moved(module: str, name: str) -> object:
    return getattr(import_module(f"laxcore.{_HOMES[module]}"), name)
