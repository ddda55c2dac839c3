"""Patches, pairs along paths, and changes, through the public names."""

from itertools import combinations

import pytest
import sympy

import laxcore
from laxcore.commands.run import Run
from laxcore.plugin import (
    DifferenceRing,
    Mirror,
    Patch,
    Proved,
    Refuted,
    Site,
    Undecided,
    at_generic_points,
)
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from support import BACKENDS, value


def start(system, backend="flint"):
    run = Run(Context.of(Options.of(backend=backend)))
    return run, (system := run.read(system)), run.ring(system)


def one_dimension_up(equation, d):
    ring, every = equation.ring, range(1, d + 2)
    return Patch.of(
        ring.placed(equation, directions, Site().shifted(other, steps))
        for directions in combinations(every, d)
        for other in set(every).difference(directions)
        for steps in (0, 1)
    )


@pytest.mark.parametrize("name", ["H1", "Q1", "H3", "mBSQ", "perturbed-H1"])
def test_the_cube_as_a_patch_agrees_with_check(name):
    _, system, ring = start(name)
    sides = [((1, 2), 3), ((1, 3), 2), ((2, 3), 1)]
    patch = Patch.of(
        ring.placed(ring(own), directions, Site().shifted(other, steps))
        for own in system.equations
        for directions, other in sides
        for steps in (0, 1)
    )
    assert patch.closes().answer is laxcore.check(name).answer


@pytest.mark.parametrize("backend", BACKENDS)
def test_hirota_miwa_closes_and_a_spoilt_one_does_not(backend):
    tau = DifferenceRing(start("H1", backend)[2].algebra.backend, ["tau"]).field("tau")
    a, b, c = (tau.shift(i) * tau.shift(j).shift(k) for i, j, k in ("123", "213", "312"))
    good, bad = one_dimension_up(a - b + c, 3), one_dimension_up(a - b + 2 * c, 3)
    assert (good.closes(), good.conditions) == (Proved(), [])
    assert not (a - b + c).shift(4).at(good.point(0))
    no = bad.closes()
    assert isinstance(no, Refuted)
    point = {name: value(number, {}) for name, number in no.witness.point.items()}
    assert bad.conditions[0].at(point) == value(no.witness.values[0][1], {}) != 0
    assert bad.judge(tau - tau).reason.kind == "patch_has_conditions"
    with pytest.raises(Undecided):
        bad.point(0)


def test_a_no_has_a_witness_that_solves_the_equations():
    run, system, ring = start("H1")
    formula = ring.field("x", -1, 1) - ring.field("x", 2, 1)
    no = run.patch(system, [formula]).judge(formula)
    point = {name: value(number, {}) for name, number in no.witness.point.items()}
    assert [ring(system.equations[0]).shift(1, n).at(point) for n in (-1, 0, 1)] == [0, 0, 0]
    assert formula.at(point) == value(no.witness.values[0][1], {}) != 0


@pytest.mark.parametrize("name", ["BSQ", "mBSQ", "Q4", "F-V", "rhombic-H1"])
def test_a_random_point_solves_every_square(name):
    run, system, ring = start(name)
    moved = [ring(own).shift(step) for own in system.equations for step in (Site(-1), Site(0, 1))]
    for origin in system.classes.sites:
        patch = run.patch(system, moved, origin)
        point = next(at_generic_points(patch.point))
        point.update({"(-1)**n": (-1) ** origin.n, "(-1)**m": (-1) ** origin.m})
        assert [own.at(point) for own in moved] == [0] * len(moved)
        assert all(patch.judge(own) == Proved() for own in moved)
        assert all(divisor.at(point) for divisor in patch.divisors)


def test_signs_need_an_origin():
    run, system, ring = start("rhombic-H1")
    Q = ring(system.equations[0])
    with pytest.raises(ValueError, match="needs its origin"):
        Patch.of([Q])
    with pytest.raises(Undecided):
        run.patch(system, [Q])
    at_even_sites = Q.subs({"(-1)**n": 1, "(-1)**m": 1})
    assert [Patch.of([Q], origin=Site(n)).judge(at_even_sites).answer for n in (0, 1)] == [
        True,
        False,
    ]


