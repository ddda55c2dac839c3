"""Output files: refused before the work if they may not be written, and then written whole."""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from laxcore.base.errors import InputError, Place

STANDARD_INPUT = "standard input"
"""The origin of what is read from there."""
_FAR_BEYOND_THE_END = 2**40
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL)


def _status(path: str) -> os.stat_result | None:
    """Of a file, or of whatever standard input comes from."""
    try:
        return os.fstat(sys.stdin.fileno()) if path == STANDARD_INPUT else os.stat(path)
    except (OSError, ValueError, AttributeError):
        return None


def is_special(path: str) -> bool:
    """Such as /dev/null or a pipe, which is written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def is_one_file(path: str, other: str) -> bool:
    """Whether writing to the one would replace the other. They need not exist."""
    names = {os.path.normcase(os.path.realpath(own)) for own in (path, other)}
    return len(names) == 1 and not is_special(path)


def require_writable(path: str, inputs: Iterable[str] = (), in_place: bool = False) -> None:
    """`inputs` must not be overwritten. `in_place`: an existing file is to be appended to."""
    if os.path.isdir(path) or path.endswith((os.sep, "/")):
        raise InputError("cannot be written: it is a folder", Place(path))
    own = _status(path) if os.path.isfile(path) else None
    if own and any(other and os.path.samestat(own, other) for other in map(_status, inputs)):
        raise InputError("this is the input, which would be lost; choose another name", Place(path))
    _refuse_read_only(path)
    if own:  # Windows cannot replace a file that another program has open.
        with writing(path):
            open(path, "r+b").close()
    if not is_special(path) and not (own and in_place):
        # Permission bits do not tell of a read-only disk, so try.
        try:
            open(_temporary(path), "wb").close()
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


@contextmanager
def writing(path: str) -> Iterator[None]:
    """The system's own error does not say which file it is about."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", Place(path)) from None


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """The file has its old contents or all of the new ones, whenever the run is stopped."""
    target, temporary = os.path.realpath(path), _temporary(path)
    try:
        with writing(path):
            with open(temporary, "wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if os.path.exists(target):
                os.chmod(temporary, os.stat(target).st_mode)
            os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.remove(temporary)


def write_whole(path: str, data: bytes) -> None:
    """All of the data or none of it."""
    _refuse_read_only(path)
    with writing(path), open(path, "wb") if is_special(path) else replacing(path) as stream:
        stream.write(data)


def locked(path: str) -> BinaryIO:
    """The file, open for reading and for appending, which no other run may then open so."""
    with writing(path):
        if is_special(path):
            return open(path, "ab")
        stream = open(path, "a+b")  # noqa: SIM115
    try:
        if sys.platform == "win32":
            import msvcrt

            stream.seek(_FAR_BEYOND_THE_END)  # A locked byte cannot even be read there.
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno not in _NO_LOCKS:  # On a disk without locks there is no such protection.
            stream.close()
            raise InputError("another run is writing to it", Place(path)) from None
    return stream
