"""What a user may hold, and what they do."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from burstfront.settings import Settings
from burstfront.store.accounts import ledger
from burstfront.store.database.connection import wait_for_lock
from burstfront.store.database.models import UNFINISHED, Job, Map
from burstfront.store.errors import StorageFull, TooManyJobs


class Quotas(NamedTuple):
    waiting_jobs: int
    cpu_seconds: int
    cpu_seconds_per_day: int
    stored_bytes: int
    requests_per_minute: int

    @classmethod
    def of(cls, settings: Settings, own: Mapping[str, int]) -> "Quotas":
        """The server's quotas, but for those that the user has of their own."""
        return cls(*(own.get(name, getattr(settings, f"quota_{name}")) for name in cls._fields))


def waiting_jobs(session: Session, user_id: str) -> int:
    query = select(func.count()).where(Job.user_id == user_id, Job.status.in_(UNFINISHED))
    return session.execute(query).scalar_one()


def stored_bytes(session: Session, user_id: str) -> int:
    maps, jobs = (
        select(func.coalesce(func.sum(model.stored_bytes), 0)).where(model.user_id == user_id)
        for model in (Map, Job)
    )
    total = select(maps.scalar_subquery() + jobs.scalar_subquery() + ledger.plan_bytes(user_id))
    return int(session.execute(total).scalar_one())


def check_waiting_jobs(session: Session, user_id: str, quotas: Quotas) -> None:
    """Call with the new job already added."""
    wait_for_lock(session, user_id)
    if waiting_jobs(session, user_id) > quotas.waiting_jobs:
        raise TooManyJobs(
            f"Your quota `waiting_jobs` allows {quotas.waiting_jobs:,} queued or running jobs. "
            "Wait for one to finish, or cancel one."
        )


def check_storage(session: Session, user_id: str, quotas: Quotas) -> None:
    """Call with the new data already added. The lock keeps two from both taking the last room."""
    wait_for_lock(session, user_id)
    needed = stored_bytes(session, user_id)
    if needed > quotas.stored_bytes:
        raise StorageFull(
            f"This would bring your stored data to {needed:,} bytes, and your quota `stored_bytes` "
            f"is {quotas.stored_bytes:,}. Delete maps, jobs or plans that you no longer need."
        )
