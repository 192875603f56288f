"""A saved plan as the routes show it: by its own few criteria, or by those of a job."""

from datetime import datetime
from functools import cached_property

from pydantic import BaseModel, Field

from burstfront.errors import InvalidRequest, Notice
from burstfront.export.documents import how_to_repeat
from burstfront.export.numbering import Numbering
from burstfront.export.scored import ScoredPlan
from burstfront.job.results import JobResults, numbered
from burstfront.job.scores import describe_plan
from burstfront.job.unassigned import as_a_start
from burstfront.maps.columns import find_column
from burstfront.plan import Label, Plan
from burstfront.search.archive.frontier import MergedFrontier
from burstfront.search.archive.hypervolume import reference_axes
from burstfront.spec.request import JobRequest, SearchRequest, parse
from burstfront.spec.results import PlanDocument
from burstfront.store.database import models
from burstfront.store.database.lookup import owned
from burstfront.store.plans import saved
from burstfront.viewer.job_view import JobView
from burstfront.viewer.packet.page import Subject, render_packet

from ..context import caller, services
from .documents import Metadata
from .lookup import ReadableJob, find_readable_map, map_of, opened
from .plan_sources import job_row
from .views import ViewedJob


class SavedPlan(BaseModel):
    """It never changes. An edit is saved as a new plan, with this one as its `parent`."""

    id: str
    map: str
    name: str
    partition: str = Field(description="The id that these districts have on any frontier.")
    labels: list[Label] = Field(description="Its districts, in order.")
    members: list[int] | None = Field(description="In the order of `labels`. Null for 1 each.")
    locked: list[Label] = Field(description="A job that starts from it freezes these districts.")
    parent: str | None = Field(description="The saved plan that it was made from, even if deleted.")
    metadata: Metadata
    warnings: list[Notice]
    created_at: datetime


class SavedPlanDocument(PlanDocument, SavedPlan):
    """A saved plan with its scores, its districts' figures and its assignment."""


def find_saved_plan(plan_id: str) -> models.SavedPlan:
    with services.database.statements() as session:
        return owned(session, models.SavedPlan, caller.id, plan_id)


def describe_saved(row: models.SavedPlan) -> SavedPlan:
    derived = {
        "map": row.map_id,
        "parent": row.parent_id,
        "metadata": row.user_metadata,
        "members": row.members or None,
        "locked": [row.labels[district] for district in row.locked],
    }
    return SavedPlan.model_validate(vars(row) | derived)


class ViewedSavedPlan:
    def __init__(self, row: models.SavedPlan, job_id: str | None, numbering: Numbering) -> None:
        self._row, self._numbering, self._job = row, numbering, None
        if job_id is None:
            self._map = find_readable_map(row.map_id)
            self.stored_map = opened(self._map)
            return
        with services.database.statements() as session:
            self._job = job_row(session, row.map_id, job_id, "/job")
        self.stored_map = map_of(self._job)
        if len(row.labels) != self._job.districts:
            detail = (
                f"This plan has {len(row.labels):,} districts and the job's plans have "
                f"{self._job.districts:,}. Leave `job` out, or name another."
            )
            raise InvalidRequest.at("/job", detail)

    @cached_property
    def plan(self) -> Plan:
        plan = as_a_start(self.stored_map.graph, saved.unpack(self._row), self._request)
        return numbered(plan, self.stored_map, self._numbering)

    def document(self) -> SavedPlanDocument:
        figures, plan = self._figures, self.plan
        order = range(len(plan.labels))
        if self._numbering == "plan":
            districts = sorted(order, key=lambda index: self._row.labels.index(plan.labels[index]))
        else:
            districts = sorted(order, key=plan.labels.__getitem__)
        shown = {
            "districts": [figures.districts[index] for index in districts],
            "labels": [plan.labels[index] for index in districts],
            "members": plan.members and [plan.members[index] for index in districts],
            "locked": [plan.labels[index] for index in districts if index in plan.locked],
        }
        return SavedPlanDocument.model_validate(
            dict(figures) | dict(describe_saved(self._row)) | shown
        )

    def scored(self) -> ScoredPlan:
        return ScoredPlan(self._row.id, self._figures.scores, self.plan, self._figures.measures)

    def packet(self, regions: str | None) -> str:
        if job := self._job:
            viewed = ViewedJob(ReadableJob(job.id, job.revision))
            return viewed.packet(*viewed.saved_plan(self._row.id), self._numbering, regions)
        name, plan = self._row.name, saved.unpack(self._row)
        graph, request = self.stored_map.graph, self._request
        results = JobResults(
            map=self.stored_map,
            has_shapes=bool(self._map.has_shapes),
            request=request,
            labels=plan.labels,
            axes=reference_axes(graph, request, [1.0] * len(request.objectives)),
            frontier=MergedFrontier([], False, None),
            bounds=[],
            repeat=how_to_repeat(request, [], str(self._map.checksum), exact=False),
            start_scores=[],
            start_measures=[],
            load_start=[plan].__getitem__,
        )
        columns = [find_column(graph.columns, regions)] if regions else []
        subject = Subject(self._map.name, name, plan, columns, self._numbering)
        return render_packet(JobView(graph, request, None, has_tolerance=False), results, subject)

    @cached_property
    def _figures(self) -> PlanDocument:
        return describe_plan(self.stored_map.graph, self._request, self.plan)

    @cached_property
    def _request(self) -> SearchRequest:
        if self._job:
            return JobRequest.model_validate(self._job.request)
        shape = "cut_edges" if self.stored_map.graph.area is None else "polsby_popper"
        objectives = [{"criterion": "population_deviation"}, {"criterion": shape}]
        fields = {"districts": len(self._row.labels), "members": self._row.members or None}
        return parse(SearchRequest, {**fields, "objectives": objectives, "seed": 0})
