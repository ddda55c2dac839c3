"""The option `--unknowns`: the constants that a command solves for, or lets run through values."""

from __future__ import annotations

import re
from collections.abc import Iterable

from laxcore.algebra.expression import Symbol
from laxcore.base.errors import InputError
from laxcore.lattice.system import System
from laxcore.read.text import formula as parse


def unknowns_of(given: object) -> list[str]:
    """From "a,b", or from a list of such texts or of any library's symbols."""
    names, items = [], given if isinstance(given, list | tuple) else [given]
    for word in (word for item in items for word in re.findall(r"[^\s,]+", str(item))):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", word):
            if not isinstance(symbol := parse(word, "--unknowns").expr, Symbol):
                raise InputError(f"--unknowns takes names, as in a,b,c, and not {word[:60]!r}")
            word = symbol.name
        names.append(word)
    if not names:
        raise InputError("--unknowns needs at least one name")
    return list(dict.fromkeys(names))


def require_constants(system: System, unknowns: Iterable[str]) -> None:
    for name in (name for name in unknowns if name not in system.constants):
        listed = ", ".join(system.constants)
        has = f"The constants are {listed}." if listed else "It has none."
        raise InputError(f"the unknown {name} is not a constant of this system. {has}")
