"""Every step of every system goes through its hook, whichever command asks."""

import re
import warnings

import pytest

import laxcore
from disguises import disguised
from lattices import assert_true_pair
from laxcore.plugin import ORIENTATIONS, Cores, Cube, Moebius, Polynomial, Quotient, hookimpl
from support import H1, equations

MAPS = {"x": (2, 3, 1, -5), "y": (3, -1, 1, 4), "u": (3, -1, 1, 4), "v": (3, -1, 1, 4)}
STEPS = "read system normalise solve_face check_cube linearise ratio scale verify strength spectral"


def twice(equation):
    """For the fields x and y."""
    return [equation, re.sub(r"\bx", "y", equation)]


def with_sequences(own):
    return re.sub(r"\bq\b", "q[m]", re.sub(r"\bp\b", "p[n]", own))


EDGES = ["x2 = y + (p - q)/(x - y)", "y1 = x + (p - q)/(x - y)"]
BOTTOM = "(x - x13)*(x1 - x3) + k - p"
LATTICES = {
    "one field": {"equations": [H1]},
    "two fields": {"equations": equations("mBSQ")},
    "signs": {"equations": equations("rhombic-H1")},
    "two fields with signs": {"equations": twice(*equations("rhombic-H1"))},
    "sequences": {"equations": [with_sequences(H1)]},
    "two fields with sequences": {"equations": list(map(with_sequences, equations("mBSQ")))},
    "given faces": {"equations": [H1], "faces": {"bottom": [BOTTOM]}},
    "two fields with given faces": {"equations": twice(H1), "faces": {"bottom": twice(BOTTOM)}},
    "edges": {"equations": EDGES, "edges": ["x", "y"]},
    "two components on edges": {
        "equations": EDGES + [own.replace("x", "u").replace("y", "v") for own in EDGES],
        "edges": [["x", "y"], ["u", "v"]],
    },
}


def system_of(kind, mapped, spoilt=False):
    system = dict(LATTICES[kind])
    first, *others = system["equations"]
    system["equations"] = [f"{first} + x^2" if spoilt else first, *others]
    if mapped:
        maps = MAPS | {"y": MAPS["x"]} if "edges" in system else MAPS
        system["equations"] = disguised(system["equations"], maps)
        if "faces" in system:
            on_the_front = [own.replace("13", "12") for own in system["faces"]["bottom"]]
            bottom = [own.replace("12", "13") for own in disguised(on_the_front, maps)]
            system["faces"] = {"bottom": bottom}
    return system


class Spy:
    """Returns None from every step."""

    def __init__(self):
        self.asked = set()
        for step in STEPS.split():
            setattr(self, f"laxcore_{step}", hookimpl(lambda step=step: self.asked.add(step)))


@pytest.mark.parametrize("mapped", [False, True], ids=["as it is", "under Möbius maps"])
@pytest.mark.parametrize("kind", LATTICES)
def test_a_plugin_that_returns_none_is_asked_every_step_and_changes_nothing(kind, mapped):
    system, spy = system_of(kind, mapped), Spy()
    alone, watched = laxcore.derive(system), laxcore.derive(system, plugins=spy)
    assert (alone.answer, spy.asked) == (True, set(STEPS.split()))
    assert watched.to_dict() == alone.to_dict()
    assert_true_pair(watched)


@pytest.mark.parametrize("name", ["H6-D2", "F-III", "Adler-map", "trapezoidal-H1"])
def test_so_it_is_in_the_catalogue_and_by_verify(name):
    pair, spy = laxcore.derive(name), Spy()
    assert laxcore.derive(name, plugins=spy).to_dict() == pair.to_dict()
    assert spy.asked == set(STEPS.split())
    assert laxcore.verify(pair, plugins=Spy()).to_dict() == laxcore.verify(pair).to_dict()


def test_so_it_is_by_discover():
    spy = Spy()
    assert laxcore.discover("Hirota-KdV", plugins=spy) == laxcore.discover("Hirota-KdV")
    assert spy.asked >= set(STEPS.split()) - {"linearise", "scale"}


@pytest.mark.parametrize("with_plugin", [False, True])
def test_screen_agrees_with_check(with_plugin, tmp_path):
    hook = "@laxcore.hookimpl\ndef laxcore_{}():\n    pass\n"
    (tmp_path / "idle.py").write_text(
        "\n".join(["import laxcore", *map(hook.format, STEPS.split())])
    )
    cases = [(kind, m, s) for kind in LATTICES for m in (False, True) for s in (False, True)]
    systems = [system_of(*case) for case in cases]
    lines = laxcore.screen(systems, jobs=1, plugins=["idle.py"] * with_plugin, timeout=60)
    for (*_, spoilt), system, line in zip(cases, systems, lines, strict=True):
        result = laxcore.check(system)
        assert (line.error, line.plugins, result.answer is True) == (None, (), not spoilt)
        assert (line.consistent, line.tetrahedron) == (result.answer, result.tetrahedron)
        assert line.witness == result.to_dict()["witness"]


