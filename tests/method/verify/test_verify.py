import re

import pytest
import sympy

import laxcore
from support import (
    H1,
    H1_CORE,
    IDENTITY,
    PAPER,
    Steps,
    as_sympy,
    assert_true_pair,
    equations,
    mp,
    shifted,
    value,
)

pytestmark = pytest.mark.usefixtures("verdict_only")
FACTORS = [(name, t) for name, row in PAPER.items() for t in row["t"]]


def assert_witness(result):
    """The witness solves the equations, and the named entry differs there."""
    report = result.to_dict()
    assert (result.answer, report["holds"]) == (False, False)
    point = {name: value(text, {}, mp.mpf) for name, text in report["witness"].items()}
    assert all(abs(value(e, point, mp.mpf)) < 1e-30 for e in report["system"]["equations"])

    def at(key, direction=None):
        where = shifted(point, report["system"]["fields"], direction) if direction else point
        return mp.matrix([[value(entry, where, mp.mpf) for entry in row] for row in report[key]])

    i, j = (n - 1 for n in report["entry"])
    left, right = (at("L", "2") * at("M"))[i, j], (at("M", "1") * at("L"))[i, j]
    assert abs(left - right) > 1e-20
    stated = [abs(value(text, {}, mp.mpf)) for text in report["witness_values"].values()]
    assert mp.almosteq(stated[0], abs(left), 1e-30, 1e-30)
    assert mp.almosteq(stated[1], abs(right), 1e-30, 1e-30)


@pytest.mark.parametrize(("name", "t"), FACTORS)
def test_the_pairs_of_the_paper_are_strong_and_fail_once_changed(name, t):
    core = PAPER[name]["core"]
    result = laxcore.verify(name, L=core, t=t)
    assert_true_pair(result)
    assert (result.strength, result.scaling) == ("strong", "given")

    wrong_scale = laxcore.verify(name, L=core, t=f"x*({t})")
    assert_witness(wrong_scale)
    assert wrong_scale.to_dict()["fault"] == "scale"

    changed = [[*core[0][:-1], f"{core[0][-1]} + p*x1^2"], *core[1:]]
    wrong_core = laxcore.verify(name, L=changed, t=t)
    assert_witness(wrong_core)
    assert wrong_core.to_dict()["fault"] == "core"


def test_c4_with_the_printed_sign_fails_against_the_table():
    printed = [e.replace("x*x12 + delta1", "x*x12 - delta1") for e in equations("C-4")]
    assert laxcore.check(printed).consistent
    assert_witness(laxcore.verify(printed, L=PAPER["C-4"]["core"], t="1/z"))


def test_the_scalar_identity_is_not_skipped():
    assert_witness(laxcore.verify(H1, L=H1_CORE, t="x", s="1"))


def test_a_sign_counts_unless_a_radical_holds_a_field():
    # With this constant gauge between sites, the two sides differ by exactly -1.
    L, M = [["0", "1"], ["1", "0"]], [["1", "0"], ["0", "-1"]]
    assert_witness(laxcore.verify(H1, L=L, M=M, t="1", s="1"))
    assert_witness(laxcore.verify(H1, L=L, M=M, t="sqrt(p)", s="sqrt(q)"))


def test_cores_alone_get_their_factor_and_the_verdict_says_so():
    result = laxcore.verify("H2", L=PAPER["H2"]["core"], up_to_scale=True)
    assert_true_pair(result)
    assert result.scaling == "determinant"
    assert "only up to a scalar" in " ".join(str(result).split())
    assert laxcore.verify("H1", L=H1_CORE).scaling == "given"


def test_scale_factors_alone_meet_the_derived_core():
    assert_true_pair(laxcore.verify("mKdV", t="1/x1"))
    assert_witness(laxcore.verify("mKdV", t="1"))
    assert "give L as well" in laxcore.verify("perturbed-H1", t="1").reason


