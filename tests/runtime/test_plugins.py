"""Third parties: what they can replace, and how little a broken one can harm."""

import json
from dataclasses import dataclass, replace

import pytest

import laxcore
from laxcore import hookimpl
from laxcore.method.linearise import fractional as linearise
from laxcore.method.linearise.maps import maps
from laxcore.plugin import Command, Draft, Option, Report, Strategy, parse
from support import assert_true_pair

HEAD = "from laxcore.plugin import *\n"
OFFER = (
    HEAD + "@hookimpl\ndef laxcore_strategies():\n    return [Strategy({!r}, lambda problem: {})]\n"
)


def test_a_strategy_as_an_object_gets_only_its_right_factor_returned():
    guess = Strategy("guess", lambda problem: ["x", "1/x^2", "1/x1"])
    result = laxcore.derive("mKdV", scaling="guess", plugins=[guess])
    assert_true_pair(result)
    assert (result.scaling, str(result.L.factors[0])) == ("guess", "1/x1")
    assert laxcore.derive("H2", scaling="guess", plugins=[guess]).L is None


def test_a_plugin_replaces_a_step():
    class Reversed:
        """ψ = (F, f) instead of (f, F)."""

        @hookimpl
        def laxcore_linearise(self, face, cube, algebra):
            cores = linearise.linearise(face, maps(cube.six(face), algebra), algebra)
            L, M = (tuple(row[::-1] for row in rows[::-1]) for rows in (cores.L, cores.M))
            return replace(cores, L=L, M=M, basis=())

    result = laxcore.derive("H1", plugins=[Reversed()])
    assert_true_pair(result)
    assert result.L.tolist() == [["-x1", "1"], ["p - k - x*x1", "x"]]


def test_a_plugin_adds_a_reader_a_format_and_a_command():
    @dataclass(frozen=True, repr=False, kw_only=True)
    class Size(Report):
        size: int

    class Extras:
        @hookimpl
        def laxcore_read(self, source):
            if source.text.startswith("backwards:"):
                return Draft((parse(source.text[:9:-1], source.origin),))
            return None

        @hookimpl
        def laxcore_formats(self):
            return ["word"]

        @hookimpl
        def laxcore_write(self, report, format):
            return str(report.answer) if format == "word" else None

        @hookimpl
        def laxcore_commands(self):
            def size(run, source, times):
                return Size(answer=True, size=len(run.pair(source).L) * int(times))

            return [Command("size", "The size.", size, (Option("times", "N", "A multiple."),))]

    result = laxcore.derive("backwards:" + "(x - x12)*(x1 - x2) + q - p"[::-1], plugins=Extras)
    assert result.write("word", plugins=Extras) == "True"
    assert laxcore.run("size", "BSQ", times=2, plugins=Extras).size == 6


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import no_such_module", "ModuleNotFoundError"),
        ("def broken(:", "SyntaxError"),
        ("raise SystemExit(4)", "SystemExit"),
        ("x = 1", "implements no hook"),
        (HEAD + "@hookimpl\ndef laxcore_stratgies(): pass", "Did you mean laxcore_strategies"),
        ("def laxcore_strategies(): pass", "lacks the decorator"),
        (HEAD + "@hookimpl\ndef laxcore_linearise(fcae): pass", "fcae"),
        (HEAD + "@hookimpl\ndef laxcore_strategies(): return 1/0", "ZeroDivisionError"),
        (HEAD + "@hookimpl\ndef laxcore_strategies(): return ['mine']", "list of Strategy"),
        (OFFER.format("determinant", "['x']"), "laxcore's own keeps the name"),
    ],
)
def test_a_broken_plugin_is_named_and_breaks_no_other_run(cli, tmp_path, code, words):
    (tmp_path / "bad.py").write_text(code)
    exit_code, out, err = cli("derive", "H2", "--plugin", "bad.py")
    assert exit_code == 0
    assert "Proved" in out
    assert "bad.py" in err
    assert words in err
    assert "bad.py" in cli("plugins", "--plugin", "bad.py")[2]


def test_asking_for_a_strategy_of_a_broken_plugin_names_the_plugin(cli, tmp_path):
    (tmp_path / "bad.py").write_text("import no_such_module")
    code, _, err = cli("derive", "H1", "--plugin", "bad.py", "--scaling", "mine")
    assert code == 2
    assert "no_such_module" in err


def test_a_name_that_two_third_parties_claim_cannot_be_chosen(cli, tmp_path):
    for name in ("a.py", "b.py"):
        (tmp_path / name).write_text(OFFER.format("mine", "['1']"))
    both = ("--plugin", "a.py", "--plugin", "b.py")
    assert cli("derive", "H1", *both)[0] == 0
    code, _, err = cli("derive", "H1", *both, "--scaling", "mine")
    assert code == 2
    assert "a.py and b.py" in err


@pytest.mark.parametrize(
    "proposal", ["1/0", "[3.5]", "['x12']", "['unknown']", "['(']", "['0']", "7"]
)
def test_a_strategy_that_fails_gives_way_to_the_next(cli, tmp_path, proposal):
    (tmp_path / "bad.py").write_text(OFFER.format("mine", proposal))
    code, out, err = cli(
        "derive", "H2", "--plugin", "bad.py", "--scaling", "mine,determinant", "--format", "json"
    )
    assert (code, json.loads(out)["scaling"]) == (0, "determinant")
    assert "the strategy mine of bad.py failed" in err
    assert cli("derive", "H2", "--plugin", "bad.py", "--scaling", "mine")[0] == 3


@pytest.mark.parametrize("body", ["raise KeyError('oops')", "return 3"])
def test_a_step_that_fails_is_undecided_and_named(cli, tmp_path, body):
    (tmp_path / "bad.py").write_text(f"{HEAD}@hookimpl\ndef laxcore_linearise():\n    {body}")
    code, out, _ = cli("derive", "H1", "--plugin", "bad.py", "--format", "json")
    assert code == 3
    assert "the plugin bad.py" in json.loads(out)["reason"]
    assert cli("check", "H1", "--plugin", "bad.py")[0] == 0


def test_a_broken_entry_point_costs_only_itself(tmp_path, monkeypatch):
    info = tmp_path / "site/broken-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[laxcore.plugins]\nbad = gone\n[laxcore.backends]\nworse = gone\n"
    )
    monkeypatch.syspath_prepend(tmp_path / "site")
    with pytest.warns(UserWarning, match=r"the plugin bad \(gone\) was not loaded"):
        assert laxcore.derive("H1")
    with pytest.raises(laxcore.InputError, match="worse cannot be loaded"):
        laxcore.derive("H1", backend="worse")


def test_plugins_of_one_run_do_not_reach_the_next():
    laxcore.derive("H1", plugins=[Strategy("once", lambda problem: ["1"])], scaling="once")
    with pytest.raises(laxcore.InputError, match="no scaling strategy 'once'"):
        laxcore.derive("H1", scaling="once")
