"""The supervisor, on small programs of the tests' own."""

import contextlib
import os
import signal

import psutil
import pytest

from burstfront.stack import supervisor as supervision
from burstfront.stack.process import ChildProgram, StackError
from tests.support.api import wait_until
from tests.support.processes import is_alive


@pytest.fixture
def supervisor():
    with contextlib.closing(supervision.Supervisor()) as opened:
        yield opened


@pytest.fixture
def shell(tmp_path):
    return lambda script: ChildProgram("it", ["sh", "-c", script], os.environ, tmp_path / "it.log")


def test_a_killed_program_comes_back_without_its_old_forks(supervisor, shell):
    supervisor.start(shell("sleep 600 & wait"))
    first = psutil.Process(supervisor.pid("it"))
    (fork,) = wait_until(first.children)
    first.kill()
    wait_until(lambda: supervisor.pid("it") not in (None, first.pid))
    wait_until(lambda: not is_alive(fork), seconds=30)


def test_a_program_that_cannot_start_is_reported_with_its_log(supervisor, shell):
    supervisor.start(shell("echo no such library; exit 1"))
    with pytest.raises(StackError, match=r"(?s)it keeps exiting.*no such library"):
        supervisor.wait_until("it", lambda: False)


def test_a_program_that_will_not_leave_is_killed(supervisor, shell, monkeypatch):
    monkeypatch.setattr(supervision, "STOP_SECONDS", 0.2)
    supervisor.start(shell("trap '' TERM; sleep 600 & wait"))
    process = psutil.Process(supervisor.pid("it"))
    wait_until(process.children)
    process.send_signal(signal.SIGSTOP)
    supervisor.stop(["it"])
    assert not is_alive(process)


def test_a_long_log_is_rotated(supervisor, shell, tmp_path, monkeypatch):
    monkeypatch.setattr(supervision, "MAX_LOG_BYTES", 5)
    supervisor.start(shell("echo many words; sleep 600"))
    wait_until(lambda: (tmp_path / "it.log.1").exists() and not (tmp_path / "it.log").read_text())
    assert (tmp_path / "it.log.1").read_text() == "many words\n"
