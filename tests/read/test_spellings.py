"""More ways to write the four corners, and the names that come with them."""

import pytest
import sympy

import laxcore
from reading import BSQ, H1, assert_read_as, assert_refused, read

CORNERS = [
    ("x_{nm}", "x_{n+1,m}", "x_{n,m+1}", "x_{n+1,m+1}"),
    ("x_{ij}", "x_{i+1 j}", r"x_{i\,j+1}", "x_{i+1j+1}"),
    ("x_n^m", "x_{n+1}^m", "x_n^{m+1}", "x_{n+1}^{m+1}"),
    ("x^t_n", "x^{t}_{n+1}", "x^{t+1}_n", "x^{t+1}_{n+1}"),
    (r"x^{\ell,m}", r"x^{\ell+1,m}", r"x^{\ell,m+1}", r"x^{\ell+1,m+1}"),
    (r"x_{(0,0)}\,", "x_{(1,0)}", "x_{(0,1)}", "x_{(1,1)}"),
    (r"{x}\,", "{x}_1", "{x_2}", "x_{1,2}"),
    ("x", "x_{[1]}", "x_{[2]}", "x_{[12]}"),
    (r"x\,", "x_{[1]}", "x_{(2)}", "x_{[12]}"),
    ("x", "x_1", "x_2", "x_{1,2}"),
    ("x", "x1", "x2", "x21"),
    ("x", "x_1", "x_2", "x_{21}"),
    ("x_{ij}", "x_{i+1,j}", "x_{ij+1}", "x_{i+1,j+1}"),
    ("x", "x_i", "x_j", "x_{ij}"),
    ("x0", "x10", "x01", "x11"),
    ("x", r"\tilde x", r"\bar{x}", r"\bar{\tilde{x}}"),
    ("x", r"\overline{x}", r"\widehat x", r"\widehat{\overline x}"),
    ("x", r"\check x", r"\dot x", r"\dot\check x"),
    ("x", r"\tilde{x}", "x'", r"\tilde{x}^{\prime}"),
    ("x", "tilde(x)", "bar(x)", "bar(tilde(x))"),
    ("x", "x\u0304", "x\u0302", "x\u0304\u0302"),
    ("x", "OverTilde[x]", "OverHat[x]", "OverHat[OverTilde[x]]"),
    ("Subscript[x, n, m]", "Subscript[x, 1 + n, m]", "Subscript[x, n, 1 + m]", "x[n+1,m+1]"),
    tuple(
        rf"\operatorname{{x}}{{\left({a},{b} \right)}}"
        for b in ("m", "m + 1")
        for a in ("n", "n + 1")
    ),
]


@pytest.mark.parametrize("corners", CORNERS, ids=lambda corners: ascii(corners[3]))
def test_corners(corners):
    x, x1, x2, x12 = corners
    assert_read_as(f"({x} - {x12})({x1} - {x2}) = p - q", H1)


@pytest.mark.parametrize("sites", [("{0,0}", "{1,0}", "{0,1}", "{1,1}"), ("{}", "1", "2", "{12}")])
def test_components_in_a_superscript(sites):
    def equation(a, b):
        o, one, two, far = (f"_{site}" * (site != "{}") for site in sites)
        return f"(u^{{({a})}}{o} - u{far}^{{({a})}})(u^{{({b})}}{one} - u^{{({b})}}{two}) = p - q"

    expected = [f"(u{a} - u{a}12)*(u{b}1 - u{b}2) - p + q" for a, b in ("01", "10")]
    found = assert_read_as([equation(0, 1), equation(1, 0)], expected)
    assert found.fields == ("u0", "u1")


@pytest.mark.parametrize("ending", ["", r"\,"], ids=["text", "latex"])
def test_the_point_1_2_is_not_corner_12(ending):
    text = "(u_{0,0}-u_{1,2})(u_{1,0}-u_{0,1}) = p-q" + ending
    assert_refused(text, r"u\[1,2\] is not on the quadrilateral")


def test_a_component_is_kept_apart_from_a_shift():
    found = read([r"(u-u_{12})(u^{(1)}_1-u^{(1)}_2)=p-q", r"(u^{(1)}-u^{(1)}_{12})(u_1-u_2)=p-q"])
    assert found.fields == ("u", "u_c1")


