"""Single psycopg2 connections that work with managed servers, poolers and slow networks."""

import contextlib
import os
import re
import select
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote, unquote

import psycopg2
from psycopg2 import extensions

# A frozen client must not keep its locks for longer than this.
_ABANDONED_MILLISECONDS = 15_000
_IDLE_LIMIT = "idle_in_transaction_session_timeout"
_SILENCE_SECONDS = 2
_LARGE_STATEMENT_BYTES = 2**20
_SLOWEST_BYTES_PER_SECOND = 100_000

# The URL may override any of these.
_PARAMETERS = {
    "fallback_application_name": "burstfront",
    # A connection to a machine that has vanished must end, at both of its ends.
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "tcp_user_timeout": str(_ABANDONED_MILLISECONDS),
}
_SETTINGS = {
    _IDLE_LIMIT: _ABANDONED_MILLISECONDS,
    "tcp_user_timeout": _ABANDONED_MILLISECONDS,
    "jit": "off",
}
_SCHEME = re.compile(r"^postgres(ql)?(\+\w+)?://")
_PASSWORD = re.compile(r"^(postgresql://[^:/@]*:)(?!\d+/[^@]*\?)([^@]*)@")


class Frozen(psycopg2.OperationalError):
    """The server's port is open, but nothing comes from it."""


def targets_of(url: str) -> list[str]:
    """A connection string for each of the URL's hosts, in order.

    libpq could try them itself, but applies no time limit while it connects without blocking.
    """
    url = _SCHEME.sub("postgresql://", url)
    url = _PASSWORD.sub(lambda found: f"{found[1]}{quote(unquote(found[2]), safe='')}@", url)
    try:
        given = extensions.parse_dsn(url)
    except psycopg2.ProgrammingError:
        # libpq's message would quote the password.
        raise ValueError("The database's URL is malformed, or has an unknown option.") from None
    parameters = {"connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", "2"), **_PARAMETERS}
    parameters |= given | {"client_encoding": "utf8"}
    lists = {name: given[name].split(",") for name in ("host", "hostaddr", "port") if name in given}
    count = max(map(len, lists.values()), default=1)
    if count > 1:
        parameters.setdefault("target_session_attrs", "read-write")
    hosts = ({name: each[n % len(each)] for name, each in lists.items()} for n in range(count))
    return [extensions.make_dsn(**parameters | host) for host in hosts]


def connect(targets: Sequence[str]) -> "Connection":
    """To the first that accepts."""
    for target in targets[:-1]:
        with contextlib.suppress(psycopg2.OperationalError):
            return Connection(target)
    return Connection(targets[-1])


class Connection(extensions.connection):
    """Applies our settings by statements, since poolers refuse them as startup options.

    Behind a pooler each transaction may meet another session, so they are set in each.
    """

    def __init__(self, target: str) -> None:
        self.target = target
        super().__init__(target)
        self.autocommit = True
        options = extensions.parse_dsn(target).get("options", "").replace("-", "_")
        settings = [f"{name} = {value}" for name, value in _SETTINGS.items() if name not in options]
        cursor = self.cursor()
        # Poolers carry the time zone from session to session, and make up a process id.
        cursor.execute("SET timezone = 'UTC'; SELECT pg_backend_pid()")
        self.pooled = cursor.fetchone()[0] != self.info.backend_pid
        self.at_begin = "".join(f"SET LOCAL {each};" for each in settings if self.pooled)
        if settings and not self.pooled:
            cursor.execute("".join(f"SET {each};" for each in settings))
        self.autocommit = False
        self.cursor_factory = _Cursor


class _Cursor(extensions.cursor):
    def execute(self, query: Any, parameters: Any = None) -> None:
        connection, statement = self.connection, self.mogrify(query, parameters)
        if not connection.autocommit:
            if connection.at_begin and connection.status == extensions.STATUS_READY:
                super().execute(connection.at_begin)
            # Until the last byte of a statement has come, the server counts the client as idle.
            if len(statement) > _LARGE_STATEMENT_BYTES:
                super().execute(pause_statement(len(statement) / _SLOWEST_BYTES_PER_SECOND))
        super().execute(statement)


def pause_statement(seconds: float) -> str:
    """SQL that lets its transaction be silent for this much longer than a frozen client may."""
    present = f"extract(epoch FROM current_setting('{_IDLE_LIMIT}')::interval) * 1000"
    wanted = _ABANDONED_MILLISECONDS + round(seconds * 1000)
    return f"SELECT set_config('{_IDLE_LIMIT}', greatest({present}, {wanted})::int::text, true)"


def wait_unless_frozen(connection: Connection) -> None:
    """psycopg2's wait callback.

    A time limit alone cannot tell a slow query from a frozen server, so after each silence a new
    connection is tried.
    """
    if connection.status not in (extensions.STATUS_READY, extensions.STATUS_BEGIN):
        if not _finishes(connection, _connect_seconds(connection.target)):
            raise Frozen("PostgreSQL does not answer. If it is slow to wake, raise connect_timeout")
        return
    while not _finishes(connection, _SILENCE_SECONDS):
        if not _answers(connection.target):
            raise Frozen("PostgreSQL does not answer")


def _connect_seconds(target: str) -> float:
    """To libpq, 0 means no limit."""
    seconds = float(extensions.parse_dsn(target)["connect_timeout"])
    return seconds if seconds > 0 else 86_400


def _answers(target: str) -> bool:
    try:
        probe = psycopg2.connect(target, async_=True)
    except psycopg2.OperationalError:
        return False
    try:
        return _finishes(probe, _connect_seconds(target))
    except psycopg2.OperationalError:
        return True  # A refusal, such as "too many clients", is an answer too.
    finally:
        probe.close()


def _finishes(connection: Any, silence_seconds: float) -> bool:
    """Drive the connection's present operation to its end; False if the server falls silent."""
    while (state := connection.poll()) != extensions.POLL_OK:
        waiting = select.poll()
        wanted = select.POLLIN if state == extensions.POLL_READ else select.POLLOUT
        waiting.register(connection.fileno(), wanted)
        if not waiting.poll(silence_seconds * 1000):
            return False
    return True
