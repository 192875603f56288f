"""Leaving on SIGTERM or SIGINT: at once when idle, else as soon as the work is saved."""

import contextlib
import os
import signal
from collections.abc import Iterator
from typing import NoReturn


class Shutdown:
    """For the main thread, which is where Python handles signals."""

    def __init__(self) -> None:
        self._asked = self._busy = False
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, self._ask)

    def is_asked(self) -> bool:
        return self._asked

    @contextlib.contextmanager
    def put_off(self) -> Iterator[None]:
        """The block must watch `is_asked`."""
        self._busy = True
        try:
            yield
        finally:
            self._busy = False
            if self._asked:
                _leave()

    def _ask(self, *_: object) -> None:
        self._asked = True
        if not self._busy:
            _leave()


def _leave() -> NoReturn:
    """Celery's and Python's own goodbyes take seconds, and nothing is left to save."""
    os._exit(os.EX_OK)
