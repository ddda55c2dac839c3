"""Each proof on its own. No random check stands before or after it, so none can mask it."""

import re
from fractions import Fraction
from itertools import chain
from math import prod

import pytest

import laxcore
from laxcore.certificate.cube import refutes
from laxcore.gauges.search import GaugeProblem
from laxcore.method.cube import numeric
from laxcore.method.cube.routes import prove
from laxcore.method.ratio.products import products
from laxcore.method.verify import strength
from laxcore.method.verify.components import Components, _Line
from laxcore.method.verify.conditions import Conditions
from laxcore.method.verify.strength import Strength
from laxcore.plugin import ModularPoint, Undecided, parse
from support import (
    BACKENDS,
    CROSS_RATIO,
    H1,
    H1_CORE,
    IDENTITY,
    MIURA,
    PAPER,
    Steps,
    direct_sum,
    equations,
    same,
    turned,
)


def proof_of_the_cube(system, orientation="ordered", **options):
    steps = Steps(system, **options)
    return prove(steps.cube(orientation), steps.algebra)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("name", ["H1", "Q1", "BSQ", "mBSQ", "NLS", "pKdV-2"])
def test_the_routes_are_compared_symbolically(name, backend):
    *others, last = equations(name)
    assert proof_of_the_cube(name, backend=backend).consistent is True
    spoilt = proof_of_the_cube([*others, f"{last} + p*x^2"], backend=backend)
    assert spoilt.consistent is False
    (label, first), (_, second) = spoilt.witness.values
    assert first != second
    target, _, _, side, _ = label.split()
    assert re.fullmatch(
        f"the {side} and [a-z]+ faces give different values of {target}", spoilt.reason
    )
    assert refutes(Steps([*others, f"{last} + p*x^2"]).face, spoilt)


@pytest.mark.parametrize("name", ["Toda-mBSQ", "Adler-Yamilov"])
def test_faces_that_must_be_solved_anew_are_all_satisfied(name):
    steps, found = Steps(name), proof_of_the_cube(name)
    point = ModularPoint((), 0)
    point.put(found.solution)
    for side in found.sides:
        assert not any(
            point.value(e, side.names(steps.system.lattice)) for e in steps.system.equations
        )


def test_a_face_that_restricts_the_initial_data_is_named():
    steps = Steps(["x + y1", "y1 + x"], fields="x,y")
    cube = numeric.counterexample(steps.cube("ordered"))
    reason, witness = cube.reason, cube.witness
    assert reason.startswith("the left face restricts")
    assert witness.values[0][0].endswith("as chosen")


def test_the_tetrahedron_property_is_open_where_edges_tie_corner_0():
    # Corner 123 holds x and y, but the edge equations give those from corners 1, 2 and 3.
    assert proof_of_the_cube(MIURA).tetrahedron is None
    assert proof_of_the_cube("SBSQ").tetrahedron is False


def test_routes_that_agree_at_the_random_point_are_still_compared(monkeypatch):
    monkeypatch.setattr(numeric.Clashes, "differs", lambda self, cube: False)
    steps = Steps("perturbed-H1")
    for quick in (False, True):
        assert steps.check_cube(quick).consistent is False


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
        return numeric.error_bound(Steps(system).cube("ordered"), **options)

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


@pytest.mark.parametrize("rows", [slice(None), slice(None, None, -1)])
def test_an_entry_that_only_one_side_has_counts(rows):
    # L₂M has three entries and M₁L four, or the other way round.
    L, M = [[["1", "1"], ["0", "1"]], [["1", "0"], ["1", "-1"]]][rows]
    assert Steps(H1, L=L, M=M).ratios().values is None
    L, M = [
        [["1", "1", "0"], ["0", "1", "0"], ["0", "0", "1"]],
        [["1", "0", "0"], ["0", "1", "1"], ["0", "0", "1"]],
    ][rows]
    steps = Steps(H1, L=L, M=M)
    assert steps.ratios().values is None
    assert steps.verdict().entry == (1, 3)


