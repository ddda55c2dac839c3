"""A line of a CSV or TSV file: which cells are equations, and which only describe them."""

from __future__ import annotations

import csv
import re
from dataclasses import replace

from laxcore.base.errors import InputError, Place
from laxcore.formats.read import text
from laxcore.formats.read.scope import Scope
from laxcore.formats.read.source import Row, Source
from laxcore.formats.read.system_file import SystemFile
from laxcore.lattice.cube import OTHER_FACES
from laxcore.lattice.names import infer_fields
from laxcore.model.draft import Draft
from laxcore.model.system import symbols_in

_EQUATION = re.compile(r"(?:eqn?s?|equations?|formulae?|expr|expression|system|candidate)[ _]?\d*")
_NAME = ("name", "label", "id", "title")
_KEYS = ("fields", "corners", "parameters", "constants", "relations", "edges", "yang_baxter")
_LONGEST_HEADER = 5_000
_HEADER = "Name the columns in a first line, with `equation` over the equation"


def header_of(line: str) -> Row | None:
    """The line as a row, if it names the columns."""
    for delimiter in "\t;," if len(line) < _LONGEST_HEADER else "":
        names = tuple(name.strip(' "').lower() for name in line.split(delimiter))
        if any(map(_EQUATION.fullmatch, names)) and not re.search(r"[=+*^]|[\d)].*[-−]", line):
            return row_of(line, delimiter, names)
    return None


def delimiter_of(line: str) -> str:
    """Of a CSV file without a header. Many spreadsheets write semicolons."""
    bare = re.sub(r'"[^"]*"|\\.', "", line)
    return "\t" if "\t" in bare else ";" if ";" in bare.rstrip("; ") else ","


def row_of(line: str, delimiter: str, header: tuple[str, ...]) -> Row:
    row = Row(line)
    row.delimiter, row.header = delimiter, header
    return row


def read(source: Source, row: Row) -> Draft:
    place = Place(source.origin, source.line)
    cells = _cells(row, place)
    if row.header:
        if any(cells[len(row.header) :]):
            cause = f"this line has {len(cells)} cells, and the header {len(row.header)}"
            raise InputError(f"{cause}. Put a cell that holds {row.delimiter!r} in quotes", place)
        named = [(name, cell) for name, cell in zip(row.header, cells, strict=False) if cell]
        data: dict[str, object] = {name: cell for name, cell in named if name in _KEYS}
        data["equations"] = [cell for name, cell in named if _EQUATION.fullmatch(name)]
        data["faces"] = {name: cell for name, cell in named if name in OTHER_FACES}
        data["name"] = next((cell for name, cell in named if name in _NAME), "")
        return SystemFile(source).draft(data)
    cells = list(filter(None, cells))
    equations = [cell for cell in cells if len(cells) == 1 or _is_equation(cell)]
    if (
        row.delimiter == ","
        and '"' not in row
        and any(_may_be_decimal(row, own) for own in equations)
    ):
        raise InputError(f"a comma beside the equation may be a decimal comma. {_HEADER}", place)
    for number, cell in enumerate(cells):
        part = re.search(r"[=+*^]|^[-/]|[-/]$", cell) if number else re.search(r"[-=+*^/]$", cell)
        if cell not in equations and (part or not equations):
            raise InputError(f"it is not sure what the cell {cell[:40]!r} is. {_HEADER}", place)
    draft = text.read(source._replace(items=tuple(equations)))
    return replace(draft, name=next((cell for cell in cells if cell not in equations), ""))


def _cells(row: Row, place: Place) -> list[str]:
    if '"' in row:
        try:
            cells = next(
                csv.reader([row], delimiter=row.delimiter, skipinitialspace=True, strict=True)
            )
        except csv.Error as error:
            raise InputError(f"this is no line of a table: {error}", place) from None
        return [cell.strip() for cell in cells]
    # Without quotes, the comma of u[n,m] parts no cells.
    cuts, depth = [-1], 0
    for mark in re.finditer(rf"[(\[{{]|[)\]}}]|(?<!\\){row.delimiter}", row):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if mark[0] == row.delimiter and (depth <= 0 or mark[0] == "\t"):
            cuts.append(mark.start())
    return [row[a + 1 : b].strip() for a, b in zip(cuts, [*cuts[1:], len(row)], strict=True)]


def _is_equation(cell: str) -> bool:
    """It holds a field, or else it is so like a formula that its fault should be shown."""
    operators = len(re.findall(r"[-−+*=]", cell))
    if not operators:
        return False
    scope = Scope()
    try:
        lines = text.equations([text.snippet(cell, "")], scope)
    except InputError:
        return operators > 2 and bool(re.search(r"[+*=]", cell))
    return bool(scope.shifted or infer_fields(list(symbols_in(lines)), [])) or operators > 3


def _may_be_decimal(row: str, equation: str) -> bool:
    """As in 0,5*x, or in p - 0,5."""
    before, _, after = row.partition(equation)
    starts = re.search(r"(?<![\w.])\d+,$", before) and equation[0].isdigit()
    return bool(
        starts or (re.search(r"(?<![\w.^])(?<!=)(?<!= )\d+$", equation) and re.match(r",\d", after))
    )
