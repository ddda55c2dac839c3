"""`verify` on scalar equations for a wave function, and on matrices off the quad."""

import re

import pytest
import sympy

import laxcore
import laxcore_flint
from laxcore.method.stencil import matrix_pair, scalar_pair
from laxcore.method.stencil.coefficients import SolutionField
from laxcore.method.stencil.operators import mixed_area
from laxcore.method.stencil.vanishing import Vanishing
from laxcore.plugin import DifferenceRing, Site, Sweep, hookimpl

ALONG = "phi[n+2,m] + (x[n+2,m] - x[n,m])*phi[n+1,m] + (k - p)*phi[n,m] = 0"
UP = "phi[n,m+1] = phi[n+1,m] + (x[n+1,m] - x[n,m+1])*phi[n,m]"
WRONG = UP.replace("- x[n,m+1]", "+ x[n,m+1]")
TODA = "H[n+1,m]*H[n-1,m+2] = H[n,m]*H[n,m+2] - H[n,m+1]^2"
OF_TODA = [
    "k*phi[n,m+1] = phi[n+1,m] + H[n+1,m+1]*H[n,m]/(H[n+1,m]*H[n,m+1])*phi[n,m]",
    "phi[n+1,m] = phi[n+1,m+1] + H[n+2,m]*H[n,m+1]/(H[n+1,m]*H[n+1,m+1])*phi[n,m+1]",
]


def scalar(system, *linear, **options):
    return laxcore.verify(system, wave="phi", linear=list(linear), **options)


def test_the_scalar_pair_of_H1():
    result = scalar("H1", ALONG, UP)
    # It does not hold q, so it cannot imply the equation.
    assert (result.answer, result.holds, result.strength) == (True, True, "weak")
    assert (result.to_dict()["free"], result.spectral) == (2, "not shown")
    assert all(scalar("H1", ALONG, UP, backend=own) == result for own in ("sympy", "symengine"))


def test_a_wrong_sign_is_refuted_at_a_solution():
    result = scalar("H1", ALONG, WRONG)
    assert (result.answer, result.holds) == (False, False)
    at = {name: sympy.Rational(str(own)) for name, own in result.witness.items()}
    x, x1, x2, x12 = (at[f"x[{site}]"] for site in ("0,0", "1,0", "0,1", "1,1"))
    assert (x - x12) * (x1 - x2) == at["p"] - at["q"]


@pytest.mark.parametrize(
    "text",
    [
        r"\[(u_{n,m}-u_{n+1,m+1})(u_{n+1,m}-u_{n,m+1})=p-q\] has the pair"
        r"\[\psi_{n+2,m}+(u_{n+2,m}-u_{n,m})\psi_{n+1,m}+(\lambda-p)\psi_{n,m}=0\]"
        r"\[\psi_{n,m+1}=\psi_{n+1,m}+(u_{n+1,m}-u_{n,m+1})\psi_{n,m}\]",
        r"(u-\hat{\tilde u})(\tilde u-\hat u)=p-q,\quad\hat\phi=\tilde\phi+(\tilde u-\hat u)\phi,"
        r"\quad\tilde{\tilde\phi}+(\tilde{\tilde u}-u)\tilde\phi+(k-p)\phi=0",
        "(x-x12)*(x1-x2) = p-q; phi11 + (x11-x)*phi1 + (k-p)*phi = 0; phi2 = phi1 + (x1-x2)*phi",
        f"(x-x12)*(x1-x2) = p-q; {ALONG}; {UP}".replace("phi", "f"),
    ],
)
def test_a_pasted_pair(text):
    assert laxcore.verify(text).holds is True
    assert laxcore.verify(re.sub(r"- ?p\)", "-p+(-1)^m)", text)).holds is False


def test_other_commands_leave_a_scalar_pair_aside():
    system = {
        "equations": "(x-x12)*(x1-x2) = p-q",
        "lax": {"wave": "phi", "linear": [ALONG, WRONG]},
    }
    for given in (system, f"{system['equations']}; {ALONG}; {WRONG}"):
        assert laxcore.check(given).system.fields == ("x",)
        with pytest.warns(UserWarning, match="are not used"):
            assert laxcore.integrals(given, (2, -1)).answer is True


