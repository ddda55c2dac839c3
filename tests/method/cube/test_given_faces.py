"""Cubes with equations of their own on the faces."""

import re

import pytest

import laxcore
from lattices import BSQ, CUBES, H1, assert_no, assert_read_back, assert_true_pair, cube
from laxcore.method.cube.routes import prove
from laxcore.plugin import CubeProblem, Site
from reading import assert_refused
from support import Steps, same, value

BOTTOM = ["z1 = x*x1 - y", "z3 = x*x3 - y", "(x3 - x1)*(z - x*x13 + y13) = p - k"]
TOP = ["z12 = x2*x12 - y2", "z23 = x2*x23 - y2", "(x23 - x12)*(z2 - x2*x123 + y123) = p - k"]
BACK = ["z13 = x3*x13 - y3", "z23 = x3*x23 - y3", "(x23 - x13)*(z3 - x3*x123 + y123) = p - q"]


@pytest.mark.parametrize(
    ("system", "strength", "spectral", "far"),
    [
        (CUBES["rhombic"], "strong", True, True),
        (CUBES["H2 to H1"], "strong", False, False),
        (CUBES["Q1"], "weak", False, False),
        (CUBES["sine-Gordon"], "strong", True, False),
        ("trapezoidal-H1", "strong", True, True),
        ("H6-D2", "strong", True, True),
    ],
)
def test_the_pair(system, strength, spectral, far, tmp_path):
    assert_true_pair(result := laxcore.derive(system))
    report = result.to_dict()
    assert (result.strength, report["spectral_parameter"]) == (strength, spectral)
    assert report["spectral"] == ("essential" if spectral else "not shown")
    assert ("The pair has no spectral parameter." in result.summary) != spectral
    assert ("L2" in report, "M1" in report, "mirror images" in result.summary) == (far,) * 3
    assert_read_back(result, tmp_path)


def test_the_far_matrices_are_written_on_their_own_edges():
    result = laxcore.derive(CUBES["rhombic"])
    held = [
        {n for row in m for e in row for n in e.symbols if n[0] == "x"}
        for m in (result.L2, result.M1)
    ]
    assert held == [{"x2", "x12"}, {"x1", "x12"}]
    assert laxcore.verify(CUBES["rhombic"], L=result.L, M=result.M).holds is False


def spoilt(name, side):
    faces = CUBES[name]["faces"]
    return cube(CUBES[name]["equations"], **faces | {side: faces[side] + " + 1"})


@pytest.mark.parametrize(
    ("name", "side"), [(n, s) for n, own in CUBES.items() for s in own["faces"]]
)
def test_one_spoilt_face_is_a_no(name, side):
    point = assert_no(result := laxcore.derive(system := spoilt(name, side)))
    assert result.reason.startswith("not consistent around the cube with the given faces")
    assert value(result.system.equations[0], point) == 0
    assert value(dict(result.system.faces)["bottom"][0], point) == 0
    steps = Steps(system)  # The proof alone, with no random point before it.
    (way,) = steps.ways()
    assert prove(CubeProblem(way(Site())), steps.algebra).consistent is False


@pytest.mark.parametrize(
    "faces",
    [
        {"bottom": "(x - x13)*(x1 - x3) = p - k"},
        {"left": "(x - x_{32})*(x2 - x_3) = q - k"},
        {"back": "(x3 - x123)*(x13 - x23) = p - q"},
        {"Bottom": "(x[0,0,0] - x[1,0,1])*(x[1,0,0] - x[0,0,1]) = p - k"},
        {"bottom": r"(x-\bar{\tilde x})(\tilde x-\bar x)=p-k"},
    ],
)
def test_the_faces_that_are_left_out_follow_from_the_rest(faces):
    assert laxcore.derive(H1, faces=faces).L == laxcore.derive(H1).L


def test_any_parameter_that_the_front_lacks_may_be_the_spectral_one():
    bottom, left = "(x - x13)*(x1 - x3) = p - q", "(x - x23)*(x2 - x3) = -q"
    result = laxcore.derive(cube("(x - x12)*(x1 - x2) = p", bottom=bottom, left=left))
    assert "The spectral parameter (q) is essential" in str(result)


