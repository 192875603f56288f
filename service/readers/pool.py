"""Who may use a reader when, so that files hold few of an API process's threads and little memory.

The ingest workers are not used for this: a small table would wait there behind whole maps, while
its sender's request stayed open.
"""

import contextlib
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeVar
from weakref import WeakValueDictionary

from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import TooManyRequests

from burstfront.disk import scratch_folder
from burstfront.settings import Settings

from .process import Reader

T = TypeVar("T")

_READERS = 2
# Small files leave the queue well within this time, so only a queue of slow ones turns any away.
_STUCK_SECONDS = 5
# A reader takes a second to start, so one is kept, unless a large file has swollen it.
_KEPT_BYTES = 2**28
_kept: queue.Queue[Reader] = queue.Queue(1)


class _Queue:
    """`places` requests may wait or read at once. Others wait only while the queue is moving."""

    def __init__(self, places: int, readers: int) -> None:
        self._places = threading.Semaphore(max(places, 1))
        self._readers = threading.Semaphore(readers)
        self._moved_at = time.monotonic()

    @contextlib.contextmanager
    def turn(self) -> Iterator[None]:
        patience = self._moved_at + _STUCK_SECONDS - time.monotonic()
        if not self._places.acquire(timeout=max(patience, 0)):
            raise TooManyRequests("Many files are waiting to be read. Send this one again soon.")
        try:
            self._moved_at = time.monotonic()
            with self._readers:
                yield
        finally:
            self._places.release()


class Readers:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._places = settings.api_threads // 2
        self._queue = _Queue(self._places, _READERS)
        self._user_queues: WeakValueDictionary[str, _Queue] = WeakValueDictionary()
        self._lock = threading.Lock()

    def read(
        self, user_id: str, file: FileStorage, function: Callable[..., T], *arguments: object
    ) -> T:
        """Call `function(path of the file, *arguments)` in a reader.

        The function must be defined at the top of a module that is quick to import. It, its
        arguments and its result or error are pickled.
        """
        with self._turn(user_id), scratch_folder() as folder:
            path = folder / "file"
            file.stream.seek(0)
            file.save(path)
            with _reader() as reader:
                return reader.call(self._settings, function, path, *arguments)

    @contextlib.contextmanager
    def _turn(self, user_id: str) -> Iterator[None]:
        """A user gets half of the places and one reader, which leaves some for everyone else."""
        with self._lock:
            own = self._user_queues.setdefault(user_id, _Queue(self._places // 2, readers=1))
        with own.turn(), self._queue.turn():
            yield


@contextlib.contextmanager
def _reader() -> Iterator[Reader]:
    try:
        reader = _kept.get_nowait()
    except queue.Empty:
        reader = Reader()
    if not reader.is_alive:
        reader.close()
        reader = Reader()
    try:
        yield reader
    finally:
        try:
            if not reader.is_alive or reader.memory_bytes > _KEPT_BYTES:
                reader.close()
            else:
                _kept.put_nowait(reader)
        except queue.Full:
            reader.close()
