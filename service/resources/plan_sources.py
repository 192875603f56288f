"""The plans of an earlier job, as a request's starts or as the plan to score."""

from burstfront.errors import BurstfrontError, FieldError, InvalidRequest
from burstfront.plan import Plan
from burstfront.spec.request import PlanSource
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import UNFINISHED, Job
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..context import caller, services


def pointing(error: BurstfrontError, pointer: str) -> BurstfrontError:
    return type(error)(error.detail, [FieldError(pointer, error.detail)])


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
