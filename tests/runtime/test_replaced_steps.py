"""Every step replaced as a third party would, on the public names alone."""

import pytest

import laxcore
from laxcore.plugin import (
    ORIENTATIONS,
    Command,
    Cores,
    Cube,
    Draft,
    Elimination,
    Face,
    Finder,
    Polynomial,
    Quotient,
    Ratios,
    Run,
    Site,
    Strength,
    System,
    Verdict,
    hookimpl,
    parse,
)
from support import H1, H1_CORE, IDENTITY, assert_true_pair, direct_sum, equations

CORNERS = [Site.of(corner) for corner in ("", "1", "2", "12", "3", "13", "23", "123")]
WITHOUT_K = [["x", "p - x*x1"], ["1", "-x1"]]
ONE = Quotient(Polynomial.constant(1))


class Everything:
    """Enough for H1."""

    @hookimpl
    def laxcore_read(self, source):
        return Draft((parse(source.text, source.origin),))

    @hookimpl
    def laxcore_system(self, draft):
        formulas = tuple(line.expr for line in draft.equations)
        return System(name="mine", fields=("x",), equations=formulas, parameters=(("p", "q", "k"),))

    @hookimpl
    def laxcore_solve_face(self, system, algebra):
        solved = Elimination(algebra, system.lattice.ranks(CORNERS))
        solved.solve(algebra.fraction(equation)[0] for equation in system.equations)
        solution = solved.solution()
        return Face(system, solution, edges={}, nonzero=(solution["x12"].denominator,))

    @hookimpl
    def laxcore_check_cube(self, face, algebra):
        system, sides = face.system, ORIENTATIONS["ordered"]
        solved = Elimination(algebra, system.lattice.ranks(CORNERS))
        copies = [system.equations[0].renamed(side.names(system.lattice)) for side in sides]
        assert solved.solve([algebra.fraction(copy)[0] for copy in copies[:3]]) is None
        assert solved.solve([algebra.fraction(copy)[0] for copy in copies[3:]], 7) is None
        return Cube(True, "ordered", sides, solved.solution())

    @hookimpl
    def laxcore_linearise(self, face, cube, algebra):
        def core(image):
            parts = (algebra.collect(a, ["x3"]) for a in algebra.pair(cube.solution[image]))
            return tuple(
                tuple(Quotient(algebra.plain(c[m])) for m in ((("x3", 1),), ())) for c in parts
            )

        return Cores(core("x13"), core("x23"), blocks=((0, 1),))

    @hookimpl
    def laxcore_ratio(self):
        return Ratios((ONE,))

    @hookimpl
    def laxcore_scale(self):
        return ["1"]

    @hookimpl
    def laxcore_verify(self):
        return Verdict(holds=True, strength="strong", essential=True)


def answering(step, answer):
    class Plugin:
        @hookimpl(specname=f"laxcore_{step}")
        def hook(self, pair):
            assert pair.system is pair.face.system
            assert len(pair.scaling.t) == len(pair.cores.blocks)
            return answer

    return Plugin


def test_every_step_at_once():
    result = laxcore.derive(H1, plugins=Everything)
    assert_true_pair(result)
    assert (result.system.name, result.plugins) == ("mine", ("Everything",))


def test_the_strength_alone():
    result = laxcore.derive("H1", plugins=answering("strength", Strength("strong", local=True)))
    verdict = result.stages.verdict
    assert (verdict.strength, verdict.local, verdict.essential) == ("strong", True, True)
    withheld = laxcore.derive("H1", plugins=answering("strength", Strength(None, reason="I doubt")))
    assert (withheld.answer, withheld.reason) == (None, "the Lax equation holds, but I doubt")


