"""A job's results as of one moment, with and without servers."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from burstfront.export import documents
from burstfront.export.geojson import frontier_geojson
from burstfront.export.numbering import Numbering, numbered_north_to_south
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.export.shortlist import shortlist
from burstfront.job.changes import describe_moves
from burstfront.job.scores import describe_plan
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.plan import Label, Plan, unpack_assignment
from burstfront.search.archive.frontier import MergedFrontier
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.request import SearchRequest
from burstfront.spec.results import FrontierDocument, PlanDocument, Repeat


class DrawnMap(Protocol):
    """A map in memory or in the database. Without shapes, the methods raise an error for users."""

    @property
    def graph(self) -> DualGraph: ...

    def shapes(self) -> Shapes: ...

    def outlines(self) -> Outlines: ...

    def centres(self) -> NDArray[np.float64]: ...


def numbered(plan: Plan, drawn: DrawnMap, numbering: Numbering) -> Plan:
    return plan if numbering == "plan" else numbered_north_to_south(plan, drawn.centres())


def with_rules_of_job(plan: Plan, request: SearchRequest) -> Plan:
    """A plan of the job, or its first start, with the job's members and frozen districts."""
    frozen = set(map(str, request.freeze))
    locked = tuple(index for index, label in enumerate(plan.labels) if str(label) in frozen)
    return replace(plan, members=tuple(request.members or ()) or None, locked=locked)


@dataclass(frozen=True, eq=False)
class JobResults(Mapping[str, Plan]):
    """The frontier's plans by id. Each is unpacked when used: all may not fit in memory.

    The `frontier`'s plans have `id`, `scores`, `measures` and `packed`.
    """

    map: DrawnMap
    has_shapes: bool
    request: SearchRequest
    labels: Sequence[Label]
    axes: Sequence[Axis]
    frontier: MergedFrontier[Any]
    bounds: Sequence[float | None]
    repeat: Repeat
    start_scores: Sequence[Sequence[float]]
    start_measures: Sequence[Sequence[float]]
    load_start: Callable[[int], Plan]

    def __getitem__(self, plan_id: str) -> Plan:
        assignment = unpack_assignment(self._found[plan_id].packed)
        return with_rules_of_job(Plan(tuple(self.labels), assignment), self.request)

    def __contains__(self, plan_id: object) -> bool:
        return plan_id in self._found

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    @cached_property
    def document(self) -> FrontierDocument:
        return documents.frontier_document(
            self.request,
            self.axes,
            self.frontier,
            self.start_scores,
            self.repeat,
            self.bounds,
            self.labels,
            self.start_measures,
        )

    def shortlist(self, count: int) -> FrontierDocument:
        people = self.map.graph.population
        return shortlist(
            self.document, count, people, lambda ids: (self[i].assignment for i in ids)
        )

    def with_assignments(self, document: FrontierDocument) -> Iterator[bytes]:
        return documents.with_assignments(document, self.map.graph.unit_ids, self.__getitem__)

    def scored(self, plan_id: str, numbering: Numbering = "plan") -> ScoredPlan:
        found, request = self._found[plan_id], self.request
        return ScoredPlan(
            plan_id,
            documents.named_scores(request.objectives, found.scores),
            numbered(self[plan_id], self.map, numbering),
            documents.named_measures(request.measured(), found.measures),
        )

    def plan_document(self, plan_id: str, numbering: Numbering = "plan") -> PlanDocument:
        """With the frontier's own scores, so that the two agree to the last digit."""
        scored = self.scored(plan_id, numbering)
        document = describe_plan(self.map.graph, self.request, scored.plan)
        document.scores = dict(scored.scores)
        if self.request.improve:
            document.moved = describe_moves(self.map.graph, scored.plan, self.load_start(0))
        if numbering == "geographic":
            document.districts.sort(key=lambda row: row.district)
        return document

    def geojson(self, plan_ids: Iterable[str], simplify: float = 0) -> Iterator[bytes]:
        plans = map(self.scored, plan_ids)
        return frontier_geojson(self.map.outlines(), self.map.graph, plans, simplify)

    @cached_property
    def _found(self) -> dict[str, Any]:
        return {plan.id: plan for plan in self.frontier.plans}
