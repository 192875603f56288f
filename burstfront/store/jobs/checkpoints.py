"""Saving and restoring runs. A slice ends in one transaction, which needs the run's lease.

All that is slow to compute is ready before that transaction begins.
"""

import contextlib
import time
from collections.abc import Mapping, Sequence, Set
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session, undefer

from burstfront.errors import Notice
from burstfront.job.outcome import Outcome, RunEnd
from burstfront.search.bounds import objective_bounds
from burstfront.search.checkpoint import (
    SEARCH_UPGRADED,
    Checkpoint,
    FoundPlan,
    HistoryPoint,
    Progress,
)
from burstfront.store.database.connection import Database
from burstfront.store.database.models import ArchivedPlan, Job, Run
from burstfront.store.errors import LeaseLost, NotFound
from burstfront.store.jobs import archives, merging, outcomes, snapshots, starts
from burstfront.store.jobs.merging import Merge, Merger, Stale, Unsaved
from burstfront.store.maps.revisions import with_notices
from burstfront.store.queue import counters, leases
from burstfront.store.queue.leases import Lease
from burstfront.version import __version__

# A try fails only because another run has saved meanwhile, and few can once a job is about to end.
_TRIES = 100
_NO_TIME_TO_SEARCH = "Scoring the starting plans used up your quota of CPU time. Give fewer."


@dataclass(frozen=True)
class Stored:
    """What PostgreSQL holds of a run. `is_restored`: it has not been saved since it was read."""

    serials: Set[int] = frozenset()
    progress: Progress = field(default=Progress(0.0, 0, 0, 0.0))
    is_restored: bool = False
    published: int = 0

    @classmethod
    def of(cls, checkpoint: Checkpoint, is_restored: bool = False) -> "Stored":
        serials = {plan.serial for plan in checkpoint.plans}
        return cls(serials, checkpoint.progress, is_restored, checkpoint.published)


@dataclass(frozen=True)
class _Change:
    """What a slice's transaction writes: the run's `columns`, its new `plans` and the counters."""

    run: Unsaved
    columns: dict[str, Any]
    has_changed: bool = False
    plans: Sequence[archives.Statement] = ()
    first_free_serial: int | None = None
    work_done: Mapping[str, float] = field(default_factory=dict)
    start_seconds: float = 0
    snapshot: bytes | None = None


def leased_run(session: Session, lease: Lease) -> tuple[Job, Run]:
    query = select(Job, Run).join_from(Run, Job).options(*outcomes.WITHOUT_LARGE_COLUMNS)
    row = session.execute(query.where(lease.held)).first()
    if row is None:
        raise LeaseLost
    return row[0], row[1]


def restore(session: Session, lease: Lease) -> Checkpoint | None:
    """In the format that it was saved in, which the search reads. None if the run begins."""
    query = select(Run).options(
        *map(undefer, (Run.state, Run.history, Run.archive_index, Run.samples))
    )
    run = session.scalar(query.where(lease.held))
    if run is None:
        raise LeaseLost
    if run.state is None or run.format_version is None:
        return None
    plans = select(ArchivedPlan.serial, ArchivedPlan.id, ArchivedPlan.scores, ArchivedPlan.packed)
    rows = session.execute(plans.filter_by(job_id=run.job_id, run=run.index)).all()
    if run.archive_index:
        kept = {row.serial for row in archives.unpack_index(run.index, run.archive_index)}
        rows = [row for row in rows if row.serial in kept]
    return Checkpoint(
        format_version=run.format_version,
        state=run.state,
        plans=tuple(FoundPlan(row.serial, row.id, tuple(row.scores), row.packed) for row in rows),
        progress=Progress(run.fraction, run.bursts, run.steps, run.cpu_seconds),
        history=tuple(HistoryPoint(**point) for point in run.history),
        stop_reason=run.stop_reason,
        thinned=run.thinned,
        warnings=tuple(Notice(**notice) for notice in run.warnings),
        published=run.published,
        awaited=run.awaited,
        samples=run.samples or b"",
    )


def save(
    merger: Merger, lease: Lease, checkpoint: Checkpoint, stored: Stored, start_seconds: float = 0
) -> Job:
    """Write the run, and release its lease. If that ends the job, close the job.

    `start_seconds` of CPU time went into the job's starts, and not into the run.
    """
    plans, runs = checkpoint.plans, merger.request.runs
    serials, before, after = {plan.serial for plan in plans}, stored.progress, checkpoint.progress
    columns = {
        **asdict(after),
        "finished": checkpoint.stop_reason is not None,
        "stop_reason": checkpoint.stop_reason,
        "thinned": checkpoint.thinned,
        "format_version": checkpoint.format_version,
        "state": checkpoint.state,
        "history": [asdict(point) for point in checkpoint.history],
        "warnings": [asdict(notice) for notice in checkpoint.warnings],
        "samples": checkpoint.samples or None,
        "stored_bytes": sum(map(len, (checkpoint.state, checkpoint.samples)))
        + sum(len(plan.packed) for plan in plans),
        "slices": Run.slices + 1,
        "failed_attempts": 0,
        "published": checkpoint.published,
        "awaited": checkpoint.awaited or Run.awaited,
        "due_at": _next_turn(runs),
    }
    has_changed = serials != stored.serials
    if has_changed and runs > 1:
        columns["archive_index"] = archives.pack_index(plans)
    work_done = {
        name: getattr(after, name) - getattr(before, name)
        for name in ("bursts", "steps", "cpu_seconds")
    }
    last_stored = max(stored.serials, default=-1)
    newer = [serial for serial in serials if serial > last_stored]
    change = _Change(
        Unsaved(lease.key[1], plans, RunEnd(checkpoint.stop_reason, None)),
        columns,
        has_changed,
        archives.encode(plans, stored.serials),
        min(newer, default=None) if stored.is_restored else None,
        work_done,
        start_seconds,
        checkpoint.snapshot if checkpoint.published > stored.published else None,
    )
    return _commit(merger, lease, change)


