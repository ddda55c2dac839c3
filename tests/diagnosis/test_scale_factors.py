"""A pair is judged as it is printed, and the scale factors that it lacks are a repair."""

import json

import pytest

import laxcore
from laxcore.algebra.expression import Symbol
from laxcore.diagnosis import referee as diagnosis
from support import H1_CORE, PAPER, direct_sum, equations

Q1 = {"equations": equations("Q1"), "lax": {"L": PAPER["Q1"]["core"]}}
RHOMBIC = laxcore.derive("rhombic-H2")
CROSS_RATIO = r"\[ p (x - x_2)(x_1 - x_{12}) = q (x - x_1)(x_2 - x_{12}) \]"
GRID = r"""\begin{pmatrix} (p - k) x_1 + k x & -p x x_1 \\ p & -(p - k) x - k x_1 \end{pmatrix}"""


def scaled(factor, rows):
    return [[f"({factor})*({entry})" for entry in row] for row in rows]


WRONG = {
    "none": ("SBSQ", {"L": PAPER["SBSQ"]["core"]}),
    "a radical is missing": ("H3", {"L": PAPER["H3"]["core"]}),
    "a wrong t": ("H1", {"L": H1_CORE, "t": "x + 1"}),
    "a wrong factor inside": ("H1", {"L": scaled("x + x1", H1_CORE)}),
    "a wrong radical inside": ("H2", {"L": scaled("sqrt(x)", PAPER["H2"]["core"])}),
    "in one block": ("H1", {"L": direct_sum(H1_CORE, scaled("x", H1_CORE))}),
    "with signs": (
        "rhombic-H2",
        {key: [list(map(str, row)) for row in getattr(RHOMBIC, key).core] for key in "LM"},
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_the_repair_is_proved_as_it_is_offered(name):
    system, lax = WRONG[name]
    report = laxcore.verify(system, **lax).to_dict()
    assert (report["holds"], report["fault"]) == (False, "scale")
    (repair,) = (own for own in report["repairs"] if own["kind"] == "scale")
    matrices = {key: lax[key] for key in "LM" if key in lax}
    mended = laxcore.verify({**report["system"], "lax": matrices | repair["factors"]})
    assert (mended.answer, mended.scaling, mended.strength) == (True, "given", repair["strength"])


def test_the_option_and_the_key_leave_the_factor_open(cli, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(Q1))
    assert [cli("verify", "a.json", *more)[0] for more in ([], ["--up-to-scale"])] == [1, 0]
    assert laxcore.verify(Q1 | {"lax": Q1["lax"] | {"up_to_scale": True}}).answer is True
    with pytest.raises(laxcore.InputError, match="true or false"):
        laxcore.verify(Q1 | {"lax": Q1["lax"] | {"up_to_scale": "no"}})


def test_a_wrong_factor_is_then_replaced():
    result = laxcore.verify("H1", L=H1_CORE, t="x", up_to_scale=True)
    assert (result.answer, result.L.tolist()) == (True, H1_CORE)
    assert "only up to scale factors" in result.summary


@pytest.mark.filterwarnings("ignore:.*left open")
@pytest.mark.parametrize(
    ("front", "answer"),
    [
        ("", False),
        (r"\frac{1}{x - x_1}", True),
        (r"\frac{1}{x + x_1}", False),
        ("k", False),
        ("x", False),
        (r"\rho", True),
        (r"\frac{1}{D}", True),
    ],
)
def test_only_an_undefined_letter_leaves_the_factor_open(front, answer):
    assert laxcore.verify(rf"{CROSS_RATIO} \[ L = {front} {GRID} \]").answer is answer


def test_commands_that_only_use_the_pair_take_cores():
    assert laxcore.gauge(Q1, "Q1").equivalent is True
    assert laxcore.integrals(Q1, (2, -1)).answer is True


def test_factors_that_do_not_hold_as_they_would_be_typed_are_not_offered(monkeypatch):
    monkeypatch.setattr(diagnosis, "supplied", lambda *_: {"t": (Symbol("x"),)})
    assert [own.kind for own in laxcore.verify(Q1).repairs] == []
