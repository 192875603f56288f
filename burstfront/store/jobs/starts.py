"""A job's own copies of its starting plans, and what a worker found out about them.

The API scores a few starts itself. More are left to the job's first run, in slices, and its other
runs are blocked until then.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import ColumnElement, func, insert, select, text, update
from sqlalchemy.dialects.postgresql import aggregate_order_by
from sqlalchemy.orm import Session

from burstfront.plan import PackedPlan, Plan, pack_assignment
from burstfront.spec.request import SearchRequest
from burstfront.store.database.connection import Database
from burstfront.store.database.models import UNFINISHED, ArchivedPlan, Job, Run, Start
from burstfront.store.errors import LeaseLost, MapChanged

if TYPE_CHECKING:
    from burstfront.search.starts import Fitness

# The API scores this many on any map. With more, the plans that dominate each are not stored.
FEW_STARTS = 8
# Scoring takes time in proportion to units times criteria, each with a fixed part. This is 0.3 s.
_WORK_IN_A_REQUEST, _FIXED_UNITS, _FIXED_CRITERIA = 20_000_000, 5_000, 8
_UNITS_PER_QUERY, _MOST_PER_QUERY = 4_000_000, 250

_COPY = text("""
    INSERT INTO starts (job_id, position, labels, packed)
    SELECT :job_id, position, jobs.labels, packed
    FROM unnest(
        CAST(:positions AS int[]), CAST(:jobs AS text[]), CAST(:runs AS int[]),
        CAST(:serials AS bigint[])
    ) AS named (position, job_id, run, serial)
    JOIN plans USING (job_id, run, serial) JOIN jobs ON jobs.id = named.job_id
""")


class KeptPlan(PackedPlan):
    """A plan of a job that has ended. It never changes, so PostgreSQL can copy it."""

    key: tuple[str, int, int]
    size: int

    def __init__(self, database: Database, job: Job, run: int, serial: int, size: int) -> None:
        super().__init__(tuple(job.labels), partial(_kept_plan, database, job.id, run, serial))
        members = tuple(job.request.get("members") or ()) or None
        vars(self).update(key=(job.id, run, serial), size=size, members=members)


class Scored(NamedTuple):
    """`mended` is the packed plan as runs take it, if that differs from the plan as given."""

    position: int
    summary: dict[str, Any]
    fitness: "Fitness"
    mended: bytes | None


def most_scored_at_once(units: int, request: SearchRequest) -> int:
    criteria = len(request.objectives) + len(request.measured()) + _FIXED_CRITERIA
    return max(FEW_STARTS, _WORK_IN_A_REQUEST // ((units + _FIXED_UNITS) * criteria))


def kept_frontier(database: Database, session: Session, job: Job) -> dict[str, Plan]:
    """By id, best first, or nothing while it may change. No assignment is read until it is used."""
    if job.status in UNFINISHED:
        return {}
    size = func.length(ArchivedPlan.packed)
    query = select(ArchivedPlan.run, ArchivedPlan.serial, ArchivedPlan.id, size)
    rows = {(row[0], row[1]): row for row in session.execute(query.filter_by(job_id=job.id))}
    found = (rows[run, serial] for run, serial in job.frontier)
    return {id: KeptPlan(database, job, run, serial, size) for run, serial, id, size in found}


class Copies:
    """A new job's starts, packed before its transaction begins."""

    def __init__(self, plans: Sequence[Plan]) -> None:
        pack = lru_cache(None)(lambda plan: pack_assignment(plan.assignment))
        self.count = len(plans)
        self._kept = {at: plan for at, plan in enumerate(plans) if isinstance(plan, KeptPlan)}
        self._rows: list[dict[str, Any]] = [
            {"position": at, "labels": list(plan.labels), "packed": pack(plan)}
            for at, plan in enumerate(plans)
            if at not in self._kept
        ]
        self.size = sum(len(row["packed"]) for row in self._rows)
        self.size += sum(plan.size for plan in self._kept.values())

    def insert(self, session: Session, job_id: str) -> None:
        """Raises MapChanged if a job whose plans they are has been deleted."""
        for first in range(0, len(self._rows), 20):
            session.execute(insert(Start).values(job_id=job_id), self._rows[first : first + 20])
        if self._kept:
            jobs, runs, serials = map(list, zip(*(p.key for p in self._kept.values()), strict=True))
            named = {"positions": list(self._kept), "jobs": jobs, "runs": runs, "serials": serials}
            copied = session.connection().execute(_COPY, {"job_id": job_id, **named})
            if copied.rowcount != len(self._kept):
                raise MapChanged


def as_given(database: Database, job_id: str, units: int) -> list[Plan]:
    """For a worker. No assignment is read until it is used."""
    fetch = _reader(database, job_id, units, Start.packed.expression)
    query = select(Start.position, Start.labels).filter_by(job_id=job_id).order_by(Start.position)
    with database.statements() as session:
        rows = session.execute(query).all()
    return [PackedPlan(tuple(labels), partial(fetch, position)) for position, labels in rows]


def as_mended(database: Database, job_id: str, units: int) -> Callable[[int], bytes]:
    return _reader(database, job_id, units, func.coalesce(Start.mended, Start.packed))


def fitness(session: Session, job_id: str) -> list[Any]:
    """Of those that a worker has scored, which are the first."""
    query = select(Start.fitness).filter_by(job_id=job_id).where(Start.fitness.is_not(None))
    return list(session.scalars(query.order_by(Start.position)))


def add_scores(session: Session, job: Job, scored: Sequence[Scored]) -> None:
    """Needs the job's lock. With the last of them the job gets its summaries, and its runs go."""
    session.execute(update(Start), [{"job_id": job.id, **each._asdict()} for each in scored])
    if scored[-1].position + 1 == job.start_count:
        summaries = select(func.json_agg(aggregate_order_by(Start.summary, Start.position)))
        job.starts = summaries.where(Start.job_id == job.id).scalar_subquery()
        job.has_unscored_starts = False
        unblock = update(Run).filter_by(job_id=job.id)
        session.execute(unblock.values(blocked=False, waiting_since=func.now()))


def forget_mended(session: Session, job_id: str) -> None:
    statement = update(Start).filter_by(job_id=job_id).where(Start.mended.is_not(None))
    session.execute(statement.values(mended=None))


def _kept_plan(database: Database, job_id: str, run: int, serial: int) -> bytes:
    query = select(ArchivedPlan.packed).filter_by(job_id=job_id, run=run, serial=serial)
    with database.statements() as session:
        if (packed := session.scalar(query)) is None:
            raise MapChanged
    return packed


def _reader(
    database: Database, job_id: str, units: int, column: ColumnElement[bytes]
) -> Callable[[int], bytes]:
    """Starts are used in order, so those that follow are fetched too."""
    count = min(max(1, _UNITS_PER_QUERY // units), _MOST_PER_QUERY)

    @lru_cache(1)
    def batch(number: int) -> Sequence[bytes]:
        among = Start.position.between(number * count, (number + 1) * count - 1)
        query = select(column).where(Start.job_id == job_id, among).order_by(Start.position)
        with database.statements() as session:
            if not (found := session.scalars(query).all()):
                raise LeaseLost
        return found

    return lambda position: batch(position // count)[position % count]
