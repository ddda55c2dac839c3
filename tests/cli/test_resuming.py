"""The results file of `screen`: which lines stand, which are judged again, and the CSV format."""

import csv
import json
import os
from pathlib import Path

import pytest

from laxcore.commands.screen import results_file, stamps
from support import H1, HANGS, SLOW, SOON

GREEK, WRONG = "(x - x12)*(x1 - x2) = a - b", f"{H1} + x"
FORMATS = ["text", "json", "csv"]
COUNTS = """
import pathlib, time
from laxcore import hookimpl

@hookimpl
def laxcore_read(source):
    with open("judged", "a") as log:
        print(source.line, file=log)
    if "slow" in str(source.items) and pathlib.Path("busy").exists():
        time.sleep(100)
"""


def screen(cli, format, *options, file="in.txt"):
    code, _, err = cli("screen", file, "--jobs", "1", "-o", "out", "--format", format, *options)
    return code, err


def saved(format):
    """The line and the verdict of each result."""
    lines = Path("out").read_text(encoding="utf-8-sig").splitlines()
    if format == "text":
        return [(int(line.split("\t")[0]), line.split("\t")[1]) for line in lines]
    if format == "csv":
        return [(int(row["line"]), row["verdict"]) for row in csv.DictReader(lines)]
    words = {True: "consistent", False: "not consistent", "error": "error"}
    return [(row["line"], words[row.get("consistent", "error")]) for row in map(json.loads, lines)]


def judged():
    """The lines that the plugin COUNTS has seen since this was last asked."""
    lines = sorted({*map(int, Path("judged").read_text().split())})
    Path("judged").write_text("")
    return lines


@pytest.mark.parametrize("format", FORMATS)
def test_only_the_lines_that_timed_out_are_tried_again(cli, format):
    for name, text in {"in.txt": f"{H1}\n{H1} + slow\n{WRONG}\n", "counts.py": COUNTS}.items():
        Path(name).write_text(text)
    Path("busy").touch()
    assert screen(cli, format, "--plugin", "counts.py", "--timeout", SOON)[0] == 0
    assert (saved(format)[1], judged()) == ((2, "error"), [1, 2, 3])
    Path("busy").unlink()
    Path("in.txt").write_text(Path("in.txt").read_text() + H1)
    for expected in ([2, 4], []):
        assert screen(cli, format, "--plugin", "counts.py")[0] == 0
        assert judged() == expected
    no, yes = "not consistent", "consistent"
    assert saved(format) == [(1, yes), (2, no), (3, no), (4, yes)]
    assert not [name for name in os.listdir() if name.endswith(".tmp")]


def test_a_line_that_lost_its_worker_is_tried_again(cli):
    Path("crash.py").write_text(COUNTS.replace("time.sleep(100)", "__import__('os')._exit(9)"))
    Path("in.txt").write_text(f"{H1} + slow")
    for busy, verdict in ((Path("busy").touch, "error"), (Path("busy").unlink, "not consistent")):
        busy()
        assert screen(cli, "text", "--plugin", "crash.py")[0] == 0
        assert saved("text") == [(1, verdict)]


def test_a_timeout_of_the_growth_keeps_the_verdict_of_the_cube(cli):
    in_the_growth = '"slow" in str(source.items) and len(open("judged").read().split()) % 2 == 0'
    Path("counts.py").write_text(COUNTS.replace('"slow" in str(source.items)', in_the_growth))
    Path("in.txt").write_text(f"{H1} + slow")
    Path("busy").touch()
    options = "--plugin", "counts.py", "--entropy"
    assert screen(cli, "json", *options, "--timeout", SOON)[0] == 0
    row = json.loads(Path("out").read_text())
    assert (row["consistent"], row["unfinished"], row["growth"]) == (False, True, None)
    assert row["growth_reason"] == f"the time limit of {SOON} s was reached"
    # A try that gets less far takes nothing away.
    Path("judged").write_text("1\n")
    assert screen(cli, "json", *options, "--timeout", "1")[0] == 0
    assert json.loads(Path("out").read_text()) == row
    Path("busy").unlink()
    assert screen(cli, "json", *options)[0] == 0
    assert json.loads(Path("out").read_text())["growth"] == "quadratic"


def first_format(line, text, verdict, format, stamp=""):
    """A line as the first releases wrote it; into a file called .csv, as text."""
    if format != "json":
        return f"{line}\t{verdict}\t{text[:1000]}\t\t{stamp}".rstrip("\t") + "\n"
    own = {"error": "none"} if verdict == "error" else {"consistent": "not" not in verdict}
    return json.dumps({"schema": 1, "line": line, "input": text, **own, "stamp": stamp}) + "\n"


