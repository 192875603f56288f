"""Routes that submit, poll, cancel and delete jobs."""

import itertools
import time
from collections.abc import Callable, Sequence
from typing import Any, cast

from flask import Response
from pydantic import Field
from werkzeug.exceptions import TooManyRequests

from burstfront.errors import InvalidRequest, Notice
from burstfront.export.documents import start_summaries
from burstfront.job.starts import check_job
from burstfront.search.archive.hypervolume import reference_axes
from burstfront.spec.fields import Text
from burstfront.spec.request import JobRequest
from burstfront.store.accounts import ledger
from burstfront.store.database import models
from burstfront.store.jobs import jobs, outcomes
from burstfront.store.jobs.starts import FEW_STARTS, Copies, most_scored_at_once
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.queue.idempotency import Submission, earlier
from burstfront.store.queue.wakeups import SEARCH

from ..context import caller, callers_quotas, services
from ..http import tracing
from ..http.caching import kept_answer
from ..http.paging import PageQuery, list_of, page
from ..http.responses import JSON, encode, json_response, unless_unchanged
from ..http.routing import Routes
from ..http.submissions import accepted, submission, with_poll_hint
from ..resources.documents import (
    Job,
    JobBrief,
    JobStatus,
    Metadata,
    MetadataFilter,
    describe_briefly,
    describe_job,
)
from ..resources.lookup import ReadableJob, find_job, find_readable_map, load_job, map_of, on_latest
from ..resources.plan_sources import found_at, job_row, plans_to_start_from

_DAY_SECONDS = 86_400
_PAGE_BYTES = 2**25
_BYTES_PER_RIVAL = 24


class JobSubmission(JobRequest):
    """A search on an uploaded map. Only `map` and `districts` are required."""

    name: Text | None = Field(None, description="A title, which share links show too.")
    metadata: Metadata = Field(default_factory=dict)
    parent: Text | None = Field(None, description="An earlier job on this map that this continues.")


class JobQuery(PageQuery):
    status: list[JobStatus] = Field([], description="Only the jobs with one of these.")
    map: str | None = Field(None, description="Only the jobs on this map.")
    name: str | None = Field(None, description="Only the jobs with exactly this name.")
    parent: str | None = Field(None, description="Only the follow-ups of this job.")
    metadata: MetadataFilter = []  # noqa: RUF012


routes = Routes("Jobs", {"/v1/jobs": None})
brief_routes = Routes("Jobs", {"/v1/job-briefs": None})
job_routes = Routes("Jobs", {"/v1/jobs/<id>": find_job})


@routes.add(
    "POST", "", Job, status=202, body=JobSubmission, idempotent=True, errors=(404, 409), costly=True
)
def submit_job(body: JobSubmission) -> Response:
    """Submit a search.

    A request that cannot work on its map is refused here. Poll `Location` until `status` is
    neither `queued` nor `running`.
    """
    return submit_once(lambda: body.model_dump(mode="json", exclude_unset=True), lambda: (body, []))


def submit_once(
    content: Callable[[], object], make: Callable[[], tuple[JobSubmission, list[Notice]]]
) -> Response:
    """`content` is what a retry must repeat. `make` gives the job and its first warnings."""
    sent = submission(content)
    with services.database.statements() as session:
        job = earlier(session, models.Job, sent)
    if job is None:
        body, notices = make()
        job = _queue(body, sent, notices)
        services.wakeups.send(SEARCH, body.runs)
    tracing.note(job_id=job.id)
    return accepted(describe_job(job), job.status, f"/v1/jobs/{job.id}")


@routes.add("GET", "", list_of(Job), query=JobQuery, costly=True)
def list_jobs(query: JobQuery) -> object:
    """List your jobs, newest first.

    A page of very large jobs holds fewer than `limit`. `/v1/job-briefs` is far quicker.
    """
    return _page(query, describe_job, fitting=_fitting)


@brief_routes.add("GET", "", list_of(JobBrief), query=JobQuery)
def list_job_briefs(query: JobQuery) -> object:
    """List your jobs in brief, newest first."""
    return _page(query, describe_briefly, options=outcomes.WITHOUT_LARGE_COLUMNS)


