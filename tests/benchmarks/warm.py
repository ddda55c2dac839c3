"""Timings inside one warm process. run.py starts it once for each; it prints the seconds."""

import random
import sys
import tomllib
from functools import reduce
from pathlib import Path
from statistics import median
from time import perf_counter

import laxcore
from laxcore.read import catalogue

TESTS = Path(__file__).parent.parent
sys.path.insert(0, str(TESTS))

import disguises  # noqa: E402
import families  # noqa: E402

PAPER = tomllib.loads((TESTS / "data/paper.toml").read_text(encoding="utf-8"))


def seconds(work, repeats=1):
    times = []
    for _ in range(repeats):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return median(times)


def derived(systems, repeats=1, backend="flint", size=None):
    """Another system warms the process. laxcore keeps no result from one call to the next."""

    def work():
        for system in systems:
            result = laxcore.derive(system, backend=backend)
            assert result.holds and result.strength == "strong", result.reason
            assert size in (None, len(result.L)) and result.write("text")

    assert laxcore.derive("H2", backend=backend).write("text")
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
    return derived([equations(name) for name in PAPER], 3)


def disguised():
    def one(name):
        plain = laxcore.derive(name)
        maps = disguises.moebius_maps(plain.system.fields, 0)
        return derived([disguises.disguised(equations(name), maps)], size=len(plain.L))

    return max(map(one, PAPER))


def conditions():
    family = (
        "(x - x12)*(x1 - x2) + (q - p)*(e + a*x + b*x1 + c*x2 + d*x12 + g*x1*x2 + h*x*x12)"
        " + f*(q^2 - p^2) + j*(q^3 - p^3)"
    )

    def work():
        report = laxcore.conditions(family, "a,b,c,d,e,f,g,h,j")
        assert report.complete and len(report.solutions) == 2

    assert laxcore.conditions("Q1", "delta")
    return seconds(work, 3)


HIROTA = [n * n + n + 1 for n in range(13)]


def entropy(backend):
    def work():
        assert laxcore.entropy("Hirota-KdV", solve_for=12, backend=backend).degrees == HIROTA

    assert laxcore.entropy("linear-wave", backend=backend)
    return seconds(work, 5)


def entropy_in_sympy():
    """The same staircases, at two points, in the fastest of SymPy's polynomials modulo a prime."""
    from sympy import ZZ
    from sympy.polys import galoistools as gf

    def degrees(prime):
        def times(*factors):
            return reduce(lambda a, b: gf.gf_mul(a, b, prime, ZZ), factors)

        def solved(x, x1, x2):
            difference = gf.gf_sub(times(x2[1], x1[0]), times(x1[1], x2[0]), prime, ZZ)
            both = times(x1[0], x2[0])
            top = gf.gf_add(times(x[0], both), times([c], x[1], difference), prime, ZZ)
            return gf.gf_cofactors(top, times(x[1], both), prime, ZZ)[1:]

        rng, steps = random.Random(prime), len(HIROTA) - 1
        c = rng.randrange(prime)
        low, high = (
            [([rng.randrange(prime), rng.randrange(prime)], [1]) for _ in range(length)]
            for length in (steps, steps + 1)
        )
        yield 1
        for _ in range(steps):
            low, high = high[1:], list(map(solved, low, high, high[1:]))
            yield max(map(len, high[0])) - 1

    def work():
        assert [list(degrees(prime)) for prime in (2**61 - 1, 2**62 - 57)] == [HIROTA] * 2

    return seconds(work)


def ruling_out(equation):
    def work():
        assert laxcore.symmetries(equation, order=4).answer is False

    assert laxcore.symmetries("linear-wave")
    return seconds(work, 3)


CASES = {
    "ruling-out": ruling_out,
    "conditions": conditions,
    "entropy": entropy,
    "entropy-in-SymPy": entropy_in_sympy,
    "baseline": baseline,
    "Q2": lambda backend: derived([equations("Q2")], 101, backend),
    "paper": paper,
    "Gelfand-Dikii": lambda n: derived([families.modified_gelfand_dikii(int(n))], 5),
    "vector-NLS": lambda n: derived([families.vector_nls(int(n))]),
    "disguised": disguised,
    "Adler-Yamilov": lambda n: derived([families.adler_yamilov(int(n))], size=int(n) + 1),
    "matrix-H1": lambda n: derived([families.matrix_h1(int(n))], size=2 * int(n)),
    "constants": lambda n: derived([families.h1_with_constants(int(n))], 3),
    "powers": lambda n: derived([families.h1_with_powers(int(n))], 3),
    "catalogue": lambda name: derived([name]),
    "integrals": lambda period: seconds(lambda: laxcore.integrals("H1", period).integrals),
}

if __name__ == "__main__":
    print(CASES[sys.argv[1]](*sys.argv[2:]))
