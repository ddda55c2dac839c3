"""Integrals that stay nested."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy

import laxcore
from laxcore.commands.run import Run
from laxcore.plugin import Factor, Polynomial
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from laxcore_plugins.analyses.integrals import long_periods, size
from laxcore_plugins.analyses.integrals.monodromy import one_period
from laxcore_plugins.analyses.integrals.nested import Term
from laxcore_plugins.analyses.integrals.reduction import Reduction
from support import value


def assert_independent_integrals(report, count):
    rng, names = random.Random(1), report["variables"]
    every = [*names, "p", "q", "delta", "eps"]
    state = {name: Fraction(rng.randint(2, 999), rng.randint(1, 9)) for name in every}
    after = state | {n: value(f, state) for n, f in zip(names, report["map"], strict=True)}
    values = [value(own, state) for own in report["integrals"]]
    assert values == [value(own, after) for own in report["integrals"]] and len(values) == count
    if len(names) < 10:
        moved = [state | {name: state[name] + Fraction(1, 10**60)} for name in names]
        pairs = list(zip(report["integrals"], values, strict=True))
        slopes = [[round((value(f, at) / v - 1) * 10**90) for at in moved] for f, v in pairs]
        assert (
            min(sympy.Matrix(slopes).evalf(60).T.QRdecomposition()[1].diagonal(), key=abs) ** 2 > 1
        )


@pytest.mark.parametrize(
    ("system", "period", "count"),
    [("H1", "20,-1", 10), ("H1", "14,-6", 9), ("H3", "12,-1", 6), ("BSQ", "12,1", 4)],
)
def test_a_long_period(system, period, count):
    report = laxcore.integrals(system, period)
    assert_independent_integrals(report.to_dict(), count)
    assert (report.answer, report.liouville) == (True, None)
    assert sum(map(len, report.to_dict()["integrals"])) < 200_000
    assert pickle.loads(pickle.dumps(report)).integrals == report.integrals


@pytest.mark.parametrize(
    ("system", "period"),
    [
        ("H1", "6,-1"),
        ("H1", "5,2"),
        ("H2", "4,-1"),
        ("mKdV", "5,-1"),
        ("Hirota-KdV", "5,-1"),
        ("Q1", "4,-1"),
        ("rhombic-H1", "5,-1"),
    ],
)
def test_nested_integrals_are_as_many_as_those_multiplied_out(system, period, monkeypatch):
    count = len(laxcore.integrals(system, period).integrals)
    monkeypatch.setattr(size, "_WORTH_EXPANDING", 0)
    monkeypatch.setattr(long_periods, "_SHORT", 0)
    monkeypatch.setattr("laxcore_plugins.analyses.integrals.nested._SHORT", 0)
    assert_independent_integrals(laxcore.integrals(system, period).to_dict(), count)


def staircase(name):
    pair = (run := Run(Context.of(Options.of()))).pair(name)
    reduction = Reduction(pair, run.algebra(pair.system), (5, -1))
    return reduction, *one_period(reduction, pair, 0)[:2]


@pytest.mark.parametrize("wrong", [[0], [2], [5], [0, 1, 2, 3, 4, 5]])
def test_matrices_that_are_no_pair_prove_nothing(wrong):
    reduction, steps, _ = staircase("H1")
    assert long_periods._change_of_the_trace(reduction, steps) is not None
    for n in wrong:
        steps[n][0][0] = steps[n][0][0] + reduction.algebra.symbol("y0")
    assert long_periods._change_of_the_trace(reduction, steps) is None


def test_a_scalar_that_does_not_make_up_for_the_change_leaves_only_ratios():
    reduction, steps, factor = staircase("H3")
    change = long_periods._change_of_the_trace(reduction, steps)
    a, b, y = (Factor.of([(Polynomial.symbol(name), 1)]) for name in ("y1", "y2", "y3"))
    assert len(long_periods._invariants(reduction, [Term(a), Term(b)], factor, change)) == 2
    assert long_periods._invariants(reduction, [Term(a), Term(b)], factor * y, change) == [
        Term(b / a)
    ]


def test_a_change_that_holds_k_would_mix_the_coefficients(monkeypatch):
    k = Factor.of([(Polynomial.symbol("k"), 1)])
    monkeypatch.setattr(long_periods, "_change_of_the_trace", lambda *_: k)
    assert "too long" in laxcore.integrals("H1", "20,-1").reason


def test_a_form_that_divides_by_sums_is_left_out():
    report = laxcore.integrals("Q1", "10,-3")
    assert (len(report.integrals), report.form) == (6, None) and "too long" in report.doubt
