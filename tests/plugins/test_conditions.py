import json
import pickle
from fractions import Fraction
from itertools import product

import pytest
import sympy

import laxcore
from laxcore.plugin import Run, Undecided
from laxcore_plugins.analyses.conditions import judge as _judge
from support import BACKENDS, value

pytestmark = pytest.mark.filterwarnings("ignore:no lattice parameter")
LEFT = "(x - x12)*(x1 - x2)"
AROUND_H2 = f"{LEFT} + (q - p)*(a*(x + x12) + b*(x1 + x2)) + c*(q^2 - p^2)"
QUADRATIC = "a*x*x1 + b*x2*x12 + c*x*x2 + d*x1*x12 + e*x*x12 + f*x1*x2"
BSQ = ["z1 = x*x1 - y", "z2 = x*x2 - y", "(x2 - x1)*(z - x*x12 + y12) = p - q"]


def words(cases):
    return ["".join(map(str, case.words())) for case in cases]


def holds(case, point):
    def at(formulas):
        return [value(formula, point) for formula in formulas]

    return (
        all(at(case["nonzero"]))
        and at(case["values"].values()) == [point[name] for name in case["values"]]
        and not any(at(case["relations"]))
        and all(any(at(own)) for own in case["not_all_zero"])
    )


def test_around_h2(cli):
    code, out, _ = cli("conditions", "-e", AROUND_H2, "--unknowns", "a,b,c", "--format", "json")
    report = json.loads(out)
    assert (code, report["complete"], report["open"]) == (0, True, [])
    assert [
        (s["values"], s["relations"], s["nonzero"], s["free"]) for s in report["solutions"]
    ] == [
        ({"a": "0", "b": "0"}, [], ["c"], ["c"]),
        ({"b": "a", "c": "a**2"}, [], ["a"], ["a"]),
    ]
    assert [(d["values"], d["consistent"], d["reason"]) for d in report["degenerate"]] == [
        (
            {"a": "0", "b": "0", "c": "0"},
            False,
            "the equation factorises, and no factor is consistent",
        )
    ]
    assert all(laxcore.derive(own["system"]) for own in report["solutions"])


@pytest.mark.parametrize(
    ("family", "names", "grid"),
    [
        (AROUND_H2, "abc", (-1, 0, 1, 2, 4)),
        ("x*x1 + a*x2*x12 + b*x*x2 + c*x*x12 + d*x1*x2", "abcd", (-1, 0, 1)),
        ("a*x + b*x1 + c*x2 + d*x12 + 1", "abcd", (0, 1, 2)),
    ],
)
def test_it_agrees_with_screen_point_by_point(family, names, grid):
    report = laxcore.conditions(family, list(names)).to_dict()
    points = [dict(zip(names, own, strict=True)) for own in product(grid, repeat=len(names))]
    lines = ["".join(f"({point[c]})" if c in point else c for c in family) for point in points]
    found = 0
    for point, screened in zip(points, laxcore.screen(lines, jobs=1, fields="x"), strict=True):
        exact = {name: Fraction(n) for name, n in point.items()}
        solves, degenerate = (
            any(holds(case, exact) for case in report[key]) for key in ("solutions", "degenerate")
        )
        corners = sympy.symbols("x x1 x2 x12")
        polynomial = sympy.expand(sympy.sympify(screened.input))
        factors = [f for f, _ in sympy.factor_list(polynomial)[1] if f.has(*corners)]
        if len(factors) != 1 or all(map(polynomial.has, corners)):
            assert degenerate == (len(factors) != 1), point
        assert screened.error or solves == (screened.consistent is True), point
        found += solves
    assert report["complete"] and found > 1


