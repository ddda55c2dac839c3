import pickle

import pytest

import lattices
import laxcore
from support import H1, assert_true_pair, equations, same


def text(report):
    return report.to_dict()["system"]["equations"]


def test_the_formula_is_put_into_the_system_and_into_its_own_pair():
    report = laxcore.transform("Hirota-KdV", "x = 1/x")
    assert same(text(report)[0], "(p - q)*x*x12*(x1 - x2) - x + x12") or same(
        text(report)[0], "x - x12 - (p - q)*x*x12*(x1 - x2)"
    )
    assert same(report.to_dict()["L"][0][0], "(q - p)*x - 1/x1")
    assert_true_pair(report.pair)
    assert pickle.loads(pickle.dumps(report)) == report


@pytest.mark.parametrize(
    ("system", "map"),
    [
        ("H3", "x = (a*x + 1)/(x - 2)"),
        ("H1", {"x": "-x"}),
        ("pKdV-2", ["x = x + y", "y = x - y"]),
        ("BSQ", "y -> 1/y"),
    ],
)
def test_without_one_it_takes_the_pair_of_the_cube(system, map):
    assert_true_pair(laxcore.transform(system, map).pair)


@pytest.mark.parametrize("name", ["rhombic-H1", "rhombic-H3"])
def test_an_equation_with_signs_keeps_its_pair(name):
    lattices.assert_true_pair(laxcore.transform(name, "x = (2*x + 1)/(x + 3)").pair)


def test_an_elliptic_pair_is_verified_in_the_old_field():
    report = laxcore.transform("Q4-Weierstrass", "x = (2*u + 1)/(u + 3)", timeout=60)
    assert (report.pair.answer, report.pair.strength) == (True, "strong")


def test_a_twist_may_leave_no_sign():
    report = laxcore.transform("A1", "x = (-1)^(n+m)*x")
    ours, theirs = text(report)[0], equations("Q1")[0]
    assert same(ours, theirs) or same(ours, f"-({theirs})")
    lattices.assert_true_pair(report.pair)


@pytest.mark.parametrize(
    ("system", "map", "held"),
    [
        ("H2", "x = (-1)^(n+m)*x", "(-1)**(n + m)"),
        ("H2", "x = x + n", "n"),
        ("Somos-4", "x = 1/x", "x[n+2]"),
    ],
)
def test_or_it_may_leave_one(system, map, held):
    assert held in text(laxcore.transform(system, map))[0]


def test_an_edge_equation_may_get_a_sign_that_changes_across_it():
    assert laxcore.transform("BSQ", "x = x + (-1)^m").pair.answer is True


def test_a_pair_that_holds_n_is_proved_or_said_to_be_left_behind():
    carried = laxcore.transform("Hirota-KdV", "x = x + n")
    assert (carried.pair.answer, "n" in carried.L[0, 0].symbols) == (True, True)
    assert laxcore.verify(carried).answer is True
    left = laxcore.transform("H2", "x = x + n")
    assert (left.pair, "is left behind" in left.summary) == (None, True)


def test_a_translation_in_n_and_m_gives_the_background():
    report = laxcore.transform("(x - x12)*(x1 - x2) = q^2 - p^2", "x = x - p*n - q*m")
    ours, theirs = text(report)[0], equations("lpKdV")[0]
    assert same(ours, theirs) or same(ours, f"-({theirs})")


def test_the_new_field_may_have_a_new_name():
    report = laxcore.transform("H1", "x = (u + 1)/(u - 1)")
    assert (report.system.fields, report.system.constants) == (("u",), ())
    assert_true_pair(report.pair)


def test_a_wrong_pair_stays_wrong_and_none_stays_none():
    wrong = laxcore.transform({"equations": [H1], "lax": {"L": [["x", "k"], ["1", "x1"]]}}, "x=2*x")
    assert (wrong.answer, wrong.pair.answer, "Proved" in str(wrong)) == (True, False, False)
    none = laxcore.transform("perturbed-H1", "x=2*x")
    assert (none.answer, none.to_dict()["L"]) == (True, None)


@pytest.mark.parametrize(
    ("map", "words"),
    [
        ("1/x", "a field and a formula"),
        ("y = x", "one of the fields"),
        ("x = x1 - x", "without shifts"),
        ("x = a*u + b", "which name is the new field"),
        ("x = (2*x + 2)/(x + 1)", "cannot be inverted"),
        ("x = (1 + (-1)^n)*x", "cannot be inverted"),
        ("x = log(x)", "rational"),
        (["x = 1/x", "x = -x"], "two formulas"),
    ],
)
def test_a_bad_map_is_refused(map, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.transform("H1", map)


def test_its_file_is_read_back(cli, tmp_path):
    assert cli("transform", "Q2", "--map", "x=1/(x+1)", "-o", "new.toml")[0] == 0
    assert laxcore.verify(tmp_path / "new.toml").answer is True
    assert laxcore.identify(tmp_path / "new.toml", "Q2").answer is True
