"""Factors that are found without the backend's factorisation."""

import pytest

import laxcore
from families import h1_with_powers
from laxcore.algebra.arithmetic import Algebra
from laxcore.algebra.polynomial import Factor
from laxcore.plugin import parse
from laxcore_flint import laxcore_backends

HIGH = "((p + 1)^40 - (k + 1)^40)"


@pytest.fixture
def algebra():
    return Algebra(*laxcore_backends(), ["p", "k", "x", "x1", "y"])


def plain(algebra, text):
    return algebra.plain(algebra.fraction(parse(text, "test").expr)[0])


def product(algebra, *powers):
    return Factor.of((plain(algebra, text), exponent) for text, exponent in powers)


@pytest.mark.parametrize(
    "powers",
    [
        [("-6", 1), ("x", 2), ("p - k", 2), ("x*y + p*x + y + 1", 1)],
        [("x + y", 1), ("p + k", 1), ("p - k", 1)],
        [("x^2 + y^2", 1), ("x^2 + p*y^2", 3)],
    ],
)
def test_the_factors_are_irreducible(algebra, powers):
    whole = plain(algebra, "*".join(f"({text})^{n}" for text, n in powers))
    assert algebra.factor(whole) == algebra.factor_cheaply(whole) == product(algebra, *powers)


def test_a_part_of_high_degree_stays_whole_unless_it_holds_a_field(algebra):
    whole = plain(algebra, f"{HIGH}^2*(k + 2)^3*(x^2 - y^2)")
    expected = product(algebra, (HIGH, 2), ("k + 2", 3), ("x - y", 1), ("x + y", 1))
    assert algebra.factor_cheaply(whole, "xy") == expected
    assert len(algebra.factor_cheaply(plain(algebra, HIGH), "p").holding({"p"}).powers) == 8


def test_hundredth_powers_of_the_parameters(algebra):
    result = laxcore.derive(h1_with_powers(100))
    assert (result.answer, result.strength) == (True, "strong")
    expected = "(p + 1)^100 - (k + 1)^100 - x*x1"
    assert plain(algebra, str(result.L[0][1])) == plain(algebra, expected)


def test_a_division_shows_what_vanishes_and_a_substitution_the_rest(algebra):
    def at(text, **values):
        fractions = {n: algebra.fraction(parse(v, "test").expr) for n, v in values.items()}
        return algebra.vanishes_at(algebra.lift(plain(algebra, text)), fractions)

    assert at("(x*y - p)*(x + k)", x="p/y") and not at("(x*y + p)*(x + k)", x="p/y")
    assert at("x - y", x="p/k", y="p/k") and not at("x - y", x="p/k", y="k/p")
