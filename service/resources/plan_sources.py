"""From the plans that a request names to the plans themselves."""

from burstfront.errors import BurstfrontError, FieldError, InvalidInput, InvalidRequest, Notice
from burstfront.maps.plans import plan_from_assignment, plan_from_column
from burstfront.plan import Plan
from burstfront.spec.request import PlanSource
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import UNFINISHED, Job
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..context import caller, services


def resolve(stored: StoredMap, source: PlanSource, pointer: str) -> tuple[list[Plan], list[Notice]]:
    if source.job is not None:
        return _from_job(stored, source.job, source.plan, pointer), []
    try:
        if source.column is not None:
            plan, notices = plan_from_column(stored.graph, source.column)
        else:
            plan, notices = plan_from_assignment(stored.graph, source.assignment or {})
    except InvalidInput as error:
        field = "assignment" if source.column is None else "column"
        raise InvalidRequest.at(f"{pointer}/{field}", error.detail) from None
    return [plan], notices


def pointing(error: BurstfrontError, pointer: str) -> BurstfrontError:
    return type(error)(error.detail, [FieldError(pointer, error.detail)])


def _from_job(stored: StoredMap, job_id: str, plan_id: str | None, pointer: str) -> list[Plan]:
    with services.database.snapshot() as session:
        try:
            job = owned(session, Job, caller.id, job_id)
        except NotFound as error:
            raise pointing(error, f"{pointer}/job") from None
        if job.map_id != stored.id:
            detail = "That job ran on another map. Download its plan, and send it as `assignment`."
            raise InvalidRequest.at(f"{pointer}/job", detail)
        plans = jobs.frontier(session, job, assignments=True, plan_id=plan_id)
    if plans:
        return [jobs.unpack(job, plan) for plan in plans]
    if plan_id is not None:
        detail = "That job's frontier has no such plan. Take an id from its `frontier`."
        raise InvalidRequest.at(f"{pointer}/plan", detail)
    if job.status in UNFINISHED:
        raise pointing(Conflict("That job has no plans yet. Wait for it."), f"{pointer}/job")
    raise InvalidRequest.at(f"{pointer}/job", "That job ended without plans. Start from another.")
