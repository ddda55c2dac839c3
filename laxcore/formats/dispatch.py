"""The readers and writers that are imported only when a run asks for them."""

from __future__ import annotations

import re
from importlib import import_module

from laxcore.engine.hookspecs import hookimpl
from laxcore.engine.report import Report
from laxcore.formats.read.source import Source
from laxcore.model.system import Draft

SUFFIXES = {
    "text": ".txt",
    "json": ".json",
    "toml": ".toml",
    "latex": ".tex",
    "mathematica": ".m",
    "maple": ".mpl",
    "sage": ".sage",
    "sympy": ".py",
}
FORMAT_OF_SUFFIX = {suffix: name for name, suffix in SUFFIXES.items()}
FORMAT_OF_SUFFIX |= dict.fromkeys((".wl", ".wls"), "mathematica")
FORMAT_OF_SUFFIX |= dict.fromkeys((".latex", ".ltx"), "latex") | {".maple": "maple"}
FORMAT_OF_SUFFIX |= dict.fromkeys(("", ".text", ".out", ".log"), "text")
_LOOKS_LIKE_MATHEMATICA = re.compile(
    r"^[ \t]*(ddEQ\s*=|ddeEquationListINPUT\s*=|lattice\[)", re.MULTILINE
)


@hookimpl(trylast=True)
def laxcore_read(source: Source) -> Draft | None:
    if source.suffix in (".m", ".wl", ".wls") or _LOOKS_LIKE_MATHEMATICA.search(source.text):
        from laxcore.formats.mathematica.reader import read

        return read(source)
    return None


@hookimpl
def laxcore_formats() -> list[str]:
    return list(SUFFIXES)


@hookimpl(trylast=True)
def laxcore_write(report: Report, format: str, standalone: bool) -> str | None:
    if format == "json":
        import json

        return json.dumps(report.to_dict(), indent=1) + "\n"
    if format == "latex":
        from laxcore.formats.write.latex import write

        return write(report, standalone)
    if format in ("maple", "sage", "sympy"):
        from laxcore.formats.write import scripts as script_writers

        return script_writers.WRITERS[format](report)
    if format in SUFFIXES:
        return str(
            import_module(
                "laxcore.formats."
                + ("mathematica.writer" if format == "mathematica" else f"write.{format}")
            ).write(report)
        )
    return None
