"""Letting one request, of all API processes, build an answer that many want."""

import contextlib
import threading
import time
from collections.abc import Iterator
from weakref import WeakValueDictionary

from cachetools import TTLCache
from redis import Redis, RedisError
from redis.lock import Lock

from .permits import FairSemaphore, waiting
from .turns import WAIT_SECONDS, busy

# If a builder's process dies, another takes over after this time.
_LOCK_SECONDS = 6
_RENEWALS_PER_LOCK = 6
_FIRST_POLL_SECONDS, _LONGEST_POLL_SECONDS = 0.005, 0.1
_REST_SECONDS = 2
_QUICK_REMEMBERED, _QUICK_SECONDS = 10_000, 60


class Builders:
    """Without Redis, each process builds for itself."""

    def __init__(self, redis: Redis) -> None:
        self._redis, self._rest_until = redis, 0.0
        self._in_process: WeakValueDictionary[str, FairSemaphore] = WeakValueDictionary()
        self._quick: TTLCache[str, None] = TTLCache(_QUICK_REMEMBERED, _QUICK_SECONDS)
        self._lock = threading.Lock()

    def is_quick(self, name: str) -> bool:
        """Whether this answer lately took less time to build than to wait for."""
        with self._lock:
            return name in self._quick

    def note_quick(self, name: str) -> None:
        with self._lock:
            self._quick[name] = None

    @contextlib.contextmanager
    def in_this_process(self, name: str) -> Iterator[None]:
        with self._lock:
            lock = self._in_process.setdefault(name, FairSemaphore(1))
        if not lock.acquire(blocking=False):
            with waiting():
                if not lock.acquire(timeout=WAIT_SECONDS):
                    raise busy()
        try:
            yield
        finally:
            lock.release()

    @contextlib.contextmanager
    def in_all_processes(self, name: str) -> Iterator[None]:
        lock = self._redis.lock(f"burstfront:build:{name}", _LOCK_SECONDS, thread_local=False)
        if not self._acquire(lock):
            yield
            return
        done = threading.Event()
        threading.Thread(target=_renew, args=(lock, done), daemon=True).start()
        try:
            yield
        finally:
            done.set()
            with contextlib.suppress(RedisError):
                lock.release()

    def _acquire(self, lock: Lock) -> bool:
        pause, deadline = _FIRST_POLL_SECONDS, time.monotonic() + WAIT_SECONDS
        try:
            while time.monotonic() >= self._rest_until:
                if lock.acquire(blocking=False):
                    return True
                if time.monotonic() > deadline:
                    raise busy()
                with waiting():
                    time.sleep(pause)
                pause = min(2 * pause, _LONGEST_POLL_SECONDS)
        except RedisError:
            self._rest_until = time.monotonic() + _REST_SECONDS
        return False


def _renew(lock: Lock, done: threading.Event) -> None:
    with contextlib.suppress(RedisError):
        while not done.wait(_LOCK_SECONDS / _RENEWALS_PER_LOCK):
            lock.reacquire()
