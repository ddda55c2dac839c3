"""A % that hides the rest of a formula.

Programs wrap long formulas with a % at each line's end. A paste often loses the line ends.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from laxcore.read.tokens import Snippet

_COMMENT = re.compile(r"\\.|%+(.*)")
_LAYOUT = re.compile(
    r"\\(?:begin|end|label|tag|text|mbox|mathrm)\*?\s*\{[^{}]*\}|\\(?:nonumber|notag|[\[\]\\])|\$"
)
_GOES_ON = re.compile(
    r"(?:[-+*/=^_)]|\\cdot|\\times)\s*(?![A-Za-z]{2,}\s+[A-Za-z]|[A-Za-z]{4})[\w(\\{]"
)
_REMARK = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{3}|\\(?:neq?|in|[gl]eq?)(?![a-z])|^\(?[A-Z]\d|^\W*$")
_LABEL = re.compile(r"[\w\s.,:]*|[\w\s.]*\([\d.]+[a-z]?\)")


def refuse_lost_line_ends(snippet: Snippet, formulas: Sequence[tuple[int, int]]) -> None:
    """`formulas` are the starts and ends of those that are read."""
    text = snippet.text
    for start, end in formulas:
        for comment in (own for own in _COMMENT.finditer(text, start, end) if own[1]):
            before = text[max(text.rfind("\n", 0, comment.start()) + 1, start) : comment.start()]
            rest = _LAYOUT.sub("", comment[1]).strip()
            is_remark = _REMARK.search(rest) or (before[-1:].isspace() and _LABEL.fullmatch(rest))
            if _LAYOUT.sub("", before).strip() and (_GOES_ON.match(rest) or not is_remark):
                snippet.fail(
                    "TeX skips what follows this %, but the formula seems to go on there. If it "
                    "does, remove the %; if not, remove the comment",
                    comment.start(),
                )
