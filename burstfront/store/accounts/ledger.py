"""Running totals of what a user has used, where adding it up anew would be slow or wrong."""

from sqlalchemy import Date, ScalarSelect, case, cast, func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from burstfront.store.database.models import Ledger

_TODAY = cast(func.timezone("UTC", func.now()), Date)
_CPU_TODAY = case((Ledger.cpu_day >= _TODAY, Ledger.cpu_seconds), else_=0.0)


def plan_bytes(user_id: str) -> ScalarSelect[int]:
    total = func.coalesce(func.sum(Ledger.plan_bytes), 0)
    return select(total).where(Ledger.user_id == user_id).scalar_subquery()


def add_plan_bytes(session: Session, user_id: str, size: int) -> None:
    row = insert(Ledger).values(user_id=user_id, plan_bytes=size)
    total = {"plan_bytes": Ledger.plan_bytes + size}
    session.execute(row.on_conflict_do_update(index_elements=["user_id"], set_=total))


def cpu_seconds_today(session: Session, user_id: str) -> float:
    """Since midnight UTC. Deleting a job gives none of it back."""
    return session.scalar(select(_CPU_TODAY).where(Ledger.user_id == user_id)) or 0.0


def add_cpu_seconds(session: Session, user_id: str, seconds: float) -> float:
    """Returns today's total."""
    row = insert(Ledger).values(user_id=user_id, cpu_day=_TODAY, cpu_seconds=seconds)
    total = {"cpu_day": func.greatest(Ledger.cpu_day, _TODAY), "cpu_seconds": _CPU_TODAY + seconds}
    statement = row.on_conflict_do_update(index_elements=["user_id"], set_=total)
    return session.connection().execute(statement.returning(Ledger.cpu_seconds)).scalar_one()
