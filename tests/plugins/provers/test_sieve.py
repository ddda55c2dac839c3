"""A no by numbers alone is the no of the whole step, and nothing else is ever refuted."""

import random
from dataclasses import replace

import pytest

import laxcore
from laxcore.algebra.expression import number
from laxcore.certificate.cube import refutes_one_equation
from laxcore.read import catalogue
from laxcore_plugins.provers.sieve import laxcore_sieve as refuted
from support import QUADS, Steps

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
H1 = "(x - x12)*(x1 - x2) + q - p"


def random_equation(rng):
    def term(corners):
        factors = [rng.choice(["1", "2", "p", "q", "a", "1/3", "p^2", "1/(p + q)"])]
        return "*".join(factors + rng.sample(corners, rng.randint(0, 3)))

    def part(corners):
        return "(" + " - ".join(term(corners) for _ in range(rng.randint(1, 3))) + ")"

    near = ["x", "x1", "x2"]
    start = rng.choice([H1, "x12", f"x12*{part(near)}", f"(x12 - x)/{part(near)}"])
    return f"{start} + {part(rng.choice([near, [*near, 'x12']]))}"


def test_it_gives_the_reason_and_the_point_of_the_whole_step():
    rng, count = random.Random(1), 0
    for _ in range(150):
        try:
            steps = Steps(random_equation(rng))
        except (laxcore.InputError, laxcore.plugin.Undecided):
            continue
        if cube := refuted(steps.system):
            whole = steps.check_cube(quick=False)
            assert (whole.consistent, whole.reason) == (False, cube.reason)
            assert whole.witness.point.items() <= cube.witness.point.items()
            assert refutes_one_equation(steps.system, cube)
            count += 1
    assert count > 100


def test_no_consistent_equation_of_the_catalogue_is_refuted():
    scalar = (entry for entry in catalogue.entries() if len(entry.get("equations", ())) == 1)
    results = [
        laxcore.check(entry["name"], quick=True) for entry in scalar if entry["name"] in QUADS
    ]
    assert not any(refuted(result.system) for result in results if result.consistent)


@pytest.mark.parametrize(
    "equation",
    [
        "(x12 - x)*(x12 - x1 - x2*p)",  # Not affine.
        "1/(x12 - x) + x1 - 2*x2*p",
        "(x - x2)*(x12 - p*x1^2 - q)",  # An edge equation, times a factor.
        "x12 - x12 + x*x1 - p*x2",
    ],
)
def test_what_it_leaves_to_the_whole_step(equation):
    assert refuted(laxcore.check(equation).system) is None


def test_the_cyclic_orientation_must_fail_too():
    steps = Steps("x12 + x - x1 - 1")
    assert steps.check_cube(quick=False).orientation == "cyclic"
    assert refuted(steps.system) is None


@pytest.mark.parametrize("name", ["x", "x12", "x13", "x23", "k"])
def test_the_recheck_refuses_a_wrong_point(name):
    system = Steps(f"{H1} + x").system
    cube = refuted(system)
    wrong = cube.witness._replace(point={**cube.witness.point, name: number(77)})
    assert refutes_one_equation(system, cube)
    assert not refutes_one_equation(system, replace(cube, witness=wrong))


def test_the_recheck_refuses_a_point_at_which_the_cube_closes():
    point = {"x": 0, "x1": 1, "x2": 2, "x3": 3, "p": 1, "q": 2, "k": 3}
    point = {name: number(n) for name, n in (point | {"x12": -1, "x13": -1, "x23": -1}).items()}
    cube = refuted(Steps(f"{H1} + x").system)
    cube = replace(cube, witness=cube.witness._replace(point=point))
    assert not refutes_one_equation(Steps(H1).system, cube)
