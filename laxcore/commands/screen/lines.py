"""The files of `screen`: candidates a line at a time, and a line for each result."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterator
from typing import BinaryIO

from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.commands.screen.candidate import Candidate, Screened
from laxcore.formats.read.source import Source, encoding_of, refuse_oversize
from laxcore.formats.write.text import printable

VERDICTS = ("consistent", "not consistent", "undecided", "error", "probably consistent")


def candidates(stream: BinaryIO, origin: str) -> Iterator[Candidate]:
    """One for each line that is neither blank nor a comment."""
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(4)[:4]), errors="replace")
    number = 0
    while line := text.readline(limits.FILE_BYTES + 2):
        number += 1
        try:
            refuse_oversize(len(line.rstrip("\n")), Place(origin, number))
        except InputError as error:
            while line and not line.endswith("\n"):
                line = text.readline(limits.FILE_BYTES)
            yield number, error
            continue
        line = line.strip().strip("\ufeff\x1a")
        if line.startswith("{") and line[1:].lstrip()[:1] in "\"}'":
            yield number, Source(origin, line, suffix=".json", line=number)
        elif line and not line.startswith(("#", "%", "//")):
            yield number, Source(origin, items=(line,), line=number)
    text.detach()


def count_lines(path: str) -> int:
    """For the progress bar; 0 if that cannot be known beforehand."""
    if not os.path.isfile(path):
        return 0
    with open(path, "rb") as stream:
        return sum(block.count(b"\n") for block in iter(lambda: stream.read(1 << 20), b""))


def verdict_and_remark(result: Screened) -> tuple[str, str]:
    if result.error or result.error_bound is not None:
        verdict = "error" if result.error else VERDICTS[-1]
    else:
        verdict = VERDICTS[(True, False, None).index(result.consistent)]
    why = result.error or (result.reason if result.consistent is None else "")
    return verdict, printable("; ".join(filter(None, [why, *result.warnings])))


def as_line(result: Screened, format: str, stamp: str = "") -> str:
    if format == "json":
        return json.dumps(result.to_dict() | ({"stamp": stamp} if stamp else {})) + "\n"
    verdict, remark = verdict_and_remark(result)
    cells = (str(result.line), verdict, printable(result.input), remark, stamp)
    return "\t".join(cells).rstrip("\t") + "\n"
