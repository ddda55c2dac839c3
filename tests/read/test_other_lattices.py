"""Signs, sequences and maps in every notation."""

import pytest
import sympy

import laxcore
from reading import KDV, PLAIN, assert_refused, read

INDEXED = "(u[{0},{1}] - u[{0}+1,{1}+1])*(u[{0}+1,{1}] - u[{0},{1}+1])"


def right_side(system, **options):
    found = read(system, **options)
    assert found.doubts == ()
    return str(found.sides[0][1])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{PLAIN} = (-1)^n*p", "(-1)**n*p"),
        (f"{PLAIN} = p*(-1)**(m + n)", "p*(-1)**(n + m)"),
        (f"{PLAIN} = p*(-1)^(n - m + 1)", "-p*(-1)**(n + m)"),
        (f"{PLAIN} = p*(-1)^(2*n + 3*m)", "p*(-1)**m"),
        (f"{PLAIN} = p*((-1)^n)^2", "p*((-1)**n)**2"),
        (f"{PLAIN} = p(−1)ⁿ⁺ᵐ", "p*(-1)**(n + m)"),
        (rf"{KDV} = (-1)^{{n+m}} p", "(-1)**(n + m)*p"),
        (rf"{KDV} = \left(-1\right)^m p", "(-1)**m*p"),
        (rf"{KDV} = \sigma p, \quad\text{{where}}\quad \sigma = (-1)^n", "(-1)**n*p"),
        (rf"{KDV} = X_{{n,m}} p + X_{{n+1,m}}, \quad X_{{n,m}} = (-1)^n", "(-1)**n*p - (-1)**n"),
        (rf"{KDV} = s_m p + s_{{m+1}}, \quad s_m = (-1)^m", "(-1)**m*p - (-1)**m"),
        (f"{PLAIN} = s[n]*p + s[n+2]; s[n] = (-1)^n", "(-1)**n*p + (-1)**n"),
        (f"{PLAIN} = s*p + s_1; s = (-1)^n", "(-1)**n*p - (-1)**n"),
        (INDEXED.format("i", "j") + " = p*(-1)^j", "p*(-1)**m"),
        (INDEXED.format("m", "n") + " = p[m]*(-1)^n", "p[n]*(-1)**m"),
        (f"{PLAIN} = p[n+1] - q[m-1]", "p[n+1] - q[m-1]"),
        (f"{PLAIN} = p(n) - p(n+1)", "p[n] - p[n+1]"),
        (f"{PLAIN} = pₙ₊₁ − qₘ", "p[n+1] - q[m]"),
        (rf"{KDV} = \alpha_{{n+1}}^2 - \alpha_n \beta_{{m}}", "alpha[n+1]**2 - alpha[n]*beta[m]"),
    ],
)
def test_typed(text, expected):
    assert right_side(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"), [("p*[n + q]", "p*(n + q)"), ("p(n + 1)", "p*(n + 1)")]
)
def test_a_declared_constant_is_no_index(text, expected):
    assert right_side(f"{PLAIN} = {text}", constants="n") == expected


def test_a_constant_may_be_set_to_a_sign():
    assert right_side(f"{PLAIN} = p*s", set={"s": "(-1)^n"}) == "p*(-1)**n"


def test_sympy_in_and_out():
    n, m = sympy.symbols("n m")
    u, p, q = sympy.IndexedBase("u"), sympy.IndexedBase("p"), sympy.Function("q")
    left = (u[n, m] - u[n + 1, m + 1]) * (u[n + 1, m] - u[n, m + 1])
    found = read(sympy.Eq(left, p[n + 1] * (-1) ** (n + m + 1) - q(m)))
    assert found.sides[0][1].to_sympy() == -p[n + 1] * (-1) ** (n + m) - sympy.IndexedBase("q")[m]


