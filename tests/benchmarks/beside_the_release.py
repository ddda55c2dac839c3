"""The targets that are ratios to the first release, whose programs are in the folder `release`."""

import json
import random
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import LAXCORE, in_turns, process, time, warm


def rows(release):
    for group in (against_the_baseline, derivations, screening, whole_process):
        yield from group(release)


def both(release, *case):
    return [partial(warm, *case, python=release / "python"), partial(warm, *case)]


def against_the_baseline(release):
    measures = [partial(warm, "baseline"), *both(release, "Q2", "flint")]
    baseline, old, new = (own.seconds for own in in_turns(measures, 3))

    def figure(seconds):
        return f"{time(seconds)}, {baseline / seconds:.0f} times as fast"

    yield "baseline: the cube of Q2 by `sympy.solve`", "", time(baseline), "", None
    yield "`derive` Q2 on flint", figure(old), figure(new), "1,000 times", baseline >= 1000 * new
    for backend in ("sympy", "symengine"):
        old, new = (measure().seconds for measure in both(release, "Q2", backend))
        yield (
            f"`derive` Q2 on {backend}",
            figure(old),
            figure(new),
            "20 times",
            baseline >= 20 * new,
        )


def derivations(release):
    for label, target, turns, *case in (
        ("the paper's 23 systems together", 2, 5, "paper"),
        ("Q4 in Weierstrass form", 5, 3, "catalogue", "Q4-Weierstrass"),
        ("vector NLS with 16 fields", 10, 1, "vector-NLS", 8),
    ):
        old, new = (own.seconds for own in in_turns(both(release, *case), turns))
        figure = f"{time(new)}, {old / new:.1f} times as fast"
        yield label, time(old), figure, f"{target} times", old >= target * new
    seconds, megabytes, _ = warm("vector-NLS", 16)
    figure, met = f"{time(seconds)}; {megabytes:.0f} MB", seconds < 60 and megabytes < 1024
    yield "vector NLS with 32 fields", "", figure, "60 s; 1 GB", met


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


def screened(program, count):
    with tempfile.TemporaryDirectory() as folder:
        source, results = Path(folder, "candidates.txt"), Path(folder, "results.jsonl")
        with source.open("w") as stream:
            stream.writelines(candidates(count))
        measured = process(program, "screen", source, "--jobs", "2", "-o", results)
        with results.open(encoding="utf-8") as stream:
            verdicts = [json.loads(line)["consistent"] for line in stream]
    assert verdicts == [not line % 100 for line in range(count)]
    return measured


def screening(release):
    programs = release / "laxcore", LAXCORE
    old, new = in_turns([partial(screened, program, 10_000) for program in programs], 3)
    ratio, label = old.seconds / new.seconds, "`screen` of 10,000 candidates, 2 jobs"
    before, now = (f"{10_000 / own.seconds:,.0f} a second" for own in (old, new))
    yield label, before, f"{now}, {ratio:.1f} times as fast", "3 times", ratio >= 3
    longer = screened(LAXCORE, 40_000).megabytes
    figure = f"{new.megabytes:.0f} MB, and {longer:.0f} MB for 40,000"
    yield "its memory", f"{old.megabytes:.0f} MB", figure, "flat", longer < 1.1 * new.megabytes


def whole_process(release):
    commands = (
        (sys.executable, "-c", "import flint"),
        (release / "laxcore", "derive", "Q3"),
        (LAXCORE, "derive", "Q3"),
    )
    bare, old, new = in_turns([partial(process, *command) for command in commands], 41)
    before, now = (
        f"{time(own.seconds)}, {own.seconds / bare.seconds:.2f} times `import flint`"
        for own in (old, new)
    )
    label = "`laxcore derive Q3`, the whole process"
    met = new.seconds <= min(old.seconds, 4 * bare.seconds) and new.megabytes < 80
    yield label, before, f"{now}; {new.megabytes:.0f} MB", "no slower; 4 times; 80 MB", met
