"""The limit on memory, which holds for all workers of a run together.

Resident memory is watched from outside. A limit set in the kernel would count address space that
is never used, would hold for each process alone, and does not exist on macOS.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any, NamedTuple

from laxcore.base.errors import InputError
from laxcore.base.notes import Note

_UNITS = {"K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}
_SIZE = r"\s*(\d{1,9}(?:\.\d{1,9})?)\s*([KMGT])(?:I?B)?\s*"
_FASTEST = 4 * 2**30
"""Bytes a second. No process takes new memory faster, so this says when to look again."""
_SHORTEST_PAUSE, _NEW_CHILDREN = 0.004, 0.25
_FULL = 0.95
"""The share of the limit at which to stop, since a worker grows between two looks."""
_MOST_OF_THE_CALLER = 50 * 2**20
"""What the calling process holds beyond this is its user's, as in a notebook."""


def size_of(given: Any) -> int:
    """In bytes, from text such as 500M or 1.5GB, or from a number of bytes."""
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(given, str):
            size = int(given)
        else:
            match = re.fullmatch(_SIZE, given.upper())
            size = int(float(match[1]) * _UNITS[match[2]]) if match else 0
        if size >= _UNITS["K"]:
            return size
    raise InputError(f"--memory takes a size with its unit, as 500M or 4G, not {str(given)[:60]!r}")


def _in_words(size: int) -> str:
    unit = max((unit for unit in _UNITS if _UNITS[unit] <= size), key=_UNITS.__getitem__)
    return f"{size / _UNITS[unit]:.4g}{unit}"


class _Watched(NamedTuple):
    stop: Callable[[str], object]
    is_fork: bool
    family: list[Any]
    """The process, and those that it started."""


class MemoryLimit:
    def __init__(self, size: int | None) -> None:
        """By default it is half of the machine's memory."""
        self._size, self._workers = size, dict[int, _Watched]()
        self._lock = threading.Lock()
        self._next_look = self._next_census = 0.0

    def watch(self, pid: int, stop: Callable[[str], object], is_fork: bool) -> None:
        """`stop` is called with the cause."""
        self._workers[pid] = _Watched(stop, is_fork, [])
        self._next_look = self._next_census = 0.0

    def forget(self, pid: int) -> None:
        self._workers.pop(pid, None)

    def enforce(self) -> float:
        """Stop the largest worker if all together are at the limit. Gives when to ask again."""
        with self._lock:
            if monotonic() >= self._next_look:
                room = self._room()
                processes = sum(len(own.family) for own in list(self._workers.values()))
                pause = min(room / _FASTEST / max(processes, 1), _NEW_CHILDREN)
                self._next_look = monotonic() + max(pause, _SHORTEST_PAUSE)
            return max(self._next_look - monotonic(), 0)

    def _room(self) -> float:
        import psutil

        self._size = self._size or psutil.virtual_memory().total // 2
        workers, caller = dict(self._workers), psutil.Process().memory_info().rss
        if monotonic() >= self._next_census:  # This goes through all processes of the machine.
            self._next_census = monotonic() + _NEW_CHILDREN
            for pid, worker in workers.items():
                with suppress(psutil.Error):
                    worker.family[:] = [own := psutil.Process(pid), *own.children(recursive=True)]
        users = max(caller - _MOST_OF_THE_CALLER, 0)
        # A fork starts with the pages of its parent.
        taken = {pid: -users * worker.is_fork for pid, worker in workers.items()}
        for pid, worker in workers.items():
            for process in worker.family:
                with suppress(psutil.Error):
                    taken[pid] += process.memory_info().rss
        total = caller - users + sum(max(own, 0) for own in taken.values())
        if (room := _FULL * self._size - total) < 0 and taken:
            cause = Note("memory_limit", size=_in_words(self._size))
            workers[max(taken, key=taken.__getitem__)].stop(cause)
        return float(room)
