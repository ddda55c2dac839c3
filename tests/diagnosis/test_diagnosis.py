import random
import re
import tomllib

import pytest

import laxcore
from families import modified_gelfand_dikii
from laxcore.read import catalogue
from support import H1, H1_CORE, PAPER, Steps, as_sympy, equations, same, turned

H1_M = turned(H1_CORE)
C4 = [*equations("C-4")[:2], "z12 - (x*x12 - delta1)/y - z/y*(p*y1*z2 - q*y2*z1)/(z1 - z2)"]
Q1_WITH_A_TYPO = [["(p-k)*x1 + k*x", "-p*(delta^2*k*(p+k) + x*x1)"], ["p", "-((p-k)*x + k*x1)"]]


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def inverse(rows):
    return as_sympy(rows).inv()


@pytest.mark.parametrize(
    ("L", "M", "expected"),
    [
        (transposed(H1_CORE), None, ["transposed", "inverse"]),
        (inverse(H1_CORE), inverse(H1_M), ["transposed", "inverse"]),
        (H1_M, H1_CORE, ["swapped"]),
        (H1_M, None, ["swapped"]),
        (inverse(H1_M), inverse(H1_CORE), ["transposed+swapped", "inverse+swapped"]),
    ],
)
def test_the_conventions_that_hold_are_named(L, M, expected):
    result = laxcore.verify(H1, L=L, M=M)
    assert (result.answer, result.to_dict()["conventions"]) == (False, expected)
    assert expected[0] in result.summary
    assert "at fault" not in str(result)
    assert "Not a Lax pair" not in str(result)


@pytest.mark.parametrize("name", ["H3", "Q3", "SBSQ", "NLS", "C-2.1"])
def test_conventions_with_scale_factors_and_for_systems(name):
    core, t = PAPER[name]["core"], PAPER[name]["t"][0]
    assert laxcore.verify(name, L=transposed(core), t=t).conventions == ("transposed", "inverse")
    swapped = laxcore.verify(name, L=turned(core), t=turned([[t]])[0][0])
    assert (swapped.answer, swapped.conventions) == (False, ("swapped",))


def test_a_pair_that_is_fake_only_as_it_is_read():
    mkdv = "p*(x*x2 - x1*x12) = q*(x*x1 - x2*x12)"
    result = laxcore.verify(mkdv, L=[["-p", "k/x"], ["k*x1", "-p*x1/x"]])
    assert (result.answer, result.strength) == (False, "fake")
    assert result.conventions == ("transposed", "inverse")
    assert "transposed" in result.summary
    assert "Conventions that hold" in str(result)
    always = laxcore.verify(mkdv, L=[["x1/x", "0"], ["0", "1"]])
    assert (always.strength, always.conventions) == ("fake", ())


def test_a_convention_is_found_under_another_reading_of_the_names():
    L = [["u", "1"], ["alpha - lambda - u*u1", "-u1"]]
    with pytest.warns(UserWarning, match="alpha and beta as parameters"):
        result = laxcore.verify("(u - u12)*(u1 - u2) = alpha - beta", L=L)
    assert (result.answer, result.conventions) == (False, ("transposed", "inverse"))


def test_the_sign_in_the_papers_own_row_of_c4():
    result = laxcore.verify(C4, L=PAPER["C-4"]["core"], t="1/z")
    (repair,) = result.to_dict()["repairs"]
    assert result.answer is False
    assert (repair["where"], repair["entry"], repair["kind"]) == ("equation", 3, "sign")
    assert same(repair["value"], C4[2].replace("- delta1", "+ delta1"))
    assert [(own.number, own.strength) for own in result.implied] == [(3, "strong")]
    assert "-delta1 becomes delta1" in str(result)


def test_a_repair_is_printed_as_before_and_after():
    result = laxcore.verify("Q1", L=Q1_WITH_A_TYPO, t="1/(delta*p + x - x1)")
    assert [(own.where, own.entry) for own in result.repairs] == [("L", (1, 2))]
    assert "before = -p*(delta^2*k*(p + k) + x*x1)\n    after = -p*(delta^2*k*(p - k)" in str(
        result
    )
    assert str(result.residual.factors[0]).startswith("-2*delta**2*k**2")


