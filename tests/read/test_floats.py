"""A no may not rest on a number that Python or a library has rounded."""

import pytest
import sympy

import laxcore
from support import BACKENDS, H1

x, x1, x2, x12, p, q, k = sympy.symbols("x x1 x2 x12 p q k")
THIRD = sympy.Rational(1, 3)


def shifted_mkdv(c):
    """Expanded, so that c and its square are rounded apart."""
    a, b, d, e = (field + c for field in (x, x1, x2, x12))
    return sympy.expand(p * (a * b + d * e) - q * (a * d + b * e))


def conjugated_h1(c):
    return {"equations": H1, "lax": {"L": [[x, c * (p - k - x * x1)], [3, -x1]]}}


def assert_undecided_for_rounding(report):
    assert report.answer is None
    assert "seems to be rounded" in report.reason


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("command", [laxcore.check, laxcore.derive])
def test_a_rounded_coefficient_gives_no_no(command, backend):
    assert command(shifted_mkdv(THIRD), backend=backend).answer is True
    result = command(shifted_mkdv(1 / 3), backend=backend)
    assert_undecided_for_rounding(result)
    assert result.consistent is None


def test_nor_does_a_rounded_value_of_a_constant():
    family = "(x - x12)*(x1 - x2) = p - 3*c*q"
    assert laxcore.check(family, set={"c": THIRD}).answer is True
    assert_undecided_for_rounding(laxcore.check(family, set={"c": 1 / 3}))


def test_nor_does_a_rounded_entry_of_a_pair():
    assert laxcore.verify(conjugated_h1(THIRD)).strength == "strong"
    assert_undecided_for_rounding(laxcore.verify(conjugated_h1(1 / 3)))
    assert_undecided_for_rounding(laxcore.verify(H1, conjugated_h1(1 / 3)["lax"]["L"]))
    assert laxcore.gauge("H1", conjugated_h1(THIRD)).equivalent is True
    assert_undecided_for_rounding(laxcore.gauge("H1", conjugated_h1(1 / 3)))
    assert_undecided_for_rounding(laxcore.gauge(conjugated_h1(1 / 3), "H1"))


def test_nor_in_a_screening():
    rounded, exact = laxcore.screen([shifted_mkdv(1 / 3), shifted_mkdv(THIRD)], jobs=1)
    assert (rounded.consistent, exact.consistent) == (None, True)
    assert "seems to be rounded" in rounded.reason


@pytest.mark.parametrize("c", [0.5, 0.1, 1250.75, 2.5e-12, 1e20, "0.333333333333333"])
def test_a_short_float_and_any_typed_decimal_are_exact(c):
    assert laxcore.check("(x - x12)*(x1 - x2) = p - c*q", set={"c": c}).answer is False


def test_a_yes_stands_for_the_decimal_that_is_printed():
    assert laxcore.derive((x - x12) * (x1 - x2) - (p - q) * (1 / 3)).strength == "strong"
