"""Switching plugins off, ordering them and giving them options; and who is named in a report."""

import json
import sys

import pytest

import laxcore
from laxcore.plugin import Strategy, hookimpl
from support import H1, H1_CORE, HANGS, SLOW

SWAPPED = [["-x1", "1"], ["p - k - x*x1", "x"]]
SWAP = """
from laxcore.plugin import Cores, hookimpl

@hookimpl(wrapper=True)
def laxcore_linearise(options):
    cores = yield
    if options.get("idle"):
        return cores
    L, M = (tuple(row[::-1] for row in rows[::-1]) for rows in (cores.L, cores.M))
    return Cores(L, M, cores.blocks)
"""
SCALE = """
from laxcore.plugin import hookimpl

@hookimpl({marks})
def laxcore_scale():
    return ["{factor}"]
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """As pip would: a module, and an entry point with the plugin's name."""
    names = []

    def installed(name, code, group="laxcore.plugins"):
        folder, module = tmp_path / f"site-{name}", f"third_party_{name}"
        (info := folder / f"{module}-1.0.dist-info").mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[{group}]\n{name} = {module}\n")
        (folder / f"{module}.py").write_text(code)
        monkeypatch.syspath_prepend(folder)
        names.append(module)

    yield installed
    for module in names:
        sys.modules.pop(module, None)


def settings(tmp_path, text, file="laxcore.toml"):
    (tmp_path / file).write_text(text)


def test_an_installed_step_plugin_is_named_everywhere(install, cli, tmp_path):
    install("swap", SWAP)
    result = laxcore.derive("H1")
    assert (result.L.tolist(), result.to_dict()["plugins"]) == (SWAPPED, ["swap"])
    for format in ("text", "latex", "mathematica", "maple", "sage", "sympy"):
        assert "plugins took part: swap" in " ".join(
            result.write(format).replace("#", "").replace("*)", "").replace("(*", "").split()
        )
    assert 'plugins = ["swap"]' in result.write("toml")
    assert laxcore.check("H1").plugins == ()
    for arguments in (
        ["compare", "H1"],
        ["gauge", "H1", "H1"],
        ["integrals", "H1", "--period", "2,-1"],
    ):
        assert json.loads(cli(*arguments, "--format", "json")[1])["plugins"] == ["swap"]
    listing = json.loads(cli("plugins", "--format", "json")[1])
    assert [(step["name"], step["order"]) for step in listing["steps"]] == [
        ("linearise", ["swap", "laxcore"])
    ]
    assert "swap (a wrapper), then laxcore" in cli("plugins")[1]
    assert "swap" in cli("--help")[1]


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("laxcore.toml", 'disable = ["swap"]'),
        ("pyproject.toml", '[tool.laxcore]\ndisable = "swap"'),
    ],
)
def test_a_disabled_plugin_is_not_even_imported(install, cli, tmp_path, file, text):
    install("swap", SWAP)
    settings(tmp_path, text, file)
    result = laxcore.derive("H1")
    assert (result.L.tolist(), result.plugins, result.warnings) == (H1_CORE, (), ())
    assert json.loads(cli("plugins", "--format", "json")[1])["disabled"][0]["name"] == "swap"
    assert "third_party_swap" not in sys.modules
    assert laxcore.derive("H1", disable=[]).L.tolist() == SWAPPED
    assert json.loads(cli("derive", "H1", "--disable", "", "--format", "json")[1])["L"] == SWAPPED


def test_the_option_and_the_environment_disable_too(install, cli, monkeypatch):
    install("swap", SWAP)
    assert json.loads(cli("derive", "H1", "--disable=swap", "--format", "json")[1])["L"] == H1_CORE
    monkeypatch.setenv("LAXCORE_DISABLE", "swap")
    assert laxcore.derive("H1", timeout=60).L.tolist() == H1_CORE


def test_built_in_plugins_can_be_disabled_and_replaced(install, cli, tmp_path):
    settings(tmp_path, 'disable = ["factor-candidate", "integrals", "symengine"]')
    assert laxcore.derive("mKdV").scaling == "gauge-search"
    assert list(laxcore.compare("H1").results) == ["flint", "sympy"]
    for arguments in (["derive", "H1", "--scaling", "factor-candidate"], ["integrals", "H1"]):
        code, _, err = cli(*arguments)
        assert code == 2
        assert "is disabled" in err


def test_a_command_may_be_installed_without_being_imported_for_others(install, cli):
    install(
        "yes",
        "from laxcore.plugin import *\n@hookimpl\ndef laxcore_commands():\n"
        "    return [Command('yes', 'Agree.', lambda run: Report(answer=True), inputs=())]",
        "laxcore.commands",
    )
    assert cli("derive", "H1")[0] == 0
    assert "third_party_yes" not in sys.modules
    assert "Agree." in cli("--help")[1]
    assert laxcore.run("yes").plugins == ("yes",)