def test_a_pair_on_a_larger_stencil():
    assert scalar(TODA, *OF_TODA).holds is True
    assert scalar(TODA, OF_TODA[0], OF_TODA[1].replace("+ H", "- H")).holds is False
    assert scalar(TODA + " + 1", *OF_TODA).holds is False
    assert laxcore.verify("potential-KP").strength == "strong"


@pytest.mark.parametrize("name", ["Hirota-Miwa", "Miwa"])
@pytest.mark.parametrize("which", range(3))
@pytest.mark.parametrize("slip", [(" - ", " + "), ("psi[0,0,0]", "2*psi[0,0,0]")])
def test_a_spoilt_triple_is_refuted(name, which, slip):
    """Some of these still have one solution."""
    linear = laxcore.derive(name).to_dict()["linear"]
    linear[which] = linear[which].replace(*slip, 1)
    result = laxcore.verify(name, wave="psi", linear=linear)
    assert (result.answer, result.holds) == (False, False) and result.witness


@pytest.mark.parametrize(
    ("linear", "answer", "kind"),
    [
        (["phi1 = x1/x*phi", "phi2 = x2/x*phi"], False, "fake_off_the_quad"),
        (["phi11 = k*phi", "phi2 = phi1"], False, "fake_off_the_quad"),
        (["phi11 - phi1 = x*(phi1 - phi)", "phi2 - phi = x*x1*(phi1 - phi)"], False, "refuted"),
        (
            ["phi11 = k*phi", "phi2 = (1 + (x-x12)*(x1-x2) - p + q)*phi1"],
            None,
            "linear_problem_says_nothing",
        ),
        (
            ["phi11 = x*phi", "phi11 = (x + (x-x12)*(x1-x2) - p + q)*phi"],
            None,
            "linear_problem_says_nothing",
        ),
        (
            ["phi1 = x1/x*phi", "phi2 = (x2 + (x-x12)*(x1-x2) - p + q)/x*phi"],
            None,
            "one_free_value",
        ),
        (["phi1 = sqrt(x)*phi", "phi2 = phi"], None, "radicals_off_the_quad"),
        (["phi11 = phi/((x-x12)*(x1-x2) - p + q)", "phi2 = phi"], None, "formula_divides_by_zero"),
    ],
)
def test_what_is_no_lax_pair(linear, answer, kind):
    result = scalar("H1", *linear)
    assert (result.answer, result.reason.kind) == (answer, kind)


