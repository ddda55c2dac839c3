"""The shipped finders, judged by floats that share no code with them."""

import random
import re
from itertools import pairwise

import pytest

import lattices
import laxcore
import laxcore_flint
from laxcore.plugin import Algebra
from laxcore.testing import FinderSuite
from laxcore_plugins.finders.ansatz import sheared
from laxcore_plugins.finders.graded.binomials import Binomial, solutions
from support import assert_true_pair, equations, mp, value

HIROTA = "x12 - x - (q - p)*(1/x2 - 1/x1)"
LOTKA_VOLTERRA = "x12*(x1 - 1) - x*(x2 - 1)"
POTENTIAL = "x12/x - x2/x1 - 1"
TZITZEICA = "x*x12*(x1*x2/c - x1 - x2) + x12 + x - c"
ELLIPTIC = "x*x1*x2*x12 + 1 + {}*(x*x1 + x2*x12) + 3*(x*x2 + x1*x12) + 5*(x*x12 + x1*x2)"


def dressed(equation, spelling):
    """`spelling` has a formula for each corner, or one for all with {} for the corner."""
    corners = dict(zip(("", "1", "2", "12"), spelling.split() * 4, strict=False))
    return re.sub(
        r"\b(x|f[abc])(12|1|2)?\b",
        lambda found: corners[found[2] or ""].replace("{}", found[2] or "").replace("x", found[1]),
        equation,
    )


def found(system, finder, **options):
    return laxcore.discover(system, finders=finder, insist=True, jobs=1, **options)


def assert_worth_having(result, size=2):
    """It holds, and two loops of L fail to commute and have a spectrum that varies with k."""
    assert_true_pair(result)
    assert (result.strength, result.irreducible, result.L.shape) == ("strong", True, (size, size))
    rng, system, rows = random.Random(1), result.system, result.to_dict()["L"]

    def numbers(names):
        return {name: mp.mpc(rng.uniform(-2, 2), rng.uniform(-2, 2)) for name in names}

    constants = numbers(system.symbols)
    sites = [numbers(system.fields) for _ in range(11)]

    def along(inner, k):
        total = mp.eye(size)
        for here, there in pairwise([sites[0], *inner, sites[1]]):
            point = constants | here | {f + "1": v for f, v in there.items()}
            point[system.parameters[0][2]] = mp.pi * k
            total = mp.matrix([[value(e, point, mp.mpf) for e in row] for row in rows]) * total
        return total

    a, b, other = (
        along(sites[2:5], k) ** -1 * along(own, k)
        for own, k in ((sites[5:8], 2), (sites[8:], 2), (sites[5:8], 3))
    )
    first, second = (sum(T[i, i] for i in range(size)) ** size / mp.det(T) for T in (a, other))
    assert abs(first / second - 1) > 1e-9
    assert abs(mp.det(a * b - b * a) / mp.det(a * b)) > 1e-20


@pytest.mark.parametrize(
    ("equation", "L"),
    [
        (HIROTA, [["0", "1"], ["k", "-(x*x1 + p - q)/x"]]),
        (equations("sine-Gordon"), [["k", "1/(x*x1)"], ["k*x*x1", "k"]]),
        (LOTKA_VOLTERRA, [["(x - 1)/x", "x - 1"], ["k/x", "1"]]),
        (POTENTIAL, [["x/x1", "1"], ["k", "x1/x"]]),
        ("x12*(a*x1 + b*x2) - x*(c*x2 + d*x1)", [["c*x/x1", "1"], ["k", "a*x1/x"]]),
    ],
)
def test_graded_pairs_are_short_and_keep_their_parameters(equation, L):
    assert_worth_having(result := found(equation, "graded"))
    assert result.L.tolist() == L


