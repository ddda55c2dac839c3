"""A plugin that fails is named with its file and line."""

import pytest

from support import process

HEAD = "from laxcore.plugin import *\nimport json\ndef fail(*_):\n    json.loads('{')\n"
OFFER = "@hookimpl\ndef laxcore_{}(): return [{}]"
GCD = (
    "from laxcore_sympy import SympyRing\nclass Mine(SympyRing):\n    gcd = fail\n"
    + OFFER.format("backends", "Backend('mine', Mine)")
)


@pytest.mark.parametrize(
    ("code", "arguments", "exit_code"),
    [
        ("fail()", "derive H1", 0),
        ("@hookimpl\ndef laxcore_strategies(): fail()", "derive H1", 0),
        ("@hookimpl\ndef laxcore_linearise(): fail()", "derive H1", 3),
        ("@hookimpl\ndef laxcore_strength(): fail()", "derive H1", 3),
        ("@hookimpl\ndef laxcore_write(): fail()", "derive H1", 3),
        (OFFER.format("strategies", "Strategy('mine', fail)"), "derive H1 --scaling mine", 3),
        (OFFER.format("commands", "Command('mine', '', fail)"), "mine H1", 3),
        (GCD, "derive Q1 --backend mine", 3),
    ],
)
def test_the_message_has_the_line_and_an_option_shows_the_rest(
    tmp_path, code, arguments, exit_code
):
    (tmp_path / "bad.py").write_text(HEAD + code)
    for more in ([], ["--traceback"]):
        done = process(*arguments.split(), "--plugin", "bad.py", *more)
        said = " ".join((done.stdout + done.stderr).split())
        assert done.returncode == exit_code
        assert "(bad.py, line 4)" in said
        assert ("Traceback" in done.stderr) is bool(more)


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        ("@hookimpl\ndef laxcore_linearise(): return 3", "derive H1"),
        ("@hookimpl\ndef laxcore_linearize(): pass", "derive H1"),
        ("@hookimpl\ndef laxcore_linearise(fcae): pass", "derive H1"),
        ("def laxcore_linearise(): pass", "derive H1"),
        ("def broken(:", "derive H1"),
        (
            "def f(problem): return ['x12']\n" + OFFER.format("strategies", "Strategy('f', f)"),
            "derive H1 --scaling f",
        ),
        ("def f(run): pass\n" + OFFER.format("commands", "Command('f', '', f)"), "f H1"),
        ("def f(run, source): pass\n" + OFFER.format("commands", "Command('f', '', f)"), "f H1"),
    ],
)
def test_a_fault_that_raises_nothing_in_the_plugin_points_at_its_function(
    cli, tmp_path, code, arguments
):
    (tmp_path / "bad.py").write_text(HEAD + code)
    _, out, err = cli(*arguments.split(), "--plugin", "bad.py")
    assert "(bad.py, line 5)" in " ".join((out + err).split())
