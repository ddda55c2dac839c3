"""The Python functions: their signatures, and results passed from one to the next."""

import inspect
from fractions import Fraction

import pytest
import sympy

import laxcore
from laxcore.plugin import Factor, Polynomial
from laxcore.read import parser
from laxcore.runtime.options import KEYWORDS
from support import H1

FUNCTIONS = [
    getattr(laxcore, name)
    for name in laxcore.__all__
    if name.islower() and name not in ("hookimpl", "load")
]


@pytest.mark.parametrize(
    "function", [*FUNCTIONS, laxcore.Result.gauge], ids=lambda f: f.__qualname__
)
def test_every_keyword_is_spelt_out_typed_and_documented(function):
    parameters = inspect.signature(function).parameters
    assert {"plugins", "timeout", "memory", "fields", "set"} <= parameters.keys()
    assert any(p.kind is p.VAR_KEYWORD for p in parameters.values()) is (function is laxcore.run)
    for name in parameters.keys() - {"self"}:
        assert parameters[name].annotation is not inspect.Parameter.empty
        assert any(f"{name}{mark}" in function.__doc__ for mark in (":", ",", " "))


def test_every_option_of_a_run_is_a_keyword_of_some_function():
    assert set(KEYWORDS) <= inspect.signature(laxcore.run).parameters.keys()


@pytest.mark.parametrize(
    ("function", "option"),
    [
        (laxcore.check, "scaling"),
        (laxcore.check, "alternatives"),
        (laxcore.derive, "quick"),
        (laxcore.derive, "finders"),
        (laxcore.entropy, "eliminate"),
        (laxcore.screen, "steps"),
    ],
)
def test_a_function_takes_only_the_options_that_it_uses(function, option):
    assert option not in inspect.signature(function).parameters
    assert f"{option}:" not in function.__doc__
    with pytest.raises(
        TypeError, match=f"{function.__name__} has no use for the option '{option}'"
    ):
        function("H1", **{option: True})


def test_a_warning_points_at_the_callers_line():
    doubtful = "x12 - x1 - x2 + x"
    for call in (
        lambda: laxcore.check(doubtful),
        lambda: laxcore.run("check", doubtful),
        lambda: laxcore.compare(doubtful, backends="flint,sympy"),
    ):
        with pytest.warns(UserWarning, match="no lattice parameter") as caught:
            call()
        assert caught[0].filename == __file__


def test_numbers_of_other_libraries_are_numbers():
    assert laxcore.derive("H1", timeout=sympy.Integer(60)).answer is True
    assert laxcore.check("H1", timeout=Fraction(121, 2)).answer is True
    assert next(laxcore.screen([H1], jobs=sympy.Integer(1))).consistent is True
    x = Factor.of([(Polynomial.symbol("x"), sympy.Integer(2))])
    assert str(x ** sympy.Rational(1, 4)) == "x**(1/2)"
    assert type(Polynomial.constant(sympy.Integer(3)).terms[0][1]) is int
    for wrong in ("3", 0, -1, float("nan"), [1], 1j):
        with pytest.raises(laxcore.InputError, match="positive number"):
            laxcore.check("H1", timeout=wrong)


@pytest.mark.parametrize(
    ("name", "scaling"), [("H2", "alternating"), ("Q4", None), ("C-2.1", None)]
)
def test_a_result_is_passed_on_without_being_parsed(name, scaling, monkeypatch):
    result = laxcore.derive(name, scaling=scaling)
    monkeypatch.setattr(parser, "equations", lambda *_: pytest.fail("it was parsed"))
    again = laxcore.verify(result)
    assert (again.holds, again.definitions()) == (True, result.definitions())
    if not result.L_odd:
        assert laxcore.verify(result, L=result.L, M=result.M).holds is True


def test_a_rounded_float_stays_known_when_its_result_is_passed_on():
    x, x1, x2, x12, p, q = sympy.symbols("x x1 x2 x12 p q")
    first = laxcore.check((x - x12) * (x1 - x2) + q - p + x / 3.0)
    assert first.answer is None
    assert "rounded" in laxcore.check(first).reason
