"""Output files: refused before the work if they may not be written, and then written whole."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress

from laxcore.base.errors import InputError, Place

STANDARD_INPUT = "standard input"
"""The origin of what is read from there."""


def _status(path: str) -> os.stat_result | None:
    """Of a file, or of whatever standard input comes from."""
    try:
        return os.fstat(sys.stdin.fileno()) if path == STANDARD_INPUT else os.stat(path)
    except (OSError, ValueError, AttributeError):
        return None


def is_special(path: str) -> bool:
    """Such as /dev/null or a pipe, which is written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def require_writable(path: str, inputs: Iterable[str] = (), in_place: bool = False) -> None:
    """`inputs` must not be overwritten. `in_place`: an existing file is to be appended to."""
    if os.path.isdir(path) or path.endswith(os.sep):
        raise InputError("cannot be written: it is a folder", Place(path))
    own = _status(path) if os.path.isfile(path) else None
    if own and any(other and os.path.samestat(own, other) for other in map(_status, inputs)):
        raise InputError("this is the input, which would be lost; choose another name", Place(path))
    _refuse_read_only(path)
    if not is_special(path) and not (own and in_place):
        # Permission bits do not tell of a read-only disk, so try.
        try:
            with open(_temporary(path), "wb"):
                os.remove(_temporary(path))
        except OSError as error:
            raise InputError(
                f"cannot be written in its folder: {error.strerror}", Place(path)
            ) from None


def _refuse_read_only(path: str) -> None:
    # Renaming over a file asks only its folder, and os.access lets root write anything.
    anyone = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    if os.path.exists(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & anyone):
        raise InputError("cannot be written: it is read-only", Place(path))


def _temporary(path: str) -> str:
    return os.path.join(os.path.dirname(os.path.realpath(path)), f".laxcore-{os.getpid()}.tmp")


def write_whole(path: str, data: bytes) -> None:
    """The file has its old contents or all of the new ones, whenever the run is stopped."""
    target, temporary, special = os.path.realpath(path), _temporary(path), is_special(path)
    _refuse_read_only(path)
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
