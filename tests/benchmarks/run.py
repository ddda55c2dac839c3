"""make benchmark: measures every speed target, and prints three Markdown tables."""

import re
import sys
import tempfile
import tomllib
from itertools import product
from pathlib import Path
from statistics import median

import baselines
import long_jobs
from laxcore.read import catalogue
from laxcore.read.known import known_system
from measure import LAXCORE, process, time, warm


def growth():
    for label, case, small, large in (
        ("H1 times a sum of 600 constants", "constants", 150, 600),
        ("H1 with (p + 1)¹⁰⁰ − (q + 1)¹⁰⁰", "powers", 50, 100),
    ):
        first, second = warm(case, small), warm(case, large)
        ratio = second.seconds / first.seconds
        yield (
            label,
            f"{time(second.seconds)}, {ratio:.1f} times n = {small}; {second.megabytes:.0f} MB",
            "1 s; 100 MB",
            second.seconds < 1 and second.megabytes < 100,
        )


def disguises():
    for label, most, *case in (
        ("the slowest of the 23 systems with a Möbius map on each field", 2, "disguised"),
        ("Adler-Yamilov with 4 fields, a 3 × 3 pair", 2, "Adler-Yamilov", 2),
        ("H1 for 2 × 2 matrices, a 4 × 4 pair", 2, "matrix-H1", 2),
        ("H1 for 3 × 3 matrices, a 6 × 6 pair", 40, "matrix-H1", 3),
    ):
        seconds = warm(*case).seconds
        yield label, time(seconds), f"{most} s", seconds < most


def sizes():
    small, large = warm("Gelfand-Dikii", 8), warm("Gelfand-Dikii", 32)
    growth = large.seconds / small.seconds
    yield (
        "modified Gelfand-Dikii, 32 × 32",
        f"{time(large.seconds)}, {growth:.1f} times 8 × 8; {large.megabytes:.0f} MB",
        "30 times; 500 MB",
        growth <= 30 and large.megabytes < 500,
    )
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
    names = "Somos-4", "dPI", "five-point-Toda", "nine-point-Boussinesq", "potential-KP", "Miwa"
    for command, own in (("entropy", names), ("derive", ("Hirota-Miwa", "Miwa"))):
        seconds = max(process(LAXCORE, command, name).seconds for name in own)
        work = f"`{command}`: the slowest catalogue entry off the quad, the whole process"
        yield work, time(seconds), "5 s", seconds < 5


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


def identification():
    each = map(known_system, catalogue.names())
    names = [own.name for own in each if len(own.fields) == 1 and not own.dimension]
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            path = str(Path(folder, f"{name}.toml"))
            process(LAXCORE, "transform", name, "--map", "x=(2*x + 1)/(x + 3)", "-o", path)
            seconds.append(process(LAXCORE, "identify", path).seconds)
    yield (
        f"`identify` of {len(names)} scalar equations in disguise, each a whole process",
        f"{time(median(seconds))}; the slowest {time(max(seconds))}",
        "2 s",
        max(seconds) < 2,
    )


def symmetries_and_laws():
    rows = tomllib.loads((Path(__file__).parent.parent / "data/symmetries.toml").read_text("utf-8"))
    for command, without in (("symmetries", 1), ("conservation-laws", 3)):
        measured = [
            process(LAXCORE, command, "-e", own["equation"], code=without * (own["lowest"][0] == 0))
            for own in rows.values()
        ]
        seconds, memory = [own.seconds for own in measured], max(m.megabytes for m in measured)
        yield (
            f"`{command}` of {len(rows)} scalar equations, each a whole process",
            f"{time(median(seconds))}; the slowest {time(max(seconds))}; {memory:.0f} MB",
            "3 s; 300 MB",
            max(seconds) < 3 and memory < 300,
        )
    controls = (own["equation"] for own in rows.values() if own["lowest"][0] == 0)
    seconds = max(warm("ruling-out", own).seconds for own in controls)
    yield (
        "ruling out orders 1 to 4: the slowest of four equations",
        time(seconds),
        "1 s",
        seconds < 1,
    )


def solitons_and_reductions():
    def slowest(label, most, every):
        seconds = max(process(LAXCORE, *own).seconds for own in every)
        return f"{label}, the whole process", time(seconds), f"{most} s", seconds < most

    def moved(equation):
        return ["-e", re.sub(r"x\d*", r"((2*\g<0> + 1)/(\g<0> + 3))", equation)]

    names, periods = ["H1", "H2", "H3", "mKdV", "Q1"], ("2,-1", "3,-1", "4,-1", "3,-2")
    H1, mKdV = (moved(*catalogue.find(name)["equations"]) for name in ("H1", "mKdV"))
    systems = [*([name] for name in (*names, "A1")), H1, mKdV]
    every = (["solitons", *own, "--number", n] for own in systems for n in "12")
    yield slowest("one or two `solitons`: the slowest of eight equations", 5, every)
    every = (["solitons", *own, "--number", "4"] for own in (["H1"], H1, mKdV))
    yield slowest("four `solitons`: the slowest of three equations", 10, every)
    cases = [*product([*names, "Q3"], periods), ("H3", "5,-1")]
    every = (["integrals", name, "--period", period] for name, period in cases)
    yield slowest("Liouville integrability: the slowest of 25 reductions", 10, every)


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


def table(header, rows):
    """Whether every target is met."""
    print(f"| {' | '.join(header)} | met |\n{'|---' * len(header)}|---|")
    missed = False
    for *cells, met in rows:
        verdict = {True: "yes", False: "NO", None: ""}[met]
        print(f"| {' | '.join(cells)} | {verdict} |", flush=True)
        missed |= met is False
    print()
    return not missed


def main():
    groups = (
        growth,
        disguises,
        sizes,
        beyond_the_cube,
        discoveries,
        symmetries_and_laws,
        identification,
        solitons_and_reductions,
        refusals,
    )
    every = baselines.rows(), long_jobs.rows(), (row for group in groups for row in group())
    met = [table(("work", "measured", "target"), rows) for rows in every]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
