import pytest
from hypothesis import settings

from laxcore.cli.main import exit_code

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _clean_settings(tmp_path, monkeypatch):
    """Each test runs in an empty folder, free of the user's own settings."""
    monkeypatch.chdir(tmp_path)
    for setting in ("BACKEND", "SCALING", "FINDERS", "DISABLE", "ORDER"):
        monkeypatch.delenv(f"LAXCORE_{setting}", raising=False)


@pytest.fixture
def verdict_only(monkeypatch):
    """Skips the search for the cause of a no, which takes far longer than the no."""
    monkeypatch.setattr("laxcore.diagnosis.referee.diagnosed", lambda context, found, draft: found)


@pytest.fixture
def cli(capsys):
    """Runs a command line, and gives its exit code, standard output and standard error."""

    def run(*arguments):
        code = exit_code([str(argument) for argument in arguments])
        return (code, *capsys.readouterr())

    return run
