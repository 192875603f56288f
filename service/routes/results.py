"""Routes that read a job's results, with a key or through a share link."""

import hashlib
import re
from collections.abc import Iterator

from flask import Response
from pydantic import BaseModel, Field

from burstfront.export import documents, layers, sheets
from burstfront.export.geojson import frontier_geojson
from burstfront.export.numbering import Numbering
from burstfront.export.scored import ScoredPlan
from burstfront.job.scores import describe_plan
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.request import JobRequest
from burstfront.spec.results import FrontierDocument, HistoryDocument, PlanDocument, SamplesDocument
from burstfront.store.cache.response_cache import ResponseKey
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..context import services
from ..http.caching import cached, viewer_outlines
from ..http.responses import (
    CSV,
    GEOJSON,
    JSON,
    download,
    json_response,
    streamed,
    unless_unchanged,
)
from ..http.routing import Routes
from ..resources.assignments import assignment_rows
from ..resources.frontiers import load_results, load_start, shortlisted
from ..resources.lookup import ReadableJob, find_job, find_shared_job, load_job, map_of
from .maps import Simplified

GEOPACKAGE = "application/geopackage+sqlite3"
ZIP = "application/zip"


class FrontierQuery(BaseModel):
    assignments: bool = Field(False, description="Add each plan's `assignment`.")
    shortlist: int | None = Field(
        None,
        ge=1,
        description="At most this many plans that a commission could defend, and that differ as "
        "maps. An all-rounder comes first, and extremes last. Always the same for one frontier.",
    )


class SamplesQuery(BaseModel, extra="forbid"):
    limit: int | None = Field(None, ge=1, description="At most so many, evenly spaced.")


class Numbered(BaseModel):
    numbering: Numbering = Field(
        "plan",
        description="`geographic` numbers the districts from north to south, by their centres.",
    )


class NumberedAtLevel(Numbered):
    level: sheets.Level = Field(
        "units", description="`blocks` gives a row for each block of the map's layer of blocks."
    )


def _is_of_units(query: NumberedAtLevel) -> bool:
    """The rows of blocks may depend on a later revision of the map, so they are not kept."""
    return query.level == "units"


class NumberedAndSimplified(Simplified, Numbered):
    pass


class ChosenPlans(Simplified):
    plan: list[str] = Field([], description="Only these plans, in this order. By default all.")


routes = Routes("Results", {"/v1/jobs/<id>": find_job, "/shared/<token>": find_shared_job})


@routes.add("GET", "/frontier", FrontierDocument, query=FrontierQuery, conditional=True, kept=True)
def get_frontier(ref: ReadableJob, query: FrontierQuery) -> Response:
    """Read the frontier. While the job runs, that of its last checkpoint."""

    def build() -> Response:
        chosen = shortlisted(ref, query.shortlist) if query.shortlist else None
        if query.assignments:
            results = load_results(ref, *(plan.id for plan in (chosen.plans if chosen else ())))
            return streamed(results.with_assignments(chosen or results.document), JSON)
        return json_response(chosen or load_results(ref, assignments=False).document)

    return unless_unchanged(ref.revision, build)


@routes.add("GET", "/frontier.geojson", GEOJSON, query=ChosenPlans, conditional=True, errors=(409,))
def get_frontier_geojson(ref: ReadableJob, query: ChosenPlans) -> Response:
    """Download the frontier as one feature per district per plan.

    The properties are flat: `plan`, `district`, `population` and the plan's scores.
    """
    job = load_job(ref)
    chosen = hashlib.sha256(ascii(query.plan).encode()).hexdigest()
    name = f"{job.id}/frontier/{query.simplify!r}/{chosen}"
    key = ResponseKey(name, job.frontier_revision, job.map_id, job.id)

    def build() -> Iterator[bytes]:
        results = load_results(ref, *query.plan)
        return results.geojson(results, query.simplify)

    return cached(key, GEOJSON, build)


@routes.add("GET", "/frontier.csv", CSV, conditional=True, kept=True)
def get_frontier_csv(ref: ReadableJob) -> Response:
    """Download the frontier's scores and measures, one row per plan."""

    def build() -> Response:
        document = load_results(ref, assignments=False).document
        rows = sheets.scores_csv(document.model_dump())
        return download(streamed(rows, CSV), "frontier.csv")

    return unless_unchanged(ref.revision, build)


