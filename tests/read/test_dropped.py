"""Input that is dropped or guessed decides no verdict."""

import json
from pathlib import Path

import pytest

import laxcore
from reading import H1, KDV, PLAIN, assert_read_as, assert_refused
from support import H1_CORE

EQUATION = f'equations = ["{H1}"]\n'
DISPLAY = rf"{KDV} = \delta (p - q)"


def saved(name, text):
    Path(name).write_text(text)
    return Path(name)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("delta = 0", "'delta' is not known.*--set"),
        ('constraints = ["p = q"]', "'constraints' is not known"),
        ("[values]\ndelta = 0", "'values' is not known"),
        ('[pair]\nL = [["1"]]', "'pair' is not known"),
        ('t = "1/x"', r"t belongs under \[lax\]"),
        ('[result]\nM = [["1"]]', r"M belongs under \[lax\]"),
        ('bottom = "x = x13"', r"bottom belongs under \[faces\]"),
    ],
)
def test_an_unknown_key_or_table_is_refused(more, words):
    assert_refused(saved("a.toml", EQUATION + more), words)


@pytest.mark.filterwarnings("ignore:.*condition is left out")
def test_conditions_in_typed_text():
    assert laxcore.check(f"{PLAIN} = δ*(p - q), x ∈ ℂ").answer is True
    for condition in ("δ ∈ ℤ₂", "δ ∈ Z_2", "x ∈ GL_N", "x ∈ ℂ³"):
        assert_refused(f"{PLAIN} = δ*(p - q), {condition}", "condition is left out")


def test_remarks_are_free():
    remarks = 'Authors = ["A", "B"]\nyear = 2003\n[notes]\nseen = true'
    result = laxcore.check(saved("a.toml", EQUATION + remarks))
    assert (result.answer, result.warnings) == (True, ())


def test_what_is_added_to_a_saved_report_counts():
    report = laxcore.verify(H1, L=H1_CORE).to_dict()
    assert laxcore.verify(saved("a.json", json.dumps(report | {"t": "x"}))).answer is False
    assert_refused(saved("a.json", json.dumps(report | {"lax": {"L": H1_CORE}})), "given twice")
    own = {"system": report["system"], "assume": "p = q"}
    assert_refused(saved("a.json", json.dumps(own)), "'assume' is not known")


@pytest.mark.parametrize(
    "condition",
    [
        r"x \in GL(2, \mathbb{C})",
        r"x \in \mathrm{Mat}_N",
        r"x \in \mathbb{C}^{N \times N}",
        r"x \in \mathbb{R}^3",
        r"x \in \mathcal{A}",
        r"x \in \mathbb{H}",
        r"x \in \{0, 1\}",
        r"\det x \neq 0",
        r"\delta \in \mathbb{Z}_2",
        r"\delta \in \mathbb{Z}/3\mathbb{Z}",
        r"\delta \in \mathbb Z_{2}",
        r"\delta \in \Z_2",
        r"p, q \in \mathbb{F}_7",
        r"\text{for square matrices}",
        r"(\text{mod } 2)",
    ],
)
def test_a_condition_that_could_change_the_verdict_is_refused(condition):
    with pytest.raises(laxcore.InputError):
        laxcore.check(rf"{DISPLAY}, \qquad {condition}")


def test_so_is_one_in_the_running_text():
    page = r"Consider \[ {} \] where ${}$ and so on."
    assert_refused(page.format(DISPLAY, r"x \in GL_2"), "condition is left out")
    assert laxcore.check(page.format(DISPLAY, r"x \in \mathbb{C}")).answer is True
    assert laxcore.check(page.format(DISPLAY, r"\psi \in \mathbb{C}^2")).answer is True


