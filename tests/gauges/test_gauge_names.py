"""Two files hold one system under different names."""

import re

import pytest

import laxcore
from support import H1, H1_CORE, PAPER, equations

H1_OTHER = [["x - x1", "p - k + (x - x1)^2"], ["1", "x - x1"]]
GREEK = {"x": "u", "p": "alpha", "q": "beta", "k": "lambda"}


def renamed(item, names):
    if isinstance(item, dict):
        return {key: renamed(own, names) for key, own in item.items()}
    if isinstance(item, list):
        return [renamed(own, names) for own in item]
    return re.sub(r"[A-Za-z]+", lambda name: names.get(name[0], name[0]), item)


def turned(matrix):
    return [[e.replace("x1", "x2").replace("p", "q") for e in row] for row in matrix]


def file(system, L, whole=False, **more):
    return {"equations": system, "lax": {"L": L, **({"M": turned(L)} if whole else {})}, **more}


@pytest.mark.parametrize("whole", [(False, False), (True, False), (False, True), (True, True)])
@pytest.mark.parametrize("greek_first", [False, True])
def test_h1_in_greek(whole, greek_first):
    plain, greek = file([H1], H1_CORE, whole[0]), renamed(file([H1], H1_OTHER, whole[1]), GREEK)
    result = laxcore.gauge(*((greek, plain) if greek_first else (plain, greek)))
    assert (result.equivalent, result.to_dict()["warnings"]) == (True, [])
    expected = GREEK if greek_first else {new: old for old, new in GREEK.items()}
    assert result.renaming == result.to_dict()["renaming"] == expected
    assert result.G.tolist() == [["1", "u" if greek_first else "-x"], ["0", "1"]]


@pytest.mark.parametrize("greek_first", [False, True])
def test_a_printed_pair_against_the_derived_one(greek_first):
    both = ["H1", renamed(file([H1], H1_OTHER, True), GREEK)]
    result = laxcore.gauge(*both[:: -1 if greek_first else 1])
    assert result.equivalent is True
    assert ("x as u" if greek_first else "u as x") in " ".join(result.write().split())


def test_the_same_names_need_no_renaming():
    result = laxcore.gauge("H1", file([H1], H1_OTHER))
    assert (result.equivalent, result.renaming) == (True, None)
    assert "renaming" not in result.to_dict()


def test_a_pair_that_differs_stays_different():
    other = [["x", "p - k^2 - x*x1"], ["1", "-x1"]]
    assert laxcore.gauge("H1", renamed(file([H1], other, True), GREEK)).equivalent is False


def test_fields_that_are_exchanged():
    names = {"x": "z", "y": "x", "z": "y"}
    second = renamed(file(equations("SBSQ"), PAPER["SBSQ"]["second"]), names)
    result = laxcore.gauge(file(equations("SBSQ"), PAPER["SBSQ"]["core"]), second)
    assert (result.equivalent, result.renaming) == (True, {"z": "x", "x": "y", "y": "z"})


def test_constants_and_relations():
    first = laxcore.derive("Q4").to_dict()
    names = {"x": "w", "p": "a", "q": "b", "k": "c", "P": "A", "Q": "B", "K": "C", "gamma": "e"}
    keys = {key: first["system"][key] for key in ("equations", "relations", "parameters")}
    second = renamed(keys | {"lax": {"L": first["L"]}}, names)
    result = laxcore.gauge("Q4", second)
    assert result.equivalent is True
    assert result.renaming == {new: old for old, new in names.items()}


def test_several_names_that_only_the_pairs_hold():
    L = [["x", "w*(p - k - x*x1)"], ["1/w", "-x1"]]
    second = renamed(file([H1], L, True), {"x": "u", "k": "z", "w": "a"})
    result = laxcore.gauge(file([H1], L, True), second)
    assert (result.equivalent, result.renaming) == (True, {"u": "x", "z": "k", "a": "w"})


def test_sequences():
    first = file(["(x - x12)*(x1 - x2) = p[n] - q[m]"], [["x", "p[n] - k - x*x1"], ["1", "-x1"]])
    result = laxcore.gauge(first, renamed(first, {"x": "u", "p": "a", "q": "b"}))
    assert (result.equivalent, result.renaming) == (True, {"u": "x", "a": "p", "b": "q"})


def test_functions():
    system = ["(x - x12)*(x1 - x2) = sin(p) - sin(q)"]
    second = renamed(file(system, [["x", "sin(p) - sin(k) - x*x1"], ["1", "-x1"]]), GREEK)
    assert laxcore.gauge(system[0], second).equivalent is True


def test_functions_of_the_two_pairs_are_related():
    def with_spectral(value):
        return file([H1], [["x", f"p - ({value}) - x*x1"], ["1", "-x1"]])

    def equivalent(a, b):
        return laxcore.gauge(with_spectral(a), with_spectral(b)).equivalent

    assert equivalent("exp(2*k)", "exp(k)^2") is True
    assert equivalent("cos(2*k)", "1 - 2*sin(k)^2") is True
    assert equivalent("k", "(sqrt(k) + 1)*(sqrt(k) - 1) + 1") is True
    assert equivalent("exp(2*k)", "exp(k)") is False


def test_other_systems_are_refused_under_any_names():
    with pytest.raises(
        laxcore.InputError, match="other names do not make the two systems the same"
    ):
        laxcore.gauge("H1", renamed(equations("H2"), GREEK))
