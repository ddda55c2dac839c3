"""The standard streams of laxcore's own processes. Losing a message must never change a verdict."""

from __future__ import annotations

import io
import os
import sys
from typing import Any


class _Lenient(io.FileIO):
    """Drops what cannot be written."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def secure() -> None:
    """Open the null device for any closed stream, and let standard error fail quietly."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        try:
            os.fstat(number)
        except OSError:  # Else the next file or pipe to be opened would take this number.
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(number, "w" if number else "r", closefd=False))
    if sys.platform == "win32" and sys.stderr.isatty():
        return  # Only Python's own stream can write Unicode to a console.
    lenient = io.BufferedWriter(_Lenient(2, "w", closefd=False))
    sys.stderr = io.TextIOWrapper(lenient, "utf-8", "replace", line_buffering=True)
