"""--check: the verdict on a user's own symmetry, law or first integral."""

import pytest

import laxcore
from laxcore.plugin import Symbol
from support import value

FLOW = "1/(x[1,0] - x[-1,0])"
LAW = ["log(x1 - x2)", "log(x - x[2,0])"]
LIOUVILLE = "x*x12 - x1*x2 = 1"
OF_Q4 = "(p^2*x^2*x1*x[-1,0] - x^2 + P*x*(x1 + x[-1,0]) - x1*x[-1,0] {} p^2)/(x1 - x[-1,0])"


@pytest.mark.parametrize(
    ("flow", "answer"),
    [
        (FLOW, True),
        (f"x_t = {FLOW}", True),
        (r"\frac{d x_{n,m}}{dt} = \frac{1}{x_{n+1,m} - x_{n-1,m}}", True),
        (rf"\[ \frac{{d}}{{dt_1}} x_{{n,m}} = {FLOW}. \]", True),
        (rf"\begin{{equation}} \partial_t x = {FLOW}, \label{{s}} \end{{equation}}", True),
        (r"\dot x = \frac{1}{\tilde x - \undertilde x}", True),
        ("n/(x[n+1,m] - x[n-1,m]) + x/(2*(p - q))", True),
        ("1/(x[n+1,m] − x[n−1,m])", True),
        ("1/(x[n, m+1] − x[n, m−1])", True),
        ("1/(x(n+1,m) − x(n−1,m))", True),
        ("a + b*(-1)^(n+m)", True),
        (f"{FLOW} + 1/(x[0,1] - x[0,-1])", True),
        ("1/(x[1,0] + x[-1,0])", False),
        (f"n*{FLOW}", False),
        ("n*(n - 1)*(n + 1)*(n - 2)*x", False),
        (f"(-1)^n*{FLOW}", False),
    ],
)
def test_a_flow_of_h1(flow, answer, cli):
    assert cli("symmetries", "H1", "--check", flow)[0] == (0 if answer else 1)


@pytest.mark.parametrize(("a", "b"), [("-", "+"), ("+", "-"), ("-", "-")])
def test_a_failure_on_one_class_of_squares_is_found(a, b):
    equation = f"x12 - x1 - x2 + x + (1 {a} (-1)^n)*(1 {b} (-1)^m)*x^2"
    assert laxcore.symmetries(equation, check=1).answer is False
    assert laxcore.conservation_laws(equation, check=["x2 - x", 0]).answer is False


def test_a_failure_at_one_parity_of_the_site_is_found():
    assert laxcore.conservation_laws("H1", check=["(1 - (-1)^m)*x", 0]).answer is False


def test_the_witness_is_a_solution_at_which_the_flow_fails():
    report = laxcore.symmetries("H1", check="x^2").to_dict()
    point = {name: value(own, {}) for name, own in report["witness"].items()}
    assert value("(x - x12)*(x1 - x2) + q - p", point) == 0
    rest = value("x^2 + (x - x12)*(x1^2 - x2^2)/(x1 - x2) - x12^2", point)
    assert [rest] == [value(own, {}) for own in report["witness_values"].values()] != [0]


@pytest.mark.parametrize(("sign", "answer"), [("+", True), ("-", False)])
def test_a_flow_of_q4(sign, answer):
    report = laxcore.symmetries("Q4", check=OF_Q4.format(sign))
    assert (report.answer, report.witness is None) == (answer, answer)


@pytest.mark.parametrize(
    ("flows", "answer"),
    [
        ([1, "x", "x"], True),
        (["z_t = x", "x_t = 1", "y_t = x"], True),
        ({"y": "x", "z": "x", "x": 1}, True),
        ([f"{top}/(y1 + z[-1,0] - x1*x[-1,0])" for top in ("1", "x1", "x[-1,0]")], True),
        ([1, "x", "x + 1"], False),
    ],
)
def test_a_flow_of_a_system_with_edge_equations(flows, answer):
    assert laxcore.symmetries("BSQ", check=flows).answer is answer


def test_a_flow_of_a_yang_baxter_map():
    assert [laxcore.symmetries("F-V", check=[1, own]).answer for own in (1, 2)] == [True, False]


@pytest.mark.parametrize(
    ("law", "answer", "words"),
    [
        (LAW, True, "not trivial, and has order 2"),
        ([r"G = \ln\left|x - x[2,0]\right|", r"F = \ln|x_{1} - x_{2}|"], True, "order 2"),
        (["p*log(x2 - x1)", "p*log(3*(x - x[2,0]))"], True, "order 2"),
        (["x2 - x", "x - x1"], True, "seems to be trivial"),
        (LAW[::-1], False, "It does hold with F and G exchanged."),
        ([LAW[0], f"-{LAW[1]}"], False, "with the sign of G changed"),
        ([f"p*{LAW[0]}", f"q*{LAW[1]}"], False, "not zero"),
        ([f"{LAW[0]} + n*log(2)", LAW[1]], False, "not zero"),
        ([f"{LAW[0]} + n", LAW[1]], False, "not zero"),
        (["-(-1)^(n+m)*x*x2", "(-1)^(n+m)*x*x1"], False, "not zero"),
        (["log(x - x)", "0"], None, "log(0)"),
    ],
)
def test_a_law_of_h1(law, answer, words):
    report = laxcore.conservation_laws("H1", check=law)
    assert (report.answer, report.witness is not None) == (answer, answer is False)
    assert words in report.summary