@pytest.mark.parametrize(
    ("system", "pair", "where", "entry", "value"),
    [
        (
            "H2",
            {"L": PAPER["H2"]["core"], "t": "(p + x + x1)^(1/2)"},
            "t",
            None,
            "(p + x + x1)**(-1/2)",
        ),
        ("H2", {"t": "(p + x - x1)^(-1/2)"}, "t", None, "(p + x + x1)**(-1/2)"),
        ("mKdV", {"t": "1/x", "s": "1/x2"}, "t", None, "1/x1"),
        (H1, {"L": H1_CORE, "M": [["x", "q - k - x*x2"], ["1", "-x1"]]}, "M", (2, 2), "-x2"),
        (H1, {"L": [["x", "p - k - x^2"], ["1", "-x1"]]}, "L", (1, 2), "p - k - x*x1"),
        (H1, {"L": [["x", "p - k - x*x1"], ["0", "-x1"]]}, "L", (2, 1), "1"),
        ("(x - x12)*(x1 + x2) = p - q", {"L": H1_CORE}, "equation", 1, H1),
        ("(x - x12^2)*(x1 - x2) = p - q", {"L": H1_CORE}, "equation", 1, H1),
        ("(x - x12)*(x1 - x2) = 3*p - q", {"L": H1_CORE, "M": H1_M}, "equation", 1, H1),
        (
            ["z1 - x*x1 - y", *equations("BSQ")[1:]],
            {"L": PAPER["BSQ"]["core"], "t": PAPER["BSQ"]["t"][0]},
            "equation",
            1,
            "z1 - x*x1 + y",
        ),
        (
            "(x - x12)*(x1 - x2) = (-1)^(n+m)*(p - q)",
            {"L": [["x", "(-1)^n*(p - k) - x*x1"], ["1", "-x1"]]},
            None,
            None,
            None,
        ),
        (
            "(x - x12)*(x1 - x2) = p[n] - q[m]",
            {"L": [["x", "p[n] - k + x*x1"], ["1", "-x1"]]},
            "L",
            (1, 2),
            "p[n] - k - x*x1",
        ),
    ],
)
def test_where_a_typo_is(system, pair, where, entry, value):
    result = laxcore.verify(system, **pair)
    assert not result.answer
    found = [(own.where, own.entry) for own in result.repairs]
    assert (where, entry) in found if where else not found
    if where:
        own = result.repairs[found.index((where, entry))]
        assert str(own.value) == value or same(own.value, value)


def with_a_typo(rng, rows, fields):
    """One change in the text of one entry, by a rule that knows nothing of laxcore's edits."""
    rows = [list(row) for row in rows]
    i, j = rng.choice([(i, j) for i, row in enumerate(rows) for j, e in enumerate(row) if e != "0"])
    text, slips = rows[i][j], {"sign": [((0, 0), "-")]}
    slips["sign"] += [(m.span(), "+-"[m[0] == "+"]) for m in re.finditer("[-+]", text)]
    for m in re.finditer(r"\b([a-z]+)(\d?)\b(?!\*\*)", text):
        if m[1] in fields:
            other = rng.choice([own for own in ("", "1", "2", "12") if own != m[2]])
            slips.setdefault("shift", []).append((m.span(), m[1] + other))
        name = rng.choice([own for own in (*fields, "p", "q", "k") if own != m[0]])
        slips.setdefault("name", []).append((m.span(), name))
        slips.setdefault("exponent", []).append((m.span(), f"{m[0]}**2"))
        slips.setdefault("coefficient", []).append((m.span(), f"({rng.choice('235')}*{m[0]})"))
    (a, b), new = rng.choice(slips[rng.choice(sorted(slips))])
    rows[i][j] = text[:a] + new + text[b:]
    return rows, (i + 1, j + 1)


@pytest.mark.parametrize("name", PAPER)
def test_a_random_typo_in_each_matrix_of_the_paper_is_repaired(name):
    rng, core, t = random.Random(name), PAPER[name]["core"], PAPER[name]["t"][0]
    fields = laxcore.check(name, quick=True).system.fields
    while True:  # Some slips, such as 2k for k, leave a true pair.
        L, entry = with_a_typo(rng, core, fields)
        if not (result := laxcore.verify(name, L=L, t=t)):
            break
    assert ("L", entry) in [(own.where, own.entry) for own in result.repairs]
    for repair in result.to_dict()["repairs"]:
        mended = {"equations": list(catalogue.find(name)["equations"]), "L": [list(r) for r in L]}
        if repair["where"] == "L":
            mended["L"][repair["entry"][0] - 1][repair["entry"][1] - 1] = repair["value"]
        elif repair["where"] == "equation":
            mended["equations"][repair["entry"] - 1] = repair["value"]
        scale = repair["value"] if repair["where"] == "t" else t
        assert Steps(mended["equations"], L=mended["L"], t=scale).verdict().holds


