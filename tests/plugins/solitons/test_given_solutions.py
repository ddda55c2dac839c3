"""`solitons --check`: the verdict on a formula as a user types it."""

import json
from math import prod

import pytest
import sympy

import laxcore
from support import value

WAVE = "x12 - x1 - x2 + x"
ONE = ["x = a*n + b*m + k*(1 - rho)/(1 + rho)", "p = r - a^2", "q = r - b^2"]
RHO = "c*((a + k)/(a - k))^n*((b + k)/(b - k))^m"
IN_SPACE = (
    "(q - r)*u[i+1,j,k]*u[i,j+1,k+1] + (r - p)*u[i,j+1,k]*u[i+1,j,k+1]"
    " + (p - q)*u[i,j,k+1]*u[i+1,j+1,k]"
)
n, m, p, q = sympy.symbols("n m p q")

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")


def indexed(a, b):
    return f"(u[{a},{b}] - u[{a}+1,{b}+1])*(u[{a}+1,{b}] - u[{a},{b}+1]) = 3"


@pytest.mark.parametrize(
    ("system", "true", "false"),
    [
        ("H1", ["a*n + b*m", "p = r - a^2", "q = r - b^2"], "a*n + b*m"),
        ("H1", "x[n,m] = sqrt(r - p)*n + sqrt(r - q)*m", "sqrt(p)*n + sqrt(q)*m"),
        ("H1", r"x_{n,m} = \sqrt{r-p}\, n + \sqrt{r-q}\, m", r"\sqrt{r-q}\, n + \sqrt{r-p}\, m"),
        ("H1", "I*sqrt(p)*n + I*sqrt(q)*m", "I*sqrt(p)*n + sqrt(q)*m"),
        ("H1", sympy.I * (sympy.sqrt(p) * n + sympy.sqrt(q) * m), sympy.I * (p * n + q * m)),
        ("H1", [f"rho = {RHO}", *ONE], [f"rho = {RHO.replace('^m', '^(-m)')}", *ONE]),
        ("H1", [f"rho_{{n,m}} = {RHO}", ONE[0].replace("rho", "rho_{n,m}"), *ONE[1:]], ONE[:1]),
        ("H1", ["(-1)^n*a/2 + (-1)^m*b/2", *ONE[1:]], ["(-1)^n*a + (-1)^m*b", *ONE[1:]]),
        ("mBSQ", {"x": 1, "y": "c"}, ["1", "n + 2"]),
        (indexed("m", "n"), "m + 2*n", "n + 2*m"),
        (indexed("i", "j"), "u[i,j] = i + 2*j", "j + 2*i"),
        (indexed("k", "l"), "k + 2*l", "l + 2*k"),
        (indexed("p", "q"), "p + 2*q", "q + 2*p"),
        ({"equations": [indexed("k", "l")], "parameters": "a,b,k"}, "k + 2*l", "l + 2*k"),
        (IN_SPACE, "1 + i/p + j/q + k/r", "1 + i/p + j/q + k/p"),
        (f"{WAVE} = p", ["l*n*m", "p = l"], "l*n*m"),
        ("(u[n,m] - u[n+2,m+1])*(u[n+1,m] - u[n+1,m+1]) = 3", "n + m", "n + 2*m"),
        ("u[n+1,m] + u[n-1,m] + u[n,m+1] + u[n,m-1] = 4*u[n,m]", "n^2 - m^2", "n^2 + m^2"),
        ("x12 - x1 - x2 + x = 4*(-1)^(n+m)", "(-1)^(n+m)", "(-1)^n"),
        (WAVE, "4^n*3^m - 2^(2*n)*3^m + n^5", "4^n*3^m - 2^n*3^m"),
        (WAVE, "(I^(2*n) - (-1)^n)*m", "(I^n - (-1)^n)*m"),
    ],
    ids=str,
)
def test_a_solution_and_one_that_is_nearly_one(system, true, false):
    assert laxcore.solitons(system, check=true).answer is True
    assert laxcore.solitons(system, check=false).answer is False


def test_a_no_has_its_site_and_what_would_mend_it(cli):
    code, out, _ = cli("solitons", "H1", "--check", "a*n + b*m", "--format", "json")
    report = json.loads(out)
    point = {name: value(own, {}) for name, own in report["witness"].items()}
    assert (code, report["conditions"]) == (1, ["a**2 - b**2 + p - q"])
    assert point["x12"] == value("a*(n + 1) + b*(m + 1)", point)
    assert value(report["system"]["equations"][0], point) != 0


