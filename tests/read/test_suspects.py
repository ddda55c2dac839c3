"""A reading that may not be the author's gets no no, and every hint points the right way."""

import re

import pytest
import sympy

import laxcore
import laxcore.plugin
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from reading import H1, KDV, MKDV, PLAIN, assert_read_as, assert_refused

BOLD = r"(\B{X}-\B{X}_{12})(\B{X}_1-\B{X}_2) = p-q"


@pytest.mark.parametrize(
    ("text", "words", "options"),
    [
        ("(u - vi)(ui - v) + q - p", "u is never shifted.*--corners", {"fields": "u"}),
        ("(x - y)(u - v) + q - p", "no field was found.*--corners", {}),
        (
            "(x - xl2)*(x1 - x2) = p - q",
            "xl2 .* looks like the field x, which never occurs as x12",
            {},
        ),
        ("(X - x12)*(x1 - x2) = p - q", "X .* looks like the field x", {}),
        ("(x - X12)*(x1 - x2) = p - q", "X is read as a field, but occurs only as X12", {}),
        (
            r"u_{n+1,m+1} - u_{mn} = \frac{p-q}{u_{n,m+1}-u_{n+1,m}}",
            "u_mn .* looks like the field",
            {},
        ),
        (r"u_{n+1,m+1} - u_n = \frac{p-q}{u_{n,m+1}-u_{n+1,m}}", "u_n .* looks like the field", {}),
        ("u[n+1,m+1] - u[k,m] + u[n+1,m]", "other index letters", {}),
        (f"{PLAIN} = c12*(p - q)", "c is read as a field", {}),
        ("(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = a[n,m]", "a is never shifted", {}),
        (r"(x-\hat{\tilde x})(\tilde x-\hat x) = \tilde p - p", "p is read as a field", {}),
        (f"Q = {H1}", "Q occurs once, alone on one side", {}),
        (f"{H1} = F", "F occurs once, alone on one side", {}),
        (f"{H1} = r", "r occurs once, alone on one side", {}),
        ("kdv = x12 - x1 - x2 + x", "kdv occurs once", {}),
        ("w = x - x12; w*(x1 - x2) = p - q", "write w := ", {}),
        (f"{MKDV} + δ(p2 − q2) = 0", r"p2 may be p\^2", {}),
        (f"{PLAIN} = p3 − q3", r"p3 may be p\^3", {"parameters": "p,q"}),
        ("(x − x12)(x1 − x2) = (p − q)2", "exponent that a paste has flattened", {}),
        ("(x − x12)(x1 − x2) = p−1 − q−1 + 0*x", "the exponent -1", {}),
        ("(un,m − un+1,m+1 )(un+1,m − un,m+1 ) = p − q", r"write u\[n\+1,m\]", {}),
        (r"(u^1_{0,0}-u^1_{1,1})(u^2_{1,0}-u^2_{0,1}) = p-q", "may be an index", {}),
        (f"{PLAIN} = p - 0,5*q", "write 0.5", {}),
        (f"{PLAIN} = (0,5*p - q)", "write 0.5", {}),
        (rf"{KDV} = 1{{,}}5\,p - q", "write 1.5", {}),
        ("x_{12} = x - \frac{p-q}{x_1-x_2}", "backslash was taken for an escape", {}),
        ("(x-x_{12})(x_1-x_2) = \alpha - q", "backslash was taken for an escape", {}),
        ("(x-x_{12})(x_1-x_2) = p - \beta", "backslash was taken for an escape", {}),
        ("(x-x_{12})\times(x_1-x_2) = p - q", "backslash was taken for an escape", {}),
        ("(x-x_{12})(x_1-x_2) = p - \rho", "backslash was taken for an escape", {}),
        ("(x-x_{12})(x_1-x_2) = \varepsilon(p - q)", "backslash was taken for an escape", {}),
        ("(u-u_{12})(u_1-u_2) = \\mu - \nu", "backslash was taken for an escape", {}),
        (rf"Consider {KDV} = p-q \,", "Consider is read as a product", {}),
        (rf"{KDV} = eps\,(p-q)", "eps would be read as a product", {}),
        (f"{PLAIN} = p - q where p and q are parameters", "the word where", {}),
        (f"modified {MKDV}", "the word modified", {}),
        (r"(x - x_{12}) \Delta_1 x = p - q \Delta_2 x", "a shift or a difference", {}),
        (f"{KDV} = p^1 - p^2", "may be an index", {}),
        (rf"{KDV} = \bar x", "give that its own letter", {}),
        (r"\tilde u_{n,m} - u_{n+1,m+1}", "both an accent and indices", {}),
    ],
)
def test_suspect_readings(text, words, options):
    assert_refused(text, words, **options)


