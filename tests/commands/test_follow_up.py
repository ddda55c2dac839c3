"""Shifting a formula and reducing it on the solutions."""

import pytest
import sympy

import laxcore
from lattices import F_V, RHOMBIC
from support import H1, H1_CORE, PAPER, same

SINE = "sin(a)*(x*x1 + x2*x12) - sin(b)*(x*x2 + x1*x12) - sin(a - b)*(x*x12 + x1*x2)"


def difference(pair):
    L, M = pair.L_odd or pair.L, pair.M_odd or pair.M
    return (pair.L2 or pair.shift(L, 2)) * pair.M - (pair.M1 or pair.shift(M, 1)) * pair.L


def is_zero(matrix):
    return {entry for row in matrix.tolist() for entry in row} == {"0"}


@pytest.mark.parametrize("name", [name for name in PAPER if name != "Q4"])
def test_the_lax_equation_is_one_line(name):
    pair = laxcore.derive(name)
    assert is_zero(pair.reduce(difference(pair)))


@pytest.mark.parametrize("scaling", ["determinant", "alternating"])
@pytest.mark.parametrize("name", ["H2", "H3", "Q1"])
def test_roots_are_taken_on_the_branches_of_the_proof(name, scaling):
    pair = laxcore.derive(name, scaling=scaling)
    assert pair.rational is (scaling == "alternating")
    assert is_zero(pair.reduce(difference(pair)))
    assert pair.reduce(difference(pair).to_sympy()) == sympy.zeros(2)


def test_the_other_sign_does_not_vanish():
    pair = laxcore.derive("H3", scaling="determinant")
    assert not is_zero(pair.reduce(pair.shift(pair.L, 2) * pair.M + pair.shift(pair.M, 1) * pair.L))


def test_a_wrong_pair_leaves_its_residual():
    pair = laxcore.verify(H1, L=[["x", "p + k - 2*x*x1"], ["1", "-x1"]])
    left = pair.reduce(difference(pair)).to_sympy()
    assert left != sympy.zeros(2)
    assert sympy.simplify(left - pair.residual.to_sympy()) == sympy.zeros(2)


def test_roots_of_a_wrong_pair_are_not_tied():
    pair = laxcore.verify(H1, L=H1_CORE, t="sqrt(x + x1)")
    assert pair.holds is False and not is_zero(pair.reduce(difference(pair)))


@pytest.mark.parametrize(
    ("system", "options"),
    [
        (SINE, {"parameters": "a,b,c"}),
        ("(x - x12)*(x1 - x2) = exp(p) - exp(q)", {}),
        ("(x - x12)*(x1 - x2) = exp(i*p) - exp(i*q)", {}),
        ("sqrt(1 + p^2)*(x*x1 + x2*x12) = sqrt(1 + q^2)*(x*x2 + x1*x12)", {}),
        ("(x - x12)*(x1 - x2) = p[n] - q[m]", {}),
        ("(x - x12)*(x1 - x2) = sin(p[n]) - sin(q[m])", {}),
        (RHOMBIC, {}),
        ("(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q", {}),
        ("(x - y)*(u - v) = p - q", {"corners": "x,u,v,y"}),
        (F_V, {}),
    ],
)
def test_other_kinds_of_system(system, options):
    pair = laxcore.derive(system, **options)
    assert pair.holds and is_zero(pair.reduce(difference(pair)))
    L, M = pair.L.to_sympy(), pair.M.to_sympy()
    if not pair.L2:
        assert pair.reduce(pair.shift(L, 2) * M - pair.shift(M, 1) * L) == sympy.zeros(2)
        assert pair.reduce(pair.shift(L, 2) * M - M * L) != sympy.zeros(2)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("x12", "x - (p - q)/(x1 - x2)"),
        ("(x - x_12)*(x1 - x2)*mu", "mu*(p - q)"),
        ("(x[n,m] - x[n+1,m+1])*(x[n+1,m] - x[n,m+1])", "p - q"),
        (r"(x - \hat{\tilde{x}})(\tilde{x} - \hat{x})", "p - q"),
        ("sqrt(8*x)*sqrt(2*x)", "4*x"),
        ("(sqrt(x) + 1)^2 - 2*sqrt(x)", "x + 1"),
        ("sqrt(x12) - sqrt(x12 + (x - x12)*(x1 - x2) + q - p)", "0"),
        ("sin(p)^2 + cos(p)^2", "1"),
        ("(-1)^n*(-1)^n", "1"),
        (3, "3"),
    ],
)
def test_formulas_on_the_solutions(formula, value):
    assert same(laxcore.check(H1).reduce(formula), value)


