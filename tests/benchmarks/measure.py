"""Running and timing other processes.

This one imports nothing heavy, since a child's peak memory starts from its parent's.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

LAXCORE = str(Path(sys.executable).with_name("laxcore"))
WARM = str(Path(__file__).resolve().with_name("warm.py"))
# SymPy would otherwise borrow FLINT's integers.
ENVIRONMENT = {**os.environ, "SYMPY_GROUND_TYPES": "python", "LAXCORE_BACKEND": "flint"}


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""
    output: str


def process(*command, code=0, quiet=False):
    """It runs in an empty folder, so that no configuration applies."""
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
    ):
        start = perf_counter()
        child = subprocess.Popen(
            command,
            stdout=output,
            stderr=output if code or quiet else None,
            env=ENVIRONMENT,
            cwd=folder,
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = perf_counter() - start, os.waitstatus_to_exitcode(status)
        assert child.returncode == code, command
        output.seek(0)
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return Measured(seconds, usage.ru_maxrss / unit, output.read())


def warm(*case):
    whole = process(sys.executable, WARM, *map(str, case))
    return whole._replace(seconds=float(whole.output))


def in_turns(measures, turns):
    """The median of each. Taking turns lets a slow minute of the machine hit all alike."""
    rounds = [[measure() for measure in measures] for _ in range(turns)]
    return [
        Measured(median(m.seconds for m in own), max(m.megabytes for m in own), "")
        for own in zip(*rounds, strict=True)
    ]


def time(seconds):
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
