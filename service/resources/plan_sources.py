"""The plans of an earlier job, as a request's starts or as the plan to score."""

from burstfront.errors import BurstfrontError, FieldError, InvalidRequest
from burstfront.plan import Plan
from burstfront.spec.request import PlanSource, ScoreRequest
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import UNFINISHED, Job
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..context import caller, services


def pointing(error: BurstfrontError, pointer: str) -> BurstfrontError:
    return type(error)(error.detail, [FieldError(pointer, error.detail)])


def with_rules_of_job(request: ScoreRequest) -> ScoreRequest:
    """A job's plan is scored with that job's `members` and `tolerance`, unless others are given."""
    if request.plan.job is None:
        return request
    with services.database.statements() as session:
        try:
            asked = owned(session, Job, caller.id, request.plan.job).request
        except NotFound as error:
            raise pointing(error, "/plan/job") from None
    unset = {"members", "tolerance"} - request.model_fields_set
    return request.model_copy(update={name: asked.get(name) for name in unset})


def plans_of_job(stored: StoredMap, source: PlanSource, pointer: str) -> list[Plan]:
    plan_id = source.plan
    with services.database.snapshot() as session:
        try:
            job = owned(session, Job, caller.id, str(source.job))
        except NotFound as error:
            raise pointing(error, f"{pointer}/job") from None
        if job.map_id != stored.id:
            detail = "That job ran on another map. Download its plan, and send it as `assignment`."
            raise InvalidRequest.at(f"{pointer}/job", detail)
        plans = jobs.frontier(session, job, assignments=True, plan_ids=[plan_id] if plan_id else [])
    if plans:
        return [jobs.unpack(job, plan) for plan in plans]
    if plan_id is not None:
        detail = "That job's frontier has no such plan. Take an id from its `frontier`."
        raise InvalidRequest.at(f"{pointer}/plan", detail)
    if job.status in UNFINISHED:
        raise pointing(Conflict("That job has no plans yet. Wait for it."), f"{pointer}/job")
    raise InvalidRequest.at(f"{pointer}/job", "That job ended without plans. Start from another.")
