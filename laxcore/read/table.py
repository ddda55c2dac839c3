"""A row of a CSV or TSV file: which cells are equations, and which only describe them."""

from __future__ import annotations

import csv
import re
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, pairwise

from laxcore.base import limits
from laxcore.base.errors import InputError, Place
from laxcore.lattice.cube import OTHER_FACES
from laxcore.lattice.system import symbols_in
from laxcore.read import columns, text
from laxcore.read.columns import NOTE
from laxcore.read.draft import Draft
from laxcore.read.names import infer_fields
from laxcore.read.scope import Scope
from laxcore.read.source import Header, Row, Source
from laxcore.read.system_file import SystemFile

_LONGEST_HEADER = 5_000
_HEADER = "Name the columns in a first line, with `equation` over the equation"
_MAY_BE_A_HEADER = re.compile("eq|formula|expr|system|candidate|front|lhs|left", re.IGNORECASE)
_FORMULAS = ("equations", "lhs", "rhs", "relations", *OTHER_FACES)
_LISTS = ("fields", "corners", "parameters", "constants", "edges", "yang_baxter")


def header_of(line: str) -> Header | None:
    """If the line names the columns of a table."""
    if len(line) > _LONGEST_HEADER or not _MAY_BE_A_HEADER.search(line):
        return None
    found = []
    for delimiter in "\t;,":
        with suppress(csv.Error):
            titles = tuple(cells_of(line, delimiter))
            if not any(map(columns.looks_like_a_formula, titles)):
                keys = tuple(map(columns.key_of, titles))
                found += [Header(delimiter, titles, keys)] * ("equations" in keys or "lhs" in keys)
    return max(found, key=lambda own: (sum(map(bool, own.keys)), len(own.keys)), default=None)


def delimiter_of(line: str) -> str:
    """Of a CSV file without a header. Many spreadsheets write semicolons."""
    bare = re.sub(r'"[^"]*"|\\.', "", line)
    return "\t" if "\t" in bare else ";" if ";" in bare.rstrip("; ") else ","


def row_of(line: str, header: Header) -> Row:
    row = Row(line)
    row.header = header
    return row


def cells_of(row: str, delimiter: str) -> list[str]:
    """Raises csv.Error."""
    if '"' in row:
        csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
        cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True, strict=True))
        return [cell.strip() for cell in cells]
    # Without quotes, the comma of u[n,m] parts no cells; unless a label such as a) is in the way.
    marks = list(re.finditer(rf"[(\[{{]|[)\]}}]|(?<!\\){delimiter}", row))
    depths = list(accumulate((mark[0] in "([{") - (mark[0] in ")]}") for mark in marks))
    hold = delimiter != "\t" and depths[-1:] == [0] and min(depths) == 0
    cuts = (
        mark.start()
        for mark, depth in zip(marks, depths, strict=True)
        if mark[0] == delimiter and not (hold and depth)
    )
    return [row[a + 1 : b].strip() for a, b in pairwise([-1, *cuts, len(row)])]


def refuse_unknown_columns(row: Row, place: Place) -> None:
    """If one of them may be part of the system. That is a fault of the file, and not of one row."""
    delimiter, titles, keys = row.header
    if all(keys):
        return
    with suppress(csv.Error):
        cells = cells_of(row, delimiter)
        if len(cells) > len(keys):  # They have slipped, which is this row's own error.
            return
        formulas = [cell for key, cell in zip(keys, cells, strict=False) if key in _FORMULAS]
        for number, (title, key, cell) in enumerate(zip(titles, keys, cells, strict=False), 1):
            if cell and not key and formulas and columns.may_be_part(title, cell, formulas):
                raise InputError(
                    f"the column {repr(title[:40]) if title else number} is not known, and its "
                    f"cell {cell[:40]!r} may be part of the system. Call the column `equation`, "
                    "`relations`, `fields`, `parameters` or `constants` to have it used, or `note` "
                    "to have it passed over. A value for a constant is a relation, as delta = 0",
                    place,
                )


