"""Which values of a witness can be those of functions."""

import pytest

from laxcore.certificate.arithmetic import RecheckPoint
from laxcore.certificate.functions import are_values_of
from laxcore.read.scope import Scope
from laxcore.read.text import formula


@pytest.mark.parametrize(
    ("values", "possible"),
    [
        ({"sin(p)": "3/5", "cos(p)": "4/5", "sin(q)": "2"}, True),
        ({"sin(p)": "3/5", "cos(p)": "3/5"}, False),
        ({"sinh(p)": "3/4", "cosh(p)": "5/4", "sin(p)": "7"}, True),
        ({"sin(a*p)": "2", "sin(p*a)": "3"}, False),
        ({"exp(p)": "2", "exp(2*p)": "3"}, False),
        ({"exp(p)": "2", "exp(q)": "3", "exp(p - q)": "5"}, False),
        ({"exp(i*p)": "2", "sin(p)": "3"}, False),
        ({"sn(p, a)": "2", "sn(p, b)": "3", "sin(p)": "5"}, True),
        ({"sqrt(a*p + 1)": "2", "sqrt(1 + p*a)": "-2"}, False),
    ],
)
def test_values_against_their_definitions(values, possible):
    point = RecheckPoint((), 0)
    point.update({name: point.value(formula(v, "").expr) for name, v in values.items()})
    definitions = {name: formula(name, "", Scope()).expr for name in values}
    assert are_values_of(definitions, point) is possible