@pytest.mark.parametrize("equation", [HIROTA, LOTKA_VOLTERRA])
@pytest.mark.parametrize(
    "spelling",
    [
        "((2*x{}+3)/(x{}-5))",
        "((x{}+g)/(h*x{}-1))",
        "(1/x{})",
        "x1 x x12 x2",
        "x2 x12 x x1",
        "x x2 x1 x12",
        "(1/(x12+1)) (1/(x1+1)) (1/(x2+1)) (1/(x+1))",
        "w{}",
    ],
)
def test_no_dressing_hides_a_pair(equation, spelling):
    assert_worth_having(found(dressed(equation, spelling), "graded"))


@pytest.mark.filterwarnings("ignore:k occurs")
@pytest.mark.parametrize("name", ["k", "c", "w", "K"])
def test_a_constant_may_have_a_name_that_a_finder_would_use(name):
    assert_worth_having(found(f"x12 - x = {name}*(1/x2 - 1/x1)", "graded"))


@pytest.mark.parametrize("spelling", ["x{}", "x1 x x12 x2"])
def test_three_fields_even_where_corner_12_has_several_values(spelling):
    system = [dressed(own, spelling) for own in equations("Fordy-Xenitidis-3")]
    assert_worth_having(result := found(system, "graded"), 3)
    assert laxcore.verify(result).answer is True


def test_a_scalar_equation_of_third_order_needs_the_size():
    equation = "x*x12*(x1 + x2) + 1"
    assert_worth_having(found(equation, "graded"), 3)
    assert found(equation, "graded", size=2).answer is None


def test_a_pair_whose_scale_factors_need_a_root():
    result = found("x*x12*(1 - a*x1)*(1 - a*x2) = (x1 - a)*(x2 - a)", "graded")
    assert_worth_having(result)
    assert (result.rational, result.to_dict()["root_of_unity"]) == (False, 2)


def test_a_pair_with_poles_on_the_edges():
    result = found("a*(x1 + x)*(x12 + x2) = 2*(x2 + x)*(x12 + x1)", "graded")
    assert_worth_having(result)
    assert "/(x + x1)" in str(result.L.tolist())


@pytest.mark.parametrize(
    ("equation", "finder", "sign"),
    [
        ("x*x12*(x1 - 1)*(x2 + 1) + (x1 + 1)*(x2 - 1)", "graded", "(-1)**(n + m)"),
        ("(x2 + 1)*(x - 1) + (x12 - 1)*(x1 + 1)", "graded", "(-1)**n"),
        ("(x + x12)*(x1 + x2) = a", "nilpotent", "(-1)**n"),
        (dressed("(x + x12)*(x1 + x2) = 3", "((x{}+2)/(x{}-1))"), "nilpotent", "(-1)**n"),
    ],
)
def test_a_pair_that_alternates(equation, finder, sign):
    result = found(equation, finder, size=2)
    lattices.assert_true_pair(result)
    assert sign in str(result.M.tolist())
    assert (result.irreducible, result.to_dict()["spectral"]) == (True, "essential")


@pytest.mark.parametrize(
    ("binomials", "expected"),
    [
        ([([2, -1, 0], 1), ([0, -1, 2], 1)], {(1, 1, 1), (1, 1, 12)}),
        ([([1, 1, 0], 2), ([1, 1, 0], 3)], set()),
        ([([2, 0, 0], 1), ([3, 0, 0], 12), ([1, -1, 0], 5)], {(12, 8, 1)}),
    ],
)
def test_leading_numbers_are_found_on_every_component(binomials, expected):
    def roots(value, n):
        return [a for a in range(1, 13) if pow(a, n, 13) == value]

    own = solutions([Binomial(*row) for row in binomials], 13, roots)
    assert {tuple(numbers.get(i, 1) for i in range(3)) for numbers in own} == expected


