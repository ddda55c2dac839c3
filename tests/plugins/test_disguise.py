"""A Möbius map on each field changes no verdict, and no size of a pair."""

import pickle
from fractions import Fraction

import pytest
import sympy

import laxcore
from disguises import disguised, moebius_maps
from laxcore.plugin import Strategy
from support import PAPER, Steps, as_sympy, assert_true_pair, equations, value

MAPS = (2, 3, 1, -5), (3, -1, 1, 4), (1, 2, 2, -7)
INVERSE = 0, 1, 1, 0
SYSTEMS = [name for name in PAPER if len(equations(name)) > 1]


def in_disguise(name, maps=MAPS):
    return disguised(equations(name), dict(zip("xyz", maps, strict=False)))


def assert_as_good_as(name, result):
    assert_true_pair(result)
    plain = laxcore.derive(name)
    assert len(result.L) == len(plain.L)
    for key in ("strength", "tetrahedron", "essential", "irreducible"):
        assert result.to_dict().get(key) == plain.to_dict().get(key)


@pytest.mark.parametrize("name", PAPER)
def test_the_systems_of_the_paper(name):
    assert_as_good_as(name, laxcore.derive(in_disguise(name)))


@pytest.mark.parametrize("name", SYSTEMS)
def test_every_field_inverted(name):
    assert_as_good_as(name, laxcore.derive(in_disguise(name, [INVERSE] * 3)))


@pytest.mark.parametrize("name", ["BSQ", "mBSQ", "C-2.1"])
@pytest.mark.parametrize("own", [MAPS[0], INVERSE, (1, 2, 0, 1)])
def test_one_field_alone(name, own):
    assert_as_good_as(name, laxcore.derive(disguised(equations(name), {"x": own})))


def test_the_maps_need_not_show_in_the_input():
    typed = disguised(equations("SBSQ"), moebius_maps("xyz", 3))
    expanded = [str(sympy.expand(sympy.numer(sympy.together(as_sympy(own))))) for own in typed]
    assert_as_good_as("SBSQ", laxcore.derive(expanded))


def test_the_maps_may_hold_constants():
    result = laxcore.derive(in_disguise("mBSQ", [(1, "a", 1, "b"), ("c", 1, 1, 0)]))
    assert_as_good_as("mBSQ", result)
    assert result.stages.face.system is result.system


def test_the_report_names_the_components_of_psi():
    text = laxcore.derive(in_disguise("mBSQ")).write("text")
    assert "Put (2*x3 + 3)/(x3 - 5) = f/F, (3*y3 - 1)/(y3 + 4) = g/F" in text


def test_the_derived_pair_verifies_and_a_changed_one_does_not(verdict_only):
    system = in_disguise("BSQ")
    L = laxcore.derive(system).L.tolist()
    assert laxcore.verify(system, L=L).answer is True
    L[0][0] += " + 1"
    result = laxcore.verify(system, L=L)
    assert (result.answer, result.stages.verdict.fault) == (False, "core")


def test_a_system_that_fails_the_cube_still_does():
    *edges, face = equations("BSQ")
    result = laxcore.check(disguised([*edges, face + " + x"], dict(zip("xyz", MAPS, strict=True))))
    assert result.consistent is False
    assert result.witness


def test_a_factor_that_is_a_pole_is_not_dropped():
    first, second = in_disguise("mBSQ")
    top = sympy.numer(sympy.together(as_sympy(first)))
    result = laxcore.check(
        [f"(x12 - 5)*({top})", str(sympy.numer(sympy.together(as_sympy(second))))]
    )
    assert result.answer is None
    assert "splits into factors" in result.reason


def test_a_factor_that_the_next_square_divides_by_is_no_branch():
    assert set(Steps(in_disguise("SBSQ", [INVERSE] * 3)).face.solution) == {
        *("z1", "z2", "z12", "x12", "y12")
    }


def test_corner_123_is_that_of_the_typed_fields():
    solution = pickle.loads(pickle.dumps(laxcore.check(in_disguise("NLS")))).stages.cube.solution
    plain = laxcore.check("NLS").stages.cube.solution
    point = {
        name: Fraction(n + 2, 7) ** 2 for n, name in enumerate(sorted(solution["x123"].symbols))
    }
    (through_the_maps,) = disguised([str(plain["x123"])], dict(zip("xy", MAPS, strict=False)))
    x123 = value(solution["x123"], point)
    assert (2 * x123 + 3) / (x123 - 5) == value(through_the_maps, point)


def test_the_strategy_of_a_third_party_works_in_the_changed_fields():
    result = laxcore.derive(
        in_disguise("pKdV-2"), scaling="own", plugins=[Strategy("own", lambda _: ["1"])]
    )
    assert_as_good_as("pKdV-2", result)
    assert result.scaling == "own"


def test_without_the_plugin_the_steps_are_done_as_typed():
    system = disguised(equations("NLS"), {"x": MAPS[0]})
    assert_as_good_as("NLS", laxcore.derive(system, disable="moebius-disguise"))