def test_what_a_patch_cannot_decide():
    _, system, ring = start("H1")
    Q, x, x1, x12 = ring(system.equations[0]), *(ring.symbol(n) for n in ("x", "x1", "x12"))
    assert Patch.of([Q]).judge(1 / Q).reason.kind == "formula_divides_by_zero"
    assert Patch.of([x1 - x, x12 * (x1 - x) - 1]).closes().answer is None
    assert Patch.of([x1 - x, (x12 - 1) / (x1 - x)]).closes().reason.kind == "patch_divides_by_zero"
    for equation, kind in (
        (x12**2 - x, "not_linear_in_the_last_site"),
        (Q * x, "equation_factorises"),
    ):
        with pytest.raises(Undecided) as caught:
            Patch.of([equation])
        assert caught.value.reason.kind == kind


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("H1", {}),
        ("mBSQ", {}),
        ("H2", {"scaling": "alternating"}),
        ("rhombic-H1", {"scaling": "gauge-search"}),
        ("(x - x12)*(x1 - x2) - p[n] + q[m]", {}),
        ("F-V", {}),
    ],
)
def test_the_product_of_a_pair_depends_only_on_the_ends_of_its_path(name, options):
    (run, system, ring), pair = start(name), laxcore.derive(name, **options).lax_pair
    around = [Site(-1, 0), Site(0, 0), Site(1, 0), Site(1, 1), Site(0, 1), Site(-1, 1), Site(-1, 0)]
    loop = pair.along(around, ring.point())
    patch = run.patch(system, [entry for row in loop for entry in row.values()], Site())
    assert any(entry != (i == j) for i, row in enumerate(loop) for j, entry in row.items())
    assert all(patch.reduce(e) == (i == j) for i, row in enumerate(loop) for j, e in row.items())


def test_a_pair_refuses_a_path_on_which_it_has_no_product():
    point = start("H1")[2].point()
    for name, path, words in (
        ("H1", [Site(), Site(1, 1)], "no neighbours"),
        ("H2", [Site(), Site(1)], "radicals"),
        ("H6-D2", [Site(), Site(1)], "differ on their common edge"),
    ):
        with pytest.raises(ValueError, match=words):
            laxcore.derive(name).lax_pair.along(path, point)


@pytest.mark.parametrize("corner", [Site(1), Site(0, 1), Site(1, 1)])
def test_a_solution_of_the_mirror_image_is_pulled_back_to_one_of_the_system(corner):
    run, system, ring = start("p[n]*x12*x1 + p[n+1]*x*x2 + q[m]*x1 + x")
    mirror = Mirror(system, corner)
    solution = mirror.pull_solution(run.face(mirror.push(system)).solution)
    assert list(solution) == list(system.at(Site(1, 1).minus(corner)))
    assert not ring(system.equations[0]).subs(solution)
    assert mirror.push(mirror.push(system)) == system


def test_a_formula_is_read_in_the_notation_of_its_system():
    run, system, ring = start("(u[n,m] - u[n+1,m+1])*(u[n+1,m] - u[n,m+1]) = p - q")
    assert run.formula(system, "u[n+2,m] - c*u[n-1,m]") == (
        ring.field("u", 2) - ring.symbol("c") * ring.field("u", -1)
    )
    for text, words in (("sqrt(u)", "rational"), ("sin(p)*u", "rational"), ([["u"]], "matrix")):
        with pytest.raises(laxcore.InputError, match=words):
            run.formula(system, text)
    with pytest.raises(laxcore.InputError, match="algebraic number"):
        run.formula(system, sympy.I * sympy.Symbol("u"))


def test_a_formula_has_a_value_at_its_witness():
    _, _, ring = start("H1")
    x, x1 = ring.field("x"), ring.field("x", 1)
    for formula in ((x - pole) / (x1 - pole) for pole in range(-9, 21)):
        no = Patch.of([x1 - x]).judge(formula)
        assert formula.at({name: value(n, {}) for name, n in no.witness.point.items()}) == 1
