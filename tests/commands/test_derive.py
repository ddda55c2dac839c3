"""The whole method, on the systems of the paper and beyond."""

import pickle
import re
import subprocess
import sys
from itertools import permutations

import pytest
import sympy

import laxcore
from families import modified_gelfand_dikii, vector_nls
from laxcore.read import catalogue
from support import H1, PAPER, RATIONAL, as_sympy, assert_true_pair, equations, same

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")
# The field that the paper's table eliminates, then that of its second matrix.
ELIMINATED = {"BSQ": "zx", "SBSQ": "xz", "A-2": "xy", "B-2": "xy", "C-3": "xy", "C-4": "xy"}


def with_fields(name, change):
    pattern = re.compile(r"\b([xyz])(12|1|2|)\b")
    return [pattern.sub(lambda m: change(m[1], m[2]), e) for e in equations(name)]


def orderings(result, expected):
    """The factors c with expected = c * (our core, with ψ reordered), given the edge equations."""
    edges = {sympy.Symbol(n): as_sympy(v) for n, v in result.stages.face.edges.items()}
    ours = as_sympy([list(row) for row in result.L.core]).subs(edges)
    theirs = as_sympy(expected).subs(edges)
    for order in permutations(range(ours.rows)):
        pairs = list(zip(theirs, ours.extract(list(order), list(order)), strict=True))
        if all((a == 0) == (b == 0) for a, b in pairs):
            ratios = {sympy.cancel(a / b) for a, b in pairs if b != 0}
            if len(ratios) == 1:
                yield ratios.pop()


@pytest.mark.parametrize("name", PAPER)
def test_each_system_of_the_paper_gets_a_strong_pair(name):
    result = laxcore.derive(name)
    assert_true_pair(result)
    assert (result.consistent, result.strength, len(result.L)) == (
        True,
        "strong",
        len(PAPER[name]["core"]),
    )
    assert result.rational == (name in RATIONAL)
    assert result.to_dict()["spectral"] == "essential"
    assert laxcore.derive(equations(name)).L == result.L
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("name", PAPER)
def test_nothing_depends_on_how_a_system_is_written(name):
    scalar = len(equations(name)) == 1
    moved = "((2*x{0} + 1)/(x{0} + 3))" if scalar else "(3*x{0} - 2)"
    for variant in (
        with_fields(name, lambda f, c: {"x": "w", "y": "theta", "z": "N"}[f] + c),
        with_fields(name, lambda f, c: {"x": "u1", "y": "u2", "z": "u3"}[f] + c),
        equations(name)[::-1],
        [re.sub(r"\b([pq])\b", r"(\1^2 + 3*\1 - 1)", e) for e in equations(name)],
        with_fields(name, lambda f, c: moved.format(c) if f == "x" else f + c),
    ):
        result = laxcore.derive(variant)
        assert_true_pair(result)
        assert (len(result.L), result.rational) == (len(PAPER[name]["core"]), name in RATIONAL)


@pytest.mark.parametrize("name", PAPER)
def test_the_cores_and_every_scale_factor_of_the_paper_are_found(name):
    result = laxcore.derive(name, eliminate=ELIMINATED.get(name, "")[:1], scaling="all")
    (c, *_) = orderings(result, PAPER[name]["core"])
    edges = {sympy.Symbol(n): as_sympy(v) for n, v in result.stages.face.edges.items()}
    fields = [sympy.Symbol(n) for n in result.system.at("", "1")]
    for t in PAPER[name]["t"]:
        quotients = (
            sympy.factor(((as_sympy(t) * c / as_sympy(choice.t[0])) ** len(result.L)).subs(edges))
            for choice in result.factors
            if not choice.t_odd
        )
        assert any(not quotient.has(*fields) for quotient in quotients), t


@pytest.mark.parametrize("name", ELIMINATED)
def test_the_second_matrices_come_from_eliminating_another_field(name):
    result = laxcore.derive(name, eliminate=ELIMINATED[name][1])
    assert_true_pair(result)
    assert list(orderings(result, PAPER[name]["second"]))


def test_the_first_worked_example():
    report = laxcore.derive("mKdV", steps=True).to_dict()
    top = "p*x2*x3*(k^2 - q^2) + q*x1*x3*(p^2 - k^2) + k*x1*x2*(q^2 - p^2)"
    bottom = "p*x1*(k^2 - q^2) + q*x2*(p^2 - k^2) + k*x3*(q^2 - p^2)"
    assert same(report["x123"]["x123"], f"-({top})/({bottom})")
    assert (report["ratio"], report["tetrahedron"]) == (["x1/x2"], True)
    assert report["L"] == [["k", "-p*x1"], ["p/x", "-k*x1/x"]]


