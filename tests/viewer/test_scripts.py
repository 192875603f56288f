"""The unit tests of the pages' JavaScript, which need no browser."""

import subprocess
from pathlib import Path

import playwright
import pytest

# Playwright brings a Node that is as recent as the browsers. Debian 12's lacks `toSorted`.
NODE = Path(playwright.__file__).parent / "driver" / "node"
SCRIPTS = sorted((Path(__file__).parent / "scripts").glob("*.test.js"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_script(script):
    done = subprocess.run([NODE, script], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
