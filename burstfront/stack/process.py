"""One child process of the stack: how it is started, signalled and ended."""

import contextlib
import ctypes
import os
import pwd
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from burstfront.errors import BurstfrontError

_PR_SET_PDEATHSIG = 1
_LOG_LINES_SHOWN = 15
_LOG_BYTES_READ = 8_000


class StackError(BurstfrontError):
    """The local stack cannot start."""


@dataclass(frozen=True)
class ChildProgram:
    """`orphan_signal` is what the kernel sends it if its supervisor dies without warning."""

    name: str
    command: Sequence[str]
    environment: Mapping[str, str]
    log: Path
    stop_signal: signal.Signals = signal.SIGTERM
    orphan_signal: signal.Signals = signal.SIGKILL
    account: pwd.struct_passwd | None = None
    inherited_fds: tuple[int, ...] = ()
    before_start: Callable[[], None] | None = None

    def failure(self, what: str) -> StackError:
        with self.log.open("rb") as log:
            log.seek(max(0, self.log.stat().st_size - _LOG_BYTES_READ))
            lines = log.read().decode(errors="replace").splitlines()[-_LOG_LINES_SHOWN:]
        return StackError("\n".join([f"{self.name} {what}. The end of {self.log}:", *lines]))


def spawn(program: ChildProgram) -> subprocess.Popen[bytes]:
    """Start a program, which lives no longer than the calling thread.

    It gets a session of its own, so that Ctrl-C reaches only the supervisor, which then stops
    the programs in order.
    """
    if program.before_start:
        program.before_start()
    account = program.account
    with program.log.open("ab") as log:
        return subprocess.Popen(
            program.command,
            env=program.environment,
            cwd="/",
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
            pass_fds=program.inherited_fds,
            user=account.pw_uid if account else None,
            group=account.pw_gid if account else None,
            extra_groups=[] if account else None,
            preexec_fn=_tie_to_parent(program.orphan_signal),
        )


def signal_group(process: subprocess.Popen[bytes], number: signal.Signals) -> None:
    """Signal a program and whatever it forked."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)


def _tie_to_parent(orphan_signal: signal.Signals) -> Callable[[], None] | None:
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    parent = os.getpid()

    def tie() -> None:
        prctl(_PR_SET_PDEATHSIG, int(orphan_signal), 0, 0, 0)
        if os.getppid() != parent:
            os._exit(1)

    return tie
