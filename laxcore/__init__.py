"""Find and prove Lax pairs of lattice equations, by consistency around the cube.

The public modules are `laxcore`, `laxcore.plugin` and `laxcore.testing`, and their public names
are those in `__all__`. Everything else is private and may change.
"""

from laxcore._api import check, compare, derive, gauge, integrals, run, screen, verify
from laxcore._errors import InputError
from laxcore._hookspecs import hookimpl
from laxcore._matrix import Matrix
from laxcore._results import Result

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
