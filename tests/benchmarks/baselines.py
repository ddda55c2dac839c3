"""The targets that are ratios to other programs, and the speed of `derive` and `screen`."""

import json
import random
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import LAXCORE, in_turns, process, time, warm


def rows():
    for group in (against_sympy, derivations, screening, whole_process):
        yield from group()


def against_sympy():
    """The best of four turns for each, since a busy machine can only make a turn slower."""
    targets = {"flint": 750, "sympy": 20, "symengine": 20}
    turns = [[warm("baseline"), *(warm("Q2", own) for own in targets)] for _ in range(4)]
    baseline, *each = (min(own).seconds for own in zip(*turns, strict=True))
    yield "baseline: the cube of Q2 by `sympy.solve`", time(baseline), "", None
    for (backend, target), own in zip(targets.items(), each, strict=True):
        figure = f"{time(own)}, {baseline / own:.0f} times as fast"
        yield f"`derive` Q2 on {backend}", figure, f"{target} times", baseline >= target * own


def derivations():
    yield "the paper's 23 systems together", time(warm("paper").seconds), "", None
    for label, most, *case in (
        ("Q4 in Weierstrass form", 1.1, "catalogue", "Q4-Weierstrass"),
        ("vector NLS with 16 fields", 1.6, "vector-NLS", 8),
    ):
        seconds = warm(*case).seconds
        yield label, time(seconds), f"{most} s", seconds < most
    seconds, megabytes, _ = warm("vector-NLS", 16)
    figure, met = f"{time(seconds)}; {megabytes:.0f} MB", seconds < 60 and megabytes < 1024
    yield "vector NLS with 32 fields", figure, "60 s; 1 GB", met


def candidates(count):
    """H1 and Q1 with three more terms; one line in a hundred is left as it is."""
    rng = random.Random(1)
    bases = ("(x - x12)*(x1 - x2) + q - p", "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12)")
    for line in range(count):
        extra = (
            "*".join([str(rng.randint(1, 9)), rng.choice("pq1"), *corners])
            for corners in (rng.sample(["x", "x1", "x2", "x12"], n) for n in (1, 2, 3))
        )
        yield " + ".join([rng.choice(bases), *(extra if line % 100 else ())]) + "\n"


def screened(count):
    with tempfile.TemporaryDirectory() as folder:
        source, results = Path(folder, "candidates.txt"), Path(folder, "results.jsonl")
        with source.open("w") as stream:
            stream.writelines(candidates(count))
        measured = process(LAXCORE, "screen", source, "--jobs", "2", "-o", results)
        with results.open(encoding="utf-8") as stream:
            verdicts = [json.loads(line)["consistent"] for line in stream]
    assert verdicts == [not line % 100 for line in range(count)]
    return measured


def screening():
    short, long = screened(10_000), screened(40_000)
    yield "`screen` of 10,000 lines, 2 jobs", f"{10_000 / short.seconds:,.0f} a second", "", None
    figure = f"{short.megabytes:.0f} MB, and {long.megabytes:.0f} MB for 40,000"
    yield "its memory", figure, "flat", long.megabytes < 1.1 * short.megabytes


def whole_process():
    commands = (sys.executable, "-c", "import flint"), (LAXCORE, "derive", "Q3")
    bare, own = in_turns([partial(process, *command) for command in commands], 41)
    ratio = own.seconds / bare.seconds
    figure = f"{time(own.seconds)}, {ratio:.2f} times `import flint`; {own.megabytes:.0f} MB"
    met = ratio <= 4 and own.megabytes < 80
    yield "`laxcore derive Q3`, the whole process", figure, "4 times; 80 MB", met
