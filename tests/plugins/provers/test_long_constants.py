"""A long constant gets a symbol on the cube."""

import pickle

import pytest

import laxcore
from families import h1_with_constants, q1_with_powers, sum_of_constants
from laxcore.method.cube.routes import prove
from laxcore_plugins.provers.long_constants import abbreviated, laxcore_check_cube
from support import Steps, assert_true_pair

S = sum_of_constants(8)
SQUARES = S.replace(" + ", "^2 + ").replace(")", "^2)")
Q1 = "p*(x - x2)*(x1 - x12) - q*(x - x1)*(x2 - x12) + {}*p*q*(p - q)"
H2 = "(x - x12)*(x1 - x2) + (q - p)*{}*(x + x1 + x2 + x12) + (q^2 - p^2)*{}^2 + (q - p)*{}"


@pytest.mark.parametrize(
    ("system", "count"),
    [
        (h1_with_constants(8), 1),
        (Q1.format(SQUARES), 1),
        (Q1.format(f"3*{S}^2"), 1),
        (H2.format(S, S, S.replace("ca", "da")), 2),
        (H2.format(S, S, "caa"), 1),
        (H2.format(S, S, SQUARES), 1),
        (q1_with_powers(7), 3),
        (Q1.format("d").replace("p", "((p + a)^7)").replace("q", "((q + a)^7)"), 3),
    ],
)
def test_the_solution_is_that_of_the_three_routes(system, count):
    steps = Steps(system)
    six = steps.cube("ordered")
    assert len(abbreviated(six, steps.algebra).constants) == count
    routes, cube = six.routes(steps.algebra), laxcore_check_cube(six, steps.algebra)
    assert not list(routes.conditions())
    assert (cube.consistent, cube.tetrahedron) == (True, True)
    assert dict(pickle.loads(pickle.dumps(cube.solution))) == routes.solution()


def test_a_cube_that_fails_is_refuted_in_the_constants_as_typed():
    steps = Steps(f"(x - x12)*(x1 - x2) - (p - q)*{S}*x")
    assert laxcore_check_cube(steps.cube(), steps.algebra) is None
    cube = prove(steps.cube("ordered"), steps.algebra)
    assert cube.consistent is False
    assert set(steps.system.constants) <= set(cube.witness.point)


def test_three_hundred_constants():
    assert_true_pair(laxcore.derive(h1_with_constants(300)))


@pytest.mark.parametrize(
    "equation",
    [
        # With a symbol for each power, these would be taken for independent.
        "(p + 1)^7*(x - x2)*(x1 - x12) - (q + 2)^7*(x - x1)*(x2 - x12)",
        "(p + 1)^7*(x - x2)*(x1 - x12) - (q + 1)^7*(x - x1)*(x2 - x12) + p*x",
        "(x - x12)*(x1 - x2) - (p - q)^7",
    ],
)
def test_powers_that_are_tied_to_each_other_get_no_symbols(equation):
    steps = Steps(equation)
    assert abbreviated(steps.cube("ordered"), steps.algebra) is None
    assert laxcore.check(equation).consistent is False


def test_a_high_power_of_the_parameter():
    result = laxcore.check(q1_with_powers(200))
    assert (result.consistent, result.tetrahedron) == (True, True)
