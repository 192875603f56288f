"""A job as the sum of its runs: its frontier, its progress and its end.

All of this needs the job's lock, which is taken before that of any of its runs.
"""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from burstfront.export.documents import start_summaries
from burstfront.job.outcome import Outcome, RunEnd, conclude
from burstfront.plan import Plan
from burstfront.search.archive.frontier import merge_runs
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.bounds import objective_bounds
from burstfront.spec.request import JobRequest
from burstfront.store.database.connection import allow_pause
from burstfront.store.database.models import UNFINISHED, ArchivedPlan, Job, Run
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs
from burstfront.store.jobs.archives import ScoredRow
from burstfront.store.maps.revisions import with_notices
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.problem_details import problem
from burstfront.store.webhooks import outbox

_MERGE_SECONDS_PER_PLAN = 0.001


def lock(session: Session, job_id: str) -> Job | None:
    return session.get(Job, job_id, with_for_update={"key_share": True})


def cancel(session: Session, job_id: str, stored_map: StoredMap) -> Job:
    """The frontier stays as of the last checkpoints. A job that has ended is left as it is."""
    job = lock(session, job_id)
    if job is None:
        raise NotFound.of("job")
    if job.status in UNFINISHED:
        _outcome(session, job, _runs(session, job), stored_map, "cancelled")
        close(session, job, "cancelled", "cancelled")
    return job


def merge_frontier(session: Session, job: Job, archives: Sequence[Sequence[ScoredRow]]) -> None:
    request, axes = JobRequest.model_validate(job.request), [Axis(*axis) for axis in job.axes]
    if (seconds := _MERGE_SECONDS_PER_PLAN * sum(map(len, archives))) > 2:
        allow_pause(session, seconds)
    merged = merge_runs(archives, axes, request.max_plans)
    start_scores = [list(start["scores"].values()) for start in job.starts]
    summaries = start_summaries(request, axes, start_scores, merged.plans, jobs.start_measures(job))
    job.frontier = [[plan.run, plan.serial] for plan in merged.plans]
    job.frontier_size = len(merged.plans)
    job.frontier_revision += 1
    job.starts = [summary.model_dump() for summary in summaries]
    job.agreement = merged.agreement.model_dump() if merged.agreement else None
    job.thinned = merged.thinned


def add_up(session: Session, job: Job, stored_map: StoredMap) -> None:
    """Sum the runs' counters, and end the job if they are done or past its quota."""
    runs = _runs(session, job)
    if not job.bounds:
        job.bounds = objective_bounds(stored_map.graph, JobRequest.model_validate(job.request))
    job.status = "running"
    job.revision += 1
    job.run_bursts = [run.bursts for run in runs]
    job.bursts, job.steps = sum(job.run_bursts), sum(run.steps for run in runs)
    job.cpu_seconds = sum(run.cpu_seconds for run in runs)
    job.fraction = statistics.fmean(run.fraction for run in runs)
    job.thinned = job.thinned or any(run.thinned for run in runs)
    job.warnings = with_notices(job.warnings, [notice for run in runs for notice in run.warnings])
    if all(run.finished for run in runs):
        _finish(session, job, runs, stored_map)
    elif job.cpu_seconds >= job.cpu_quota:
        detail = (
            f"The search was stopped at your quota `cpu_seconds` of {job.cpu_quota:,.0f} per job. "
            'To carry on, submit another with "start": [{"job": ID}].'
        )
        _warn(job, "cpu_quota", detail)
        _finish(session, job, runs, stored_map, "cpu_quota")
    else:
        job.stored_bytes = job.request_bytes + sum(run.stored_bytes for run in runs)


def close(session: Session, job: Job, status: str, stop_reason: str | None) -> None:
    """End every lease, and keep only what results need."""
    ended = {"finished": True, "lease_token": None, "lease_until": None, "state": None}
    session.execute(update(Run).filter_by(job_id=job.id).values(ended))
    dropped = delete(ArchivedPlan).filter_by(job_id=job.id).where(~jobs.is_among(job.frontier))
    session.execute(dropped.execution_options(synchronize_session=False))
    job.status, job.stop_reason = status, stop_reason
    job.revision += 1
    job.finished_at = session.scalar(select(func.clock_timestamp()))
    plan_bytes = select(func.sum(func.length(ArchivedPlan.packed))).filter_by(job_id=job.id)
    job.stored_bytes = job.request_bytes + (session.scalar(plan_bytes) or 0)
    outbox.announce(session, job)


def _runs(session: Session, job: Job) -> Sequence[Run]:
    with session.no_autoflush:
        return session.scalars(select(Run).filter_by(job_id=job.id).order_by(Run.index)).all()


def _finish(
    session: Session,
    job: Job,
    runs: Sequence[Run],
    stored_map: StoredMap,
    cut_short_by: str | None = None,
) -> None:
    outcome = _outcome(session, job, runs, stored_map, cut_short_by)
    job.fraction = 1.0
    if outcome.failure:
        job.error = next((run.error for run in runs if run.error), problem(422, outcome.failure))
    close(session, job, "failed" if outcome.failure else "succeeded", outcome.stop_reason)


def _outcome(
    session: Session, job: Job, runs: Sequence[Run], stored_map: StoredMap, cut_short_by: str | None
) -> Outcome:
    """Adds the outcome's warnings to the job."""
    ends = [RunEnd(run.stop_reason, run.error["detail"] if run.error else None) for run in runs]
    plans = _plans(session, job)
    outcome = conclude(ends, job.frontier_size, plans, stored_map.graph, cut_short_by)
    job.warnings = with_notices(job.warnings, [asdict(notice) for notice in outcome.warnings])
    return outcome


def _plans(session: Session, job: Job) -> Iterator[tuple[str, Plan]]:
    """Each assignment is read when it is wanted, so the transaction never looks abandoned."""
    for plan in jobs.frontier(session, job):
        yield plan.id, jobs.unpack(job, plan)


def _warn(job: Job, code: str, detail: str) -> None:
    job.warnings = with_notices(job.warnings, [{"code": code, "detail": detail}])
