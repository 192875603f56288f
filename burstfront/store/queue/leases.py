"""Handing out work fairly, under leases.

A lease is a random token on a row, good until a time by the database's clock. Every write of a
worker names its token, so a worker whose work has changed hands changes nothing.

Taking over a lapsed lease counts as a failed attempt, since the work may be what kills its workers.
Progress resets the count, and a worker that turns out to be alive subtracts its own attempt.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Integer,
    and_,
    bindparam,
    cast,
    func,
    or_,
    select,
    true,
    update,
)
from sqlalchemy.orm import InstrumentedAttribute, Session

from burstfront.search.checkpoint import FORMAT_VERSION
from burstfront.store.database.connection import Database
from burstfront.store.database.models import UNFINISHED, Map, Run, User
from burstfront.store.database.prepared import Prepared
from burstfront.store.errors import LeaseLost
from burstfront.store.queue import counters
from burstfront.store.queue.wakeups import INGEST, MAX_WAKEUPS, SEARCH, Queue


@dataclass(frozen=True, eq=False)
class Work:
    """A kind of work: its table, which rows are still to do, and its queue.

    What is not `readable` was saved by a later release, and is left for a worker of that release.
    """

    queue: Queue
    model: type[Run] | type[Map]
    key: tuple[InstrumentedAttribute[Any], ...]
    unfinished: ColumnElement[bool]
    unblocked: ColumnElement[bool]
    readable: ColumnElement[bool]
    served_at: InstrumentedAttribute[datetime | None]
    when_claimed: Mapping[str, object]

    @property
    def waiting(self) -> ColumnElement[bool]:
        """For a query that joins the users."""
        free = or_(self.model.lease_until.is_(None), self.model.lease_until < func.now())
        return and_(self.unfinished, self.unblocked, free, ~User.disabled)


RUNS = Work(
    SEARCH,
    Run,
    key=(Run.job_id, Run.index),
    unfinished=~Run.finished,
    unblocked=~Run.blocked,
    readable=or_(Run.format_version.is_(None), Run.format_version <= FORMAT_VERSION),
    served_at=User.search_served_at,
    when_claimed={},
)
INGESTS = Work(
    INGEST,
    Map,
    key=(Map.id,),
    unfinished=Map.status.in_(UNFINISHED),
    unblocked=true(),
    readable=true(),
    served_at=User.ingest_served_at,
    when_claimed={"status": "running"},
)


@dataclass(frozen=True)
class Lease:
    work: Work
    key: tuple[Any, ...]
    token: str
    failed_attempts: int
    granted_at: datetime

    @property
    def row(self) -> ColumnElement[bool]:
        return and_(*(part == value for part, value in zip(self.work.key, self.key, strict=True)))

    @property
    def held(self) -> ColumnElement[bool]:
        return self.row & (self.work.model.lease_token == self.token)


def claim(session: Session, work: Work, seconds: float) -> Lease | None:
    """Lease the most overdue work of the user who was served least recently."""
    model = work.model
    lapsed = cast(model.lease_token.is_not(None), Integer).label("lapsed")
    chosen = (
        select(*work.key, lapsed)
        .join(User, User.id == model.user_id)
        .where(work.waiting, work.readable)
        .order_by(work.served_at.nulls_first(), model.due_at)
        .limit(1)
        .with_for_update(of=model, skip_locked=True, key_share=True)
        .cte()
    )
    token = secrets.token_hex(12)
    row = session.execute(
        update(model)
        .where(*(part == chosen.c[part.key] for part in work.key))
        .values(lease_token=token, lease_until=_from_now(seconds), **work.when_claimed)
        .values(failed_attempts=model.failed_attempts + chosen.c.lapsed)
        .returning(
            model.user_id, model.failed_attempts, model.waiting_since, chosen.c.lapsed, func.now()
        )
        .returning(*work.key)
        .execution_options(synchronize_session=False)
    ).first()
    if row is None:
        return None
    user_id, failed_attempts, waiting_since, recovered, now, *key = row
    session.execute(update(User).where(User.id == user_id).values({work.served_at: func.now()}))
    name, waited = work.queue.name, (now - waiting_since).total_seconds()
    amounts = {f"{name}_turns": 1, f"{name}_wait": waited, f"{name}_recoveries": recovered}
    counters.add(session, **amounts)
    return Lease(work, tuple(key), token, failed_attempts, now)


def change(session: Session, lease: Lease, **values: object) -> None:
    """Write to the leased row, which stays locked to the end of the transaction."""
    model = lease.work.model
    statement = update(model).where(lease.held).values(**values).returning(model.failed_attempts)
    if session.scalar(statement.execution_options(synchronize_session=False)) is None:
        raise LeaseLost


def renew(session: Session, lease: Lease, seconds: float) -> None:
    change(session, lease, lease_until=_from_now(seconds))


def release(session: Session, lease: Lease, **values: object) -> None:
    change(session, lease, lease_token=None, lease_until=None, waiting_since=func.now(), **values)


def put_off(session: Session, lease: Lease, seconds: float) -> None:
    """Release the work so that nobody claims it for a while."""
    change(session, lease, lease_token=None, lease_until=_from_now(seconds))


def forgive_attempt(session: Session, lease: Lease) -> None:
    """The lease was lost to a pause or an outage, so the work is not to blame."""
    model = lease.work.model
    session.execute(
        update(model)
        .where(lease.row, model.failed_attempts > 0)
        .values(failed_attempts=model.failed_attempts - 1)
    )


def backlog(session: Session, work: Work) -> tuple[int, float]:
    """How many rows wait for a worker, and for how many seconds the oldest has."""
    oldest = func.extract("epoch", func.now() - func.min(work.model.waiting_since))
    query = select(func.count(), oldest).join_from(work.model, User).where(work.waiting)
    count, seconds = session.execute(query).one()
    return count, float(seconds or 0)


def _count_some(work: Work) -> ColumnElement[int]:
    some = select(*work.key).join_from(work.model, User).where(work.waiting).limit(MAX_WAKEUPS)
    return select(func.count()).select_from(some.subquery()).label(work.queue.name)


_WAITING = Prepared("waiting", select(_count_some(RUNS), _count_some(INGESTS)))
_IS_NEW_JOB = and_(RUNS.waiting, Run.index == 0, Run.slices == 0)
_NEW_JOB = Prepared("new_job", select(Run.index).join_from(Run, User).where(_IS_NEW_JOB).limit(1))
_HELD = {
    work: Prepared(
        f"held_{work.model.__tablename__}",
        select(work.key[0]).where(
            work.key[0] == bindparam("id"), work.model.lease_token == bindparam("token")
        ),
    )
    for work in (RUNS, INGESTS)
}


def check(database: Database, lease: Lease) -> None:
    if _HELD[lease.work].first(database, id=lease.key[0], token=lease.token) is None:
        raise LeaseLost


def waiting(database: Database) -> dict[Queue, int]:
    """How many rows wait in each queue, counted only up to `MAX_WAKEUPS`."""
    return dict(zip((RUNS.queue, INGESTS.queue), _WAITING.first(database), strict=True))


def new_job_waits(database: Database) -> bool:
    """Whether a job still waits for its first slice."""
    return _NEW_JOB.first(database) is not None


def unreadable(session: Session, work: Work) -> int:
    """How many rows wait for a worker of a later release."""
    return session.execute(select(func.count()).where(work.unfinished, ~work.readable)).scalar_one()


def _from_now(seconds: float) -> ColumnElement[datetime]:
    return func.clock_timestamp() + timedelta(seconds=seconds)
