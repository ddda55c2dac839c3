"""Consistency in four dimensions, and the linear problem that it gives."""

import pickle
from fractions import Fraction

import pytest

import laxcore
from laxcore.method.stencil.hypercube import Hypercubes
from laxcore.plugin import hookimpl
from support import value

pytestmark = pytest.mark.filterwarnings("ignore:this is read with")

PKP = "(x13 - x12)*x1 + (x12 - x23)*x2 + (x23 - x13)*x3"
MIWA = "x*x123 - x1*x23 + x2*x13 - x3*x12"
WITH_A_LINEAR_PROBLEM = {
    "Hirota-Miwa": False,
    "Miwa": False,
    "(q - r)*x1*x23 + (r - p)*x2*x13 + (p - q)*x3*x12": False,
    "(b - c)*x1*x23 + (c - a)*x2*x13 + (a - b)*x3*x12": False,
    "(b[m] - c[l])*x1*x23 + (c[l] - a[n])*x2*x13 + (a[n] - b[m])*x3*x12": False,
    "(m - l)*x[1,0,0]*x[0,1,1] + (l - n)*x[0,1,0]*x[1,0,1] + (n - m)*x[0,0,1]*x[1,1,0]": False,
    "x[n+1,m,l]*x[n-1,m,l] + x[n,m+1,l]*x[n,m-1,l] = x[n,m,l+1]*x[n,m,l-1]": False,
    "x1*x23 + 2*x2*x13 + a*x3*x12": True,
    "x*x123 = x1*x23 + x2*x13 + 4*x3*x12": True,
}


@pytest.mark.parametrize("system", WITH_A_LINEAR_PROBLEM)
def test_a_linear_problem_is_derived_saved_and_verified_again(tmp_path, system):
    result = laxcore.derive(system)
    assert (result.answer, result.consistent, result.holds, result.strength) == (
        True,
        True,
        True,
        "strong",
    )
    assert result.to_dict()["rescaled"] is WITH_A_LINEAR_PROBLEM[system]
    assert pickle.loads(pickle.dumps(result)) == result
    for suffix, format in (("toml", "toml"), ("json", "json"), ("tex", "latex")):
        (saved := tmp_path / f"a.{suffix}").write_text(result.write(format, bare=True))
        assert laxcore.verify(saved).strength == "strong"
    assert laxcore.verify(result).answer is True


def test_the_linear_problem_of_hirota_and_miwa():
    assert laxcore.derive("Hirota-Miwa").to_dict()["linear"][0] == (
        "x[1,0,0]*psi[0,1,0] - x[0,1,0]*psi[1,0,0] + x[1,1,0]*psi[0,0,0]"
    )


@pytest.mark.parametrize("system", [PKP, "(x13 - x12)/x1 + (x12 - x23)/x2 + (x23 - x13)/x3"])
def test_where_the_fourth_direction_is_not_linear(system):
    result = laxcore.derive(system)
    assert (result.answer, result.consistent) == (None, True)
    assert result.reason.kind == "fourth_direction_is_not_linear"


@pytest.mark.parametrize("system", [f"{PKP} = x1", f"{MIWA} + x1"])
def test_a_no_has_a_witness(system):
    result = laxcore.check(system)
    (_, first), (_, second) = result.outcome.witness.values
    assert (result.answer, result.consistent) == (False, False) and first != second


def test_the_witness_can_be_followed_by_hand():
    report = laxcore.check(f"{PKP} = x1").to_dict()
    point = {name: Fraction(own) for name, own in report["witness"].items()}
    equations = [report["system"]["equations"][0].replace("]", ",0]"), *report["sides"]]

    def at(equation, **more):
        for name, own in {**point, **more}.items():
            equation = equation.replace(name, f"({own})")
        return value(equation, {})

    def solved(equation, name):
        zero, one = (at(equation, **{name: n}) for n in (0, 1))
        return zero / (zero - one)

    point["x[0,1,1,0]"] = solved(equations[0], "x[0,1,1,0]")
    point["x[0,1,0,1]"] = solved(equations[1], "x[0,1,0,1]")
    routes = [str(solved(own, "x[0,0,1,1]")) for own in equations[2:]]
    assert routes == list(report["witness_values"].values())


