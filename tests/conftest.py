import os
import subprocess
import sys
import tempfile
import textwrap

import pytest

os.environ.setdefault("MPLBACKEND", "Agg")


@pytest.fixture
def python(tmp_path):
    """Run a script in a new interpreter, in an empty folder, and return what it prints."""

    def run(source, *words, as_file=False):
        folder = tmp_path / "cwd"
        folder.mkdir(exist_ok=True)
        script = ["-c", textwrap.dedent(source)]
        if as_file:
            (tmp_path / "script.py").write_text(script[1])
            script = [tmp_path / "script.py"]
        done = subprocess.run(
            [sys.executable, *script, *words],
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=200,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Work in an empty folder, and return the one where fresh folders are made."""
    for name in ("home", "scratch"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "home")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    return tmp_path / "scratch"