def above(equations):
    """With y + c for y on the upper layer."""
    return [re.sub(r"\by\d*3\b", r"(\g<0> + c)", equation) for equation in equations]


@pytest.mark.parametrize(
    "faces",
    [
        {"bottom": BOTTOM},
        {"bottom": BOTTOM[1:]},
        {"bottom": BOTTOM, "top": TOP[::-1]},
        {"bottom": above(BOTTOM), "back": above(BACK)},
    ],
)
def test_a_system_with_edge_equations(faces):
    assert_true_pair(result := laxcore.derive(cube(BSQ, **faces)))
    assert (len(result.L), result.strength, result.L2) == (3, "strong", None)


@pytest.mark.parametrize("number", [0, 2])
def test_a_spoilt_equation_of_a_system(number):
    top = [equation + " + x2" * (n == number) for n, equation in enumerate(TOP)]
    assert_no(laxcore.check(cube(BSQ, bottom=BOTTOM, top=top)))


def test_no_no_while_a_face_implies_edge_equations_that_its_neighbours_do_not_know():
    result = laxcore.check(cube(BSQ, bottom=BOTTOM, top=[TOP[0], TOP[1] + " + x2", TOP[2]]))
    assert (result.answer, "imply an equation on one edge" in result.reason) == (None, True)


def test_signs_in_the_faces():
    def trapezoidal(u, v, w, p):
        return (
            f"(x - {u})*({v} - {w}) = {p}*(1 + eps*((1 + (-1)^m)*{v}*{w} + (1 - (-1)^m)*x*{u})/2)"
        )

    bottom = "p*(x - x3)*(x1 - x13) - k*(x - x1)*(x3 - x13) = (1 + (-1)^m)/2*eps*p*k*(p - k)"
    system = cube(
        trapezoidal("x1", "x2", "x12", "p"), bottom=bottom, left=trapezoidal("x3", "x2", "x23", "k")
    )
    assert_true_pair(result := laxcore.derive(system))
    assert (result.L2, result.strength, result.irreducible) == (None, "strong", True)


def test_the_steps_show_each_face_as_it_is():
    text = str(laxcore.derive(CUBES["H2 to H1"], steps=True))
    assert "The right face\n    x1 + x12 + q - 2*x13*x123 = 0" in text
    assert same(
        re.search(r"The top face\n.*\n.*\n +x123 = (.*)", text)[1], "(x2 + x12 + p)/(2*x23)"
    )


def test_a_given_far_matrix_is_judged():
    saved = laxcore.derive("H6-D2").to_dict()
    lax = {key: saved[key] for key in ("L", "M", "L2", "M1")}
    lax["M1"][0][1] += " + 1"
    assert_no(result := laxcore.verify(saved["system"] | {"lax": lax}))
    assert result.stages.verdict.fault == "core"
    with pytest.raises(
        laxcore.InputError, match="L2 belongs to a far edge, so write it in x2 and x12"
    ):
        laxcore.verify(saved["system"] | {"lax": lax | {"L2": lax["L"]}})


def test_a_face_that_cannot_be_solved_is_named():
    result = laxcore.check(cube(H1, bottom="(x - x13^2)*(x1 - x3) = p - k"))
    assert result.answer is None
    assert result.reason.startswith("on the bottom face")


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (cube(H1, bottom="(x - x23)*(x1 - x3) = p"), "x, x1, x3, x13, and x23 is not on it"),
        (cube(H1, bottom="(x - v1)*(x1 - v) = p"), "Write the transformed field as x3"),
        (cube(H1, bottom="x + x1 = x3x13"), r"write x3\*x13"),
        (cube(H1, botom="x13 = x"), "Did you mean bottom"),
        ({"equations": H1, "faces": {"front": H1}}, "The front is `equations`"),
        (cube(H1, bottom=[]), "has no equation"),
        (cube(H1 + " + x3", bottom="x13 = x"), r"belongs under \[faces\]"),
        (cube(H1, bottom="x13 = (-1)^l*x"), "the first two indices only"),
        ({"equations": H1, "bottom": "x13 = x"}, r"belongs under \[faces\]"),
        ({"equations": H1, "faces": ["x13 = x"]}, "must be a table"),
    ],
)
def test_what_is_refused(system, words):
    assert_refused(system, words)
