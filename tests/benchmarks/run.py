"""make benchmark: measures every speed target side by side, and prints a Markdown table.

This process imports nothing heavy, since a child's peak memory starts from its parent's.
"""

import json
import os
import random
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


def process(*command, code=0):
    """It runs in an empty folder, so that no configuration applies."""
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile("w+", encoding="utf-8") as output,
    ):
        start = perf_counter()
        child = subprocess.Popen(
            command, stdout=output, stderr=output if code else None, env=ENVIRONMENT, cwd=folder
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


def time(seconds):
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def against_the_baseline():
    baseline = warm("baseline").seconds
    yield "baseline: the cube of Q2 by `sympy.solve`", time(baseline), "", None
    for backend, target in (("flint", 500), ("sympy", 20), ("symengine", 20)):
        seconds = warm("Q2", backend).seconds
        ratio = baseline / seconds
        figure = f"{time(seconds)}, {ratio:.0f} times faster"
        yield f"`derive` Q2 on {backend}", figure, f"{target} times", ratio >= target


def whole_process():
    turns = [
        (process(sys.executable, "-c", "import flint"), process(LAXCORE, "derive", "Q3"))
        for _ in range(21)
    ]
    bare, full = (median(turn[i].seconds for turn in turns) for i in (0, 1))
    memory = max(turn[1].megabytes for turn in turns)
    yield (
        "`laxcore derive Q3`, the whole process",
        f"{time(full)}, {full / bare:.1f} times `import flint`; {memory:.0f} MB",
        "4 times; 80 MB",
        full <= 4 * bare and memory < 80,
    )


def sizes():
    seconds = warm("paper").seconds
    yield "the paper's 23 systems together", time(seconds), "about 1 s", seconds < 1.5
    small, large = warm("Gelfand-Dikii", 8), warm("Gelfand-Dikii", 32)
    growth = large.seconds / small.seconds
    yield (
        "modified Gelfand-Dikii, 32 × 32",
        f"{time(large.seconds)}, {growth:.1f} times 8 × 8; {large.megabytes:.0f} MB",
        "30 times; 500 MB",
        growth <= 30 and large.megabytes < 500,
    )
    for label, case in (
        ("vector NLS with 12 fields", ("vector-NLS", 6)),
        ("Q4 in Weierstrass form", ("catalogue", "Q4-Weierstrass")),
    ):
        seconds = warm(*case).seconds
        yield label, time(seconds), "60 s", seconds < 60
    seconds = warm("integrals", "8,-1").seconds
    yield "integrals of H1 at period 8,-1", time(seconds), "10 s", seconds < 10
    names = ("rhombic-H2", "rhombic-H3", "trapezoidal-H1", "H6-D2", "F-I", "F-II")
    seconds = max(process(LAXCORE, "derive", name).seconds for name in names)
    yield "the slowest of six other lattices, the whole process", time(seconds), "2 s", seconds < 2


def beyond_the_cube():
    seconds = warm("conditions").seconds
    yield "`conditions` on nine unknowns around H2", time(seconds), "10 s", seconds < 10
    baseline = warm("entropy-in-SymPy").seconds
    yield "baseline: Hirota's KdV iterated in SymPy's polynomials", time(baseline), "", None
    for backend in ("flint", "sympy"):
        seconds = warm("entropy", backend).seconds
        figure = f"{time(seconds)}, {baseline / seconds:.1f} times as fast"
        yield f"`entropy` of it on {backend}, towards corner 12", figure, "3 s", seconds < 3
    seconds = process(LAXCORE, "entropy", "BSQ").seconds
    yield "`laxcore entropy BSQ`, the whole process", time(seconds), "3 s", seconds < 3


def discoveries():
    plain = (
        ("Hirota-KdV",),
        ("sine-Gordon",),
        ("-e", "x12*(x1 - 1) = x*(x2 - 1)"),
        ("-e", "x12/x - x2/x1 = 1"),
        ("-e", "x12*(a*x1 + b*x2) = x*(c*x2 + d*x1)"),
    )
    seconds = max(process(LAXCORE, "discover", *own).seconds for own in plain)
    yield "`discover`: the slowest of five plain 2 × 2 pairs", time(seconds), "1 s", seconds < 1
    QV = (
        "a*x*x1*x2*x12 + b*(x*x1*x2 + x*x1*x12 + x*x2*x12 + x1*x2*x12) + c*(x*x1 + x2*x12)"
        " + d*(x*x12 + x1*x2) + e*(x*x2 + x1*x12) + f*(x + x1 + x2 + x12) + g"
    )
    for label, most, *system in (
        ("Fordy-Xenitidis-3", 10, "Fordy-Xenitidis-3"),
        ("a pair that alternates", 10, "-e", "x*x12*(x1 - 1)*(x2 + 1) + (x1 + 1)*(x2 - 1)"),
        ("Tzitzeica", 10, "-e", "x*x12*(x1*x2/c - x1 - x2) + x12 + x - c"),
        ("QV with seven symbols", 60, "-e", QV),
    ):
        seconds = process(LAXCORE, "discover", *system).seconds
        yield f"`discover`: {label}", time(seconds), f"{most} s", seconds < most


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


def screened(folder, count):
    source, results = Path(folder, f"{count}.txt"), Path(folder, f"{count}.jsonl")
    with source.open("w") as stream:
        stream.writelines(candidates(count))
    measured = process(LAXCORE, "screen", source, "--jobs", "2", "-o", results)
    with results.open(encoding="utf-8") as stream:
        verdicts = [json.loads(line)["consistent"] for line in stream]
    assert verdicts == [not line % 100 for line in range(count)]
    return measured


def screening():
    with tempfile.TemporaryDirectory() as folder:
        short, long = screened(folder, 1_000), screened(folder, 10_000)
    rate = 10_000 / long.seconds
    yield (
        "`screen` of 10,000 candidates, 2 jobs",
        f"{rate:.0f} a second; {long.megabytes:.0f} MB, and {short.megabytes:.0f} MB for 1,000",
        "300 a second; no growth",
        rate >= 300 and long.megabytes < 1.1 * short.megabytes,
    )


def refusals():
    """Last, since the texts would add to this process's memory."""
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from oversized import OVERSIZED

    measured = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (text, _) in OVERSIZED.items():
            Path(folder, name).write_text(text(), encoding="utf-8")
            measured.append(process(LAXCORE, "check", Path(folder, name), code=2))
    slowest, memory = max(own.seconds for own in measured), max(own.megabytes for own in measured)
    usual = median(own.seconds for own in measured)
    yield (
        f"refusing {len(measured)} files past the limits, each a whole process",
        f"{time(usual)}; the slowest {time(slowest)}; {memory:.0f} MB",
        "about 1 s; 4 GB",
        slowest < 2 and memory < 4000,
    )


def main():
    print("| work | measured | target | met |\n|---|---|---|---|")
    missed = False
    for group in (
        against_the_baseline,
        whole_process,
        sizes,
        beyond_the_cube,
        discoveries,
        screening,
        refusals,
    ):
        for *cells, met in group():
            verdict = {True: "yes", False: "NO", None: ""}[met]
            print(f"| {' | '.join(cells)} | {verdict} |", flush=True)
            missed |= met is False
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
