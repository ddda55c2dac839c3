"""A worker ends with its parent, however the parent ends.

The parent holds the writing end of a pipe and never writes. When that end closes, the worker
must stop, even inside a library call that lets no Python code run. On Windows the parent holds
a job object instead, whose processes the system ends when its last handle closes.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable

_EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000
_MAY_JOIN_A_JOB = 0x0101
"""The access rights PROCESS_SET_QUOTA and PROCESS_TERMINATE."""


def hold_lifeline(descriptor: int) -> None:
    """In the worker, with the reading end."""
    if sys.platform == "linux":
        import fcntl

        # The kernel itself sends the signal when the pipe closes.
        fcntl.fcntl(descriptor, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(descriptor, fcntl.F_SETFL, os.O_ASYNC)

    # For other systems, and for a parent that has gone already. This waits for a call to return.
    def watch() -> None:
        os.read(descriptor, 1)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def tie_on_windows(pid: int) -> Callable[[], object]:
    """In the parent. Calling the result ends the worker, and all that it has started."""
    if sys.platform != "win32":
        return lambda: None
    import ctypes
    import struct
    from ctypes.wintypes import HANDLE

    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = HANDLE
    job = HANDLE(kernel.CreateJobObjectW(None, None))
    process = HANDLE(kernel.OpenProcess(_MAY_JOIN_A_JOB, False, pid))
    # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, in which only the flags are set.
    limits = struct.pack("2qI2NIN2I6Q4N", 0, 0, _KILL_ON_JOB_CLOSE, *[0] * 16)
    kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, len(limits))
    kernel.AssignProcessToJobObject(job, process)
    kernel.CloseHandle(process)
    return lambda: kernel.CloseHandle(job)
