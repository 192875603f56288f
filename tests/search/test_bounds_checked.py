"""Kernels do not check their indices, so they are compiled once more with checks, and run."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# Little optimising compiles sooner.
CHECKED = {"NUMBA_BOUNDSCHECK": "1", "NUMBA_OPT": "0"}


@pytest.mark.slow
def test_no_kernel_reaches_outside_an_array():
    command = [sys.executable, "-m", "tests.search.every_kernel"]
    root, environment = Path(__file__).parents[2], os.environ | CHECKED
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
