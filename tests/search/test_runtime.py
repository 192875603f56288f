"""Compiling: without the shortcuts, and where the cache cannot be written."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from burstfront.search.runtime.cache_folder import writable_folder

pytestmark = pytest.mark.slow

PROGRAM = """
import sys
from burstfront.search.runtime import jit
if sys.argv[1] == "newer":
    jit._NEWEST_WITH_SHORTCUTS = (0, 0)
from burstfront.search.runtime.numeric import Random, log, uniform

@jit.entry
def draw(random):
    return log(uniform(random))

print(draw(Random(state=7)).hex(), "burstfront.search.runtime.shortcuts" in sys.modules)
print(bool(draw.stats.cache_hits))
"""


def run(program, numba, **environment):
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    command = [sys.executable, program, numba]
    return subprocess.check_output(command, env=inherited | environment, text=True).split()


@pytest.fixture
def program(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    return tmp_path / "program.py"


def test_a_newer_numba_does_without_the_shortcuts_and_gives_the_same_bits(program, tmp_path):
    short = run(program, "tested", NUMBA_CACHE_DIR=str(tmp_path / "a"))
    plain = run(program, "newer", NUMBA_CACHE_DIR=str(tmp_path / "b"))
    assert (short, plain) == ([short[0], "True", "False"], [short[0], "False", "False"])


def test_kernels_are_cached_with_no_home_and_no_writable_cache(program, tmp_path):
    nowhere = str(program / "beneath-a-file")
    places = {"NUMBA_CACHE_DIR": nowhere, "XDG_CACHE_HOME": nowhere, "TMPDIR": str(tmp_path)}
    assert [run(program, "tested", HOME=nowhere, **places)[2] for _ in "12"] == ["False", "True"]


@pytest.mark.skipif(os.getuid() != 0, reason="only root can become another user")
def test_another_user_gets_a_copy_of_the_compiled_kernels(monkeypatch):
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        root.chmod(0o1777)
        (root / "image/kernels/moves").mkdir(parents=True)
        (root / "image/kernels/moves/attempt.nbi").write_text("compiled")
        monkeypatch.setenv("XDG_CACHE_HOME", str(root / "image/home"))
        monkeypatch.setattr(tempfile, "tempdir", name)
        os.seteuid(54321)
        try:
            folder = writable_folder(root / "image/kernels")
        finally:
            os.seteuid(0)
        assert folder == root / "burstfront-kernels-54321/kernels"
        assert (folder / "moves/attempt.nbi").read_text() == "compiled"


def test_a_temporary_folder_that_others_can_write_is_not_trusted(program, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(program / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    shared = tmp_path / f"burstfront-kernels-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    assert writable_folder(program / "kernels") is None
