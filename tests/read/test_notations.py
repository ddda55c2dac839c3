"""The same system in every notation gives the same pair, and a doubtful reading is never silent."""

import re
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import laxcore
from laxcore.algebra import expression as tree
from laxcore.plugin import parse
from laxcore.printing.infix import PYTHON, TEXT
from support import H1, equations, same, value

SYSTEMS = ["H1", "H3", "Q1", "BSQ"]
TEXT_NOTATIONS = [
    ("{}", "{}_1", "{}_2", "{}_12"),
    ("{}", "{}_{{1}}", "{}_{{2}}", "{}_{{12}}"),
    ("{}", "{}₁", "{}₂", "{}₁₂"),
    ("{}[n,m]", "{}[n+1,m]", "{}[n,m+1]", "{}[n+1,m+1]"),
    ("{}(n, m)", "{}(n + 1, m)", "{}(n, 1 + m)", "{}(n + 1, m + 1)"),
    ("{}_{{i,j}}", "{}_{{i+1,j}}", "{}_{{i,j+1}}", "{}_{{i+1,j+1}}"),
    ("{}[0,0,0]", "{}[1,0,0]", "{}[0,1,0]", "{}[1,1,0]"),
    ("{}00", "{}10", "{}01", "{}11"),
    ("{}_00", "{}_10", "{}_01", "{}_11"),
    ("{}", "tilde({})", "hat({})", "hat(tilde({}))"),
    ("{}", "{}\u0303", "{}\u0302", "{}\u0303\u0302"),
]
LATEX_NOTATIONS = [
    ("{}", "{}_1", "{}_2", "{}_{{12}}"),
    ("{}_{{n,m}}", "{}_{{n+1,m}}", "{}_{{n,m+1}}", "{}_{{n+1,m+1}}"),
    ("{}_{{00}}", "{}_{{10}}", "{}_{{01}}", "{}_{{11}}"),
    ("{}", r"\tilde{{{}}}", r"\hat {}", r"\widehat{{\widetilde{{{}}}}}"),
    ("{}", r"{{\tilde{{{}}}}}", r"{{\hat{{{}}}}}", r"{{\hat{{\tilde{{{}}}}}}}"),
]


def rewritten(name, notation):
    spelling = dict(zip(("", "1", "2", "12"), notation, strict=True))
    pattern = re.compile(r"\b([xyz])(12|1|2|)\b")
    return [pattern.sub(lambda m: spelling[m[2]].format(m[1]), e) for e in equations(name)]


def assert_same_pair(system, name, **options):
    result, expected = laxcore.derive(system, **options), laxcore.derive(name)
    assert (result.L, result.M) == (expected.L, expected.M)


@pytest.mark.parametrize("notation", TEXT_NOTATIONS, ids=lambda n: ascii(n[3]))
@pytest.mark.parametrize("name", SYSTEMS)
def test_text_notations(name, notation):
    assert_same_pair(rewritten(name, notation), name)


@pytest.mark.parametrize("notation", LATEX_NOTATIONS, ids=lambda n: n[3])
@pytest.mark.parametrize("name", SYSTEMS)
def test_latex_notations(name, notation):
    rows = (
        e.replace("delta*", "delta ").replace("delta", r"\delta") for e in rewritten(name, notation)
    )
    body = ", \\\\\n".join(f"&{row.replace('*', '')} = 0" for row in rows)
    assert_same_pair(
        f"The system\n\\begin{{align}}\n{body}. \\label{{e:1}}\n\\end{{align}} is integrable.", name
    )


@pytest.mark.parametrize("name", SYSTEMS)
def test_sympy_objects(name):
    expressions = [e.to_sympy() for e in laxcore.check(name).system.equations]
    assert_same_pair(expressions, name)
    assert_same_pair(sympy.Matrix(expressions), name)
    assert_same_pair([sympy.Eq(e + 1, 1, evaluate=False) for e in expressions], name)
    n, m = sympy.symbols("n m")
    for site in (
        lambda f, i, j: sympy.Function(f)(n + i, m + j),
        lambda f, i, j: sympy.IndexedBase(f)[n + i, m + j],
    ):
        sites = {
            sympy.Symbol(f + c): site(f, int("1" in c), int("2" in c))
            for f in "xyz"
            for c in ("", "1", "2", "12")
        }
        assert_same_pair([e.xreplace(sites) for e in expressions], name)


