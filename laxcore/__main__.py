"""The start and the end of the command's process."""

import gc
import signal
import sys


def main() -> None:
    # Imports make no garbage, and looking through them for it is a third of a short run.
    gc.disable()
    from laxcore.cli.main import exit_code
    from laxcore.runtime import streams

    gc.freeze()
    gc.set_threshold(50_000)  # The backend is still to be imported.
    gc.enable()
    streams.secure()
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    # As an exception, a termination stops the workers too.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    sys.exit(exit_code())


if __name__ == "__main__":
    main()