@pytest.mark.parametrize(
    ("system", "kind"),
    [
        ("x*x123 = 2*x1*x23 + x2*x13 + x3*x12", "rescaling_needs_a_root"),
        ({"equations": f"{PKP} = a12*x1", "constants": "a12"}, "copies_fail_in_four_dimensions"),
        (f"{PKP} = a[n]*x1", "copies_fail_in_four_dimensions"),
        ("x1*x23 + (-1)^n*x2*x13 + x3*x12", "no_copies_in_four_dimensions"),
        ("x1*x23^2 + x2*x13 + x3*x12", "not_linear"),
        ("(x1 - x2)*(x1*x23 - x2*x13 + x3*x12)", "equation_factorises"),
        ("x1*x23 - x2*x13 + x3*x12 - x3*x12", "stencil_is_smaller"),
    ],
)
def test_where_a_no_would_not_be_sure(system, kind):
    result = laxcore.check(system)
    assert (result.answer, result.reason.kind) == (None, kind)


def test_declared_constants_are_not_taken_for_parameters():
    equation = "(a - b + x13 - x23)*(b - c + x2 - x3) = (b - c + x12 - x13)*(a - b + x1 - x2)"
    assert laxcore.check(equation).system.parameters == (("a", "b", "c", "k"),)
    assert laxcore.check(equation, parameters="a,b,c").answer is True
    assert laxcore.check(equation, constants="a,b,c").answer is False


@pytest.mark.parametrize(
    "system", ["(x - x123)*(x1 - x2) = p - q", "x[2,0,0]*x[0,0,0] = x[0,1,0]*x[0,0,1]"]
)
def test_other_stencils_in_three_dimensions_are_named(system):
    with pytest.raises(laxcore.InputError, match=r"octahedron or on a cube.*laxcore entropy"):
        laxcore.check(system)


def test_a_yes_needs_the_proof_and_the_recheck(monkeypatch):
    class Says:
        def __init__(self, answer):
            self.answer = answer

        @hookimpl
        def laxcore_check_hypercube(self):
            return self.answer

    assert laxcore.check("Miwa", plugins=[Says(False)]).answer is None
    assert laxcore.check(f"{MIWA} + x1", plugins=[Says(True)]).answer is False
    monkeypatch.setattr(Hypercubes, "differs", lambda *_: False)
    assert laxcore.check(f"{PKP} = x1").reason.kind == "zero_is_not_proved"
    assert laxcore.check(f"{PKP} = x1", plugins=[Says(True)]).reason.kind == "fault"


def test_a_no_needs_the_recheck(monkeypatch):
    witness = laxcore.check(f"{PKP} = x1").outcome.witness
    monkeypatch.setattr(Hypercubes, "differs", lambda *_: True)
    monkeypatch.setattr(Hypercubes, "witness", lambda *_: (witness, "x[0,0,1,1]"))
    assert laxcore.check(PKP).reason.kind == "fault"


@pytest.mark.parametrize("system", ["Hirota-Miwa", "Miwa", "potential-KP", f"{PKP} = x1"])
def test_the_backends_agree(system):
    first, *others = (laxcore.derive(system, backend=b) for b in ("flint", "sympy", "symengine"))
    assert others == [first, first]


def test_p_q_and_r_stay_parameters_in_a_saved_system(tmp_path):
    equation = "(p - q + x13 - x23)*(q - r + x2 - x3) = (q - r + x12 - x13)*(p - q + x1 - x2)"
    (saved := tmp_path / "a.toml").write_text(laxcore.entropy(equation, max_steps=1).write("toml"))
    assert laxcore.check(saved).answer is True


def test_two_parameters_for_each_direction_must_be_declared():
    equation = "({0} + x13 - x23)*({1} + x2 - x3) = ({1} + x12 - x13)*({0} + x1 - x2)"
    equation = equation.format("a*A - b*B", "b*B - c*C")
    assert laxcore.check(equation).reason.kind == "copies_fail_in_four_dimensions"
    assert laxcore.check(equation, parameters="a,b,c; A,B,C").answer is True
