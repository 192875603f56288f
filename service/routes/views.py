"""Routes for a plan's packet, and for the documents that the pages draw from."""

import base64
from typing import Self

from flask import Response
from pydantic import BaseModel, Field, model_validator

from burstfront.errors import InvalidRequest
from burstfront.job.results import numbered, with_rules_of_job
from burstfront.plan import MAX_DISTRICTS, Plan
from burstfront.spec.fields import Strict, Text, refusal
from burstfront.spec.plan_source import DistrictLabel, read_packed
from burstfront.spec.regions import read_regions
from burstfront.store.database.models import Map
from burstfront.store.errors import NotFound
from burstfront.store.maps.stored_map import StoredMap
from burstfront.viewer.job_view import ColumnKind, start_titles
from burstfront.viewer.packet.page import POLICY

from ..context import services
from ..http.responses import HTML, JSON, json_response
from ..http.routing import Routes
from ..resources.assignments import with_blocks
from ..resources.frontiers import load_results, load_start, shortlisted
from ..resources.lookup import ReadableJob, find_job, find_map, find_shared_job, on_latest
from ..resources.views import ViewedJob
from .results import Numbered


class Presentation(Numbered):
    regions: Text | None = Field(
        None, description="A column whose regions are drawn and whose splits are listed."
    )


class ViewedPlan(Presentation):
    """One of `plan`, `start`, `saved` and `column`. By default the frontier's first plan."""

    plan: Text | None = Field(None, description="The id of a plan of the frontier.")
    start: int | None = Field(None, ge=0, le=10**6, description="A starting plan, counted from 0.")
    saved: Text | None = Field(None, description="The id of a saved plan. Not under a link.")
    column: Text | None = Field(None, description="A plan of the map. Not under a share link.")

    @model_validator(mode="after")
    def _names_one_plan(self) -> Self:
        if sum(each is not None for each in (self.plan, self.start, self.saved, self.column)) > 1:
            raise refusal("Give only one of `plan`, `start`, `saved` and `column`.")
        return self

    def is_of_the_job(self) -> bool:
        """Any other plan may change, or go, while the job does not."""
        named = {name for name, value in self if value is not None}
        return named <= {"plan", "start", *Presentation.model_fields}


class ViewedColumn(BaseModel):
    name: Text | None = Field(None, description="By default the population.")
    kind: ColumnKind = "numbers"


class CountedColumns(BaseModel):
    column: list[Text] = Field([], max_length=20, description="Give it once for each column.")


class EditedPlan(Strict):
    labels: list[DistrictLabel] = Field(min_length=1, max_length=MAX_DISTRICTS)
    districts: str = Field(description="Each unit's index in `labels`, packed as a view has it.")
    regions: Text | None = None


_MOUNTS = {"/v1/jobs/<id>": find_job, "/shared/<token>": find_shared_job}
routes = Routes("Results", _MOUNTS)
page_routes = Routes("Viewer", _MOUNTS)
# Scoring any plan would tell a link's reader each unit's value in the job's columns.
owner_routes = Routes("Viewer", {"/v1/jobs/<id>": find_job})
map_routes = Routes("Viewer", {"/v1/maps/<id>": find_map})


@routes.add("GET", "/plans/<plan>.html", HTML, query=Presentation, errors=(409,), kept=True)
def get_packet(ref: ReadableJob, plan: str, query: Presentation) -> Response:
    """Download a plan's packet: one printable page that needs no network.

    It has a map of the whole and of each district, the tables, the splits, the changes from the
    starting plan, the definitions, and the request that repeats the result.
    """
    found = load_results(ref, plan)[plan]
    return packet_response(ViewedJob(ref).packet(found, None, query.numbering, query.regions))


@routes.add(
    "GET", "/packet.html", HTML, query=ViewedPlan, errors=(409,), kept=ViewedPlan.is_of_the_job
)
def get_any_packet(ref: ReadableJob, query: ViewedPlan) -> Response:
    """Download the packet of a starting, saved or uploaded plan, by this job's criteria."""
    viewed = ViewedJob(ref)
    plan, name = _find_plan(ref, viewed, query)
    return packet_response(viewed.packet(plan, name, query.numbering, query.regions))


