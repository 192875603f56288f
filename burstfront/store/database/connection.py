"""Connections to PostgreSQL."""

import hashlib
import json
import select
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeVar

import psycopg2
from psycopg2 import extensions
from psycopg2.errors import ProgramLimitExceeded
from sqlalchemy import Engine, create_engine, event, exc, func, make_url
from sqlalchemy.orm import Session

from burstfront.store.database import schema

T = TypeVar("T")

_CONNECT_SECONDS = 2
_SILENCE_SECONDS = 2
# A frozen client must not keep its locks for longer than this.
_ABANDONED_MILLISECONDS = 15_000


class _Frozen(psycopg2.OperationalError):
    """The server's port is open, but nothing comes from it."""


def is_outage(error: BaseException) -> bool:
    """Whether the server was gone or overloaded, so that the same call may succeed later."""
    if isinstance(error, exc.DBAPIError) and error.connection_invalidated:
        return True
    if isinstance(error, exc.DBAPIError) and isinstance(error.orig, ProgramLimitExceeded):
        return False
    gone = exc.OperationalError | exc.InterfaceError | exc.TimeoutError
    return isinstance(error, gone | schema.WrongSchema)


def allow_pause(session: Session, seconds: float) -> None:
    """Let this transaction compute for longer between statements than a frozen client may."""
    limit = str(_ABANDONED_MILLISECONDS + round(seconds * 1000))
    session.execute(func.set_config("idle_in_transaction_session_timeout", limit, True).select())


def wait_for_lock(session: Session, name: str) -> None:
    """Transactions that ask for the same name go on one at a time."""
    number = int.from_bytes(hashlib.sha256(ascii(name).encode()).digest()[:8], signed=True)
    session.execute(func.pg_advisory_xact_lock(number).select())


def _engine(url: str, **options: Any) -> Engine:
    return create_engine(
        make_url(url).set(drivername="postgresql+psycopg2"),
        pool_timeout=5,
        pool_use_lifo=True,
        hide_parameters=True,
        use_native_hstore=False,
        json_serializer=json.JSONEncoder(separators=(",", ":")).encode,
        connect_args={
            "application_name": "burstfront",
            "client_encoding": "utf8",
            "connect_timeout": _CONNECT_SECONDS,
            # A connection to a machine that has vanished must end, at both of its ends.
            "keepalives_idle": 5,
            "keepalives_interval": 2,
            "tcp_user_timeout": _ABANDONED_MILLISECONDS,
            "options": f"-c idle_in_transaction_session_timeout={_ABANDONED_MILLISECONDS}"
            f" -c tcp_user_timeout={_ABANDONED_MILLISECONDS} -c timezone=UTC -c jit=off",
        },
        **options,
    )


def _admit(connection: Any, _: object) -> None:
    def ask(query: str) -> Any:
        cursor = connection.cursor()
        cursor.execute(query)
        return cursor.fetchone()[0]

    try:
        schema.check(ask)
        connection.rollback()
    except BaseException:
        connection.close()
        raise


class Database:
    """Connections for this many threads. Sessions keep their objects readable after they end.

    Single statements and transactions have a pool each: switching costs round trips.
    Without `any_schema`, connecting to the database of another release raises WrongSchema.
    """

    def __init__(self, url: str, threads: int = 1, any_schema: bool = False) -> None:
        self.engine = _engine(
            url,
            isolation_level="AUTOCOMMIT",
            skip_autocommit_rollback=True,
            pool_size=threads,
            max_overflow=2,
        )
        self._committed = _engine(
            url,
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            pool_size=1 + threads // 8,
            max_overflow=threads,
        )
        self._repeatable = self._committed.execution_options(isolation_level="REPEATABLE READ")
        if not any_schema:
            for engine in (self.engine, self._committed):
                event.listen(engine, "connect", _admit)

    def statements(self) -> Session:
        """Each statement commits by itself, so no lock outlives a round trip."""
        return Session(self.engine, expire_on_commit=False)

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        with Session(self._committed, expire_on_commit=False) as session, session.begin():
            yield session

    def snapshot(self) -> AbstractContextManager[Session]:
        """For reads that must all see one moment."""
        return Session(self._repeatable, expire_on_commit=False)

    def check_schema(self) -> None:
        """For a process that was left running, with its connections, through an upgrade."""
        with self.engine.connect() as connection:
            schema.check(lambda query: connection.exec_driver_sql(query).scalar())

    def retry_stale(self, read: Callable[[], T]) -> T:
        """After a restart of the server, a first try finds the connections dead and drops them."""
        try:
            return read()
        except exc.DBAPIError as error:
            if not error.connection_invalidated or isinstance(error.orig, _Frozen):
                raise
            return read()

    def close(self) -> None:
        self.engine.dispose()
        self._committed.dispose()

    def leave_connections_to_parent(self) -> None:
        """Call first in a forked child, which must not speak on its parent's sockets."""
        self.engine.dispose(close=False)
        self._committed.dispose(close=False)

    def give_up_on_a_frozen_server(self) -> None:
        """Make this whole process's queries fail, not hang, when the server stops answering.

        A time limit alone cannot tell a slow query from a frozen server, so after each silence a
        new connection is tried.
        """
        extensions.set_wait_callback(self._wait)

    def _wait(self, connection: Any) -> None:
        connecting = connection.status not in (extensions.STATUS_READY, extensions.STATUS_BEGIN)
        while not _finishes(connection, _CONNECT_SECONDS if connecting else _SILENCE_SECONDS):
            if connecting or not self._server_answers():
                raise _Frozen("PostgreSQL does not answer")

    def _server_answers(self) -> bool:
        _, parameters = self.engine.dialect.create_connect_args(self.engine.url)
        try:
            probe = psycopg2.connect(**parameters, async_=True)
        except psycopg2.OperationalError:
            return False
        try:
            return _finishes(probe, _SILENCE_SECONDS)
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
