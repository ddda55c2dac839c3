"""What `conservation-laws` finds, and how it says so."""

import json
import pickle

import pytest

import laxcore
from solutions import ROWS, after_a_moebius_map, is_law

DISGUISED = ["H1", "Lotka-Volterra", "Mikhailov-Xenitidis", "Liouville-2"]


def laws(report, order=None):
    listed = report.to_dict()["laws"]
    return [(own["F"], own["G"]) for own in listed if order in (None, own["order"])]


def integrals(report):
    return [(own["W"], own["invariant_under"]) for own in report.to_dict()["first_integrals"]]


def is_integral(equation, W, under):
    return is_law(equation, *((W, "0") if under == 1 else ("0", W)))


@pytest.mark.parametrize(
    ("name", "change"), [*((n, str) for n in ROWS), *((n, after_a_moebius_map) for n in DISGUISED)]
)
def test_laws_of_orders_1_and_2_and_first_integrals(name, change):
    counts = ROWS[name].get("laws")
    report = laxcore.conservation_laws(equation := change(ROWS[name]["equation"]))
    assert report.answer is (None if counts == [0, 0] else True)
    assert report.darboux is (None if counts else True)
    assert counts is None or [len(laws(report, order)) for order in (1, 2)] == counts
    assert all(is_law(equation, *own) for own in laws(report))
    assert all(is_integral(equation, *own) for own in integrals(report))


@pytest.mark.parametrize("law", [("x[0,1]", "0"), ("log(x[1,0] - x[0,1])", "0")])
def test_the_second_opinion_can_say_no(law):
    assert not is_law(ROWS["H1"]["equation"], *law)


def test_the_laws_of_h1_have_their_usual_form():
    report = laxcore.conservation_laws("H1", order=3)
    assert laws(report, 2)[0] == ("log(x[1,0] - x[0,1])", "log(x[0,0] - x[2,0])")
    assert laws(report, 3)[0][1] == "1/((x[0,0] - x[-2,0])*(x[1,0] - x[-1,0]))"
    assert pickle.loads(pickle.dumps(report)) == report


@pytest.mark.parametrize(("name", "order"), [("H1", 4), ("Q3", 3), ("Hirota-KdV", 3)])
def test_a_lax_pair_gives_higher_laws(name, order):
    report = laxcore.conservation_laws(name, order=order)
    assert len(laws(report, order)) == 2
    assert all(is_law(ROWS[name]["equation"], *own) for own in laws(report, order))


@pytest.mark.parametrize(
    ("system", "orders"),
    [
        ("mBSQ", [1, 1, 1, 1, 2, 2]),
        ("NLS", [1, 2, 2]),
        ("BSQ", [2, 2]),
        ("rhombic-H3", [1, 2, 2]),
        ("Q4", [1, 2, 2]),
        ("(x - x12)*(x1 - x2) = p[n] - q[m]", [1, 1, 1, 1]),
    ],
)
def test_systems_signs_sequences_and_relations(system, orders):
    assert [own.order for own in laxcore.conservation_laws(system).laws] == orders


@pytest.mark.parametrize(
    "equation",
    [
        "x*x12 - (x1 - 1)*(x2 - 1)",
        "x12*(x1 + 1) - x2*(x + 1)",  # One integral has order 3.
        "(x + x1)*(x2 + x12) - 1",  # Both need a sign.
        "x12 - x1 - x2 + x - 1",  # Both need n or m.
        "x12 - x2 - 2*(x1 - x)",  # One needs a logarithm.
    ],
)
def test_darboux_integrable_equations(equation, cli):
    code, out, _ = cli("conservation-laws", "-e", equation, "--format", "json")
    found = json.loads(out)["first_integrals"]
    assert (code, json.loads(out)["darboux"]) == (0, True)
    assert all(is_integral(equation, own["W"], own["invariant_under"]) for own in found)


def test_the_report_of_a_darboux_integrable_equation():
    report = laxcore.conservation_laws(ROWS["Liouville-2"]["equation"])
    assert integrals(report) == [("(x[0,0] + x[2,0])/x[1,0]", 2), ("(x[0,0] + x[0,2])/x[0,1]", 1)]
    assert report.summary.startswith("The system is Darboux integrable")
    assert "(x[0,0,0] + x[2,0,0])/x[1,0,0]" in report.write("mathematica")


def test_an_integral_that_needs_a_root_is_named_as_undecided():
    report = laxcore.conservation_laws("(x12 - x1)*(x2 - x) = x*x12")
    assert (report.first_integrals, report.darboux) == ((), None)
    assert "fixed points need a root" in report.undecided[0]


def test_finding_nothing_is_no_no(cli):
    code, out, _ = cli("conservation-laws", "perturbed-H1")
    assert code == 3 and "some may exist" in " ".join(out.split())


def test_a_field_called_f_keeps_its_name():
    text = str(laxcore.conservation_laws("(F - F12)*(F1 - F2) = p - q"))
    assert "FF5 = log(F1 - F2)" in text


def test_a_scaling_does_not_hide_an_integral_whose_ansatz_is_cut_short(monkeypatch):
    monkeypatch.setattr("laxcore_plugins.analyses.local.integrals._MOST_MONOMIALS", 3)
    assert laxcore.conservation_laws("x*x12 = x1*x2", order=1).darboux is True
