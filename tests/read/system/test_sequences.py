"""Sequences p[n] and q[m]."""

import pytest

import laxcore
from lattices import BSQ, HIROTA, HIROTA_PAIR, assert_no, assert_read_back, assert_true_pair
from reading import PLAIN, assert_refused
from support import BACKENDS, H1_CORE


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_pair_of_the_non_autonomous_hirota_kdv(backend, tmp_path):
    assert_true_pair(result := laxcore.verify(HIROTA, **HIROTA_PAIR, backend=backend))
    assert (result.strength, result.to_dict()["spectral"], result.irreducible) == (
        "strong",
        "essential",
        True,
    )
    assert_read_back(result, tmp_path)


@pytest.mark.parametrize("old", ["q[m+1]", "p[n+1]"])
def test_a_missing_shift_is_a_no(old):
    point = assert_no(laxcore.verify(HIROTA.replace(old, old.replace("+1", "")), **HIROTA_PAIR))
    assert {"p[n]", "q[m]", old} <= point.keys()


@pytest.mark.filterwarnings("ignore:no lattice parameter")
def test_a_subscript_is_shifted_where_a_pair_reaches_it():
    """With constants for p_n and q_m this pair would hold."""
    equation = "u_{n+1,m+1} - u_{n,m} = (p_n - q_m)*(1/u_{n,m+1} - 1/u_{n+1,m})"
    L, M = (
        [["(p_n - q_m)/u" + own, "p_n - k"], ["1", last]]
        for own, last in (("- u1", "0"), ("", "u"))
    )
    assert_no(laxcore.verify(equation, L=L, M=M))
    assert laxcore.verify(equation, L=L, M=M, constants="p_n,q_m").answer is True


@pytest.mark.parametrize(
    ("system", "entry"),
    [
        (f"{PLAIN} = p[n] - q[m]", "p[n] - k - x*x1"),
        (f"{PLAIN} = p[n+1] - q[m]", "p[n+1] - k - x*x1"),
        (f"{PLAIN} = p[n] - q", "p[n] - k - x*x1"),
        (f"{PLAIN} = q[n] - p[m]", "q[n] - k - x*x1"),
        (f"{PLAIN} = p[n] - p[n+1] - q[m] + q[m+1]", "p[n] - p[n+1] - k + k_next - x*x1"),
        ([*BSQ[:2], BSQ[2].replace("p - q", "a[n] - b[m]")], "1"),
    ],
)
def test_the_cube_takes_them_as_lattice_parameters(system, entry):
    assert_true_pair(result := laxcore.derive(system))
    assert (str(result.L[0, 1]), result.to_dict()["spectral"]) == (entry, "essential")


def test_a_scale_factor_in_the_other_index_does_not_cancel():
    equation = f"{PLAIN} = p[n] - q[m]"
    L, M = (
        [["x", f"{p} - k - x*{u}"], ["1", f"-{u}"]] for p, u in (("p[n]", "x1"), ("q[m]", "x2"))
    )
    assert laxcore.verify(equation, L=L, t="sqrt(p[n])").stages.verdict.root == 1
    assert_no(laxcore.verify(equation, L=L, M=M, t="sqrt(q[m])", s="1"))
    scaled = [[f"q[m]*({e})" for e in row] for row in L]
    assert_true_pair(laxcore.verify(equation, L=scaled, M=M, up_to_scale=True))


def test_a_gauge_in_n_does_not_make_a_parameter_essential():
    """G = diag(k + a[n], 1) applied to the pair of H1 at k = 0."""
    here, there = "(k + a[n])", "(k + a[n+1])"
    L = [[f"x*{there}/{here}", f"(p - x*x1)*{there}"], [f"1/{here}", "-x1"]]
    M = [["x", f"(q - x*x2)*{here}"], [f"1/{here}", "-x2"]]
    assert_true_pair(result := laxcore.verify(f"{PLAIN} = p - q", L=L, M=M))
    assert result.to_dict()["spectral"] == "not shown"


def test_a_relation_holds_for_every_term():
    equation = f"{PLAIN} = P[n]^2 + P[n+1]^2 - q[m] - q[m+1]"
    options = {"parameters": "p,q,k; P,Q,K"}
    system = equation + " + (Q[m]^2 - q[m])*x + (P[n]^2 - p[n])*x1"
    assert laxcore.check(system, relations="P^2 = p", **options).answer is True
    recurrence = laxcore.check(HIROTA, relations="p[n+1] = 2*p[n]")
    assert (recurrence.answer, "different terms" in recurrence.reason) == (None, True)


@pytest.mark.parametrize(
    ("system", "words"),
    [
        (f"{PLAIN} = p[n]*p - q", "p is both a sequence and a constant"),
        (f"{PLAIN} = x[n]", "both a sequence and a field"),
        (f"{PLAIN} = p[n] - p[m]", "index of both directions"),
        (f"{PLAIN} = a[n]*(p - q)", r"a\[n\] carries a lattice index"),
        (f"{PLAIN} = p[n+25] - q[m]", "past the limit"),
        (f"{PLAIN} = a[n]*x + c[n] - r[m] - z[m]", "paired as a,r and c,z"),
        ({"equations": f"{PLAIN} = p[m] - q[n]", "parameters": "p,q"}, "p changes with m"),
        ({"equations": HIROTA, "relations": "p^2 = (-1)^n"}, "may not hold a sign"),
    ],
)
def test_what_is_refused(system, words):
    assert_refused(system, words)


def test_a_constant_with_an_index_must_be_declared():
    L = [[f"c_m*({entry})" for entry in row] for row in H1_CORE]
    with pytest.raises(laxcore.InputError, match="say so: --constants c_m"):
        laxcore.verify(f"{PLAIN} = p - q", L=L)
    assert laxcore.verify(f"{PLAIN} = p - q", L=L, constants="c_m").answer is True
