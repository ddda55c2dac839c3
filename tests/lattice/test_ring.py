"""Rational functions with shifts, against SymPy and against the rules of a difference ring."""

import random
from fractions import Fraction

import pytest
import sympy

import laxcore
from laxcore.commands.run import Run
from laxcore.plugin import DifferenceRing, Site, parse
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from support import BACKENDS


def ring_of(system, backend="flint", **options):
    run = Run(Context.of(Options.of(backend=backend, **options)))
    return run.ring(run.read(system))


@pytest.mark.parametrize("backend", BACKENDS)
def test_arithmetic_and_calculus_agree_with_sympy(backend):
    rng, ring = random.Random(1), ring_of("H1", backend)
    names = ["x", "x1", "x[-1,2]", "p"]
    pool = [(ring.symbol(name), sympy.Symbol(name)) for name in names]
    pool += [(3, sympy.Integer(3)), (Fraction(1, 2), sympy.Rational(1, 2))]
    for n in range(24):
        (a, A), (b, B) = rng.choice(pool[:4] + pool[6:10]), rng.choice(pool[:8])
        ours, theirs = [
            (a + b, A + B),
            (b - a, B - A),
            (b * a, A * B),
            (b / (a**2 + 1), B / (A**2 + 1)),
        ][n % 4]
        pool.append((ours, theirs))
        x, x1 = pool[0][1], pool[1][1]
        assert sympy.cancel(ours.expr().to_sympy() - theirs) == 0
        assert sympy.cancel(ours.diff("x").expr().to_sympy() - theirs.diff(x)) == 0
        swapped = ours.subs({"x": pool[1][0], pool[1][0]: pool[0][0] + 1})
        assert sympy.cancel(swapped.expr().to_sympy() - theirs.xreplace({x: x1, x1: x + 1})) == 0
        point = dict(zip(names, (2, 3, 5, 7), strict=True))
        assert ours.at(point) == theirs.subs({sympy.Symbol(k): v for k, v in point.items()})


def test_it_cancels_only_when_its_parts_are_asked_for():
    ring = ring_of("H1")
    x, x1 = ring.field("x"), ring.field("x", 1)
    f = ((x**2 - x1**2) / (x - 1)).subs({x1: 1})
    assert bool(f)
    assert "fraction" not in vars(f)
    assert (f.symbols, f) == ({"x"}, x + 1)


def test_each_coefficient_has_its_rule():
    ring = ring_of("(x - x12)*(x1 - x2) - p[n] + q[m] + c")
    x, c, p, n, m, sign = map(ring.symbol, ["x", "c", "p[n]", "n", "m", "(-1)**(n + m)"])
    f = c * x * p * n * m * sign
    assert f.shift(1, 3) == -c * ring.field("x", 3) * ring.symbol("p[n+3]") * (n + 3) * m * sign
    assert f.shift(Site(-1, 1)) == f.shift(2).shift(1, -1) != f
    assert f.shift(Site(5, -7, 0, 2)).shift(Site(5, -7, 0, 2), -1) == f
    assert sign**2 == 1 != sign


def test_a_constant_called_n_is_no_index():
    ring = ring_of("(x - x12)*(x1 - x2) - n*(p - q)", constants="n")
    assert ring.symbol("n").shift(1) == ring.symbol("n")


def test_relations_hold_for_far_terms_too():
    ring = ring_of(
        "(x - x12)*(x1 - x2) - P[n]*p[n] + Q[m]*q[m]",
        relations="P[n]^2 = p[n] + 1",
        parameters="p,q;P,Q",
    )
    p, P = ring.symbol("p[n]"), ring.symbol("P[n]")
    assert (P.shift(1, 7) ** 2, P.shift(1, -6) ** 2) == (p.shift(1, 7) + 1, p.shift(1, -6) + 1)
    with pytest.raises(ValueError, match="tied by a relation"):
        P.diff("p[n]")


def test_what_has_no_value_is_refused():
    ring = ring_of("H1")
    x, sign = ring.field("x"), ring.symbol("(-1)**n")
    for zero in (x - x, 1 + sign, (1 - sign) * x):
        with pytest.raises(ZeroDivisionError):
            zero / zero
    with pytest.raises(ZeroDivisionError):
        (1 / (x - 1)).subs({x: 1})
    with pytest.raises(ValueError, match="not rational"):
        ring(parse("sqrt(x)", "").expr)
    with pytest.raises(ValueError, match="none of the fields"):
        ring.field("y")
    with pytest.raises(ValueError, match="cannot be turned"):
        ring.placed(sign * x, [2, 1])
    with pytest.raises(laxcore.InputError, match="x11 is a constant"):
        DifferenceRing(ring.algebra.backend, ["x"], constants=["x11"]).field("x", 1).shift(1)