def test_shifts():
    result = laxcore.check("(x - x12)*(x1 - x2) = (-1)^(n + m)*(p[n] - q[m])")
    assert str(result.shift("p[n]*x + q[m]*x2", 1)) == "p[n+1]*x1 + q[m]*x12"
    assert str(result.shift("(-1)^m*x1", "2")) == "-(-1)**m*x12"
    assert result.shift([["x", "1"]], 2).tolist() == [["x2", "1"]]


def test_a_finer_function_than_the_system_has():
    result = laxcore.check("(x - x12)*(x1 - x2) = exp(p) - exp(q)")
    value = result.reduce("(x - x12)*(x1 - x2)/(exp(p/2) + exp(q/2))").to_sympy()
    p, q = sympy.symbols("p q")
    assert value == sympy.exp(p / 2) - sympy.exp(q / 2)


def test_the_users_own_objects_go_in_and_come_out():
    u, (n, m), (p, q) = sympy.Function("u"), sympy.symbols("n m"), sympy.symbols("p q", real=True)
    Q = (u(n, m) - u(n + 1, m + 1)) * (u(n + 1, m) - u(n, m + 1))
    result = laxcore.check(Q - p + q)
    assert result.shift(p * u(n, m), 1) == p * u(n + 1, m)
    assert result.reduce(Q) == p - q
    x, a, b, y = sympy.symbols("x1:5", positive=True)
    result = laxcore.check((x - y) * (a - b) - p + q, corners=[x, a, b, y])
    assert (result.shift(x, 1), result.shift(a, 2), result.shift(x, 2)) == (a, y, b)


def test_shifts_reach_any_site():
    result = laxcore.check(H1)
    assert str(result.shift("x1*p", 1)) == "x11*p"
    assert str(result.shift("x[n-1,m+4] + x_{112}", 2, -2)) == "x[-1,2] + x[2,-1]"
    assert str(result.shift(result.shift("x12", 1, 7), 1, -7)) == "x12"
    far = result.shift(sympy.Symbol("x"), 2, -1)
    assert result.shift(far, 2) == sympy.Symbol("x")
    terms = laxcore.check("(x - x12)*(x1 - x2) - p[n] + q[m]").shift("(-1)^n*p[n]*q[m]", 1, 5)
    assert str(terms) == "-(-1)**n*p[n+5]*q[m]"


def test_a_far_site_is_shown_in_the_notation_of_the_input():
    result = laxcore.check("(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q")
    assert "u_{n-2,m+1}" in result.shift("u[n,m+1]", 1, -2)._repr_latex_()
    tildes = laxcore.check(r"(u - \hat{\tilde u})(\tilde u - \hat u) = p - q")
    assert "{u}_{-1,0}" in tildes.shift("u", 1, -1)._repr_latex_()
    (n, m, p, q), u = sympy.symbols("n m p q"), sympy.Function("u")
    own = laxcore.check((u(n, m) - u(n + 1, m + 1)) * (u(n + 1, m) - u(n, m + 1)) - p + q)
    assert own.shift(u(n - 3, m), 1, 8) == u(n + 5, m)


@pytest.mark.parametrize(
    "system",
    [
        "H1",
        "Q4",
        "BSQ",
        "NLS",
        "rhombic-H1",
        "Adler-map",
        "F-V",
        "(x - x12)*(x1 - x2) - p[n] + q[m]",
        "(x - x12)*(x1 - x2) - sin(p[n]) + sin(q[m])",
    ],
)
@pytest.mark.parametrize("step", [(1, 0), (-1, 0), (0, -1), (-1, 1), (-1, -1), (-2, 0)])
def test_every_shift_of_the_equations_reduces_to_zero(system, step):
    result = laxcore.check(system)
    for equation in result.system.equations:
        moved = result.shift(result.shift(equation, 1, step[0]), 2, step[1])
        assert str(result.reduce(moved)) == "0"
        assert str(result.reduce([[moved, result.shift(result.system.fields[0], 1)]])[0, 1]) != "0"


