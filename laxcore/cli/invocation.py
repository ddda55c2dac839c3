"""Carrying out one command line: the work, where its report goes, and the exit code."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from contextlib import ExitStack, closing

from laxcore.cli import terminal
from laxcore.cli.options import options_of
from laxcore.cli.parser import Call
from laxcore.commands.run import perform
from laxcore.engine.offers import Offers
from laxcore.engine.report import Report, written
from laxcore.engine.session import Session
from laxcore.formats.read.source import Source
from laxcore.formats.write.files import require_writable, write_whole

EXIT = {True: 0, False: 1, None: 3}


def invoke(call: Call, offers: Offers) -> int:
    path, format, standalone, notation, bare = (
        call.shared.pop(k, None) for k in ("output", "format", "standalone", "notation", "bare")
    )
    path, session = None if path == "-" else path, Session(options_of(call.shared), offers)
    format = _format(session, format, path)
    if path:
        origins = [own.origin if isinstance(own, Source) else own for own in call.inputs]
        require_writable(path, [*origins, *map(str, session.options.plugins)])
    session.listener = progress = terminal.Progress()
    with closing(progress):
        outcome = perform(session, call.command.name, call.inputs, call.own)
        if not isinstance(outcome, Report):
            return _stream(session, outcome, progress, path)
    for warning in outcome.warnings:
        terminal.tell("warning", warning)
    text = written(session, outcome, format, bool(standalone), notation, bool(bare))
    _deliver(outcome, text, path, format, bool(bare))
    return EXIT[outcome.answer]


def _format(session: Session, format: str | None, path: str | None) -> str:
    """A wrong name is refused before the work is done."""
    suffix = os.path.splitext(path or "")[1].lower()
    if format is None and suffix and not (format := session.offers.format_of(suffix)):
        terminal.tell(
            "note", f"no format has the extension {suffix}, so this is text; see --format"
        )
    return str(session.offers.choose("formats", format or "text").item.name)


def _deliver(report: Report, text: str, path: str | None, format: str, bare: bool) -> None:
    if path and not report.is_result and os.path.isfile(path) and os.path.getsize(path):
        terminal.tell("note", f"there is no new result, so {path} is left as it was")
        path = None
    if path:
        write_whole(path, text.encode(errors="replace"))
    else:
        terminal.show(terminal.legible(text) if format == "text" else text)
    if not report and (path or bare):  # Else the verdict would be seen nowhere.
        terminal.tell("note", report.summary)


def _stream(
    session: Session, lines: Iterable[str], progress: terminal.Progress, path: str | None
) -> int:
    told: set[str] = set()

    def warn() -> None:
        for warning in (w for w in (*session.plugins.problems, *session.warnings) if w not in told):
            progress.close()
            terminal.tell("warning", warning)
            told.add(warning)

    warn()
    with ExitStack() as stack:
        stack.callback(getattr(lines, "close", lambda: None))
        if path:
            write_whole(path, "".join(lines).encode(errors="replace"))
        for line in () if path else lines:
            if sys.stdout.isatty():
                progress.close()
            if not terminal.show(line):
                return 0
    warn()
    return 0
