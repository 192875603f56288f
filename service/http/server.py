"""A gunicorn worker that slow, stalled or silent clients cannot stop.

gunicorn's own ties up one of its few threads for as long as a client is silent. Here a connection
has a thread of its own from its first byte, and `api_threads` bounds only how many compute at once.
At its limit of connections, the worker closes one that is idle to make room for a new one.
"""

import contextlib
import errno
import json
import logging
import resource
import selectors
import socket
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any
from wsgiref.types import WSGIApplication

from gunicorn import util
from gunicorn.workers.gthread import TConn, ThreadWorker

from burstfront.store.problem_details import problem

from .permits import limit_concurrency

_MOST_CONNECTIONS = 1_000
# A request may hold an upload's file too. The rest are for PostgreSQL, Redis and the readers.
_DESCRIPTORS_PER_CONNECTION, _OTHER_DESCRIPTORS = 2, 200
# Connections that were told to close keep their place until their threads have ended.
_CLOSING = 32
_NO_DESCRIPTOR = (errno.EMFILE, errno.ENFILE, errno.ENOBUFS, errno.ENOMEM)


def most_connections() -> int:
    """For one process. Raises its limit on open files, as far as that helps and is allowed."""
    wanted = _MOST_CONNECTIONS * _DESCRIPTORS_PER_CONNECTION + _OTHER_DESCRIPTORS
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        wanted = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
    return max((wanted - _OTHER_DESCRIPTORS) // _DESCRIPTORS_PER_CONNECTION, 2 * _CLOSING)


def write_problem(client: socket.socket, status: int, reason: str, message: str) -> None:
    """What is refused before it reaches Flask, such as an overlong URL."""
    body = json.dumps(problem(status, message or reason))
    head = f"HTTP/1.1 {status} {reason}\r\nConnection: close\r\nContent-Length: {len(body)}\r\n"
    head += "Retry-After: 2\r\n" if status == 503 else ""
    answer = f"{head}Content-Type: application/problem+json\r\n\r\n{body}"
    util.write_nonblock(client, answer.encode())


class StallProofWorker(ThreadWorker):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._limit = self.cfg.worker_connections
        self.worker_connections = self._limit + _CLOSING
        # Those whose threads wait for the rest of their headers, oldest first.
        self._in_headers: dict[TConn, None] = {}
        self._needs_room = False

    def get_thread_pool(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self.worker_connections)

    def load_wsgi(self) -> None:
        super().load_wsgi()
        self.log.error_log.addFilter(_is_no_stall)
        self.wsgi: WSGIApplication = limit_concurrency(self.wsgi, self.cfg.threads)

    def accept(self, listener: socket.socket) -> None:
        """Until it sends something, a connection costs one descriptor and no thread."""
        try:
            client, address = listener.accept()
        except OSError as error:
            if error.errno in _NO_DESCRIPTOR:
                self._needs_room = True
                time.sleep(0.01)  # The listener stays readable, so the loop would spin.
            return
        self._needs_room = self.nr_conns >= self._limit
        if self._needs_room and not (
            self.pending_conns or self.keepalived_conns or self._in_headers
        ):
            self._needs_room = False
            _turn_away(client)
            return
        conn = TConn(self.cfg, client, address, listener.getsockname())
        conn.set_timeout()
        self.nr_conns += 1
        self.pending_conns.append(conn)
        readable = partial(self.on_pending_socket_readable, conn)
        self.poller.register(client, selectors.EVENT_READ, readable)

    def wait_for_and_dispatch_events(self, timeout: float) -> None:
        """Room is made afterwards, since a connection may have an event in the same batch."""
        super().wait_for_and_dispatch_events(timeout)
        if self._needs_room:
            self._needs_room = False
            self._close_an_idle_connection()

    def handle(self, conn: TConn) -> Any:
        if not conn.initialized:
            _limit_silence(conn.sock, self.app.settings.api_stall_seconds)
        self._in_headers[conn] = None
        try:
            keep = super().handle(conn)
        finally:
            self._in_headers.pop(conn, None)
        if not keep:
            # gunicorn would wait for the client to close in the loop that serves all connections.
            with contextlib.suppress(OSError):
                util.close_graceful(conn.sock.dup())
            with contextlib.suppress(OSError):
                conn.sock.shutdown(socket.SHUT_RDWR)
        return keep

    def handle_request(self, req: Any, conn: TConn) -> Any:
        self._in_headers.pop(conn, None)
        return super().handle_request(req, conn)

    def _close_an_idle_connection(self) -> None:
        """The oldest of the commonest kind, so that a flood of one kind spares the others."""
        in_headers = list(self._in_headers)
        idle = max(self.keepalived_conns, self.pending_conns, key=len)
        if len(in_headers) > len(idle):
            self._in_headers.pop(in_headers[0], None)
            with contextlib.suppress(OSError):
                in_headers[0].sock.shutdown(socket.SHUT_RDWR)
        elif idle:
            idle[0].timeout = 0  # gunicorn's loop closes what has expired next.


def _turn_away(client: socket.socket) -> None:
    with client, contextlib.suppress(OSError):
        detail = "The service has too many requests in progress. Try again in a moment."
        write_problem(client, 503, "Service Unavailable", detail)
        # Closing with bytes unread would reset the connection, and lose the answer.
        client.recv(2**16, socket.MSG_DONTWAIT)


def _is_no_stall(record: logging.LogRecord) -> bool:
    """A client that fell silent is no error of ours."""
    return not (record.exc_info and record.exc_info[0] is BlockingIOError)


def _limit_silence(client: socket.socket, seconds: int) -> None:
    """In the kernel, because gunicorn clears Python's own timeouts."""
    for direction in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        client.setsockopt(socket.SOL_SOCKET, direction, struct.pack("ll", seconds, 0))