@page_routes.add("GET", "/view", JSON, costly=True)
def get_overview(ref: ReadableJob) -> object:
    """Read the job's criteria and columns as the viewer names them. The form may change."""
    viewed, settings = ViewedJob(ref), services.settings
    manifest = viewed.stored_map.manifest
    overview = viewed.view.overview(
        viewed.columns_by_kind(), manifest.id_column, viewed.job.start_count
    )
    overview["has_blocks"] = with_blocks(viewed.stored_map).manifest.blocks is not None
    base_map = {"url": settings.basemap_url, "attribution": settings.basemap_attribution}
    return overview | {"base_map": base_map if base_map["url"] and manifest.geographic else None}


@page_routes.add("GET", "/view/shortlist", JSON, kept=True)
def get_shortlist_ids(ref: ReadableJob) -> object:
    """Read the ids of the plans that the viewer opens on. The form may change."""
    chosen = shortlisted(ref, ViewedJob(ref).view.shortlist_length)
    return {"ids": [plan.id for plan in chosen.plans]}


@page_routes.add(
    "GET", "/view/plan", JSON, query=ViewedPlan, errors=(409,), kept=ViewedPlan.is_of_the_job
)
def get_plan_view(ref: ReadableJob, query: ViewedPlan) -> Response:
    """Read a plan as the viewer shows it. The form may change."""
    viewed = ViewedJob(ref)
    plan, name = _find_plan(ref, viewed, query)
    plan = numbered(plan, viewed.stored_map, query.numbering)
    shown = viewed.view.plan(plan, viewed.region_columns(query.regions))
    return json_response(vars(shown) | {"name": name})


@owner_routes.add("POST", "/view/plan", JSON, body=EditedPlan, scope="read", costly=True)
def score_edited_plan(ref: ReadableJob, body: EditedPlan) -> Response:
    """Score a plan that is being edited in the viewer. Nothing is stored. The form may change."""
    viewed = ViewedJob(ref)
    plan = _unpack(body, len(viewed.view.graph.unit_ids))
    return json_response(viewed.view.plan(plan, viewed.region_columns(body.regions)))


@page_routes.add("GET", "/view/column", JSON, query=ViewedColumn, kept=True)
def get_column_view(ref: ReadableJob, query: ViewedColumn) -> object:
    """Read a column of the job's map as the viewer draws it. The form may change."""
    viewed = ViewedJob(ref)
    name = viewed.column(query.name or viewed.stored_map.manifest.population_column)
    return viewed.view.column(name, query.kind)


@map_routes.add("GET", "/view/regions", JSON, query=CountedColumns, errors=(409,), costly=True)
def get_region_counts(row: Map, query: CountedColumns) -> object:
    """Count the regions in some columns of a map, for the job form. The form may change."""

    def count(stored: StoredMap) -> dict[str, int]:
        return {name: len(read_regions(stored.graph, name).names) for name in query.column}

    return on_latest(row, count)


def _find_plan(ref: ReadableJob, viewed: ViewedJob, query: ViewedPlan) -> tuple[Plan, str | None]:
    """The plan, and its name if it is not one of the frontier."""
    if query.saved is not None:
        return viewed.saved_plan(query.saved)
    if query.column is not None:
        return viewed.plan_of_map(query.column), query.column
    if query.start is not None:
        plan = load_start(viewed.job, query.start)
        plan = plan if query.start else with_rules_of_job(plan, viewed.view.request)
        return plan, start_titles(viewed.view.request, viewed.job.start_count)[query.start]
    plan_id = query.plan or next(iter(load_results(ref, assignments=False)), None)
    if plan_id is None:
        raise NotFound("This job has no plans. Read its `status`.")
    return load_results(ref, plan_id)[plan_id], None


def _unpack(body: EditedPlan, units: int) -> Plan:
    try:
        assignment = read_packed(base64.b64decode(body.districts), units)
    except ValueError:
        assignment = None
    if assignment is None or assignment.max() + 1 != len(body.labels):
        raise InvalidRequest.at(
            "/districts",
            "This is not a district for each unit and a unit for each label. "
            "To score a plan from a program, use the map's `scores`.",
        )
    return Plan(tuple(body.labels), assignment)


def packet_response(page: str) -> Response:
    headers = {"Content-Security-Policy": POLICY, "X-Content-Type-Options": "nosniff"}
    return Response(page, mimetype=HTML, headers=headers | {"Referrer-Policy": "no-referrer"})
