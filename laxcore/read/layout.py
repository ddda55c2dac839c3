"""Which cells of the page make one equation. A guess that could change the equation is refused."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NoReturn

from laxcore.base.errors import Doubt
from laxcore.read import heads
from laxcore.read.cells import Cell
from laxcore.read.scope import Scope
from laxcore.read.survey import Survey
from laxcore.read.tokens import EQUALS, OPERANDS, OPERATORS, Gap, Snippet, Token

_PART_THEM = "Put a comma between two equations"


def statements(
    snippet: Snippet, found: list[Cell], survey: Survey, scope: Scope
) -> list[list[Token]]:
    return [
        _single_signs(snippet, own) for own in _Page(snippet, found, survey, scope).statements()
    ]


def _equals(tokens: Sequence[Token]) -> int:
    return sum(token.kind in EQUALS for token in tokens)


def _ends_in_zero(tokens: Sequence[Token]) -> bool:
    return len(tokens) > 2 and tokens[-1].text == "0" and tokens[-2].kind in EQUALS


class _Page:
    def __init__(self, snippet: Snippet, found: list[Cell], survey: Survey, scope: Scope) -> None:
        self.snippet, self.cells, self.survey, self.scope = snippet, found, survey, scope
        self.current: list[Token] = []
        self.equals = 0
        self.loose: Token | None = None
        """The start of a row that was joined to an equation, though it may start the next."""

    def fail(self, cause: str, token: Token) -> NoReturn:
        """What cannot be read at all is the better explanation."""
        faults = (own for cell in self.cells for own in cell.tokens if own.kind == "fault")
        fault = next(faults, None)
        self.snippet.fail(*((fault.text, fault.offset) if fault else (cause, token.offset)))

    def statements(self) -> Iterator[list[Token]]:
        in_columns = False
        for row in self._rows():
            columns = self._side_by_side(row) if len(row) > 1 else [row[0].tokens]
            if self.current and not self._continues(columns[0]):
                yield self._finished()
            if self.current and in_columns:
                cause = "it is not sure which of the equations above this row continues"
                self.fail(f"{cause}. Give them one below the other", columns[0][0])
            for number, column in enumerate(columns):
                if number:
                    yield self._finished()
                self.current += column
                self.equals += _equals(column)
            in_columns = len(columns) > 1
            if ending := row[-1].ending:
                if ending.text == "," and not self.equals:
                    self.scope.breaks.append(self.snippet.place(ending.offset))
                yield self._finished()
        if self.current:
            yield self._finished()

    def _finished(self) -> list[Token]:
        statement, self.current, self.equals, self.loose = self.current, [], 0, None
        return statement

    def _rows(self) -> Iterator[list[Cell]]:
        row: list[Cell] = []
        explained = False
        for cell in self.cells:
            if row and (row[-1].ending or cell.gap >= Gap.FOLD):
                explained |= bool(row[-1].ending and row[-1].ending.text in ("where", "with"))
                yield row
                row = []
            if explained and not row and [own.kind for own in cell.tokens[:2]] == ["name", "="]:
                cell.tokens[1] = cell.tokens[1]._replace(kind="define", text=heads.WHERE)
            row.append(cell)
        if row:
            yield row

    # Within a row

    def _side_by_side(self, row: list[Cell]) -> list[list[Token]]:
        """Between two equals signs, a gap with no operator beside it parts two equations."""
        with_equals = [at for at, cell in enumerate(row) if _equals(cell.tokens)]
        cuts = {self._cut(row, range(a + 1, b + 1)) for a, b in pairwise(with_equals)}
        columns = [list(row[0].tokens)]
        # The row may carry on the right side of the equation above.
        joints = {own[end].kind for own, end in ((self.current, -1), (columns[0], 0)) if own}
        goes_on = self.equals and (
            OPERATORS & joints or (columns[0][0].kind == "open" and not _ends_in_zero(self.current))
        )
        past_equals = bool(goes_on or _equals(columns[0]))
        for at, cell in enumerate(row[1:], 1):
            first = cell.tokens[0]
            if at in cuts:
                columns.append([])
                past_equals = False
                self.scope.breaks.append(self.snippet.place(first.offset))
            elif columns[-1][-1].kind not in OPERATORS and first.kind in OPERANDS:
                self._question_gap(first, past_equals)
            columns[-1] += cell.tokens
            past_equals |= bool(_equals(cell.tokens))
        return columns

    def _cut(self, row: list[Cell], between: range) -> int | None:
        gaps = [at for at in between if row[at - 1].tokens[-1].kind not in OPERATORS]
        if gaps and _ends_in_zero(
            [t for cell in row[max(gaps[0] - 3, 0) : gaps[0]] for t in cell.tokens]
        ):
            return gaps[0]
        starts = {at: row[at].tokens[0] for at in gaps}
        starts = {
            at: token
            for at, token in starts.items()
            if token.kind in OPERANDS or (token.kind == "-" and token.gap > Gap.WIDE)
        }
        if not starts:
            return None
        widest = max(token.gap for token in starts.values())
        (at, token), *others = (item for item in starts.items() if item[1].gap == widest)
        if others or token.kind == "-" or widest < Gap.COLUMN:
            self.fail(f"it is not sure whether a new equation starts here. {_PART_THEM}", token)
        return at

    def _question_gap(self, token: Token, past_equals: bool) -> None:
        cause = "it is not sure that what follows this gap is a factor"
        remedy = "Put \\cdot or * before a factor, and remove a label or a remark"
        if token.gap >= Gap.QUAD:
            self.fail(f"{cause}. {remedy}", token)
        if token.gap == Gap.COLUMN and past_equals:
            self.scope.doubts.append(Doubt(cause, remedy, self.snippet.place(token.offset)))

    # From row to row

    def _continues(self, row: list[Token]) -> bool:
        first, theirs = row[0], bool(_equals(row))
        if self.current[-1].kind in OPERATORS or first.kind in EQUALS:
            return True
        if _ends_in_zero(self.current) and (theirs or first.kind in ("-", *OPERANDS)):
            return False
        # In Q = ... = 0 the first sign only gives a name.
        named = self.equals == 1 and theirs and _ends_in_zero(row) and _equals(row) == 1
        named = named and heads.starts_with_name(self.current, self.survey)
        ours = bool(self.equals) and not named
        if ours and theirs and self.loose and (first.kind in OPERATORS or self.loose.kind != "-"):
            cause = "it is not sure whether this row ends the equation above or starts the next"
            self.fail(f"{cause}. {_PART_THEM}", self.loose)
        if first.kind in OPERATORS and first.kind != "-":
            return True
        if ours and theirs:
            cause = "this row starts with a minus sign and is read as a new equation"
            joins = first.kind == "-" and first.gap != Gap.LINE
            joins = joins and self.scope.reads_otherwise(
                "row", cause, _PART_THEM, self.snippet.place(first.offset)
            )
        elif first.kind == "-":
            joins = first.gap != Gap.LINE or self._minus_continues(first, ours or theirs)
        else:
            joins = first.gap == Gap.FOLD
        if joins and ours:
            self.loose = self.loose or first
        if not joins and not (ours and theirs and first.kind != "-" and first.gap != Gap.FOLD):
            self.scope.breaks.append(self.snippet.place(first.offset))
        return joins

    def _minus_continues(self, minus: Token, with_equals: bool) -> bool:
        here, above = self.snippet.place(minus.offset), self.snippet.place(self.current[0].offset)
        if here.column > above.column:
            return True
        taken = "the rest of the equation above" if with_equals else "an equation of its own"
        cause = f"this line starts with a minus sign and is read as {taken}"
        remedy = "Indent a line to continue an equation, and end an equation with ; to close it"
        return with_equals != self.scope.reads_otherwise(f"line {with_equals}", cause, remedy, here)


def _single_signs(snippet: Snippet, tokens: list[Token]) -> list[Token]:
    """An operator that ends one row and starts the next is one operator."""
    kept = tokens[:1]
    for at, (before, token) in enumerate(pairwise(tokens), 1):
        if before.kind in OPERATORS and token.kind in OPERATORS:
            same = before.kind == token.kind or {before.kind, token.kind} <= set(EQUALS)
            broken = token.gap >= Gap.FOLD
            if same and broken and (token.kind != "-" or token.gap != Gap.LINE):
                continue
            spaced = same and (snippet.typeset or (at + 1 < len(tokens) and tokens[at + 1].gap))
            parted = token.gap > Gap.WIDE or re.search(
                r"[\n\\]", snippet.text[before.offset : token.offset]
            )
            if before.kind == "-" and token.kind in ("+", "-") and (broken or parted or spaced):
                snippet.fail(
                    "it is not sure whether this sign repeats the minus before it. Write one sign, "
                    "or put the second with its term in brackets",
                    token.offset,
                )
        kept.append(token)
    return kept
