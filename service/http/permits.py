"""Bounding how many requests of a process compute at once. A request that waits does not count."""

import contextlib
from collections import deque
from collections.abc import Iterable, Iterator
from threading import Lock, local
from typing import IO, Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wsgi import ClosingIterator

_thread = local()


class FairSemaphore:
    """First come, first served. The library's lets newcomers pass, so a few wait very long."""

    def __init__(self, count: int) -> None:
        self._free, self._guard = count, Lock()
        self._waiting: deque[Lock] = deque()

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        with self._guard:
            if self._free:
                self._free -= 1
                return True
            if not blocking:
                return False
            turn = Lock()
            turn.acquire()
            self._waiting.append(turn)
        if turn.acquire(timeout=timeout):
            return True
        with self._guard:
            if turn not in self._waiting:  # Its turn came at the last moment.
                return True
            self._waiting.remove(turn)
            return False

    def release(self) -> None:
        with self._guard:
            if self._waiting:
                self._waiting.popleft().release()
            else:
                self._free += 1


class _Permit:
    """One request's right to compute."""

    def __init__(self, free: FairSemaphore) -> None:
        self._free, self._held = free, False

    def __enter__(self) -> None:
        if not self._held:
            self._free.acquire()
            self._held, _thread.permit = True, self

    def __exit__(self, *_: object) -> None:
        if self._held:
            self._held, _thread.permit = False, None
            self._free.release()


@contextlib.contextmanager
def waiting() -> Iterator[None]:
    """Let another request compute during the block, which must hold no database connection."""
    permit = getattr(_thread, "permit", None)
    if permit:
        permit.__exit__()
    try:
        yield
    finally:
        if permit:
            permit.__enter__()


class _Body:
    """Holds no permit from its first read to its last."""

    def __init__(self, body: IO[bytes], permit: _Permit) -> None:
        self._body, self._permit = body, permit

    def read(self, size: int = -1) -> bytes:
        self._permit.__exit__()
        data = self._body.read(size)
        if len(data) != size:
            self._permit.__enter__()
        return data


def limit_concurrency(app: WSGIApplication, count: int) -> WSGIApplication:
    free = FairSemaphore(count)

    def limited(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        permit, is_complete = _Permit(free), False

        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            nonlocal is_complete
            is_complete = status.startswith("304") or "Content-Length" in dict(headers)
            return start_response(status, headers, *error)

        environ["wsgi.input"] = _Body(environ["wsgi.input"], permit)
        with permit:
            body = app(environ, start)
        if is_complete or not body:
            return body
        return ClosingIterator(_made_under(permit, iter(body)), getattr(body, "close", None))

    return limited


def _made_under(permit: _Permit, chunks: Iterator[bytes]) -> Iterator[bytes]:
    while True:
        with permit:
            chunk = next(chunks, None)
        if chunk is None:
            return
        yield chunk