@pytest.mark.parametrize(
    ("system", "pair", "claim", "words"),
    [
        (H1, {"L": IDENTITY}, "strong", "is called strong"),
        (H1, {"L": H1_CORE}, "fake", "is called fake"),
        (H1, {"L": H1_CORE}, "weak", "says 'weak', and laxcore 'strong'"),
        ("cross-ratio-weak", {}, "strong", "says 'strong', and laxcore 'weak'"),
    ],
)
def test_a_wrong_strength_is_not_believed(system, pair, claim, words):
    result = laxcore.verify(system, **pair, plugins=answering("strength", Strength(claim)))
    assert result.answer is None
    assert words in result.reason


@pytest.mark.parametrize(
    ("claim", "shown"), [(False, "not shown"), (True, "essential"), ("1122", "essential")]
)
def test_the_spectral_test_alone(claim, shown):
    report = laxcore.derive("H1", plugins=answering("spectral", claim)).to_dict()
    assert (report["spectral"], report["strength"], report["plugins"]) == (
        shown,
        "strong",
        ["Plugin"],
    )


def test_a_word_shows_what_the_usual_loops_do_not(monkeypatch):
    from laxcore.method.verify import spectral

    def on_words_only(pair, word="", judge=spectral.judge):
        return bool(word) and judge(pair, word)

    monkeypatch.setattr(spectral, "judge", on_words_only)
    assert laxcore.derive("H1").stages.verdict.essential is False
    assert (
        laxcore.derive("H1", plugins=answering("spectral", "2211")).stages.verdict.essential is True
    )


@pytest.mark.parametrize("claim", [True, "1122", "essential"])
def test_an_essential_parameter_is_not_taken_on_trust(claim):
    with pytest.warns(UserWarning, match="no loop confirms"):
        result = laxcore.verify(H1, L=WITHOUT_K, plugins=answering("spectral", claim))
    assert (result.answer, result.stages.verdict.essential) == (True, False)


# Finders

FIND = Command("find", "", Run.find)


def finder(name, *proposals):
    return Finder(name, lambda problem: [{"L": L} for L in proposals])


def test_a_finder_gives_a_pair_to_a_system_that_fails_the_cube():
    stored = laxcore.verify("sine-Gordon")
    known = Finder("known", lambda problem: {"L": stored.stages.cores.L, "M": stored.M})
    result = laxcore.run("find", equations("sine-Gordon"), plugins=[FIND, known])
    assert_true_pair(result)
    assert (result.to_dict()["method"], result.plugins) == ("known", ("find", "known"))


@pytest.mark.parametrize(
    ("L", "lesser"),
    [
        (IDENTITY, False),
        ([["x", "1"], ["1", "x1"]], False),
        (WITHOUT_K, True),
        (direct_sum(H1_CORE, [["k"]]), True),
    ],
)
def test_a_pair_that_is_wrong_or_worth_less_is_undecided_and_never_a_no(L, lesser):
    result = laxcore.run("find", "H1", plugins=[FIND, finder("poor", L)])
    assert (result.answer, result.L, "lesser" in result.reason) == (None, None, lesser)
    assert "no finder (poor)" in result.reason


def test_finders_go_in_the_order_of_the_settings(tmp_path):
    plugins = [FIND, finder("a", H1_CORE), finder("b", H1_CORE)]
    assert laxcore.run("find", "H1", plugins=plugins).to_dict()["method"] == "a"
    (tmp_path / "laxcore.toml").write_text('finders = ["b", "a"]')
    assert laxcore.run("find", "H1", plugins=plugins).to_dict()["method"] == "b"
    with pytest.raises(laxcore.InputError, match="no finder 'c'"):
        laxcore.run("find", "H1", plugins=plugins, finders="c")


@pytest.mark.parametrize(
    "proposal", [3, {"t": "1"}, {"L": [["z"]]}, {"L": [["1", "2"]]}, {"L": [["("]]}]
)
def test_a_finder_that_fails_gives_way_to_the_next(proposal):
    plugins = [FIND, Finder("bad", lambda problem: [proposal]), finder("good", H1_CORE)]
    with pytest.warns(UserWarning, match="the finder bad of bad failed"):
        assert laxcore.run("find", "H1", plugins=plugins).to_dict()["method"] == "good"
