"""Which reader takes a source. Most are imported only when used."""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.base.errors import InputError, Place
from laxcore.base.lazy import regex
from laxcore.read import system_file, text
from laxcore.read.draft import Draft
from laxcore.read.source import Row, Source, refuse_notebook

_LOOKS_LIKE_MATHEMATICA = regex(
    r"^[ \t]*(ddEQ\s*=|ddeEquationListINPUT\s*=|lattice\[)", re.MULTILINE
)


def read(source: Source, displays: Sequence[int] = ()) -> Draft:
    """`displays` are the numbers of those to take from a LaTeX source."""
    refuse_notebook(source)
    draft = _not_typed(source)
    if draft and displays:
        raise InputError(text.NO_DISPLAYS, Place(source.origin))
    return draft or text.read(source, displays)


def _not_typed(source: Source) -> Draft | None:
    only = source.items[0] if len(source.items) == 1 else None
    if isinstance(only, Draft):
        return only
    if isinstance(only, Row):
        from laxcore.read import table

        return table.read(source, only)
    if source.suffix in (".m", ".wl", ".wls") or _LOOKS_LIKE_MATHEMATICA.search(source.text):
        from laxcore.read.mathematica import reader

        return reader.read(source)
    return system_file.read(source)
