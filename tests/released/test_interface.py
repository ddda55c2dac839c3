"""The names, members, arguments and options that the manuals of the releases show."""

import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import laxcore
import laxcore.plugin
import laxcore.testing
from laxcore import plugin
from support import H1, H1_CORE

MANUAL = Path(__file__).with_name("manual")
"""The plugins of the first release's manual, as they stand there."""

NAMES = {
    laxcore: "InputError Matrix Result check compare derive gauge hookimpl integrals run screen "
    "verify",
    laxcore.plugin: "LOGARITHM_MODULUS Algebra Backend Block Command Cores Cube Draft Element "
    "Elimination Equation Expr Face Factor Heading InputError Line ModularPoint Option Pair "
    "Paragraph Place Polynomial Quotient Ratios Report Ring Run ScaleProblem Scaling Source Span "
    "Strategy Symbol System Term Tidy Undecided Verdict Witness at_generic_points hookimpl parse "
    "require_writable write_whole",
    laxcore.testing: "BackendSuite StrategySuite",
}
ARGUMENTS = {
    "check": "system",
    "derive": "system",
    "verify": "system L M t s",
    "gauge": "a b",
    "compare": "system",
    "screen": "candidates",
    "integrals": "system period",
    "run": "command system",
    "InputError": "cause place",
    "Algebra": "backend names roots",
    "Backend": "name ring description",
    "Command": "name help function options",
    "Cores": "L M blocks basis dependent",
    "Cube": "consistent orientation sides solution tetrahedron reason witness error_bound",
    "Draft": "equations name fields parameters constants relations lax shifted places warnings",
    "Elimination": "algebra rank prefer",
    "Equation": "left right",
    "Face": "system solution edges nonzero roots",
    "Heading": "text",
    "Line": "expr place",
    "ModularPoint": "roots seed",
    "Option": "name metavar help required",
    "Place": "origin line column text",
    "Quotient": "numerator denominator",
    "Ratios": "values",
    "Report": "answer reason system backend warnings",
    "Ring": "names",
    "ScaleProblem": "face cores ratios algebra",
    "Scaling": "t s t_odd s_odd",
    "Source": "origin text items suffix",
    "Span": "point gradients",
    "Strategy": "name propose description",
    "Symbol": "name",
    "System": "name fields equations parameters relations constants",
    "Tidy": "names factor",
    "Verdict": "holds root strength local components essential cofactor fault entry reason witness",
    "Witness": "point values",
    "parse": "item origin",
    "require_writable": "path inputs",
    "write_whole": "path data",
}
MEMBERS = {
    "Result": "answer reason summary warnings system backend to_dict write consistent tetrahedron "
    "holds strength irreducible rational scaling witness catalogue_pair L M L_odd M_odd N factors "
    "alternatives gauge",
    "Matrix": "shape tolist to_sympy to_sage",
    "Report": "to_dict document definitions",
    "Run": "pair algebra announce",
    "System": "variables symbols at along shift turn",
    "Face": "point",
    "Verdict": "irreducible",
    "ScaleProblem": "determinant scaling realised fits",
    "Expr": "symbols renamed to_sympy to_sage",
    "Polynomial": "symbols degree renamed of symbol constant",
    "Quotient": "symbols renamed",
    "Factor": "powers holding where renamed of __mul__ __truediv__ __pow__",
    "Elimination": "solve solution",
    "ModularPoint": "value gradient logarithm",
    "Span": "add",
    "Ring": "from_terms terms divide gcd factor size degrees coefficients",
    "Algebra": "symbol lift pair fraction expand plain quotient substitute reduce cancel gcd "
    "vanishes factor factor_quotient",
}
KEYWORDS = {
    "backend": "flint",
    "scaling": "determinant",
    "eliminate": (),
    "alternatives": False,
    "steps": False,
    "quick": False,
    "fields": "x",
    "parameters": "p,q,k",
    "constants": (),
    "relations": (),
    "set": {},
    "plugins": (),
    "timeout": None,
}
READING = "--backend --scaling --format --fields --parameters --constants --relation --set "
READING += "--eliminate --plugin --timeout -o --output"
REPORTING = f"{READING} --standalone --steps"
FLAGS = {
    "derive": f"{REPORTING} -e --alternatives",
    "check": f"{REPORTING} -e --quick",
    "verify": REPORTING,
    "gauge": REPORTING,
    "compare": f"{REPORTING} -e",
    "integrals": f"{REPORTING} -e --period --orbit --values --initial --plot --axes",
    "screen": f"{READING} --jobs --quick",
    "list": "--format",
    "plugins": "--format --plugin",
}


def copy_the_manual(folder):
    for file in MANUAL.iterdir():
        shutil.copy(file, folder / file.stem)


def released(name):
    return getattr(laxcore if name in NAMES[laxcore].split() else plugin, name)


@pytest.mark.parametrize("module", NAMES, ids=lambda module: module.__name__)
def test_names(module):
    for name in NAMES[module].split():
        assert name in module.__all__
        assert getattr(module, name) is not None


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_keep_their_order_and_new_ones_are_optional(name):
    old, now = ARGUMENTS[name].split(), inspect.signature(released(name)).parameters
    assert list(now)[: len(old)] == old
    for new in list(now.values())[len(old) :]:
        assert new.default is not new.empty or new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD)


@pytest.mark.parametrize("name", MEMBERS)
def test_members(name):
    assert [m for m in MEMBERS[name].split() if not hasattr(released(name), m)] == []