@pytest.mark.parametrize(
    ("square", "relations", "after"),
    [("1", [], ["w**2 + 1"]), ("p", [], ["p + w**2"]), ("1", ["I^2 = -1"], ["I**2 + 1"])],
)
def test_singular_values_that_are_roots_of_a_quadratic(square, relations, after):
    equation = f"(x12 - x)*(x1*x2 + {square}) + a*(x1 - x2)*(x*x12 + {square})"
    result = found(equation, "graded", relations=relations)
    assert_true_pair(result)
    assert [set(str(own).split(" + ")) for own in result.system.relations] == [
        set(own.split(" + ")) for own in after
    ]


@pytest.mark.parametrize(
    ("equation", "size"), [("(1 + x2 - x1)*(5 + x - x12) = 5", 2), (TZITZEICA, 3)]
)
def test_leading_parts_of_rank_one(equation, size):
    assert_worth_having(found(equation, "nilpotent"), size)


@pytest.mark.parametrize(
    "equation",
    [
        "(x - x12)*(x1 - x2) = 1",
        "(x - x12)*(x1 - x2) + 2*(x + x1 + x2 + x12) + 8",
        "x*x1 + x2*x12 - 3*(x*x2 + x1*x12) + 1",
        "2*(x - x2)*(x1 - x12) - 3*(x - x1)*(x2 - x12) + 1",
    ],
)
def test_side_faces_for_equations_with_numbers_for_parameters(equation):
    assert_worth_having(result := found(equation, "side-faces"))
    assert result.system.relations == ()


@pytest.mark.parametrize(
    ("equation", "spelling"),
    [
        ("(x - x12)*(x1 - x2) = 1", "((x{}+g)/(h*x{}-1))"),
        ("(x - x12)*(x1 - x2) + 2*(x + x1 + x2 + x12) + 8", "((2*x{}+3)/(x{}-5))"),
        ("x*x1 + x2*x12 - 3*(x*x2 + x1*x12) + 1", "((2*x{}+3)/(x{}-5))"),
    ],
)
def test_side_faces_of_type_h_after_a_moebius_map(equation, spelling):
    assert_worth_having(found(dressed(equation, spelling), "side-faces"))


def test_side_faces_where_the_singular_values_are_conjugate():
    equation = "(x*x12 + 1)*(x1*x2 + 1) + 2*(x - x12)*(x1 - x2)"
    assert_true_pair(result := found(equation, "side-faces"))
    assert list(map(str, result.system.relations)) == ["1 + w**2"]


@pytest.mark.parametrize(
    ("equation", "alternates"),
    [
        ("x*x1 + x*x2 + x*x12 + x1*x2 - x1*x12 - x2*x12", False),
        ("x*x1*x2*x12 - x*x1*x2 - x*x1*x12 + x + x1 - x2*x12 + 1", False),
        ("x12*(x - x2) - x1*(x + x2) + 1", True),
        ("(x - x12)*(x1 - x2) + 2*(-1)^(n+m)*(x - x1 - x2 + x12) + 8", True),
    ],
)
def test_side_faces_for_twists_whose_biquadratics_are_not_symmetric(equation, alternates):
    lattices.assert_true_pair(result := found(equation, "side-faces"))
    assert ("(-1)**" in str(result.L.tolist() + result.M.tolist())) == alternates


def test_the_numbers_in_an_elliptic_pair_are_small():
    equation = (
        "x*x1*x2*x12 + 2*(x*x1*x2 + x*x1*x12 + x*x2*x12 + x1*x2*x12) + 3*(x*x1 + x2*x12)"
        " - (x*x12 + x1*x2) + 5*(x*x2 + x1*x12) + x + x1 + x2 + x12 + 4"
    )
    assert_true_pair(result := found(equation, "side-faces"))
    entries = str(result.L.tolist() + result.M.tolist())
    assert max(map(int, re.findall(r"\b\d+", entries))) < 1000


