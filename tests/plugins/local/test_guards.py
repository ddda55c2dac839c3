"""Each guard of a verdict on a symmetry or a law, with the step before it made to fail."""

import pytest

import laxcore
from laxcore_plugins.analyses.laws import command as laws
from laxcore_plugins.analyses.local import proof, recheck, transport
from laxcore_plugins.analyses.local.formula import Formula, Slot
from laxcore_plugins.analyses.local.quad import HERE, Quad
from laxcore_plugins.analyses.symmetries.search import Order
from solutions import ROWS

OF_Q4 = "(p^2*x^2*x1*x[-1,0] - x^2 + P*x*(x1 + x[-1,0]) - x1*x[-1,0] + p^2)/(x1 - x[-1,0])"
LAW = ["log(x1 - x2)", "log(x - x[2,0])"]


def formula(quad, *parts):
    slots = ((Slot(i, HERE), quad.run.formula(quad.system, own)) for i, own in enumerate(parts))
    return Formula(quad, HERE, ((slot, quad.ring(own.plain())) for slot, own in slots))


@pytest.fixture
def no_recheck(monkeypatch):
    """It would mask a faulty proof."""
    monkeypatch.setattr(recheck, "holds", lambda *_: None)


@pytest.mark.parametrize(
    ("function", "false", "true"),
    [(laxcore.symmetries, "x", "1"), (laxcore.conservation_laws, ["x", "0"], ["x2 - x", "x - x1"])],
)
def test_the_recheck_catches_a_faulty_sum(function, false, true, monkeypatch):
    for total, claim, what in ((0, false, "the proof"), (1, true, "the witness")):
        monkeypatch.setattr(proof, "_sum", lambda quad, terms, total=total: quad.ring(total))
        report = function("H1", check=claim)
        assert report.answer is None and f"does not confirm {what}" in report.reason


def test_the_recheck_catches_faulty_logarithms(monkeypatch):
    monkeypatch.setattr(proof, "_product", lambda quad, powers: quad.ring.one)
    assert "does not confirm the proof" in laxcore.conservation_laws("H1", check=LAW[::-1]).reason


def test_the_recheck_tests_the_solution_that_it_is_given(monkeypatch):
    point = laxcore.plugin.Patch.point

    def spoilt(patch, seed):
        (own := point(patch, seed))["x12"] += 1
        return own

    monkeypatch.setattr(laxcore.plugin.Patch, "point", spoilt)
    assert "does not confirm the proof" in laxcore.symmetries("H1", check=1).reason


def test_only_proved_and_independent_flows_are_listed(monkeypatch, no_recheck):
    def proposals(order, lower):
        return (formula(order._quad, own) for own in ("x", "1", "3*p"))

    monkeypatch.setattr(Order, "proposals", proposals)
    report = laxcore.symmetries("H1")
    assert (report.answer, [str(own.flow["x"]) for own in report.symmetries]) == (None, ["1"])


def test_only_proved_and_independent_laws_are_listed(monkeypatch, no_recheck):
    true = "-(x - x2)*(x*x2 + p - q)", "x*x1*(x - x1)"
    proposed = [
        ("x^3", "x1"),
        ("x2 - x", "x - x1"),
        true,
        (f"{true[0]} + x2 - x", f"{true[1]} + x - x1"),
    ]
    monkeypatch.setattr(
        laws._Hunt, "_by_ansatz", lambda hunt, *_: (formula(hunt.quad, *own) for own in proposed)
    )
    report = laxcore.conservation_laws("H1", order=1)
    assert [str(own.G) for own in report.laws] == [true[1]]


@pytest.mark.parametrize("W", ["x1/x", "x*x12 - x1*x2"])
def test_only_a_proved_integral_that_varies_is_listed(W, monkeypatch):
    monkeypatch.setattr(laws, "invariant", lambda quad, *_: formula(quad, W))
    report = laxcore.conservation_laws(ROWS["Liouville-2"]["equation"], order=1)
    assert report.first_integrals == () and "is not proved" in report.undecided[0]


def test_an_order_is_ruled_out_only_if_the_recheck_agrees(monkeypatch):
    monkeypatch.setattr(transport.Jet, "is_empty", True)
    report = laxcore.symmetries("H1", order=1)
    assert (report.answer, report.ruled_out) == (None, ())
    assert "a fault of laxcore" in report.undecided[0]


def test_an_order_is_ruled_out_only_if_the_first_test_agrees(monkeypatch):
    monkeypatch.setattr(recheck, "leaves_no_derivative", lambda *_: True)
    assert laxcore.symmetries("H1", order=1).ruled_out == ()


