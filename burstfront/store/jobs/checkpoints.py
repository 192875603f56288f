"""Saving and restoring runs. A slice ends in one transaction, which needs the run's lease."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session, undefer

from burstfront.errors import Notice
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.checkpoint import (
    SEARCH_UPGRADED,
    Checkpoint,
    FoundPlan,
    HistoryPoint,
    Progress,
)
from burstfront.store.database.models import ArchivedPlan, Job, Run
from burstfront.store.errors import LeaseLost
from burstfront.store.jobs import archives, outcomes
from burstfront.store.maps.revisions import with_notices
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease
from burstfront.version import __version__


def leased_run(session: Session, lease: Lease) -> tuple[Job, Run]:
    row = session.execute(select(Job, Run).join_from(Run, Job).where(lease.held)).first()
    if row is None:
        raise LeaseLost
    return row[0], row[1]


def restore(session: Session, lease: Lease) -> Checkpoint | None:
    """In the format that it was saved in, which the search reads. None if the run begins."""
    query = select(Run).options(undefer(Run.state), undefer(Run.history))
    run = session.scalar(query.where(lease.held))
    if run is None:
        raise LeaseLost
    if run.state is None or run.format_version is None:
        return None
    plans = select(ArchivedPlan.serial, ArchivedPlan.id, ArchivedPlan.scores, ArchivedPlan.packed)
    rows = session.execute(plans.filter_by(job_id=run.job_id, run=run.index))
    return Checkpoint(
        format_version=run.format_version,
        state=run.state,
        plans=tuple(FoundPlan(row.serial, row.id, tuple(row.scores), row.packed) for row in rows),
        progress=Progress(run.fraction, run.bursts, run.steps, run.cpu_seconds),
        history=tuple(HistoryPoint(**point) for point in run.history),
        stop_reason=run.stop_reason,
        thinned=run.thinned,
        warnings=tuple(Notice(**notice) for notice in run.warnings),
    )


def set_axes(session: Session, lease: Lease, axes: Sequence[Axis]) -> None:
    """The box that hypervolumes are measured in, which is the same for every run of a job."""
    _lock_job(session, lease).axes = list(axes)


def save(
    session: Session, lease: Lease, checkpoint: Checkpoint, known: Set[int], stored_map: StoredMap
) -> Job:
    """`known` are the serials of the plans that are stored already."""
    job = _lock_job(session, lease)
    # A job's next turn comes after as many others as it has runs, so that jobs share evenly.
    rest = timedelta(seconds=len(job.run_bursts))
    leases.release(
        session,
        lease,
        **asdict(checkpoint.progress),
        finished=checkpoint.stop_reason is not None,
        stop_reason=checkpoint.stop_reason,
        thinned=checkpoint.thinned,
        format_version=checkpoint.format_version,
        state=checkpoint.state,
        history=[asdict(point) for point in checkpoint.history],
        warnings=[asdict(notice) for notice in checkpoint.warnings],
        stored_bytes=len(checkpoint.state) + sum(len(plan.packed) for plan in checkpoint.plans),
        slices=Run.slices + 1,
        failed_attempts=0,
        due_at=func.now() + rest,
    )
    changed = not known or known != {plan.serial for plan in checkpoint.plans}
    if changed:
        archives.write(session, lease, checkpoint.plans, known)
        outcomes.merge_frontier(session, job, archives.read(session, job, lease, checkpoint.plans))
    _note_turn(job, lease)
    outcomes.add_up(session, job, stored_map)
    return job


def end_run(session: Session, lease: Lease, error: Mapping[str, Any], stored_map: StoredMap) -> Job:
    """The run found no plan. The job's other runs still may."""
    job = _lock_job(session, lease)
    leases.release(session, lease, finished=True, fraction=1.0, error=error)
    _note_turn(job, lease)
    outcomes.add_up(session, job, stored_map)
    return job


def fail_job(session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
    job = _lock_job(session, lease)
    leases.release(session, lease)
    job.error = dict(error)
    outcomes.close(session, job, "failed", None)


def _note_turn(job: Job, lease: Lease) -> None:
    """A job that only waited under an earlier version is wholly this one's work."""
    if job.started_at is None:
        job.started_at, job.version = lease.granted_at, __version__
    elif job.version != __version__:
        job.warnings = with_notices(job.warnings, [asdict(SEARCH_UPGRADED)])


def _lock_job(session: Session, lease: Lease) -> Job:
    job = outcomes.lock(session, lease.key[0])
    if job is None:
        raise LeaseLost
    return job
