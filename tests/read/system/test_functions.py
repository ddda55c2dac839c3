"""Functions and roots of parameters. The judge evaluates the functions themselves."""

import json
import random
import re

import pytest
import sympy

import laxcore
from support import mp

_P = re.compile(r"\bp\b")
KDV = "(x - x12)*(x1 - x2)"
x, x1, x2, x12, p, q, k = sympy.symbols("x x1 x2 x12 p q k")
JACOBI = {
    name: lambda u, modulus, name=name: mp.ellipfun(name, u, k=modulus)
    for name in ("sn", "cn", "dn")
}
Q4 = (
    "sn(p, kappa)*(x*x1 + x2*x12) - sn(q, kappa)*(x*x2 + x1*x12) - sn(p - q, kappa)*"
    "(x*x12 + x1*x2 - sn(p, kappa)*sn(q, kappa)*(1 + kappa^2*x*x1*x2*x12))"
)


def q3(f, difference="p - q", a="p", b="q"):
    return (
        f"{f}({a})*(x*x1 + x2*x12) - {f}({b})*(x*x2 + x1*x12) - {f}({difference})*(x*x12 + x1*x2)"
    )


def h1(f):
    return f"{KDV} - ({f}) + ({re.sub(_P, 'q', f)})"


def assert_true_in_the_functions(result, equation):
    assert result.holds is True, result.reason
    Q = sympy.sympify(equation, {"i": sympy.I})
    L, M = (own.to_sympy() for own in (result.L, result.M))
    left = L.subs({x: x2, x1: x12}, simultaneous=True) * M
    right = M.subs({x: x1, x2: x12}, simultaneous=True) * L
    names = sorted((Q.free_symbols | L.free_symbols | M.free_symbols) - {x12}, key=str)
    rng = random.Random(7)
    point = [mp.mpf(rng.uniform(0.2, 0.9)) for own in names]

    def at(formula, far):
        function = sympy.lambdify([*names, x12], formula, [JACOBI, "mpmath"])
        return mp.mpmathify(function(*point, mp.mpmathify(far)))

    def distance(far):
        return max(abs(at(a, far) ** 2 - at(b, far) ** 2) for a, b in zip(left, right, strict=True))

    solution = at(Q, 0) / (at(Q, 0) - at(Q, 1))
    assert distance(solution) < 1e-8 < 1e-4 < distance(solution + 1)


@pytest.mark.parametrize(
    "equation",
    [
        q3("sin"),
        q3("sinh"),
        q3("sin", "2*p - 2*q", "2*p", "2*q"),
        q3("sin", "(p - q)/2", "p/2", "q/2"),
        q3("sinh", "c*(p - q)", "c*p", "c*q"),
        q3("sinh", "i*p - i*q", "i*p", "i*q"),
        q3("cos", "p - q + pi/2", "p + pi/2", "q + pi/2"),
        q3("sin", "p - q").replace("sin(p)", "2*sin(p/2)*cos(p/2)"),
        q3("sinh").replace("sinh(p)", "(exp(p) - exp(-p))/2"),
        Q4,
        h1("exp(p)"),
        h1("exp(3*p) + exp(p/2)"),
        h1("tan(p)"),
        h1("coth(p) + sech(p)"),
        h1("sin(3*p) + cos(p + c)"),
        h1("cn(p, kappa)*dn(2*p, kappa)"),
        f"{KDV} - sin(p - q)*sin(p + q)",
        f"{KDV} - sin(p - q)/(cos(p)*cos(q))",
        h1("sqrt(p)"),
        h1("(p + 1)^(1/3) + sqrt(2*p)"),
        h1("exp(sqrt(p))"),
        "sqrt(1 + p^2)*(x*x1 + x2*x12) - sqrt(1 + q^2)*(x*x2 + x1*x12)",
        "sqrt(p/q)*(x*x1 + x2*x12) - (x*x2 + x1*x12)",
    ],
)
@pytest.mark.filterwarnings("ignore:roots of different radicands")
def test_a_pair_in_the_users_functions(equation):
    assert_true_in_the_functions(laxcore.derive(equation), equation)


@pytest.mark.parametrize(
    "equation",
    [
        q3("sin", "p + q"),
        q3("tan"),
        f"{KDV} - sin(p - q)",
        f"{KDV} - exp(p - q) + 1",
        Q4.replace("kappa^2*x", "kappa*x"),
    ],
)
def test_a_wrong_function_is_refuted(equation):
    assert laxcore.check(equation).consistent is False


@pytest.mark.parametrize(
    ("right", "words"),
    [
        ("sin(p*q)", "ties the parameters of two directions"),
        ("sqrt(p - q)", "ties the parameters of two directions"),
        ("sqrt(p^2) - sqrt(q^2)", "another value on another branch"),
    ],
)
def test_what_has_no_names_is_undecided(right, words):
    result = laxcore.check(f"{KDV} = {right}")
    assert result.answer is None and words in result.reason


