"""Submitting, reading and deleting jobs."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import (
    ARRAY,
    BigInteger,
    ColumnElement,
    bindparam,
    delete,
    func,
    insert,
    inspect,
    literal,
    or_,
    select,
    tuple_,
)
from sqlalchemy.orm import Session, undefer

from burstfront.errors import Notice
from burstfront.plan import Label, Plan, unpack_assignment
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.request import JobRequest
from burstfront.spec.results import StartSummary
from burstfront.store.accounts.quotas import Quotas, check_storage, check_waiting_jobs
from burstfront.store.database.connection import Database
from burstfront.store.database.models import ArchivedPlan, Job, Run, SavedPlan, Start
from burstfront.store.database.prepared import Prepared
from burstfront.store.errors import MapChanged, NotFound
from burstfront.store.jobs.starts import Copies
from burstfront.store.maps import revisions
from burstfront.store.maps.visibility import hold_for_use
from burstfront.store.queue.idempotency import Submission, earlier
from burstfront.version import __version__

# A run's row and its history, roughly.
_RUN_BYTES = 5_000
# New runs go before the user's older ones, so that every job soon has a first frontier.
_HEAD_START = timedelta(days=1)
_RUN_SPACING = timedelta(seconds=1)
_EXPIRED_PER_SWEEP = 200


def _all_but(name: str, *left_out: str) -> Prepared:
    columns = (each.label(key) for key, each in inspect(Job).columns.items() if key not in left_out)
    return Prepared(name, select(*columns).where(Job.id == bindparam("job")))


_STATUS = _all_but("job_status", "frontier")
_BRIEF = _all_but("job_brief", "frontier", "request", "starts")


@dataclass(frozen=True)
class NewJob:
    """A request that was checked against a revision of its map."""

    request: JobRequest
    map_revision: int
    starts: Copies
    # None if they are left to a worker.
    start_summaries: Sequence[StartSummary] | None
    labels: Sequence[Label]
    axes: Sequence[Axis]
    warnings: Sequence[Notice]
    name: str | None
    metadata: dict[str, str]
    parent_id: str | None


def submit(session: Session, submission: Submission, quotas: Quotas, new: NewJob) -> Job:
    """Queue a job, or return the one that an earlier try queued."""
    if job := earlier(session, Job, submission):
        return job
    request = new.request
    map_row = hold_for_use(session, request.map, submission.user_id)
    if map_row.revision != new.map_revision:
        raise MapChanged
    size = len(request.model_dump_json()) + new.starts.size + _RUN_BYTES * request.runs
    job = Job(
        **submission._asdict(),
        name=new.name,
        user_metadata=new.metadata,
        map_id=map_row.id,
        map_revision=map_row.revision,
        map_checksum=map_row.checksum,
        map_name=map_row.name,
        has_shapes=map_row.has_shapes,
        version=__version__,
        request=request.model_dump(mode="json"),
        districts=request.districts,
        objective_names=[objective.name for objective in request.objectives],
        cpu_quota=quotas.cpu_seconds,
        daily_cpu_quota=quotas.cpu_seconds_per_day,
        parent_id=new.parent_id,
        labels=list(new.labels),
        axes=list(new.axes),
        starts=[summary.model_dump() for summary in new.start_summaries or ()],
        start_count=new.starts.count,
        has_unscored_starts=new.start_summaries is None,
        run_bursts=[0] * request.runs,
        warnings=revisions.with_notices([], [asdict(notice) for notice in new.warnings]),
        request_bytes=size,
        stored_bytes=size,
    )
    session.add(job)
    session.flush()
    check_waiting_jobs(session, job.user_id, quotas)
    check_storage(session, job.user_id, quotas)
    new.starts.insert(session, job.id)
    first_due = job.created_at - _HEAD_START
    runs = [
        {
            "index": index,
            "due_at": first_due + index * _RUN_SPACING,
            "blocked": job.has_unscored_starts and index > 0,
        }
        for index in range(request.runs)
    ]
    session.execute(insert(Run).values(job_id=job.id, user_id=job.user_id), runs)
    return job


def brief_row(database: Database, job_id: str) -> Job:
    """Like `status_row`, without the columns that may be large."""
    row = _BRIEF.first(database, job=job_id)
    if row is None:
        raise NotFound.of("job")
    return row


def get(session: Session, job_id: str) -> Job:
    job = session.get(Job, job_id)
    if job is None:
        raise NotFound.of("job")
    return job


def status_row(database: Database, job_id: str) -> Job:
    """A read-only row with the attributes of `get`'s, but for `frontier`, at less cost."""
    row = _STATUS.first(database, job=job_id)
    if row is None:
        raise NotFound.of("job")
    return row


