"""The API's side of a reader: start it, send it a call, and kill it if that goes past a limit."""

import contextlib
import multiprocessing
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

from burstfront.errors import InvalidInput, LimitExceeded
from burstfront.settings import Settings

_WATCH_SECONDS = 0.05
_WAY_OUT = "Leave out unused rows and columns, or send a large table in several parts."


class Reader:
    def __init__(self) -> None:
        self._connection, theirs = multiprocessing.Pipe()
        with theirs:
            command = [sys.executable, "-m", __package__, str(theirs.fileno())]
            self._process = psutil.Popen(
                command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()]
            )

    def call(
        self, settings: Settings, function: Callable[..., Any], path: Path, *arguments: object
    ) -> Any:
        """Returns or raises what `function(path, *arguments)` does in the reader."""
        try:
            self._connection.send((function, path, arguments))
            self._watch(settings)
            result, error = pickle.loads(self._connection.recv_bytes())
        except BaseException as failure:
            self.close()
            if isinstance(failure, EOFError | ConnectionError):
                raise InvalidInput(
                    "The process that read the file crashed or ran out of memory. Save the file "
                    "again or in another format; if it is very large, tell the operator."
                ) from None
            raise
        if error:
            raise error
        return result

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    @property
    def memory_bytes(self) -> int:
        with contextlib.suppress(psutil.NoSuchProcess):
            return self._process.memory_info().rss
        return 0

    def close(self) -> None:
        self._connection.close()
        with contextlib.suppress(psutil.NoSuchProcess):
            self._process.kill()
        self._process.wait()

    def _watch(self, settings: Settings) -> None:
        deadline = time.monotonic() + settings.reader_seconds
        while not self._connection.poll(_WATCH_SECONDS):
            if self.memory_bytes > settings.reader_memory_bytes:
                raise LimitExceeded(
                    f"Reading the file takes over {settings.reader_memory_bytes:,} bytes of memory "
                    f"(BURSTFRONT_READER_MEMORY_BYTES). {_WAY_OUT}"
                )
            if time.monotonic() > deadline:
                raise LimitExceeded(
                    f"Reading the file takes over {settings.reader_seconds:g} seconds "
                    f"(BURSTFRONT_READER_SECONDS). {_WAY_OUT}"
                )