def test_both_orientations_relations_and_merging():
    report = laxcore.conditions(QUADRATIC, "a,b,c,d,e,f")
    assert report.complete
    assert [(own.orientation, list(map(str, own.relations))) for own in report.solutions] == [
        ("cyclic", ["b**2 - b*d + d**2"]),
        ("ordered", []),
        ("ordered", []),
        ("cyclic", ["b**2 - b*d + d**2"]),
        ("ordered", []),
        ("cyclic", ["b**2 - b*d + d**2"]),
        ("cyclic", []),
        ("cyclic", []),
    ]
    assert [own.reason for own in report.solutions[5:]] == [f"corner {c} is lost" for c in "012"]
    assert "a = 0, b = 0, c = 0, d = 0; with e ≠ 0; f ≠ 0" in words(report.solutions)
    (lost,) = (own for own in report.degenerate if "lost" in own.reason)
    assert (lost.consistent, lost.reason) == (False, "corner 12 is lost, and there is no cube")
    assert words([lost])[0].startswith("b = 0, d = 0, e = 0")
    assert any(own.startswith("d = a*b/c, e = 0, f = 0") for own in words(report.degenerate))


def test_false_cases_go_round_again(monkeypatch):
    expected = laxcore.conditions(AROUND_H2, "a,b,c")
    monkeypatch.setattr(_judge, "_SMALLEST", 1)
    assert words(laxcore.conditions(AROUND_H2, "a,b,c").solutions) == words(expected.solutions)


