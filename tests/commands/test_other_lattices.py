"""Every command, strategy, format and backend on faces, signs, sequences and edges."""

import json
import pickle
from fractions import Fraction

import pytest
import sympy

import laxcore
from lattices import ADLER, CUBES, F_V, H1, HIROTA, RHOMBIC, assert_true_pair
from laxcore.printing.latex import formula
from reading import PLAIN
from support import BACKENDS, as_sympy, process, value

KINDS = {
    "faces": "H6-D2",
    "signs": "rhombic-H1",
    "sequences": f"{PLAIN} = p[n+1] - q[m]",
    "edges": "Adler-map",
}
each_kind = pytest.mark.parametrize("system", KINDS.values(), ids=KINDS)


@each_kind
def test_the_backends_agree(system):
    first, *others = (laxcore.derive(system, backend=name, steps=True) for name in BACKENDS)
    assert first.answer is True
    assert others == [first, first]
    assert str(pickle.loads(pickle.dumps(first))) == str(first)


@each_kind
def test_every_format(system):
    result = laxcore.derive(system, steps=True, scaling="all")
    for name in ("text", "latex", "maple", "sage"):
        assert "**" not in result.write(name) or name == "sage"
    exec(result.write("sympy"), script := {})
    for key, matrix in result.definitions().items():
        assert sympy.simplify(script[key] - matrix.to_sympy()).is_zero_matrix
    assert [len(script[side]) for side, _ in result.system.faces] == [1] * len(result.system.faces)


def test_signs_and_sequences_in_print():
    result = laxcore.check(f"{PLAIN} = (-1)^(n+m)*alpha[n+1]^2 - beta[m]")
    assert r"(-1)^{n+m} \alpha_{n+1}^{2} - \beta_{m}" in result.write("latex")
    assert "(-1)^(n+m)*alpha[n+1]^2 - beta[m]" in result.write("maple")
    assert "(-1)**(n + m)*alpha(n+1)**2 - beta(m)" in result.write("sage")
    assert "R_{23}R_{13}R_{12} =" in laxcore.check(ADLER).write("latex")


@pytest.mark.parametrize("system", ["rhombic-H2", "trapezoidal-H1"])
@pytest.mark.parametrize("scaling", ["gauge-search", "determinant"])
def test_the_strategies_that_give_each_edge_its_factor(system, scaling):
    assert_true_pair(result := laxcore.derive(system, scaling=scaling))
    assert result.rational == (scaling == "gauge-search")


@pytest.mark.parametrize("scaling", ["factor-candidate", "alternating"])
def test_those_that_do_not_say_so(scaling):
    result = laxcore.derive("rhombic-H2", scaling=scaling)
    assert (result.answer, result.consistent) == (None, True)
    assert "The matrices differ from edge to edge" in result.reason


def test_alternating_removes_the_radical_of_a_map():
    assert [laxcore.derive("F-IV", scaling=s).rational for s in ("", "alternating")] == [
        False,
        True,
    ]


def test_gauge_where_one_pair_serves_all_edges():
    assert laxcore.gauge(CUBES["sine-Gordon"], "sine-Gordon").answer is True
    gauged = laxcore.derive(ADLER).gauge([["1", "k"], ["0", "2"]])
    assert laxcore.gauge(ADLER, gauged).G.tolist() == [["1", "k"], ["0", "2"]]
    other = {"equations": F_V, "lax": {"L": [["x", "2*k - p - x^2"], ["1", "-x"]]}}
    assert laxcore.gauge(F_V, other).answer is False
    sheared = laxcore.verify("non-autonomous-Hirota-KdV").gauge([["1", "p[n]*x"], ["0", "q[m]"]])
    assert_true_pair(sheared)
    assert laxcore.gauge("non-autonomous-Hirota-KdV", sheared).answer is None


@pytest.mark.parametrize("name", ["rhombic-H1", "H6-D2"])
def test_gauge_says_what_it_cannot_do(name):
    for report in (laxcore.gauge(name, name), laxcore.derive(name).gauge([[1, 1], [0, 1]])):
        assert (report.answer, "one L and one M on all edges" in report.reason) == (None, True)


