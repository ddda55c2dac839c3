"""The line that `screen` writes for each result, and what such a line says when it is read back."""

from __future__ import annotations

import csv
import io
import json
import re
from typing import NamedTuple

from laxcore.commands.screen.candidate import Screened
from laxcore.report.formats.text import printable

VERDICTS = ("consistent", "not consistent", "undecided", "error", "probably consistent")
_NOT_TEXT = re.compile(r"\s*[-+=@'＝＋－＠]|(?![1-9]\d{0,9}$)[\s($€£.,]*\d[-\s\d.,/:%+)eE]*$")
"""What a spreadsheet would take for a formula, or change as a number or a date."""


class Saved(NamedTuple):
    line: int
    input: str
    verdict: str
    stamp: str


def columns(of_a_family: bool) -> str:
    values = "values," * of_a_family
    return f"line,name,verdict,input,tetrahedron,growth,entropy,remark,{values}stamp\r\n"


def verdict_and_remark(result: Screened) -> tuple[str, str]:
    if result.error or result.error_bound is not None:
        verdict = "error" if result.error else VERDICTS[-1]
    else:
        verdict = VERDICTS[(True, False, None).index(result.consistent)]
    why = result.error or (result.reason if result.consistent is None else "")
    return verdict, printable("; ".join(filter(None, [_growth(result), why, *result.warnings])))


def _growth(result: Screened) -> str:
    if not result.growth:
        return f"growth undecided: {result.growth_reason}" if result.growth_reason else ""
    if result.entropy:
        return f"growth exponential, entropy {result.entropy:.6f}"
    elsewhere = result.suggests == "not integrable"
    return f"growth {result.growth}{', but exponential in another direction' * elsewhere}"


def as_line(result: Screened, format: str, stamp: str = "") -> str:
    if format == "json":
        return json.dumps(result.to_dict() | ({"stamp": stamp} if stamp else {})) + "\n"
    verdict, remark = verdict_and_remark(result)
    values = [", ".join(f"{a} = {v}" for a, v in own.items()) for own in [result.values] if own]
    if format == "text":
        remark = "; ".join(filter(None, [*values, remark]))
        cells = (str(result.line), verdict, printable(result.input), remark, stamp)
        return "\t".join(cells).rstrip("\t") + "\n"
    name, quoted, remark = map(_as_text, (result.name, result.input, remark))
    tetrahedron = {True: "yes", False: "no", None: ""}[result.tetrahedron]
    row = result.line, name, verdict, quoted, tetrahedron, result.growth, result.entropy, remark
    csv.writer(line := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC).writerow([*row, *values, stamp])
    return line.getvalue()


def _as_text(text: str) -> str:
    return "'" * bool(_NOT_TEXT.match(text := printable(text))) + text


def parsed(written: bytes, format: str) -> Saved | None:
    """A file called .csv may hold lines of text, which is what the first releases wrote there."""
    try:
        if format == "json":
            data = json.loads(written)
            own = {key: data[key] for key in ("consistent", "error", "error_bound") if key in data}
            verdict, _ = verdict_and_remark(Screened(data["line"], data["input"], **own))
            line, quoted, stamp = data["line"], data["input"], data.get("stamp", "")
        elif format == "text" or b"\t" in written:
            cells = written.decode().rstrip("\r\n").split("\t")
            line, verdict, quoted, _, stamp, *_ = [*cells, "", ""]
        else:
            line, _, verdict, quoted, *_, stamp = next(csv.reader([written.decode()]))
            quoted = quoted.removeprefix("'")
        return Saved(int(line), str(quoted), verdict, str(stamp)) if verdict in VERDICTS else None
    except (ValueError, LookupError, TypeError, csv.Error):
        return None