@routes.add("GET", "/samples", SamplesDocument, query=SamplesQuery, conditional=True, kept=True)
def get_samples(ref: ReadableJob, query: SamplesQuery) -> Response:
    """Read the scores of the ordinary plans that `samples` asked for, as far as they are done."""

    def build() -> Response:
        with services.database.statements() as session:
            job, packed = jobs.get(session, ref.id), jobs.samples(session, ref.id)
        request = JobRequest.model_validate(job.request)
        return json_response(documents.samples_document(request, packed, query.limit))

    return unless_unchanged(ref.revision, build)


@routes.add("GET", "/history", HistoryDocument, conditional=True, kept=True)
def get_history(ref: ReadableJob) -> Response:
    """Read each run's hypervolume and frontier size against the work done."""

    def build() -> Response:
        with services.database.statements() as session:
            job, histories = jobs.get(session, ref.id), jobs.histories(session, ref.id)
        request, axes = JobRequest.model_validate(job.request), [Axis(*axis) for axis in job.axes]
        return json_response(documents.history_document(request, axes, histories))

    return unless_unchanged(ref.revision, build)


@routes.add(
    "GET", "/plans/<plan>", PlanDocument, query=Numbered, conditional=True, errors=(409,), kept=True
)
def get_plan(ref: ReadableJob, plan: str, query: Numbered) -> Response:
    """Read a plan of the frontier, with its districts and assignment.

    While the job runs, a plan that a later one dominates is no longer found.
    """
    results = load_results(ref, plan)
    return unless_unchanged(
        plan, lambda: json_response(results.plan_document(plan, query.numbering))
    )


@routes.add(
    "GET", "/plans/<plan>.geojson", GEOJSON, query=NumberedAndSimplified, errors=(409,), kept=True
)
def get_plan_geojson(ref: ReadableJob, plan: str, query: NumberedAndSimplified) -> Response:
    """Download a plan as one feature per district."""
    stored_map, scored = _scored(ref, plan, query)
    features = frontier_geojson(stored_map.outlines(), stored_map.graph, [scored], query.simplify)
    return streamed(features, GEOJSON)


@routes.add(
    "GET",
    "/plans/<plan>.csv",
    CSV,
    query=NumberedAtLevel,
    errors=(409,),
    costly=True,
    kept=_is_of_units,
)
def get_plan_csv(ref: ReadableJob, plan: str, query: NumberedAtLevel) -> Response:
    """Download a plan as a block assignment file."""
    stored_map, scored = _scored(ref, plan, query)
    rows = assignment_rows(stored_map, scored.plan, query.level)
    return download(streamed(rows, CSV), f"plan-{plan}.csv")


@routes.add(
    "GET", "/plans/<plan>.gpkg", GEOPACKAGE, query=NumberedAndSimplified, errors=(409,), kept=True
)
def get_plan_geopackage(ref: ReadableJob, plan: str, query: NumberedAndSimplified) -> Response:
    """Download a plan's districts as a GeoPackage."""
    stored_map, scored = _scored(ref, plan, query)
    data = layers.plan_geopackage(stored_map.outlines(), stored_map.graph, scored, query.simplify)
    return download(Response(data, mimetype=GEOPACKAGE), f"plan-{plan}.gpkg")


@routes.add("GET", "/plans/<plan>.zip", ZIP, query=NumberedAndSimplified, errors=(409,), kept=True)
def get_plan_shapefile(ref: ReadableJob, plan: str, query: NumberedAndSimplified) -> Response:
    """Download a plan's districts as a zipped shapefile."""
    stored_map, scored = _scored(ref, plan, query)
    data = layers.plan_shapefile(stored_map.outlines(), stored_map.graph, scored, query.simplify)
    return download(Response(data, mimetype=ZIP), f"plan-{plan}.zip")


@routes.add("GET", "/starts/<start>", PlanDocument, conditional=True, kept=True)
def get_start(ref: ReadableJob, start: str) -> Response:
    """Read a starting plan as it was given. They count from 0, in the order of `starts`."""
    job = load_job(ref)
    plan = load_start(job, int(start) if re.fullmatch("[0-9]{1,9}", start) else -1)
    graph, request = map_of(job).graph, JobRequest.model_validate(job.request)
    return unless_unchanged(start, lambda: json_response(describe_plan(graph, request, plan)))


@routes.add("GET", "/outlines.json", JSON, conditional=True)
def get_job_outlines(ref: ReadableJob) -> Response:
    """Read the job's units as the viewer draws them. The form may change."""
    return viewer_outlines(map_of(load_job(ref)))


def _scored(ref: ReadableJob, plan: str, query: Numbered) -> tuple[StoredMap, ScoredPlan]:
    return map_of(load_job(ref)), load_results(ref, plan).scored(plan, query.numbering)
