import re

import pytest

import laxcore
from laxcore.read import catalogue
from support import H1, assert_true_pair, equations, mp, value

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")
FACES = {
    "front": ("", "1", "2"),
    "bottom": ("", "1", "3"),
    "left": ("", "2", "3"),
    "right": ("1", "2", "3"),
    "top": ("2", "1", "3"),
    "back": ("3", "1", "2"),
}


def on_face(report, point, face):
    base, i, j = FACES[face]
    corners = {"": base, "1": base + i, "2": base + j, "12": base + i + j}
    moved = {"x" + old: point["x" + "".join(sorted(new))] for old, new in corners.items()}
    for triple in report["system"]["parameters"]:
        moved |= {triple[0]: point[triple[int(i) - 1]], triple[1]: point[triple[int(j) - 1]]}
    return point | moved


def spoilt_q4():
    entry = catalogue.find("Q4")
    return {**entry, "equations": [entry["equations"][0] + " + x"]}


@pytest.mark.parametrize("system", ["perturbed-H1", "sine-Gordon", "Hirota-KdV", spoilt_q4()])
def test_a_witness_can_be_substituted(system):
    report = laxcore.check(system).to_dict()
    assert report["consistent"] is False
    point = {name: value(text, {}, mp.mpf) for name, text in report["witness"].items()}
    (equation,) = report["system"]["equations"]
    for relation in report["system"]["relations"]:
        assert abs(value(relation, point, mp.mpf)) < 1e-30
    routes = []
    for label, text in report["witness_values"].items():
        routes.append(value(text, {}, mp.mpf))
        for face in ("front", "bottom", "left", label.split()[3]):
            where = on_face(report, point | {"x123": routes[-1]}, face)
            assert abs(value(equation, where, mp.mpf)) < 1e-20
    assert abs(routes[0] - routes[1]) > 1e-9


def test_q4_needs_its_relation():
    assert laxcore.check({**catalogue.find("Q4"), "relations": []}).consistent is False


@pytest.mark.parametrize("name", ["BSQ", "NLS", "Adler-Yamilov", "C-3", "pKdV-2"])
def test_a_perturbation_of_any_equation_is_refuted(name):
    for index in range(len(equations(name))):
        changed = equations(name)
        changed[index] += " + p*x^2*y"
        result = laxcore.check(changed)
        assert result.consistent is False
        assert result.witness


def test_a_system_that_closes_only_with_its_faces_oriented_cyclically():
    """mKdV depends on p/q alone, and around a cycle three cube roots of unity cancel."""
    equation = "w*p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12)"
    result = laxcore.derive(equation, relations="w^2 + w + 1")
    assert_true_pair(result)
    assert result.stages.cube.orientation == "cyclic"
    assert laxcore.check(equation).consistent is False


def test_an_edge_equation_may_stand_on_the_far_edge_or_hide_in_a_sum():
    first, second, face = equations("BSQ")
    far = re.sub(r"\b([xyz])(1|)\b", lambda m: m[1] + m[2] + "2", first)
    expected = laxcore.derive("BSQ").L
    assert expected == laxcore.derive([far, second, face]).L
    assert expected == laxcore.derive([f"{first} + {second}", second, face]).L


@pytest.mark.parametrize(
    ("system", "words"),
    [
        ({"equations": equations("BSQ")[:2], "fields": "x, y, z"}, "underdetermined"),
        ("(x - x12)*(y1 - y2) + q - p + y - y12", "underdetermined"),
        ("x1 - x2 = (p - q)*x", "no field at corner 12"),
        (f"({H1})*(x12 - x1)", "splits into factors"),
        ("(x - x12)*(x1 - x2)", "several branches"),
        ([H1, H1 + " + 1"], "contradict"),
    ],
)
def test_what_the_method_cannot_decide(system, words):
    result = laxcore.check(system)
    assert (result.answer, result.consistent) == (None, None)
    assert words in result.reason


def test_a_repeated_factor_or_equation_changes_nothing():
    assert laxcore.derive(f"({H1})^2").L == laxcore.derive([H1, H1]).L == laxcore.derive(H1).L


def test_what_was_divided_by_is_reported():
    assert laxcore.check("H1").to_dict()["nonzero"] == ["x2 - x1"]


def test_the_tetrahedron_property():
    found = [laxcore.check(name).tetrahedron for name in ("Q3", "Q4", "Hietarinta-2004", "BSQ")]
    assert found == [True, True, False, False]


@pytest.mark.parametrize("name", ["Q3", "Q4", "NLS", "C-4"])
def test_a_quick_yes_is_labelled_probable(name):
    result = laxcore.check(name, quick=True)
    report = result.to_dict()
    assert (report["consistent"], report["probable"]) == (True, True)
    assert 0 < report["error_bound"] < 1e-30
    assert "Probably consistent" in str(result)


def test_a_quick_no_is_still_a_proof():
    assert laxcore.check("perturbed-H1", quick=True) == laxcore.check("perturbed-H1")
