"""Matrix equations that are typed by components."""

import pytest

import laxcore
from families import matrix_h1
from laxcore_plugins.provers.matrices import laxcore_check_cube
from support import Steps, assert_true_pair, same


def proved(system, orientation="ordered"):
    steps = Steps(system)
    return laxcore_check_cube(steps.cube(orientation), steps.algebra)


@pytest.mark.parametrize("n", [2, 3])
def test_the_pair_of_matrix_h1_has_twice_its_size(n):
    result = laxcore.derive(matrix_h1(n))
    assert_true_pair(result)
    report = result.to_dict()
    assert (len(result.L), report["spectral"], report["irreducible"]) == (2 * n, "essential", True)
    assert report["psi_matrix"][1][:2] == ["xba3", "xbb3"]
    assert same(result.L[0, 1], "xab")


def test_the_names_need_not_tell_rows_from_columns():
    system = matrix_h1(2)
    for old, new in {"xaa": "d", "xab": "a", "xba": "c", "xbb": "b"}.items():
        system = [equation.replace(old, new) for equation in system]
    result = laxcore.derive(system)
    assert_true_pair(result)
    assert len(result.L) == 4


@pytest.mark.parametrize("orientation", ["ordered", "cyclic"])
def test_the_cube_is_proved_without_corner_123(orientation):
    cube = proved(matrix_h1(3), orientation)
    assert (cube.consistent, cube.tetrahedron, len(cube.solution)) == (True, None, 36)


def test_a_cube_that_fails_is_not_proved():
    system = [equation.replace("- p + q", "- p + 2*q") for equation in matrix_h1(3)]
    assert proved(system) is None
    assert laxcore.check(system).consistent is False
