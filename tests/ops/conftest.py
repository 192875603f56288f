"""The package as a user gets it: built as a wheel, and installed outside the checkout."""

import fcntl
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from numba.core.caching import _CacheLocator

from burstfront.stack.local import COMPILE_KERNELS, private_environment

ROOT = Path(__file__).parents[2]
NOT_SOURCE = (".*", "__pycache__", "build", "*.egg-info", "burstfront-d*")
KERNELS = "burstfront/search"


class Installed:
    def __init__(self, folder):
        self.folder = folder
        self.environment = private_environment()
        self.environment["PATH"] = f"{folder / 'env/bin'}{os.pathsep}{os.environ['PATH']}"
        self.environment.pop("PYTHONPATH", None)

    def run(self, *command, code=0, cwd=None, **environment):
        result = subprocess.run(
            command,
            env=self.environment | environment,
            cwd=cwd or self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert result.returncode == code, result.stdout + result.stderr
        assert "Traceback" not in result.stderr
        return result


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """One installation for all of pytest's processes."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "installed"
    folder.mkdir(exist_ok=True)
    package = Installed(folder)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "source").exists():
            _install(package)
    (package.wheel,) = folder.glob("*.whl")
    return package


def _install(package):
    """It borrows this environment's dependencies and compiled kernels, which take minutes."""
    # From a copy, since setuptools would pack whatever an earlier build left in build/.
    source = package.folder / "source"
    shutil.copytree(ROOT, source, symlinks=True, ignore=shutil.ignore_patterns(*NOT_SOURCE))
    build = ["wheel", "--no-deps", "--no-build-isolation", "--no-index", source]
    package.run(sys.executable, "-m", "pip", *build)
    (wheel,) = package.folder.glob("*.whl")
    environment = package.folder / "env"
    venv.create(environment, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", environment / "bin/python"]
    package.run(*pip, "install", "--no-deps", "--no-index", wheel)

    (libraries,) = environment.glob("lib/python*/site-packages")
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    package.run(sys.executable, "-c", COMPILE_KERNELS, cwd=ROOT)
    _copy_kernels(ROOT / KERNELS, libraries / KERNELS)


def _copy_kernels(source, target):
    """numba files compiled code under a name made from the source's folder."""
    for package in source.rglob("__init__.py"):
        installed = target / package.relative_to(source)
        old, new = map(_CacheLocator.get_suitable_cache_subpath, (package, installed))
        for cache in source.glob(f"__pycache__/*/{old}"):
            shutil.copytree(cache, target / cache.parent.relative_to(source) / new)
