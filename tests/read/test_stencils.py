"""Layouts of the indices, shifts and shears onto the square, and what stays out of scope."""

import pytest
import sympy

import laxcore
from reading import H1, PLAIN, assert_read_as, assert_refused
from support import OFF_THE_QUAD

pytestmark = pytest.mark.filterwarnings("ignore:.*same arguments everywhere")

LAYOUTS = {
    r"(x_{i}^{(t)}-x_{i+1}^{(t+1)})(x_{i+1}^{(t)}-x_{i}^{(t+1)})=p-q": "x_{i+1}^{(t)}",
    r"(x(a,b)-\hat{\tilde x}(a,b))(\tilde x(a,b)-\hat x(a,b))=p-q": "x̃",
    r"(x(a)-\hat{\tilde x}(a))(\tilde x(a)-\hat x(a))=p-q": "x̃",
    r"(x_{n,m}(a)-x_{n+1,m+1}(a))(x_{n+1,m}(a)-x_{n,m+1}(a))=p-q": "x_{n+1,m}",
    r"(x_{n_1,n_2}-x_{n_1+1,n_2+1})(x_{n_1+1,n_2}-x_{n_1,n_2+1})=p-q": "x_{n_1+1,n_2}",
    "(x[i][j] - x[i+1][j+1])*(x[i+1][j] - x[i][j+1]) = p - q": "x[i+1][j]",
    "(x[0][0] - x[1][1])*(x[1][0] - x[0][1]) = p - q": "x[1][0]",
    r"(x-x_{1,1})(x_1-\bar{x}_1)=p-q": "x_1",
    r"(x_{n-1,m-1}-x_{n,m})(x_{n,m-1}-x_{n-1,m})=p-q": "x_{n+1,m}",
    r"(x_{n+2,m}-x_{n+3,m+1})(x_{n+3,m}-x_{n+2,m+1})=p-q": "x_{n+1,m}",
    r"(x_{0,1}-x_{1,2})(x_{1,1}-x_{0,2})=p-q": "x_{1,0}",
    r"(\utilde{x}-\hat x)(x-\hat{\utilde{x}})=p-q": "x_{n+1,m}",
    "(x[j,s] - x[j,s+1])*(x[j+1,s] - x[j-1,s+1]) = p - q": "x[j+1,s]",
}


@pytest.mark.parametrize("text", LAYOUTS)
def test_a_layout_is_read_and_written_back(text):
    assert_read_as(text, H1)
    pair = laxcore.derive(text)
    assert f"-{LAYOUTS[text]}" in repr(pair.L)
    assert laxcore.verify(pair.write("latex", bare=True)).holds


def test_sequences_in_numbered_indices():
    left = r"(x_{n_1,n_2}-x_{n_1+1,n_2+1})(x_{n_1+1,n_2}-x_{n_1,n_2+1})"
    for right in ("a(n_1) - b(n_2)", "a_{n_1} - b_{n_2}"):
        assert laxcore.check(f"{left} = {right}").system.sequences == {"a", "b"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"(S(a,b)-\hat{\tilde S}(b,a))(\tilde S(a,b)-\hat S(a,b))=p-q", "accent and indices"),
        (r"(S(p,q)-\hat{\tilde S}(p,q))(\tilde S(p,q)-\hat S(p,q))=p-q", "accent and indices"),
        (r"(x-x_{1,1})(x_1-\bar{x}_1)=p-x_{0,1}", "a bar is a shift only"),
        (r"\underline{x}_{12} = \underline{x} + 1", "beside the plain letter"),
        ("x[n+1,m,l+1] = x[n,m]*x[n,m+1,l]", "lacks the third index"),
        ("x[n+25,m] = x[n,m+1]", "past the limit"),
    ],
)
def test_what_only_looks_like_a_layout_is_refused(text, words):
    assert_refused(text, words)


def test_a_component_above_stays_one_unless_it_is_shifted():
    system = laxcore.check(r"(x^{(a)}-x^{(a)}_{12})(x^{(a)}_1-x^{(a)}_2)=p-q").system
    assert system.fields == ("x_a",)


def test_each_equation_is_shifted_with_its_coefficients():
    toda = [
        "u[n,m+1] = u[n,m] + v[n,m] - v[n-1,m+1] + (-1)^n*a[n] + b[m]",
        "v[n,m+1]*u[n,m+1] = u[n+1,m]*v[n,m]",
    ]
    report = laxcore.entropy(toda, max_steps=2)
    assert list(map(str, report.system.equations)) == [
        "u12 - (u1 + v1 - v2 - (-1)**n*a[n+1] + b[m])",
        "v2*u2 - u1*v",
    ]
    assert report.to_dict()["shifts"] == [[1, 0], [0, 0]]
    assert "(1, 0) was added to (n, m) in equation 1" in " ".join(report.write().split())
    moved = laxcore.check(r"(x_{n-1,m}-x_{n,m+1})(x_{n,m}-x_{n-1,m+1}) = n - m").system
    assert str(moved.equations[0]).endswith("(n + 1 - m)")
    moved = laxcore.check(r"(x_{n-1,m}-x_{n,m+1})(x_{n,m}-x_{n-1,m+1}) = p_n - q_m").system
    assert "p[n+1]" in moved.equations[0].symbols


