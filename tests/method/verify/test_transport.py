"""A strong pair carries the equation: all of it, and not by a gauge that was rewritten."""

import pytest

import laxcore
from laxcore.lattice.records import Strength
from laxcore.method.verify import on_solutions, pure_gauge, strength, transport
from support import H1, H1_CORE, IDENTITY, PAPER

pytestmark = [pytest.mark.usefixtures("verdict_only"), pytest.mark.filterwarnings("ignore:no latt")]
CHAOTIC = "x^2 + 3*x1*x2"
# Constant matrices under the gauge [[1, x2], [0, 1]], with x12 replaced by the equation.
GAUGED = {
    "L": [["1", f"{CHAOTIC} - x2 + k"], ["0", "1"]],
    "M": [["1", "x22 - x2 + 1"], ["0", "1"]],
}


def test_a_gauge_that_the_equation_hides_is_fake():
    result = laxcore.verify(f"x12 = {CHAOTIC}", **GAUGED)
    assert (result.answer, result.holds, result.strength) == (False, True, "fake")
    assert "gauge transform of a pair without fields" in result.reason


def test_a_diagonal_gauge_in_the_scale_factors_is_fake_too():
    L, M = [["k", "0"], ["0", "1"]], [["1", "0"], ["0", "2"]]
    result = laxcore.verify(f"x12 = {CHAOTIC}", L=L, M=M, t="x11/x1", s=f"({CHAOTIC})/x1")
    assert (result.answer, result.strength) == (False, "fake")


def test_fake_needs_its_proof(monkeypatch):
    monkeypatch.setattr(pure_gauge, "has_free_staircase", lambda face: False)
    result = laxcore.verify(f"x12 = {CHAOTIC}", **GAUGED)
    assert (result.answer, result.strength) == (None, None)
    assert "may be a mere gauge" in result.reason


# The pair of H1 under the gauge [[1, x1], [0, 1]].
MOVED = {
    "L": [["x + x11", "p - k - x*x1 - x11*x1 - x1*(x + x11)"], ["1", "-2*x1"]],
    "M": [["x + x12", "q - k - x*x2 - x12*x2 - x1*(x + x12)"], ["1", "-x2 - x1"]],
}


def test_a_true_pair_stays_strong_under_such_a_gauge():
    assert laxcore.verify(H1, **MOVED).strength == "strong"


def test_the_recheck_refutes_a_false_fake(monkeypatch):
    monkeypatch.setattr(
        on_solutions, "on_solutions", lambda *_: Strength("fake", reason="it is fake")
    )
    result = laxcore.verify(H1, **MOVED)
    assert result.answer is None and "depends on the fields" in result.reason


def test_a_pair_that_says_nothing_of_an_edge_equation_is_weak():
    result = laxcore.verify([H1, "y1 = y^2 + z", "z2 = z*y + 1"], L=H1_CORE)
    assert (result.answer, result.strength) == (True, "weak")
    assert "says nothing of equations 2, 3" in result.summary


def test_a_field_that_only_the_edge_equations_bring_in_is_not_carried():
    system = [H1, "y1 = y^2 + z", "z2 = z*y + 1"]
    L = [["x", "p - k - x*x1 + y1 - y^2 - z"], ["1", "-x1"]]
    M = [["x", "q - k - x*x2 + z2 - z*y - 1"], ["1", "-x2"]]
    assert laxcore.verify(system, L=L, M=M).strength == "weak"


def test_a_field_that_only_a_gauge_brings_in_is_not_carried():
    system = [H1, "y12 = y^2 + y1*y2"]
    L = [["x*y11/y1", "(p - k - x*x1)*y11"], ["1/y1", "-x1"]]
    M = [["x*(y^2 + y1*y2)/y1", "(q - k - x*x2)*(y^2 + y1*y2)"], ["1/y1", "-x2"]]
    result = laxcore.verify(system, L=L, M=M)
    assert (result.answer, result.strength) == (True, "weak")


@pytest.mark.parametrize("name", ["BSQ", "SBSQ", "A-2", "C-3"])
def test_the_edge_equations_of_a_true_pair_are_carried(name):
    assert laxcore.derive(name).strength == "strong"


WAVE, CONSERVED = "x12 - x1 - x2 + x = 1", [["1", "(x11 - 2*x1 + x)^2"], ["0", "1"]]


def test_a_change_that_is_not_seen_does_not_make_a_pair_fake(monkeypatch):
    monkeypatch.setattr(on_solutions, "along_a_staircase", lambda *_: transport.Seen(5, 0))
    result = laxcore.verify(WAVE, L=CONSERVED, M=IDENTITY)
    assert result.answer is None and "no change of the fields was seen" in result.reason


def test_a_matrix_without_room_for_all_the_fields_is_not_weak_for_that():
    without_k = [[entry.replace("k", "0") for entry in row] for row in PAPER["BSQ"]["core"]]
    assert laxcore.verify("BSQ", L=without_k).strength == "strong"


def test_a_pair_that_gives_only_a_difference_of_the_equation_is_weak():
    result = laxcore.verify(WAVE, L=CONSERVED, M=IDENTITY)
    assert (result.strength, "on several squares" in result.summary) == ("weak", True)


def test_one_that_follows_from_edge_equations_off_the_square_is_undecided():
    L = [["1", "z1 - x*x1 + y + x11 - x1"], ["0", "1"]]
    result = laxcore.verify("BSQ", L=L, M=[["1", "x12 - x1"], ["0", "1"]])
    assert result.answer is None and "edge equations of several squares" in result.reason


def test_so_is_one_that_follows_from_them_on_squares_that_differ():
    system = ["x1 - x = p*(-1)^n*y*y1", "x2 - x = q*y*y2"]
    L = [["1", "p*(-1)^n*y1"], ["k*p*(-1)^n/y", "y1/y"]]
    result = laxcore.verify(system, L=L, M=[["1", "q*y2"], ["k*q/y", "y2/y"]])
    assert result.answer is None and "the squares differ" in result.reason


def test_a_pair_is_strong_only_if_it_is_so_on_every_face():
    found = strength.together({"here": Strength("strong"), "there": Strength("fake")})
    assert (found.strength, found.reason) == ("weak", "it is strong here and fake there")
