"""Each proof on its own. No random check stands before or after it, so none can mask it."""

from fractions import Fraction
from math import prod

import pytest

import laxcore
from laxcore.algebra import matrices
from laxcore.plugin import ModularPoint, Undecided
from laxcore.steps import cube, routes
from laxcore.steps.components import Components
from laxcore.steps.gauge import GaugeProblem
from support import (
    BACKENDS,
    CROSS_RATIO,
    H1,
    H1_CORE,
    IDENTITY,
    PAPER,
    Steps,
    direct_sum,
    equations,
    same,
    turned,
)


def proof_of_the_cube(system, orientation="ordered", **options):
    steps = Steps(system, **options)
    return cube._prove(steps.face, steps.algebra, orientation)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", ["H1", "Q1", "BSQ", "mBSQ", "NLS", "pKdV-2"])
def test_the_routes_are_compared_symbolically(name, backend):
    *others, last = equations(name)
    assert proof_of_the_cube(name, backend=backend).consistent is True
    spoilt = proof_of_the_cube([*others, f"{last} + p*x^2"], backend=backend)
    assert spoilt.consistent is False
    (_, first), (_, second) = spoilt.witness.values
    assert first != second


def test_routes_that_agree_at_the_random_point_are_still_compared(monkeypatch):
    monkeypatch.setattr(routes, "differs", lambda face, sides: False)
    steps = Steps("perturbed-H1")
    for quick in (False, True):
        assert cube.laxcore_check_cube(steps.face, steps.algebra, quick).consistent is False


def test_each_orientation_is_proved_apart():
    twisted = {"equations": "w*p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12)", "relations": "w^2 + w + 1"}
    assert [proof_of_the_cube(twisted, o).consistent for o in ("ordered", "cyclic")] == [
        False,
        True,
    ]


@pytest.mark.parametrize("index", range(3))
def test_a_failure_on_one_branch_of_the_other_faces_is_no_refutation(index):
    changed = equations("Toda-mBSQ")
    changed[index] += " + p*x^2*y"
    with pytest.raises(Undecided, match="there may be more"):
        proof_of_the_cube(changed, "cyclic")
    assert proof_of_the_cube(changed, "ordered").consistent is False
    assert laxcore.check(changed).consistent is None


def test_the_error_bound_grows_with_the_degree():
    def bound(system, **options):
        return routes.error_bound(Steps(system).face, routes.ORIENTATIONS["ordered"], **options)

    # x12 has degree 5 as a sum over x, x1, x2, p, q; so x123 has at most 1 + 5 + 5 + 1 + 1 = 13,
    # and the difference of two routes 26.
    assert bound("H1") == pytest.approx((2 * 26 / 2**62) ** 3, rel=1e-9, abs=0)
    assert bound("H1", points=1, spread=10**6) == pytest.approx(52e-6)
    assert bound("H1") < bound("Q3") < bound("Q4")


@pytest.mark.parametrize("name", ["H1", "Q1", "BSQ"])
def test_every_entry_takes_part_in_the_ratio(name):
    core = PAPER[name]["core"]
    assert Steps(name, L=core).ratios().values is not None
    for i, row in enumerate(core):
        for j, entry in enumerate(row):
            changed = [list(row) for row in core]
            changed[i][j] = f"{entry} + p*x1^2"
            assert Steps(name, L=changed).ratios().values is None


@pytest.mark.parametrize("entry", ["x*x1", "(x + x1 + k + p)^3"])
def test_a_fault_in_the_largest_entry_alone_is_seen(entry):
    assert Steps(H1, L=[["1", entry], ["0", "1"]]).ratios().values is None