def save_starts(
    database: Database,
    lease: Lease,
    scored: Sequence[starts.Scored],
    notices: Sequence[Notice],
    cpu_seconds: float,
) -> Job:
    """End a slice that scored starts. It counts against the quotas as a slice of search does."""
    with database.transaction() as session:
        job = lock_job(session, lease)
        leases.release(session, lease, failed_attempts=0, due_at=func.now())
        starts.add_scores(session, job, scored)
        job.warnings = with_notices(job.warnings, [asdict(notice) for notice in notices])
        job.start_cpu_seconds += cpu_seconds
        runs = outcomes.runs_of(session, job.id)
        has_met_quota = outcomes.charge(session, job, outcomes.cpu_seconds(job, runs))
        note_turn(job, lease)
        outcomes.add_up(job, runs)
        if has_met_quota:
            outcomes.finish(session, job, runs, Outcome("cpu_quota", _NO_TIME_TO_SEARCH, []))
        counters.add(session, cpu_seconds=cpu_seconds)
    return job


def end_run(merger: Merger, lease: Lease, error: Mapping[str, Any]) -> Job:
    """The run found no plan. The job's other runs still may."""
    run = Unsaved(lease.key[1], (), RunEnd(None, error["detail"]))
    columns = {"finished": True, "fraction": 1.0, "error": error}
    return _commit(merger, lease, _Change(run, columns))


def fail_job(session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
    job = lock_job(session, lease)
    leases.release(session, lease)
    job.error = dict(error)
    outcomes.close(session, job, "failed", None)


def lock_job(session: Session, lease: Lease) -> Job:
    job = outcomes.lock(session, lease.key[0])
    if job is None:
        raise LeaseLost
    return job


def note_turn(job: Job, lease: Lease) -> None:
    """A job that only waited under an earlier version is wholly this one's work."""
    if job.started_at is None:
        job.started_at, job.version = lease.granted_at, __version__
    elif job.version != __version__:
        job.warnings = with_notices(job.warnings, [asdict(SEARCH_UPGRADED)])


def _commit(merger: Merger, lease: Lease, change: _Change) -> Job:
    """Only under the lock is it sure whether this ends the job, which then needs a last merge."""
    run, job = change.run, merger.job
    bounds = job.bounds or objective_bounds(merger.stored_map.graph, merger.request)
    final = any(run.end) and merger.request.runs == 1
    seconds = change.work_done.get("cpu_seconds", 0)
    is_unmerged = change.has_changed or job.has_unmerged_plans
    is_due = is_unmerged and merger.is_due(len(run.plans), seconds)
    for _ in range(_TRIES):
        with contextlib.suppress(Stale):
            try:
                merge = merger.merge(run, final) if final or is_due else None
            except NotFound:
                raise LeaseLost from None
            with merger.database.transaction() as session:
                began = time.perf_counter()
                job = lock_job(session, lease)
                job.bounds, job.axes = bounds, [list(axis) for axis in merger.axes]
                with session.no_autoflush:
                    _write(session, lease, job, change, merge, merger.request.cooperates)
                session.flush()
                taken = time.perf_counter() - began
                counters.add(session, checkpoints=1, checkpoint_seconds=taken, **change.work_done)
            return job
        final = True
    raise Stale


def _write(
    session: Session, lease: Lease, job: Job, change: _Change, merge: Merge | None, cooperates: bool
) -> None:
    own = change.run.index
    leases.release(session, lease, **change.columns)
    runs = outcomes.runs_of(session, job.id)
    job.start_cpu_seconds += change.start_seconds
    has_met_quota = outcomes.charge(session, job, outcomes.cpu_seconds(job, runs))
    is_over = has_met_quota or all(run.finished for run in runs)
    if merge and merge.frontier_revision != job.frontier_revision:
        merge = None
    is_merged = merge is not None and _has_seen_all(merge, runs, own)
    if is_over and not (is_merged and merge and merge.outcome):
        raise Stale
    if change.first_free_serial is not None:
        archives.free_serials(session, job.id, own, change.first_free_serial)
    archives.insert(session, job.id, own, change.plans)
    if change.snapshot is not None:
        snapshots.publish(session, job.id, own, runs[own].published, change.snapshot)
    if cooperates and (change.snapshot is not None or runs[own].finished):
        # Just after this run, so that each goes back to the worker that has it in memory.
        snapshots.settle(session, job.id, runs, _next_turn(len(runs) + 0.001))
    if merge:
        merging.publish(session, job, merge)
    job.has_unmerged_plans = not is_merged and (job.has_unmerged_plans or change.has_changed)
    note_turn(job, lease)
    outcomes.add_up(job, runs)
    if is_over and merge and merge.outcome:
        outcomes.finish(session, job, runs, merge.outcome)


def _next_turn(runs: float) -> ColumnElement[datetime]:
    """A job's next turn comes after as many others as it has runs, so that jobs share evenly."""
    return func.now() + timedelta(seconds=runs)


def _has_seen_all(merge: Merge, runs: Sequence[outcomes.RunRow], own: int) -> bool:
    return all(
        index == own or seen == (runs[index].slices, runs[index].finished)
        for index, seen in enumerate(merge.seen)
    )
