"""Timings inside one warm process. run.py starts it once for each; it prints the seconds."""

import sys
import tomllib
from pathlib import Path
from statistics import median
from time import perf_counter

import laxcore
from laxcore.formats import catalogue

TESTS = Path(__file__).parent.parent
sys.path.insert(0, str(TESTS))

import families  # noqa: E402


def seconds(work, repeats=1):
    times = []
    for _ in range(repeats):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return median(times)


def derived(systems, repeats=1, backend="flint"):
    """Another system warms the process. laxcore keeps no result from one call to the next."""

    def work():
        for system in systems:
            result = laxcore.derive(system, backend=backend)
            assert result.holds and result.strength == "strong", result.reason

    assert laxcore.derive("H2", backend=backend)
    return seconds(work, repeats)


def baseline():
    """What a researcher writes: solve each of the six faces, then cancel the differences."""
    import sympy

    x, x1, x2, x3, x12, x13, x23, x123, p, q, k = sympy.symbols("x x1 x2 x3 x12 x13 x23 x123 p q k")
    equation = laxcore.check("Q2").system.equations[0].to_sympy()

    def face(a, b, c, unknown, first, second):
        values = {x: a, x1: b, x2: c, x12: unknown, p: first, q: second}
        return sympy.solve(equation.subs(values, simultaneous=True), unknown)[0]

    def work():
        front = face(x, x1, x2, x12, p, q)
        bottom = face(x, x1, x3, x13, p, k)
        left = face(x, x2, x3, x23, q, k)
        right = face(x1, front, bottom, x123, q, k)
        top = face(x2, front, left, x123, p, k)
        back = face(x3, bottom, left, x123, p, q)
        assert sympy.cancel(right - top) == sympy.cancel(right - back) == 0

    return seconds(work)


def equations(name):
    return catalogue.find(name)["equations"]


def paper():
    names = tomllib.loads((TESTS / "data/paper.toml").read_text())
    return derived([equations(name) for name in names], 3)


CASES = {
    "baseline": baseline,
    "Q2": lambda backend: derived([equations("Q2")], 101, backend),
    "paper": paper,
    "Gelfand-Dikii": lambda n: derived([families.modified_gelfand_dikii(int(n))], 5),
    "vector-NLS": lambda n: derived([families.vector_nls(int(n))]),
    "catalogue": lambda name: derived([name]),
    "integrals": lambda period: seconds(lambda: laxcore.integrals("H1", period).integrals),
}

if __name__ == "__main__":
    print(CASES[sys.argv[1]](*sys.argv[2:]))
