"""Find and prove Lax pairs of lattice equations, by consistency around the cube.

The public modules are `laxcore`, `laxcore.plugin` and `laxcore.testing`, and their public names
are those in `__all__`. Everything else is private and may change.
"""

import sys
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Matrix",
    "Result",
    "check",
    "compare",
    "derive",
    "gauge",
    "hookimpl",
    "integrals",
    "run",
    "screen",
    "verify",
]

if TYPE_CHECKING:
    from laxcore.base.errors import InputError
    from laxcore.commands.api import check, compare, derive, gauge, integrals, run, screen, verify
    from laxcore.commands.result.report import Result
    from laxcore.engine.hookspecs import hookimpl
    from laxcore.model.matrix import Matrix
else:
    # Imported on first use, so that the command line decides how it starts.
    _HOMES = {
        "InputError": "base.errors",
        "Matrix": "model.matrix",
        "Result": "commands.result.report",
        "hookimpl": "engine.hookspecs",
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module 'laxcore' has no attribute {name!r}")
        return getattr(import_module(f"laxcore.{_HOMES.get(name, 'commands.api')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


class _Moved(ModuleType):
    """A module of an earlier release, as the pickles of its results name it."""

    def __getattr__(self, name: str) -> object:
        if not name[:1].isupper():
            raise AttributeError(name)
        from laxcore.commands.pickles import moved

        return moved(self.__name__.removeprefix("laxcore."), name)


for _name in (
    *("_compare", "_errors", "_gauge", "_matrix", "_records", "_report", "_results", "_screen"),
    *("_system", "algebra.expression"),
):
    sys.modules[f"laxcore.{_name}"] = _Moved(f"laxcore.{_name}")
