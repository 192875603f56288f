"""Preparing a database for its first request."""

import contextlib
from collections.abc import Iterator

from alembic.util import CommandError
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from burstfront.errors import BurstfrontError
from burstfront.store.accounts import keys, users
from burstfront.store.database.connection import Database
from burstfront.store.database.migrate import upgrade
from burstfront.store.database.schema import WrongSchema


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except WrongSchema as error:
        raise BurstfrontError(str(error)) from error
    except DBAPIError as error:
        raise BurstfrontError(
            f"PostgreSQL says: {str(error.orig).strip()}\nCheck BURSTFRONT_DATABASE_URL, that the "
            "database has PostGIS, and that `burstfront migrate` has run."
        ) from error
    except ValueError as error:
        raise BurstfrontError(
            "BURSTFRONT_DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/DATABASE, "
            "with no options but libpq's."
        ) from error
    except CommandError as error:
        raise BurstfrontError(
            f"The database's schema is unknown to this version ({error}). If a newer Burstfront "
            "wrote it, use that one. Nothing was changed."
        ) from error


@contextlib.contextmanager
def _transaction(url: str) -> Iterator[Session]:
    with _explained(), contextlib.closing(Database(url)) as pool, pool.transaction() as session:
        yield session


def migrate(url: str) -> None:
    with _explained():
        upgrade(url)


def create_admin(url: str, name: str) -> dict[str, str]:
    with _transaction(url) as session:
        user, key = users.create_user(session, name, admin=True)
    return {"id": user.id, "name": user.name, "key": key}


def is_accepted(url: str, key: str) -> bool:
    with _transaction(url) as session:
        return keys.authenticate(session, key) is not None
