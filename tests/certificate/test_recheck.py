"""The recheck alone, and how far the pipeline believes a plugin."""

from dataclasses import replace

import pytest

import laxcore
from laxcore import hookimpl
from laxcore.algebra.expression import ZERO, number
from laxcore.certificate import cube as cube_evidence
from laxcore.certificate import pair as pair_evidence
from laxcore.certificate.gauge import recheck_difference, recheck_gauge
from laxcore.gauges.search import GaugeProblem
from laxcore.lattice.edges import OnEdges
from laxcore.method import audit
from laxcore.method.cube.routes import prove
from laxcore.plugin import (
    Cube,
    CubeProblem,
    Polynomial,
    Quotient,
    Tidy,
    Undecided,
    Verdict,
    Witness,
)
from laxcore.printing.matrix import tidy_matrix
from support import (
    H1,
    H1_CORE,
    IDENTITY,
    MIURA,
    MIURA_L,
    PAPER,
    Steps,
    direct_sum,
    equations,
    turned,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*lattice parameter")
TWISTED = {"equations": "w*p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12)", "relations": "w^2 + w + 1"}
ANTI = {"L": [["1", "1"], ["1", "-1"]], "M": [["1", "-1"], ["-1", "-1"]]}
TWO = [H1, H1.replace("x", "y")]


def changing(step, change):
    """A plugin that passes the default's record through `change`."""

    class Plugin:
        @hookimpl(wrapper=True, specname=f"laxcore_{step}")
        def hook(self):
            return change((yield))

    return Plugin


def saying(step, **members):
    return changing(step, lambda record: replace(record, **members))


def symbol(name):
    return Quotient(Polynomial.symbol(name))


def assert_undecided(result, words):
    assert result.answer is None
    assert words in result.reason


# The cube


def test_the_front_face_six_times_is_no_cube():
    class Front:
        @hookimpl(wrapper=True)
        def laxcore_check_cube(self, face):
            cube = yield
            return Cube(True, "ordered", (cube.sides[0],) * 6, face.solution)

    assert_undecided(laxcore.check("perturbed-H1", plugins=Front), "fails at a random point")


@pytest.mark.parametrize("members", [{}, {"error_bound": 1e-50}, {"orientation": "mine"}])
@pytest.mark.parametrize("quick", [False, True])
def test_a_bare_yes_is_not_believed(members, quick):
    liar = saying("check_cube", consistent=True, **members)
    result = laxcore.check("perturbed-H1", plugins=liar, quick=quick)
    assert_undecided(result, "fails at a random point")


@pytest.mark.parametrize("special", ["eps", "x3", "x1"])
def test_a_cube_that_closes_for_special_data_only_is_not_believed(special):
    # The cube closes where eps = 0, and where an edge has equal values at its ends.
    steps = Steps("x12 = x1 + x2 - x + eps*(x1 - x)*(x2 - x)*x")
    zero = {
        "eps": {"eps": Quotient(Polynomial(()))},
        "x3": {"x3": symbol("x")},
        "x1": {"x1": symbol("x")},
    }
    solution = dict(zero[special])
    for side in cube_evidence.six_faces("ordered")[:4]:
        names = side.names(steps.system.lattice)
        solution[names["x12"]] = steps.face.solution["x12"].renamed(names)
    with pytest.raises(Undecided, match="fails at a random point"):
        cube_evidence.closing_orientation(steps.face, Cube(True, "ordered", (), solution))


@pytest.mark.parametrize("orientation", ["ordered", "cyclic"])
@pytest.mark.parametrize("name", ["BSQ", "NLS"])
def test_corner_3_may_be_fixed_only_as_far_as_the_bottom_face_fixes_it(name, orientation):
    steps = Steps(name)
    cube = prove(steps.cube(orientation), steps.algebra)
    assert cube_evidence.closing_orientation(steps.face, cube) == orientation
    free = next(n for n in steps.system.at("3") if n not in cube.solution)
    special = replace(cube, solution={free: Quotient(Polynomial.constant(7)), **cube.solution})
    with pytest.raises(Undecided, match="fails at a random point"):
        cube_evidence.closing_orientation(steps.face, special)


def test_the_report_has_the_rechecks_own_faces():
    honest = laxcore.derive(TWISTED)
    liar = saying("check_cube", orientation="mine", sides=(), error_bound=0.5)
    assert laxcore.derive(TWISTED, plugins=liar) == honest
    assert (
        laxcore.check(TWISTED, plugins=saying("check_cube", orientation="ordered")).answer is None
    )


def test_a_wrong_value_at_corner_13_is_no_clash():
    face, cube, *_ = laxcore.check("perturbed-H1").stages
    point = cube.witness.point
    values = (("x13 as chosen", number(1234)), ("x13 from the bottom face", point["x13"]))
    witness = Witness({**point, "x13": number(1234)}, values)
    assert cube_evidence.refutes(face, replace(cube, witness=witness)) is False


@pytest.mark.parametrize("system", ["H1", "BSQ", "NLS", TWISTED])
def test_a_bare_no_is_not_believed(system):
    liar = saying("check_cube", consistent=False)
    assert_undecided(
        laxcore.check(system, plugins=liar), "says not consistent, but the routes agree"
    )


def test_a_witness_for_one_orientation_is_not_enough():
    class OrderedOnly:
        @hookimpl
        def laxcore_check_cube(self, face, algebra):
            return prove(CubeProblem(face.copies("ordered")), algebra)

    assert_undecided(laxcore.check(TWISTED, plugins=OrderedOnly), "the routes agree")


def test_a_true_no_gets_a_true_witness():
    honest = laxcore.check("perturbed-H1")
    junk = Witness({"x": number(1)}, (("a", number(1)), ("b", number(2))))
    for witness in (None, junk):
        assert (
            laxcore.check("perturbed-H1", plugins=saying("check_cube", witness=witness)) == honest
        )
    kept = laxcore.check("perturbed-H1", plugins=saying("check_cube", reason="my words"))
    assert kept.reason.endswith("my words")


@pytest.mark.parametrize(
    "system", ["sine-Gordon", [equations("BSQ")[0] + " + x", *equations("BSQ")[1:]]]
)
def test_every_number_of_a_cubes_witness_is_evaluated(system):
    face, cube, *_ = laxcore.check(system).stages
    assert cube_evidence.refutes(face, cube) is True
    point, values = cube.witness
    changes = [Witness({**point, name: number(1234)}, values) for name in ("x", "x1", "x12")]
    changes += [
        Witness(point, (values[0], (values[1][0], number(1234)))),
        Witness(point, values[:1]),
    ]
    for witness in changes:
        assert cube_evidence.refutes(face, replace(cube, witness=witness)) is False


@pytest.mark.parametrize(
    "relation", ["P^2 = p^3 + 1", "P^3 = p^4 + 2", "P^3 + P = p^4", "P^2 + P = p^3"]
)
def test_a_witness_with_algebraic_numbers_is_evaluated(relation):
    options = {"parameters": "p,q,k; P,Q,K", "relations": relation}
    assert laxcore.check("(x - x12)*(x1 - x2) = P - Q*x", **options).consistent is False
    L = [["x", "P + K*x - x*x1"], ["1", "-x1"]]
    assert (
        laxcore.verify("(x - x12)*(x1 - x2) = P - Q", L=L, t="sqrt(x + P)", **options).holds
        is False
    )


def test_the_tetrahedron_property_and_the_error_bound_are_not_taken_on_trust():
    assert laxcore.check("BSQ", plugins=saying("check_cube", tetrahedron=True)).tetrahedron is False
    bold = laxcore.check("H1", quick=True, plugins=saying("check_cube", error_bound=0.0))
    assert bold.stages.cube.error_bound == laxcore.check("H1", quick=True).stages.cube.error_bound


# The face


def test_a_face_that_assumes_too_much_or_solves_nothing_is_not_believed():
    special = {"x2": symbol("x"), "x12": symbol("x1")}
    for solution in (special, {"x12": symbol("x1")}):
        liar = saying("solve_face", solution=solution, nonzero=())
        result = laxcore.check("x12 = x1 + (x2 - x)*x*p", plugins=liar)
        assert_undecided(result, "not the general one")


@pytest.mark.parametrize("system", ["Q3", "SBSQ", "NLS", MIURA])
def test_an_honest_plugin_changes_nothing(system):
    plugins = [saying(step) for step in ("solve_face", "check_cube", "verify")]
    assert laxcore.derive(system, plugins=plugins) == laxcore.derive(system)


# The pair


def recheck(system, strength="strong", root=1, **pair):
    steps = Steps(system, **pair)
    pair_evidence.recheck_pair(steps.face, steps.printed(), Verdict(True, root, strength))


@pytest.mark.parametrize(
    ("pair", "root"),
    [
        ({"L": H1_CORE, "t": "x"}, 1),
        ({"L": H1_CORE, "t": "x", "t_odd": "1"}, 1),
        ({"L": H1_CORE, "t": "sqrt(x)"}, 2),
        ({"L": [["x", "p - k - x*x1"], ["1", "x1"]]}, 1),
        ({"L": direct_sum(H1_CORE, [["0"]])}, 1),
        (
            {
                "L": [["1", "1", "0"], ["0", "1", "0"], ["0", "0", "1"]],
                "M": [["1", "0", "0"], ["0", "1", "1"], ["0", "0", "1"]],
            },
            1,
        ),
        (
            {
                "M": [["1", "1", "0"], ["0", "1", "0"], ["0", "0", "1"]],
                "L": [["1", "0", "0"], ["0", "1", "1"], ["0", "0", "1"]],
            },
            1,
        ),
        (
            {
                "L": [["0", "1", "0"], ["1", "0", "0"], ["0", "0", "1"]],
                "M": [["1", "0", "0"], ["0", "0", "1"], ["0", "1", "0"]],
            },
            1,
        ),
        (ANTI, 2),
        (ANTI | {"t": "sqrt(p)"}, 2),
        (ANTI | {"t": "sqrt(x1/x)"}, 1),
        (ANTI | {"t": "(x1/x)^(1/3)"}, 6),
        (
            {
                "L": direct_sum(H1_CORE, ANTI["L"]),
                "M": direct_sum(turned(H1_CORE), ANTI["M"]),
                "t": "sqrt(x1/x)",
            },
            2,
        ),
    ],
)
def test_the_recheck_sees_a_pair_fail(pair, root):
    with pytest.raises(Undecided, match="fails at a random point"):
        recheck(H1, root=root, **pair)


def test_the_recheck_allows_a_sign_that_a_branch_can_mend():
    recheck(H1, "fake", 2, **ANTI, t="sqrt(x1/x)")
    recheck("H2", "strong", 2, L=PAPER["H2"]["core"], t=PAPER["H2"]["t"][0])
    with pytest.raises(Undecided, match="fails at a random point"):
        recheck("H2", "strong", 1, L=PAPER["H2"]["core"], t=PAPER["H2"]["t"][0])


@pytest.mark.parametrize("first_is_a_pole", [False, True])
def test_the_recheck_compares_the_entries_with_their_factors(first_is_a_pole, monkeypatch):
    def point(face, seed, random_point=pair_evidence.random_point):
        if first_is_a_pole and seed == 0:
            raise ZeroDivisionError
        return random_point(face, seed)

    monkeypatch.setattr(pair_evidence, "random_point", point)
    steps = Steps(H1, L=H1_CORE)
    L, M = map(steps.printed().on, "12")
    emptied = ((L[0, 0], ZERO), L[1])
    for pair in (
        (replace(L, _entries=M.core), M),
        (L, replace(M, _entries=L.core)),
        (replace(L, _entries=emptied), M),
    ):
        with pytest.raises(Undecided, match="fails at a random point"):
            pair_evidence.recheck_pair(
                steps.face, OnEdges.uniform(pair), Verdict(True, 1, "strong")
            )


@pytest.mark.parametrize(
    ("system", "L", "right"),
    [
        (H1, IDENTITY, {"fake"}),
        (H1, H1_CORE, {"strong", "weak"}),
        (TWO, H1_CORE, {"weak"}),
        (TWO[::-1], [[e.replace("x", "y") for e in row] for row in H1_CORE], {"weak"}),
        ("BSQ", PAPER["BSQ"]["second"], {"strong", "weak"}),
        ("BSQ", [["1", "z1 - x*x1 + y"], ["0", "1"]], {"fake", "weak"}),
        (MIURA, MIURA_L, {"weak"}),
    ],
)
def test_the_recheck_tests_the_strength_off_the_solutions(system, L, right):
    for strength in right:
        recheck(system, strength, L=L)
    for strength in {"strong", "weak", "fake"} - right:
        with pytest.raises(Undecided, match=f"is called {strength}"):
            recheck(system, strength, L=L)


def always(**members):
    class Verifier:
        @hookimpl
        def laxcore_verify(self):
            return Verdict(**members)

    return Verifier


@pytest.mark.parametrize(
    ("system", "pair", "claim", "words"),
    [
        (H1, {"L": IDENTITY}, {"holds": True, "strength": "strong"}, "is called strong"),
        (H1, {"L": IDENTITY}, {"holds": True, "strength": "weak"}, "is called weak"),
        (H1, {"L": H1_CORE}, {"holds": True, "strength": "fake"}, "is called fake"),
        (H1, {"L": H1_CORE}, {"holds": True, "strength": "fine"}, "does not know"),
        (H1, {"t": "x"}, {"holds": True, "strength": "strong"}, "fails at a random point"),
        (H1, {"L": H1_CORE}, {"holds": False}, "says 'fails', and laxcore 'strong'"),
        (H1, {"L": direct_sum(H1_CORE, [["0"]])}, {"holds": False}, "witness does not show"),
        ("cross-ratio-weak", {}, {"holds": True, "strength": "strong"}, "and laxcore 'weak'"),
    ],
)
def test_a_verifier_that_lies_is_caught(system, pair, claim, words):
    result = laxcore.verify(system, **pair, plugins=always(**claim))
    assert_undecided(result, words)
    assert result.holds is None


@pytest.mark.parametrize("blocks", [((0,), (1,)), ((0,),)])
def test_blocks_must_be_those_of_the_matrices(blocks):
    result = laxcore.derive("H1", plugins=saying("linearise", blocks=blocks))
    assert_undecided(result, "not those of its matrices")


def test_a_verifier_cannot_add_claims():
    liar = saying("verify", essential=True, irreducible=True, root=6)
    assert laxcore.derive("linear-pKdV", plugins=liar) == laxcore.derive("linear-pKdV")
    bold = saying("verify", local=False, cofactor=laxcore.derive("H1").stages.verdict.cofactor)
    assert laxcore.derive("BSQ", plugins=bold) == laxcore.derive("BSQ")


def test_but_it_may_claim_less():
    modest = saying("verify", local=True, essential=False, cofactor=None, reason="my words")
    verdict = laxcore.derive("H1", plugins=modest).stages.verdict
    assert (verdict.local, verdict.essential, verdict.cofactor) == (True, False, None)
    assert verdict.reason == "my words"
    assert laxcore.derive("H1", plugins=saying("verify", strength=None)).answer is None
    for pair in ({"L": H1_CORE, "t": "x"}, {"L": IDENTITY}):
        assert laxcore.verify(H1, **pair, plugins=saying("verify", reason="mine")).reason == "mine"


def test_where_the_default_cannot_judge_only_what_was_rechecked_is_kept(monkeypatch):
    def undecided(*arguments):
        raise Undecided("too hard")

    monkeypatch.setattr(audit, "verify", undecided)
    verdict = laxcore.derive("C-2.1", plugins=saying("verify")).stages.verdict
    assert (verdict.strength, verdict.essential, verdict.irreducible) == ("strong", False, None)
    assert verdict.essential_part == 0
    assert laxcore.derive("H1", plugins=saying("verify")).N is None


def test_a_true_no_of_a_verifier_gets_a_true_witness(verdict_only):
    honest = laxcore.verify(H1, L=H1_CORE, t="x")
    assert honest.answer is False
    assert laxcore.verify(H1, L=H1_CORE, t="x", plugins=always(holds=False)) == honest


@pytest.mark.parametrize(
    "pair", [{"L": H1_CORE, "t": "x"}, {"L": H1_CORE, "t": "sqrt(x)"}, {"L": IDENTITY}]
)
def test_every_number_of_a_pairs_witness_is_evaluated(pair):
    steps = Steps(H1, **pair)
    verdict, printed = steps.verdict(), steps.printed()
    assert pair_evidence.refutes(steps.face, printed, verdict) is True
    point, ((label, _), *others) = verdict.witness
    for witness in (
        None,
        Witness({**point, "x12": number(1234)}, verdict.witness.values),
        Witness(point, ((label, number(1234)), *others)),
    ):
        assert (
            pair_evidence.refutes(steps.face, printed, replace(verdict, witness=witness)) is False
        )
    for unknown in ("something", "entry (0, 1) of L₂M", "entry (3, 1) of L₂M") * (
        not verdict.holds
    ):
        witness = Witness(point, ((unknown, number(0)),))
        assert (
            pair_evidence.refutes(steps.face, printed, replace(verdict, witness=witness)) is False
        )
    true_pair = Steps(H1, L=H1_CORE).printed()
    bare = replace(verdict, witness=Witness(point))
    assert pair_evidence.refutes(steps.face, true_pair, bare) is False


# Two pairs


def test_a_gauge_and_a_difference_are_checked_again():
    other = [["x", "p - 2*k - x*x1"], ["1", "-x1"]]
    steps = Steps(H1, L=H1_CORE)
    a, b = ({"1": own.cores.L, "2": own.cores.M} for own in (steps, Steps(H1, L=other)))
    one = tidy_matrix(Tidy(steps.system), Steps(H1, L=IDENTITY).cores.L)
    recheck_gauge(steps.face, one, a, a)
    for wrong in (a | {"1": b["1"]}, a | {"2": b["2"]}):
        with pytest.raises(Undecided, match="fails at a random point"):
            recheck_gauge(steps.face, one, a, wrong)
    path, witness = GaugeProblem(steps.face, steps.algebra, a, b).difference()
    recheck_difference(steps.face, witness, path, a, b)
    with pytest.raises(Undecided, match="does not show"):
        recheck_difference(steps.face, witness, path, a, a)
    # A scalar changes the traces, and not their invariants.
    doubled = [[f"2*({entry})" for entry in row] for row in H1_CORE]
    twice = Steps(H1, L=doubled).cores
    (_, trace), (_, of_square), *_ = witness.values
    traces = (trace.value, of_square.value, 16 * trace.value, 256 * of_square.value)
    scaled = Witness(witness.point, tuple(("", number(n)) for n in traces))
    with pytest.raises(Undecided, match="does not show"):
        recheck_difference(steps.face, scaled, path, a, {"1": twice.L, "2": twice.M})
    with pytest.raises(Undecided, match="does not show"):
        recheck_difference(steps.face, scaled, path, a, b)


def test_a_difference_must_lie_on_the_edge_equations():
    core = PAPER["BSQ"]["core"]
    steps, other = (
        Steps("BSQ", L=core),
        Steps("BSQ", L=[[e.replace("k", "2*k") for e in r] for r in core]),
    )
    a, b = ({"1": own.cores.L, "2": own.cores.M} for own in (steps, other))
    path, witness = GaugeProblem(steps.face, steps.algebra, a, b).difference()
    recheck_difference(steps.face, witness, path, a, b)
    moved = replace(steps.face, edges={"z1": symbol("x")})
    with pytest.raises(Undecided, match="does not show"):
        recheck_difference(moved, witness, path, a, b)