def test_a_far_site_is_given_by_the_two_axes():
    result = laxcore.check(H1)
    assert same(str(result.reduce("x[2,1]")), "x1 - (p - q)/(x11 - x + (p - q)/(x1 - x2))")
    assert set(result.reduce("x[n-1,m+1]").symbols) == {"p", "q", "x", "x2", "x[-1,0]"}
    assert str(result.reduce("x[-1,0] + x[5,0]")) in ("x[-1,0] + x[5,0]", "x[5,0] + x[-1,0]")
    law = "1/(x[1,0] - x[-1,0])"  # A symmetry of H1 solves its linearisation.
    G, G1, G2 = law, *(result.shift(law, d) for d in (1, 2))
    linearised = f"(({G}) - ({result.shift(G1, 2)}))*(x1 - x2) + (x - x12)*(({G1}) - ({G2}))"
    assert str(result.reduce(linearised)) == "0"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.shift("x1", 1, 0.5), "steps takes an integer"),
        (lambda r: r.shift("x[1/2,0]", 1), "between the sites"),
        (lambda r: r.shift("x", 3), "the direction is 1 or 2"),
        (lambda r: r.reduce("y[2,0]"), "y is shifted, but is no field"),
        (lambda r: r.reduce("x1111"), "neither a field nor a sequence"),
        (lambda r: r.reduce("p[n]"), "neither a field nor a sequence"),
        (lambda r: r.reduce("x[30,30]"), "more than 400 squares away"),
        (lambda r: r.reduce("x13"), "third direction"),
        (lambda r: r.reduce("xx1"), r"x\*x1"),
        (lambda r: r.reduce(f"1/({H1})"), "divides by zero on the solutions"),
        (lambda r: r.reduce("sqrt(x^2)"), "another value on another branch"),
        (lambda r: r.reduce("1/(1 + sqrt(x))"), "a division by a sum of roots"),
        (lambda r: r.reduce("sin(x)"), "function of a field"),
        (lambda r: r.reduce([["x"], ["x", "1"]]), "one length"),
        (lambda r: r.reduce("__import__('os')"), "the formula"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(laxcore.InputError, match=words):
        call(laxcore.check(H1))


def test_a_result_without_a_solution_says_so():
    with pytest.raises(laxcore.InputError, match="no solved square"):
        laxcore.derive("multi-quadratic-KdV").reduce("x12")


EXCHANGED = "(u[m,n] - u[m+1,n+1])*(u[m+1,n] - u[m,n+1]) = p - q"


@pytest.mark.parametrize(
    ("system", "formula", "direction", "moved"),
    [
        (EXCHANGED, "(-1)^m", 1, "-(-1)**n"),
        (r"(u - \hat{\tilde u})(\tilde u - \hat u) = p - q", r"\underhat u", 2, "u"),
        # Direction 2 adds 1 to both of the user's indices.
        ("(u[n,m] - u[n+2,m+1])*(u[n+1,m] - u[n+1,m+1]) = p - q", "(-1)^n", 2, "-(-1)**(n + m)"),
    ],
)
def test_a_formula_has_the_directions_of_its_system(system, formula, direction, moved):
    assert str(laxcore.check(system).shift(formula, direction)) == moved


@pytest.mark.parametrize("formula", ["u[n+1,m]", "(-1)^n*u[1,0]"])
def test_index_letters_in_another_order_are_refused(formula):
    with pytest.raises(laxcore.InputError, match="n is index number 2"):
        laxcore.check(EXCHANGED).reduce(formula)


@pytest.mark.parametrize(
    ("formula", "site"), [("u_{11}", "u[1,1]"), ("u20", "u[2,0]"), ("u12", "u[1,1]")]
)
def test_two_digits_are_a_site_if_they_are_in_the_system(formula, site):
    result = laxcore.check("(u00 - u11)*(u10 - u01) = p - q")
    assert result.shift(formula, 1) == result.shift(site, 1)