def test_screen(tmp_path):
    lines = [RHOMBIC, RHOMBIC.replace("n+m", "n"), ADLER, json.dumps(CUBES["Q1"]), HIROTA]
    (path := tmp_path / "candidates.txt").write_text("\n".join(lines))
    found = list(laxcore.screen(path, jobs=1))
    assert [own.consistent for own in found] == [True, False, True, True, False]
    assert {"n", "m", "x"} <= found[1].witness.keys()
    (path := tmp_path / "faces.csv").write_text(f"equation,bottom\n{H1},x13 = x + x1*x3")
    assert [own.consistent for own in laxcore.screen(path, jobs=1)] == [False]


def test_the_options_on_the_command_line():
    bottom = "bottom=(x - x13)*(x1 - x3) = p - k"
    runs = [
        ("-e", H1, "--face", bottom),
        ("-e", "u = y", "-e", "v = x + p - q", "--yang-baxter", "x,y,u,v"),
        ("-e", F_V[0], "-e", F_V[1], "--edges", "x,y"),
    ]
    systems = [
        json.loads(process("check", *own, "--format", "json").stdout)["system"] for own in runs
    ]
    assert list(systems[0]["faces"]) == ["bottom"]
    assert [own["edges"] for own in systems[1:]] == [[["x", "y"]]] * 2
    assert systems[1]["equations"] == ["x2 - y1", "y - (x + p - q)"]


@pytest.mark.parametrize(("period", "shift"), [((3, -1), (2, 0)), ((2, -2), (2, 0))])
def test_integrals_with_signs(period, shift):
    report = laxcore.integrals(RHOMBIC, period)
    assert (report.answer, report.shift, len(report.integrals)) == (True, shift, 1)
    # The lattice itself, solved square by square with the true signs.
    numbers = {"p": 3, "q": 5, "eps": 2}
    A, B = period
    known = {
        site: sympy.Rational(n * n + 2, 7) for n, (_, site) in enumerate(report.sites.values())
    }
    start = dict(zip(report.variables, known.values(), strict=True))

    def x(n, m):
        for own in ((n + A * j, m + B * j) for j in range(-9, 10)):
            if own in known:
                return known[own]
        corners = {"x": x(n - 1, m - 1), "x1": x(n, m - 1), "x2": x(n - 1, m)}
        point = numbers | corners | {"n": n - 1, "m": m - 1, "x12": sympy.Symbol("x12")}
        (known[n, m],) = sympy.solve(value(RHOMBIC, point, sympy.Integer))
        return known[n, m]

    moved = {name: x(n + shift[0], m + shift[1]) for name, (_, (n, m)) in report.sites.items()}
    assert [as_sympy(image).subs(numbers | start) for image in report.map] == list(moved.values())
    integral = as_sympy(report.integrals[0]).subs(numbers)
    assert integral.subs(start) == integral.subs(moved)


def test_integrals_say_what_they_cannot_do():
    with pytest.raises(laxcore.InputError, match="It does after 4,-2"):
        laxcore.integrals(RHOMBIC, (2, -1))
    for system, words in (
        (HIROTA, "does not repeat"),
        ("H6-D2", "not the shifts"),
    ):
        report = laxcore.integrals(system, (2, -1))
        assert (report.answer, words in report.reason) == (None, True)


def test_a_yang_baxter_map_has_integrals():
    report = laxcore.integrals(ADLER, (2, -1))
    point = {name: Fraction(3 + n**3, 7) for n, name in enumerate([*report.variables, "p", "q"])}
    after = point | {n: value(f, point) for n, f in zip(report.variables, report.map, strict=True)}
    assert report.integrals and all(value(f, point) == value(f, after) for f in report.integrals)


def test_the_latex_of_a_pair_with_signs_reads_back():
    result = laxcore.derive("rhombic-H3")
    L = [[formula(entry) for entry in row] for row in result.L]
    assert r"\frac{1 + (-1)^{n+m}}{2}" in L[0][0]
    assert laxcore.verify("rhombic-H3", L=L).scaling == "given"
