"""What `symmetries` finds, what it rules out, and how it says so."""

import json
import pickle

import pytest
import sympy

import laxcore
from laxcore_plugins.analyses.local.ansatz import Shape
from solutions import ROWS, after_a_moebius_map, is_symmetry
from support import BACKENDS, compiled

H1_IN_LATEX = r"(u_{n,m} - u_{n+1,m+1})(u_{n+1,m} - u_{n,m+1}) = \alpha - \beta"
DISGUISED = ["H1", "Hirota-KdV", "Garifullin-Yamilov", "Liouville-2", "perturbed-Hirota-KdV"]
CONTROLS = [name for name, row in ROWS.items() if row["lowest"] == [0, 0]]


def flows(report, order=None):
    listed = report.to_dict()["symmetries"]
    return [own["flow"] for own in listed if order in (None, own["order"])]


def lowest(report):
    orders = ([own.order for own in report.symmetries if own.direction == d] for d in (1, 2))
    return [min(own, default=0) for own in orders]


@pytest.mark.parametrize(
    ("name", "change"), [*((n, str) for n in ROWS), *((n, after_a_moebius_map) for n in DISGUISED)]
)
def test_point_symmetries_and_the_lowest_orders(name, change):
    row = ROWS[name]
    report = laxcore.symmetries(equation := change(row["equation"]))
    assert (report.answer, lowest(report)) == (name not in CONTROLS, row["lowest"])
    assert len(flows(report, 0)) >= row["point"]
    assert all(is_symmetry(equation, own["x"]) for own in flows(report))
    below = [(d, k) for d in (1, 2) for k in range(1, row["lowest"][d - 1] or 3)]
    # At order 1 in direction 1 that equation passes the test, though it has no symmetry there.
    assert list(report.ruled_out) == ([] if name == "Garifullin-Yamilov" else below)


def test_the_second_opinion_can_say_no():
    assert not is_symmetry(ROWS["H1"]["equation"], "n/(x[1,0] - x[-1,0])")


def test_the_basis_of_h1_is_that_of_the_literature():
    assert [own["x"] for own in flows(laxcore.symmetries("H1"))] == [
        "1",
        "(-1)**(n + m)",
        "(-1)**(n + m)*x[0,0]",
        "1/(x[1,0] - x[-1,0])",
        "2*n*(p - q)/(x[1,0] - x[-1,0]) + x[0,0]",
        "1/(x[0,1] - x[0,-1])",
        "2*m*(p - q)/(x[0,1] - x[0,-1]) - x[0,0]",
    ]


def test_what_multiplies_n_is_written_as_a_sum_of_the_other_flows():
    first, second, third, *_ = (own["x"] for own in flows(laxcore.symmetries("Hietarinta-2004")))
    assert third.startswith("n*(") and first in third and second in third


def test_a_given_order_goes_on_past_the_lowest():
    report = laxcore.symmetries("H1", order=3)
    assert {own[1:] for own in report.symmetries} >= {(k, d) for k in (1, 2, 3) for d in (1, 2)}
    assert all(is_symmetry(ROWS["H1"]["equation"], own["x"]) for own in flows(report, 3))


@pytest.mark.parametrize("name", CONTROLS)
def test_controls_are_ruled_out_to_order_4(name, cli):
    code, out, _ = cli("symmetries", "-e", ROWS[name]["equation"], "--order", 4, "--format", "json")
    report = json.loads(out)
    assert (code, len(report["ruled_out"]), report["undecided"]) == (1, 8, [])
    assert report["witness"]["x"] and report["witness_values"]["the prime"]


def test_an_order_that_is_neither_found_nor_ruled_out_is_undecided():
    report = laxcore.symmetries(ROWS["Garifullin-Yamilov"]["equation"], order=1)
    assert (lowest(report), report.ruled_out) == ([0, 1], ())
    assert "Order 1 in direction 1 is not ruled out" in report.undecided[0]
    assert "There may be more." in report.summary


@pytest.mark.parametrize("name", ["mBSQ", "C-2.1", "pKdV-2", "rhombic-H1", "Q4"])
def test_systems_signs_and_relations(name):
    report = laxcore.symmetries(name)
    assert (report.answer, lowest(report), report.undecided) == (True, [1, 1], ())


def test_a_system_with_edge_equations():
    report, pole = laxcore.symmetries("BSQ"), "/(x[1,0]*x[-1,0] - y[1,0] - z[-1,0])"
    assert flows(report, 1)[0] == {"x": f"1{pole}", "y": f"x[1,0]{pole}", "z": f"x[-1,0]{pole}"}
    assert (len(flows(report, 0)), len(flows(report, 1)), report.ruled_out) == (2, 4, ())


