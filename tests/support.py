"""The paper's data, a judge of JSON reports that uses none of laxcore's algebra, and bare steps."""

import random
import re
import shutil
import subprocess
import sys
import tomllib
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy

from laxcore.lattice.system import LAX_KEYS
from laxcore.method.cube import numeric
from laxcore.method.cube.consistency import check_ways
from laxcore.method.cube.routes import prove
from laxcore.method.cube.ways import ways
from laxcore.method.face.solve import solve_face
from laxcore.method.ratio.products import ratios
from laxcore.method.verify.lax_equation import verify
from laxcore.plugin import CubeProblem, LaxPair, Site
from laxcore.printing.pair import printed
from laxcore.printing.tidy import Tidy
from laxcore.read import catalogue
from laxcore.read.ask import classify, read
from laxcore.read.pair import table as given
from laxcore.read.source import source_of
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options

ROOT = Path(__file__).parent.parent
PAPER = tomllib.loads((ROOT / "tests/data/paper.toml").read_text(encoding="utf-8"))
RATIONAL = [name for name, row in PAPER.items() if any("**" not in t for t in row["t"])]
OFF_THE_QUAD = catalogue.names()[catalogue.names().index("five-point-Toda") :]
QUADS = [name for name in catalogue.names() if name not in OFF_THE_QUAD]
H1 = "(x - x12)*(x1 - x2) + q - p"
H1_CORE = [["x", "p - k - x*x1"], ["1", "-x1"]]
LAXCORE = [sys.executable, "-m", "laxcore"]
SOON = 20 if sys.platform == "win32" else 4
"""A time limit within which a worker has surely started. Under Wine that takes seconds."""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs what only POSIX has")

HANGS = """
import os, pathlib
from flint import fmpz
from laxcore import hookimpl

@hookimpl
def laxcore_check_cube(face):
    if "hang" in face.system.constants:
        pathlib.Path("pid.tmp").write_text(str(os.getpid()))
        os.rename("pid.tmp", "pid")
        (fmpz(2**607 - 1) * fmpz(2**521 - 1)).factor()  # One call into FLINT that never returns.
"""
SLOW = f"{H1} + hang*x"
"""With the plugin HANGS, its cube never ends."""

mp = mpmath.mp.clone()
mp.dps = 60
_TINY = mp.mpf(10) ** -30


def equations(name):
    return list(catalogue.find(name)["equations"])


def process(*arguments, **options):
    command = [*LAXCORE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, **options)


def compiled(tmp_path, report, **style):
    assert shutil.which("pdflatex"), "this target needs pdflatex"
    (tmp_path / "a.tex").write_text(report.write("latex", standalone=True, **style))
    command = [
        "pdflatex",
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "a.tex",
    ]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", cwd=tmp_path)
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


def value(text, point, number=Fraction):
    """A formula of a report at a point. Only tests may evaluate text as code."""
    code = re.sub(r"\b\d+\b", r"_n(\g<0>)", str(text).replace("^", "**"))
    return eval(code, {"_n": number, "__builtins__": {}}, point)


def as_sympy(item):
    if isinstance(item, list):
        return sympy.Matrix([[as_sympy(entry) for entry in row] for row in item])
    names = re.findall(r"[A-Za-z]\w*", str(item))
    return value(item, {name: sympy.Symbol(name) for name in names}, sympy.Integer)


def same(a, b):
    return sympy.cancel(sympy.together(as_sympy(a) - as_sympy(b))) == 0


def shifted(point, fields, direction):
    other = "2" if direction == "1" else "1"
    moved = {f: point[f + direction] for f in fields} | {f + other: point[f + "12"] for f in fields}
    return point | moved


def _solution(result):
    system, face, rng = result.system, result.stages.face, random.Random(3)
    point = {name: mp.mpc(rng.uniform(-2, 2), rng.uniform(-2, 2)) for name in system.symbols}
    for name, relation in face.roots:
        curve = sympy.Poly(as_sympy(relation), sympy.Symbol(name)).all_coeffs()
        point[name] = mp.polyroots([value(c, point, mp.mpf) for c in curve], maxsteps=500)[0]
    point |= {name: value(v, point, mp.mpf) for name, v in face.solution.items()}
    return point