@pytest.mark.parametrize(
    ("zero", "known"),
    [
        ("exp(i*c) - cos(c) - i*sin(c)", True),
        ("sqrt(2)*sqrt(3) - sqrt(6)", True),
        ("sn(c, 0) - sin(c)", True),
        ("sin(sqrt(c)^2) - sin(c)", True),
        ("sin(pi/5)^2 - (5 - sqrt(5))/8", False),
        ("sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)", False),
        ("sqrt(c^2 - 1) - sqrt(c - 1)*sqrt(c + 1)", False),
        ("sn(c, 2) - sn(2*c, 1/2)/2", False),
        ("exp(c/(c + 1))*exp(1/(c + 1)) - exp(1)", False),
    ],
)
@pytest.mark.filterwarnings("ignore:roots of different radicands")
def test_an_identity_that_is_not_known_gives_no_wrong_no(zero, known):
    assert laxcore.check(f"{KDV} = p - q + ({zero})*x").answer is (known or None)


def test_a_pair_is_verified_in_other_functions_than_the_equations():
    L = [["x", "2*sinh(p) - k - x*x1"], ["1", "-x1"]]
    assert laxcore.verify(f"{KDV} = exp(p) - exp(-p) - 2*sinh(q)", L=L).holds is True
    assert laxcore.verify(f"{KDV} = exp(p) - exp(q)", L=L).holds is False


def test_results_are_shown_in_the_functions_and_stored_with_names():
    result = laxcore.derive(q3("sin"))
    assert "sin(k)*x + sin(p - k)*x1" in str(result)
    assert r"\sin(p - k)" in result.write("latex")
    system = result.to_dict()["system"]
    assert system["definitions"]["sin_p"] == "sin(p)"
    assert system["relations"] == ["sin_p**2 + cos_p**2 - 1"]
    assert "sin_k" in result.L.tolist()[0][0]


@pytest.mark.parametrize("format", ["json", "toml", "mathematica", "latex"])
@pytest.mark.parametrize(
    "equation", [q3("sin"), Q4, h1("sqrt(p + 1)"), f"{KDV} - exp(p[n]) + exp(q[m])"]
)
def test_a_saved_pair_is_read_back(equation, format, tmp_path):
    result = laxcore.derive(equation)
    path = tmp_path / f"pair.{ {'mathematica': 'm', 'latex': 'tex'}.get(format, format) }"
    path.write_text(result.write(format, bare=format == "latex"), encoding="utf-8")
    again = laxcore.verify(path)
    assert again.holds is True
    if "[" not in equation or format != "latex":  # There p_n is a name, as no shift reaches it.
        assert set(again.system.definitions.values()) == set(result.system.definitions.values())


def test_a_saved_name_means_what_its_definition_says(tmp_path):
    report = laxcore.derive(h1("sin(p) + cos(p)")).to_dict()
    report["system"]["definitions"]["cos_q"] = "cos(2*q)"
    report["M"][0][1] = report["M"][0][1].replace("cos_q", "cos(q)")
    (tmp_path / "a.json").write_text(json.dumps(report))
    assert laxcore.verify(tmp_path / "a.json").holds is False


def test_the_script_for_sympy_has_the_functions():
    names = {}
    exec(laxcore.derive(q3("sin")).write("sympy"), names)
    assert names["L"].free_symbols == {x, x1, p, k}
    assert names["L"].has(sympy.sin(p))
    exec(laxcore.derive(Q4).write("sympy"), names)
    assert names["L"].has(sympy.Function("sn")(p, sympy.Symbol("kappa")))


def test_each_script_has_its_own_custom_for_the_modulus():
    result = laxcore.derive(f"{KDV} = sn(p, kappa) - sn(q, kappa)")
    assert "JacobiSN(p, kappa)" in result.write("maple")
    assert "JacobiSN[p, kappa^2]" in result.write("mathematica")
    assert "jacobi_sn(p, kappa**2)" in result.write("sage")


def test_pi_and_i_are_sympys_own():
    result = laxcore.derive(f"{KDV} = exp(i*p)*cos(pi/7) - exp(i*q)*cos(pi/7)")
    assert result.L.to_sympy().free_symbols == {x, x1, p, k}


@pytest.mark.parametrize(
    "system",
    [
        sympy.sympify(q3("sin")),
        r"\sin p\,(xx_1+x_2x_{12}) - \sin q\,(xx_2+x_1x_{12}) = \sin(p-q)(xx_{12}+x_1x_2)",
        q3("Sin")
        .replace("Sin(p)", "Sin[p]")
        .replace("Sin(q)", "Sin[q]")
        .replace("Sin(p - q)", "Sin[p - q]"),
    ],
)
def test_every_reader_takes_them(system):
    assert_true_in_the_functions(laxcore.derive(system), q3("sin"))


def test_a_value_is_set_before_the_functions_get_names():
    result = laxcore.derive(Q4, set={"kappa": 0})
    assert {str(own) for own in result.system.definitions.values()} >= {"sin(p)", "cos(p)"}
    assert_true_in_the_functions(result, Q4.replace("kappa", "0"))


