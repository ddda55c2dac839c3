"""Find and prove Lax pairs of lattice equations, by consistency around the cube and beyond it.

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
    "conditions",
    "derive",
    "discover",
    "entropy",
    "gauge",
    "hookimpl",
    "integrals",
    "run",
    "screen",
    "verify",
]

if TYPE_CHECKING:
    from laxcore.base.errors import InputError
    from laxcore.commands.added import conditions, entropy, integrals, run
    from laxcore.commands.api import check, compare, derive, discover, gauge, screen, verify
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
    } | dict.fromkeys(("conditions", "entropy", "integrals", "run"), "commands.added")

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

        return moved(_NEW_HOMES[self.__name__], name)


_NEW_HOMES = {
    "laxcore._compare": "commands.compare",
    "laxcore._errors": "base.errors",
    "laxcore._gauge": "commands.gauge",
    "laxcore._matrix": "model.matrix",
    "laxcore._records": "model.records",
    "laxcore._report": "engine.report",
    "laxcore._results": "model.derivation",
    "laxcore._screen": "commands.screen.candidate",
    "laxcore._system": "model.system",
    "laxcore.algebra.expression": "algebra.formula.expression",
}
sys.modules.update({name: _Moved(name) for name in _NEW_HOMES})
