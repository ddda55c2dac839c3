"""Where the input comes from: the catalogue, a file, typed equations or Python objects."""

from __future__ import annotations

import io
import os
import re
import sys
from typing import BinaryIO, NamedTuple, cast

from laxcore.base import limits
from laxcore.base.errors import InputError, Place, suggestion
from laxcore.read import catalogue
from laxcore.read.reported import Reported
from laxcore.read.results import draft_of

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_FORMULA = re.compile(r"[+*^=(){}\[\n]|\s[-−]\s")
_SHIFTED = re.compile(r"[^\W\d]_?(12|11|₁₂)\b|\\(tilde|hat|bar)\b|[\u0302-\u0304ũû]")
_UNREADABLE = {
    ".nb": "a Mathematica notebook cannot be read. Select the equation there, use Edit > Copy As > "
    'Input Text, and paste it into a file that ends in .m; or run Put[equation, "equation.m"]',
    ".mw": "a Maple worksheet cannot be read. Run lprint(equation) there, and paste what it prints",
    ".pdf": "a PDF cannot be read. Give the paper's LaTeX source, or paste the equation",
}


class Source(NamedTuple):
    """Either the `text` of a file, or `items`: typed equations, CAS objects or one mapping."""

    origin: str
    """What error messages call it."""
    text: str = ""
    items: tuple[object, ...] = ()
    suffix: str = ""
    """The file's extension, in lower case, with its dot."""
    name: str = ""
    line: int = 0
    """Where the items are one line of a longer file, its number."""
    otherwise: str = ""
    """The cause of a doubt with two ways, if the less usual way is to be taken."""
    turn: int = 0
    """Which of the eight ways to take in which a shear can lay the square. 0 is the plainest."""

    @property
    def is_from_the_catalogue(self) -> bool:
        return len(self.items) == 1 and catalogue.is_entry(self.items[0])


class Header(NamedTuple):
    """How the rows of a table are laid out. One without a header has only its delimiter."""

    delimiter: str
    titles: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()
    """What each column holds: see columns.py."""


class Row(str):
    """A row of a CSV or TSV file, as it is written there."""

    header = Header(",")


def source_of(system: object) -> Source:
    """From what the Python functions accept."""
    if isinstance(system, Source):
        return system
    if isinstance(system, os.PathLike):
        return from_file(os.fspath(system))
    if hasattr(system, "definitions") and hasattr(system, "system"):
        return Source("the result", items=(draft_of(cast(Reported, system), "the result"),))
    if isinstance(system, str):
        if entry := catalogue.find(system):
            return Source(f"catalogue entry {entry['name']}", items=(entry,))
        if os.path.lexists(system) or re.search(r"\.[A-Za-z]{1,5}$", system):
            return from_file(system)
        # Only its shifts tell x12-x-a/x1 from a path.
        is_formula = _FORMULA.search(system) or (
            re.search("[-−]", system) and _SHIFTED.search(system)
        )
        if system.strip() and not is_formula:
            hint = suggestion(system[:80], catalogue.spellings())
            hint = hint or " `laxcore list` shows the names."
            raise InputError(f"{system[:80]!r} is neither a catalogue name nor a file.{hint}")
        return Source("the equation", text=system)
    items = tuple(system) if isinstance(system, list | tuple) else (system,)
    return Source("the equations", items=items)


def open_file(path: str) -> io.BufferedReader:
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}", Place(path[:200])) from None


def from_file(path: str) -> Source:
    stem, suffix = os.path.splitext(os.path.basename(path))
    with open_file(path) as stream:
        if remedy := _UNREADABLE.get(suffix.lower()):
            raise InputError(remedy, Place(path))
        text = from_stream(stream, path).text
    return Source(path, text, suffix=suffix.lower(), name=stem)


def from_stream(stream: BinaryIO, origin: str) -> Source:
    data = stream.read(limits.FILE_BYTES + 1)
    refuse_oversize(len(data), Place(origin))
    text = decoded(data)
    text = re.sub(r"\r+\n?|[\x85\u2028\u2029]", "\n", text.lstrip("\ufeff")).rstrip("\x1a\n ")
    text = re.sub(r"(?s)\A(\s*)```\w*[ \t]*(\n.*)\n```\Z", r"\1\2", text)  # A paste from Markdown.
    if "\0" in text:
        raise InputError("this is not a text file", Place(origin))
    return Source(origin, text + "\n")


def encoding_of(data: bytes) -> str:
    # charset-normalizer will not do: it takes UTF-8 with many signs such as − for Windows-1252.
    import chardet

    found = chardet.detect(data, max_bytes=len(data) + 1, include_encodings=_ENCODINGS)
    return found["encoding"] or "utf-8"


def decoded(data: bytes) -> str:
    is_ascii = data.isascii() and 0 not in data  # Then the library need not be imported.
    return data.decode("ascii" if is_ascii else encoding_of(data.rstrip(b"\x1a")), "replace")


def standard_input() -> io.BufferedReader:
    """Python cannot exit while a thread waits on sys.stdin, so this has a buffer of its own."""
    return open(sys.stdin.fileno(), "rb", closefd=False)


def refuse_oversize(size: int, place: Place) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"it is longer than the limit of {limits.FILE_BYTES:,} bytes", place)


def refuse_notebook(source: Source) -> None:
    if re.search(r"(?m)^Notebook\[\{|vnd\.wolfram\.mathematica", source.text[:2000]):
        raise InputError(_UNREADABLE[".nb"], Place(source.origin))
