"""Reading the folders must find what importlib.metadata finds."""

import subprocess
import sys
import zipfile

from laxcore.engine.entry_points import from_the_folders, from_the_library

POINTS = """
# a comment
[console_scripts]
other = nothing:here

[laxcore.plugins]
plain=json
# commented = out
with-attribute = os.path:join.__name__ [extra]
"""


def package(name, version="1.0", suffix=".dist-info", points=POINTS):
    folder = f"{name.replace('-', '_')}-{version}{suffix}"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    return {f"{folder}/METADATA": about, f"{folder}/entry_points.txt": points}


def test_both_ways_agree(tmp_path, monkeypatch):
    shadowed = package("My-Plugin", "0.1", points="[laxcore.plugins]\nold = json")
    current = package("my.plugin") | package("egg", suffix=".egg-info")
    for site, files in (("later", shadowed), ("first", current)):
        for name, text in files.items():
            (tmp_path / site / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / site / name).write_text(text)
        monkeypatch.syspath_prepend(tmp_path / site)
    found = sorted(from_the_folders())
    assert found == sorted(from_the_library())
    own = {point.name: point.load() for point in found if point.package == "my_plugin"}
    assert own == {"plain": sys.modules["json"], "with-attribute": "join"}


def test_a_plugin_in_a_zip_file_is_found_also_beside_the_backport_that_dask_imports(tmp_path):
    with zipfile.ZipFile(tmp_path / "site.zip", "w") as archive:
        for name, text in package(
            "zipped", points="[laxcore.plugins]\nzipped = zipped:one"
        ).items():
            archive.writestr(name, text)
        archive.writestr(
            "zipped.py", "from laxcore.plugin import *\none = Strategy('one', lambda _: '1')"
        )
    code = (
        "import sys, importlib.util as u; sys.path.append('site.zip')\n"
        "u.find_spec('importlib_metadata') and __import__('importlib_metadata')\n"
        "import laxcore; print(laxcore.derive('H1', scaling='one').plugins)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "('zipped',)\n"
