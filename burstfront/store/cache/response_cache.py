"""Slow answers, kept gzipped in PostgreSQL so that every API process finds them.

A large answer is kept in parts, so that sending it takes little memory and holds no connection.
"""

import contextlib
from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select, update
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from burstfront.store.database.connection import Database
from burstfront.store.database.models import CachedResponse, CachedResponsePart
from burstfront.version import __version__

PART_BYTES = 2**20
_RECENTLY = timedelta(seconds=10)


class ResponseKey(NamedTuple):
    """An answer goes when its map or job does, or when others have been used more recently."""

    name: str
    revision: int
    map_id: str | None
    job_id: str | None = None

    @property
    def stored_name(self) -> str:
        """Another version may write the same answer in another form."""
        return f"{self.name}/{self.revision}/{__version__}"


class Found(NamedTuple):
    headers: Mapping[str, str]
    size: int
    parts: Iterator[bytes]


class Evicted(Exception):
    """The answer was dropped while it was being sent."""


def outlines_key(map_id: str, graph_revision: int) -> ResponseKey:
    """For the units as the viewer draws them, which new columns leave as they are."""
    return ResponseKey(f"{map_id}/viewer", graph_revision, map_id)


def units_tile_key(map_id: str, z: int, x: int, y: int) -> ResponseKey:
    """No revision of a map changes its shapes."""
    return ResponseKey(f"{map_id}/tiles/{z}/{x}/{y}", 0, map_id)


def find(database: Database, key: ResponseKey) -> Found | None:
    name, answer = key.stored_name, CachedResponse
    is_stale = answer.used_at < func.now() - _RECENTLY
    query = select(answer.headers, answer.size, answer.gzipped, is_stale).filter_by(name=name)
    with database.statements() as session:
        row = session.execute(query).first()
        if row is None:
            return None
        headers, size, first, is_old = row
        if is_old:
            with contextlib.suppress(SQLAlchemyError):  # Such as on a read-only server.
                session.execute(update(answer).filter_by(name=name).values(used_at=func.now()))
    return Found(headers, size, _parts(database, name, first, size))


def keep(
    database: Database,
    key: ResponseKey,
    gzipped: bytes | bytearray,
    headers: Mapping[str, str] | None = None,
) -> None:
    name, whole = key.stored_name, memoryview(gzipped)
    row = {"name": name, "map_id": key.map_id, "job_id": key.job_id, "size": len(whole)}
    new = insert(CachedResponse).values(
        **row, headers=headers or {}, gzipped=bytes(whole[:PART_BYTES])
    )
    with database.transaction() as session:
        if session.scalar(new.on_conflict_do_nothing().returning(CachedResponse.name)):
            for position, start in enumerate(range(PART_BYTES, len(whole), PART_BYTES), 1):
                part = {"position": position, "gzipped": bytes(whole[start : start + PART_BYTES])}
                session.execute(insert(CachedResponsePart).values(name=name, **part))


def trim(session: Session, size: int) -> None:
    """Drop those that were used least recently until the rest fit."""
    so_far = func.sum(CachedResponse.size).over(order_by=CachedResponse.used_at.desc())
    totals = select(CachedResponse.name, so_far.label("total")).subquery()
    past = select(totals.c.name).where(totals.c.total > size)
    statement = delete(CachedResponse).where(CachedResponse.name.in_(past))
    session.execute(statement.execution_options(synchronize_session=False))


def _parts(database: Database, name: str, first: bytes, size: int) -> Iterator[bytes]:
    yield first
    query = select(CachedResponsePart.gzipped).filter_by(name=name)
    for position in range(1, -(-size // PART_BYTES)):
        with database.statements() as session:
            part = session.scalar(query.filter_by(position=position))
        if part is None:
            raise Evicted(name)
        yield part
