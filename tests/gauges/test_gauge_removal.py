"""Where a gauge removes the spectral parameter, the report says so first and shows it."""

import pytest

import laxcore
from laxcore.gauges import removal
from support import H1, H1_CORE, PAPER, Steps, as_sympy, direct_sum

WITHOUT_K = [["x", "p - x*x1"], ["1", "-x1"]]


def with_k_put_in(system, core, G):
    report = laxcore.verify(system, L=core, up_to_scale=True).gauge(G).to_dict()
    return laxcore.verify(system, L=report["L"], M=report["M"])


def at_zero(name):
    return [[entry.replace("k", "0") for entry in row] for row in PAPER[name]["core"]]


@pytest.mark.parametrize(
    ("system", "core", "G"),
    [
        (H1, WITHOUT_K, [["1", "k"], ["0", "1"]]),
        (H1, WITHOUT_K, [["k", "x"], ["1/k", "1 + x^2"]]),
        ("H2", at_zero("H2"), [["1", "k*x"], ["0", "1"]]),
        ("BSQ", at_zero("BSQ"), [["1", "0", "0"], ["k", "1", "0"], ["0", "y", "k"]]),
    ],
)
def test_the_gauge_that_is_shown_removes_k(system, core, G):
    result = with_k_put_in(system, core, G)
    assert (result.answer, result.spectral) == (True, "removable")
    assert result.summary.startswith("A gauge removes the spectral parameter (k)")
    assert str(result).index("is removable") < str(result).index("Proved")
    without = result.gauge(result.to_dict()["G"])
    for matrix in (without.L, without.M):
        core = as_sympy([list(map(str, row)) for row in matrix.core])
        ratios = (core / next(e for e in core if e)).applyfunc(lambda e: e.cancel())
        assert "k" not in map(str, ratios.free_symbols)


@pytest.mark.parametrize(
    "L",
    [
        [["x", "(p - x*x1)*sqrt(k)"], ["1/sqrt(k)", "-x1"]],
        [["x", "(p - x*x1)*exp(k)"], ["exp(-k)", "-x1"]],
        [["x", "(p - x*x1)*mu*nu"], ["1/(mu*nu)", "-x1"]],
        [["k*x", "k*(p - x*x1)"], ["k", "-k*x1"]],
        direct_sum(*[[["x", "(p - x*x1)*k"], ["1/k", "-x1"]]] * 2),
    ],
)
def test_other_forms_of_the_parameter(L):
    assert laxcore.verify(H1, L=L).spectral == "removable"


def test_with_signs():
    equation = "(x - x12)*(x1 - x2) = p*(-1)^n - q*(-1)^m"
    L = [["x", "(p*(-1)^n - x*x1)*k"], ["1/k", "-x1"]]
    M = [["x", "(q*(-1)^m - x*x2)*k"], ["1/k", "-x2"]]
    assert laxcore.verify(equation, L=L, M=M).spectral == "removable"


def test_an_essential_parameter_has_no_gauge():
    result = laxcore.verify(H1, L=H1_CORE)
    assert (result.spectral, result.G, "G" in result.to_dict()) == ("essential", None, False)


def test_a_false_gauge_is_caught_by_the_recheck(monkeypatch):
    true = removal.removal

    def false(*arguments):
        (a, b), (c, d) = true(*arguments)
        return (d, b), (c, a)

    monkeypatch.setattr(removal, "removal", false)
    result = laxcore.verify(H1, L=[["x", "(p - x*x1)*k"], ["1/k", "-x1"]])
    assert (result.answer, result.G) == (None, None)


def test_one_gauge_must_serve_every_kind_of_square():
    first = Steps(H1, L=[["x", "(p - x*x1)*k"], ["1/k", "-x1"]])
    second = Steps(H1, L=[["x", "(p - x*x1)*k^2"], ["1/k^2", "-x1"]])
    squares = [(own.face, own.cores) for own in (first, second)]
    assert removal.removal(squares[:1], first.algebra)
    assert removal.removal(squares, first.algebra) is None


def test_a_gauge_may_not_mix_blocks_whose_factors_differ():
    block = [["x", "(p - x*x1)*k"], ["1/k", "-x1"]]
    pair = {"L": direct_sum(block, block), "t": ["1", "1", "sqrt(x1/x)", "sqrt(x1/x)"]}
    result = laxcore.verify(H1, **pair)  # The gauge that is found first mixes them.
    assert (result.answer, result.spectral) == (True, "not shown")