@pytest.mark.parametrize("format", FORMATS)
def test_no_verdict_of_an_earlier_release_survives_unchecked(cli, format):
    Path("in.txt").write_text(f"{WRONG}\n{H1}\n{H1}\n")
    old = [first_format(n, text, "consistent", format) for n, text in ((1, WRONG), (2, H1))]
    Path("out").write_text("".join(old))
    code, err = screen(cli, format)
    assert (code, saved(format)) == (
        0,
        [(1, "not consistent"), (2, "consistent"), (3, "consistent")],
    )
    assert "line 1 was 'consistent', and is now 'not consistent'" in err
    assert "line 2 was" not in err


@pytest.mark.parametrize(("options", "code"), [(["--parameters", "a,b"], 0), ([], 2)])
def test_the_stamp_of_an_earlier_release_still_tells_the_options(cli, options, code):
    Path("in.txt").write_text(GREEK)
    Path("out").write_text(first_format(1, GREEK, "consistent", "text", "e987f5e65b6a"))
    assert (screen(cli, "text", *options)[0], saved("text")) == (code, [(1, "consistent")])


@pytest.mark.parametrize("format", FORMATS)
def test_a_table_that_an_earlier_release_read_otherwise(cli, format):
    """It answered every line but the label #2, and quoted Windows-1252 with U+FFFD."""
    lines = [
        "Mine",
        "name,equation,note",
        f'Bäcklund,{H1},"compare',
        f'{H1}"',
        f"#2,{WRONG},",
        ",,",
    ]
    Path("a.csv").write_bytes("\n".join([*lines, f"C,{H1},"]).encode("cp1252"))
    old = [first_format(n, own, "error", format) for n, own in enumerate(lines, 1) if n != 5]
    text = "".join(old).replace("ä", "\ufffd").replace("\\u00e4", "\\ufffd")
    Path("out").write_text(text, encoding="utf-8")
    assert screen(cli, format, file="a.csv")[0] == 0
    assert saved(format) == [(3, "consistent"), (5, "not consistent"), (7, "consistent")]


@pytest.mark.parametrize("change", ["code", "plugin", "header"])
def test_lines_are_judged_again_after_a_change_of(cli, monkeypatch, change):
    Path("counts.py").write_text(COUNTS)
    Path("a.csv").write_text(f"equation,note\n{GREEK},a b\n")
    assert screen(cli, "text", "--plugin", "counts.py", file="a.csv") == (0, "")
    assert judged() == [2]
    if change == "code":
        monkeypatch.setattr(stamps, "_installed_code", lambda context: ["another version"])
    elif change == "plugin":
        Path("counts.py").write_text(COUNTS + "# mended")
    else:
        Path("a.csv").write_text(f"equation,constants\n{GREEK},a b\n")
    assert screen(cli, "text", "--plugin", "counts.py", file="a.csv")[0] == 0
    assert judged() == [2]


def test_the_code_of_an_installed_plugin_counts(cli, tmp_path, monkeypatch):
    (about := tmp_path / "site" / "counts-1.dist-info").mkdir(parents=True)
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: counts\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[laxcore.plugins]\ncounts = installed_counts")
    monkeypatch.syspath_prepend(about.parent)
    Path("in.txt").write_text(H1)
    for code, expected in ((COUNTS, [1]), (COUNTS, []), (COUNTS + "# mended", [1])):
        (about.parent / "installed_counts.py").write_text(code)
        assert (screen(cli, "text")[0], judged()) == (0, expected)


def test_an_interrupted_renewal_keeps_what_it_did_and_the_rest(cli, monkeypatch):
    Path("hangs.py").write_text(HANGS)
    Path("in.txt").write_text(f"{WRONG}\n{SLOW}\n")
    old = [first_format(n, text, "consistent", "text") for n, text in ((1, WRONG), (2, SLOW))]
    Path("out").write_text("".join(old))

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(results_file.ResultsFile, "_tell_of_a_change", interrupt)
    assert screen(cli, "text", "--plugin", "hangs.py")[0] == 130
    assert saved("text") == [(1, "not consistent"), (2, "consistent")]


def test_user_text_stays_text_in_a_spreadsheet(cli):
    names = ["=1+1", "@SUM(A1)", "+x", "-x", "'so", "1/2", "007", "1e5"]
    plain = ["12", "#1", 'a "b", c', "Łoś Ж"]
    with open("a.csv", "w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([("name", "equation"), *((n, H1) for n in names + plain)])
    for _ in range(2):
        assert cli("screen", "a.csv", "-o", "out.csv", "--jobs", "1")[0] == 0
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfline,")
    with open("out.csv", encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["name"] for row in rows] == ["'" + name for name in names] + plain
    assert {(row["verdict"], row["tetrahedron"]) for row in rows} == {("consistent", "yes")}
    assert not [cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@"))]
    printed = cli("screen", "a.csv", "--format", "csv", "--jobs", "1")[1]
    assert list(csv.DictReader(printed.splitlines())) == [row | {"stamp": ""} for row in rows]
