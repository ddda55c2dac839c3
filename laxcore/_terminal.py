"""What the command line writes: results, messages, progress, and files that are whole or absent."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from time import monotonic

from laxcore._errors import InputError, Place
from laxcore.formats.text_writer import printable

_QUIET = 0.5
"""Seconds before a run shows its progress."""


def tell(kind: str, message: str) -> None:
    lines = "\n".join(map(printable, message.split("\n")))
    print(f"laxcore: {kind}: {lines}", file=sys.stderr)


def show(text: str) -> None:
    """To standard output. A reader that has left, as `head` does, changes no verdict."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Progress:
    """One line on a terminal, rewritten in place."""

    def __init__(self) -> None:
        self._start = self._last = monotonic()
        self._active, self._shown = sys.stderr.isatty(), False

    def stage(self, name: str) -> None:
        self._draw(f"{name} … {monotonic() - self._start:.0f} s")

    def bar(self, fraction: float | None, count: int) -> None:
        filled = round(30 * (fraction or 0))
        bar = "" if fraction is None else f"[{'#' * filled}{'.' * (30 - filled)}] {fraction:4.0%}  "
        self._draw(f"{bar}{count:,} screened")

    def _draw(self, text: str) -> None:
        now = monotonic()
        if self._active and now - self._start > _QUIET and now - self._last > 0.09:
            print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)
            self._last, self._shown = now, True

    def close(self) -> None:
        if self._shown:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
            self._shown = False


def require_writable(path: str, inputs: list[str]) -> None:
    """Refuse a bad output path before the work is done."""
    folder = os.path.dirname(os.path.abspath(path))
    if os.path.isdir(path) or not os.path.isdir(folder):
        raise InputError("cannot be written: it is a folder, or its folder is missing", Place(path))
    if os.path.isfile(path) and any(
        os.path.isfile(i) and os.path.samefile(path, i) for i in inputs
    ):
        raise InputError("this is the input, which would be lost; choose another name", Place(path))


def write_whole(path: str, data: bytes) -> None:
    """The file has its old contents or all of the new ones, whenever the run is stopped."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".laxcore-{os.getpid()}.tmp")
    special = os.path.exists(path) and not os.path.isfile(path)  # Such as /dev/null or a pipe.
    try:
        with open(path if special else temporary, "wb") as stream:
            stream.write(data)
            if not special:
                stream.flush()
                os.fsync(stream.fileno())
        if not special:
            if os.path.exists(target):
                os.chmod(temporary, os.stat(target).st_mode)
            os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", Place(path)) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)
