import json
import subprocess
import sys
from importlib.metadata import requires

import psutil
import pytest
from packaging.requirements import Requirement

import laxcore
from laxcore.plugin import Backend, Strategy
from laxcore.testing import BackendSuite, StrategySuite
from laxcore_flint import laxcore_backends
from support import PAPER, process


class TestFlint(BackendSuite):
    backend = "flint"


class TestSympy(BackendSuite):
    backend = "sympy"


class TestSymEngine(BackendSuite):
    backend = "symengine"


@pytest.mark.parametrize("name", [*PAPER, "Adler-Yamilov", "two-component-H2"])
def test_all_backends_give_identical_results(name):
    flint, *others = (laxcore.derive(name, backend=b) for b in ("flint", "sympy", "symengine"))
    assert flint.answer is True
    for other in others:
        assert other == flint
        assert other.to_dict() == flint.to_dict() | {"backend": other.backend}
        assert str(other) == str(flint)


def test_relations_on_all_backends():
    options = {"parameters": "p,q,k; P,Q,K", "relations": "2*P^2 = p^3 + 1", "scaling": "all"}
    equation = "(x - x12)*(x1 - x2) + (Q - P)*(x + x1 + x2 + x12) + (q^3 - p^3)/2"
    flint, *others = (
        laxcore.derive(equation, backend=b, **options) for b in ("flint", "sympy", "symengine")
    )
    assert flint.answer is True
    assert others == [flint, flint]


