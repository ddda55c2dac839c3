"""What the command line writes: results, messages and progress."""

from __future__ import annotations

import errno
import os
import sys
from time import monotonic

from laxcore.printing.letters import for_the_terminal
from laxcore.report.files import writing
from laxcore.report.formats.text import printable
from laxcore.runtime.context import Listener

_QUIET = 0.5
"""Seconds before a run shows its progress."""


def tell(kind: str, message: str) -> None:
    lines = "\n".join(map(printable, message.split("\n")))
    print(legible(f"laxcore: {kind}: {lines}"), file=sys.stderr)


def legible(text: str) -> str:
    """Standard output is always UTF-8, as files are. Standard error keeps the user's encoding."""
    return for_the_terminal(text, getattr(sys.stderr, "encoding", None))


def show(text: str) -> bool:
    """To standard output. False if the reader has left, as `head` does, which is no error."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # What is still buffered would fail again at the exit, and change its code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return False
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # A closed pipe, there.
            return False
        with writing("standard output"):
            raise
    return True


class Progress(Listener):
    """Notes, and on a terminal one line that is rewritten in place."""

    def __init__(self) -> None:
        self._start = self._last = monotonic()
        self._active, self._shown = sys.stderr.isatty(), 0

    def stage(self, name: str, fraction: float | None = None) -> None:
        if not self._active:
            return
        bar = ""
        if fraction is not None:
            filled = round(30 * min(max(fraction, 0), 1))
            bar = f"[{'#' * filled}{'.' * (30 - filled)}] {float(fraction):4.0%}  "
        self._draw(f"{bar}{printable(name)} … {monotonic() - self._start:.0f} s")

    def note(self, text: str) -> None:
        self.close()
        tell("note", text)

    def _draw(self, text: str) -> None:
        now = monotonic()
        if now - self._start > _QUIET and now - self._last > 0.09:
            # Spaces wipe the last line, since an old Windows console prints escape codes.
            print(f"\r{(text := legible(text)):{self._shown or 1}}", end="", file=sys.stderr)
            sys.stderr.flush()
            self._last, self._shown = now, len(text)

    def close(self) -> None:
        if self._shown:
            print(f"\r{' ' * self._shown}\r", end="", file=sys.stderr, flush=True)
            self._shown = 0