def test_a_triangular_gauge_and_a_shift_of_k_are_undone():
    pair = laxcore.derive("H1")
    long = pair.gauge([["1", "0"], ["5", "1"]]).gauge([["1", "3*x"], ["0", "1"]])
    system, cores = long.system, long.stages.cores
    algebra = Algebra(*laxcore_flint.laxcore_backends(), system.symbols)
    shift = {"k": (algebra.symbol("k") + algebra.constant(11), algebra.one)}
    given = {
        (d, 0): list(
            map(
                algebra.plain,
                algebra.substitute(
                    [algebra.lift(f.numerator) for row in cores.along(d) for f in row], shift
                ),
            )
        )
        for d in "12"
    }
    assert sum(map(len, given["1", 0])) > 15
    assert sum(map(len, sheared(system, algebra, given)[0]["1", 0])) == 6


def test_sequences_stay_in_the_matrix_of_their_own_direction():
    result = found("x*x12*(x1*x2 - p[n]*q[m]) = 1 - p[n]*q[m]*x1*x2", "graded")
    assert (result.answer, result.irreducible, result.spectral) == (True, True, "essential")
    assert ("q[" in str(result.L.tolist()), "p[" in str(result.M.tolist())) == (False, False)


def test_an_equation_with_a_sign_gets_a_graded_pair():
    lattices.assert_true_pair(found("x12*((-1)^n*x1 + 1) = x*(1 - (-1)^n*x2)", "graded"))


def test_conjugate_singular_values_are_moved_to_0_and_infinity():
    equation = "x*x1*x12 + x*x1*x2 - x*x12*x2 - x*x2 - x - x1*x12*x2 + x1*x12 - x1 + x12 + x2"
    assert_true_pair(result := found(equation, "graded"))
    assert list(map(str, result.system.relations)) == ["-5 + w**2"]


@pytest.mark.parametrize("limit", ["_MOST_STEPS", "_MOST_TERMS"])
def test_side_faces_gives_up_at_its_limits(limit, monkeypatch):
    monkeypatch.setattr(f"laxcore_plugins.finders.side_faces.unknown.{limit}", 1)
    result = found("(x - x12)*(x1 - x2) = 1", "side-faces")
    assert (result.answer, result.tried[1].outcome) == (None, "nothing")


@pytest.mark.parametrize(
    ("equation", "parameters"),
    [
        (ELLIPTIC.format(2), ("p", "q", "k")),
        (dressed(ELLIPTIC.format("a"), "((x{}+2)/(x{}-1))"), ("p", "q", "k")),
        (ELLIPTIC.format("p"), ("alpha", "beta", "k")),
    ],
)
def test_side_faces_with_an_elliptic_spectral_parameter(equation, parameters, tmp_path):
    assert_true_pair(result := found(equation, "side-faces"))
    assert result.system.parameters == (parameters, ("P", "Q", "K"))
    (tmp_path / "pair.toml").write_text(result.write("toml"))
    again = laxcore.verify(tmp_path / "pair.toml")
    assert (again.answer, again.irreducible, again.to_dict()["spectral"]) == (
        True,
        True,
        "essential",
    )


@pytest.mark.parametrize("finder", ["side-faces", "graded", "nilpotent"])
def test_an_equation_that_is_not_integrable_gets_no_pair(finder):
    result = found("x12 - x = 1/x2 - 2/x1", finder)
    assert (result.answer, result.tried[1].outcome) == (None, "nothing")


def test_a_factor_that_vanishes_on_the_solutions_is_no_pole():
    system = ["y1 - y", "(y1 - y)*x*x12 + x12 - x - 1/x1 + 1/x2"]
    tried = found(system, "nilpotent", size=2).tried[1]
    assert (tried.outcome, "is only weak" in tried.detail) == (
        "lesser",
        True,
    )  # It does not hold y.


class TestGraded(FinderSuite):
    finder = "graded"
    solves = (POTENTIAL,)


class TestSideFaces(FinderSuite):
    finder = "side-faces"
    solves = ("2*(x - x2)*(x1 - x12) = 3*(x - x1)*(x2 - x12)",)
