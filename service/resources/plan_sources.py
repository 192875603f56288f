"""The saved plans and jobs' plans that a request names. They must be the caller's own."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from sqlalchemy.orm import Session

from burstfront.errors import BurstfrontError, FieldError, InvalidRequest, Notice
from burstfront.job.plan_sources import StoredPlans, read_plans
from burstfront.job.results import with_rules_of_job
from burstfront.plan import Plan
from burstfront.spec.request import JobRequest, PlanSource, ScoreRequest
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import UNFINISHED, Job, SavedPlan
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.jobs import jobs, starts
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.plans import saved

from ..context import caller, services

_PLANS_PER_QUERY = 50


@contextmanager
def found_at(pointer: str) -> Iterator[None]:
    """What is not found is blamed on this field."""
    try:
        yield
    except NotFound as error:
        raise pointing(error, pointer) from None


def pointing(error: BurstfrontError, pointer: str) -> BurstfrontError:
    return type(error)(error.detail, [FieldError(pointer, error.detail)])


def with_rules_of_source(request: ScoreRequest) -> ScoreRequest:
    """A job's plan is scored with that job's `members` and `tolerance`, unless others are given."""
    if request.plan.job is None:
        return request
    with services.database.statements() as session, found_at("/plan/job"):
        asked = owned(session, Job, caller.id, request.plan.job).request
    unset = {"members", "tolerance"} - request.model_fields_set
    return request.model_copy(update={name: asked.get(name) for name in unset})


def saved_row(map_id: str, plan_id: str, pointer: str) -> SavedPlan:
    with services.database.statements() as session, found_at(pointer):
        row = owned(session, SavedPlan, caller.id, plan_id)
    if row.map_id != map_id:
        detail = "That plan is of another map. Download it, and save the file on this one."
        raise InvalidRequest.at(pointer, detail)
    return row


def job_row(session: Session, map_id: str, job_id: str, pointer: str) -> Job:
    with found_at(pointer):
        job = owned(session, Job, caller.id, job_id)
    if job.map_id != map_id:
        detail = "That job ran on another map. Download its plan, and send it as `assignment`."
        raise InvalidRequest.at(pointer, detail)
    return job


def stored_plans(stored: StoredMap, source: PlanSource, pointer: str) -> list[Plan]:
    if source.saved is not None:
        return [saved.unpack(saved_row(stored.id, source.saved, f"{pointer}/saved"))]
    with services.database.snapshot() as session:
        job = job_row(session, stored.id, str(source.job), f"{pointer}/job")
        plans = _plans_of_job(session, job, source, pointer)
    # The new job may list the same members in another order.
    members = tuple(job.request.get("members") or ()) or None
    return [replace(plan, members=members) for plan in plans]


def plans_to_start_from(stored: StoredMap) -> StoredPlans:
    """As `stored_plans`, for thousands: an ended job is looked up once, and no plan is read."""
    frontiers: dict[str, dict[str, Plan]] = {}

    def read(source: PlanSource, pointer: str) -> list[Plan]:
        if pointer == "/improve":  # With its members and locks, even if it is a job's.
            return [whole_plan(stored, source, pointer)[0]]
        if source.job is None or source.start is not None:
            return stored_plans(stored, source, pointer)
        if source.job not in frontiers:
            with services.database.snapshot() as session:
                job = job_row(session, stored.id, source.job, f"{pointer}/job")
                frontiers[job.id] = starts.kept_frontier(services.database, session, job)
        plans = frontiers[source.job]
        found = [plans[each] for each in ([source.plan] if source.plan else plans) if each in plans]
        return found or stored_plans(stored, source, pointer)

    return read


def whole_plan(
    stored: StoredMap, source: PlanSource, pointer: str, districts: int | None = None
) -> tuple[Plan, list[Notice]]:
    """One plan with all that it has: a job's plan has that job's members and frozen districts."""
    if source.job is None:
        (plan,), notices = read_plans(
            stored.graph, source, pointer, lambda *named: stored_plans(stored, *named), districts
        )
        return plan, notices
    with services.database.snapshot() as session:
        job = job_row(session, stored.id, source.job, f"{pointer}/job")
        (plan,) = _plans_of_job(session, job, source, pointer)
    plan = with_rules_of_job(plan, JobRequest.model_validate(job.request))
    return replace(plan, locked=()) if source.start else plan, []


def whole_plans(
    stored: StoredMap, sources: Sequence[PlanSource], pointer: str, districts: int
) -> Iterator[Plan]:
    """As they are needed, with one query for many saved plans."""
    for first in range(0, len(sources), _PLANS_PER_QUERY):
        batch = sources[first : first + _PLANS_PER_QUERY]
        with services.database.statements() as session:
            found = saved.find_all(
                session, caller.id, stored.id, [s.saved for s in batch if s.saved]
            )
        for index, source in enumerate(batch, first):
            plan = found.get(source.saved or "")
            yield plan or whole_plan(stored, source, f"{pointer}/{index}", districts)[0]


def _plans_of_job(session: Session, job: Job, source: PlanSource, pointer: str) -> list[Plan]:
    if source.start is not None:
        if found := jobs.starts(session, job.id, source.start):
            return found
        detail = f"That job has {job.start_count:,} starting plans, counted from 0."
        raise InvalidRequest.at(f"{pointer}/start", detail)
    plan_ids = [source.plan] if source.plan else []
    if plans := jobs.frontier(session, job, assignments=True, plan_ids=plan_ids):
        return [jobs.unpack(job, plan) for plan in plans]
    if plan_ids:
        detail = "That job's frontier has no such plan. Take an id from its `frontier`."
        raise InvalidRequest.at(f"{pointer}/plan", detail)
    if job.status in UNFINISHED:
        raise pointing(Conflict("That job has no plans yet. Wait for it."), f"{pointer}/job")
    raise InvalidRequest.at(f"{pointer}/job", "That job ended without plans. Start from another.")
