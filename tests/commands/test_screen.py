import json
import signal
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice

import pytest

import laxcore
from support import H1, LAXCORE, equations

MIXED = [
    H1,
    H1 + " + x",
    "x12 + (",
    "x12^2 - x*p - q",
    equations("BSQ"),
    {"equations": [H1], "name": "named"},
]
EXPECTED = [True, False, "error", None, True, True]


def verdicts(results):
    return ["error" if result.error else result.consistent for result in results]


def family(size):
    return "".join(f"{H1} + {n % 7}*x*{n}\n" for n in range(size))


def test_results_come_in_order_with_their_reasons():
    results = list(laxcore.screen(MIXED * 5, jobs=2))
    assert verdicts(results) == EXPECTED * 5
    assert [result.line for result in results] == list(range(1, 31))
    assert results[1].witness == laxcore.check(MIXED[1]).to_dict()["witness"]
    assert "degree 2" in results[3].reason


def test_an_endless_family_is_read_only_as_far_as_needed():
    numbers = count()
    results = laxcore.screen((f"{H1} + {n}*x" for n in numbers), jobs=1)
    assert verdicts(islice(results, 3)) == [True, False, False]
    results.close()
    assert next(numbers) < 200


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor(pool):
    with pool(2) as executor:
        assert verdicts(laxcore.screen(MIXED, executor=executor)) == EXPECTED


def test_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        assert verdicts(laxcore.screen(MIXED * 3, executor=client.get_executor())) == EXPECTED * 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_of_text_and_json_lines(cli, tmp_path, encoding):
    bsq = json.dumps({"name": "BSQ", "equations": equations("BSQ")})
    lines = [
        "# candidates",
        H1,
        "",
        bsq,
        '{"equations": ',
        '{"equatons": ["x"]}',
        "H1",
        H1 + " + x",
    ]
    (tmp_path / "in.txt").write_text("\r\n".join(lines), encoding=encoding)
    code, out, _ = cli("screen", "in.txt", "--format", "json", "--jobs", "1")
    rows = [json.loads(line) for line in out.splitlines()]
    assert (code, [row["line"] for row in rows]) == (0, [2, 4, 5, 6, 7, 8])
    assert [row.get("consistent", "error") for row in rows] == [
        True,
        True,
        "error",
        "error",
        "error",
        False,
    ]
    assert "in.txt, line 6" in rows[3]["error"]


def test_an_overlong_line_costs_only_itself(tmp_path):
    (tmp_path / "in.txt").write_text(f"{'x + ' * 1_200_000}\n{H1}\n")
    assert verdicts(laxcore.screen(tmp_path / "in.txt", jobs=1)) == ["error", True]


TROUBLE = """
import os, time
from laxcore import hookimpl

@hookimpl
def laxcore_check_cube(face):
    if "crash" in face.system.constants:
        os.abort()
    if "hang" in face.system.constants:
        time.sleep(100)
"""


def test_a_crash_or_a_hang_costs_only_its_own_line(tmp_path):
    (tmp_path / "trouble.py").write_text(TROUBLE)
    candidates = [H1, H1, H1, H1 + " + crash", H1, H1 + " + hang", H1]
    results = list(laxcore.screen(candidates, jobs=1, timeout=3, plugins=["trouble.py"]))
    assert verdicts(results) == [True, True, True, "error", True, "error", True]
    assert "time limit" in results[5].error


@pytest.mark.parametrize("format", ["json", "text", "csv"])
def test_a_cut_output_is_resumed(cli, tmp_path, format):
    (tmp_path / "in.txt").write_text(family(20))
    command = ("screen", "in.txt", "--format", format, "--jobs", "1", "-o", "out")
    assert cli(*command)[0] == 0
    whole = (tmp_path / "out").read_bytes()
    for size in (len(whole), len(whole) - 1, len(whole) - 9, len(whole) // 2, 1):
        (tmp_path / "out").write_bytes(whole[:size])
        assert cli(*command)[0] == 0
        assert (tmp_path / "out").read_bytes() == whole


@pytest.mark.parametrize("old", ["my notes\n", "my notes", f"1\tconsistent\t{H1} + 5\n"])
def test_another_file_is_not_taken_for_the_start_of_this_one(cli, tmp_path, old):
    (tmp_path / "in.txt").write_text(family(2))
    (tmp_path / "out").write_text(old)
    assert cli("screen", "in.txt", "-o", "out")[0] == 2
    assert (tmp_path / "out").read_text() == old


def test_an_interrupted_run_loses_and_repeats_nothing(tmp_path):
    (tmp_path / "in.txt").write_text(family(600))
    command, out = (
        [*LAXCORE, "screen", "in.txt", "--jobs", "2", "-o", "out.jsonl"],
        tmp_path / "out.jsonl",
    )
    with subprocess.Popen(command) as running:
        while running.poll() is None and not (out.exists() and out.stat().st_size):
            time.sleep(0.01)
        running.send_signal(signal.SIGTERM)
    assert subprocess.run(command).returncode == 0
    rows = [json.loads(line) for line in out.read_text().splitlines()]
    assert [(row["line"], row["consistent"]) for row in rows] == [
        (n + 1, n % 7 == 0) for n in range(600)
    ]


def test_a_file_without_candidates_is_remarked_on(cli, tmp_path):
    file = tmp_path / "candidates.txt"
    file.write_text("# nothing yet\n")
    code, out, err = cli("screen", file)
    assert (code, out) == (0, "")
    assert "no candidate" in err