def test_radicals_may_stand_inside_the_entries():
    L = [["k*sqrt(x/x1)", "-p*sqrt(x*x1)"], ["p/sqrt(x*x1)", "-k*sqrt(x1)/sqrt(x)"]]
    with pytest.warns(UserWarning, match="takes the names and the radicands as positive"):
        result = laxcore.verify("mKdV", L=L)
    assert (result.answer, result.scaling, result.rational) == (True, "given", False)
    assert "common factor" in laxcore.verify("H1", L=[["sqrt(x)", "1"], ["1", "0"]]).reason


@pytest.mark.parametrize("name", ["Hirota-KdV", "sine-Gordon", "Fordy-Xenitidis-3"])
def test_pairs_that_consistency_does_not_give(name):
    result = laxcore.verify(name)
    assert_true_pair(result)
    assert (result.strength, result.stages.verdict.essential) == ("strong", True)


def test_a_weak_pair_names_its_other_component():
    result = laxcore.verify("cross-ratio-weak")
    assert (result.answer, result.strength) == (True, "weak")
    (component,) = result.to_dict()["also_holds_on"]
    assert as_sympy(component) ** 2 == as_sympy("x1 + x2 - x - x12") ** 2


def test_a_pair_for_part_of_a_system_is_weak():
    result = laxcore.verify([H1, H1.replace("x", "y")], L=H1_CORE)
    assert (result.strength, result.stages.verdict.local) == ("weak", True)


@pytest.mark.parametrize(
    ("system", "L"),
    [
        (H1, [["k + p", "0"], ["-1", "p - k"]]),
        (H1, [["x1/x", "k*(x1 - x)/x"], ["0", "1"]]),
        ("BSQ", [["1", "z1 - x*x1 + y"], ["0", "1"]]),
    ],
)
def test_fake_pairs(system, L):
    result = laxcore.verify(system, L=L)
    assert (result.answer, result.holds, result.strength) == (False, True, "fake")
    point = {name: value(text, {}) for name, text in result.witness.items()}
    assert any(value(equation, point) for equation in result.system.equations)


def test_a_spectral_parameter_that_a_gauge_put_in_is_not_called_essential():
    without = laxcore.verify(H1, L=[["x", "p - x*x1"], ["1", "-x1"]])
    gauged = without.gauge([["1", "k*x"], ["0", "k"]])
    assert gauged.holds
    assert "k" in gauged.L[0, 0].symbols
    assert gauged.to_dict()["spectral"] == "removable"
    renamed = laxcore.verify(H1, L=[["x", "p - mu - x*x1"], ["1", "-x1"]])
    assert renamed.to_dict()["spectral"] == "essential"


@pytest.mark.parametrize("name", ["H1", "Q1", "sine-Gordon", "Hirota-KdV"])
def test_n_times_the_equation_is_the_residual(name):
    result = laxcore.verify(name) if "-" in name else laxcore.derive(name)
    x, x1, x2, x12 = sympy.symbols("x x1 x2 x12")
    L, M = result.L.to_sympy(), result.M.to_sympy()
    residual = L.xreplace({x: x2, x1: x12}) * M - M.xreplace({x: x1, x2: x12}) * L
    difference = residual - result.system.equations[0].to_sympy() * result.N.to_sympy()
    assert difference.applyfunc(sympy.cancel).is_zero_matrix


@pytest.mark.parametrize(
    ("system", "pair"),
    [
        (H1, {"L": [["0", "0"], ["0", "0"]]}),
        (H1, {"L": [["1", "x"], ["0", "0"]], "M": [["1", "x"], ["0", "0"]]}),
        ("BSQ", {"L": PAPER["BSQ"]["core"], "t": "z1 - x*x1 + y"}),
    ],
)
def test_singular_matrices_never_get_a_yes(system, pair):
    result = laxcore.verify(system, **pair)
    assert (result.answer, result.holds) == (None, None)
    assert "singular or undefined" in result.reason