@pytest.mark.parametrize(
    ("right", "constants"),
    [
        (r"a'(p-q) + a^{\prime\prime} + a'^2 + b^{\prime 2}_1", "a_prime a_prime_prime b_prime1"),
        (r"(\mathcal{A} + A + \mathfrak{a} + \alpha_{+})(p-q)", "A alpha_plus calA fraka"),
        (r"\mathrm{eps}\,p + \operatorname{c} - \text{const} - {\it d2}\,q", "c const d2 eps"),
        (r"\[Mu] p - \[CapitalLambda] q + \[CurlyEpsilon]", "Lambda mu varepsilon"),
    ],
)
def test_names(right, constants):
    assert read(f"(x - x12)(x1 - x2) = {right}").constants == tuple(constants.split())


def test_primed_parameters_are_printed_with_primes():
    result = laxcore.derive("(x - x12)(x1 - x2) = p' - q'", parameters="p',q'")
    assert result.L.tolist()[0] == ["x", "p_prime - k - x*x1"]
    assert "= p' - q'" in result.write("latex")


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("(u_{n,m}-u_{n+1,m+1})(u_{n+1,m}-u_{n,m+1}) = p_n - q_m", ("p", "q", "k")),
        (
            r"(u_{m,n}-u_{m+1,n+1})(u_{m+1,n}-u_{m,n+1}) = \alpha_n - \beta_m",
            ("beta", "alpha", "k"),
        ),
        ("(u_n^m-u_{n+1}^{m+1})(u_{n+1}^m-u_n^{m+1}) = p - q_m", ("p", "q", "k")),
        (r"(x-x_{ij})(x_i-x_j) = \alpha_i - \alpha_j", ("alpha_i", "alpha_j", "k")),
    ],
)
def test_a_name_with_an_index_belongs_to_that_direction(text, parameters):
    result = laxcore.derive(text)
    assert (result.answer, result.system.parameters, result.warnings) == (True, (parameters,), ())


def test_a_coefficient_with_an_index_is_no_constant():
    text = "(u_{n,m}-u_{n+1,m+1})(u_{n+1,m}-u_{n,m+1}) = a_n (p - q)"
    assert_refused(text, "a_n carries a lattice index")
    assert laxcore.check(text, constants="a_n").consistent is True
    assert laxcore.check(text, set={"a_n": 2}).consistent is True


def test_unusual_accents_are_tried_both_ways_round():
    """H2 is consistent only if p belongs to the right one."""
    h2 = r"(x-\dot{\bar x})(ONE x-TWO x) + (q-p)(x+\bar x+\dot x+\dot{\bar x}+p+q)"
    assert laxcore.check(h2.replace("ONE", r"\bar").replace("TWO", r"\dot")).consistent is True
    turned = h2.replace("ONE", r"\dot").replace("TWO", r"\bar")
    with pytest.warns(UserWarning, match="q and p as parameters of directions 1 and 2"):
        assert laxcore.check(turned).consistent is True
    assert laxcore.check(turned, parameters="p,q").consistent is False


def test_corners_by_name(tmp_path, cli):
    assert_read_as("(x - y)(u - v) = p - q", H1, corners="x,u,v,y")
    assert_read_as("(x1 - x3)(x2 - x4) = p - q", H1, corners=["x1", "x2", "x4", "x3"])
    assert_read_as(r"(x_1-x_3)(x_2-x_4) = p-q \,", H1, corners="x_1,x_2,x_4,x_3")
    assert_read_as("y = x + (p - q)/(v - u)", "x12 - x - (p - q)/(x2 - x1)", corners="x,u,v,y")
    renamed = ["r - x*a + y", "s - x*b + y", "(b - a)*(z - x*c + w) - p + q"]
    assert_read_as(renamed, BSQ, corners=["x,a,b,c", "y,u,v,w", "z,r,s,t"])
    (tmp_path / "a.toml").write_text(
        'equations = "(x - y)*(u - v) = p - q"\ncorners = ["x", "u", "v", "y"]\n'
        '[lax]\nL = [["x", "p - k - x*u"], ["1", "-u"]]'
    )
    assert cli("verify", "a.toml")[0] == 0
    assert cli("check", "-e", "(a - d)*(b - c) = a1*(p - q)", "--corners", "a,b,c,d")[0] == 0
    assert_refused("(x - y)(u - v) = p - q", "four different names", corners="x,u,v")
    assert_refused("(x - y)(u - v) = p - q", "four different names", corners="x,u,u,y")
    assert_refused("(x - y)(u - v) = p - q", "corner w occurs in no equation", corners="x,u,v,w")


def test_the_sides_of_a_sympy_equation_are_echoed():
    x, x1, x2, x12, p, q = sympy.symbols("x x1 x2 x12 p q")
    assert "(x - x12)*(x1 - x2) = p - q\n" in str(
        laxcore.check(sympy.Eq((x - x12) * (x1 - x2), p - q))
    )
