"""Keeps programs running: restarts any that dies, and stops them all in order."""

import contextlib
import logging
import os
import shutil
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from burstfront.stack.process import ChildProgram, signal_group, spawn

POLL_SECONDS = 0.05
STOP_SECONDS = 15
MAX_LOG_BYTES = 64 * 2**20
_STEADY_SECONDS = 3
_FIRST_DELAY, _LONGEST_DELAY = 0.1, 5.0
_STARTS_ALLOWED = 5

log = logging.getLogger(__name__)


@dataclass
class _Child:
    program: ChildProgram
    process: subprocess.Popen[bytes] | None = None
    wanted: bool = True
    started_at: float = 0
    due_at: float = 0
    early_exits: int = 0
    exits: int = 0


class Supervisor:
    def __init__(self) -> None:
        self._children: dict[str, _Child] = {}
        self._lock = threading.RLock()
        self._closing = threading.Event()
        # A child dies with the thread that started it, so one lasting thread starts them all.
        self._spawner = ThreadPoolExecutor(1, thread_name_prefix="spawner")
        self._watcher = threading.Thread(target=self._watch, name="supervisor", daemon=True)
        self._watcher.start()

    @property
    def names(self) -> list[str]:
        return list(self._children)

    def pid(self, name: str) -> int | None:
        process = self._children[name].process
        return process.pid if process and process.poll() is None else None

    def start(self, program: ChildProgram) -> None:
        child = _Child(program)
        with self._lock:
            self._launch(child)
            self._children[program.name] = child

    def run_once(self, program: ChildProgram) -> None:
        with self.meanwhile(program):
            pass

    @contextlib.contextmanager
    def meanwhile(self, program: ChildProgram) -> Iterator[None]:
        """Run a program beside the block, wait for its end, and raise if it fails."""
        process = self._spawner.submit(spawn, program).result()
        try:
            yield
            if process.wait() != 0:
                raise program.failure("failed")
        finally:
            signal_group(process, signal.SIGKILL)
            process.wait()

    def wait_until(self, name: str, ready: Callable[[], bool], seconds: float = 180) -> None:
        """Wait for a program to be ready; raise with its log if it keeps dying or is late."""
        child = self._children[name]
        exits_before = child.exits
        deadline = time.monotonic() + seconds
        while not ready():
            if child.exits - exits_before >= _STARTS_ALLOWED:
                raise child.program.failure("keeps exiting")
            if time.monotonic() > deadline:
                raise child.program.failure(f"is not ready after {seconds:.0f} s")
            time.sleep(POLL_SECONDS)

    def send(self, name: str, number: signal.Signals) -> None:
        """Signal a program and its forks. If that ends it, it is restarted."""
        if process := self._children[name].process:
            signal_group(process, number)

    @contextlib.contextmanager
    def held(self, name: str) -> Iterator[None]:
        """Put off restarting a program until the block ends."""
        child = self._children[name]
        with self._lock:
            child.wanted = False
        try:
            yield
        finally:
            with self._lock:
                child.wanted, child.due_at, child.early_exits = True, 0, 0

    def stop(self, names: Iterable[str]) -> None:
        """Ask programs to leave, all at once, and kill those that stay."""
        with self._lock:
            children = [self._children.pop(name) for name in names if name in self._children]
        running = [(child.process, child.program) for child in children if child.process]
        for process, program in running:
            process.send_signal(program.stop_signal)
            signal_group(process, signal.SIGCONT)
        deadline = time.monotonic() + STOP_SECONDS
        for process, _ in running:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(0, deadline - time.monotonic()))
            signal_group(process, signal.SIGKILL)
            process.wait()

    def close(self) -> None:
        self.stop(self.names)
        self._closing.set()
        self._watcher.join()
        self._spawner.shutdown()

    def _launch(self, child: _Child) -> None:
        child.process = self._spawner.submit(spawn, child.program).result()
        child.started_at = time.monotonic()

    def _watch(self) -> None:
        while not self._closing.wait(POLL_SECONDS):
            with self._lock:
                for child in self._children.values():
                    try:
                        self._tend(child)
                    except OSError as error:
                        log.warning("Cannot look after %s: %s", child.program.name, error)
                        child.due_at = time.monotonic() + _LONGEST_DELAY

    def _tend(self, child: _Child) -> None:
        if child.process and child.process.poll() is not None:
            self._note_exit(child, child.process)
        if time.monotonic() >= child.due_at:
            if child.process is None and child.wanted:
                self._launch(child)
            _rotate(child.program.log)

    def _note_exit(self, child: _Child, process: subprocess.Popen[bytes]) -> None:
        signal_group(process, signal.SIGKILL)  # its forks would keep its port or its work
        now = time.monotonic()
        crashed_early = process.returncode >= 0 and now - child.started_at < _STEADY_SECONDS
        child.early_exits = min(child.early_exits + 1, 10) if crashed_early else 0
        child.due_at = now + min(_FIRST_DELAY * 2**child.early_exits, _LONGEST_DELAY)
        child.exits += 1
        child.process = None
        if child.wanted:
            log.warning("%s exited (%d); restarting it", child.program.name, process.returncode)


def _rotate(path: Path) -> None:
    """Copy and truncate, since the program holds the file open."""
    with contextlib.suppress(FileNotFoundError):
        if path.stat().st_size > MAX_LOG_BYTES:
            shutil.copyfile(path, path.with_suffix(".log.1"))
            os.truncate(path, 0)
