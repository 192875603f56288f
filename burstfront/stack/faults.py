"""Ways to break one program of a running stack, for the tests and the fault drill."""

import contextlib
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import psutil

from burstfront.stack.local import Stack
from burstfront.stack.ports import free_port
from burstfront.stack.supervisor import POLL_SECONDS, STOP_SECONDS


class BreakableStack(Stack):
    def kill(self, name: str, number: signal.Signals = signal.SIGKILL) -> None:
        """Signal a program and return once it has gone. The supervisor then restarts it."""
        pid = self.supervisor.pid(name)
        self.supervisor.send(name, number)
        deadline = time.monotonic() + 4 * STOP_SECONDS
        while pid is not None and self.supervisor.pid(name) == pid:
            if time.monotonic() > deadline:
                raise TimeoutError(f"{name} outlived {number.name}")
            time.sleep(POLL_SECONDS / 5)

    @contextlib.contextmanager
    def down(self, name: str, number: signal.Signals = signal.SIGKILL) -> Iterator[None]:
        """Kill a program and keep it down during the block; then wait until it is back."""
        with self.supervisor.held(name):
            self.kill(name, number)
            yield
        self.wait_for(name)

    @contextlib.contextmanager
    def paused(self, name: str) -> Iterator[None]:
        """Freeze a program and all that it has forked during the block."""
        self.supervisor.send(name, signal.SIGSTOP)
        frozen = self.processes(name)
        _signal_all(frozen, signal.SIGSTOP)
        try:
            yield
        finally:
            _signal_all(frozen, signal.SIGCONT)
            self.supervisor.send(name, signal.SIGCONT)

    @contextlib.contextmanager
    def api_with_few_files(self, most: int) -> Iterator[tuple[int, psutil.Process]]:
        """A further API server under `ulimit -n`: its port and its first process."""
        port = free_port()
        script = f'ulimit -n {most}; exec "$0" -m burstfront.service --port {port}'
        with self.folder.log("api-with-few-files").open("ab") as log:
            command = ["/bin/sh", "-c", script, sys.executable]
            server = psutil.Popen(command, env=self.environment, stderr=log)
        try:
            self.supervisor.wait_until("api", lambda: self._api_answers(port))
            yield port, server
        finally:
            server.terminate()
            server.wait()

    def processes(self, name: str) -> list[psutil.Process]:
        """A program's process and its descendants; none while it is down."""
        with contextlib.suppress(psutil.NoSuchProcess):
            if pid := self.supervisor.pid(name):
                return [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
        return []


@contextlib.contextmanager
def small_disk(folder: Path, size: str) -> Iterator[bool]:
    """Mount a file system of its own at `folder`. False where that is not allowed."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    command = ["mount", "-t", "tmpfs", "-o", f"size={size},mode=700", "tmpfs", str(folder)]
    is_mounted = not subprocess.run(command, capture_output=True).returncode
    try:
        yield is_mounted
    finally:
        if is_mounted:
            subprocess.run(["umount", "--lazy", str(folder)], check=True)


@contextlib.contextmanager
def filled(disk: Path) -> Iterator[None]:
    """Leave no room on a `small_disk` during the block."""
    if not disk.is_mount():
        raise ValueError(f"{disk} is no file system of its own, so it must not be filled.")
    total, used, _ = shutil.disk_usage(disk)
    # Shrinking it is far quicker than filling it. It fails if that much has been used meanwhile.
    _resize(disk, min(total, used + 2**25))
    try:
        with tempfile.TemporaryFile(dir=disk, buffering=0) as filler:
            with contextlib.suppress(OSError):
                for _ in range(total // 2**16 + 1):
                    filler.write(bytes(2**16))
            yield
    finally:
        _resize(disk, total)


def _resize(disk: Path, size: int) -> None:
    subprocess.run(["mount", "-o", f"remount,size={size}", str(disk)], check=True)


def _signal_all(processes: list[psutil.Process], number: signal.Signals) -> None:
    """One by one, because each of Postgres's processes is a group of its own."""
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.send_signal(number)
