"""Edge equations that hide, systems of nothing else, and what the neighbouring squares ask."""

import re

import pytest

import laxcore
from laxcore.method.face import neighbours
from support import (
    BACKENDS,
    H1,
    H1_CORE,
    MIURA,
    MIURA_L,
    PAPER,
    Steps,
    assert_true_pair,
    equations,
    same,
    value,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*lattice parameter")
SOLVED = {
    "BSQ": [
        "x12 = (y1 - y2)/(x1 - x2)",
        "z12 = (x2*y1 - x1*y2)/(x1 - x2)",
        "y12 = x*(y1 - y2)/(x1 - x2) - z + (p - q)/(x2 - x1)",
    ],
    "SBSQ": [
        "x12 = (z2 - z1)/(y1 - y2)",
        "y12 = y*(p*x1*y2 - q*x2*y1)/(x*(y1 - y2))",
        "z12 = (y1*z2 - y2*z1)/(y1 - y2)",
    ],
    "A-2": [
        "x12 = (x1 - x2)/(z1 - z2)",
        "y12 = (x1*z2 - x2*z1)/(z1 - z2)",
        "z12 = y/x + (p*x1 - q*x2)/(x*(z1 - z2))",
    ],
}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", SOLVED)
def test_a_system_solved_for_corner_12_keeps_its_edge_equations(name, backend):
    result = laxcore.derive(SOLVED[name], backend=backend)
    assert_true_pair(result)
    assert (result.L, result.strength) == (laxcore.derive(name).L, "strong")
    implied = result.to_dict()["implied_edge_equations"]
    for found, typed in zip(implied, equations(name)[:2], strict=True):
        assert same(f"({found})^2", f"({typed})^2")
    assert "The equations imply these" in str(result)
    cores = laxcore.verify(SOLVED[name], L=PAPER[name]["core"], up_to_scale=True, backend=backend)
    assert cores.answer is True


def test_they_are_found_after_a_moebius_map_and_with_a_relation():
    moved = [re.sub(r"\bx(12|1|2|)\b", r"((2*x\1 + 3)/(x\1 - 5))", e) for e in SOLVED["BSQ"]]
    assert laxcore.check(moved).consistent is True
    scaled = [re.sub(r"\by(12|1|2|)\b", r"(w*y\1)", e) for e in SOLVED["BSQ"]]
    assert_true_pair(laxcore.derive(scaled, relations="w^2 = 2"))


def test_typed_edge_equations_are_not_called_implied():
    assert "implied_edge_equations" not in laxcore.check("BSQ").to_dict()


def test_two_constraints_on_three_corners_may_hide_one_on_an_edge():
    face = Steps(["x2 + x1*y1 - x", "y2 - x1*y1 - y"]).face
    (hidden,) = face.hidden
    assert same(f"({hidden})^2", "(x2 + y2 - x - y)^2")


def test_a_witness_meets_the_hidden_equations_on_all_four_edges():
    core = PAPER["BSQ"]["core"]
    result = laxcore.verify(SOLVED["BSQ"], L=[[*core[0][:-1], "p*x1^2"], *core[1:]])
    assert result.holds is False
    at = {name: value(text, {}) for name, text in result.witness.items()}
    for a, b in (("", "1"), ("", "2"), ("1", "12"), ("2", "12")):
        assert at["z" + b] == at["x" + a] * at["x" + b] - at["y" + a]


def test_a_spoilt_solved_form_is_still_refuted():
    assert laxcore.check([*SOLVED["BSQ"][:2], SOLVED["BSQ"][2] + " + x^2"]).consistent is False


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (["x12 = x*x1 + x2", "x2 = x1*x + p"], "could not be solved linearly"),
        (["x2 = x1 + p*x", "x12 = x + q*x*x1"], "neighbouring squares may put further conditions"),
        # The squares beside this one give x1 = -x2.
        (
            {"equations": ["y1 + y2", "y12 + x"], "fields": "x,y"},
            "neighbouring squares may put further conditions",
        ),
    ],
)
def test_no_no_is_given_where_the_witness_may_not_extend(system, words):
    for result in (laxcore.check(system), laxcore.verify(system, L=H1_CORE)):
        assert result.answer is None
        assert words in result.reason


@pytest.mark.parametrize("system", ["BSQ", "NLS", "Toda-mBSQ", "mBSQ", MIURA])
def test_solutions_that_evolve_from_a_staircase_extend(system):
    steps = Steps(system)
    assert neighbours._evolves(steps.face) is True
    assert neighbours.edges_are_complete(steps.face) is True


def test_a_solution_may_extend_without_evolving_from_a_staircase():
    system = ["x1 + x2*y", "y12 + x"]
    steps = Steps(system, fields="x,y")
    assert neighbours._evolves(steps.face) is False
    assert neighbours._extends_by_elimination(steps.face, steps.algebra) is True
    assert laxcore.verify(system, L=H1_CORE, fields="x,y").answer is False
    steps = Steps(["x1 + w*p*x2*y", "y12 + x"], fields="x,y", relations="w^2 = 2")
    assert neighbours._extends_by_elimination(steps.face, steps.algebra) is True


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_pair_for_a_system_of_edge_equations_is_not_fake(backend):
    for result in (
        laxcore.verify(MIURA, L=MIURA_L, backend=backend),
        laxcore.derive(MIURA, backend=backend),
    ):
        assert (result.answer, result.strength, result.irreducible) == (True, "weak", True)
        assert "gives 1 of the 4 independent conditions" in result.summary


def test_nor_is_it_beside_another_equation():
    result = laxcore.verify([*MIURA, H1.replace("x", "z")], L=MIURA_L)
    assert (result.answer, result.strength) == (True, "weak")


@pytest.mark.parametrize(
    ("entry", "answer", "holds", "strength"),
    [("x1 - x", False, True, "fake"), ("p*y*y1", None, True, None), ("y*y1", False, False, None)],
)
def test_other_pairs_of_such_a_system(entry, answer, holds, strength):
    result = laxcore.verify(MIURA, L=[["1", entry], ["0", "1"]])
    assert (result.answer, result.holds, result.strength) == (answer, holds, strength)


ADLER = ["x2 = y + (p - q)/(x - y)", "y1 = x + (p - q)/(x - y)"]


@pytest.mark.parametrize("backend", BACKENDS)
def test_fields_on_edges_beside_one_on_the_vertices_are_undecided(backend):
    system = [*ADLER, "z12 = z + x*z1*z2"]
    pair = {"L": [["x", "p - k - x^2"], ["1", "-x"]], "M": [["y", "q - k - y^2"], ["1", "y"]]}
    for result in (
        laxcore.derive(system, backend=backend),
        laxcore.verify(system, **pair, backend=backend),
    ):
        assert result.answer is None
        assert "may live on the edges" in result.reason


def test_their_true_pair_is_not_judged_as_one_of_fields_on_vertices():
    pair = {"L": [["x", "k - p - x^2"], ["-1", "x"]], "M": [["y", "k - q - y^2"], ["-1", "y"]]}
    system = ["x2 = -y + (q - p)/(x - y)", "y1 = -x + (q - p)/(x - y)"]
    result = laxcore.verify(system, **pair)
    assert (result.strength, result.system.edges) == ("strong", (("x", "y"),))
    # Beside a field on the vertices only a no is held back.
    assert laxcore.verify([*system, H1.replace("x", "z")], **pair).strength == "weak"