@job_routes.add("GET", "", Job, conditional=True)
def get_job(ref: ReadableJob) -> Response:
    """Read a job, with its request and its starts.

    While it is unfinished, `Retry-After` says when to ask again. To poll, prefer `brief`.
    """
    status, body = services.job_documents.get(ref, lambda: _render(ref), _size)
    if body is not None:
        return _polled(ref, status, body)

    def large() -> Response:
        return json_response(describe_job(load_job(ref), ref.shared))

    key = ref.answer_key._replace(name=f"{ref.id}/job/{ref.shared}")
    return with_poll_hint(unless_unchanged(ref.revision, lambda: kept_answer(key, large)), status)


@job_routes.add("GET", "/brief", JobBrief, conditional=True)
def get_job_brief(ref: ReadableJob) -> Response:
    """Read a job's status and progress, in an answer that is always small.

    While it is unfinished, `Retry-After` says when to ask again.
    """

    def render() -> tuple[str, bytes]:
        job = jobs.brief_row(services.database, ref.id)
        return job.status, encode(describe_briefly(job, ref.shared))

    return _polled(ref, *services.job_documents.get((ref, "brief"), render, _size))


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
    job = load_job(ref)
    outcomes.cancel(services.database, job, map_of(job))
    return describe_job(load_job(ref))


def _page(query: JobQuery, describe: Callable[[models.Job], object], **how: Any) -> object:
    conditions = [jobs.has_metadata(models.Job, pair) for pair in query.metadata]
    if query.status:
        conditions.append(models.Job.status.in_(query.status))
    how |= {"map_id": query.map, "name": query.name, "parent_id": query.parent}
    return page(models.Job, query, describe, *conditions, user_id=caller.id, **how)


def _fitting(rows: Sequence[models.Job]) -> int:
    sizes = itertools.accumulate(map(_rough_bytes, rows[:-1]), initial=0)
    return sum(size < _PAGE_BYTES for size in sizes) if rows else 0


def _rough_bytes(job: models.Job) -> int:
    return job.request_bytes + _BYTES_PER_RIVAL * job.start_count * job.frontier_size


def _render(ref: ReadableJob) -> tuple[str, bytes | None]:
    """None for a job with many starts, whose answer is costly."""
    job = load_job(ref)
    is_large = len(job.starts) > FEW_STARTS
    return job.status, None if is_large else encode(describe_job(job, ref.shared))


def _size(rendered: tuple[str, bytes | None]) -> int:
    return len(rendered[1] or b"")


def _polled(ref: ReadableJob, status: str, body: bytes) -> Response:
    response = unless_unchanged(ref.revision, lambda: Response(body, content_type=JSON))
    return with_poll_hint(response, status)


def _queue(body: JobSubmission, sent: Submission, notices: Sequence[Notice]) -> models.Job:
    fields = {name: getattr(body, name) for name in JobRequest.model_fields}
    request = JobRequest.model_construct(body.model_fields_set & fields.keys(), **fields)
    with found_at("/map"):
        row = find_readable_map(request.map)
    if body.parent:
        with services.database.statements() as session:
            job_row(session, row.id, body.parent, "/parent")
    _check_cpu_quota(request)

    def queue(stored: StoredMap) -> models.Job:
        most = most_scored_at_once(len(stored.graph.unit_ids), request)
        checked = check_job(stored.graph, request, plans_to_start_from(stored), notices, most)
        problem, kept = checked.problem, cast(JobRequest, checked.problem.request)
        # The true axes need a scored plan. Until a worker stores them, only directions are used.
        axes = reference_axes(problem.graph, kept, [1.0] * len(kept.objectives))
        new = jobs.NewJob(
            kept,
            stored.revision,
            Copies(checked.starts),
            start_summaries(kept, axes, problem.start_scores, [], problem.start_measures)
            if len(checked.starts) <= most
            else None,
            problem.labels,
            axes,
            checked.warnings,
            body.name,
            body.metadata,
            body.parent,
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
    with services.database.statements() as session:
        used = ledger.cpu_seconds_today(session, caller.id)
    if used >= (quota := callers_quotas().cpu_seconds_per_day):
        raise TooManyRequests(
            f"Your jobs have used your quota `cpu_seconds_per_day` of {quota:,}. "
            "It is renewed at midnight UTC.",
            retry_after=_DAY_SECONDS - int(time.time()) % _DAY_SECONDS,
        )
