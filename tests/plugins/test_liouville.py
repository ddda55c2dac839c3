"""The 2-form, the reduced map and the brackets of `integrals`, judged from the report's texts."""

import json
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import sympy

import laxcore
from laxcore.plugin import Factor, Polynomial
from laxcore_plugins.analyses.integrals import forms, liouville, parameters, poisson, quotient
from support import as_sympy, mp, same, value

STEP = mp.mpf(10) ** -25


def somewhere(report):
    random = Random(2)
    names = ["p", "q", "delta", "eps", *report["variables"]]
    return {name: mp.mpf(random.uniform(1, 3)) for name in names}


def at(texts, point):
    rows = [row if isinstance(row, list) else [row] for row in texts]
    return mp.matrix([[value(own, point, mp.mpf) for own in row] for row in rows])


def slope(texts, point, name):
    ends = (at(texts, point | {name: point[name] + own}) for own in (STEP, -STEP))
    return (next(ends) - next(ends)) / (2 * STEP)


def jacobian(texts, point, names):
    return mp.matrix([list(slope(texts, point, name)) for name in names]).T


def rank(matrix):
    return sum(own > 1e-18 for own in mp.svd_r(matrix, compute_uv=False))


def is_zero(matrix):
    return mp.mnorm(matrix, 1) < 1e-22


def assert_liouville(report):
    names, point, form = report["variables"], somewhere(report), report["form"]
    image = point | dict(zip(names, at(report["map"], point), strict=True))
    omega, step = at(form, point), jacobian(report["map"], point, names)
    assert is_zero(omega + omega.T) and is_zero(step.T * at(form, image) * step - omega)
    d = [slope(form, point, name) for name in names]
    for i, j, k in combinations(range(len(names)), 3):
        assert abs(d[i][j, k] + d[j][k, i] + d[k][i, j]) < 1e-22
    chosen = [report["integrals"][n - 1] for n in report["in_involution"]]
    gradients, bracket = jacobian(chosen, point, names), at(report["bracket"], point)
    assert is_zero(at(chosen, point) - at(chosen, image))
    assert rank(omega) == report["form_rank"] == 2 * rank(gradients)
    assert is_zero(omega * bracket * omega + omega)
    assert is_zero(gradients * bracket * omega + gradients)  # They are constant on the kernel.
    assert is_zero(gradients * bracket * gradients.T)
    assert (report["liouville"], report["missing"]) == (True, 0)
    if reduced := report["reduced"]:
        new = reduced["coordinates"]
        below = point | dict(zip(reduced["variables"], at(new, point), strict=True))
        down = jacobian(new, point, names)
        assert len(new) == rank(down) == report["form_rank"]
        assert is_zero(at(reduced["map"], below) - at(new, image))
        assert is_zero(at(reduced["bracket"], below) - down * bracket * down.T)
        assert is_zero(at(reduced["integrals"], below) - at(chosen, point))


@pytest.mark.parametrize("period", ["2,-1", "3,-1", "4,-1", "3,-2"])
@pytest.mark.parametrize("system", ["H1", "H2", "H3", "mKdV", "Q1"])
def test_reductions_are_liouville_integrable(system, period):
    assert_liouville(laxcore.integrals(system, period).to_dict())


@pytest.mark.parametrize(
    ("system", "period"),
    [
        ("Q3", "3,-1"),
        ("H3", "5,-1"),
        ("H1", "4,2"),
        ("mBSQ", "3,-1"),
        ("sine-Gordon", "2,-1"),
        ("rhombic-H2", "3,-1"),
        ("F-III", "2,-1"),
        ("F-V", "2,1"),
    ],
)
def test_so_are_these(system, period):
    assert_liouville(laxcore.integrals(system, period).to_dict())


def test_h1_at_3_1_reduces_to_two_dimensions(cli):
    code, out, _ = cli("integrals", "H1", "--period", "3,-1", "--format", "json")
    reduced = json.loads(out)["reduced"]
    assert (code, reduced["coordinates"]) == (0, ["y2 - y0", "y3 - y1"])
    assert reduced["map"][0] == "z1" and same(reduced["map"][1], "(p - q)/z1 - z0")


def test_the_map_of_a_yang_baxter_map_solves_it():
    """The square at the site (2, −1) has x_2 below, y_0 on its left and x_0 on top."""
    report = laxcore.integrals("F-III", (2, -1)).to_dict()
    assert report["sites"] == {"x_0": ["x", 0, 0], "x_1": ["x", 1, 0], "y_0": ["y", 2, -1]}
    point = {name: Fraction(n**2 + 2, 3) for n, name in enumerate(["p", "q", *report["sites"]])}
    _, far, right = (value(own, point) for own in report["map"])
    square = point | {"x": point["x_0"], "y": point["y_0"], "x2": far, "y1": right}
    assert [value(own, square) for own in report["system"]["equations"]] == [0, 0]


