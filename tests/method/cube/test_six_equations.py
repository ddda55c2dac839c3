"""The cube's steps on six faces that are not copies of one."""

import pytest

from laxcore.lattice.cube import SixFaces
from laxcore.method.cube.numeric import Clashes
from laxcore.method.cube.routes import prove
from laxcore.method.linearise.maps import maps
from laxcore.plugin import CubeProblem
from support import H1, Steps, same

pytestmark = pytest.mark.filterwarnings("ignore:.*lattice parameter")
H2 = "(x - x12)*(x1 - x2) + (q - p)*(x + x1 + x2 + x12 + p + q)"
BACKLUND = "x + x1 + p - 2*x2*x12"
"""On the four side faces, it takes H2 on the front to H1 on the back."""


def cube_with(back):
    front, side, back = (Steps(equation) for equation in (H2, BACKLUND, back))
    faces = [front.face, *[side.face] * 4, back.face]
    return SixFaces(front.system.lattice, "ordered", faces), front.algebra


def test_a_backlund_transformation_closes():
    cube, algebra = cube_with(H1)
    assert Clashes().differs(cube) is False
    assert prove(CubeProblem(cube), algebra).consistent is True
    assert same(maps(cube, algebra).images[0]["x3"], "(x + x1 + p)/(2*x3)")


def test_another_back_face_does_not():
    cube, algebra = cube_with(H2)
    assert Clashes().differs(cube) is True
    found = prove(CubeProblem(cube), algebra)
    assert found.consistent is False
    assert found.reason == "the right and back faces give different values of x123"


def test_the_conditions_are_polynomials_that_say_when_the_cube_closes():
    steps = Steps(f"{H1} + a*(p - q)*x")
    conditions = list(steps.cube("ordered").routes(steps.algebra).conditions())
    assert [condition.piece.label for condition in conditions] == ["top", "back"]
    for condition in conditions:
        factors = steps.algebra.factor(steps.algebra.plain(condition.polynomial)).powers
        assert "a" in [str(base) for base, _ in factors]