def test_what_passes_the_random_point_is_offered_only_if_it_is_proved(monkeypatch):
    monkeypatch.setattr("laxcore.diagnosis.trial.Trial.passes", lambda *_: True)
    result = laxcore.verify(H1, L=[["x", "p*k - x*x1^3"], ["7", "-x1"]])
    assert (result.answer, result.repairs, result.conventions) == (False, (), ())


def test_the_equation_that_a_pair_implies_need_not_be_one_edit_away():
    result = laxcore.verify("H3", L=PAPER["H2"]["core"])
    ((number, equation, strength, scaled),) = result.implied
    assert (result.answer, result.repairs, number, strength) == (False, (), 1, "strong")
    assert scaled and "With scale factors supplied, it is a strong" in str(result)
    assert same(equation, equations("H2")[0]) or same(equation, f"-({equations('H2')[0]})")


def test_the_residual_is_that_of_the_matrices_on_the_solutions():
    result = laxcore.verify(H1, L=[["x", "p - k - x*x1"], ["1", "x1"]])
    L, M = result.L.to_sympy(), result.M.to_sympy()
    x, x1, x2, x12 = map(as_sympy, ("x", "x1", "x2", "x12"))
    sides = L.xreplace({x: x2, x1: x12}) * M - M.xreplace({x: x1, x2: x12}) * L
    expected = sides.subs(x12, as_sympy("x - (p - q)/(x1 - x2)"))
    assert (
        (result.residual.to_sympy() - expected)
        .expand()
        .applyfunc(lambda e: e.cancel())
        .is_zero_matrix
    )


def test_a_residual_with_radicals_takes_the_branch_that_leaves_least():
    L = [list(row) for row in PAPER["H3"]["core"]]
    L[0][1] = "delta*(p^2 - k^2) - p*x*x1"
    result = laxcore.verify("H3", L=L, t=PAPER["H3"]["t"][0])
    assert result.residual.factors[0].has_radical
    assert "delta" in result.residual.factors[0].symbols


def test_the_verdict_stands_if_the_time_runs_out_in_the_search(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import time\nfrom laxcore import hookimpl\n"
        "@hookimpl\ndef laxcore_strength():\n    time.sleep(60)\n"
    )
    with pytest.warns(UserWarning, match="time"):
        result = laxcore.verify(H1, L=transposed(H1_CORE), plugins="slow.py", timeout=2)
    assert (result.answer, result.conventions) == (False, ())
    assert "is not zero on a solution" in result.reason


def test_a_page_that_states_the_wrong_convention_is_told_the_right_one():
    page = r"""\[ (x - x_{12})(x_1 - x_2) = p - q \] \[ \psi_1 = \psi L \]
        \[ L = \begin{pmatrix} x & p - k - x x_1 \\ 1 & -x_1 \end{pmatrix} \]"""
    result = laxcore.verify(page)
    assert (result.answer, result.conventions) == (False, ("standard",))
    assert "the pair as it was typed is proved" in result.reason
    assert "not their transposes above" in " ".join(str(result).split())


def test_a_typo_is_placed_as_on_the_page():
    page = r"""\[ (x - x_{12})(x_1 - x_2) = p - q \] \[ \psi_1 = \psi L \]
        \[ L = \begin{pmatrix} x & 1 \\ p - k + x x_1 & -x_1 \end{pmatrix} \]"""
    first = laxcore.verify(page).repairs[0]
    assert (first.where, first.entry, first.kind) == ("L", (2, 1), "sign")


@pytest.mark.parametrize(
    ("key", "i", "j", "old", "new"),
    [
        ("L", 1, 1, "-p*", "p*"),
        ("L", 6, 6, "vah1", "vah"),
        ("M", 5, 6, "k*", "k*q*"),
        ("L", 3, 7, "0", "p"),
    ],
)
def test_a_typo_anywhere_in_a_large_pair(key, i, j, old, new):
    system = modified_gelfand_dikii(9)
    lax = tomllib.loads(laxcore.derive(system).write("toml"))["lax"]
    right = lax[key][i][j]
    lax[key][i][j] = right.replace(old, new)
    first = laxcore.verify({"equations": system, "lax": lax}).repairs[0]
    assert (first.where, first.entry) == (key, (i + 1, j + 1)) and same(first.value, right)


def test_a_typo_in_one_of_many_equations():
    system = modified_gelfand_dikii(8)
    lax = tomllib.loads(laxcore.derive(system).write("toml"))["lax"]
    system[3] = system[3].replace(") - vaa*", ") + vaa*")
    first = laxcore.verify({"equations": system, "lax": lax}).repairs[0]
    assert (first.where, first.entry, first.kind) == ("equation", 4, "sign")