def test_what_is_printed_passes_the_check(cli):
    report = laxcore.solitons("H3", 2).to_dict()
    every = report["values"] | report["definitions"] | report["solution"]
    items = [part for name, own in every.items() for part in ("--check", f"{name} = {own}")]
    assert cli("solitons", "H3", *items)[0] == 0


def test_holding_at_the_sites_that_are_tried_is_no_proof():
    formula = prod(n - i - j for i in (0, 1, 2, 4, -5, 17) for j in (0, 1)) * m
    report = laxcore.solitons(WAVE, check=formula)
    assert report.answer is None and "no identity" in report.reason


def test_a_formula_that_depends_on_the_choice_of_a_root_gets_no_verdict():
    assert laxcore.solitons(WAVE, check="(sqrt(a^2) - a)*n*m").answer is None


def test_no_failure_counts_where_a_number_was_rounded():
    x, x1, x2, x12 = sympy.symbols("x x1 x2 x12")
    report = laxcore.solitons((x - x12) * (x1 - x2) - 1 / 3 * 2**0.5, check="n/3 + 2*m/3")
    assert report.answer is None and "rounded" in report.reason


@pytest.mark.filterwarnings("ignore:.*Gp and Gq")
def test_no_failure_counts_where_the_equation_has_another_reading():
    equation = "x12 - x1 - x2 + x = Gp - Gq + p - q"
    assert laxcore.solitons(equation, check="(Gp - Gq + p - q)*n*m").answer is True
    with pytest.raises(laxcore.InputError, match="For a product"):
        laxcore.solitons(equation, check="(G + 1)*(p - q)*n*m")


def test_no_failure_counts_where_the_terms_of_sequences_have_relations():
    equation = "x12 - x1 - x2 + x = P[n]^2 - p[n]^3 + q[m] - Q[m]"
    system = {"equations": [equation], "relations": ["P[n]^2 = p[n]^3 + 1"]}
    assert laxcore.solitons(system, check="n*m").answer is None


def test_a_formula_at_which_the_equation_is_not_defined_is_no_solution():
    with pytest.raises(laxcore.InputError, match="divides by zero"):
        laxcore.solitons("(x - x1)/(x - x2) = p*(x2 - x12)/(q*(x1 - x12))", check="c")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("1/(n - n)", "divides by zero"),
        ("0^n", "divides by zero"),
        ("n^m", "must not depend on the site"),
        ("2^(n*m)", "must be linear"),
        ("tanh(a*n)", "plane wave as a"),
        ("sqrt(n)", "under a root"),
        ("x1", "is a field"),
        (["a = b", "b = a", "a"], "by itself"),
        (["n", "m"], "more than one formula"),
        (["a = 1"], "needs a formula for x"),
        (["n", "p = n"], "must not depend on the site"),
        (["rho = 2^n", "rho1 - rho"], "cannot be shifted"),
        ("x[m,n] = m + 2*n", "the indices are n, m"),
        ("a*i + b*j", "the indices are n, m"),
        ("x1 = n", "is no name"),
        ("__import__('os')", "no meaning"),
    ],
    ids=str,
)
def test_what_cannot_be_judged_is_refused(formula, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.solitons("H1", check=formula)


def test_an_index_k_is_not_also_the_spectral_parameter():
    equation = indexed("k", "l").replace("3", "p - q")
    assert "p - kappa - u[k,l]*u[k+1,l]" in str(laxcore.derive(equation))
    assert laxcore.symmetries(equation, check="k").answer is False
    assert laxcore.symmetries(indexed("p", "q"), check="p").answer is False
    assert laxcore.derive(IN_SPACE).system.parameters == (("p", "q", "r", "kappa"),)


def test_no_new_constant_has_the_name_of_an_index():
    text = str(laxcore.solitons(indexed("r", "a").replace("3", "p - q")))
    assert "p = s - alpha^2" in text and "xi = alpha*r + b*a + c0" in text


@pytest.mark.parametrize("check", ["n*(n - 1)*m/2", None])
def test_a_constant_called_n_is_not_taken_for_the_index(check):
    with pytest.raises(laxcore.InputError, match="rename n"):
        laxcore.solitons(f"{WAVE} = n", constants="n", check=check)