def test_blocks_that_the_matrices_exchange_take_the_factors_of_their_sources():
    # L exchanges the blocks and M keeps them. Scaling one block by x is a gauge.
    swap = [["0", "0", *row] for row in H1_CORE] + [[*row, "0", "0"] for row in H1_CORE]
    pair = {"L": swap, "M": direct_sum(turned(H1_CORE), turned(H1_CORE))}
    for a, root in (("{}", 1), ("sqrt({})", 2)):
        x, x1, x2 = (a.format(name) for name in ("x", "x1", "x2"))
        t, s = [x1, x1, f"1/{x}", f"1/{x}"], [f"{x2}/{x}"] * 2 + ["1", "1"]
        verdict = Steps(H1, **pair, t=t, s=s).verdict()
        assert (verdict.holds, verdict.root) == (True, root)
        assert Steps(H1, **pair, t=t, s=s[::-1]).verdict().holds is False
        turn = {"L": direct_sum(H1_CORE, H1_CORE), "M": turned(swap)}
        assert (
            Steps(H1, **turn, t=[e.replace("x2", "x1") for e in s], s=turned([t])[0])
            .verdict()
            .holds
            is True
        )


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
        ("BSQ", {"L": PAPER["BSQ"]["second"], "t": "z1 - x*x1 + y"}),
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


@pytest.mark.parametrize(
    ("even", "odd", "both"),
    [
        (Strength("strong"), Strength("strong", True), Strength("strong", True)),
        (Strength("strong", True), Strength("strong"), Strength("strong", True)),
        (Strength("fake"), Strength(None, reason="why"), Strength(None, reason="why")),
        (Strength(None, reason="why"), Strength("strong"), Strength(None, reason="why")),
        (Strength("weak", reason="a"), Strength("weak", reason="a"), Strength("weak", reason="a")),
        (
            Strength("weak", reason="a"),
            Strength("weak", True, reason="b"),
            Strength("weak", True, reason="on the even faces a"),
        ),
        (
            Strength("strong", True),
            Strength("weak"),
            Strength(
                "weak", True, reason="it is strong on the even faces and weak on the odd ones"
            ),
        ),
    ],
)
def test_the_strengths_of_even_and_odd_faces_together(even, odd, both, monkeypatch):
    found = iter([even, odd])
    monkeypatch.setattr(strength._Test, "run", lambda self: next(found))
    verdict = Steps(H1, L=H1_CORE, t="1", t_odd="1").verdict()
    assert (verdict.strength, verdict.local, verdict.reason) == (both[0], both[1], both[3])


def test_a_strength_that_is_not_judged_is_no_yes():
    pair = {"L": [["1", "z2 - x*x2 + y"], ["0", "1"]], "M": IDENTITY}
    assert Steps("BSQ", **pair).verdict().strength is None
    result = laxcore.verify("BSQ", **pair)
    assert (result.answer, result.holds, result.strength) == (None, True, None)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("system", "L", "expected", "local", "component"),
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
def test_the_strength(system, L, expected, local, component, backend):
    verdict = Steps(system, L=L, backend=backend).verdict()
    assert (verdict.holds, verdict.strength, verdict.local) == (True, expected, local)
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


@pytest.mark.parametrize("t", ["sqrt(x1/x)", "(x1/x)^(1/3)"])
def test_radicals_add_no_components_on_which_entries_differ_by_a_root_of_unity(t):
    verdict = Steps(CROSS_RATIO, L=[["1", "p/(x1 - x)"], ["0", "1"]], t=t).verdict()
    (component,) = verdict.components
    assert same(f"({component})^2", "(x - x1 - x2 + x12)^2")
    assert verdict.reason == "the Lax equation also holds on another component"


def conditions_vanish(steps):
    sides = products(steps.system, steps.cores, steps.algebra)
    conditions = Conditions(
        steps.system, steps.cores, steps.scaling.faces()[0], sides, steps.algebra
    )
    point = steps.face.point(0)
    return not any(point.value(steps.algebra.plain(condition)) for condition in conditions)


