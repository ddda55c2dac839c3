"""Radicals: one root of unity for the whole matrix, and no simplifying across branches."""

from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import laxcore
from laxcore.method.ratio import branches
from laxcore.plugin import Undecided
from support import BACKENDS, H1, H1_CORE, PAPER, Steps, direct_sum, turned

pytestmark = pytest.mark.usefixtures("verdict_only")
SIGNS = [["1", "1"], ["1", "-1"]]
ANTI_L, ANTI_M = SIGNS, [["1", "-1"], ["-1", "-1"]]
"""These anticommute."""
MIXED = {"L": direct_sum(H1_CORE, ANTI_L), "M": direct_sum(turned(H1_CORE), ANTI_M)}
ROOT = "sqrt(x1/x)"


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    "t",
    [
        ROOT,
        "(x1/x)^(1/4)",
        [ROOT, ROOT, "1", "1"],
        ["1", "1", ROOT, ROOT],
        [ROOT] * 2 + ["sqrt(x/x1)"] * 2,
    ],
)
def test_blocks_that_need_different_signs_are_no_pair(t, backend):
    assert Steps(H1, **MIXED, t=t, backend=backend).verdict().holds is False
    result = laxcore.verify(H1, **MIXED, t=t, backend=backend)
    assert (result.answer, result.holds) == (False, False)
    assert result.to_dict()["entry"][0] in (3, 4)


def test_blocks_that_need_the_same_sign_share_it():
    for L, M in ((H1_CORE, turned(H1_CORE)), (ANTI_L, ANTI_M)):
        verdict = Steps(H1, L=direct_sum(L, L), M=direct_sum(M, M), t=ROOT).verdict()
        assert (verdict.holds, verdict.root) == (True, 2)


def test_a_root_that_does_not_cancel_serves_every_block_that_holds_it():
    core, t = PAPER["H2"]["core"], PAPER["H2"]["t"][0]

    def times(a, b):
        return [[f"({x})*({y})" for x in row for y in other] for row in a for other in b]

    def pair(L, M):
        return {
            "L": direct_sum(core, times(core, L)),
            "M": direct_sum(turned(core), times(turned(core), M)),
        }

    assert laxcore.verify("H2", **pair(SIGNS, SIGNS), t=t).holds is True
    result = laxcore.verify("H2", **pair(ANTI_L, ANTI_M), t=t)
    assert result.holds is False
    assert "one must serve the whole matrix" in result.reason
    assert len(result.to_dict()["witness_values"]) == 4


def test_cube_roots_of_unity_must_agree_too():
    cycle = [["0", "1", "0"], ["0", "0", "1"], ["1", "0", "0"]]
    pair = {
        "L": direct_sum(H1_CORE, [["1", "0", "0"], ["0", "w", "0"], ["0", "0", "w^2"]]),
        "M": direct_sum(turned(H1_CORE), cycle),
    }
    assert laxcore.verify(H1, **pair, t="(x1/x)^(1/3)", relations="w^2 + w + 1").holds is False
    clock = [row[2:] for row in pair["L"][2:]]
    twice = {"L": direct_sum(clock, clock), "M": direct_sum(cycle, cycle)}
    assert Steps(H1, **twice, t="(x1/x)^(1/3)", relations="w^2 + w + 1").verdict().holds is True


def test_one_root_written_in_two_ways_is_not_given_two_branches():
    with pytest.raises(Undecided, match="written in two ways"):
        Steps(H1, **MIXED, t=[ROOT] * 2 + ["sqrt(x*x1)/x"] * 2).verdict()


def test_blocks_with_roots_of_their_own_say_that_the_branches_must_match():
    result = laxcore.derive("two-component-H2", scaling="determinant")
    assert result.answer is True
    assert "chosen to match between the blocks" in result.summary


def test_a_root_of_parameters_that_cancels_needs_no_caveat():
    result = laxcore.verify(H1, L=H1_CORE, t="sqrt(p)")
    assert (result.answer, result.to_dict()["root_of_unity"]) == (True, 1)


def with_entry(entry, **options):
    return laxcore.verify(H1, L=[["x", f"{entry} - x*x1"], ["1", "-x1"]], **options)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    "entry",
    [
        "sqrt((k - p)^2)",
        "sqrt((p - k)^2)",
        "sqrt(p^2) - k",
        "((p - k)^3)^(1/3)",
        "((p - k)^(4/3))^(3/4)",
        "sqrt((p - k)*(x - x1))*sqrt((p - k)/(x - x1))",
    ],
)
def test_a_root_of_a_power_is_not_simplified(entry, backend):
    result = with_entry(entry, backend=backend)
    assert (result.answer, result.holds) == (None, None)
    assert "branch" in result.reason


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("one", "holds"),
    [
        ("-sqrt(-1)*sqrt(-4)/2", True),
        ("sqrt(-1)*sqrt(-4)/2", False),
        ("-sqrt(-2)*sqrt(-8)/4", True),
        ("sqrt(-9)/sqrt(-4)*2/3", True),
        ("sqrt(2)*sqrt(18)/6", True),
        ("8^(2/3)/4", True),
        ("sqrt(x + 1)^2/(x + 1)", True),
        ("sqrt(x - p)*sqrt(x - p)/(p - x)", False),
    ],
)
def test_roots_of_numbers_have_their_principal_values(one, holds, backend):
    assert with_entry(f"({one})*(p - k)", backend=backend).holds is holds


@pytest.mark.filterwarnings("ignore:roots of different radicands")
@pytest.mark.parametrize(
    ("one", "holds"),
    [
        ("sqrt(4*x - 4*p)/sqrt(x - p)/2", True),
        ("sqrt(4*x - 4*p)*sqrt(x - p)/(2*x - 2*p)", True),
        ("sqrt(4*p - 4*x)*sqrt(p - x)/(2*p - 2*x)", True),
        ("sqrt(4*p - 4*x)*sqrt(p - x)/(2*x - 2*p)", False),
        ("sqrt(x*x1)*sqrt(x/x1)/x", True),
        ("sqrt(x - p)/sqrt(p - x)", None),
        ("sqrt(-x)*sqrt(x)/x", None),
        ("sqrt(-x)*sqrt(-4*x)/(2*x)", None),
        ("(-8)^(1/3)/(-2)", None),
        ("sqrt(2)", False),
    ],
)
def test_different_radicands_are_matched_only_where_positivity_fixes_the_sign(one, holds):
    assert with_entry(f"({one})*(p - k)").holds is holds


@given(st.lists(st.lists(st.integers(0, 5), min_size=2, max_size=2), min_size=1, max_size=3))
def test_the_weights_generate_all_for_which_the_roots_drop_out(sixths):
    roots = [{key: Fraction(n, 6) for key, n in enumerate(own) if n} for own in sixths]
    blocks = range(len(roots))
    basis = branches._kernel(roots, [{b: 1} for b in blocks])

    def drops(weights):
        return all(sum(n * sixths[b][key] for b, n in weights.items()) % 6 == 0 for key in (0, 1))

    # A sublattice of the right index is the whole.
    count = sum(drops(dict(enumerate(n))) for n in product(range(6), repeat=len(roots)))
    index = abs(sympy.Matrix([[w.get(b, 0) for b in blocks] for w in basis]).det())
    assert all(map(drops, basis))
    assert index * count == 6 ** len(roots)


def test_a_cube_root_of_parameters_cancels_around_the_square():
    assert Steps(H1, L=H1_CORE, t="p^(1/3)").verdict().root == 1