def test_every_function_takes_the_keywords_that_it_uses():
    def without(*keys):
        return {key: value for key, value in KEYWORDS.items() if key not in keys}

    of_a_pair, in_use = without("quick", "alternatives"), without("quick", "alternatives", "steps")
    pair = laxcore.derive(H1, **without("quick"))
    assert pair.gauge([["1", "0"], ["0", "1"]], **of_a_pair).holds is True
    assert laxcore.check(system=H1, **without("scaling", "alternatives")).consistent is True
    assert laxcore.verify(H1, L=H1_CORE, M=None, t="1", s="1", **of_a_pair).holds is True
    assert laxcore.gauge(a=H1, b=pair, **in_use).equivalent is True
    assert laxcore.compare(H1, **without("quick", "backend")).agree is True
    of_screen = without("scaling", "alternatives", "steps")
    assert next(laxcore.screen([H1], jobs=1, executor=None, **of_screen)).consistent is True
    assert laxcore.integrals(H1, period=(2, -1), **in_use).answer is True
    assert laxcore.run(command="integrals", system=H1, period="2,-1", **KEYWORDS).answer is True
    assert pair.write("latex", standalone=True, plugins=()).startswith(r"\documentclass")


def test_results_keep_their_attributes():
    result = laxcore.derive("BSQ", alternatives=True)
    face, cube, cores, ratios, scaling, verdict = result.stages
    assert (face, cube, cores) == (result.stages.face, result.stages.cube, result.stages.cores)
    assert (ratios, scaling) == (result.stages.ratios, result.stages.scaling)
    assert verdict is result.stages.verdict
    (choice,), other = result.factors, result.alternatives[1]
    assert (choice.strategy, choice.linked_to, choice.a) == ("factor-candidate", None, None)
    assert [len(part) for part in (choice.t, choice.s, choice.t_odd, choice.s_odd)] == [1, 1, 0, 0]
    assert (other.eliminated, other.pair.holds, other.G.shape) == (("x",), True, (3, 3))
    assert (len(result.L.factors), len(result.L.core), result.L_odd) == (3, 3, None)


def test_corners_and_directions_are_strings():
    system = laxcore.check("mBSQ").system
    assert system.at("", "12") == ("x", "y", "x12", "y12")
    assert system.along("3") == ("k",)
    shift = {"x": "x1", "x1": "x11", "x2": "x12", "x12": "x112"}
    assert shift.items() <= system.shift("1").items()
    assert {"x1": "x2", "y2": "y1", "p": "q", "q": "p"}.items() <= system.turn.items()


def test_every_hook_gets_its_arguments():
    seen = {}

    class Spy:
        @plugin.hookimpl
        def laxcore_read(self, source):
            seen["read"] = source.text

        @plugin.hookimpl
        def laxcore_system(self, draft, values):
            seen["system"] = len(draft.equations), values

        @plugin.hookimpl
        def laxcore_solve_face(self, system, algebra, eliminate):
            seen["face"] = system.fields, tuple(eliminate)

        @plugin.hookimpl
        def laxcore_check_cube(self, face, algebra, quick):
            seen["cube"] = list(face.solution), quick

        @plugin.hookimpl
        def laxcore_linearise(self, face, cube, algebra):
            seen["linearise"] = cube.orientation, len(cube.sides)

        @plugin.hookimpl
        def laxcore_ratio(self, face, cores, algebra):
            seen["ratio"] = cores.blocks

        @plugin.hookimpl
        def laxcore_scale(self, strategy, problem):
            assert (problem.system, problem.cores.blocks) == (problem.face.system, ((0, 1),))
            assert problem.algebra.factor_quotient(problem.ratios[0]) == plugin.Factor()
            seen["scale"] = list(problem.blocks), str(problem.determinant("2", 0))

        @plugin.hookimpl(wrapper=True)
        def laxcore_verify(self, face, cores, ratios, scaling, algebra):
            verdict = yield
            seen["verify"] = scaling.t_odd, verdict.strength, verdict.essential
            return verdict

        @plugin.hookimpl
        def laxcore_write(self, report, format, standalone):
            seen["write"] = report.answer, format, standalone

    laxcore.derive(H1, plugins=Spy).write("json", plugins=Spy)
    assert seen == {
        "read": H1,
        "system": (1, {}),
        "face": (("x",), ()),
        "cube": (["x12"], False),
        "linearise": ("ordered", 6),
        "ratio": ((0, 1),),
        "scale": ([0], "-(-k + q)"),
        "verify": ((), "strong", True),
        "write": (True, "json", False),
    }


@pytest.mark.parametrize("command", FLAGS)
def test_commands_and_their_flags(cli, command):
    code, out, _ = cli(command, "--help")
    listed = " ".join(re.findall(r"(?m)^  (-\w, --\w+|-[-\w]+)", out)).replace(",", "").split()
    assert code == 0
    assert set(FLAGS[command].split()) <= set(listed)


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        ("mKdV --plugin reciprocal.py --scaling reciprocal", "L = 1/x1 * [ k*x   -p*x*x1 ]"),
        ("H1 --plugin swap.py", "L = [ -x1            1 ]"),
        ("H1 --plugin toy.py --backend dense", "L = [ x   p - k - x*x1 ]"),
    ],
)
def test_the_plugins_of_the_released_manual(cli, tmp_path, arguments, line):
    copy_the_manual(tmp_path)
    code, out, err = cli("derive", *arguments.split())
    assert (code, err) == (0, "")
    assert line in out


def test_the_suites_of_the_released_manual(tmp_path):
    copy_the_manual(tmp_path)
    with (tmp_path / "suite_reciprocal.py").open("a") as suite:
        suite.write('    plugins = ["reciprocal.py"]\n')  # The manual installs it instead.
    command = [sys.executable, "-m", "pytest", "-q", "suite_toy.py", "suite_reciprocal.py"]
    command += ["-k", "not same_pairs"]  # It is slow, and today's manual runs it on this backend.
    assert "11 passed" in subprocess.run(command, capture_output=True, text=True).stdout
