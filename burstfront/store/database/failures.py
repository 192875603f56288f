"""Telling a database that is unavailable from a statement that it will never accept."""

from psycopg2 import errorcodes
from sqlalchemy import exc

from burstfront.store.database.driver import Frozen
from burstfront.store.database.schema import WrongSchema

_READ_ONLY = errorcodes.READ_ONLY_SQL_TRANSACTION
# Beginnings of the SQLSTATEs that say nothing about the statement.
_OUTAGES = (
    errorcodes.CLASS_CONNECTION_EXCEPTION,
    errorcodes.CLASS_TRANSACTION_ROLLBACK,
    errorcodes.DISK_FULL,
    errorcodes.TOO_MANY_CONNECTIONS,
    errorcodes.IDLE_IN_TRANSACTION_SESSION_TIMEOUT,
    _READ_ONLY,
    "57P",  # shutting down, or starting up
)


class ReadOnly(exc.SQLAlchemyError):
    """The server is a standby, or its operator has stopped writes."""


def is_outage(error: BaseException) -> bool:
    """Whether the server was gone, overloaded or read-only, so that the call may succeed later."""
    if code := _code(error):
        return code.startswith(_OUTAGES)
    gone = exc.OperationalError | exc.InterfaceError | exc.TimeoutError | WrongSchema | ReadOnly
    return isinstance(error, gone) or is_dropped(error)


def is_dropped(error: BaseException) -> bool:
    """Whether a connection ended in use. The server may have gone, or this statement ended it."""
    return (
        isinstance(error, exc.DBAPIError)
        and error.connection_invalidated
        and not isinstance(error.orig, Frozen)
        and not is_read_only(error)
        and (not (code := _code(error)) or code.startswith(_OUTAGES))
    )


def is_read_only(error: BaseException) -> bool:
    return isinstance(error, ReadOnly) or _code(error) == _READ_ONLY


def outage_advice(error: BaseException) -> str:
    if isinstance(error, WrongSchema):
        return str(error)
    if is_read_only(error):
        return "PostgreSQL is read-only. Results can be read, but nothing can be changed for now."
    if _code(error) == errorcodes.DISK_FULL:
        return "PostgreSQL's disk is full. Try again later, or ask the operator to make room."
    return "PostgreSQL is unavailable. Try again in a moment."


def refusal(error: BaseException) -> str | None:
    """Which of the server's limits a statement met, in words that a user may see."""
    if is_dropped(error):
        return "PostgreSQL closed the connection"
    if isinstance(error, exc.OperationalError) and _code(error):
        return f"PostgreSQL refused a statement ({error.orig.diag.message_primary})"  # type: ignore[union-attr]
    return None


def _code(error: BaseException) -> str | None:
    return getattr(getattr(error, "orig", None), "pgcode", None)
