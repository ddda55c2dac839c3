"""The cube of a vector equation, proved by its few scalar coefficients."""

import pickle
from itertools import permutations

import pytest

import laxcore
from families import adler_yamilov, vector_nls
from laxcore_plugins.provers.vectors import laxcore_check_cube
from support import Steps, assert_true_pair


def solved(system):
    steps = Steps(system)
    cube = laxcore_check_cube(steps.cube(), steps.algebra)
    return cube and cube.solution


def test_the_solution_is_that_of_the_three_routes():
    steps = Steps(vector_nls(4))
    routes = steps.cube("ordered").routes(steps.algebra)
    assert not list(routes.conditions())
    expected = routes.solution()
    solution = pickle.loads(pickle.dumps(solved(vector_nls(4))))
    assert list(solution) == list(expected)
    assert all(solution[name] == expected[name] for name in solution if name[1:3] == "aa")


@pytest.mark.parametrize(
    ("old", "new"), [("p - q", "p + q"), ("yaa1 - yaa2", "yaa1 - 2*yaa2"), ("xad12", "2*xad12")]
)
def test_a_cube_that_fails_is_not_proved(old, new):
    system = [equation.replace(old, new) for equation in vector_nls(4)]
    assert solved(system) is None
    assert laxcore.check(system).consistent is False


def test_sixteen_fields():
    result = laxcore.derive(vector_nls(8))
    assert (result.answer, result.strength, len(result.L)) == (True, "strong", 9)


@pytest.mark.parametrize("names", list(permutations("abcd"))[::5])
def test_the_form_of_adler_and_yamilov_has_a_3_by_3_pair(names):
    system = adler_yamilov(2)
    for old, new in zip(("xaa", "xab", "yaa", "yab"), names, strict=True):
        system = [equation.replace(old, new) for equation in system]
    result = laxcore.derive(system)
    assert_true_pair(result)
    assert len(result.L) == 3