def _lax_equation_holds(here, there, point, fields, order):
    def at(rows, where):
        return mp.matrix([[value(entry, where, mp.mpf) for entry in row] for row in rows])

    left = at(there[0], shifted(point, fields, "2")) * at(here[1], point)
    right = at(there[1], shifted(point, fields, "1")) * at(here[0], point)
    assert abs(mp.det(left)) > _TINY
    scale = max(abs(entry) for entry in left) ** order
    return all(abs(a**order - b**order) < _TINY * scale for a, b in zip(left, right, strict=True))


def assert_true_pair(result):
    """The printed matrices commute on a solution of the printed equations, and not off it."""
    assert result.answer is True, result.reason
    report, point = result.to_dict(), _solution(result)
    system = report["system"]
    for formula in system["equations"] + system["relations"]:
        assert abs(value(formula, point, mp.mpf)) < _TINY
    even = report["L"], report["M"]
    odd = report.get("L_odd", even[0]), report.get("M_odd", even[1])
    assert report["rational"] == (not re.search(r"\*\*\(-?\d+/", str([even, odd])))
    order = 1 if report["rational"] else len(even[0])
    assert _lax_equation_holds(even, odd, point, system["fields"], order)
    assert _lax_equation_holds(odd, even, point, system["fields"], order)
    off = point | {name: point[name] + 1 for name in result.stages.face.solution}
    assert not _lax_equation_holds(even, odd, off, system["fields"], order)


MIURA = ["x1 - x = p*y*y1", "x2 - x = q*y*y2"]
MIURA_L = [["1", "p*y1"], ["k*p/y", "y1/y"]]
CROSS_RATIO = "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12)"
IDENTITY = [["1", "0"], ["0", "1"]]
BACKENDS = ["flint", "sympy", "symengine"]


def direct_sum(*blocks):
    size, rows = sum(map(len, blocks)), []
    for block in blocks:
        before = ["0"] * len(rows)
        rows += [[*before, *row, *["0"] * (size - len(before) - len(row))] for row in block]
    return rows


def turned(rows):
    """M from L."""
    return [[re.sub(r"\b([a-z])1\b", r"\g<1>2", e).replace("p", "q") for e in row] for row in rows]


class Steps:
    """The default steps on one input, with no recheck and no other reading in front of them."""

    def __init__(self, system, **options):
        lax = {key: options.pop(key) for key in list(options) if key in LAX_KEYS}
        context = Context.of(Options.of(**options))
        self.system = classify(context, read(context, source_of(system), lax=lax))
        self.algebra = context.algebra(self.system)
        self.face = solve_face(self.system, self.algebra, ())
        if "L" in self.system.lax:
            lax = given.completed(self.system)
            self.cores, inside = given.given_cores(lax, self.algebra)
            self.scaling = given.given_scaling(lax, self.cores, inside, self.algebra)

    def cube(self, orientation="ordered"):
        return CubeProblem(self.face.copies(orientation))

    def check_cube(self, quick=False):
        """By numbers and then by symbols, in every orientation."""

        def decide(problem):
            return numeric.laxcore_check_cube(problem) or prove(problem, self.algebra)

        return check_ways(self.ways(), decide, quick).verdict

    def ways(self):
        return ways(
            self.system,
            {Site(): self.face},
            lambda own, fields: solve_face(own, self.algebra, fields),
        )

    def ratios(self):
        return ratios(self.face, self.cores, self.algebra)

    def verdict(self):
        return verify(self.face, self.cores, self.ratios(), self.scaling, self.algebra)

    def printed(self):
        tidy = Tidy(self.system, self.algebra.factor)
        pair = LaxPair(self.system, {Site(): (self.cores, self.scaling)})
        return printed(pair, tidy, self.algebra)