def read(source: Source, row: Row) -> Draft:
    place = Place(source.origin, source.line)
    try:
        cells = cells_of(row, row.header.delimiter)
    except csv.Error as error:
        raise InputError(f"this is no line of a table: {error}", place) from None
    if not row.header.keys:
        return _without_a_header(source, row, list(filter(None, cells)), place)
    _require_whole_cells(row, cells, place)
    held: dict[str, list[str]] = {}
    for key, cell in zip(row.header.keys, cells, strict=False):
        if cell:  # In a spreadsheet, an apostrophe marks a cell such as -x as text.
            held.setdefault(key, []).append(cell.removeprefix("'") if key in _FORMULAS else cell)
    lefts, rights = held.get("lhs", []), held.get("rhs", [])
    if len(lefts) != len(rights):
        raise InputError("the columns `lhs` and `rhs` must both be filled, or neither", place)
    equations = held.get("equations", []) + list(map(" = ".join, zip(lefts, rights, strict=True)))
    if not equations:
        raise InputError("this row has no equation", place)
    for remark in (own for own in held.get(NOTE, ()) if columns.is_a_condition(own, equations)):
        raise InputError(
            f"the remark {remark[:40]!r} may be part of the system. Put it in a column called "
            "`relations` or `equation 2`; or, if it is a remark, add some words to it",
            place,
        )
    data = {key: held[key] for key in (*_LISTS, "relations") if key in held}
    faces = {side: held[side] for side in OTHER_FACES if side in held}
    name = held.get("name", [""])[0]
    return SystemFile(source).draft({**data, "equations": equations, "faces": faces, "name": name})


def _require_whole_cells(row: Row, cells: list[str], place: Place) -> None:
    """A delimiter inside a formula that has no quotes would cut the formula short."""
    delimiter, _, keys = row.header
    remedy = f"Put a cell that holds {delimiter!r} in quotes"
    if any(cells[len(keys) :]):
        cause = f"this line has {len(cells)} cells, and the header {len(keys)}"
        raise InputError(f"{cause}. {remedy}", place)
    for (key, following), (cell, after) in zip(pairwise(keys), pairwise(cells), strict=False):
        fits = len(cells) == len(keys) and following not in (NOTE, "name", *_LISTS)
        if key in _FORMULAS:
            _refuse_decimal_comma(row, cell, after, fits, place)


def _refuse_decimal_comma(row: Row, formula: str, after: str, fits: bool, place: Place) -> None:
    """`fits` says that the cell after the formula fills a column which may hold a number."""
    is_year = re.fullmatch(r"(19|20)\d\d", after)
    is_cut = after.isdigit() and (not (fits or is_year) or re.search(r"[-−+*/(] *0$", formula))
    if (
        re.search(r"(?<![\w.])\d+$", formula)
        and after[:1].isdigit()
        and f"{formula},{after}" in row
        and (is_cut or columns.runs_on(after, formula))
    ):
        raise InputError(
            f"the comma before {after[:20]!r} may be a decimal comma. Write a fraction or a "
            "decimal point; or, if the formula ends there, put it in quotes",
            place,
        )


def _without_a_header(source: Source, row: Row, cells: list[str], place: Place) -> Draft:
    equations = [cell for cell in cells if len(cells) == 1 or _is_equation(cell)]
    if row.header.delimiter == "," and any(_may_be_decimal(row, own) for own in equations):
        raise InputError(f"a comma beside the equation may be a decimal comma. {_HEADER}", place)
    for cell, after in pairwise(cells):
        if cell in equations:
            _refuse_decimal_comma(row, cell, after, False, place)
    for number, cell in enumerate(cells):
        part = re.search(r"[+*^]|^[-/]|[-/]$" if number else r"[-=+*^/]$", cell) or (
            number and columns.may_be_part("", cell, equations)
        )
        if cell not in equations and (part or not equations):
            raise InputError(f"it is not sure what the cell {cell[:40]!r} is. {_HEADER}", place)
    draft = text.read(source._replace(items=tuple(own.removeprefix("'") for own in equations)))
    return replace(draft, name=next((cell for cell in cells if cell not in equations), ""))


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