@pytest.mark.parametrize(
    ("lax", "words"),
    [
        ({"wave": "phi", "linear": ["phi1 = phi^2", UP]}, "no homogeneous linear"),
        ({"wave": "phi", "linear": ["phi1 = phi + 1", UP]}, "no homogeneous linear"),
        ({"wave": "phi", "linear": ["phi1/phi = x", UP]}, "no homogeneous linear"),
        ({"wave": "phi", "linear": [UP]}, "needs two equations"),
        ({"wave": "phi", "linear": [ALONG, "phi[0,1] = y[1,0]*phi[0,0]"]}, "y is shifted"),
        ({"wave": "x", "linear": [ALONG, UP]}, "stands in an equation"),
        ({"linear": [ALONG, UP]}, "name of one wave function"),
        ({"wave": "phi"}, "needs its equations"),
        ({"wave": "phi", "linear": [ALONG, UP], "L": [["x"]]}, "takes no key"),
    ],
)
def test_bad_pairs(lax, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.verify({"equations": "(x-x12)*(x1-x2) = p-q", "lax": lax})


def test_a_relation_on_a_quad_holds_in_every_direction():
    system = {
        "equations": "(x-x12)*(x1-x2) = P^2-Q^2",
        "parameters": [["p", "q", "k"], ["P", "Q", "K"]],
        "relations": "P^2 = p^3 + 1",
    }
    other = "phi[n,m+2] + (x[n,m+2] - x[n,m])*phi[n,m+1] + (k - q^3)*phi[n,m] = 0"
    assert scalar(system, ALONG.replace("- p", "- p^3"), UP, other).holds is True


def test_mixed_areas():
    square, line = [Site.of(own) for own in ("", "1", "2", "12")], [Site(), Site(3)]
    assert [mixed_area(square, square), mixed_area(square, line), mixed_area(line, line)] == [
        2,
        3,
        0,
    ]


# Matrices

X, X1, X2, X12 = (f"(u[{i + 1},{j}] - u[{i},{j}])" for j in (0, 1) for i in (0, 1))
WIDE = f"({X} - {X12})*({X1} - {X2}) = p - q"
L = [[X, f"p - k - {X}*{X1}"], ["1", f"-{X1}"]]
M = [[X, f"q - k - {X}*{X2}"], ["1", f"-{X2}"]]
SPOILT = [[X, f"p - k + {X}*{X1}"], L[1]]


@pytest.mark.parametrize("backend", ["flint", "sympy", "symengine"])
def test_matrices_on_six_points(backend):
    assert laxcore.verify(WIDE, L, M, backend=backend).strength == "strong"
    wrong = laxcore.verify(WIDE, SPOILT, M, backend=backend)
    assert (wrong.holds, wrong.to_dict()["entry"], wrong.conventions) == (False, [1, 1], ())


def test_matrices_that_fail_or_say_nothing():
    assert laxcore.verify(WIDE, M, L).conventions == ("swapped",)
    assert laxcore.verify(WIDE, L, M, t=X, s="1").holds is False
    assert laxcore.verify(WIDE, L, M, t=f"{X1}/{X}", s=f"{X2}/{X}").holds is True
    assert laxcore.verify(WIDE, SPOILT, M, up_to_scale=True).answer is None
    assert (
        laxcore.verify(WIDE, [["1", "k"], ["0", "1"]], [["1", "2"], ["0", "1"]]).strength == "fake"
    )
    padded = ([[*row, "0"] for row in own] + [["0"] * 3] for own in (L, M))
    assert laxcore.verify(WIDE, *padded).reason.kind == "singular_off_the_quad"
    with pytest.raises(laxcore.InputError, match="given in full"):
        laxcore.verify(WIDE, L)


def test_matrices_for_a_recurrence(tmp_path):
    x, (n, p, q, k) = sympy.IndexedBase("x"), sympy.symbols("n p q k")

    def edge(i, j, parameter):
        return sympy.Matrix([[x[n + i], parameter - k - x[n + i] * x[n + j]], [1, -x[n + j]]])

    monodromy = (edge(0, 2, q).adjugate() * edge(1, 2, p) * edge(0, 1, p)).expand()
    equation = (x[n] - x[n + 3]) * (x[n + 1] - x[n + 2]) - p + q
    result = laxcore.verify(equation, monodromy, edge(0, 1, p))
    assert result.strength == "strong" and result.M.to_sympy() == edge(0, 1, p)
    assert str(result.reduce("(x[0] - x[3])*(x[1] - x[2])")) == "p - q"
    assert str(result.shift("x[n-1]", 1)) == "x[0]"
    for suffix, format in (("toml", "toml"), ("m", "mathematica"), ("tex", "latex")):
        (saved := tmp_path / f"a.{suffix}").write_text(result.write(format, bare=True))
        assert laxcore.verify(saved).answer is True
    assert laxcore.verify(equation + 1, monodromy, edge(0, 1, p)).holds is False


# Guards


class Vanishes:
    def __init__(self, answer):
        self.answer = answer

    @hookimpl
    def laxcore_vanishes(self):
        return self.answer


def test_a_random_point_alone_gives_no_yes():
    assert scalar("H1", ALONG, UP, plugins=[Vanishes(False)]).reason.kind == "zero_is_not_proved"
    assert laxcore.verify(WIDE, L, M, plugins=[Vanishes(False)]).answer is None
    assert scalar("H1", ALONG, WRONG, plugins=[Vanishes(True)]).answer is False


def test_a_false_zero_is_caught_by_the_proof_and_by_the_recheck(monkeypatch):
    monkeypatch.setattr(SolutionField, "zeros", lambda *_: [True])
    assert laxcore.verify(WIDE, SPOILT, M).reason.kind == "zero_is_not_proved"
    monkeypatch.setattr(matrix_pair, "strength_of", lambda *_: "strong")
    assert laxcore.verify(WIDE, SPOILT, M, plugins=[Vanishes(True)]).reason.kind == "fault"


def test_a_false_basis_is_caught_by_the_recheck(monkeypatch):
    def hasty(self):
        self._pairs = []
        self.sources |= {(n, Site(i, j)) for n in (0, 1) for i in range(3) for j in range(2)}
        return False

    monkeypatch.setattr(scalar_pair.Completion, "grows", hasty)
    assert scalar("H1", ALONG, WRONG).reason.kind == "fault"


def test_a_no_needs_a_witness_that_the_recheck_confirms(monkeypatch):
    monkeypatch.setattr("laxcore.certificate.stencil._solves", lambda *_: False)
    assert scalar("H1", ALONG, WRONG).answer is None
    assert laxcore.verify(WIDE, SPOILT, M).answer is None


def test_a_rounded_number_gives_no_no():
    x, x1, x2, x12, p, q = sympy.symbols("x x1 x2 x12 p q")
    assert scalar((x - x12) * (x1 - x2) - p + q / 3.0, ALONG, WRONG).reason.kind == "rounded_number"


def test_matrices_under_other_names_may_come_in_either_order():
    page = laxcore.verify(WIDE, L, M).write("latex", bare=True)
    result = laxcore.verify(page.replace("\nL =", "\nV =").replace("\nM =", "\nU ="))
    assert result.holds is True and "p" in result.L[0, 1].symbols


def test_the_qd_algorithm_with_its_orthogonal_polynomials():
    page = r"""\begin{align}
    q_n^{(t+1)} + e_{n-1}^{(t+1)} &= q_n^{(t)} + e_n^{(t)} \\
    q_n^{(t+1)} e_n^{(t+1)} &= q_{n+1}^{(t)} e_n^{(t)} \\
    x\phi_n^{(t+1)} &= \phi_{n+1}^{(t)} + q_n^{(t)}\phi_n^{(t)} \\
    \phi_{n+1}^{(t)} &= \phi_{n+1}^{(t+1)} + e_n^{(t)}\phi_n^{(t+1)}
    \end{align}"""
    assert laxcore.verify(page).strength == "strong"
    assert laxcore.verify(page.replace("+ e_n^{(t)}\\phi", "- e_n^{(t)}\\phi")).holds is False
    assert laxcore.entropy(page).suggests == "integrable"


def test_a_no_rests_on_no_unproved_zero():
    idle = WRONG + " + ((x - x12)*(x1 - x2) - p + q)*phi[n+1,m+1]"
    assert scalar("H1", ALONG, idle).answer is False
    assert scalar("H1", ALONG, idle, plugins=[Vanishes(False)]).answer is None


def test_a_pair_that_hides_behind_larger_equations_is_no_yes():
    along, up = (
        "phi[2,0] + (x[2,0] - x)*phi[1,0] + (k - p)*phi",
        "phi[0,1] - phi[1,0] + (x2 - x1)*phi",
    )
    along2 = "phi[2,1] + (x[2,1] - x2)*phi[1,1] + (k - p)*phi[0,1]"
    up1 = "phi[1,1] - phi[2,0] + (x12 - x[2,0])*phi[1,0]"
    result = scalar("H1", f"{along2} + {along}", f"{up1} + 2*({up})")
    assert result.reason.kind == "only_a_part_is_compatible"


def test_no_division_by_what_vanishes_at_every_other_site():
    half = "(1 + (-1)^n)"
    result = scalar("H1", f"{half}*phi11 + x*phi1 + k*phi", f"{half}*phi22 + x*phi2 + phi")
    assert result.reason.kind == "leading_coefficient_alternates"


def test_the_proof_divides_by_nothing_that_may_vanish():
    system = laxcore.entropy("BSQ", weights="1,1", max_steps=1).system
    ring = DifferenceRing(*laxcore_flint.laxcore_backends(), system.fields, dimension=2)
    sweep, equation = Sweep(system, ring, (1, 1)), ring(system.equations[2])
    assert not Vanishing(sweep, Site(), lambda _: False)._in_its_box(equation)
    assert Vanishing(sweep, Site(), lambda _: True)._in_its_box(equation) == equation


def test_the_witness_of_a_recurrence_names_its_site():
    first, second = [["x[n]", "k"], ["1", "x[n-1]"]], [["0", "1"], ["k", "x[n]"]]
    result = laxcore.verify("x[n+1]*x[n-1] = x[n] + a", first, second)
    assert result.holds is False
    assert "entry (1, 1) of the residual at (0) =" in str(result)
