"""Fields on edges, and Yang-Baxter maps."""

import random
from fractions import Fraction

import pytest

import laxcore
from lattices import ADLER, F_V, assert_no, assert_read_back, assert_true_pair
from laxcore.read import catalogue
from reading import assert_refused
from support import BACKENDS, Steps, value

MAPS = [entry for entry in catalogue.entries() if "yang_baxter" in entry]
ADLER_YAMILOV = (
    "(x1, x2, y1, y2) -> (y1 - (p - q)*x1/(1 + x1*y2), y2, x1, x2 + (p - q)*y2/(1 + x1*y2))"
)


def both_sides(equations, x, y, z, p, q, k):
    """R₂₃R₁₃R₁₂ and R₁₂R₁₃R₂₃ by plain composition."""

    def R(x, y, p, q):
        return [
            value(e.partition("=")[2].strip(), {"x": x, "y": y, "p": p, "q": q}) for e in equations
        ]

    a, b = R(x, y, p, q)
    a, c = R(a, z, p, k)
    e, f = R(y, z, q, k)
    d, f = R(x, f, p, k)
    return [a, *R(b, c, q, k)], [*R(d, e, p, q), f]


@pytest.mark.parametrize("entry", MAPS, ids=lambda entry: entry["name"])
def test_the_maps_of_the_catalogue(entry, tmp_path):
    numbers = [Fraction(n, 7) for n in random.Random(1).sample(range(2, 10**6), 6)]
    left, right = both_sides(entry["equations"], *numbers)
    assert left == right
    assert_true_pair(result := laxcore.derive(entry["name"]))
    report = result.to_dict()
    assert (result.strength, report["spectral"], result.irreducible) == (
        "strong",
        "essential",
        True,
    )
    assert report["system"]["edges"] == [["x", "y"]]
    assert {n for row in result.L for e in row for n in e.symbols} == {"x", "p", "k"}
    assert_read_back(result, tmp_path)


@pytest.mark.parametrize("entry", MAPS[1:], ids=lambda entry: entry["name"])
def test_one_spoilt_term_is_a_no(entry):
    equations = [entry["equations"][0] + " + x", entry["equations"][1]]
    point = assert_no(result := laxcore.check(equations, yang_baxter="x,y,u,v"))
    assert result.reason.startswith("not a Yang-Baxter map")
    left, right = both_sides(equations, *(point[name] for name in ("x", "y1", "z12", *"pqk")))
    stated = {value(v, {}) for v in result.to_dict()["witness_values"].values()}
    assert stated in [{a, b} for a, b in zip(left, right, strict=True)]


@pytest.mark.parametrize(
    ("system", "count"), [(ADLER, 0), (F_V, 0), (ADLER.replace("x + y))", "x + 2*y))"), 3)]
)
def test_the_proof_alone(system, count):
    steps = Steps(system)
    assert len(list(steps.cube("ordered").routes(steps.algebra).conditions())) == count


def test_the_relation_is_about_the_map_as_it_is_typed():
    """Adler's map is a Yang-Baxter map, and is not consistent as a map from x, y to x₂, y₁."""
    assert laxcore.check(ADLER).summary == "A Yang-Baxter map."
    assert_no(laxcore.check(["x2 = y - (p - q)/(x + y)", "y1 = x + (p - q)/(x + y)"]))


@pytest.mark.parametrize("backend", BACKENDS)
def test_edges_are_guessed(backend):
    assert_true_pair(result := laxcore.derive(F_V, backend=backend))
    assert (result.system.edges, result.tetrahedron, result.warnings) == ((("x", "y"),), None, ())
    assert result == laxcore.derive(F_V, edges="x,y")
    assert laxcore.check(F_V, quick=True).stages.cube.error_bound < 1e-40


@pytest.mark.parametrize(
    "system",
    [
        ADLER_YAMILOV,
        "(z, w) -> (w - (p[n] - q[m])/(z + w), z + (p[n] - q[m])/(z + w))",
        ADLER.replace("p - q", "p*(-1)^n - q*(-1)^m"),
        {"equations": ["x = y - (p - q)/(x2 + y)", "y1 = x2 + (p - q)/(x2 + y)"], "edges": "x,y"},
    ],
)
def test_further_maps(system, tmp_path):
    assert_true_pair(result := laxcore.derive(system))
    assert (len(result.L), result.strength) == (2, "strong")
    assert_read_back(result, tmp_path)


def test_a_guess_at_the_components_gives_no_no():
    system = [e.replace("x", a).replace("y", b) for a, b in ("ad", "bc") for e in F_V]
    assert_refused(system, "with the components a,c; b,d")
    assert_true_pair(laxcore.derive(system, edges="a,d; b,c"))
    assert_no(laxcore.check(system, edges="a,c; b,d"))


def test_a_given_lax_matrix():
    assert laxcore.verify(ADLER, L=[["-x", "x^2 + p - k"], ["1", "-x"]]).strength == "strong"
    assert_no(laxcore.verify(ADLER, L=[["-x", "x^2 - p - k"], ["1", "-x"]]))
    assert "L may hold only x" in laxcore.verify(F_V, L=[["x", "y"], ["1", "k"]]).reason


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (
            ["u^2 = x*y + p", "v = x"],
            {"yang_baxter": "x,y,u,v"},
            "do not give x2, y as a rational map",
        ),
        (["u = y", "v + u = x + y", "u = x"], {"yang_baxter": "x,y,u,v"}, "put a condition on"),
        ([*F_V, "w12 = w + w1*w2"], {"edges": "x,y"}, "w lives on the vertices"),
        (F_V, {"edges": "x,y", "faces": {"bottom": "x3 = x"}}, "only for fields on the vertices"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*lattice parameter")
def test_what_is_undecided(system, options, words):
    result = laxcore.check(system, **options)
    assert (result.answer, words in result.reason) == (None, True), result.reason


@pytest.mark.parametrize(
    ("system", "options", "words"),
    [
        (F_V, {"edges": "y,x"}, "holds y and y2, but not y1"),
        (F_V, {"edges": "x,x"}, "two different names"),
        (["u = y", "v = x"], {}, "--yang-baxter X,Y,U,V"),
        (["u = y", "v = x"], {"yang_baxter": "x,y,u"}, "four different names"),
        (["u = y", "v = x"], {"yang_baxter": "x,y,u,w"}, "w is to be an image"),
        (["u = y + x2", "v = x"], {"yang_baxter": "x,y,u,v"}, "x2 is needed for an edge"),
        (ADLER, {"edges": "x,y"}, "either edges or yang_baxter"),
    ],
)
def test_what_is_refused(system, options, words):
    assert_refused(system, words, **options)
