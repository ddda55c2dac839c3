"""The line that `screen` writes for each result."""

from __future__ import annotations

import json

from laxcore.commands.screen.candidate import Screened
from laxcore.formats.write.text import printable

VERDICTS = ("consistent", "not consistent", "undecided", "error", "probably consistent")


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
    cells = (str(result.line), verdict, printable(result.input), remark, stamp)
    return "\t".join(cells).rstrip("\t") + "\n"