def sheared(a, b):
    """An equation that is not consistent once its square is reflected."""
    x, x1, x2, x12 = (
        f"x[{i * a[0] + j * b[0]},{i * a[1] + j * b[1]}]" for j in (0, 1) for i in (0, 1)
    )
    return f"(p - q + {x2} - {x1})*(p + q + {x} - {x12}) = p^2 - q^2"


@pytest.mark.parametrize(
    "steps", [[[1, 0], [1, 1]], [[2, 1], [1, 1]], [[1, 1], [1, 0]], [[0, -1], [1, 2]]]
)
def test_a_shear_is_found_whichever_way_round_it_lies(steps):
    report = laxcore.check(sheared(*steps))
    assert (report.answer, report.to_dict()["shear"]) == (True, steps)
    assert laxcore.check(sheared(*steps) + " + x[0,0]").answer is False


def test_results_after_a_shear_are_in_the_users_indices():
    text = "(x[j,s] - x[j,s+1])*(x[j+1,s] - x[j-1,s+1]) = p - q"
    pair = laxcore.derive(text)
    assert "-x[j-1,s+1]" in repr(pair.M) and "adds (-1, 1)" in pair.write()
    assert str(pair.reduce("(x[j,s] - x[j,s+1])*(x[j+1,s] - x[j-1,s+1])")) == "p - q"
    ours, plain = laxcore.integrals(text, (4, -1)), laxcore.integrals("H1", (3, -1))
    assert (ours.period, list(map(str, ours.map))) == ((4, -1), list(map(str, plain.map)))
    with pytest.raises(laxcore.InputError, match="along an edge"):
        laxcore.integrals(text, (1, -1))
    x, (j, s, p, q) = sympy.IndexedBase("x"), sympy.symbols("j s p q")
    M = laxcore.derive((x[j, s] - x[j, s + 1]) * (x[j + 1, s] - x[j - 1, s + 1]) - p + q).M
    assert M.to_sympy()[1, 1] == -x[j - 1, s + 1]


def test_a_shear_carries_signs_and_keeps_only_sequences_that_stay_in_line():
    left = "(x[n,m] - x[n,m+1])*(x[n+1,m] - x[n-1,m+1])"
    system = laxcore.entropy(f"{left} = (-1)^n + q[m]", max_steps=1).system
    assert {"(-1)**(n + m)", "q[m]"} <= set(system.equations[0].symbols)
    assert laxcore.entropy(f"{left} = p[n]", max_steps=1).system.dimension == 2
    assert laxcore.entropy(f"{left} = n", max_steps=1).system.dimension == 2


@pytest.mark.parametrize(
    "text",
    [
        "x[n+1]*x[n-1] = x[n] + a",
        "x(k+1)*x(k-1) = x(k) + a",
        "x[j+1]*x[j-1] = x[j] + a",
        "x[m+1]*x[m-1] = x[m] + a",
        "x[1]*x[-1] = x[0] + a",
        r"x_{t+1}x_{t-1} = x_t + a",
        r"x^{(t+1)}x^{(t-1)} = x^{(t)} + a",
        r"x_1 x_{-1} = x + a",
        r"\overline{x}\,\underline{x} = x + a",
    ],
)
def test_recurrences(text):
    report = laxcore.entropy(text, max_steps=1)
    assert (report.system.dimension, report.system.constants) == (1, ("a",))
    assert report.to_dict()["system"]["equations"] == ["x[n+1]*x[n-1] - (x[n] + a)"]