def test_the_conditions_vanish_just_where_the_lax_equation_holds():
    mkdv, anti = PAPER["mKdV"]["core"], ([["1", "1"], ["1", "-1"]], [["1", "-1"], ["-1", "-1"]])
    gauged = [[f"({e})*(x1 + 1)" for e in row] for row in mkdv]
    t = ["1/sqrt(x*x1)"] * 2 + ["1/(sqrt(x*x1)*(x1 + 1))"] * 2
    assert conditions_vanish(Steps("mKdV", L=direct_sum(mkdv, gauged), t=t)) is True
    assert conditions_vanish(Steps("BSQ", L=PAPER["BSQ"]["core"], t="(x1/x)^(1/3)")) is True
    pair = {"L": direct_sum(H1_CORE, anti[0]), "M": direct_sum(turned(H1_CORE), anti[1])}
    assert conditions_vanish(Steps(H1, **pair, t="sqrt(x1/x)")) is False


def test_a_rank_counts_the_scale_factors_and_both_sides():
    # The field y comes in only through a gauge and through factors that cancel.
    L = [["x*y1/y", "(p - k - x*x1)*y1"], ["1/y", "-x1"]]
    L = [[f"({entry})/(y1 + x)" for entry in row] for row in L]
    verdict = Steps([H1, H1.replace("x", "y")], L=L, t="y1 + x").verdict()
    assert (verdict.strength, verdict.local) == ("weak", True)
    assert "gives 1 of the 2 independent conditions" in verdict.reason
    beside = Steps([*equations("BSQ"), H1.replace("x", "w")], L=PAPER["BSQ"]["second"]).verdict()
    assert "gives 1 of the 2 independent conditions" in beside.reason


def test_an_edge_equation_that_holds_a_solved_variable_is_assumed_whole():
    system = ["x12 + x1 + x2 + p*x", "y1 - y - x - x1"]
    verdict = Steps(system, L=[["1", "y1 - y - x - x1"], ["0", "1"]], M=IDENTITY).verdict()
    assert (verdict.strength, verdict.irreducible, verdict.essential_part) == ("fake", None, 0)
    assert "given the edge equations" in verdict.reason
    assert verdict.witness.values[0][0].endswith("equation 1")
    assert {"x", "x1", "x2", "x12", "p", "y12"} <= verdict.witness.point.keys()
    assert "for any values of the fields" in Steps(system, L=IDENTITY).verdict().reason


def test_polynomials_on_a_random_line():
    steps, point = Steps(H1), ModularPoint((), 0)
    polynomial = steps.algebra.plain(
        steps.algebra.fraction(parse("p*x^2*x1 - 3*x12 + q", "").expr)[0]
    )
    on_line = _Line(point, steps.system.variables, steps.algebra).value(polynomial)
    coefficients, prime = steps.algebra.modulo(point.prime).coefficients(on_line), point.prime
    point.update({name: point[name] + 5 * point[f"slope of {name}"] for name in ("x", "x1", "x12")})
    assert sum(c * 5**n for n, c in enumerate(coefficients)) % prime == point.value(polynomial)


@pytest.mark.parametrize(
    ("system", "pair", "has_n"),
    [
        ("(x - x12)*(x1 - x2)/x = (p - q)/x", {"L": H1_CORE, "t": "x1/x"}, True),
        (H1, {"L": H1_CORE, "t": "sqrt(x1/x)"}, False),
        (H1, {"L": H1_CORE, "t": "1", "t_odd": "1"}, False),
        ([H1, H1], {"L": H1_CORE}, False),
        (H1, {"L": H1_CORE, "relations": "w^2 = 2"}, False),
    ],
)
def test_the_cofactor(system, pair, has_n):
    cofactor = Steps(system, **pair).verdict().cofactor
    assert (cofactor is not None) is has_n
    if has_n:
        expected = [["-x12", "x12*(x1 + x2)"], ["0", "x12"]]
        assert all(same(a, b) for a, b in zip(chain(*cofactor), chain(*expected), strict=True))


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
    primes = 2305843008898829401 * prod(ModularPoint((), s).prime for s in (None, *range(5)))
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
    return problem.functions.matrix(Steps(H1, L=rows).cores.L)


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