TRAPEZOIDAL = {
    "equations": ["(x - x1)*(x2 - x12) - p*(1 + eps*x2*x12)"],
    "faces": {
        "bottom": "p*(x - x3)*(x1 - x13) - a*k*(x - x1)*(x3 - x13) - b*p*k*(p - c*k)",
        "left": "(x - x3)*(x2 - x23) - k*(1 + eps*x2*x23)",
        "top": "p*(x2 - x23)*(x12 - x123) - k*(x2 - x12)*(x23 - x123)",
    },
}
MAP = {
    "equations": ["u = y + a*(p - q)/(x + c*y)", "v = x - b*(p - q)/(x + y)"],
    "yang_baxter": [["x", "y", "u", "v"]],
}
FAMILIES = {
    "algebraic": (
        f"{LEFT} + (q - p)*a*(x + x1 + x2 + x12) + 2*(q^2 - p^2)",
        "a",
        ["a = 0", "a**2 - 2 = 0"],
    ),
    "other constants": (AROUND_H2, "b,c", ["b = a, c = a**2"]),
    "all values": ("Q4", "gamma", ["All values"]),
    "names like shifts": (
        f"{LEFT} = a1*p - a2*q + a12*x + a",
        "a,a1,a2,a12",
        ["a = 0, a2 = a1, a12 = 0; with a1 ≠ 0"],
    ),
    "Greek": (f"{LEFT} = (p - q)*(1 + alpha*x)", "α", ["alpha = 0"]),
    "denominators": (f"{LEFT} = (p - q)/a + b*x/(a - 1)", "a,b", ["b = 0; with a ≠ 0; a - 1 ≠ 0"]),
    "a factor cancels": ("x12 = x + (p - q)*(x1 + a)/((x1 - x2)*(x1 + b))", "a,b", ["b = a"]),
    "a factor goes": (f"(1 + a*x)*({LEFT} - p + q)", "a", ["a = 0"]),
    "not all zero": (
        f"{LEFT} = a*(p - q) + b*(p^2 - q^2)",
        "a,b",
        ["All values; with a, b not all zero"],
    ),
    "system": (
        ["z1 = x*x1 - a*y", "z2 = x*x2 - b*y", "(x2 - x1)*(z - c*x*x12 + d*y12) = p - q"],
        "a,b,c,d",
        ["b = a, c = 1, d = a; with a ≠ 0"],
    ),
    "an edge equation appears": (
        ["x12*(x1 - x2) = y1 - y2", "z12*(x1 - x2) = x2*y1 - a*x1*y2 + b*z", BSQ[2]],
        "a,b",
        ["a = 1, b = 0"],
    ),
    "a corner is left free": (
        ["y1 - y2 - y*(a*(x1 - x2)*y + p - q)", "x1 - x2 + x12*((x1 - x2)*y + b*(p - q))"],
        "a,b",
        ["a = 1, b = 1"],
    ),
    "side faces": (TRAPEZOIDAL, "a,b,c", ["a = 1, b = eps, c = 1"]),
    "signs": (
        f"{LEFT} = (p - q)*(1 + a*(1 + (-1)^(n+m))*x1*x2 + b*(1 - (-1)^(n+m))*x*x12)",
        "a,b",
        ["b = a"],
    ),
    "sequences": (f"{LEFT} = p[n+1] - q[m] + a*p[n]", "a", ["a = 0"]),
    "a map": (MAP, "a,b,c", ["a = 0, b = 0", "b = a, c = 1"]),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_complete_answers(name):
    system, unknowns, expected = FAMILIES[name]
    report = laxcore.conditions(system, unknowns)
    assert (report.answer, report.complete, words(report.solutions)) == (True, True, expected)


def test_relations_on_the_unknowns():
    family = f"{LEFT} + (q - p)*(a*(x + x12) + b*(x1 + x2)) - (q^2 - p^2)"
    report = laxcore.conditions(family, "a,b", relations="b^2 = -1")
    assert words(report.solutions) == ["b = a, a**2 + 1 = 0"]
    assert laxcore.conditions(family, "a,b", relations="b^2 = 3").answer is False
    with pytest.warns(UserWarning, match="relations tie b, a"):
        tied = laxcore.conditions(
            f"{LEFT} = p - q + (b - 2)*x + a - 4", "c", relations=["b^2 = a", "c = b"]
        )
    assert words(tied.solutions) == ["c = 2, b = 2, a = 4"]


def test_none_is_an_established_no(cli):
    code, out, _ = cli("conditions", "-e", f"{LEFT} + (q - p)*(x + a*x1*x2)", "--unknowns", "a")
    assert code == 1 and "there are no values of a" in out
    report = laxcore.conditions(f"{LEFT} = a*x", "a")
    assert (report.answer, report.complete, words(report.degenerate)) == (False, True, ["a = 0"])


def test_other_readings_are_tried():
    with pytest.warns(UserWarning, match="alpha and beta as parameters"):
        report = laxcore.conditions(f"{LEFT} = (alpha - beta)*(1 + c*x)", "c")
    assert words(report.solutions) == ["c = 0"]
    family = f"{LEFT} + (q - p)*(I*(x + x12) + b*(x1 + x2)) - (q^2 - p^2)"
    with pytest.warns(UserWarning, match="I as the imaginary unit"):
        assert words(laxcore.conditions(family, "b").solutions) == ["b = I"]
    assert laxcore.conditions(family, "b", constants="I").answer is False


def test_readings_that_disagree_are_refused():
    with pytest.raises(laxcore.InputError, match="depend on how the names are read"):
        laxcore.conditions(f"{LEFT} = p - q + (alpha - u)*(1 - beta/alpha)", "u")


def test_what_cannot_be_solved_is_left_open(cli):
    family = f"{LEFT} = p - q + a*x12^2 + b*x1^2"
    report = laxcore.conditions(family, "a,b")
    assert (report.answer, report.complete) == (None, False)
    assert (words(report.solutions), words(report.open)) == (["a = 0, b = 0"], ["All values"])
    assert "degree 2 in x12" in report.open[0].reason
    assert cli("conditions", "-e", family, "--unknowns", "a", "--unknowns", "b")[0] == 3


HANGS_ON_H2 = """
import time
from laxcore import hookimpl

@hookimpl
def laxcore_check_cube(face):
    if face.system.constants == ("a",):
        time.sleep(100)
"""


def test_the_time_limit_keeps_what_is_known(tmp_path):
    (tmp_path / "hangs.py").write_text(HANGS_ON_H2)
    report = laxcore.conditions(AROUND_H2, "a,b,c", plugins="hangs.py", timeout=4)
    assert (report.answer, report.complete) == (None, False) and "time limit" in report.reason
    assert "b = a, c = a**2" in words(report.open)
    assert any(own.startswith("a = 0, b = 0") for own in words(report.solutions + report.open))


@pytest.mark.parametrize(
    ("system", "unknowns", "cause"),
    [
        (
            AROUND_H2,
            "a,d",
            "the unknown d is not a constant of this system. The constants are a, b, c",
        ),
        (AROUND_H2, "p", "p is a lattice parameter"),
        (AROUND_H2, "x1", "x1 is not a constant"),
        (AROUND_H2, "a+b", "takes names"),
        (AROUND_H2, ",", "at least one name"),
        ("a*(x - x) + x12 - x12 = 0", "a", "0 = 0"),
        (f"{LEFT} = a/(x - x)", "a", "divides by an expression that is zero"),
    ],
)
def test_bad_input(cli, system, unknowns, cause):
    code, out, err = cli("conditions", "-e", system, "--unknowns", unknowns)
    assert (code, out) == (2, "") and cause in err


def test_every_backend_and_format():
    linear = "a*x + b*x1 + x2 + x12"
    first, *others = (laxcore.conditions(linear, "a,b", backend=own) for own in BACKENDS)
    assert others == [first, first] and len(first.solutions) == 2
    first = laxcore.conditions(AROUND_H2, "a,b,c")
    assert pickle.loads(pickle.dumps(first)) == first
    exec(first.write("sympy"), script := {})
    a, b, c = script["unknowns"]
    assert script["solution_2"] == [b - a, c - a**2] and script["nonzero_2"] == [a]
    assert r"$a$ $\ne$ 0" in first.write("latex")
    for format in ("text", "toml", "mathematica", "maple", "sage"):
        assert "a^2" in first.write(format).replace("**", "^")


def test_a_failed_check_points_here(cli):
    def text(*arguments):
        return " ".join(cli("check", *arguments)[1].split())

    assert "laxcore conditions with --unknowns eps." in text("perturbed-H1")
    assert "conditions" not in text("Hirota-KdV") + text("H3")
    assert "conditions" not in text("-e", f"{LEFT} = I*x", "--relation", "I^2 = -1")


def test_a_solution_may_lack_a_corner():
    burgers = "x12*(p*x1 - q*x2) = (p - q)*x1*x2 + x1 - x2"
    report = laxcore.conditions(f"{burgers} + a*x*x1", "a")
    (own,) = report.to_dict()["solutions"]
    assert (report.answer, own["values"], own["reason"]) == (True, {"a": "0"}, "corner 0 is lost")
    assert laxcore.check(own["system"]).answer is True


def test_a_consistent_factor_leaves_no_room_for_a_no(cli):
    family = f"({LEFT} - p + q)*(x + x12) + a*x1"
    code, out, _ = cli("conditions", "-e", "x*(x12 - x1 - x2 + x) + a*x1*x2", "--unknowns", "a")
    assert code == 3 and "the equation factorises, and one factor is consistent" in out
    assert laxcore.conditions(family, "a").answer is None


@pytest.mark.parametrize(
    ("family", "undecided"),
    [(f"{LEFT} = p - q + a*x", ()), (f"{LEFT} = p - q + a*x + x1", ("a",))],
    ids=["the cube closes", "it does not"],
)
def test_a_branch_on_which_the_check_is_undecided_stays_open(family, undecided):
    class Hesitant:
        @laxcore.hookimpl
        def laxcore_check_cube(self, face):
            if face.system.constants == undecided:
                raise Undecided("this one is too hard")

    report = laxcore.conditions(family, "a", plugins=[Hesitant()])
    assert (report.answer, report.complete, report.solutions) == (None, False, ())
    assert "too hard" in report.open[0].reason


def test_a_no_that_the_conditions_do_not_confirm_leaves_the_case_open(monkeypatch):
    no = laxcore.check("perturbed-H1")
    monkeypatch.setattr(Run, "check", lambda run, member: no)
    report = laxcore.conditions(f"{LEFT} = p - q + a*x", "a")
    assert (report.answer, words(report.open)) == (None, ["a = 0"])


@pytest.mark.parametrize(
    "family",
    [
        "(x12 + a*x + x1 + 2*x2)*(x*x12 + x1 + x2 + 1)",
        [f"{LEFT} = p - q", "a*(x*x12 + x1*x2 - 1)"],
        "x12^2 + x1^2 + x2^2 + a*x*x12",
    ],
    ids=["a factor is consistent for a = 2", "an equation is spare", "a corner is lost"],
)
def test_a_degenerate_case_that_is_not_refuted_has_no_verdict(family):
    report = laxcore.conditions(family, "a")
    assert (report.answer, report.degenerate[0].consistent) == (None, None)
