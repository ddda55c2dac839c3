"""No file, verdict or process is lost or left behind, however a run is started or ended."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

import laxcore
from laxcore.commands.screen import workers as _screen
from laxcore.plugin import write_whole
from laxcore.runtime import worker as _worker
from support import H1, HANGS, LAXCORE, SLOW, posix_only, process

GREEK = "(x - x12)*(x1 - x2) = a - b"
LONG = H1 + " + 0*x" * 200


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    with suppress(psutil.NoSuchProcess):  # An orphan may stay a zombie.
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def screen(cli, tmp_path):
    """Screens these lines into the file `out`, and gives the exit code and standard error."""

    def run(lines, *options):
        (tmp_path / "in.txt").write_text("\n".join(lines) + "\n")
        code, _, err = cli("screen", "in.txt", "--jobs", "1", "-o", "out", *options)
        return code, err

    return run


# The results of screen


@pytest.mark.parametrize("format", ["text", "json"])
@pytest.mark.parametrize(
    "old",
    [
        "12345\tmy data",
        "12345",
        "1\tmy data",
        f"1\tconsistent\t{H1}\tmy remark",
        f'{{"schema": 1, "line": 1, "input": "{H1}", "consistent": true}}\rmore lines\r',
        f"1\tconsistent\t{H1}\n2\tnotes",
        '{"schema": 1, "line": 7',
    ],
)
def test_a_file_without_a_last_line_end_is_not_taken_for_a_result(screen, old, format):
    Path("out").write_bytes(old.encode())
    code, err = screen([H1, H1], "--format", format)
    assert (code, Path("out").read_bytes().decode()) == (2, old)
    assert "left as it is" in err


@pytest.mark.parametrize("format", ["text", "json"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (["--constants", "a,b"], ["--parameters", "a,b"]),
        (["--constants", "a,b"], []),
        (["--constants", "a b"], ["--constants", "ab"]),
        ([], ["--constants", "a,b"]),
        (["--quick"], []),
        (["--set", "a=1"], ["--set", "a=2"]),
    ],
)
def test_results_are_not_resumed_with_other_options(screen, first, second, format):
    assert screen([GREEK], "--format", format, *first)[0] == 0
    before = Path("out").read_bytes()
    assert screen([GREEK, H1], "--format", format, *second)[0] == 2
    assert Path("out").read_bytes() == before
    assert screen([GREEK, GREEK], "--format", format, *first, "--timeout", "99")[0] == 0
    assert Path("out").read_bytes().count(b"\n") == 2


@pytest.mark.parametrize("format", ["text", "json"])
def test_nor_after_the_end_of_a_long_line_was_edited(screen, format):
    assert screen([LONG], "--format", format)[0] == 0
    assert screen([LONG + " + x"], "--format", format)[0] == 2
    assert screen([LONG, H1], "--format", format)[0] == 0


def test_two_runs_cannot_write_one_file(screen):
    Path("hangs.py").write_text(HANGS)
    Path("in.txt").write_text(f"{H1}\n{SLOW}\n")
    options = ["--plugin", "hangs.py"]
    with subprocess.Popen(
        [*LAXCORE, "screen", "in.txt", "--jobs", "1", "-o", "out", *options]
    ) as first:
        try:
            wait_until(lambda: Path("pid").exists() and Path("out").read_text())
            code, err = screen([H1, SLOW], *options, "--timeout", "1")
        finally:
            first.terminate()
    assert (code, Path("out").read_text().count("\n")) == (2, 1)
    assert "another run is writing" in err


# Output files


@pytest.mark.parametrize("command", ["derive", "screen"])
def test_standard_input_is_an_input_too(command):
    Path("f").write_text(H1)
    with open("f") as stream:
        done = process(command, "-", "-o", "f", stdin=stream)
    assert (done.returncode, Path("f").read_text()) == (2, H1)
    assert "this is the input" in done.stderr


@pytest.mark.parametrize("system", ["f", "-"])
def test_a_picture_does_not_replace_the_input(system):
    Path("f").write_text(H1)
    orbit = ("--period", "2,-1", "--orbit", "5", "--values", "p=1,q=2", "--initial", "1,3,7")
    with open("f") as stream:
        done = process("integrals", system, *orbit, "--plot", "f", stdin=stream)
    assert (done.returncode, Path("f").read_bytes()) == (2, H1.encode())
    assert "this is the input" in done.stderr


def test_nor_does_it_share_a_file_with_the_report(cli):
    code, _, err = cli("entropy", "H1", "--plot", "a.png", "-o", os.path.abspath("a.png"))
    assert (code, os.listdir(), "both -o and --plot name it" in err) == (2, [], True)


@posix_only
@pytest.mark.parametrize("command", ["check", "screen"])
def test_a_full_disk_is_an_error_that_names_the_file(cli, command):
    Path("in.txt").write_text(H1)
    code, _, err = cli(command, "in.txt", "-o", "/dev/full")
    assert (code, "/dev/full: cannot be written: No space left" in err) == (2, True)


def test_a_plugin_is_an_input_too(cli):
    Path("hangs.py").write_text(HANGS)
    assert cli("derive", "H1", "--plugin", "hangs.py", "-o", "hangs.py")[0] == 2
    assert Path("hangs.py").read_text() == HANGS


def test_a_read_only_file_is_not_replaced(cli, screen):
    Path("out").write_text("")
    Path("out").chmod(0o444)
    for code, *_, err in (cli("derive", "H1", "-o", "out"), screen([H1])):
        assert code == 2
        assert "read-only" in err
    with pytest.raises(laxcore.InputError, match="read-only"):
        write_whole("out", b"new")
    assert Path("out").read_text() == ""


def test_a_dash_is_standard_output(cli):
    Path("in.txt").write_text(H1)
    assert "Proved" in cli("derive", "H1", "-o", "-")[1]
    assert cli("screen", "in.txt", "-o", "-", "--jobs", "1")[1] == f"1\tconsistent\t{H1}\n"
    assert os.listdir() == ["in.txt"]


@posix_only
def test_an_unwritable_folder_is_found_before_the_work(cli):
    Path("hangs.py").write_text(HANGS)
    # Not even root can make a file there.
    arguments = ("-e", SLOW, "--plugin", "hangs.py", "--timeout", "5", "-o", "/proc/out.txt")
    code, _, err = cli("check", *arguments)
    assert (code, Path("pid").exists()) == (2, False)
    assert "cannot be written in its folder" in err


@pytest.mark.parametrize("name", ["h1.wl", "h1.WLS", "h1.m"])
def test_the_extension_chooses_the_format(cli, name):
    assert cli("derive", "H1", "-o", name) == (0, "", "")
    assert "laxPairMatrixL" in Path(name).read_text()
    assert laxcore.verify(name).holds is True


def test_an_extension_without_a_format_is_remarked_on(cli):
    code, _, err = cli("derive", "H1", "-o", "h1.pdf")
    assert code == 0
    assert "no format has the extension .pdf" in err


# The standard streams


@pytest.mark.parametrize(("command", "code"), [("check", 1), ("screen", 0)])
def test_a_reader_that_has_left_changes_no_exit_code(command, code):
    Path("in.txt").write_text(f"{H1} + x")
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*LAXCORE, command, "in.txt"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (code, b"")


@posix_only
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "<&- 2>&-"])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["check", "-e", GREEK], 0), (["check", "Q33"], 2), (["chekc"], 2), (["screen", "in.txt"], 0)],
)
def test_standard_error_changes_no_exit_code(arguments, code, redirection):
    Path("in.txt").write_text(H1)
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *LAXCORE, *arguments]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=120)
    assert done.returncode == code
    assert ("onsistent" in done.stdout, "warning" in done.stdout) == (code == 0, False)


@posix_only
def test_a_report_that_cannot_be_written_is_no_verdict():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*LAXCORE, "check", "H1"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2
    assert "standard output: cannot be written" in done.stderr


# Workers


@pytest.mark.parametrize("end", ["kill", pytest.param("SIGHUP", marks=posix_only)])
@pytest.mark.parametrize("command", ["check", "screen", "compare"])
def test_workers_end_with_their_parent(command, end):
    Path("hangs.py").write_text(HANGS)
    Path("in.txt").write_text(SLOW)
    with subprocess.Popen(
        [*LAXCORE, command, "in.txt", "--plugin", "hangs.py"],
        preexec_fn=None if end == "kill" else lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as parent:
        wait_until(Path("pid").exists)
        parent.kill() if end == "kill" else parent.send_signal(signal.SIGHUP)
    worker = int(Path("pid").read_text())
    try:
        wait_until(lambda: not is_running(worker))
    finally:
        if is_running(worker):
            psutil.Process(worker).kill()


@pytest.mark.parametrize("executor", ["None", "ThreadPoolExecutor(2)"])
def test_an_abandoned_iterator_does_not_hold_up_the_exit(executor):
    Path("hangs.py").write_text(HANGS)
    script = f"""
import os, time, laxcore
from concurrent.futures import ThreadPoolExecutor
results = laxcore.screen({[H1, SLOW]}, jobs=1, executor={executor}, plugins=["hangs.py"])
print(next(results).consistent)
while not os.path.exists("pid"):
    time.sleep(0.02)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "True\n", "")
    assert not is_running(int(Path("pid").read_text()))


@posix_only
def test_there_is_no_fork_on_macos(monkeypatch):
    monkeypatch.setattr(_worker.sys, "platform", "darwin")
    monkeypatch.setattr(_worker.threading, "active_count", lambda: 1)
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("it forked"))
    assert laxcore.check("H1", timeout=60).consistent is True


def test_screen_uses_the_cores_that_it_may(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0, 5, 6}, raising=False)
    monkeypatch.setattr(_screen, "screen", lambda context, candidates, crew: [crew.jobs])
    assert list(laxcore.screen([H1])) == [3]
