"""The files for Docker, as far as they can be checked without it."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

from burstfront.cli.main import main
from burstfront.settings import Settings

ROOT = Path(__file__).parents[2]
COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]


def test_compose_file_follows_the_schema():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    result = subprocess.run([*check, COMPOSE], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_compose_runs_the_commands_of_the_local_stack(stack):
    def without_values(command):
        return [word for n, word in enumerate(command) if n and not command[n - 1].startswith("--")]

    programs = {"api": "api", "worker": "worker-1", "ingest": "ingest", "sweep": "sweep"}
    for service, program in programs.items():
        local = stack.processes(program)[0].cmdline()
        assert without_values(SERVICES[service]["command"]) == without_values(local)
    assert SERVICES["migrate"]["command"][1] in main.commands


def test_no_secret_has_a_default():
    lines = [line for line in COMPOSE.read_text().splitlines() if "PASSWORD" in line]
    assert lines
    assert all("_PASSWORD:?" in line for line in lines)


def test_the_env_file_can_name_other_servers_and_the_number_of_workers():
    """Compose substitutes variables by the shell's rules."""
    wanted = [*SERVICES["api"]["environment"].values(), SERVICES["worker"]["deploy"]["replicas"]]

    def substituted(**variables):
        passwords = {"POSTGRES_PASSWORD": "p", "REDIS_PASSWORD": "r"}
        command = ["/bin/sh", "-c", f"echo {' '.join(wanted)}"]
        return subprocess.check_output(command, env=passwords | variables, text=True).split()

    own = ["postgresql://burstfront:p@postgres/burstfront", "redis://:r@redis/0", "1"]
    assert substituted() == own
    chosen = {"BURSTFRONT_DATABASE_URL": "a", "BURSTFRONT_REDIS_URL": "b", "WORKERS": "4"}
    assert substituted(**chosen) == ["a", "b", "4"]


def test_what_stays_up_has_a_health_check():
    assert [name for name in SERVICES if "healthcheck" not in SERVICES[name]] == ["migrate"]


def test_no_log_grows_without_limit():
    assert all("max-size" in each["logging"]["options"] for each in SERVICES.values())


def test_the_image_copies_what_exists_and_leaves_root():
    lines = [line.split() for line in (ROOT / "Dockerfile").read_text().splitlines() if line]
    copied = [source for line in lines if line[0] == "COPY" for source in line[1:-1]]
    allowed = (ROOT / ".dockerignore").read_text().split()
    assert [
        name for name in copied if not (ROOT / name).exists() or f"!{name}" not in allowed
    ] == []
    assert ["USER", "burstfront"] in lines


def test_the_manual_lists_every_setting_with_its_default():
    page = (ROOT / "docs/operations.md").read_text()
    listed = dict(re.findall(r"^\| `([A-Z_]+)` \| (.+?) \|", page, re.M))
    assert listed.keys() == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, int | float):
            number, _, unit = listed[name.upper()].replace(",", "").partition(" ")
            assert float(number) * {"": 1, "MiB": 2**20, "GiB": 2**30}[unit] == field.default