def test_a_guessed_modulus_gives_a_yes_but_never_a_no():
    bare = Q4.replace(", kappa", "")
    with pytest.warns(UserWarning, match="kappa is taken for it"):
        assert laxcore.check(bare).consistent is True
    with pytest.raises(laxcore.InputError, match="has no modulus"):
        laxcore.check(bare.replace("kappa^2", "kappa"))


@pytest.mark.parametrize(
    ("right", "words"),
    [("sin(61*p) + sin(p)", "60"), ("sin(a + b + c + d + f + g + p)", "6")],
)
def test_limits(right, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.check(f"{KDV} = {right}")


@pytest.mark.filterwarnings("ignore:no lattice parameter")
def test_other_readings_are_tried_where_a_no_is_held_back():
    result = laxcore.check(f"{KDV} = sin(a + pi/5) - sin(b + pi/5)")
    assert (result.consistent, result.system.parameters[0][:2]) == (True, ("a", "b"))
    assert laxcore.check(f"{KDV} = sin(a + pi/5) - sin(b + pi/7)").answer is None


def test_a_root_of_the_modulus_is_no_relation_for_it():
    scaled = Q4.replace("(1 + kappa^2*", "kappa*(1 + ")
    assert laxcore.check(f"sqrt(kappa)*({scaled})").consistent is True
    assert laxcore.check(scaled.replace("kappa*(1", "sqrt(kappa)*(1")).consistent is False


@pytest.mark.parametrize(("first", "second", "consistent"), [(2, 1, True), (1, 2, False)])
def test_q3_with_the_roots_of_the_lattice_kdv_family(first, second, consistent):
    P, Q = (f"sqrt(({own}^2 - a^2)*({own}^2 - b^2))" for own in "pq")
    equation = (
        f"{P}*(x*x{first} + x{second}*x12) - {Q}*(x*x{second} + x{first}*x12)"
        f" = (p^2 - q^2)*(x1*x2 + x*x12 + delta^2/(4*{P}*{Q}))"
    )
    assert laxcore.check(equation).consistent is consistent


@pytest.mark.parametrize("name", [r"\operatorname{sh}", r"\mathrm{tg}\,", r"{\rm sc}\,"])
def test_other_names_of_functions_are_not_taken_for_constants(name):
    with pytest.raises(laxcore.InputError, match="looks like a function"):
        laxcore.check(f"(x - x_{{12}})(x_1 - x_2) = {name} p - {name} q")


def test_an_unknown_operator_is_refused():
    with pytest.raises(laxcore.InputError, match="erf is set as a function"):
        laxcore.check(r"(x - x_{12})(x_1 - x_2) = \operatorname{erf} p - \operatorname{erf} q")


def test_gauge_keeps_the_meaning_of_i():
    equation = f"{KDV} = exp(i*p) - exp(i*q)"
    first = {"equations": [equation], "lax": {"L": [["x", "exp(i*p) - k - x*x1"], ["1", "-x1"]]}}
    entry = "cos(p) + i*sin(p) - k - x*x1"
    second = {"equations": [equation], "lax": {"L": [["x", entry], ["1", "-x1"]]}}
    assert laxcore.gauge(first, second).equivalent is True


def test_a_field_of_numbers_removes_a_radical():
    Q1 = "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) + delta^2*p*q*(p - q)"
    for system, options in ((Q1, {"relations": "delta^2 = -1"}), ("Q1", {"set": {"delta": "I"}})):
        result = laxcore.derive(system, **options)
        assert (result.holds, result.rational) == (True, True)


ONE_ANGLE = ["sin(pi*p) - sin(pi*q)", "exp(phi*p) - exp(q*phi)", "tanh(psi*p/2) - tanh(psi*q/2)"]


@pytest.mark.parametrize("right", [*ONE_ANGLE, "sn(pi*p, kappa) - sn(q*pi, kappa)"])
def test_one_angle_has_one_name_though_a_constant_sorts_between_the_parameters(right):
    assert laxcore.check(f"{KDV} = {right}").consistent is True


@pytest.mark.parametrize("right", ONE_ANGLE)
def test_the_recheck_rejects_a_witness_with_two_values_for_one_angle(right, monkeypatch):
    from laxcore.read.system.functions import addition

    monkeypatch.setattr(addition._Addition, "_split", _unsorted(addition))
    result = laxcore.check(f"{KDV} = {right}")
    assert result.answer is None
    assert "the witness does not show" in result.reason


def _unsorted(addition):
    def split(self, call):
        for monomial, coefficient in addition.terms_of(call.arguments[0]):
            formula = addition.product_of(monomial)
            column = self._new.column_of(formula, call)
            moved = self._new.moved(formula, column, addition.FIRST)
            yield addition._Term(
                addition._Angle(addition._family(call), moved), coefficient, column
            )

    return split
