"""Which reader takes a source, and which writer a format. Most are imported only when used."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from laxcore.base.errors import InputError, Place
from laxcore.base.lazy import regex
from laxcore.formats.read import system_file, text
from laxcore.formats.read.source import Row, Source, refuse_notebook
from laxcore.formats.reported import Reported
from laxcore.model.draft import Draft


class Format(NamedTuple):
    """An output format. `-o` chooses it for a file with one of its extensions."""

    name: str
    extensions: Sequence[str] = ()
    description: str = ""

    @property
    def suffixes(self) -> list[str]:
        """The extensions in lower case, each with its dot."""
        given = [self.extensions] if isinstance(self.extensions, str) else self.extensions
        return ["." + extension.lower().removeprefix(".") for extension in given]


FORMATS = (
    Format("text", (".txt", ".text", ".out", ".log"), "the report, for reading"),
    Format("json", (".json",), "the report, for scripts"),
    Format("toml", (".toml",), "a system file with the pair"),
    Format("latex", (".tex", ".latex", ".ltx"), "a fragment, or a document with --standalone"),
    Format("mathematica", (".m", ".wl", ".wls"), "a data file in the grammar of 2017"),
    Format("maple", (".mpl", ".maple"), "a script for Maple"),
    Format("sage", (".sage",), "a script for Sage"),
    Format("sympy", (".py",), "a script for SymPy"),
)
_WRITERS = {"toml": "write.toml", "mathematica": "mathematica.writer"}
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
        from laxcore.formats.read import table

        return table.read(source, only)
    if source.suffix in (".m", ".wl", ".wls") or _LOOKS_LIKE_MATHEMATICA.search(source.text):
        from laxcore.formats.mathematica import reader

        return reader.read(source)
    return system_file.read(source)


def write(
    report: Reported, format: str, standalone: bool, notation: str = "input", bare: bool = False
) -> str | None:
    if format == "text":
        from laxcore.formats.write import text as text_writer

        return text_writer.write(report, notation, bare)
    if format == "json":
        import json

        return json.dumps(report.to_dict(), indent=1) + "\n"
    if format == "latex":
        from laxcore.formats.write import latex

        return latex.write(report, standalone, notation, bare)
    if format in ("maple", "sage", "sympy"):
        from laxcore.formats.write import scripts

        return scripts.WRITERS[format](report)
    if format in _WRITERS:
        return str(import_module(f"laxcore.formats.{_WRITERS[format]}").write(report))
    return None