def test_a_sympy_matrix_equation():
    X, X1, X2, X12 = (
        sympy.Matrix(2, 2, sympy.symbols([f + c for f in "abcd"])) for c in ("", "1", "2", "12")
    )
    p, q = sympy.symbols("p q")
    assert laxcore.check(sympy.Eq((X - X12) * (X1 - X2), (p - q) * sympy.eye(2))).consistent


@pytest.mark.filterwarnings("ignore:this is read as LaTeX", "ignore:.*minus sign")
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("H1", "(x - x12)(x1 - x2) == p - q  # potential KdV"),
        ("H1", "(x−x₁₂)·(x₁−x₂) = p−q."),
        ("H1", "(𝑥 − 𝑥₁₂)\u00a0×\u00a0(𝑥₁ − 𝑥₂) = 𝑝 − 𝑞"),
        ("H1", "0.5 (x - x12) (x1 - x2) = 5e-1 p - .5 q"),
        ("H1", "(x0 - x12)*(x1 - x2)\n  - p\n+ q"),
        ("H1", "(x - x12)*(x1 - x2) =\np - q"),
        ("H1", r"$\left(x - x_{12}\right)\bigl(x_1 - x_2\bigr) = p - q$"),
        ("H1", r"\[ x_{12} = x - \frac{p - q}{x_1 - x_2} \, . \]"),
        ("Q1", "p (x − x₂)(x₁ − x₁₂) − q (x − x₁)(x₂ − x₁₂) + δ² p q (p − q) = 0"),
        ("mKdV", "p(xx_1 + x_2x_{12}) - q(xx_2 + x_1x_{12}) = 0"),
        ("Q1", r"p&(x - x_2)(x_1 - x_{12}) - q(x - x_1)(x_2 - x_{12}) \\ &+ \delta^2pq(p - q) = 0"),
        ("BSQ", "z1 - x x1 + y = 0; z2 - x x2 + y = 0, (x2 - x1)(z - x x12 + y12) = p - q"),
        (
            "NQC",
            r"(&(p - \alpha)x - (p + \beta)x_1)\\ &\times ((p - \beta)x_2 - (p + \alpha)x_{12})\\"
            r"& - ((q - \alpha)x - (q + \beta)x_2)\\ "
            r"& \times((q - \beta)x_1 - (q + \alpha)x_{12}) = 0",
        ),
        (
            "A-2",
            r"&x_1z - y_1 - x = 0\\ &x_2z - y_2 - x = 0\\ &z_{12} - \frac{y}{x} - "
            r"\frac{1}{x}\left(\frac{px_1 - qx_2}{z_1 - z_2}\right) = 0",
        ),
        (
            "SBSQ",
            "z_1 - yx_1 - z = 0\nz_2 - yx_2 - z = 0\nxy_{12}(y_1 - y_2)- y(px_1y_2 - qx_2y_1) = 0",
        ),
    ],
)
def test_as_people_write(name, text):
    assert_same_pair(text, name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^-2*y", "y/x^2"),
        ("-x^2", "-(x*x)"),
        ("2^3^2", "512"),
        ("x⁻¹y²", "y*y/x"),
        ("0.1 + 0.2", "3/10"),
        ("a - -b/c/d", "a + b/(c*d)"),
        ("gamma*E*I*N*S", "gamma*E*I*N*S"),
        (r"\frac12 x^2_1 + \sqrt[3]{y^3}^3", "x1^2/2 + y^3"),
        (r"\delta_1\delta_2x^{10}", "delta1*delta2*x^10"),
    ],
)
def test_formulas(text, expected):
    assert same(parse(text, "test").expr, expected)


