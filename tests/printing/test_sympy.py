"""Results in a notebook, among the user's own objects of SymPy."""

import pickle

import pytest
import sympy

import laxcore

x, x1, x2, x12 = sympy.symbols("x x1 x2 x12", positive=True)
p, q, k = sympy.symbols("p q k", real=True)
H1 = (x - x12) * (x1 - x2) - p + q


@pytest.mark.parametrize("timeout", [None, 60])
def test_symbols_keep_their_assumptions(timeout):
    pair = laxcore.derive(H1, parameters=[p, q, k], timeout=timeout)
    for own in (pair, pickle.loads(pickle.dumps(pair)), laxcore.verify(pair)):
        assert own.L.to_sympy() == sympy.Matrix([[x, p - k - x * x1], [1, -x1]])
    assert pair.L.to_sympy().diff(x) == sympy.Matrix([[1, -x1], [0, 0]])
    assert pair.L[0, 1].to_sympy().diff(p) == 1


def test_a_name_is_the_users_own_though_it_is_spelt_otherwise():
    u, u1, u2, u12, a = sympy.symbols(r"u u_1 u_2 u_{12} \delta")
    L = laxcore.derive((u - u12) * (u1 - u2) - a * (p - q)).L.to_sympy()
    assert L.free_symbols == {u, u1, a, p, sympy.Symbol("k")}


@pytest.mark.parametrize("u", [sympy.Function("u"), lambda *at: sympy.IndexedBase("u")[at]])
def test_functions_of_the_site_stay_so(u):
    n, m = sympy.symbols("n m", integer=True)
    pair = laxcore.derive((u(n, m) - u(n + 1, m + 1)) * (u(n + 1, m) - u(n, m + 1)) - p + q)
    assert pair.L.to_sympy()[1, 1] == -u(n + 1, m)


def test_a_plugin_still_meets_the_five_kinds_of_node():
    kinds = {type(node).__name__ for node in laxcore.derive(H1).L[0, 1].nodes()}
    assert kinds == {"Sum", "Product", "Number", "Symbol"}


def test_sympy_takes_a_matrix_as_it_is():
    L = laxcore.derive(H1).L
    assert sympy.Matrix(L) == L.to_sympy()
    assert sympy.latex(L) == sympy.latex(L.to_sympy())
    assert sympy.latex(L[1, 1]) == "- x_{1}"
    assert sympy.expand(L[0, 0] * x1 + L[0, 1]) == p - sympy.Symbol("k")


@pytest.mark.parametrize(
    "polynomial",
    [
        sympy.Poly(H1, x, x1, x2, x12),
        sympy.Poly(H1 / 3),
        sympy.ring([x, x1, x2, x12, p, q], sympy.ZZ)[0](H1),
    ],
)
def test_a_polynomial_is_an_equation(polynomial):
    assert laxcore.derive(polynomial).L.to_sympy() == laxcore.derive(H1).L.to_sympy()


def test_a_polynomial_modulo_a_prime_is_refused():
    with pytest.raises(laxcore.InputError, match="characteristic 0"):
        laxcore.check(sympy.Poly(H1, modulus=7))


def test_matrices_add_and_multiply():
    pair = laxcore.derive(H1)
    L, M = pair.L.to_sympy(), pair.M.to_sympy()
    for ours, theirs in [
        (pair.L * pair.M - 2 * pair.M, L * M - 2 * M),
        (pair.L @ pair.M + -pair.L, L * M - L),
        (pair.L * M, L * M),
        (L * pair.M, L * M),
        (L - pair.M, L - M),
        (x * pair.L, x * L),
    ]:
        assert (sympy.Matrix(ours) - theirs).expand() == sympy.zeros(2)
    with pytest.raises(ValueError, match="do not fit"):
        pair.L * laxcore.derive("BSQ").L
