"""A gunicorn worker that slow or stalled clients cannot stop.

gunicorn's own ties up one of its few threads for as long as a client is silent. Here every active
connection has a thread, and `api_threads` bounds only how many of them compute at once.
"""

import contextlib
import logging
import socket
import struct
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from typing import IO, Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn import util
from gunicorn.workers.gthread import TConn, ThreadWorker
from werkzeug.wsgi import ClosingIterator


class StallProofWorker(ThreadWorker):
    def get_thread_pool(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self.cfg.worker_connections)

    def load_wsgi(self) -> None:
        super().load_wsgi()
        self.log.error_log.addFilter(_is_no_stall)
        self.wsgi: WSGIApplication = _limit_concurrency(self.wsgi, self.cfg.threads)

    def handle(self, conn: TConn) -> Any:
        if not conn.initialized:
            _limit_silence(conn.sock, self.app.settings.api_stall_seconds)
        keep = super().handle(conn)
        if not keep:
            # gunicorn would wait for the client to close in the loop that serves all connections.
            with contextlib.suppress(OSError):
                util.close_graceful(conn.sock.dup())
                conn.sock.shutdown(socket.SHUT_RDWR)
        return keep


def _is_no_stall(record: logging.LogRecord) -> bool:
    """A client that fell silent is no error of ours."""
    return not (record.exc_info and record.exc_info[0] is BlockingIOError)


def _limit_silence(client: socket.socket, seconds: int) -> None:
    """In the kernel, because gunicorn clears Python's own timeouts."""
    for direction in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        client.setsockopt(socket.SOL_SOCKET, direction, struct.pack("ll", seconds, 0))


class _FairSemaphore:
    """First come, first served. The library's lets newcomers pass, so a few wait very long."""

    def __init__(self, count: int) -> None:
        self._free, self._guard = count, Lock()
        self._waiting: deque[Lock] = deque()

    def acquire(self) -> None:
        with self._guard:
            if self._free:
                self._free -= 1
                return
            turn = Lock()
            turn.acquire()
            self._waiting.append(turn)
        turn.acquire()

    def release(self) -> None:
        with self._guard:
            if self._waiting:
                self._waiting.popleft().release()
            else:
                self._free += 1


class _Permit:
    """One request's right to compute. It gives that up whenever it waits for its client."""

    def __init__(self, free: _FairSemaphore) -> None:
        self._free, self._held = free, False

    def __enter__(self) -> None:
        if not self._held:
            self._free.acquire()
            self._held = True

    def __exit__(self, *_: object) -> None:
        if self._held:
            self._held = False
            self._free.release()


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


def _limit_concurrency(app: WSGIApplication, count: int) -> WSGIApplication:
    free = _FairSemaphore(count)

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