@pytest.mark.parametrize(
    ("text", "options", "consistent"),
    [
        (f"{H1} = r", {"constants": "r"}, False),
        (f"{H1} = F", {"set": {"F": 0}}, True),
        (f"{PLAIN} = c", {}, False),
        (f"{PLAIN} = p*p2 - q", {"constants": "p2", "parameters": "p,q"}, False),
        (f"{PLAIN} = a(p) - a(q)", {"constants": "a"}, True),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_a_declaration_ends_the_doubt(text, options, consistent):
    assert laxcore.check(text, **options).consistent is consistent


def test_a_yes_survives_a_doubt_with_a_warning_and_nothing_else_does():
    with pytest.warns(UserWarning) as caught:
        assert laxcore.check("x12 - x1 - x2 + x = c").consistent is True
    assert any("c occurs once, alone on one side" in str(own.message) for own in caught)
    doubtful = f"{H1} = r"
    (result,) = laxcore.screen([doubtful], jobs=1)
    assert (result.consistent, "r occurs once" in result.error) == (None, True)
    run = laxcore.plugin.Run(Context.of(Options()))
    for call in (
        lambda text: run.check(run.read(text)),
        laxcore.derive,
        lambda text: laxcore.gauge(text, text),
    ):
        with pytest.raises(laxcore.InputError, match="r occurs once"):
            call(doubtful)
    with pytest.raises(laxcore.InputError, match="r occurs once"):
        laxcore.verify(doubtful, L=[["x", "p - k - x*x1"], ["1", "-x1"]])


@pytest.mark.parametrize(
    "text",
    [
        *(
            BOLD.replace(r"\B", command)
            for command in (r"\mathbf", r"\boldsymbol", r"\bm", r"\vec")
        ),
        r"({\bf X}-{\bf X}_{12})({\bf X_1}-\mathbf{X_2}) = p-q",
        r"\mathbf{(X-X_{12})(X_1-X_2)} = p-q",
        r"(\mathbf X-\hat{\tilde{\mathbf X}})(\mathbf{\tilde X}-\hat{\mathbf X}) = p-q",
        "(𝐗 − 𝐗₁₂)(𝐗₁ − 𝐗₂) = p − q",
    ],
)
def test_bold_fields_are_numbers_only_if_declared(text):
    assert_refused(text, "X is bold.*by components.*--fields X")
    assert_read_as(text, H1.replace("x", "X"), fields="X")


def test_a_doubt_outlasts_another_reading_of_the_parameters():
    """That reading makes the cube consistent, but the answer about the scale factor is no."""
    with pytest.raises(laxcore.InputError, match="starts with a minus sign"):
        laxcore.verify(f"{PLAIN}\n- a + b = 0", t="x")


def test_other_bold_names():
    assert_read_as(rf"{KDV} = \mathbf{{p}} - \boldsymbol{{q}}", H1)
    assert_refused(rf"{KDV} = \mathbf{{p}} - p", "both bold and plain")
    assert_refused(BOLD.replace(r"\B", r"\bm") + " + X", "both bold and plain", fields="X")


x, x1, x2, x12, p = sympy.symbols("x x1 x2 x12 p")
OF_A_FIELD, OF_A_PARAMETER = "rational in the fields. Change to a field", "a second parameter"
THIRD = "third direction|three directions"


@pytest.mark.parametrize(
    ("system", "right", "wrong"),
    [
        (f"{PLAIN} = f(p,q)", r"f\(p,q\) looks like a function", "field f"),
        (f"{PLAIN} = f(p,q) - f(q,p)", "looks like a function", "two directions"),
        (f"{PLAIN} = G[-p,-q]", "looks like a function", "field"),
        (rf"{KDV} = \gamma_{{\alpha,\beta}}", "looks like a function", "field"),
        (f"{PLAIN} = g(p) - g(q)", "not as a function", OF_A_FIELD),
        (rf"{KDV} = \operatorname{{foo}}(p-q)", "set as a function", OF_A_FIELD),
        ("sin(x12 - x) = p*sin(x1 - x2)", OF_A_FIELD, OF_A_PARAMETER),
        (r"\sin^2 \tilde u = p \hat u + u", OF_A_FIELD, OF_A_PARAMETER),
        (r"\tan\frac{u_{n+1,m+1}-u_{n,m}}{2} = p", OF_A_FIELD, OF_A_PARAMETER),
        (r"e^{x_{12}} - e^x = p x_1", OF_A_FIELD, OF_A_PARAMETER),
        (sympy.sin(x12 - x) - p * x1, OF_A_FIELD, OF_A_PARAMETER),
        ("x12 - sqrt(x*x1)", "root of a field", "parameters"),
        (f"{PLAIN} = log(p) - log(q)", OF_A_PARAMETER, OF_A_FIELD),
        (r"\arcsin p\,xx_1 = x_{12}", OF_A_PARAMETER, OF_A_FIELD),
        (rf"\wp(p) {KDV} = q", OF_A_PARAMETER, OF_A_FIELD),
        ((x - x12) * (x1 - x2) - sympy.log(p), OF_A_PARAMETER, OF_A_FIELD),
        (r"(x-x_{12})^{\mathrm{T}}(x_1-x_2) = p-q", "by components", OF_A_PARAMETER),
        (
            r"\left(\begin{array}{c} x_{12} \\ x_1 \end{array}\right) = x",
            "by components",
            "not known",
        ),
        ("(x - x3)*(x1 - x2) = p - q", "--corners", THIRD),
        (rf"{KDV} = 2^n (p-q)", "depend on the site", OF_A_PARAMETER),
        (rf"{KDV} = p_{{n+m}} - q", "nor a sequence", "two indices such as"),
    ],
)
def test_hints(system, right, wrong):
    assert not re.search(wrong, assert_refused(system, right).cause)
