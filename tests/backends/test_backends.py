import json
import sys

import pytest

import laxcore
from laxcore.testing import BackendSuite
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


def test_sympy_falls_back_when_its_heuristic_gcd_fails(monkeypatch):
    expected = laxcore.derive("mKdV", backend="sympy")
    rings = sys.modules["sympy.polys.rings"]

    def fail(f, g):
        raise sys.modules["sympy.polys.polyerrors"].HeuristicGCDFailed("no luck")

    monkeypatch.setattr(rings, "heugcd", fail)
    assert laxcore.derive("mKdV", backend="sympy") == expected
