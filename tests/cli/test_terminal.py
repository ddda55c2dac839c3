"""Terminals that are not UTF-8, and the shell's completion."""

import io
import os
import sys

import pytest

import laxcore
from support import process

TILDES = r"(u - \hat{\tilde u})(\tilde u - \hat u) = p - q"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_printing_a_result_does_not_raise(monkeypatch, encoding):
    pair = laxcore.derive(TILDES, steps=True)
    others = laxcore.verify("H1", t="x"), laxcore.integrals("H1", (2, 1)), laxcore.gauge("H1", "H1")
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    print(pair, pair.L, *others, flush=True)
    text = stream.buffer.getvalue().decode(encoding)
    assert "p - k - u*tilde(u)" in text and "L2M - M1L" in text and "?" not in text


def test_an_error_reaches_such_a_terminal():
    done = process("check", "-e", "(x - x₁₂)(α", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 2 and "never closed" in done.stderr


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("derive q", ["Q1", "Q2", "Q3", "Q4"]),
        ("gauge H1 SB", ["SBSQ"]),
        ("derive H1 --notation i", ["input", "index"]),
        ("der", ["derive"]),
    ],
)
def test_completion(line, offered):
    words = {"COMP_WORDS": f"laxcore {line}", "COMP_CWORD": str(len(line.split()))}
    done = process(env=os.environ | words | {"_LAXCORE_COMPLETE": "bash_complete"})
    assert {f"plain,{word}" for word in offered} <= set(done.stdout.split())
