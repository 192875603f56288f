"""A job as the sum of its runs: its progress and its end.

Changing a job needs its lock, which is taken before that of any of its runs.
"""

import contextlib
import math
import statistics
from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from sqlalchemy import Row, delete, func, select, update
from sqlalchemy.orm import Session, defer

from burstfront.job.outcome import Outcome
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.request import JobRequest
from burstfront.store.accounts import ledger
from burstfront.store.database.connection import Database
from burstfront.store.database.models import UNFINISHED, ArchivedPlan, Job, Run
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs, merging, snapshots, starts
from burstfront.store.maps.revisions import with_notices
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.problem_details import problem
from burstfront.store.webhooks import outbox

# Either may take megabytes.
WITHOUT_LARGE_COLUMNS = (defer(Job.request), defer(Job.starts))
# If the API dies while it cancels a job, the job goes on after this time.
_CANCELLING = timedelta(minutes=1)
_CANCEL_TRIES = 5

RunRow = Row[*tuple[Any, ...]]


def lock(session: Session, job_id: str) -> Job | None:
    return session.get(
        Job, job_id, options=WITHOUT_LARGE_COLUMNS, with_for_update={"key_share": True}
    )


def runs_of(session: Session, job_id: str) -> Sequence[RunRow]:
    query = select(Run.slices, Run.finished, Run.bursts, Run.steps, Run.cpu_seconds, Run.fraction)
    query = query.add_columns(Run.thinned, Run.warnings, Run.error, Run.stored_bytes)
    query = query.add_columns(Run.published, Run.awaited, Run.blocked)
    return session.connection().execute(query.filter_by(job_id=job_id).order_by(Run.index)).all()


def cpu_seconds(job: Job, runs: Sequence[RunRow]) -> float:
    return job.start_cpu_seconds + sum(run.cpu_seconds for run in runs)


def charge(session: Session, job: Job, total: float) -> bool:
    """Count what the job's CPU time has grown by. Returns whether that meets either quota."""
    today = ledger.add_cpu_seconds(session, job.user_id, total - job.cpu_seconds)
    return total >= job.cpu_quota or today >= (job.daily_cpu_quota or math.inf)


def add_up(job: Job, runs: Sequence[RunRow]) -> None:
    job.status = "running"
    job.revision += 1
    job.run_bursts = [run.bursts for run in runs]
    job.bursts, job.steps = sum(job.run_bursts), sum(run.steps for run in runs)
    job.cpu_seconds = cpu_seconds(job, runs)
    job.fraction = statistics.fmean(run.fraction for run in runs)
    job.thinned = job.thinned or any(run.thinned for run in runs)
    job.warnings = with_notices(job.warnings, [notice for run in runs for notice in run.warnings])
    job.stored_bytes = job.request_bytes + sum(run.stored_bytes for run in runs)


def finish(session: Session, job: Job, runs: Sequence[RunRow], outcome: Outcome) -> None:
    """Its runs have ended, or it has met its quota. Its last merge must be published."""
    notices = [asdict(notice) for notice in outcome.warnings]
    if outcome.stop_reason == "cpu_quota":
        quota = f"`cpu_seconds` of {job.cpu_quota:,.0f} per job"
        if job.cpu_seconds < job.cpu_quota and job.daily_cpu_quota:
            quota = f"`cpu_seconds_per_day` of {job.daily_cpu_quota:,.0f}, until midnight UTC"
        detail = (
            f"The search was stopped at your quota {quota}. "
            'To carry on, submit another with "start": [{"job": ID}].'
        )
        notices.insert(0, {"code": "cpu_quota", "detail": detail})
    job.warnings, job.fraction = with_notices(job.warnings, notices), 1.0
    if outcome.failure:
        job.error = next((run.error for run in runs if run.error), problem(422, outcome.failure))
    close(session, job, "failed" if outcome.failure else "succeeded", outcome.stop_reason)


def cancel(database: Database, found: Job, stored_map: StoredMap) -> None:
    """The frontier is that of the last checkpoints. A job that has ended is left as it is."""
    request, axes = JobRequest.model_validate(found.request), [Axis(*axis) for axis in found.axes]
    merger = merging.Merger(database, found, request, axes, stored_map)
    for _ in range(_CANCEL_TRIES):
        with database.transaction() as session:
            if _lock_unfinished(session, found.id) is None:
                return
            held_back = {"lease_token": None, "lease_until": func.now() + _CANCELLING}
            session.execute(update(Run).filter_by(job_id=found.id).values(held_back))
        with contextlib.suppress(merging.Stale):
            merge = merger.merge(None, final=True, cut_short_by="cancelled")
            with database.transaction() as session:
                return _end_as_cancelled(session, found.id, merge)
    raise merging.Stale


def close(session: Session, job: Job, status: str, stop_reason: str | None) -> None:
    """End every lease, and keep only what results need."""
    ended = dict.fromkeys(("lease_token", "lease_until", "state", "archive_index"))
    session.execute(update(Run).filter_by(job_id=job.id).values(finished=True, **ended))
    dropped = delete(ArchivedPlan).filter_by(job_id=job.id).where(~jobs.is_among(job.frontier))
    session.execute(dropped.execution_options(synchronize_session=False))
    starts.forget_mended(session, job.id)
    snapshots.delete_all(session, job.id)
    job.status, job.stop_reason = status, stop_reason
    job.revision += 1
    job.finished_at = session.scalar(select(func.clock_timestamp()))
    plan_bytes = select(func.sum(func.length(ArchivedPlan.packed))).filter_by(job_id=job.id)
    sample_bytes = select(func.sum(func.length(Run.samples))).filter_by(job_id=job.id)
    kept = (session.scalar(query) or 0 for query in (plan_bytes, sample_bytes))
    job.stored_bytes = job.request_bytes + sum(kept)
    outbox.announce(session, job)


def _lock_unfinished(session: Session, job_id: str) -> Job | None:
    job = lock(session, job_id)
    if job is None:
        raise NotFound.of("job")
    return job if job.status in UNFINISHED else None


def _end_as_cancelled(session: Session, job_id: str, merge: merging.Merge) -> None:
    job = _lock_unfinished(session, job_id)
    if job is None:
        return
    if job.frontier_revision != merge.frontier_revision:
        raise merging.Stale
    assert merge.outcome
    merging.publish(session, job, merge)
    job.thinned = job.thinned or any(run.thinned for run in runs_of(session, job_id))
    job.warnings = with_notices(job.warnings, [asdict(each) for each in merge.outcome.warnings])
    close(session, job, "cancelled", "cancelled")
