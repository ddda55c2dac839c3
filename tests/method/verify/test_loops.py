"""The spectral parameter and irreducibility, from two paths with the same ends."""

import pytest

import laxcore
from families import modified_gelfand_dikii
from laxcore.algebra.domains import Residues
from laxcore.algebra.generation import generate_everything
from laxcore.algebra.matrices import product, solve
from laxcore.algebra.points import draw
from laxcore.algebra.prime_field import PrimeField
from laxcore.method.verify import reducibility
from laxcore.method.verify.loops import Loops
from laxcore.method.verify.spectral import is_essential
from support import BACKENDS, H1, H1_CORE, IDENTITY, PAPER, Steps, direct_sum

pytestmark = pytest.mark.filterwarnings("ignore:.*lattice parameter")
LAW = "(x12 + x2^2)*(x + p) = (x1 + x^2)*(x1 + p)"
WITHOUT_K = [["x", "p - x*x1"], ["1", "-x1"]]
PRIME = 2**61 - 1
RESIDUES = Residues(PRIME)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("system", "pair", "essential", "irreducible", "part"),
    [
        (H1, {"L": H1_CORE}, True, True, 0),
        (H1, {"L": WITHOUT_K}, False, True, 0),
        ("BSQ", {"L": PAPER["BSQ"]["second"]}, True, True, 0),
        ("NLS", {"L": PAPER["NLS"]["core"]}, True, True, 0),
        # diag(k^-n, 1) removes k, though the monodromy of a closed row holds it.
        (
            LAW,
            {"L": [["k*(x1 + x^2)", "0"], ["0", "1"]], "M": [["x + p", "0"], ["0", "1"]]},
            False,
            False,
            0,
        ),
        (
            LAW,
            {"L": [["x1 + x^2", "0"], ["0", "1"]], "M": [["k*(x + p)", "0"], ["0", "1"]]},
            False,
            False,
            0,
        ),
        (H1, {"L": direct_sum(WITHOUT_K, [["k"]])}, False, False, 0),
        (H1, {"L": direct_sum(H1_CORE, [["k"]])}, True, False, 2),
        (H1, {"L": direct_sum(WITHOUT_K, H1_CORE)}, True, False, 2),
        (H1, {"L": [[f"(k + p)*({e})" for e in row] for row in WITHOUT_K]}, False, True, 0),
    ],
)
def test_given_pairs(system, pair, essential, irreducible, part, backend):
    verdict = Steps(system, backend=backend, **pair).verdict()
    assert verdict.holds is True
    assert (verdict.essential, verdict.irreducible, verdict.essential_part) == (
        essential,
        irreducible,
        part,
    )


@pytest.mark.parametrize(
    ("system", "spectral", "irreducible", "part"),
    [
        *(
            (name, "essential", True, 0)
            for name in ("H2", "mKdV", "Q1", "Q3", "mBSQ", "SBSQ", "Q4")
        ),
        ("vector-pKdV-3", "essential", True, 0),
        (modified_gelfand_dikii(8), "essential", True, 0),
        ("Hietarinta-2004", "not shown", False, 0),
        ("linear-pKdV", "not shown", False, 0),
        ("C-2.1", "essential", False, 2),
        ("C-2.2", "essential", False, 2),
        ("pKdV-2", "essential", False, 2),
    ],
)
def test_derived_pairs(system, spectral, irreducible, part):
    result = laxcore.derive(system)
    report = result.to_dict()
    assert (report["spectral"], report["irreducible"]) == (spectral, irreducible)
    assert result.stages.verdict.essential_part == part
    assert ("no evidence of integrability" in result.summary) is not irreducible
    assert ("no evidence of integrability" in " ".join(str(result).split())) is not irreducible


@pytest.mark.parametrize(
    ("system", "pair", "G", "spectral"),
    [
        ("cross-ratio-weak", {}, [["1", "x"], ["x + 2", "k"]], "removable"),
        (
            LAW,
            {"L": [["k*(x1 + x^2)", "0"], ["0", "1"]], "M": [["x + p", "0"], ["0", "1"]]},
            [["1", "x"], ["1", "2"]],
            "not shown",
        ),
        (
            H1,
            {"L": direct_sum(WITHOUT_K, [["k"]])},
            [["1", "0", "x"], ["0", "1", "1"], ["1", "0", "1"]],
            "not shown",
        ),
    ],
)
def test_a_gauge_does_not_hide_that_a_pair_is_reducible(system, pair, G, spectral):
    moved = laxcore.verify(system, **pair).gauge(G)
    assert (moved.answer, moved.irreducible, moved.spectral) == (True, False, spectral)