def test_the_logarithm_of_an_algebraic_number_decides_nothing():
    """That of I is zero, since |I| = 1."""
    system = {"equations": ["x12 - x1 - x2 + x + I*x"], "relations": ["I^2 + 1"]}
    report = laxcore.conservation_laws(system, check=["n*log(I)", 0])
    assert report.answer is None and "algebraic number" in report.reason


@pytest.mark.parametrize(
    ("W", "answer"),
    [("(x + x[2,0])/x1", True), ("(x - x[2,0])/x1", False), ("x*x12 - x1*x2", None)],
)
def test_a_first_integral(W, answer):
    report = laxcore.conservation_laws(LIOUVILLE, check=W)
    assert (report.answer, report.darboux) == (answer, None)
    assert [own.invariant_under for own in report.first_integrals] == [2] * bool(answer)


def test_an_edge_equation_is_neither_a_first_integral_nor_a_law_of_any_order():
    edge = "z1 - x*x1 + y"
    assert laxcore.conservation_laws("BSQ", check=edge).answer is None
    assert laxcore.conservation_laws("BSQ", check=["x2*(z2 - x*x2 + y)", edge]).laws[0].order == 0


def test_what_a_search_gives_can_be_checked_as_it_comes_or_through_sympy():
    flow, law = (
        laxcore.symmetries("H1").symmetries[4].flow,
        laxcore.conservation_laws("H1").laws[-1],
    )
    assert laxcore.symmetries("H1", check=flow).answer
    assert laxcore.symmetries("H1", check=flow["x"].to_sympy()).answer
    assert laxcore.conservation_laws("H1", check=[own.to_sympy() for own in law[:2]]).answer


@pytest.mark.parametrize(("typed", "site"), [("u_{11}", "u12"), ("u12", "u[1,2]"), ("u20", "u11")])
def test_two_digits_are_a_site_if_they_are_in_the_system(typed, site):
    report = laxcore.symmetries("(u00 - u11)*(u10 - u01) = p - q", check=typed)
    assert report.as_text(report.checked["u"]) == report.as_text(Symbol(site))


@pytest.mark.parametrize(
    ("system", "typed", "site"),
    [
        (r"(w - \hat{\bar w})(\bar w - \hat w) = p - q", r"\bar w", "w1"),
        (r"(w - \tilde{\bar w})(\tilde w - \bar w) = p - q", r"\bar w", "w2"),
        (r"(w - \tilde w')(\tilde w - w') = p - q", "w'", "w2"),
    ],
)
def test_a_formula_has_the_accents_of_its_system(system, typed, site):
    report = laxcore.symmetries(system, check=typed)
    assert (report.answer, report.checked["w"].symbols) == (False, (site,))


def test_an_accent_that_the_system_lacks_is_refused():
    with pytest.raises(laxcore.InputError, match="a tilde is not one of the equations' shifts"):
        laxcore.symmetries(r"(w - \hat{\bar w})(\bar w - \hat w) = p - q", check=r"\tilde w")


def test_after_a_shear_a_law_gets_no_no():
    sheared = "(u[n,m] - u[n+2,m+1])*(u[n+1,m] - u[n+1,m+1]) = p - q"
    report = laxcore.conservation_laws(sheared, check=["u[n,m]", "0"])
    assert report.answer is None and "shear" in report.reason


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["symmetries", "H1", "--check", "a*x"], "holds a, which the equations do not"),
        (["conservation-laws", "H1", "--check", "u*x"], "holds u, which the equations do not"),
        (["symmetries", "H1", "--check", "(x - x12)*(x1 - x2) + q - p"], "moves nothing"),
        (["symmetries", "H1", "--check", "log(x)"], "must be rational"),
        (["symmetries", "H1", "--check", "x3"], "third direction"),
        (["symmetries", "H1", "--check", "x1 = x"], "alone or as x_t"),
        (["symmetries", "H1", "--check", "1", "--order", "2"], "--order is for a search"),
        (["symmetries", "mBSQ", "--check", "x"], "one formula for each field"),
        (["symmetries", "H1", "--check", "__import__('os')"], "error"),
        (["conservation-laws", "H1", "--check", "F + x = x1"], "only a name such as F"),
        (["conservation-laws", "H1", "--check", "x2 = x1"], "only a name such as F"),
        (["conservation-laws", "H1", "--check", "x*log(x)"], "what holds no field"),
        (["conservation-laws", "H1", "--check", "log(log(x))"], "what holds no field"),
        (["conservation-laws", "H1", *["--check", "x"] * 3], "F and then G"),
        (["symmetries", "-e", "x*x12 = x1*x2 + n", "--constants", "n"], "rename n"),
        (["symmetries", "Somos-4"], "needs a quad system"),
    ],
)
def test_refusals(arguments, words, cli):
    code, _, err = cli(*arguments)
    assert code == 2 and words in err