def test_other_names_for_parameters_and_fields():
    result = laxcore.derive("(u - u12)*(u1 - u2) = α - β", parameters="alpha,beta")
    assert result.L.tolist()[0] == ["u", "alpha - k - u*u1"]
    with pytest.warns(UserWarning, match="c looks like a field"):
        result = laxcore.check("(x - x12)*(x1 - x2) = c12*(p - q)", fields="x")
    assert (result.consistent, result.system.constants) == (True, ("c12",))
    assert laxcore.check("C-3").system.constants == ("delta1", "delta2")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) + pq*(p - q)",
            r"column 49: pq .* write p\*q",
        ),
        ("p*(xx1 + x2*x12) - q*(x*x2 + x1*x12)", r"write x\*x1"),
        ("p*(x*x1 + x2x12) - q*(x*x2 + x1*x12)", r"write x2\*x12"),
        ("(x - x12)*(x1 - x11) + q - p", "x11 .* off the quadrilateral"),
        ("(x - x12)*(x1 - x3) + q - p", "x3 .* off the quadrilateral"),
        ("u[n+2,m] - u[n,m]*u[n+1,m+1]", r"u\[2,0\] is not on the quadrilateral"),
        ("u[n,m] - u[m+1,n]", "two directions"),
        (r"\tilde{\tilde{x}} - x", "not on the quadrilateral"),
        ("sin(x12 - x) = p*sin(x1 - x2)", "sin is a function"),
        (r"\sin x_{12} = x", "sin is a function"),
        ("x12 - sqrt(x)", "must be rational"),
        ("x12 - x^p", "exponent must be a number"),
        (r"x_12 - \frac{x}{p}", r"write \{12\}"),
        (r"x_{12} - \mymacro x", "mymacro is not known"),
        ("(x - x 12)*(x1 - x2)", "sign is missing"),
        ("(x - x12)*(x1 - x2) = p - q (2.1)", "equation number"),
        ("(x - x12*(x1 - x2) + q", r"column 1: this \( is never closed"),
        ("(x - x12]*(x1 - x2)", "does not match"),
        ("x12 - x +", "the formula ends"),
        ("x12 - x? + 1", "no meaning"),
        ("x12 - x' + 1", "looks like the field x"),
        ("x12 - x + 1/(x - x)", "divides by an expression that is zero"),
        ("x12 - x + 0/(x - x)", "divides by an expression that is zero"),
        ("x12*x - x*x12", "says 0 = 0"),
        ("a + b = c", "no field"),
        (f"{H1}; p = q", "holds no field"),
    ],
)
def test_what_is_refused(text, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.check(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(x - x12)*(x1 - x2) = alpha - beta", "no lattice parameter .* --parameters"),
        ("(x - x12)*(x1 - x2) = p", "q does not occur"),
        ("(x - x12)*(x1 - x2) = (p - q)/2a", r"read as \(a/b\)\*c"),
        ("(x - x12)*(x1 - x2) = (a + b + ab)*(p - q)", "ab is read as one constant"),
        ("(x - x12)*(x1 - x2)\n- p + q = 0", "starts with a minus sign"),
    ],
)
def test_what_is_remarked_on(text, words):
    with pytest.warns(UserWarning) as caught:
        laxcore.check(text)
    assert any(re.search(words, str(warning.message)) for warning in caught)


def test_a_constant_called_k_is_not_the_spectral_parameter():
    with pytest.warns(UserWarning, match="k occurs in the equations"):
        result = laxcore.derive("(x - x12)*(x1 - x2) = k*(p - q)")
    assert (result.system.parameters, result.system.constants) == ((("p", "q", "kappa"),), ("k",))
    assert same(result.L[0, 1], "k*(p - kappa) - x*x1")
    with pytest.raises(laxcore.InputError, match="cannot also be the parameter"):
        laxcore.derive("(x - x12)*(x1 - x2) = k*(p - q)", parameters="p,q,k")


@pytest.mark.parametrize(
    ("relation", "words"),
    [
        ("P^2 = x", "may not hold the field"),
        ("P*Q = 1", "one direction"),
        ("P^2 = p^2", "factors"),
        ("1 = 2", "cannot hold"),
    ],
)
def test_bad_relations(relation, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.check(H1, parameters="p,q,k; P,Q,K", relations=relation)


POINT = {"x": Fraction(101), "x12": Fraction(-37, 5), "gamma": Fraction(1009, 3)}
TREES = st.recursive(
    st.sampled_from(list(POINT)).map(tree.Symbol)
    | st.fractions(-9, 9, max_denominator=4).map(tree.number),
    lambda inner: (
        st.lists(inner, min_size=2, max_size=3).map(tree.add)
        | st.lists(inner, min_size=2, max_size=3).map(tree.multiply)
        | st.tuples(inner.filter(lambda e: exact(e) != 0), st.integers(-3, 3).filter(bool)).map(
            lambda a: tree.power(*a)
        )
    ),
    max_leaves=10,
)


def exact(expr):
    return expr.to_sympy().subs({sympy.Symbol(n): sympy.Rational(v) for n, v in POINT.items()})


@given(TREES)
def test_printing_and_parsing_keep_the_value(expr):
    from laxcore.printing import latex

    assert value(PYTHON.formula(expr), POINT) == exact(expr)
    for text in (PYTHON.formula(expr), TEXT.formula(expr), f"${latex.formula(expr)}$"):
        assert exact(parse(text, "test").expr) == exact(expr)
