"""From the lines of a file to its candidates: a row of a table may take several lines."""

from __future__ import annotations

import csv
import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress

from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.commands.screen.candidate import Candidate
from laxcore.read import table
from laxcore.read.columns import looks_like_a_formula
from laxcore.read.source import Header, Source, refuse_oversize

COMMENT = ("#", "%", "//")
EMPTY = re.compile(r'[,;"\s\x1a]*|```\w*\s*|"?sep=.?"?\s*')
"""A row without cells, the fence of a paste from Markdown, or a spreadsheet's first line."""
ARRAY = re.compile(r'\s*\[\s*(?:"|\{\s*["}]|\[\s*"|\]\s*$|$)')
_JSON = re.compile(rf"""\s*\{{\s*(?:["}}']|$)|{ARRAY.pattern}""")
_DELIMITERS = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_LATEST_HEADER, _LONGEST_TITLE = 30, 2_000
_MOST_LINES_OF_A_ROW = 1_000


def is_title(line: str) -> bool:
    """Whether it holds words only, and so would be no candidate above a header."""
    cells = re.split(r"[;\t]|,(?![^([{]*[])}])", line[:_LONGEST_TITLE])
    return not (_JSON.match(line) or any(map(looks_like_a_formula, cells)))


def by_row(
    pieces: Iterator[tuple[int, str]], origin: str, note: Callable[[str], None]
) -> Iterator[Candidate]:
    lines = _Lines(pieces)
    header = Header(_DELIMITERS.get(os.path.splitext(origin)[1].lower(), ""))
    titles: list[tuple[int, str]] = []
    """The first rows, as long as a header may follow them."""
    given = 0

    def all_titles() -> Iterator[Candidate]:
        yield from ((number, _source(row, number, header, origin)) for number, row in titles)
        titles.clear()

    for number, line in lines:
        try:
            refuse_oversize(len(line), Place(origin, number))
        except InputError as error:
            yield from all_titles()
            yield number, error
            continue
        is_json, named = _JSON.match(line), sum(map(bool, header.titles))
        if header.delimiter and '"' in line and not is_json:
            line = lines.whole_row(line, header.delimiter if named > 1 else ",;\t")
        if EMPTY.fullmatch(line):
            continue
        if not is_json and (new := table.header_of(line)) and _heads(new, header, given):
            for above, title in titles:
                note(f"line {above} is taken for a title: {title[:60].strip(',; ')}")
            header, titles[:] = new, []
        elif _is_comment(line, header):
            continue
        elif not given and named < 2 and len(titles) < _LATEST_HEADER and is_title(line):
            titles.append((number, line))
        else:
            yield from all_titles()
            yield number, _source(line, number, header, origin)
            given += 1
    yield from all_titles()


def _heads(new: Header, old: Header, given: int) -> bool:
    """Whether it is the header of the rows that follow. `given` rows have come before it."""
    first, named = new.titles[0], [key for title, key in zip(*new[1:], strict=True) if title]
    if new == old or (len(named) > 1 and all(named)):
        return bool(old.delimiter) or first == "#" or not first.startswith(COMMENT)
    if first != "#" and first.startswith(COMMENT):
        return False
    # A title such as "Equations" is like the header of one column.
    return given < _LATEST_HEADER and sum(map(bool, old.titles)) < min(len(named), 2)


def _is_comment(line: str, header: Header) -> bool:
    """A label may start as a comment does, and so does a spreadsheet's #NAME? for a formula."""
    if not (line := line.lstrip()).startswith(COMMENT):
        return False
    if header.delimiter and re.match(r"#[A-Z/0]+[?!]", line):
        return False
    if header.keys:
        return header.delimiter not in line and not (len(header.keys) > 1 and line[1:2].isalnum())
    has_cells = header.delimiter or re.match(r"#\d+[\t,;]", line)
    return not has_cells or is_title(re.sub(r"^[^,;\t]*", "", line))


def _source(line: str, number: int, header: Header, origin: str) -> Source:
    if _JSON.match(line):
        return Source(origin, line.strip(), suffix=".json", line=number)
    if not header.keys and (header.delimiter == "," or line.lstrip().startswith("#")):
        header = Header(table.delimiter_of(line))
    if not header.delimiter:
        return Source(origin, items=(line.strip(),), line=number)
    table.refuse_unknown_columns(row := table.row_of(line, header), Place(origin, number))
    return Source(origin, items=(row,), line=number)


class _Lines:
    """With their numbers, and without their ends. Of one past the limit, only the start."""

    def __init__(self, pieces: Iterator[tuple[int, str]]) -> None:
        self._pieces, self._last = pieces, 0
        self._put_back: deque[tuple[int, str]] = deque()

    def __iter__(self) -> _Lines:
        return self

    def __next__(self) -> tuple[int, str]:
        if self._put_back:
            return self._put_back.popleft()
        self._last, piece = next(own for own in self._pieces if own[0] != self._last)
        return self._last, piece.rstrip("\n\x1a")

    def whole_row(self, line: str, delimiters: str) -> str:
        """With the lines that its quoted cells go on in. A stray quote takes no other row along."""
        start = rf'(?:^|(?<=[{delimiters}])) *"'

        def is_open(text: str) -> bool:
            return bool(re.search(start, re.sub(f'{start}(?:[^"]|"")*+"', "cell", text)))

        if not is_open(line):
            return line
        taken, size = [], len(line)
        for following in self:
            taken.append(following)
            size += len(following[1])
            if size > limits.FILE_BYTES or len(taken) > _MOST_LINES_OF_A_ROW:
                break
            if not is_open('"' + following[1]):
                row = "\n".join([line, *(text for _, text in taken)])
                for delimiter in delimiters:
                    with suppress(csv.Error):
                        table.cells_of(row, delimiter)
                        return row
                break
        self._put_back.extendleft(reversed(taken))
        return line