def test_the_ratio_is_that_of_each_block():
    mkdv = [[e.replace("x", "y") for e in row] for row in PAPER["mKdV"]["core"]]
    system = [H1, equations("mKdV")[0].replace("x", "y")]
    first, second = Steps(system, L=direct_sum(H1_CORE, mkdv)).ratios().values
    assert (str(first), str(second)) == ("1", "y1/y2")


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("system", "pair", "holds"),
    [
        ("mKdV", {"L": PAPER["mKdV"]["core"], "t": "1/x"}, True),
        ("mKdV", {"L": PAPER["mKdV"]["core"], "t": "1/sqrt(x*x1)"}, True),
        ("mKdV", {"L": PAPER["mKdV"]["core"], "t": "1/x^2"}, False),
        ("mKdV", {"L": PAPER["mKdV"]["core"], "t": "1/sqrt(x)"}, False),
        ("mKdV", {"L": PAPER["mKdV"]["core"], "t": "1/x", "s": "1/x2"}, False),
    ],
)
def test_the_scalar_identity(system, pair, holds, backend):
    verdict = Steps(system, backend=backend, **pair).verdict()
    assert (verdict.holds, verdict.fault) == (holds, None if holds else "scale")


@pytest.mark.parametrize(
    ("factors", "fails_on"),
    [
        ({}, None),
        ({"t": "x1", "s": "x2", "t_odd": "1/x", "s_odd": "1/x"}, None),
        ({"t": "x", "s": "x", "t_odd": "1", "s_odd": "1"}, "odd"),
        ({"t": "1", "s": "1", "t_odd": "x", "s_odd": "x"}, "even"),
    ],
)
def test_the_odd_faces_are_proved_too(factors, fails_on):
    verdict = Steps(H1, L=H1_CORE, **{"t": "1", "t_odd": "1"} | factors).verdict()
    assert verdict.holds is (fails_on is None)
    assert ("on an odd face" in verdict.reason) is (fails_on == "odd")


@pytest.mark.parametrize(
    ("system", "pair"),
    [
        (H1, {"L": [["0", "0"], ["0", "0"]]}),
        (H1, {"L": [["1", "0"], ["0", "0"]], "M": IDENTITY}),
        (H1, {"L": IDENTITY, "M": [["1", "0"], ["0", "0"]]}),
        (H1, {"L": direct_sum(H1_CORE, [["0"]])}),
        ("BSQ", {"L": direct_sum(PAPER["BSQ"]["core"], [["z1 - x*x1 + y"]])}),
    ],
)
def test_singular_matrices_prove_nothing(system, pair):
    with pytest.raises(Undecided, match="singular or undefined"):
        Steps(system, **pair).verdict()


@pytest.mark.parametrize(
    ("t", "t_odd", "words"),
    [
        ("x", "1", "fake on the even faces and strong on"),
        ("1", "x", "strong on the even faces and"),
    ],
)
def test_a_strength_that_differs_between_even_and_odd_faces_is_weak(t, t_odd, words):
    # The factor x cancels on one kind of face, and gives x2 = x1 on the other.
    verdict = Steps("x1 - x2", L=[["1"]], t=t, t_odd=t_odd, fields="x").verdict()
    assert (verdict.holds, verdict.strength) == (True, "weak")
    assert words in verdict.reason


def test_a_strength_that_is_not_judged_is_no_yes():
    pair = {"L": H1_CORE, "t": "(x - x12)*(x1 - x2)", "s": "1"}
    assert Steps(H1, **pair).verdict().strength is None
    result = laxcore.verify(H1, **pair)
    assert (result.answer, result.holds, result.strength) == (None, True, None)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("system", "L", "strength", "local", "component"),
    [
        (H1, H1_CORE, "strong", False, None),
        (H1, IDENTITY, "fake", False, None),
        (CROSS_RATIO, [["1", "p/(x1 - x)"], ["0", "1"]], "weak", False, "x - x1 - x2 + x12"),
        (CROSS_RATIO, [["1", "p*(1 + k*x*x1)/(x1 - x)"], ["0", "1"]], "strong", False, None),
        ("BSQ", PAPER["BSQ"]["second"], "strong", True, None),
        ("BSQ", [["1", "x*x1 - y - z"], ["0", "1"]], "fake", False, None),
        ([H1, H1.replace("x", "y")], H1_CORE, "weak", True, None),
    ],
)
def test_the_strength(system, L, strength, local, component, backend):
    verdict = Steps(system, L=L, backend=backend).verdict()
    assert (verdict.holds, verdict.strength, verdict.local) == (True, strength, local)
    assert len(verdict.components) == bool(component)
    assert all(same(f"({c})^2", f"({component})^2") for c in verdict.components)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("equation", "entry", "options", "component"),
    [
        (
            CROSS_RATIO.replace("p", "P").replace("q", "Q"),
            ("1", "P/(x1 - x)"),
            {"parameters": "p,q,k; P,Q,K", "relations": "P^2 = p^3 + 1"},
            "x - x1 - x2 + x12",
        ),
        (
            "p*(x - w*x2)*(x1 - w*x12) - q*(x - w*x1)*(x2 - w*x12)",
            ("w", "p/(w*x1 - x)"),
            {"relations": "w^2 = 2"},
            "x - w*x1 - w*x2 + 2*x12",
        ),
    ],
)
def test_another_component_is_found_modulo_relations(equation, entry, options, component, backend):
    verdict = Steps(equation, L=[list(entry), ["0", "1"]], backend=backend, **options).verdict()
    assert (verdict.strength, verdict.local) == ("weak", False)
    (found,) = verdict.components
    assert same(f"({found})^2", f"({component})^2")


