"""Set-up for the whole suite: no user settings, no internet, and optional shared data."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from requirements import require

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path_factory):
    """The socket guard does not reach child processes, so their endpoints are loopback too."""
    for variable in list(os.environ):
        if variable.startswith("TERMMINE_") or variable.lower().endswith("_proxy"):
            monkeypatch.delenv(variable)
    base = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("TERMMINE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
    monkeypatch.setenv("TERMMINE_CONFIG", str(base / "no-settings.toml"))
    for service in ("WIKIPEDIA", "WIKIPEDIA_EN", "BRAVE", "SERPER"):
        monkeypatch.setenv(f"TERMMINE_{service}_URL", "http://127.0.0.1:9/")


@pytest.fixture(scope="session")
def shared():
    """The folder of evaluation data, which is not part of the repository."""
    folder = ROOT.parent / "shared"
    require(folder.is_dir(), "the evaluation data in ../shared")
    return folder


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "fixtures"


@pytest.fixture
def termmine():
    """Runs the real command in a child process."""

    def run(*arguments, stdin="", env=None, timeout=120):
        done = subprocess.run(
            [sys.executable, "-m", "termmine", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, **(env or {})},
            timeout=timeout,
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
