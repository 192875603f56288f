"""Routes that submit, poll, cancel and delete jobs."""

from functools import partial
from typing import Annotated

from flask import Response
from pydantic import AfterValidator, Field

from burstfront.errors import InvalidRequest
from burstfront.job.starts import check_job
from burstfront.spec.fields import NO_NUL, Text, refusal
from burstfront.spec.request import JobRequest
from burstfront.store.database import models
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs, outcomes
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.queue.idempotency import Submission, earlier
from burstfront.store.queue.wakeups import SEARCH

from ..context import caller, callers_quotas, services
from ..http import tracing
from ..http.paging import PageQuery, list_of, page
from ..http.responses import JSON, encode, unless_unchanged
from ..http.routing import Routes
from ..http.submissions import accepted, submission, with_poll_hint
from ..resources.documents import Job, JobStatus, Metadata, describe_job
from ..resources.lookup import ReadableJob, find_job, find_map, load_job, map_of, on_latest
from ..resources.plan_sources import plans_of_job, pointing


def _pair(text: str) -> str:
    if ":" not in text:
        raise refusal("Write this filter as KEY:VALUE.")
    return text


MetadataPair = Annotated[str, Field(max_length=1_000, pattern=NO_NUL), AfterValidator(_pair)]


class JobSubmission(JobRequest):
    """A search on an uploaded map. Only `map` and `districts` are required."""

    name: Text | None = Field(None, description="A title, which share links show too.")
    metadata: Metadata = Field(default_factory=dict)


class JobQuery(PageQuery):
    status: list[JobStatus] = Field([], description="Only the jobs with one of these.")
    map: str | None = Field(None, description="Only the jobs on this map.")
    name: str | None = Field(None, description="Only the jobs with exactly this name.")
    metadata: list[MetadataPair] = Field(
        [], max_length=10, description="`KEY:VALUE`. Only the jobs that have every such pair."
    )


routes = Routes("Jobs", {"/v1/jobs": None})
job_routes = Routes("Jobs", {"/v1/jobs/<id>": find_job})


@routes.add("POST", "", Job, status=202, body=JobSubmission, idempotent=True, errors=(404, 409))
def submit_job(body: JobSubmission) -> Response:
    """Submit a search.

    A request that cannot work on its map is refused here. Poll `Location` until `status` is
    neither `queued` nor `running`.
    """
    sent = submission(lambda: body.model_dump(mode="json", exclude_unset=True))
    with services.database.statements() as session:
        job = earlier(session, models.Job, sent)
    if job is None:
        job = _queue(body, sent)
        services.wakeups.send(SEARCH, body.runs)
    tracing.note(job_id=job.id)
    return accepted(describe_job(job), job.status, f"/v1/jobs/{job.id}")


@routes.add("GET", "", list_of(Job), query=JobQuery)
def list_jobs(query: JobQuery) -> object:
    """List your jobs, newest first."""
    conditions = [jobs.has_metadata(pair) for pair in query.metadata]
    if query.status:
        conditions.append(models.Job.status.in_(query.status))
    equal = {"user_id": caller.id, "map_id": query.map, "name": query.name}
    return page(models.Job, query, describe_job, *conditions, **equal)


@job_routes.add("GET", "", Job, conditional=True)
def get_job(ref: ReadableJob) -> Response:
    """Read a job's status and progress.

    While it is unfinished, `Retry-After` says when to ask again.
    """
    status, body = services.job_documents.get(ref, lambda: _render(ref), lambda kept: len(kept[1]))
    response = unless_unchanged(ref.revision, lambda: Response(body, content_type=JSON))
    return with_poll_hint(response, status)


@job_routes.add("DELETE", "", None, status=204)
def delete_job(ref: ReadableJob) -> None:
    """Delete a job with its results and share links. If it is running, it stops."""
    map_id = load_job(ref).map_id
    with services.database.transaction() as session:
        jobs.delete_job(session, ref.id, map_id)


@job_routes.add("POST", "/cancel", Job)
def cancel_job(ref: ReadableJob) -> object:
    """Stop a job, and keep the frontier of its last checkpoint.

    A job that has already ended is returned as it is.
    """
    stored_map = map_of(load_job(ref))
    with services.database.transaction() as session:
        job = outcomes.cancel(session, ref.id, stored_map)
    return describe_job(job)


def _render(ref: ReadableJob) -> tuple[str, bytes]:
    job = load_job(ref)
    return job.status, encode(describe_job(job, ref.shared))


def _queue(body: JobSubmission, sent: Submission) -> models.Job:
    request = JobRequest.model_construct(**{f: getattr(body, f) for f in JobRequest.model_fields})
    try:
        row = find_map(request.map)
    except NotFound as error:
        raise pointing(error, "/map") from None
    _check_cpu_quota(request)

    def queue(stored: StoredMap) -> models.Job:
        checked = check_job(stored.graph, request, partial(plans_of_job, stored))
        new = jobs.NewJob(
            request,
            stored.revision,
            checked.starts,
            checked.problem,
            checked.warnings,
            body.name,
            body.metadata,
        )
        with services.database.transaction() as session:
            return jobs.submit(session, sent, callers_quotas(), new)

    return on_latest(row, queue)


def _check_cpu_quota(request: JobRequest) -> None:
    """A job that states no time is stopped when it reaches the quota."""
    seconds, quota = (request.stop.seconds or 0) * request.runs, callers_quotas().cpu_seconds
    if seconds > quota:
        raise InvalidRequest.at(
            "/stop/seconds",
            f"This asks for {seconds:,.10g} CPU seconds over all runs, and your quota "
            f"`cpu_seconds` is {quota:,} per job. Lower `stop.seconds` or `runs`.",
        )
