"""What the tests of the readers share. No step is run, so only the reading is judged."""

import random
import re
from fractions import Fraction

import pytest

import laxcore
from laxcore.read import ask
from laxcore.read.source import source_of
from laxcore.runtime.context import Context
from laxcore.runtime.options import Options
from support import value

KDV = "(x-x_{12})(x_1-x_2)"
PLAIN = "(x - x12)*(x1 - x2)"
H1 = f"{PLAIN} - p + q"
MKDV = "p*(x*x1 + x2*x12) - q*(x*x2 + x1*x12)"
BSQ = ["z1 - x*x1 + y", "z2 - x*x2 + y", "(x2 - x1)*(z - x*x12 + y12) - p + q"]
FACE = r"(x_2-x_1)(z-xx_{12}+y_{12})"
_CONTEXTS = {}


def read(system, **options):
    key = repr(options)
    context = _CONTEXTS.setdefault(key, _CONTEXTS.get(key) or Context.of(Options.of(**options)))
    return ask.classify(context, ask.read(context, source_of(system)))


class _Point(dict):
    def __missing__(self, name):
        if name == "_n":
            raise KeyError(name)
        return Fraction(random.Random(name).randrange(10**12), 7)


def values(formulas):
    """Exactly, at one random point."""
    return [value(formula, _Point()) for formula in formulas]


def assert_read_as(system, expected, **options):
    found = read(system, **options)
    expected = [expected] if isinstance(expected, str) else expected
    assert values(found.equations) == values(expected), list(map(str, found.equations))
    assert found.doubts == ()
    return found


def assert_refused(system, words, **options):
    """With the place, unless it is the input as a whole that is at fault."""
    with pytest.raises(laxcore.InputError) as caught:
        laxcore.check(system, **options)
    assert re.search(words, caught.value.cause), str(caught.value)
    assert caught.value.place is not None
    return caught.value