def test_integrals_hold_the_parameters_as_the_map_does():
    report = laxcore.integrals("Hirota-KdV", (4, -1))
    p, q, t = sympy.symbols("p q t")
    assert len(report.integrals) == 3
    for own in map(as_sympy, report.integrals):
        assert sympy.expand(own.subs({p: p + t, q: q + t}) - own) == 0
    assert (report.liouville, report.form) == (None, None)
    assert "undecided, because no invariant 2-form was found" in report.summary


def test_missing_integrals_are_counted(monkeypatch):
    from laxcore_plugins.analyses.integrals import selection

    select = selection.select
    monkeypatch.setattr(selection, "select", lambda *given: (select(*given)[0][:1], []))
    report = laxcore.integrals("H1", (6, -1))
    assert (report.answer, report.liouville, report.missing) == (True, None, 2)
    assert "2 more are missing" in report.summary and "is Liouville" not in str(report)


# Each guard, with the step before it made to fail


def with_form(monkeypatch, make):
    monkeypatch.setattr(poisson, "_proposals", lambda reduction, found: [[make(reduction, found)]])


def test_a_form_must_be_invariant(monkeypatch):
    with_form(monkeypatch, lambda reduction, _: {(0, 1): reduction.rationals.one})
    assert laxcore.integrals("H1", (2, -1)).form is None


def test_a_form_must_be_closed(monkeypatch):
    """An integral times an invariant form is invariant."""
    proposals = poisson._proposals

    def times_an_integral(reduction, found):
        top, bottom = map(reduction.rationals.of, reduction.algebra.expand(found[0]))
        form = {key: a * top / bottom for key, a in next(proposals(reduction, found))[0].items()}
        assert forms.is_invariant(reduction, form)
        return form

    with_form(monkeypatch, times_an_integral)
    report = laxcore.integrals("H1", (4, -1))
    assert (report.answer, report.form) == (True, None)


def test_a_form_made_of_the_integrals_counts_for_nothing(monkeypatch):
    """Any map with two integrals keeps dI₁ ∧ dI₂."""

    def idle(reduction, found):
        each = (map(reduction.rationals.of, reduction.algebra.expand(own)) for own in found[:2])
        both = (forms.differential(top / bottom, reduction.free) for top, bottom in each)
        return forms._total(forms._wedge(*both))

    with_form(monkeypatch, idle)
    report = laxcore.integrals("H1", (4, -1))
    assert (report.answer, report.form) == (True, None)


@pytest.mark.parametrize(("system", "period", "proved"), [("H1", (2, -1), 0), ("H2", (3, -1), 1)])
def test_the_kernel_and_the_brackets_are_proved(monkeypatch, system, period, proved):
    """y0 varies along the kernel of the first, and does not commute with y1 in the second."""
    own = poisson.Poisson.in_involution
    false = [Factor.of([(Polynomial.symbol(name), 1)]) for name in ("y0", "y1")]
    monkeypatch.setattr(poisson.Poisson, "in_involution", lambda self, _: own(self, false))
    monkeypatch.setattr(liouville, "_reduced", lambda *_: None)
    report = laxcore.integrals(system, period)
    assert (report.liouville, len(report.in_involution), report.missing) == (None, proved, 1)


def test_coordinates_must_be_constant_on_the_kernel(monkeypatch):
    own = quotient._invariants

    def more(reduction, *given):
        return [reduction.rationals.symbol("y0"), *own(reduction, *given)]

    monkeypatch.setattr(quotient, "_invariants", more)
    assert len(laxcore.integrals("H1", (3, -1)).reduced.coordinates) == 2


def test_the_reduced_map_is_proved(monkeypatch):
    own = quotient._sections

    def moved(*given):
        return ({name: 2 * f for name, f in section.items()} for section in own(*given))

    monkeypatch.setattr(quotient, "_sections", moved)
    report = laxcore.integrals("H1", (3, -1))
    assert (report.liouville, report.reduced) == (True, None)


def test_other_parameters_must_give_the_same_map(monkeypatch):
    def wrong(reduction, _, __, numbers):
        return parameters.Section(reduction.specialised(numbers), {})

    monkeypatch.setattr(parameters, "_solved", wrong)
    (integral,) = laxcore.integrals("H1", (2, -1)).integrals
    assert {"p", "q"} <= set(integral.symbols)
