"""What a job's cooperating runs have published for each other.

A snapshot is written with the checkpoint that made it, and never changes. So no fault can undo a
snapshot that another run has taken in. A run is blocked until each of the others has published the
snapshot that it awaits, or has ended.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, delete, func, insert, select, update
from sqlalchemy.orm import Session

from burstfront.store.database.models import Run, Snapshot


def publish(session: Session, job_id: str, run: int, number: int, data: bytes) -> None:
    session.execute(
        insert(Snapshot), {"job_id": job_id, "run": run, "number": number, "data": data}
    )


def of_other_runs(session: Session, job_id: str, run: int, number: int) -> Sequence[bytes]:
    query = select(Snapshot.data).filter_by(job_id=job_id, number=number).where(Snapshot.run != run)
    return session.scalars(query.order_by(Snapshot.run)).all()


def settle(
    session: Session, job_id: str, runs: Sequence[Any], due_at: ColumnElement[datetime]
) -> None:
    """Block and release the runs, and drop what all have taken in. Needs the job's lock.

    A released run is ahead of the others, so its turn comes no sooner than `due_at`.
    """
    going = {index: run for index, run in enumerate(runs) if not run.finished}
    ready = min((run.published for run in going.values()), default=0)
    waits = {index: (run.awaited or 0) > ready for index, run in going.items()}
    if changed := [index for index, run in going.items() if run.blocked != waits[index]]:
        statement = update(Run).filter_by(job_id=job_id).where(Run.index.in_(changed))
        values = {"blocked": ~Run.blocked, "waiting_since": func.now(), "due_at": due_at}
        session.execute(statement.values(values).execution_options(synchronize_session=False))
    needed = min((run.awaited or 0 for run in going.values()), default=0)
    session.execute(delete(Snapshot).filter_by(job_id=job_id).where(Snapshot.number < needed))


def delete_all(session: Session, job_id: str) -> None:
    session.execute(delete(Snapshot).filter_by(job_id=job_id))