def test_the_shipped_provers_are_plugins_that_can_be_switched_off():
    shortcuts = "cube-at-points,cube-vectors,cube-matrices,cube-long-constants,cube-sieve"
    assert laxcore.check("H1", disable=shortcuts) == laxcore.check("H1")
    assert laxcore.check("perturbed-H1", disable=shortcuts).answer is False
    with pytest.raises(laxcore.InputError, match="no plugin is left that implements laxcore_read"):
        laxcore.check("H1", disable="laxcore-steps")


class Copies:
    """Answers for copies of the front face, whatever the other faces are."""

    @hookimpl
    def laxcore_check_cube(self):
        return Cube(
            True, "ordered", ORIENTATIONS["ordered"], laxcore.check(H1).stages.cube.solution
        )


def test_a_yes_about_other_faces_than_the_given_ones_is_not_believed():
    with pytest.warns(UserWarning, match="Copies does not fit the six faces"):
        result = laxcore.check(H1, faces={"bottom": f"{BOTTOM} + x"}, plugins=Copies)
    assert result.answer is not True
    with pytest.warns(UserWarning, match="Copies does not fit the six faces"):
        assert laxcore.check("rhombic-H1", plugins=Copies) == laxcore.check("rhombic-H1")


def test_a_third_party_proves_each_class_of_cube():
    class Routes:
        @hookimpl
        def laxcore_check_cube(self, problem, algebra):
            routes = problem.routes(algebra)
            return None if any(routes.conditions()) else problem.closes(routes.solution())

    for name in ("rhombic-H1", "H6-D2", "F-V", "perturbed-H1"):
        with warnings.catch_warnings(action="error"):
            result = laxcore.check(name, plugins=Routes)
        assert result == laxcore.check(name)
        assert result.plugins == (("Routes",) if result else ())


def test_a_plugin_that_drops_the_far_cores_gets_no_false_pair():
    class Near:
        @hookimpl(wrapper=True)
        def laxcore_linearise(self):
            cores = yield
            return Cores(cores.L, cores.M, cores.blocks)

    assert laxcore.derive("rhombic-H1", plugins=Near).L == laxcore.derive("rhombic-H1").L
    assert laxcore.derive("H6-D2", plugins=Near).answer is None


def test_the_sieve_of_a_third_party_gives_no_verdict(tmp_path):
    (tmp_path / "eager.py").write_text(
        "import laxcore\n"
        "@laxcore.hookimpl\n"
        "def laxcore_sieve(system):\n"
        "    from laxcore_plugins.provers.sieve import _Walk, ORIENTATIONS, Cube\n"
        "    (walk := _Walk(system, 0)).differs(sides := ORIENTATIONS['ordered'])\n"
        "    return Cube(False, 'ordered', sides, witness=walk.witness(sides))\n"
    )
    (line,) = laxcore.screen(["x12 + x - x1 - 1"], jobs=1, plugins="eager.py")
    assert line.consistent is True  # Only the cyclic orientation closes.


def changing(numerator, denominator):
    class Change:
        @hookimpl
        def laxcore_normalise(self, system, algebra):
            new = {"x": Quotient(numerator, denominator)}
            return Moebius(algebra, new, dict.fromkeys(system.variables, "x"))

    return Change


@pytest.mark.parametrize("name", ["H1", "H2", "rhombic-H1", "H6-D2"])
def test_the_change_of_a_third_party_is_pulled_back(name):
    result = laxcore.derive(name, plugins=changing(Polynomial.constant(1), Polynomial.symbol("x")))
    assert (result.plugins, result.system) == (("Change",), laxcore.check(name).system)
    assert_true_pair(result)


def test_a_change_without_an_inverse_is_refused():
    result = laxcore.derive("H1", plugins=changing(*[Polynomial.symbol("x")] * 2))
    assert (result.answer, result.reason.kind) == (None, "plugin_failed")


def test_no_decision_rests_on_the_words_of_a_note(monkeypatch):
    def answers():
        alternating = {"L": [["x", "p - k - x*x1"], ["1", "-x1"]], "t": "x", "s": "x", "t_odd": "1"}
        found = [
            laxcore.check("perturbed-H1"),
            laxcore.verify(H1, L=[["x", "p - k + x*x1"], ["1", "-x1"]]),
            laxcore.verify({"equations": [H1], "lax": alternating}),
            laxcore.verify(H1, L=[["1", "0"], ["0", "1"]]),
            laxcore.discover("x12/x - x2/x1 = 1"),
        ]
        return [(r.answer, r.witness, r.L, r.residual, r.repairs, len(r.warnings)) for r in found]

    from laxcore.report import wording

    before = answers()
    monkeypatch.setattr(wording, "sentence", lambda kind, data: "words")
    assert answers() == before
