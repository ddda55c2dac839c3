"""Plugins are found wherever Python finds packages."""

import subprocess
import sys
import zipfile

import laxcore


def package(name, points, version="1.0"):
    folder = f"{name}-{version}.dist-info"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    return {f"{folder}/METADATA": about, f"{folder}/entry_points.txt": points}


def test_of_a_package_that_is_installed_twice_the_first_counts(tmp_path, monkeypatch):
    for site in ("later", "first"):
        files = package("mine", f"[laxcore.plugins]\n{site} = mine_{site}:one")
        files[f"mine_{site}.py"] = "from laxcore.plugin import *\none = Strategy('one', list)"
        for name, text in files.items():
            (tmp_path / site / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / site / name).write_text(text)
        monkeypatch.syspath_prepend(tmp_path / site)
    assert [own["name"] for own in laxcore.run("plugins").to_dict()["installed"]] == ["first"]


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
