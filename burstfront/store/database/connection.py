"""Connections to PostgreSQL."""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeVar

from psycopg2 import errors, extensions
from sqlalchemy import Engine, create_engine, event, exc, func, text
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.orm import Session

from burstfront.store.database import driver, schema
from burstfront.store.database.failures import ReadOnly, is_dropped

T = TypeVar("T")


def allow_pause(session: Session, seconds: float) -> None:
    """Let this transaction compute for longer between statements than a frozen client may."""
    session.execute(text(driver.pause_statement(seconds)))


def lift_statement_timeout(session: Session) -> None:
    """For a transaction that must end, whatever limit the operator has set for others."""
    session.execute(text("SET LOCAL statement_timeout = 0"))


def wait_for_lock(session: Session, name: str) -> None:
    """Transactions that ask for the same name go on one at a time."""
    number = int.from_bytes(hashlib.sha256(ascii(name).encode()).digest()[:8], signed=True)
    session.execute(func.pg_advisory_xact_lock(number).select())


def _engine(targets: Sequence[str], **options: Any) -> Engine:
    engine = create_engine(
        "postgresql+psycopg2://",
        creator=lambda: driver.connect(targets),
        pool_timeout=5,
        pool_use_lifo=True,
        hide_parameters=True,
        use_native_hstore=False,
        json_serializer=json.JSONEncoder(separators=(",", ":")).encode,
        **options,
    )
    event.listen(engine, "handle_error", _reconnect_if_read_only)
    return engine


def _reconnect_if_read_only(context: ExceptionContext) -> None:
    """After a failover, only a new connection finds the server that takes writes."""
    if isinstance(context.original_exception, errors.ReadOnlySqlTransaction):
        context.is_disconnect = True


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
        targets = driver.targets_of(url)
        self.engine = _engine(
            targets,
            isolation_level="AUTOCOMMIT",
            skip_autocommit_rollback=True,
            pool_size=threads,
            max_overflow=2,
        )
        self._committed = _engine(
            targets,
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
            schema.check(lambda query: connection.exec_driver_sql(query).scalar(), migrated=True)

    def check_writable(self) -> None:
        with self.engine.connect() as connection:
            read_only = connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on"
        if read_only:
            self.close()
            raise ReadOnly

    def retry_stale(self, read: Callable[[], T]) -> T:
        """After a restart of the server, a first try finds the connections dead and drops them."""
        try:
            return read()
        except exc.DBAPIError as error:
            if not is_dropped(error):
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
        """Make this whole process's queries fail, not hang, when the server stops answering."""
        extensions.set_wait_callback(driver.wait_unless_frozen)
