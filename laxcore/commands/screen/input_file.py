"""The candidates in a file, one at a time: its lines, the rows of a table, or a JSON array."""

from __future__ import annotations

import io
import json
import os
import re
from collections.abc import Callable, Iterator
from itertools import chain, count, islice

from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.commands.screen.candidate import Candidate
from laxcore.commands.screen.rows import ARRAY, COMMENT, EMPTY, by_row
from laxcore.read.source import Source, decoded, encoding_of

_SPACE = re.compile(r"[\s\x1a]*")


def candidates(
    stream: io.BufferedReader, origin: str, note: Callable[[str], None] = lambda _: None
) -> Iterator[Candidate]:
    """They are numbered by their lines, or by their places in an array."""
    pieces, head = _pieces(stream), list[tuple[int, str]]()

    def next_with_content() -> str:
        for piece in pieces:
            head.append(piece)
            if not (EMPTY.fullmatch(piece[1]) or piece[1].lstrip().startswith(COMMENT)):
                return piece[1]
        return ""

    is_array = bool(ARRAY.match(first := next_with_content()))
    start = len(head) - 1
    if is_array and first.rstrip().endswith("]"):
        # A file with a list on each line holds one system on each.
        is_array = not next_with_content().lstrip().startswith(("[", "{"))
    if is_array:
        lines = (line for _, line in islice(chain(head, pieces), start, None))
        yield from _Array((own for own in lines if not own.startswith("```")), origin).candidates()
    else:
        yield from by_row(chain(head, pieces), origin, note)


def count_lines(path: str) -> int:
    """For the progress bar; 0 if that cannot be known beforehand."""
    if not os.path.isfile(path):
        return 0
    with open(path, "rb") as stream:
        return sum(block.count(b"\n") for block in iter(lambda: stream.read(1 << 20), b""))


def _pieces(stream: io.BufferedReader) -> Iterator[tuple[int, str]]:
    """The lines with their numbers. One that is past the limit comes in several pieces."""
    # The start of a long file may be all ASCII, so only UTF-16 and UTF-32 are settled by it.
    is_wide = 0 in (start := stream.peek())
    # Any other file is cut as UTF-8, which keeps all its bytes and parts no character.
    codec = (encoding_of(start), "replace") if is_wide else ("utf-8", "surrogateescape")
    text, number = io.TextIOWrapper(stream, *codec), 1
    while piece := text.readline(limits.FILE_BYTES + 2):
        yield number, (piece if is_wide else decoded(piece.encode(*codec))).lstrip("\ufeff")
        number += piece.endswith("\n")
    text.detach()


class _Array:
    """It is decoded an item at a time, so that memory does not grow with the file."""

    def __init__(self, pieces: Iterator[str], origin: str) -> None:
        self._pieces, self._origin = pieces, origin
        self._text, self._at = "", 0

    def candidates(self) -> Iterator[Candidate]:
        self._sign()
        for number in count(1):
            place = Place(f"{self._origin}, item {number}")
            if self._sign(take=False) == "]":
                return
            try:
                value, written = self._item(place)
            except InputError as error:
                yield number, error
                return
            if isinstance(value, str):
                yield number, Source(place.origin, value or " ")
            else:
                yield number, Source(place.origin, " ".join(written.split("\n")), suffix=".json")
            sign = self._sign()
            if sign != "," and (sign != "]" or self._sign()):
                cause = "this is not one JSON array: a comma or its end is expected after this item"
                yield number + 1, InputError(f"{cause}, and the rest is not read", place)
            if sign != ",":
                return

    def _more(self) -> bool:
        """It takes as much again as it has, so that a long item is not decoded too often."""
        pieces, size = [self._text[self._at :]], 0
        for piece in self._pieces:
            pieces.append(piece)
            if (size := size + len(piece)) > len(pieces[0]):
                break
        self._text, self._at = "".join(pieces), 0
        return size > 0

    def _sign(self, take: bool = True) -> str:
        """The next character that is no space."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._text) or not self._more():
                sign = self._text[self._at : self._at + 1]
                self._at += take and bool(sign)
                return sign

    def _item(self, place: Place) -> tuple[object, str]:
        while True:
            try:
                value, end = json.JSONDecoder().raw_decode(self._text, self._at)
            except (ValueError, RecursionError) as error:
                if len(self._text) - self._at > limits.FILE_BYTES or not self._more():
                    cause = f"this is not valid JSON ({getattr(error, 'msg', 'past a limit')})"
                    raise InputError(f"{cause}, so the rest is not read", place) from None
            else:
                written, self._at = self._text[self._at : end], end
                return value, written