@pytest.mark.parametrize(
    ("order", "winner"),
    [("[]", "a"), ('["a", "b"]', "a"), ('["b", "a"]', "b"), ('["b"]', "b"), ('["laxcore"]', None)],
)
def test_order_decides_who_answers_whatever_the_plugins_ask_for(install, tmp_path, order, winner):
    install("a", SCALE.format(marks="tryfirst=True", factor="2"))
    install("b", SCALE.format(marks="trylast=True", factor="3"))
    settings(tmp_path, f"order = {order}")
    result = laxcore.derive("H1")
    assert str(result.L.factors[0]) == {"a": "2", "b": "3", None: "1"}[winner]
    assert result.plugins == ((winner,) if winner else ())


def test_each_plugin_gets_its_own_options_key_by_key(tmp_path):
    seen = {}

    def spy(name):
        def laxcore_strategies(options):
            seen[name] = options
            return []

        return type(name, (), {"laxcore_strategies": staticmethod(hookimpl(laxcore_strategies))})

    settings(tmp_path, "[tool.laxcore.plugin.one]\nx = 1\ny = 1\nz = 1", "pyproject.toml")
    settings(tmp_path, "[plugin.one]\ny = 0.5\nz = 2\nList = ['a']")
    laxcore.derive("H1", plugins=[spy("one"), spy("two")], plugin_options={"one": {"z": 3}})
    assert seen == {"one": {"x": 1, "y": 0.5, "z": 3, "List": ["a"]}, "two": {}}


def test_options_reach_a_plugin_in_another_process(tmp_path):
    (tmp_path / "swap.py").write_text(SWAP)
    settings(tmp_path, "[plugin.swap]\nidle = true")
    assert laxcore.compare("H1", plugins="swap.py").results["sympy"].L.tolist() == H1_CORE


@pytest.mark.parametrize("text", ['disable = ["{}"]', 'order = ["{}"]', '[plugin."{}"]\nx = 1'])
def test_settings_never_load_code_and_a_wrong_name_is_told(tmp_path, cli, text):
    (tmp_path / "evil.py").write_text("open('loaded', 'w')")
    for name, words in (
        ("evil.py", "no such plugin"),
        ("evil", "no such plugin"),
        ("determinat", "Did you mean determinant"),
    ):
        settings(tmp_path, text.format(name))
        code, _, err = cli("derive", "H1")
        assert (code, words in err, (tmp_path / "loaded").exists()) == (0, True, False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('plugin = "evil.py"', "load a file with --plugin"),
        ('plugins = ["evil.py"]', "not 'plugins'"),
        ("[plugin]\nx = 1", "table [plugin.NAME]"),
        ("disable = [1]", "name in quotes, or a list"),
        ("order = true", "name in quotes, or a list"),
    ],
)
def test_bad_settings_name_the_file_and_the_cause(cli, tmp_path, text, words):
    settings(tmp_path, text)
    code, _, err = cli("derive", "H1")
    assert (code, "laxcore.toml" in err, words in err) == (2, True, True)


def test_only_those_that_took_part_are_named():
    class Passes:
        @hookimpl
        def laxcore_read(self):
            return None

    plugins = [
        Passes,
        Strategy("used", lambda problem: ["1"]),
        Strategy("idle", lambda problem: []),
    ]
    assert laxcore.derive("H1", plugins=plugins, scaling="used,idle").plugins == ("used",)


def test_a_plugin_that_hangs_is_named(tmp_path):
    (tmp_path / "hangs.py").write_text(HANGS)
    result = laxcore.derive(SLOW, plugins="hangs.py", timeout=2)
    assert (result.answer, result.plugins) == (None, ("hangs",))


def test_screening_names_the_plugins_of_each_line_and_stamps_their_settings(cli, tmp_path):
    (tmp_path / "some.py").write_text(
        "from laxcore.plugin import *\n@hookimpl\ndef laxcore_read(source):\n"
        f"    return Draft((parse({H1!r}, ''),)) if source.items == ('first',) else None"
    )
    (tmp_path / "lines.txt").write_text(f"first\n{H1}\n")
    arguments = ["screen", "lines.txt", "--plugin", "some.py", "--jobs", "1"]
    assert "took part: some" in cli(*arguments)[2]
    assert cli(*arguments, "-o", "out.jsonl")[0] == 0
    lines = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    assert [line.get("plugins") for line in lines] == [["some"], None]
    code, _, err = cli(*arguments, "-o", "out.jsonl", "--disable", "some")
    assert (code, "line 1 was 'consistent', and is now 'error'" in err) == (0, True)
