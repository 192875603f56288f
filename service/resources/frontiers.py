"""A job's frontier as of one moment, in the forms that the routes give."""

from collections.abc import Iterator, Sequence

from burstfront.export import documents
from burstfront.export.geojson import frontier_geojson
from burstfront.export.numbering import Numbering, numbered_north_to_south
from burstfront.export.scored import ScoredPlan
from burstfront.export.shortlist import candidates, shortlist
from burstfront.plan import Assignment, Plan
from burstfront.search.archive.frontier import Frontier
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.scoring import job_reporter
from burstfront.spec.request import JobRequest
from burstfront.spec.results import Agreement, FrontierDocument, PlanDocument, Repeat
from burstfront.store.database.models import ArchivedPlan, Job
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs
from burstfront.store.maps.stored_map import StoredMap

from ..context import services
from .documents import repeat
from .lookup import ReadableJob, map_of


class Results:
    """The whole frontier, or the plans with these ids. Assignments stay packed until used."""

    def __init__(
        self,
        ref: ReadableJob,
        *plan_ids: str,
        assignments: bool = True,
        numbering: Numbering = "plan",
    ) -> None:
        self._numbering = numbering
        with services.database.snapshot() as session:
            self._job = jobs.get(session, ref.id)
            self._plans = jobs.frontier(session, self._job, assignments, plan_ids)
        if plan_ids:
            found = {plan.id: plan for plan in self._plans}
            if missing := [each for each in plan_ids if each not in found]:
                raise NotFound(
                    f"This job's frontier has no plan {missing[0][:40]!r}. "
                    "Take an id from its `frontier`."
                )
            self._plans = [found[each] for each in dict.fromkeys(plan_ids)]
        self._request = JobRequest.model_validate(self._job.request)
        self._measured = self._request.measured()
        self.stored_map = map_of(self._job)

    @property
    def only(self) -> ScoredPlan:
        return self._scored(self._plans[0])

    @property
    def first_id(self) -> str:
        if not self._plans:
            raise NotFound("This job has no plans. Read its `status`.")
        return self._plans[0].id

    def document(self) -> FrontierDocument:
        return _document(self._job, self._plans)

    def with_assignments(self, document: FrontierDocument) -> Iterator[bytes]:
        by_id = {plan.id: plan for plan in self._plans}
        return documents.with_assignments(
            document,
            self.stored_map.graph.unit_ids,
            lambda plan_id: jobs.unpack(self._job, by_id[plan_id]),
        )

    def plan_document(self) -> PlanDocument:
        """With the frontier's own scores, so that the two agree to the last digit."""
        scored = self.only
        document = describe_plan(self._job, scored.plan)
        document.scores = dict(scored.scores)
        if self._numbering == "geographic":
            document.districts.sort(key=lambda row: row.district)
        return document

    def geojson(self, simplify: float) -> Iterator[bytes]:
        plans = map(self._scored, self._plans)
        return frontier_geojson(self.stored_map.outlines(), self.stored_map.graph, plans, simplify)

    def _scored(self, plan: ArchivedPlan) -> ScoredPlan:
        scores = documents.named_scores(self._request.objectives, plan.scores)
        measures = documents.named_measures(self._measured, plan.measures)
        unpacked = numbered(jobs.unpack(self._job, plan), self.stored_map, self._numbering)
        return ScoredPlan(plan.id, scores, unpacked, measures, self._request.members)


def shortlisted(ref: ReadableJob, count: int) -> FrontierDocument:
    """The frontier with only its shortlist. Only the plans that might be on it are fetched."""

    def choose() -> FrontierDocument:
        with services.database.snapshot() as session:
            job = jobs.get(session, ref.id)
            plans = jobs.frontier(session, job)
            document = _document(job, plans)
            packed = {
                plan.id: plan for plan in jobs.frontier(session, job, True, candidates(document))
            }

        def load(ids: Sequence[str]) -> Iterator[Assignment]:
            return (jobs.unpack(job, packed[each]).assignment for each in ids)

        return shortlist(document, count, map_of(job).graph.population, load)

    key = (ref.id, ref.revision, "shortlist", count)
    return services.job_documents.get(key, choose, lambda kept: 4 * len(kept.model_dump_json()))


def numbered(plan: Plan, stored_map: StoredMap, numbering: Numbering) -> Plan:
    return plan if numbering == "plan" else numbered_north_to_south(plan, stored_map.centres())


def load_start(job: Job, position: int) -> Plan:
    with services.database.statements() as session:
        found = jobs.starts(session, job.id, position)
    if not found:
        raise NotFound(f"There is no such start. This job has {len(job.starts):,}, counted from 0.")
    return found[0]


def _document(job: Job, plans: list[ArchivedPlan]) -> FrontierDocument:
    agreement = Agreement(**job.agreement) if job.agreement else None
    return documents.frontier_document(
        JobRequest.model_validate(job.request),
        [Axis(*axis) for axis in job.axes],
        Frontier(plans, job.thinned, agreement),
        [list(start["scores"].values()) for start in job.starts],
        Repeat(**repeat(job)),
        job.thinned,
        job.bounds,
        labels=job.labels,
        start_measures=jobs.start_measures(job),
    )


def describe_plan(job: Job, plan: Plan) -> PlanDocument:
    request, graph = JobRequest.model_validate(job.request), map_of(job).graph
    report = job_reporter(graph, request)(plan)
    return documents.plan_document(request, graph.unit_ids, plan, report)
