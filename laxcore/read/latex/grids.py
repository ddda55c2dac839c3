"""Where a matrix stands in LaTeX, and where its entries do."""

from __future__ import annotations

import re

from laxcore.read.tokens import Snippet

_MARK = re.compile(
    r"(?P<row>\\\\\*?(?:\s*\[\s*-?[0-9.]*\s*(?:[a-z]{2}|\\[a-z]+)\s*\])?|\\cr(?![A-Za-z]))"
    r"|\\(?P<environment>begin|end)\s*\{[^{}]*\}|\\.|[{}&]",
    re.DOTALL,
)
_LEAD = re.compile(r"(?:\s|\\hline(?![A-Za-z]))*")
Span = tuple[int, int]


def grid(snippet: Snippet, start: int, end: int) -> tuple[list[list[Span]], int]:
    """The entries from `start` to the end of their environment, or to `end`; and what follows."""
    rows: list[list[Span]] = [[]]
    text, depth, after = snippet.text, 0, end

    def close(stop: int) -> None:
        lead = _LEAD.match(text, start, stop)
        rows[-1].append((lead.end() if lead else start, stop))

    for mark in _MARK.finditer(text, start, end):
        depth += (mark[0] == "{" or mark["environment"] == "begin") - (
            mark[0] == "}" or mark["environment"] == "end"
        )
        if depth < 0:
            end, after = mark.span()
            break
        if not depth and (mark["row"] or mark[0] == "&"):
            close(mark.start())
            start = mark.end()
            rows += [[]] * bool(mark["row"])
    close(end)
    return [row for row in rows if len(row) > 1 or row[0][0] < row[0][1]], after
