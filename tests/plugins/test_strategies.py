import pytest

import laxcore
from laxcore.testing import StrategySuite
from support import PAPER, RATIONAL, assert_true_pair, same


class TestDeterminant(StrategySuite):
    strategy, solves = "determinant", ("H2", "mBSQ", "two-component-H2")


class TestFactorCandidate(StrategySuite):
    strategy, solves = "factor-candidate", ("Q1", "SBSQ")


class TestGaugeSearch(StrategySuite):
    strategy, solves = "gauge-search", ("mKdV", "C-3")


class TestAlternating(StrategySuite):
    strategy, solves = "alternating", ("H3", "two-component-H2")


@pytest.mark.parametrize("name", PAPER)
def test_the_determinant_always_works(name):
    assert_true_pair(laxcore.derive(name, scaling="determinant"))


@pytest.mark.parametrize("name", RATIONAL)
def test_gauge_search_alone_finds_a_rational_factor(name):
    result = laxcore.derive(name, scaling="gauge-search")
    assert_true_pair(result)
    assert result.rational


def test_gauge_search_works_modulo_relations():
    equation = "P*(x*x1 + x2*x12) - Q*(x*x2 + x1*x12)"
    result = laxcore.derive(
        equation, parameters="p,q,k; P,Q,K", relations="P^2 = p^3 + 2", scaling="gauge-search"
    )
    assert_true_pair(result)
    assert result.rational


@pytest.mark.parametrize("name", ["Q1", "Q3-0", "NQC"])
def test_factor_candidate_finds_both_factors(name):
    result = laxcore.derive(name, scaling="all")
    found = [f.t[0] for f in result.factors if f.strategy == "factor-candidate"]
    assert len(found) == 2
    for t in PAPER[name]["t"][1:]:
        assert any(same(f"({t})**2", f"({own})**2") for own in found)


@pytest.mark.parametrize("name", ["A1", "A2"])
def test_factor_candidate_is_undecided_where_its_candidates_are_wrong(name, cli):
    code, out, _ = cli("derive", name, "--scaling", "factor-candidate", "--steps")
    assert code == 3
    assert "Fails: t =" in out
    assert "no chosen strategy" in out.lower()


@pytest.mark.parametrize(
    ("name", "c"),
    [("H2", "1"), ("H3", "1"), ("A1", "p"), ("A2", "p^2 - 1"), ("Q2", "p"), ("Q3", "p*(p^2 - 1)")],
)
def test_alternating_removes_the_radical(name, c):
    result = laxcore.derive(name, scaling="alternating")
    assert_true_pair(result)
    assert result.rational
    assert str(result.L.factors[0]) == "1"
    assert same(f"({result.L_odd.factors[0]})**2", f"(({c})*({PAPER[name]['t'][0]})**2)**2")


def test_q4_has_a_determinant_and_an_alternating_factor():
    h = "(p^2*(1 + x^2*x1^2) - x^2 - x1^2 + 2*P*x*x1)"
    determinant, alternating = laxcore.derive("Q4", scaling="all").factors
    assert same(f"({determinant.t[0]})**4", f"1/{h}**2")
    assert same(f"({alternating.t_odd[0]})**2", f"(p/{h})**2")
    assert_true_pair(laxcore.derive("Q4", scaling="alternating"))


def test_all_factors_are_linked_by_gauge_functions():
    listed = [
        (str(f.t[0]), f.linked_to, f.a and str(f.a))
        for f in laxcore.derive("mKdV", scaling="all").factors
    ]
    assert listed[:3] == [
        ("1/x", None, None),
        ("1/x1", 1, "1/x"),
        ("(x*x1)**(-1/2)", 1, "x**(-1/2)"),
    ]
    assert all(factor.a is None for factor in laxcore.derive("Q1", scaling="all").factors)


def test_a_radical_comes_with_the_hint_of_alternating():
    assert "--scaling alternating may remove" in str(laxcore.derive("H2"))
    assert "alternating" not in str(laxcore.derive("Q1"))


@pytest.mark.parametrize("backend", ["flint", "sympy"])
@pytest.mark.parametrize(
    ("square", "relation", "t"),
    [
        ("delta^2", "delta^2 = -1", "1/(x - x1 + delta*p)"),
        ("2", "a^2 = 2", "1/(x - x1 + a*p)"),
        ("(-3)", "w^2 + w + 1", "1/(x - x1 + p*(2*w + 1))"),
        ("b", "a^2 = b + a^3", None),
        ("3", "a^2 = 2", None),
    ],
)
def test_the_determinant_is_factored_over_the_field_of_the_relations(backend, square, relation, t):
    q1 = f"p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) + {square}*p*q*(p - q)"
    result = laxcore.derive(q1, relations=relation, backend=backend)
    assert_true_pair(result)
    assert (str(result.L.factors[0]) if result.rational else None) == t
