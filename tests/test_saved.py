"""`laxcore.load` builds records and nothing else, and new pickles name no module of a class."""

import io
import os
import pickle
from pathlib import Path

import pytest
import sympy

import laxcore
from laxcore import saved
from laxcore.runtime.worker import Worker


class Calls:
    def __init__(self, function, *arguments):
        self.call = function, arguments

    def __reduce__(self):
        return self.call


TOUCH = "open('touched', 'w')"


@pytest.mark.parametrize(
    "item",
    [
        Calls(os.mkdir, "touched"),
        Calls(eval, TOUCH),
        Calls(Worker, None),
        Calls(saved.restored, "Worker"),
        Calls(sympy.sympify, TOUCH),
        Calls(sympy.Add, TOUCH, 1),
        Calls(sympy.Tuple, [TOUCH]),
        Calls(sympy.Function("f"), TOUCH),
    ],
)
def test_a_pickle_that_calls_anything_else_is_refused(item):
    with pytest.raises(laxcore.InputError):
        laxcore.load(io.BytesIO(pickle.dumps([laxcore.check("H1"), item])))
    assert not Path("touched").exists()


def test_what_is_no_pickle_is_refused_with_the_remedy():
    result = laxcore.derive("H1")
    Path("a.json").write_text(result.write("json"))
    Path("cut.pickle").write_bytes(pickle.dumps(result)[:-20])
    for file in ("a.json", "cut.pickle"):
        with pytest.raises(laxcore.InputError, match=rf"{file}: this is no whole pickle.*verify"):
            laxcore.load(file)
    with pytest.raises(laxcore.InputError, match="absent"):
        laxcore.load("absent.pickle")


def test_a_class_may_move(monkeypatch):
    data = pickle.dumps(laxcore.derive("H1").L)
    assert b"printing" not in data
    monkeypatch.setitem(saved.HOMES, "Matrix", "laxcore.plugin")
    assert pickle.loads(data).tolist() == [["x", "p - k - x*x1"], ["1", "-x1"]]


@pytest.mark.parametrize("name", saved.HOMES)
def test_every_listed_class_lives_where_the_list_says(name):
    assert saved.is_listed(saved.class_of(name))


def test_a_function_of_the_user_comes_back_as_it_was():
    x, x1, x2, x12, p, q = sympy.symbols("x x1 x2 x12 p q")
    sn, modulus = sympy.Function("sn", real=True), sympy.Symbol("kappa")
    result = laxcore.derive((x - x12) * (x1 - x2) - sn(p, modulus) + sn(q, modulus))
    assert laxcore.load(io.BytesIO(pickle.dumps(result))).L.to_sympy().has(sn(p, modulus))
