"""Slow answers, kept in PostgreSQL so that every API process finds them."""

from typing import NamedTuple

from sqlalchemy import delete, func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from burstfront.store.database.models import CachedResponse
from burstfront.version import __version__


class ResponseKey(NamedTuple):
    """A later revision of an answer replaces the earlier. It goes when its map or job does."""

    name: str
    revision: int
    map_id: str
    job_id: str | None = None


def outlines_key(map_id: str, graph_revision: int) -> ResponseKey:
    """For the units as the viewer draws them, which new columns leave as they are."""
    return ResponseKey(f"{map_id}/viewer/{graph_revision}", graph_revision, map_id)


def units_tile_key(map_id: str, z: int, x: int, y: int) -> ResponseKey:
    """No revision of a map changes its shapes."""
    return ResponseKey(f"{map_id}/tiles/{z}/{x}/{y}", 0, map_id)


def find(session: Session, key: ResponseKey) -> bytes | None:
    query = select(CachedResponse.gzipped).filter_by(name=_name(key), revision=key.revision)
    return session.scalar(query)


def keep(session: Session, key: ResponseKey, gzipped: bytes) -> None:
    new = insert(CachedResponse).values(**key._asdict() | {"name": _name(key)}, gzipped=gzipped)
    session.execute(
        new.on_conflict_do_update(
            index_elements=["name"],
            set_={name: new.excluded[name] for name in ("revision", "gzipped", "created_at")},
            where=CachedResponse.revision < new.excluded.revision,
        )
    )


def trim(session: Session, size: int) -> None:
    """Drop the oldest until the rest fit."""
    so_far = func.sum(func.length(CachedResponse.gzipped)).over(
        order_by=CachedResponse.created_at.desc()
    )
    totals = select(CachedResponse.name, so_far.label("total")).subquery()
    past = select(totals.c.name).where(totals.c.total > size)
    statement = delete(CachedResponse).where(CachedResponse.name.in_(past))
    session.execute(statement.execution_options(synchronize_session=False))


def _name(key: ResponseKey) -> str:
    """Another version may write the same answer in another form."""
    return f"{key.name}/{__version__}"