def test_a_sequence_destroys_the_symmetries_along_it():
    report = laxcore.symmetries("(x - x12)*(x1 - x2) = p[n]")
    assert list(report.ruled_out) == [(1, 1), (1, 2)]
    assert flows(report, 1) == [{"x": "1/(x[0,1] - x[0,-1])"}]
    assert "Special values of the coefficients may allow one." in str(report)


def test_a_flow_that_both_directions_share_is_listed_once():
    report = laxcore.symmetries("NLS")
    assert lowest(report) == [1, 0]
    assert "combinations of the ones above" in report.undecided[0]


@pytest.mark.parametrize(("flow", "code"), [("1 + (-1)^m", 0), ("x^3", 1)])
def test_given_faces_may_call_for_the_lattice_of_mirror_images(flow, code, cli):
    own, _, err = cli("symmetries", "trapezoidal-H1", "--check", flow)
    assert (own, "mirror images" in err) == (code, code == 0)


def test_a_rounded_number_rules_nothing_out():
    x, x1, x2, x12 = sympy.symbols("x x1 x2 x12")
    equation = (x - x12) * (x1 - x2) - 1 - x * (1 / 3)
    report = laxcore.symmetries(equation, order=1)
    assert (report.answer, report.ruled_out) == (None, ()) and "rounded" in report.undecided[0]
    report = laxcore.symmetries(equation, check=1)
    assert report.answer is None and "rounded" in report.reason
    with pytest.raises(laxcore.InputError, match="rounded"):
        laxcore.symmetries("H1", check=x * (1 / 3))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("F-V", "only fields on the vertices"),
        ("multi-quadratic-KdV", "degree 2 in x12"),
        ("(x - x12)*(x1 - x2)", "splits into factors"),
    ],
)
def test_what_the_search_does_not_take_is_undecided(name, words):
    for function in (laxcore.symmetries, laxcore.conservation_laws):
        report = function(name)
        assert report.answer is None and words in report.reason


@pytest.mark.parametrize("name", ["H3", "perturbed-H1"])
def test_the_backends_agree(name):
    for function in (laxcore.symmetries, laxcore.conservation_laws):
        first, *others = (function(ROWS[name]["equation"], backend=own) for own in BACKENDS)
        assert others == [first, first]


def test_the_report_follows_the_notation_of_the_input():
    report = laxcore.symmetries(H1_IN_LATEX)
    assert "du/dt4 = 1/(u_{n+1,m} - u_{n-1,m})" in str(report)
    assert r"\frac{1}{u_{n+1,m} - u_{n-1,m}}" in report.write("latex")
    assert flows(report, 1)[0] == {"u": "1/(u[1,0] - u[-1,0])"}


def test_a_report_can_be_saved_and_run_as_a_script():
    report, names = laxcore.symmetries("H1"), {}
    assert pickle.loads(pickle.dumps(report)) == report
    exec(report.write("sympy"), names)
    assert names["flows_of_x"][3] == 1 / (names["x"][1, 0] - names["x"][-1, 0])


def test_a_report_that_runs_out_of_time_has_its_keys():
    report = laxcore.symmetries("Toda-mBSQ", timeout=0.01)
    assert (report.answer, report.to_dict()["ruled_out"]) == (None, [])


@pytest.mark.parametrize("order", [0, 13])
def test_an_order_out_of_range_is_refused(order):
    with pytest.raises(laxcore.InputError, match="from 1 to 12"):
        laxcore.symmetries("H1", order=order)


def test_a_no_of_check_points_to_both_commands(cli):
    code, out, _ = cli("check", "Hirota-KdV")
    assert code == 1 and "laxcore symmetries and laxcore conservation-laws" in " ".join(out.split())


@pytest.mark.pdflatex
@pytest.mark.parametrize("system", [H1_IN_LATEX, "Q3", "rhombic-H1", "perturbed-H1", "C-2.1"])
def test_the_latex_compiles(system, tmp_path):
    for function in (laxcore.symmetries, laxcore.conservation_laws):
        assert "Overfull" not in compiled(tmp_path, function(system))


def test_a_first_small_attempt_is_not_blamed_on_the_limit_of_unknowns(monkeypatch):
    search = "laxcore_plugins.analyses.symmetries.search"
    monkeypatch.setattr(f"{search}.Order._shapes", lambda *_: [Shape({}, dict.fromkeys("xyz", 3))])
    report = laxcore.symmetries("BSQ", order=1)
    assert report.undecided[0].endswith("no ansatz that was tried holds one.")
