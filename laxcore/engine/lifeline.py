"""A worker ends with its parent, however the parent ends.

The parent holds the writing end of a pipe and never writes. When that end closes, the worker
must stop, even inside a library call that lets no Python code run.
"""

from __future__ import annotations

import os
import signal
import sys
import threading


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
