import pytest
import sympy

import laxcore
from support import H1, H1_CORE, PAPER, as_sympy, assert_true_pair, equations

TWO_MATRICES = [name for name, row in PAPER.items() if "second" in row]


def file(name, L, **more):
    return {"equations": equations(name), "lax": {"L": L, **more}}


def assert_proportional(a, b):
    assert len({sympy.cancel(x / y) for x, y in zip(a, b, strict=True) if x != 0 or y != 0}) == 1


@pytest.mark.parametrize("name", TWO_MATRICES)
def test_the_gauges_of_the_paper_are_found_from_the_matrices_alone(name):
    row = PAPER[name]
    result = laxcore.gauge(file(name, row["core"]), file(name, row["second"]))
    assert result.equivalent is True
    assert_proportional(result.G.to_sympy(), as_sympy(row["gauge"]))


@pytest.mark.parametrize("name", TWO_MATRICES)
def test_alternatives_are_linked_to_the_first_pair(name):
    result = laxcore.derive(name, alternatives=True)
    first, second = result.alternatives
    assert first.eliminated != second.eliminated
    assert_true_pair(second.pair)
    G = second.G.to_sympy()
    G1 = G.xreplace({s: sympy.Symbol(s.name + "1") for s in G.free_symbols})
    edges = {sympy.Symbol(n): as_sympy(v) for n, v in result.stages.face.edges.items()}
    left, right = second.pair.L.to_sympy() * G, G1 * result.L.to_sympy()
    assert_proportional(*(side.subs(edges).applyfunc(sympy.cancel) for side in (left, right)))


@pytest.mark.parametrize(
    ("name", "G"),
    [
        ("H1", [["x^2", "1"], ["x + 3", "2"]]),
        ("mKdV", [["1", "0"], ["0", "k*x"]]),
        ("H3", [["delta", "x"], ["1", "a"]]),
        ("Q4", [["x", "1"], ["1", "0"]]),
        ("NLS", [["1", "x"], ["y", "2"]]),
        ("BSQ", [["1", "z", "0"], ["0", "y", "0"], ["x", "0", "k"]]),
        (
            "pKdV-2",
            [
                ["1", "0", "0", "0"],
                ["y", "1", "0", "0"],
                ["0", "0", "x", "0"],
                ["0", "0", "0", "1"],
            ],
        ),
    ],
)
def test_a_users_gauge_is_applied_and_found_again(name, G):
    pair = laxcore.derive(name)
    moved = pair.gauge(G)
    assert_true_pair(moved)
    assert moved.L != pair.L
    found = laxcore.gauge(pair, moved)
    assert found.equivalent is True
    if name != "pKdV-2":  # Each of its blocks may be scaled on its own.
        assert_proportional(found.G.to_sympy(), as_sympy(G))


def test_a_gauge_may_be_a_sympy_matrix_and_keeps_an_alternating_factor():
    moved = laxcore.derive("H2", scaling="alternating").gauge(as_sympy([["1", "x"], ["0", "1"]]))
    assert_true_pair(moved)
    assert moved.L_odd is not None


@pytest.mark.parametrize(
    ("G", "words"),
    [
        ([["x", "x"], ["1", "1"]], "singular"),
        ([["x1", "0"], ["0", "1"]], "unshifted"),
        ([["1"]], "2 × 2"),
    ],
)
def test_a_bad_gauge_is_refused(G, words):
    with pytest.raises(laxcore.InputError, match=words):
        laxcore.derive("H1").gauge(G)


def test_not_equivalent_comes_with_a_proof():
    other = [["x", "p - 2*k - x*x1"], ["1", "-x1"]]
    result = laxcore.gauge(file("H1", H1_CORE), file("H1", other))
    assert result.equivalent is False
    a1, a2, b1, b2 = map(as_sympy, result.to_dict()["witness_values"].values())
    assert a2 * b1**2 != b2 * a1**2


def test_the_second_matrix_counts_too():
    M = [["x", "q - 2*k - x*x2"], ["1", "-x2"]]
    assert laxcore.gauge(file("H1", H1_CORE), file("H1", H1_CORE, M=M)).equivalent is False


def test_without_a_gauge_or_a_proof_it_is_undecided():
    a, b = ([["1", entry], ["0", "1"]] for entry in ("p/(x1 - x)", "x*x1"))
    assert laxcore.gauge(file("H1", a), file("H1", b)).equivalent is None


def test_the_systems_must_be_the_same():
    assert laxcore.gauge(f"2*({H1})", "H1").equivalent is True
    with pytest.raises(laxcore.InputError, match="not that of the first"):
        laxcore.gauge("H1", "H2")


def test_eliminating_needs_an_edge_equation():
    with pytest.raises(laxcore.InputError, match="no edge equation"):
        laxcore.derive("BSQ", eliminate="y")
    with pytest.raises(laxcore.InputError, match="the fields are x, y, z"):
        laxcore.derive("BSQ", eliminate="w")


def test_the_scalar_is_that_of_l_and_g_is_normalised():
    moved = [["w*x*x1", "(p - k - x*x1)*x1*w^2"], ["x1", "-w*x1^2"]]
    first, second = ({**file("H1", L), "relations": "w^2 = 2"} for L in (H1_CORE, moved))
    result = laxcore.gauge(first, second)
    assert (str(result.scalar), result.G.tolist()) == ("w*x1", [["2", "0"], ["0", "w"]])