def has_metadata(model: type[Job | SavedPlan], pair: str) -> ColumnElement[bool]:
    """`pair` is KEY:VALUE, either of which may hold colons too."""
    colons = (at for at, character in enumerate(pair) if character == ":")
    return or_(*(model.user_metadata.contains({pair[:at]: pair[at + 1 :]}) for at in colons))


def starts(session: Session, job_id: str, position: int | None = None) -> list[Plan]:
    query = select(Start).filter_by(job_id=job_id).order_by(Start.position)
    rows = session.scalars(query if position is None else query.filter_by(position=position))
    return [Plan(tuple(row.labels), unpack_assignment(row.packed)) for row in rows]


def start_figures(summaries: Sequence[Any]) -> tuple[list[list[float]], list[list[float]]]:
    """Each start's scores, and each one's measures. A job of the first release has no measures."""
    return (
        [list(start["scores"].values()) for start in summaries],
        [list(start.get("measures", {}).values()) for start in summaries],
    )


def request_of(session: Session, job_id: str) -> JobRequest | None:
    found = session.scalar(select(Job.request).filter_by(id=job_id))
    return None if found is None else JobRequest.model_validate(found)


def frontier(
    session: Session, job: Job, assignments: bool = False, plan_ids: Sequence[str] = ()
) -> list[ArchivedPlan]:
    """The job's plans, best first. Read them in the snapshot that `job` was read in."""
    query = select(ArchivedPlan).filter_by(job_id=job.id)
    members = [tuple(member) for member in job.frontier]
    query = query.where(ArchivedPlan.id.in_(plan_ids) if plan_ids else is_among(members))
    if assignments:
        query = query.options(undefer(ArchivedPlan.packed))
    found = {(plan.run, plan.serial): plan for plan in session.scalars(query)}
    return [found[member] for member in members if member in found]


def is_among(members: Sequence[Sequence[int]]) -> ColumnElement[bool]:
    """Whether a plan is one of these pairs of run and serial. A long IN list is slow to plan."""
    runs, serials = ([member[part] for member in members] for part in (0, 1))
    pairs = select(*(func.unnest(literal(part, ARRAY(BigInteger))) for part in (runs, serials)))
    return tuple_(ArchivedPlan.run, ArchivedPlan.serial).in_(pairs)


def unpack(job: Job, plan: ArchivedPlan) -> Plan:
    return Plan(tuple(job.labels), unpack_assignment(plan.packed))


def histories(session: Session, job_id: str) -> Sequence[list[object]]:
    return session.scalars(select(Run.history).filter_by(job_id=job_id).order_by(Run.index)).all()


def samples(session: Session, job_id: str) -> Sequence[bytes | None]:
    return session.scalars(select(Run.samples).filter_by(job_id=job_id).order_by(Run.index)).all()


def delete_job(session: Session, job_id: str, map_id: str) -> None:
    """A worker in the middle of a slice finds its lease gone, and writes nothing."""
    if map_row := revisions.lock(session, map_id):
        session.execute(delete(Job).filter_by(id=job_id))
        revisions.prune(session, map_row)


def expired(session: Session, days: float) -> list[tuple[str, str]]:
    """Some of the jobs that ended that long ago, each with its map."""
    old = Job.finished_at < func.now() - timedelta(days=days)
    rows = session.execute(select(Job.id, Job.map_id).where(old).limit(_EXPIRED_PER_SWEEP))
    return [(job_id, map_id) for job_id, map_id in rows]