@pytest.mark.parametrize(
    "equation",
    [
        "x*x2 + 2*x12 + x1*x12",  # Only the forward end is obstructed,
        "2*x1 + 2*x*x12 + x + x*x2",  # here only the backward end,
        # and here both, but for one end at the sites of one class.
        "2*x1 - x + 2*x12 + 2*x2*x12 - x*x1 + (1 + (-1)^n)*x1*x2",
        "2*x1 - x + 2*x12 + 2*x2*x12 - x*x1 + (1 - (-1)^n)*x1*x2",
    ],
)
def test_both_ends_of_the_row_are_tested_at_every_class(equation, monkeypatch):
    monkeypatch.setattr(Order, "proposals", lambda *_: ())
    assert (1, 1) not in laxcore.symmetries(equation, order=1).ruled_out


def test_a_solution_that_may_not_extend_is_no_witness(monkeypatch):
    """Without the corner for which it can be solved, Adler-Yamilov ties three corners together."""
    monkeypatch.setattr(Quad, "solved_for", lambda *_: None)
    report = laxcore.symmetries("Adler-Yamilov", check=["x", "y"])
    assert report.answer is None and "may not extend" in report.reason


@pytest.mark.parametrize("flows", [[1, "y"], ["x", 1]])
def test_every_equation_is_linearised(flows, no_recheck):
    system = ["(x - x12)*(x1 - x2) = p - q", "(y - y12)*(y1 - y2) = p - q"]
    assert laxcore.symmetries(system, check=flows).answer is False


@pytest.mark.parametrize("names", ["pq", "qp"])
def test_the_logarithms_beside_each_parameter_must_cancel(names, no_recheck):
    law = [f"{names[0]}*{LAW[0]} + {names[1]}*log(x)", f"{names[0]}*{LAW[1]}"]
    assert laxcore.conservation_laws("H1", check=law).answer is False


def test_a_suspect_reading_allows_no_no():
    with pytest.raises(laxcore.InputError, match="ab"):
        laxcore.symmetries("(x - x12)*(x1 - x2) = a + b*x + ab*x1", order=1)


def test_a_no_must_survive_the_reading_of_i_as_a_number(cli):
    code, _, err = cli("symmetries", "-e", "(x - x12)*(x1 - x2) = 1 + (I^2 + 1)*x", "--order", 1)
    assert code == 0 and "this is read with" in err


# With free coefficients


def test_they_prove_only_the_flow_that_they_give(no_recheck):
    assert laxcore.symmetries("Q4", check=OF_Q4.replace("+ p^2)", "- p^2)")).answer is False


def test_the_general_flow_must_be_proved(monkeypatch):
    monkeypatch.setattr(proof, "judge_symmetry", lambda *_: laxcore.plugin.Undecided("no proof"))
    assert laxcore.symmetries("Q4", check=OF_Q4).answer is None


def test_the_recheck_is_on_the_given_equation_too(monkeypatch):
    seen = []
    monkeypatch.setattr(recheck, "holds", lambda quad, *_: seen.append(quad.has_relations))
    assert laxcore.symmetries("Q4", check=OF_Q4).answer and seen == [False, True]


@pytest.mark.parametrize(
    ("F", "is_constant", "answer"),
    [
        ("log(x*x2 + 3*r)", True, True),
        ("log(x*x2 + 3*r) + n", True, False),
        ("log(x*x2 + 3*r) + x", False, False),
        ("log(x*x2 + 3*r) + log(x)", False, False),
        ("log(x*x2 + 3*r) + (1 - (-1)^m)*log(x)", False, False),
        ("log(x*x2 + 2*r)", False, False),
    ],
)
def test_they_show_whether_a_divergence_holds_a_field(F, is_constant, answer, monkeypatch):
    seen, judge_sum = [], proof.judge_sum
    monkeypatch.setattr(proof, "judge_sum", lambda *own: seen.append(own[2]) or judge_sum(*own))
    H3 = {"equations": ["2*(x*x1 + x2*x12) - 3*(x*x2 + x1*x12) = 5*r"], "relations": ["r^2 - 2"]}
    law = [f"{F} - 2*log(3*x1 - 2*x2)", "log(x*x1 + 2*r) - 2*log(x - x[2,0])"]
    report = laxcore.conservation_laws(H3, check=law)
    assert (seen[0], report.answer) == (is_constant, answer)