def test_the_second_worked_example():
    report = laxcore.check("SBSQ").to_dict()
    bottom = "(p*x1*(y3 - y2) + q*x2*(y1 - y3) + k*x3*(y2 - y1))"
    z = {i: f"(y*x{i} + z)" for i in "123"}
    expected = {
        "x123": "x*(y1*(x2 - x3) + y2*(x3 - x1) + y3*(x1 - x2))",
        "y123": "y*(k*q*y1*(x2 - x3) + k*p*y2*(x3 - x1) + p*q*y3*(x1 - x2))",
        "z123": f"p*x1*(y3*{z['2']} - y2*{z['3']}) + q*x2*(y1*{z['3']} - y3*{z['1']})"
        f" + k*x3*(y2*{z['1']} - y1*{z['2']})",
    }
    for name, top in expected.items():
        assert same(report["x123"][name], f"({top})/{bottom}")
    assert report["tetrahedron"] is False
    assert laxcore.verify("SBSQ", L=PAPER["SBSQ"]["core"]).to_dict()["ratio"] == ["y1/y2"]


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("Q4", 2),
        ("Q4-Weierstrass", 2),
        ("Q1-three-parameters", 2),
        ("lpKdV", 2),
        ("Hietarinta-2004", 2),
        ("linear-pKdV", 2),
        ("Adler-Yamilov", 2),
        ("modified-GD-4", 4),
        ("vector-pKdV-3", 5),
        ("two-component-H2", 4),
        ("extended-A-2", 3),
        ("cross-ratio-weak", 2),
    ],
)
def test_systems_beyond_the_paper(name, size):
    result = laxcore.derive(name)
    assert_true_pair(result)
    assert (len(result.L), result.strength) == (size, "strong")


@pytest.mark.parametrize(
    ("name", "answer", "consistent", "words"),
    [
        ("linear-wave", False, True, "fake"),
        ("multi-quadratic-KdV", None, None, "degree 2 in x12"),
        ("Fordy-Xenitidis-3", None, True, "not fractional-linear"),
        ("Hirota-KdV", False, False, "not consistent"),
        ("sine-Gordon", False, False, "not consistent"),
        ("perturbed-H1", False, False, "not consistent"),
    ],
)
def test_systems_without_a_derived_pair(name, answer, consistent, words):
    result = laxcore.derive(name)
    assert (result.answer, result.consistent) == (answer, consistent)
    assert words in result.reason


def test_the_matrix_form_of_h1():
    entries = [("a", "b", "a", "c", "p - q"), ("a", "b", "b", "d", "0")]
    entries += [("c", "d", "a", "c", "0"), ("c", "d", "b", "d", "p - q")]
    result = laxcore.derive(
        [
            f"({a} - {a}12)*({u}1 - {u}2) + ({b} - {b}12)*({v}1 - {v}2) = {r}"
            for a, b, u, v, r in entries
        ]
    )
    assert_true_pair(result)
    assert result.to_dict()["psi_matrix"] == [["a3", "b3"], ["c3", "d3"]]


def test_a_vector_equation_with_constants_in_its_metric():
    length = "(a*(u1 - u2)^2 + b*(v1 - v2)^2)"
    result = laxcore.derive([f"({f}12 - {f})*{length} = (p - q)*({f}1 - {f}2)" for f in "uv"])
    assert_true_pair(result)
    assert len(result.L) == 4


@pytest.mark.parametrize(("system", "size"), [(modified_gelfand_dikii(6), 6), (vector_nls(2), 3)])
def test_families(system, size):
    result = laxcore.derive(system)
    assert_true_pair(result)
    assert len(result.L) == size


def test_blocks_have_their_own_factors():
    result = laxcore.derive("two-component-H2", scaling="determinant")
    assert_true_pair(result)
    assert [str(f) for f in result.L.factors[::2]] == [
        "(x + y1 + p)**(-1/2)",
        "(x1 + y + p)**(-1/2)",
    ]


def test_uncoupled_equations_give_a_block_each():
    result = laxcore.derive([H1, equations("H2")[0].replace("x", "y")])
    assert_true_pair(result)
    assert result.stages.cores.blocks == ((0, 1), (2, 3))


@pytest.mark.parametrize(
    "options",
    [
        {"parameters": "p,q,k; P,Q,K", "relations": "3*p*P^2 = p^3 + 1"},
        {"parameters": "p,q,k; P,Q,K", "relations": "P^3 + P = p^2"},
        {"parameters": "p,q,k; P,Q,K", "relations": "P*p = 1"},
        {"parameters": "p,q,k; P,Q,K", "relations": ["Q^2 = q^3 + w", "w^2 + w + 1 = 0"]},
    ],
)
def test_relations_of_any_shape(options):
    assert_true_pair(laxcore.derive("(x - x12)*(x1 - x2) = p*P^3 - q*Q^3", **options))


def test_a_relation_among_constants_decides_consistency():
    equation = "(x - x12)*(x1 - x2) + (q - p)*(1 + (w^2 + w + 1)*x)"
    assert laxcore.check(equation).consistent is False
    assert_true_pair(laxcore.derive(equation, relations="w^2 + w + 1 = 0"))


def test_values_for_constants():
    assert laxcore.derive("H3", set={"delta": 0}).L == laxcore.derive("mKdV").L
    assert laxcore.derive("Q1", set={"delta": "1/2"}).system.constants == ()
    with pytest.raises(laxcore.InputError, match="Did you mean delta"):
        laxcore.derive("H3", set={"detla": 0})


def test_the_catalogue_is_found_by_any_name():
    assert len(catalogue.names()) == 73
    assert laxcore.check("schwarzian boussinesq").system.name == "SBSQ"
    assert laxcore.check("q3-0").system.name == "Q3-0"
    with pytest.raises(laxcore.InputError, match="Did you mean Boussinesq"):
        laxcore.check("Bousinesq")


def test_a_flint_run_imports_no_other_algebra():
    code = "import sys, laxcore; str(laxcore.derive('Q3')); print(sorted(sys.modules))"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "'flint'" in modules
    assert not re.search(r"'(sympy|symengine|matplotlib)'", modules)
