"""What the releases wrote, in files/: it opens whole, and its JSON keys keep their values."""

import io
import json
import pickle
import re
import shutil
from pathlib import Path

import pytest
import sympy

import laxcore
from support import same

FILES = Path(__file__).with_name("files")
WRITTEN_BY = {
    "BSQ.json": "derive BSQ",
    "H2-alternating.json": "derive H2 --scaling alternating",
    "alternatives.json": "derive SBSQ --alternatives",
    "check.json": "check perturbed-H1",
    "quick.json": "check H1 --quick",
    "verify.json": "verify sine-Gordon",
    "gauge.json": "gauge H1 H1",
    "compare.json": "compare H1",
    "integrals.json": "integrals H1 --period 2,-1",
    "list.json": "list",
    "plugins.json": "plugins",
}
FREE_TO_CHANGE = {"reason", "description", "error"}
"""Sentences. Times are floats, and may change too."""


def is_kept(old, new):
    """Whether `new` has all that `old` has. Keys and the entries of listings may be added."""
    if isinstance(old, dict):
        return all(k in new and (k in FREE_TO_CHANGE or is_kept(v, new[k])) for k, v in old.items())
    if isinstance(old, list) and old and isinstance(old[0], dict):
        return all(any(is_kept(entry, other) for other in new) for entry in old)
    return type(old) is type(new) and (isinstance(old, float) or old == new)


@pytest.mark.parametrize("file", WRITTEN_BY)
def test_json_keys_and_exit_codes(cli, file):
    code, out, _ = cli(*WRITTEN_BY[file].split(), "--format", "json")
    assert code == (file == "check.json")
    old, new = json.loads((FILES / file).read_text()), json.loads(out)
    # An integral is the same function, though its terms may be grouped otherwise.
    for a, b in zip(old.pop("integrals", ()), new.get("integrals", ()), strict=True):
        assert same(a, b)
    assert is_kept(old, new)


@pytest.mark.parametrize(
    ("file", "name", "options"),
    [
        ("H2.toml", "H2", {}),
        ("Q4.toml", "Q4", {}),
        ("C-2.1.toml", "C-2.1", {}),
        ("mKdV.m", "mKdV", {}),
        ("BSQ.json", "BSQ", {}),
        ("H2-alternating.json", "H2", {"scaling": "alternating"}),
    ],
)
def test_saved_pairs(file, name, options):
    saved, derived = laxcore.verify(FILES / file), laxcore.derive(name, **options)
    assert (saved.holds, saved.strength, saved.scaling) == (True, "strong", "given")
    for key in ("L", "M", "L_odd", "M_odd"):
        assert saved.to_dict().get(key) == derived.to_dict().get(key)


@pytest.mark.parametrize(
    ("file", "constants"),
    [("constant-a_n.m", ("a_n",)), ("constant-n.json", ("n",)), ("indexed-parameters.toml", ())],
)
def test_saved_pairs_with_names_that_look_like_indices(file, constants):
    saved = laxcore.verify(FILES / file)
    assert (saved.strength, saved.system.constants, saved.warnings) == ("strong", constants, ())


def test_settings(tmp_path):
    shutil.copy(FILES / "settings.toml", tmp_path / "laxcore.toml")
    result = laxcore.derive("H2")
    assert (result.backend, result.scaling) == ("sympy", "alternating")


@pytest.mark.parametrize("file", ["screened.jsonl", "screened.txt"])
def test_a_screening_goes_on(cli, tmp_path, file):
    shutil.copy(FILES / "candidates.txt", tmp_path)
    first, *others = (FILES / file).read_text().splitlines(keepends=True)
    (tmp_path / file).write_text(first)
    assert cli("screen", "candidates.txt", "-o", file)[0] == 0
    old, new = [first, *others], (tmp_path / file).read_text().splitlines(keepends=True)
    if file.endswith(".txt"):
        cells = [[line.rstrip().split("\t")[:3] for line in own] for own in (old, new)]
        assert cells[0] == cells[1]
    else:
        assert all(is_kept(*map(json.loads, lines)) for lines in zip(old, new, strict=True))


@pytest.mark.parametrize("file", sorted(path.name for path in FILES.glob("*.pickle.gz")))
def test_pickled_results_open_whole(file):
    for result, keys in laxcore.load(FILES / file).values():
        if isinstance(result, laxcore.Matrix):
            assert result.tolist() == keys
            continue
        assert is_kept(keys, result.to_dict())
        assert pickle.loads(data := pickle.dumps(result)) == result
        assert laxcore.load(io.BytesIO(data)) == result
        assert set(re.findall(rb"laxcore[._][a-z._]+", data)) == {b"laxcore.saved"}
        if hasattr(result, "write"):
            assert result.write("latex")


def test_pickled_results_of_the_first_release_can_be_used():
    saved = laxcore.load(FILES / "results.pickle.gz")
    assert len(saved) == 10
    assert "The bottom face" in str(saved["H2"][0])
    assert "With x eliminated" in str(saved["BSQ"][0])
    for name in ("H2", "BSQ", "relation"):
        assert type(saved[name][0]) is laxcore.Result
        assert laxcore.verify(saved[name][0]).holds is True
    assert saved["H2"][0].L_odd == laxcore.derive("H2", scaling="alternating").L_odd


def test_pickled_results_of_the_second_release_can_be_used():
    saved = {k: own for k, (own, _) in laxcore.load(FILES / "results-19c0f44.pickle.gz").items()}
    for key, name in (("rhombic", "rhombic-H1"), ("mirrors", "H6-D2"), ("map", "Adler-map")):
        assert saved[key].stages.scaling == laxcore.derive(name).stages.scaling
        assert laxcore.verify(saved[key]).holds is True
    n, m = sympy.symbols("n m", integer=True)
    assert saved["function"].L.to_sympy()[1, 1] == -sympy.Function("f")(n + 1, m)
    assert saved["indexed"].L.to_sympy()[0, 0] == sympy.IndexedBase("X")[n, m]
    assert saved["symbols"].L.to_sympy()[0, 0] == sympy.Symbol("u", real=True)
    assert saved["sines"].L.to_sympy().has(sympy.sin(sympy.Symbol("p")))
    assert "x" not in saved["long2"].stages.cube.solution["x123"].symbols