@pytest.mark.parametrize(
    "text",
    [
        "x1*x23 - x2*x13 + x3*x12",
        "x100*x011 - x010*x101 + x001*x110",
        r"\tilde x \hat{\bar x} - \hat x \bar{\tilde x} + \bar x \hat{\tilde x} = 0",
        r"x_{n+1,m}^{t}x_{n,m+1}^{t+1}-x_{n,m+1}^{t}x_{n+1,m}^{t+1}+x_{n,m}^{t+1}x_{n+1,m+1}^{t}",
        "x[i+1][j][k]*x[i][j+1][k+1] - x[i][j+1][k]*x[i+1][j][k+1] + x[i][j][k+1]*x[i+1][j+1][k]",
    ],
)
def test_three_dimensions(text):
    assert laxcore.check(text).system.equations == laxcore.check("Hirota-Miwa").system.equations


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x[n+1] + x[n-1] = (z[n] + z[n+1])/x[n]", "not sure which are fields"),
        ("x[n+1]*x[n-1] = ax[n] + 1", r"a\*x"),
        ("x[n+1]*x[n-1] = sin(x[n])", "function of a field"),
        ("x[n+1]*x[n-1] = sin(n)*x[n]", "changes with the site"),
        ("x[n+1,m]*x[n-1,m] = x[n,m+1]*c[n,m]*x[n,m-1]", "c is never shifted"),
        (r"x_{j+1}x_{j-1} = j + n", "rename it"),
        ("x11*x12 = x1*x2 + x", r"as x\[n\+2,m\]"),
    ],
)
def test_what_is_doubtful_off_the_quad_is_refused(text, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.entropy(text)


def test_declared_fields_settle_a_recurrence():
    report = laxcore.entropy("x[n+1] + x[n-1] = (z[n] + z[n+1])/x[n]", fields="x", max_steps=1)
    assert (report.system.fields, report.system.sequences) == (("x",), {"z"})


@pytest.mark.parametrize(
    "left",
    [
        *(r"\dot{u}_n", r"\ddot u_n", r"\dot u_n(t)", "u_n'", r"u_{n,t}", r"\partial_t u_n"),
        *(
            r"\frac{du_n}{dt}",
            r"\frac{d}{dt}u_n",
            r"\frac{\mathrm{d}^2 u_n}{\mathrm{d} t^2}",
            "(u_n)_t",
        ),
    ],
)
def test_a_differential_difference_equation_is_named(left):
    for command in (laxcore.check, laxcore.entropy):
        with pytest.raises(laxcore.InputError, match="differential-difference"):
            command(left + r" = u_n(u_{n+1} - u_{n-1})")


def test_derivatives_in_typed_text_and_in_sympy():
    u, (n, t) = sympy.Function("u"), sympy.symbols("n t")
    typed = [f"{left} = u[n+1] - u[n-1]" for left in ("du[n]/dt", "diff(u[n], t)", "u'[n]")]
    for system in (*typed, u(n, t).diff(t) - u(n + 1, t)):
        with pytest.raises(laxcore.InputError, match="differential-difference"):
            laxcore.entropy(system)


@pytest.mark.parametrize("name", ["Somos-4", "five-point-Toda", "Hirota-Miwa"])
def test_a_command_that_needs_a_quad_says_what_to_do(name):
    calls = [
        laxcore.discover,
        lambda s: laxcore.integrals(s, (2, -1)),
        lambda s: laxcore.gauge(s, s),
    ]
    calls += [lambda s: laxcore.conditions(s, "c"), *[laxcore.check] * (name != "Hirota-Miwa")]
    for call in calls:
        with pytest.raises(laxcore.InputError, match=r"needs a quad.*laxcore entropy"):
            call(name)


def test_no_command_freezes_an_index():
    result = laxcore.derive(f"{PLAIN} = a*n - b*m")
    for call in (laxcore.discover, lambda s: laxcore.integrals(s, (2, -1))):
        for system in (result, f"{PLAIN} = a*n - b*m"):
            with pytest.raises(laxcore.InputError, match="stands here as a number"):
                call(system)


@pytest.mark.parametrize("name", OFF_THE_QUAD)
@pytest.mark.parametrize("suffix", ["toml", "json", "m"])
def test_a_saved_system_is_the_same_one(cli, name, suffix):
    cli("entropy", name, "--max-steps", 1, "-o", f"a.{suffix}")
    first, again = (laxcore.entropy(own, max_steps=4) for own in (name, f"a.{suffix}"))
    assert (again.degrees, again.system.indices) == (first.degrees, first.system.indices)
    assert again.system.stencil == first.system.stencil


def test_a_product_is_no_carried_argument():
    assert_read_as(r"(x-x_{12})(x_1-x_2) = p'(x) - q", f"{PLAIN} - p_prime*x + q")
    sequences = laxcore.check(r"(x-x_{12})(x_1-x_2) = p_{n+1}(x_1) - p_n(x_1) - q_m").system
    assert "x1*" in str(sequences.equations[0]).replace("*x1", "x1*").partition("x2)")[2]


def test_corners_in_square_brackets_stay_corners():
    equation = "(x[0] - x[12])*(x[1] - x[2]) = p - q"
    L = [["x[0]", "p - k - x[0]*x[1]"], ["1", "-x[1]"]]
    assert laxcore.verify(equation, L).holds is True
    assert laxcore.verify({"equations": equation, "lax": {"L": L}}).holds is True