@pytest.mark.parametrize(
    "text",
    [
        "ddEQ = (x[0,0,0] - x[1,1,0])(x[1,0,0] - x[0,1,0]) == (-1)^n p[n+1] - q[m];",
        INDEXED.format("n", "m") + " == (-1)^n Subscript[p, n+1] - Subscript[q, m]",
    ],
)
def test_mathematica(text, tmp_path):
    (path := tmp_path / "a.m").write_text(text)
    assert right_side(path) == "(-1)**n*p[n+1] - q[m]"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(x-x12)(x1-x2) = (p−q)(−1)n+m", "exponent of a sign, flattened"),
        (f"{PLAIN} = (-1)^(n*m)", "a sum of lattice indices"),
        (f"{PLAIN} = (-1)^(n/2)", "a sum of lattice indices"),
        (f"{PLAIN} = (-1)^(2*a)", "the lattice indices are n and m"),
        (INDEXED.format("i", "j") + " = (-1)^n", "the lattice indices are i and j"),
        (f"{PLAIN} = p/(1 + (-1)^n)", "divides by zero where n is odd"),
        (f"(1 + (-1)^m)*({PLAIN} - p)", "0 = 0 where m is odd"),
        (
            INDEXED.format("n", "m") + " = p(n+1)*u[n,m] - q[m]",
            "term of a sequence, not as a product",
        ),
        (r"(u-\dot{\bar u})(\bar u-\dot u) = p(-1)^m-q(-1)^n u", "which of the accents"),
    ],
)
def test_what_is_refused(text, words):
    assert_refused(text, words)


@pytest.mark.parametrize(
    "text",
    [
        "(x, y) -> (y + (p - q)/(x - y), x + (p - q)/(x - y))",
        "R: (x, y) → (u, v)\nu = y + (p - q)/(x - y)\nv = x + (p - q)/(x - y)",
        "(x, y) -> (u, v) = (y + (p - q)/(x - y), x + (p - q)/(x - y))",
        "(x, y) -> (x', y'); (x', y') = (y + (p - q)/(x - y), x + (p - q)/(x - y))",
        r"R(x,y)=\left(y+\frac{p-q}{x-y},\; x+\frac{p-q}{x-y}\right)",
        r"R:(x,y)\mapsto(u,v), \quad u=y+P,\quad v=x+P,\quad P=\frac{p-q}{x-y}",
        r"(x,y)\to(\tilde x,\tilde y),"
        r"\quad\tilde x=y+\frac{p-q}{x-y},\quad\tilde y=x+\frac{p-q}{x-y}",
    ],
)
def test_a_map(text):
    found, expected = read(text), read("F-V")
    assert (found.equations, found.edges, found.yang_baxter) == (
        expected.equations,
        (("x", "y"),),
        True,
    )
    assert found.doubts == ()


@pytest.mark.parametrize("before", ["(a, b, c, d)", "(a, b; c, d)", "((a, b), (c, d))"])
def test_the_components_of_a_map(before):
    assert read(f"{before} -> (c, d*p, a, b/q)").edges == (("a", "c"), ("b", "d"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(x, y) -> (y, x, p)", "as many names on each side"),
        ("(x, y, z) -> (y, z, x)", "components of x, and then as many of y"),
        ("(x + 1, y) -> (y, x)", "components of x"),
        ("(x, p, y, q) -> (y, p, x, q)", "leave the parameters out"),
        (rf"eq = {KDV} \to p - q", "out of place"),
    ],
)
def test_what_is_no_map(text, words):
    assert_refused(text, words)


def test_the_lax_matrix_of_a_map_is_written_in_its_arguments():
    with pytest.raises(laxcore.InputError, match="write L in x and M in y"):
        laxcore.verify("F-V", L=[["u", "k"], ["1", "0"]])


def test_the_components_may_be_named_as_latex_prints_them():
    text = r"u_1 = y_1 + p,\quad u_2 = y_2,\quad v_1 = x_1,\quad v_2 = x_2 + q"
    found = read(text, yang_baxter=["x_1,y_1,u_1,v_1", "x_2,y_2,u_2,v_2"])
    assert found.edges == (("x1", "y1"), ("x2", "y2"))