@pytest.mark.filterwarnings("ignore:.*condition is left out")
@pytest.mark.parametrize(
    "condition",
    [
        r"(n, m) \in \mathbb{Z}^2",
        r"x \in \mathbb{CP}^1",
        r"p, q \in \mathbb{C}^*",
        r"\delta \in \mathbb{R} \setminus \{0\}",
        r"p \neq q",
        r"x \in \mathbb{C}",
        r"x \in {\mathbb C}",
        r"x \in \overline{\mathbb{C}}",
        r"x \in \R",
        r"p, q \in \mathbb{R}_{+}",
        r"p, q \in \mathbb R_+",
        r"\delta \in \mathbb{Z}",
        r"\delta \in [0, 1]",
        r"\delta \in \{-1, 1\}",
    ],
)
def test_a_yes_stands_under_an_idle_condition(condition):
    assert laxcore.check(rf"{DISPLAY}, \qquad {condition}").answer is True


def test_a_no_for_generic_values_is_none_for_listed_ones():
    assert_refused(rf"{KDV} = p - q + (\delta^2 - \delta) x, \quad \delta \in \{{0, 1\}}", "--set")


@pytest.mark.parametrize("word", ["bx1", "x2c", "cp", "qx12"])
def test_a_name_that_may_be_a_product_with_a_field_or_a_parameter(word):
    text = f"{PLAIN} = (p - q)*(1 + {word})"
    with pytest.raises(laxcore.InputError, match=r"\*"):
        laxcore.check(text)
    assert laxcore.check(text, constants=word).answer is True


@pytest.mark.parametrize("right", ["p^3 - q3", "a2 - b^2", "p2 - q", "p^2 - q2 + p - q"])
def test_a_power_that_may_have_been_flattened(right):
    assert_refused(f"{PLAIN} = {right}", "flattened")


def test_a_fraction_with_two_readings_needs_one_verdict():
    for text in (f"{PLAIN} = p/3b - q*b/3", f"{PLAIN} = p/3b - q/(3*b)"):
        assert_refused(text, r"not as a/\(b\*c\)")
        assert "a/(b*c)" in next(iter(laxcore.screen([text], jobs=1))).error
    for right, answer in (("(p - q)/3b", True), ("p - q + x/3b", False)):
        with pytest.warns(UserWarning, match="the same either way"):
            assert laxcore.check(f"{PLAIN} = {right}").answer is answer
        assert next(iter(laxcore.screen([f"{PLAIN} = {right}"], jobs=1))).consistent is answer
    with pytest.raises(laxcore.InputError, match="brackets"):
        laxcore.entropy(f"{PLAIN} = (p - q)/3b")


def test_an_undecided_reading_does_not_agree_with_a_decided_one():
    text = f"{PLAIN} = p - q + x12/2x12"
    assert_refused(text, "brackets")
    (line,) = laxcore.screen([text], jobs=1)
    assert ("brackets" in line.error, line.warnings) == (True, ())


def test_a_fraction_in_a_pair_needs_one_verdict_too():
    with pytest.raises(laxcore.InputError, match="brackets"):
        laxcore.verify(H1, L=[["x", "p - k - x/k k x1"], ["1", "-x1"]])


def test_a_number_that_a_space_sets_apart_is_sure():
    assert_read_as(f"{PLAIN} = 1/2 p - q/2", f"{PLAIN} - p/2 + q/2")


@pytest.mark.parametrize(
    "text",
    [
        rf"\[ {KDV} = p% - q \]" + "\n" + r"\]",
        f"${KDV} = (p - q)%(1 + x)\n$",
        rf"{KDV} = \alpha - \be%ta",
        rf"\begin{{equation}} {KDV} = p - q%x_{{1}}" + "\n" + r"\end{equation}",
    ],
)
def test_a_formula_that_goes_on_after_a_comment_sign(text):
    assert_refused(saved("a.tex", text), "what follows this %")


@pytest.mark.parametrize(
    "comment", ["%", "% the potential KdV equation", " % (2.1)", r"%\label{h1}", " % H1, p \\ne q"]
)
def test_a_true_comment_is_skipped(comment):
    assert_read_as(saved("a.tex", f"\\[ {KDV} = p{comment}\n - q \\]"), H1)