def loops_of(system, **pair):
    steps = Steps(system, **pair)
    return Loops(steps.face, steps.cores, steps.algebra)


@pytest.mark.parametrize(
    ("L", "M", "parts"),
    [
        ("11 01", "11 01", [(0,), (1,)]),
        ("11 01", "10 11", []),
        ("01 10", "10 01", [(0,), (1,)]),
        ("1", "1", []),
        ("110 011 101", "100 010 001", []),
        ("110 111 001", "100 010 001", [(0, 1), (2,)]),
    ],
)
def test_the_parts_that_the_zeros_show(L, M, parts):
    L, M = ([list(row) for row in rows.split()] for rows in (L, M))
    assert reducibility.coordinate_parts([Steps(H1, L=L, M=M).cores]) == parts


def test_a_subspace_is_proved_to_be_kept_by_both_matrices():
    upper, lower = [["1", "x"], ["0", "1"]], [["1", "0"], ["x", "1"]]
    line = Steps(H1, L=IDENTITY).cores.L[:1]
    for L, M, kept in ((upper, upper, True), (upper, lower, False), (lower, upper, False)):
        assert reducibility._is_kept(loops_of(H1, L=L, M=M), line) is kept
    on_the_edge = [["1", "x"], ["z1 - x*x1 + y", "1"]]
    assert reducibility._is_kept(loops_of("BSQ", L=on_the_edge), line) is True


def test_a_part_counts_only_if_it_is_irreducible_and_essential():
    assert reducibility._essential_part(loops_of(H1, L=H1_CORE), [(0, 1)]) == 2
    assert reducibility._essential_part(loops_of(H1, L=WITHOUT_K), [(0, 1)]) == 0
    assert reducibility._essential_part(loops_of(H1, L=[["x + k", "1"], ["0", "1"]]), [(0, 1)]) == 0
    moved = laxcore.verify(H1, L=direct_sum(H1_CORE, [["k"]])).gauge(
        [["1", "0", "x"], ["k", "1", "1"], ["1", "0", "1"]]
    )
    assert (moved.irreducible, moved.stages.verdict.essential_part) == (False, 2)


def test_edge_equations_that_leave_one_path_give_no_loop():
    loops = loops_of(["x1 = x + p", "x2 = x + q"], L=H1_CORE)
    assert loops.are_scalar() is True
    assert is_essential(loops, [(0, 1)]) is False


def test_a_constant_beside_k_is_not_taken_for_the_spectral_parameter():
    L = [["x", "(p - mu - x*x1)*k"], ["1/k", "-x1"]]
    assert Steps(H1, L=L).verdict().essential is False


def test_reducibility_that_is_not_proved_is_not_claimed():
    # A rotation has its invariant lines over a larger field only.
    L, M = (
        [[f"({h})^2 - 1", f"-2*({h})"], [f"2*({h})", f"({h})^2 - 1"]] for h in ("x1 - x", "x2 - x")
    )
    result = laxcore.verify("x12 - x1 - x2 + x", L=L, M=M, t="1", s="1")
    assert (result.answer, result.irreducible) == (True, None)
    assert result.stages.verdict.essential_part == 0
    assert "not shown to be irreducible" in result.summary


@pytest.mark.parametrize("size", [2, 3, 4, 7])
def test_block_triangular_matrices_never_generate_everything(size):
    def random(name, split):
        return [
            {j: draw(name, f"{i},{j}") % PRIME for j in range(size) if not j < split <= i}
            for i in range(size)
        ]

    frame = random("frame", 0)
    for split in range(size):
        generators = [
            solve(frame, product(random(n, split), frame, RESIDUES), RESIDUES) for n in "ab"
        ]
        assert generate_everything(generators, PrimeField(RESIDUES.prime)) is (split == 0)
    assert (
        generate_everything([frame, product(frame, frame, RESIDUES)], PrimeField(RESIDUES.prime))
        is False
    )
