"""Find and prove Lax pairs of lattice equations, by consistency around the cube.

The public modules are `laxcore`, `laxcore.plugin` and `laxcore.testing`, and their public names
are those in `__all__`. Everything else is private and may change.
"""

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
    from laxcore._api import check, compare, derive, gauge, integrals, run, screen, verify
    from laxcore._errors import InputError
    from laxcore._hookspecs import hookimpl
    from laxcore._matrix import Matrix
    from laxcore._results import Result
else:
    # Imported on first use, so that the command line decides how it starts.
    _HOMES = {
        "InputError": "_errors",
        "Matrix": "_matrix",
        "Result": "_results",
        "hookimpl": "_hookspecs",
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module 'laxcore' has no attribute {name!r}")
        return getattr(import_module(f"laxcore.{_HOMES.get(name, '_api')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