def test_a_matrix_that_leaves_its_edge_is_judged_on_the_neighbouring_squares():
    assert laxcore.verify(H1, L=H1_CORE, t="1", s="x1").holds is False
    beyond = laxcore.verify(H1, L=H1_CORE, t="x12/x2", s="1")
    assert (beyond.answer, beyond.holds) == (False, False)
    # On solutions this t is a constant.
    gauged = laxcore.verify(H1, L=H1_CORE, t="(x - x12)*(x1 - x2)", s="1")
    assert (gauged.answer, gauged.holds, gauged.strength) == (True, True, "strong")


def gauged_by(G, name):
    """G₁LG⁻¹ and G₂MG⁻¹, for a G that may hold the fields at several sites."""
    pair = laxcore.derive(name)

    def shifted(digit):
        def step(match):
            return match[1] + "".join(sorted(match[2] + digit))

        return as_sympy([[re.sub(r"\b([xyz])([12]*)\b", step, e) for e in row] for row in G])

    inverse = as_sympy(G).inv()
    matrices = (shifted(d) * m.to_sympy() * inverse for d, m in (("1", pair.L), ("2", pair.M)))
    return dict(zip("LM", matrices, strict=True))


@pytest.mark.parametrize(
    ("name", "G"),
    [
        ("H1", [["1", "x1"], ["0", "1"]]),
        ("mKdV", [["x2", "0"], ["0", "1"]]),
        ("H1", [["1", "x1*x2"], ["0", "1"]]),
        ("BSQ", [["1", "0", "0"], ["x1", "1", "0"], ["0", "0", "1"]]),
    ],
)
def test_a_pair_that_leaves_its_edges_is_proved(name, G):
    pair = gauged_by(G, name)
    verdict = Steps(name, **pair).verdict()
    assert (verdict.holds, verdict.strength, verdict.local) == (True, "strong", True)
    assert laxcore.verify(name, **pair).answer is True
    pair["L"][0, 0] += 1
    assert laxcore.verify(name, **pair).answer is False


def test_a_pair_that_leaves_its_edges_may_be_fake_or_weak():
    gauge = laxcore.verify(H1, L=[["1", "x11 - x1"], ["0", "1"]], M=[["1", "x12 - x1"], ["0", "1"]])
    assert (gauge.answer, gauge.strength) == (False, "fake")
    # On solutions both matrices are the identity.
    differenced = laxcore.verify(H1, L=[["1", H1], ["0", "1"]], M=IDENTITY)
    assert (differenced.answer, differenced.strength) == (False, "fake")


def test_a_pair_with_a_step_backwards_is_shifted():
    h1 = "(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q"
    L = [["u[n-1,m]", "p - k - u[n-1,m]*u[n,m]"], ["1", "-u[n,m]"]]
    M = [["u[n-1,m]", "q - k - u[n-1,m]*u[n-1,m+1]"], ["1", "-u[n-1,m+1]"]]
    with pytest.warns(UserWarning, match=r"shifted by \(1, 0\)"):
        assert laxcore.verify(h1, L=L, M=M).strength == "strong"


def test_scale_factors_are_supplied_off_the_edge_too():
    core = [["k*x1", "-p*x1*x11"], ["p", "-k*x11"]], [["k*x1", "-q*x1*x12"], ["q", "-k*x12"]]
    result = laxcore.verify("mKdV", *core, up_to_scale=True)
    assert (result.answer, result.strength, result.warnings) == (True, "strong", ())


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        ({}, "no Lax pair in it"),
        ({"M": H1_CORE}, "M is given without L"),
        ({"L": [["1", "x"], ["1"]]}, "must be a 2 × 2 matrix"),
        ({"L": H1_CORE, "t": "0"}, "cannot be zero"),
        ({"L": H1_CORE, "t": "1/(x - x)"}, "divides by an expression that is zero"),
        ({"L": [["x3", "1"], ["1", "0"]]}, "off the quadrilateral"),
    ],
)
def test_malformed_pairs(pair, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.verify(H1, **pair)
