"""What import-linter cannot see: the members that plugins use, and that nothing escapes it."""

import ast
import inspect
import re
import tomllib
from collections import Counter
from fractions import Fraction

import pytest

import laxcore.plugin
from laxcore.report import wording
from support import ROOT

PACKAGES = sorted(
    path for top in ("plugins", "backends") for path in (ROOT / top).glob("laxcore_*")
)
FOLDERS = sorted(path.parent for path in (ROOT / "laxcore").glob("*/**/__init__.py"))
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def nodes(folder):
    for path in folder.rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def defined(tree):
    """Methods, fields, and what is stored on an instance."""
    for node in tree:
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
        elif isinstance(node, ast.ClassDef):
            yield from (line.target.id for line in node.body if isinstance(line, ast.AnnAssign))


def members_of_public_names():
    found = set(vars(laxcore.plugin.matrices))
    for item in map(vars(laxcore.plugin).get, laxcore.plugin.__all__):
        for own in item.__mro__ if inspect.isclass(item) else ():
            if own.__module__.startswith("laxcore."):
                found.update(defined(ast.walk(ast.parse(inspect.getsource(own)))))
    return found


@pytest.mark.parametrize("package", PACKAGES, ids=lambda path: path.name)
def test_a_shipped_plugin_uses_only_members_that_the_manual_promises(package):
    pages = "".join(
        (ROOT / "docs" / f"{n}.md").read_text() for n in ("hooks", "backends", "python")
    )
    prose = re.sub(r"(?ms)^```.*?^```", "", pages)
    promised = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", prose))))
    of_python = {name for kind in (str, list, dict, set, Fraction) for name in dir(kind)}
    used = {node.attr for node in nodes(package) if isinstance(node, ast.Attribute)}
    private = {name for name in defined(nodes(package)) if name.startswith("_")}
    assert (used & members_of_public_names()) - promised - of_python - private == set()


@pytest.mark.parametrize("package", PACKAGES, ids=lambda path: path.name)
def test_a_shipped_plugin_imports_public_names_only(package):
    assert package.name in PROJECT["tool"]["importlinter"]["root_packages"]
    for node in nodes(package):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("laxcore"):
            if node.module == "laxcore.plugin":
                assert {alias.name for alias in node.names} <= set(laxcore.plugin.__all__)
            elif node.module.partition(".")[0] != package.name:
                assert node.module.startswith("laxcore_")
                assert "._" not in node.module


def test_the_root_holds_what_is_promised_to_programs_plugins_and_saved_files():
    files = {path.name for path in (ROOT / "laxcore").glob("*.py")}
    assert files == {
        f"{name}.py"
        for name in (
            "__init__",
            "__main__",
            "api",
            "plugin",
            "testing",
            "hooks",
            "saved",
            "migration",
        )
    }


def test_the_manual_names_every_folder_and_the_tests_mirror_the_layers():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    assert [folder for folder in FOLDERS if f" {folder.name}/" not in page] == []
    layers = {folder.name for folder in FOLDERS if folder.parent.name == "laxcore"}
    assert layers <= {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")} | {
        path.parent.parent.name for path in (ROOT / "tests").glob("*/*/test_*.py")
    }


def test_no_module_reaches_into_another_objects_private_state():
    allowed = {"_asdict", "_replace", "_fields", "_sympy_", "_print", "_exit"}
    for path in (ROOT / "laxcore").rglob("*.py"):
        tree = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        used = {n.attr for n in tree if isinstance(n, ast.Attribute) and re.match("_[a-z]", n.attr)}
        assert used - set(defined(tree)) - allowed == set(), path


def test_every_kind_of_note_has_its_words_and_no_words_are_idle():
    source = [*nodes(ROOT / "laxcore"), *nodes(ROOT / "plugins")]
    calls = (n for n in source if isinstance(n, ast.Call) and ast.unparse(n.func) == "Note")
    named = {n.args[0].value for n in calls if isinstance(n.args[0], ast.Constant)}
    assert named - wording.WORDS.keys() == set()
    strings = Counter(n.value for n in source if isinstance(n, ast.Constant))
    assert [kind for kind in wording.WORDS if strings[kind] < 2] == []
