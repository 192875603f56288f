"""Routes that ask a frontier: how other plans stand, and what a score or a rule costs."""

import math
from contextlib import closing
from typing import Annotated

from flask import Response
from pydantic import BaseModel, Field

from burstfront.errors import InvalidRequest, Notice
from burstfront.job.comparing import compare
from burstfront.job.follow_ups import FollowUp, follow_up_fields
from burstfront.job.tradeoff import tradeoff
from burstfront.spec.fields import NO_NUL, Strict, Text
from burstfront.spec.plan_source import OnePlan
from burstfront.spec.request import MAX_CONSTRAINTS, JobRequest, parse
from burstfront.spec.results import Comparison, Tradeoff
from burstfront.store.database import models
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..http.caching import in_a_turn, in_short_turns
from ..http.responses import json_response, unless_unchanged
from ..http.routing import Routes
from ..resources.documents import Job, Metadata
from ..resources.frontiers import load_results
from ..resources.lookup import (
    ReadableJob,
    find_job,
    find_readable_map,
    find_shared_job,
    load_job,
    on_latest,
)
from ..resources.plan_sources import whole_plans
from .jobs import JobSubmission, submit_once

MAX_COMPARED = 1_000
# Plans times units, which the time of a call follows.
_MOST_COMPARED_UNITS = 10_000_000
_MAP_CHANGED = Notice(
    "map_changed",
    "The map has changed since the parent job, so the same plan may score differently in the two.",
)


class TradeoffQuery(BaseModel, extra="forbid"):
    x: Text = Field(description="An objective, or a measure that has a `goal`.")
    y: Text = Field(description="Another.")
    limit: list[Annotated[str, Field(max_length=300, pattern=NO_NUL)]] = Field(
        [],
        max_length=MAX_CONSTRAINTS,
        description="`NAME:VALUE`. Only the plans that score this or better. May be repeated.",
    )


class ComparisonRequest(Strict):
    plans: list[OnePlan] = Field(min_length=1, max_length=MAX_COMPARED)


class Comparisons(BaseModel):
    items: list[Comparison] = Field(description="In the order of `plans`.")


class FollowUpSubmission(FollowUp):
    """At least one of `trade`, `limits`, `relax` and `improve`. All else is as in the parent."""

    name: Text | None = Field(None, description="By default the parent's, with the question.")
    metadata: Metadata | None = Field(None, description="By default the parent's.")


routes = Routes("Results", {"/v1/jobs/<id>": find_job, "/shared/<token>": find_shared_job})
owner_routes = Routes("Jobs", {"/v1/jobs/<id>": find_job})


@routes.add("GET", "/tradeoff", Tradeoff, query=TradeoffQuery, conditional=True, kept=True)
def get_tradeoff(ref: ReadableJob, query: TradeoffQuery) -> Response:
    """Read the frontier on two scores, within limits on the rest, with the price of each step.

    It shows what this search found. A follow-up with the same question may find lower prices.
    """

    def build() -> Response:
        frontier = load_results(ref, assignments=False).document
        return json_response(tradeoff(frontier, query.x, query.y, _read_limits(query.limit)))

    return unless_unchanged(ref.revision, build)


@owner_routes.add(
    "POST",
    "/comparisons",
    Comparisons,
    body=ComparisonRequest,
    scope="read",
    errors=(409,),
)
def compare_plans(ref: ReadableJob, body: ComparisonRequest) -> Comparisons:
    """Score plans by a job's criteria, judge them by its rules, and rank them by its frontier.

    Nothing is stored. While the job runs, the frontier is that of its last checkpoint.
    """
    with in_a_turn():
        results = load_results(ref, assignments=False)
    most = max(_MOST_COMPARED_UNITS // len(results.map.graph.unit_ids), 1)
    if len(body.plans) > most:
        detail = f"On a map of this size, one call compares {most:,} plans. Send them in parts."
        raise InvalidRequest.at("/plans", detail)

    def compare_on(stored: StoredMap) -> list[Comparison]:
        plans = whole_plans(stored, body.plans, "/plans", results.request.districts)
        with closing(in_short_turns(plans)) as paced:
            return compare(results, paced)

    return Comparisons(items=on_latest(find_readable_map(load_job(ref).map_id), compare_on))


@owner_routes.add(
    "POST",
    "/follow-ups",
    Job,
    status=202,
    body=FollowUpSubmission,
    idempotent=True,
    errors=(409,),
    costly=True,
)
def submit_follow_up(ref: ReadableJob, body: FollowUpSubmission) -> Response:
    """Search on from this job's frontier: on two scores within limits, or with a rule relaxed.

    Or improve any plan by this job's criteria. The new job's `parent` is this one.
    """
    content = [ref.id, body.model_dump(mode="json", exclude_unset=True)]
    return submit_once(lambda: content, lambda: _follow_up(load_job(ref), body))


def _follow_up(parent: models.Job, asked: FollowUpSubmission) -> tuple[JobSubmission, list[Notice]]:
    request = JobRequest.model_validate(parent.request)
    fields = follow_up_fields(request, asked, jobs.start_figures(parent.starts)[0])
    if not asked.improve:
        if parent.frontier_size or parent.finished_at is None:
            fields["start"] = [{"job": parent.id}]
        elif parent.start_count:
            fields["start"] = [{"job": parent.id, "start": 0}]
    fields["name"] = (
        asked.name or f"{(parent.name or parent.map_name)[:150]}: {asked.title()}"[:255]
    )
    fields["metadata"] = parent.user_metadata if asked.metadata is None else asked.metadata
    has_changed = find_readable_map(parent.map_id).checksum != parent.map_checksum
    return parse(JobSubmission, fields | {"parent": parent.id}), [_MAP_CHANGED] * has_changed


def _read_limits(pairs: list[str]) -> dict[str, float]:
    limits: dict[str, float] = {}
    for name, _, text in (pair.rpartition(":") for pair in pairs):
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not name or not math.isfinite(value) or limits.setdefault(name, value) != value:
            detail = "Write each `limit` as NAME:VALUE, such as polsby_popper:0.25, and each once."
            raise InvalidRequest.at("/limit", detail)
    return limits
