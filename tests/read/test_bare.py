"""The short way to read gives what the long way gives."""

import random
from itertools import pairwise

import pytest

from laxcore import InputError
from laxcore.read import bare, text
from laxcore.read.scope import Scope
from laxcore.read.source import Source

OPERANDS = [
    "x",
    "x1",
    "x2",
    "x12",
    "p",
    "q",
    "0",
    "1",
    "2",
    "23",
    "a",
    "i",
    "e",
    "E",
    "H1",
    "Q",
    "eq",
    "sin",
    "sn",
    "sqrt",
    "KdV",
    "restart",
    "Eq",
    "alpha",
    "1e5",
]
OPERATORS = ["+", " + ", " - ", "-", "*", "*", "/", "^", "**", " = ", " ", "  - ", " - -", "^-"]


def formula(rng, depth=0):
    def operand():
        if depth < 3 and rng.random() < 0.25:
            return f"({formula(rng, depth + 1)})"
        return rng.choice(OPERANDS[: rng.choice([10, 10, len(OPERANDS)])])

    usual = OPERATORS[: rng.choice([7, 10, len(OPERATORS)])]
    rest = (rng.choice(usual) + operand() for _ in range(rng.randint(0, 4)))
    return "-" * (rng.random() < 0.2) + operand() + "".join(rest)


def outcome(source):
    try:
        return text.read(source)
    except InputError as error:
        return str(error)


def is_bare(typed):
    try:
        return bare.equations([text.snippet(typed, "")], Scope()) is not None
    except InputError:
        return True


def test_drafts_and_errors_are_the_same(monkeypatch):
    rng = random.Random(2)
    typed = [own for own in (formula(rng) for _ in range(3000)) if is_bare(own)]
    sources = [Source("file", own + "\n") for own in typed]
    sources += [Source("list", items=own) for own in pairwise(typed[:200])]
    short = list(map(outcome, sources))
    monkeypatch.setattr(bare, "equations", lambda *_: None)
    assert len(typed) > 1000 and short == list(map(outcome, sources))


@pytest.mark.parametrize(
    "typed", ["H1 - x*x12", "eq = x - x12", "x - x12 (2)", "(x = x12)", "x − x12", "x*(x12", "(a)"]
)
def test_what_needs_the_long_way(typed):
    assert not is_bare(typed)


def test_a_plain_name_counts_towards_the_limit_of_nesting():
    assert "nested deeper" in outcome(Source("file", "1^" * 61 + "x"))
    assert "an exponent must be a number" in outcome(Source("file", "1^" * 60 + "x"))
