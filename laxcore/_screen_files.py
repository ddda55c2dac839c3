"""The files of `screen`: candidates a line at a time, and an output that can be resumed."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterator
from typing import BinaryIO

from laxcore import _limits
from laxcore._errors import InputError, Place
from laxcore._screen import Candidate, Screened, echo
from laxcore.formats.source import Source, encoding_of, refuse_oversize
from laxcore.formats.text_writer import printable


def candidates(stream: BinaryIO, origin: str) -> Iterator[Candidate]:
    """One for each line that is neither blank nor a comment."""
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    text = io.TextIOWrapper(buffered, encoding_of(buffered.peek(4)[:4]), errors="replace")
    number = 0
    while line := text.readline(_limits.FILE_BYTES + 2):
        number += 1
        try:
            refuse_oversize(len(line.rstrip("\n")), Place(origin, number))
        except InputError as error:
            while line and not line.endswith("\n"):
                line = text.readline(_limits.FILE_BYTES)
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


def as_line(result: Screened, format: str) -> str:
    if format == "json":
        return json.dumps(result.to_dict()) + "\n"
    verdict = {True: "consistent", False: "not consistent", None: "undecided"}[result.consistent]
    verdict = (
        "error"
        if result.error
        else "probably consistent"
        if result.error_bound is not None
        else verdict
    )
    remarks = [
        result.error or (result.reason if result.consistent is None else ""),
        *result.warnings,
    ]
    remark = printable("; ".join(filter(None, remarks)))
    return f"{result.line}\t{verdict}\t{printable(result.input)}\t{remark}".rstrip("\t") + "\n"


def resume(path: str, todo: Iterator[Candidate], format: str) -> int:
    """Skip the candidates that `path` already answers, and drop a last line that was cut short."""
    if not os.path.isfile(path):
        return 0
    count = end = 0
    with open(path, "r+b") as stream:
        for written in stream:
            candidate = next(todo, None) if written.endswith(b"\n") else None
            if (
                candidate is None
                and not written.endswith(b"\n")
                and _starts_a_line(written, format)
            ):
                break
            if candidate is None or not _answers(written, candidate, format):
                raise InputError(
                    f"it is not the start of this screening in the format {format}, so it is left "
                    "as it is; choose another file or remove this one",
                    Place(path, count + 1),
                )
            count, end = count + 1, end + len(written)
        stream.truncate(end)
    return count


def _starts_a_line(written: bytes, format: str) -> bool:
    if format == "json":
        return b'{"schema": 1, "line": '.startswith(written[:22])
    return written.partition(b"\t")[0].isdigit()


def _answers(written: bytes, candidate: Candidate, format: str) -> bool:
    line, quoted = candidate[0], echo(candidate[1])
    try:
        if format == "json":
            data = json.loads(written)
            return bool((data["line"], data["input"]) == (line, quoted))
        cells = written.decode().rstrip("\r\n").split("\t")
        return (cells[0], cells[2]) == (str(line), printable(quoted))
    except (ValueError, LookupError, TypeError):
        return False