@pytest.mark.parametrize("backend", ["sympy", "symengine"])
def test_the_other_backends_work_without_flint(backend, tmp_path, monkeypatch):
    (tmp_path / "flint.py").write_text("raise ImportError('not here')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert process("derive", "H3", "--backend", backend).returncode == 0
    missing = process("derive", "H3")
    assert missing.returncode == 2
    assert "flint cannot be loaded" in missing.stderr
    assert "symengine, sympy" in missing.stderr


def test_compare_agrees_and_times_each_stage(cli):
    code, out, _ = cli("compare", "Q1", "--format", "json")
    report = json.loads(out)
    assert (code, report["agree"], sorted(report["backends"])) == (
        0,
        True,
        ["flint", "symengine", "sympy"],
    )
    assert {"check cube", "verify", "total"} <= report["backends"]["sympy"]["seconds"].keys()


FAULTY = """
import os
from laxcore.plugin import Backend, hookimpl
from laxcore_flint import _FlintRing

class Faulty(_FlintRing):
    def gcd(self, a, b):
        assert os.environ["SYMPY_GROUND_TYPES"] == "python"
        return self.from_terms([((), 1)])

@hookimpl
def laxcore_backends():
    return [Backend("faulty", Faulty)]
"""


def test_compare_catches_a_faulty_backend(cli, tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY)
    code, out, _ = cli("compare", "mKdV", "--plugin", "faulty.py")
    assert code == 1
    assert "first stage that differs is 'check cube': faulty against flint" in " ".join(out.split())


def test_the_suite_catches_a_faulty_backend(tmp_path, monkeypatch):
    monkeypatch.setenv("SYMPY_GROUND_TYPES", "python")
    (tmp_path / "faulty.py").write_text(FAULTY)
    suite = BackendSuite()
    suite.backend, suite.plugins = "faulty", ["faulty.py"]
    with pytest.raises(AssertionError, match="the gcd is not"):
        suite.test_gcd()


@pytest.mark.parametrize(
    ("arguments", "compared"),
    [
        ("--backends sympy,flint", ["sympy", "flint"]),
        ("--backend sympy --backend flint", ["sympy", "flint"]),
        ("--backend sympy", ["flint", "symengine", "sympy"]),
    ],
)
def test_compare_takes_the_backends(cli, arguments, compared):
    code, out, _ = cli("compare", "H1", *arguments.split(), "--format", "json")
    assert (code, list(json.loads(out)["backends"])) == (0, compared)


@pytest.mark.parametrize(
    ("backends", "words"), [("flint", "two or more"), ("flint,simpy", "Did you mean sympy")]
)
def test_compare_refuses_a_wrong_choice(backends, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.compare("H1", backends=backends)


ODD = """
import sys, time, flint
from laxcore.plugin import Backend, hookimpl
from laxcore_sympy import SympyRing

class Hangs(SympyRing):
    def __init__(self, names):
        time.sleep(3600)

class Watched(SympyRing):
    def factor(self, a):
        assert sys.modules["sympy.polys.factortools"].fmpz_poly is None, "SymPy would ask FLINT"
        return super().factor(a)

@hookimpl
def laxcore_backends():
    return [Backend("a-hangs", Hangs), Backend("watched", Watched)]
"""


def test_a_backend_that_hangs_takes_no_time_from_the_others(tmp_path):
    (tmp_path / "odd.py").write_text(ODD)
    report = laxcore.compare("mKdV", backends="a-hangs,flint,watched", plugins="odd.py", timeout=6)
    assert (report.agree, report.reason) == (None, "on a-hangs the time limit of 6 s was reached")
    assert [result.answer for result in report.results.values()] == [True, True]


def test_one_backend_alone_is_not_said_to_agree(tmp_path):
    (tmp_path / "odd.py").write_text(ODD.replace("time.sleep(3600)", "__import__('os')._exit(1)"))
    report = laxcore.compare("H1", backends="a-hangs,flint", plugins="odd.py")
    assert (report.agree, list(report.results)) == (None, ["flint"])
    header, *rows = report.document()[-1].rows
    assert header[-1] == "agree"
    assert [row[-1] for row in rows] == [""] * 7


def suite_for(kind, **attributes):
    return type("Mine", (kind,), attributes)()


def test_the_suite_keeps_sympy_from_flint_and_has_a_time_limit(tmp_path):
    (tmp_path / "odd.py").write_text(ODD)
    suite_for(BackendSuite, backend="watched", plugins=["odd.py"]).test_factorisation()
    with pytest.raises(AssertionError, match="time limit of 1 s"):
        suite_for(BackendSuite, backend="a-hangs", plugins=["odd.py"], timeout=1).test_gcd()


def test_the_suites_ignore_the_users_settings(tmp_path, monkeypatch):
    (tmp_path / "laxcore.toml").write_text("not even TOML")
    monkeypatch.setenv("LAXCORE_SCALING", "none")
    monkeypatch.setenv("LAXCORE_DISABLE", "flint")
    suite_for(BackendSuite, backend="flint").test_says_no_with_the_same_witness()
    mine = Strategy("mine", lambda problem: ["1/x"])
    suite_for(
        StrategySuite, strategy="mine", solves=["mKdV"], plugins=[mine]
    ).test_solves_its_systems()
    with pytest.raises(AssertionError, match="H2: no chosen strategy"):
        suite_for(
            StrategySuite, strategy="mine", solves=["H2"], plugins=[mine]
        ).test_solves_its_systems()


def test_the_suite_catches_a_ring_that_loses_a_repeated_monomial():
    def overwriting(names):
        ring = laxcore_backends()[0].ring(names)
        ring.from_terms = lambda terms, own=ring.from_terms: own(dict(terms).items())
        return ring

    suite = suite_for(BackendSuite, backend="mine", plugins=[Backend("mine", overwriting)])
    with pytest.raises(AssertionError, match="must add up the repeated monomials"):
        suite.test_terms_go_in_and_come_out()


def test_sympy_falls_back_when_its_heuristic_gcd_fails(monkeypatch):
    expected = laxcore.derive("mKdV", backend="sympy")
    rings = sys.modules["sympy.polys.rings"]

    def fail(f, g):
        raise sys.modules["sympy.polys.polyerrors"].HeuristicGCDFailed("no luck")

    monkeypatch.setattr(rings, "heugcd", fail)
    assert laxcore.derive("mKdV", backend="sympy") == expected


@pytest.mark.parametrize("exponent", [1, 15, 16, 1000])
@pytest.mark.parametrize("count", [1, 3, 4, 40])
def test_flint_gives_back_its_terms_in_a_wide_ring(exponent, count):
    from laxcore_flint import laxcore_backends

    names = [f"x{n:02}" for n in range(90)]
    terms = [(((names[n], exponent), (names[-1], n + 1)), (-7) ** n) for n in range(count - 1)]
    terms.append(((), 5))
    ring = laxcore_backends()[0].ring(names)
    assert sorted(ring.terms(ring.from_terms(terms))) == sorted(terms)


def test_without_symengine_its_backend_says_what_is_missing():
    code = (
        "import sys; sys.modules['symengine'] = None; import laxcore; assert laxcore.derive('H1')\n"
        "laxcore.derive('H1', backend='symengine')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "InputError: the backend symengine cannot be loaded" in done.stderr
    assert "the package symengine is missing" in done.stderr


@pytest.mark.parametrize(
    ("platform", "machine", "python", "wanted"),
    [
        ("linux", "x86_64", "CPython", True),
        ("darwin", "arm64", "CPython", True),
        ("win32", "AMD64", "CPython", True),
        ("win32", "ARM64", "CPython", False),
        ("linux", "riscv64", "CPython", False),
        ("linux", "x86_64", "PyPy", False),
    ],
)
def test_it_is_installed_only_where_it_has_a_wheel(platform, machine, python, wanted):
    (own,) = (r for r in map(Requirement, requires("laxcore")) if r.name == "symengine")
    where = {"sys_platform": platform, "platform_machine": machine}
    assert own.marker.evaluate(where | {"platform_python_implementation": python}) == wanted


def test_flint_keeps_nothing_of_the_rings_and_terms_that_it_has_seen():
    from laxcore_flint import laxcore_backends

    def work(numbers):
        for n in numbers:
            names = [f"{letter * 150}{n}" for letter in "abcdefgh"]
            ring = laxcore_backends()[0].ring(names)
            ring.terms(ring.from_terms([(((name, 1),), 1) for name in names]) ** 2)
        return psutil.Process().memory_info().rss

    before = work(range(300))
    assert work(range(300, 4000)) - before < 3 * 2**20
