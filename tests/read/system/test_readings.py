"""A no must survive every reading of the names that the input leaves open."""

import json
import re

import pytest

import laxcore
from support import BACKENDS, H1, H1_CORE, assert_true_pair, equations

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
WITH_I = [["x", "I*(p - k - x*x1)"], ["-I", "-x1"]]


def renamed(name, **names):
    return [re.sub(r"\w+", lambda m: names.get(m[0], m[0]), e) for e in equations(name)]


def spelt(name):
    return {"equations": H1, "lax": {"L": [[e.replace("k", name) for e in r] for r in H1_CORE]}}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("system", "pairs"),
    [
        (renamed("H1", p="alpha", q="beta"), ["alpha beta"]),
        (renamed("H3", p="alpha1", q="alpha2"), ["alpha1 alpha2"]),
        (renamed("Q1", p="u", q="r"), ["u r"]),
        (renamed("H2", q="r"), ["p r"]),
        (renamed("H2", p="r"), ["r q"]),
        (renamed("NLS", p="a", q="b"), ["a b"]),
        (equations("Hietarinta-2004"), ["p q", "P Q"]),
        (renamed("Hietarinta-2004", p="r", q="u", P="R", Q="U"), ["r u", "R U"]),
        (equations("Q1-three-parameters"), ["p q", "a b", "A B"]),
    ],
)
def test_constants_that_are_parameters(system, pairs, backend):
    with pytest.warns(UserWarning, match="as parameters of directions 1 and 2"):
        result = laxcore.check(system, backend=backend)
    assert result.consistent is True
    assert [" ".join(triple[:2]) for triple in result.system.parameters] == pairs
    assert result == laxcore.check(system, parameters=[pair.split() for pair in pairs])


def test_the_reading_reaches_every_command():
    system = renamed("H1", p="alpha", q="beta")
    assert_true_pair(laxcore.derive(system))
    assert len(laxcore.integrals(system, (2, -1)).integrals) == 1
    assert laxcore.verify(system, t="1").holds is True
    given = {"equations": system, "lax": {"L": [["x", "alpha - mu - x*x1"], ["1", "-x1"]]}}
    assert laxcore.gauge(system, given).equivalent is True
    (screened,) = laxcore.screen(system, jobs=1)
    assert screened.consistent is True
    assert "--parameters alpha,beta" in screened.warnings[0]
    result = laxcore.verify(system, L=[["x", "beta - k - x*x1"], ["1", "-x1"]])
    assert result.holds is False
    result = laxcore.verify(renamed("H1", p="b", q="a"), L=[["x", "b - k - x*x1"], ["1", "-x1"]])
    assert (result.holds, result.system.parameters) == (True, (("b", "a", "k"),))


def test_a_relation_shows_its_second_parameter():
    assert laxcore.check(equations("Q4"), relations="P^2 = p^4 + gamma*p^2 + 1").consistent is True


def test_several_readings_are_named_and_none_is_taken():
    with pytest.raises(laxcore.InputError, match=r"--parameters a,b\).*--parameters c,d\)"):
        laxcore.check("(x - x12)*(x1 - x2) = (a - b)*(c - d)")


def test_a_no_that_survives_is_given_as_first_read():
    result = laxcore.check("(x - x12)*(x1 - x2) = (a - b)*(1 + I*x)")
    assert (result.consistent, result.system.constants) == (False, ("I", "a", "b"))
    assert not any("is read with" in warning for warning in result.warnings)


def test_a_reading_that_cannot_be_judged_leaves_no_no():
    result = laxcore.check("(x - x12)*(x1 - x2) = (I^2 + 1)*x")
    assert result.answer is None
    assert "imaginary unit" in result.warnings[-1]


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("unit", ["I", "i"])
def test_the_imaginary_unit(unit, backend):
    L = [[entry.replace("I", unit) for entry in row] for row in WITH_I]
    result = laxcore.verify(H1, L=L, backend=backend)
    assert (result.holds, [str(r) for r in result.system.relations]) == (True, [f"{unit}**2 + 1"])
    assert laxcore.check(f"{H1} + ({unit}^2 + 1)*x", backend=backend).consistent is True


@pytest.mark.parametrize("backend", BACKENDS)
def test_another_name_for_the_spectral_parameter(backend):
    for a, b in (("H1", spelt("lambda")), (spelt("lambda"), "H1"), (spelt("mu"), spelt("z"))):
        assert laxcore.gauge(a, b, backend=backend).equivalent is True
    assert laxcore.gauge("H1", spelt("2*lambda"), backend=backend).equivalent is False
    assert laxcore.gauge("H1", spelt("(lambda + mu)"), backend=backend).equivalent is False
    assert laxcore.gauge("H1", spelt("(k + mu)"), backend=backend).equivalent is False


def test_a_gauge_with_the_imaginary_unit():
    assert laxcore.gauge("H1", {"equations": H1, "lax": {"L": WITH_I}}).equivalent is True


def test_what_was_declared_is_not_read_again():
    system = renamed("H1", p="a", q="b")
    assert laxcore.check(system, constants="a").consistent is False
    assert laxcore.check(equations("Hietarinta-2004"), parameters="p,q").consistent is False
    assert laxcore.verify(H1, L=WITH_I, constants="I").holds is False
    assert laxcore.verify(H1, L=WITH_I, relations="I^2 = 2").holds is False
    assert laxcore.gauge("H1", spelt("mu") | {"constants": "mu"}).equivalent is False


def test_nor_is_a_mathematica_file(cli, tmp_path):
    (tmp_path / "h1.m").write_text("ddEQ = {(x[0,0,0] - x[1,1,0])(x[1,0,0] - x[0,1,0]) - a + b};")
    code, out, _ = cli("check", "h1.m", "--format", "json")
    assert (code, json.loads(out)["consistent"]) == (1, False)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("relations", "irreducible"),
    [
        (["a^2 = 2", "b^2 = 8"], False),
        (["a^3 = 2", "b^3 = 2"], False),
        (["a^2 + a + 1", "b^2 + 3"], False),
        (["a^2 = 2", "b^2 = 3", "c^2 = 6"], False),
        (["a^2 = c^3 + 1", "b^2 = 4*c^3 + 4"], False),
        (["a^2 = 2", "b^2 = 3"], True),
        (["a^2 = 2", "b^2 = a"], True),
        (["a^2 = c^3 + 1", "b^2 = c^3 + 2"], True),
    ],
)
def test_relations_must_be_irreducible_together(relations, irreducible, backend):
    system = {"equations": "(x - x12)*(x1 - x2) = (b + 2*a)*(p - q)", "relations": relations}
    if irreducible:
        assert laxcore.derive(system, backend=backend).answer is True
    else:
        with pytest.raises(laxcore.InputError, match=r"reducible together|this relation factors"):
            laxcore.derive(system, backend=backend)


def test_so_must_the_copies_of_one_relation():
    with pytest.raises(laxcore.InputError, match="reducible together"):
        laxcore.check("(x - x12)*(x1 - x2) = P - Q", parameters="p,q;P,Q", relations="P^2 = 2*p^2")