def test_a_strong_pair_with_a_relation_is_also_found_strong_by_the_slow_way(monkeypatch):
    def verdict():
        L = [["x", "P - K - x*x1"], ["1", "-x1"]]
        options = {"parameters": "p,q,k; P,Q,K", "relations": "P^2 = p^3 + 1"}
        found = Steps("(x - x12)*(x1 - x2) = P - Q", L=L, **options).verdict()
        return found.strength, found.local

    assert verdict() == ("strong", True)
    monkeypatch.setattr(Components, "meet_a_random_line", lambda self: True)
    assert verdict() == ("strong", False)


@pytest.mark.parametrize("backend", BACKENDS)
def test_no_fixed_prime_decides_a_rank(backend):
    primes = 2305843008898829401 * prod(ModularPoint((), s).prime for s in range(5))
    system = ["x12 - x = p/x2 - p/x1", "y12 - y = p/y2 - p/y1"]
    rest = [["0", "1", "0"], ["0", "0", "1"]]
    L = [["1", "x1 - p/x", f"{primes}*(y1 - p/y)"], *rest]
    M = [["1", "-x - p/x", f"{primes}*(-y - p/y)"], *rest]
    assert Steps(system, L=L, M=M, backend=backend).verdict().strength == "strong"


def gauge_problem(a, b):
    steps = [Steps(H1, L=L, M=M) for L, M in (a, b)]
    pairs = ({"1": own.cores.L, "2": own.cores.M} for own in steps)
    return GaugeProblem(steps[0].face, steps[0].algebra, *pairs)


def candidate(problem, rows):
    return matrices.lifted(problem.algebra, Steps(H1, L=rows).cores.L)


def test_a_gauge_is_proved_for_both_matrices():
    L, M, other = H1_CORE, turned(H1_CORE), [["x", "p - 2*k - x*x1"], ["1", "-x1"]]
    for b, proved in (((L, M), True), ((L, turned(other)), False), ((other, M), False)):
        problem = gauge_problem((L, M), b)
        assert (problem.proved(candidate(problem, IDENTITY)) is not None) is proved
        assert (problem.difference() is None) is proved


def test_a_gauge_is_shifted_and_regular():
    moved = [["x - x1", "(x - x1)^2 + p - k"], ["1", "x - x1"]]
    problem = gauge_problem((H1_CORE, turned(H1_CORE)), (moved, turned(moved)))
    _, scalar = problem.proved(candidate(problem, [["1", "-x"], ["0", "1"]]))
    assert Fraction(str(scalar)) == 1
    assert problem.proved(candidate(problem, [["1", "x"], ["0", "1"]])) is None
    diagonal = [["1", "0"], ["0", "x"]]
    problem = gauge_problem((IDENTITY, IDENTITY), (diagonal, diagonal))
    assert problem.proved(candidate(problem, [["1", "0"], ["0", "0"]])) is None
