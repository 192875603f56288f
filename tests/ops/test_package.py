"""What the wheel holds, and what it says that it needs."""

import ast
import re
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
FOLDERS = PROJECT["tool"]["setuptools"]["package-dir"]


def pins(name):
    text = (ROOT / "requirements" / name).read_text()
    return dict(re.findall(r"^([\w.-]+)==(\S+)", text, re.M))


def test_the_wheel_holds_every_file_of_the_package(installed):
    names = zipfile.ZipFile(installed.wheel).namelist()
    wanted = {
        f"{package.replace('.', '/')}/{path.relative_to(ROOT / folder)}"
        for package, folder in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    packed = {name for name in names if ".dist-info/" not in name}
    assert packed == wanted
    assert "burstfront/service/openapi.yaml" in packed


def test_the_installed_command_does_not_use_the_checkout(installed):
    where = installed.run("python", "-c", "import burstfront; print(burstfront.__file__)").stdout
    assert Path(where).is_relative_to(installed.folder)


def test_every_import_is_installed_without_the_tools_for_development():
    imported = set()
    for path in (path for folder in FOLDERS.values() for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    owners, pinned = packages_distributions(), pins("runtime.txt")
    outside = imported - sys.stdlib_module_names - {"burstfront", "_typeshed"}
    missing = [n for n in outside if not pinned.keys() & map(canonicalize_name, owners.get(n, ()))]
    assert missing == []


def test_the_pins_meet_the_requirements():
    """After a change to pyproject.toml, run requirements/update."""
    runtime, dev = pins("runtime.txt"), pins("dev.txt")
    assert runtime.items() <= dev.items()
    groups = PROJECT["dependency-groups"]
    for lines, pinned in [(PROJECT["project"]["dependencies"], runtime), (groups["dev"], dev)]:
        for wanted in map(Requirement, lines):
            assert pinned[wanted.name] in wanted.specifier


@pytest.mark.parametrize("name", ["runtime.txt", "dev.txt"])
def test_the_pins_name_no_index_and_no_path(name):
    lines = (ROOT / "requirements" / name).read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"#.*|[\w.-]+==[\w.]+( ; .+)?", line)] == []
