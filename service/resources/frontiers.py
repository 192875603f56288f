"""A job's frontier as of one moment, in the forms that the routes give."""

from collections.abc import Iterator

from burstfront.export import documents
from burstfront.export.geojson import frontier_geojson
from burstfront.export.scored import ScoredPlan
from burstfront.plan import Plan
from burstfront.search.archive.frontier import Frontier
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.scoring import job_reporter
from burstfront.spec.request import JobRequest
from burstfront.spec.results import Agreement, FrontierDocument, PlanDocument, Repeat
from burstfront.store.database.models import ArchivedPlan, Job
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs

from ..context import services
from .documents import repeat
from .lookup import ReadableJob, map_of


class Results:
    """The whole frontier, or the plans with these ids. Assignments stay packed until used."""

    def __init__(self, ref: ReadableJob, *plan_ids: str, assignments: bool = True) -> None:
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
        self.home = map_of(self._job)

    @property
    def only(self) -> ScoredPlan:
        return self._scored(self._plans[0])

    def document(self) -> FrontierDocument:
        job = self._job
        agreement = Agreement(**job.agreement) if job.agreement else None
        return documents.frontier_document(
            self._request,
            [Axis(*axis) for axis in job.axes],
            Frontier(self._plans, job.thinned, agreement),
            [list(start["scores"].values()) for start in job.starts],
            Repeat(**repeat(job)),
            job.thinned,
            job.bounds,
            labels=job.labels,
            start_measures=jobs.start_measures(job),
        )

    def document_with_assignments(self) -> Iterator[bytes]:
        by_id = {plan.id: plan for plan in self._plans}
        return documents.with_assignments(
            self.document(),
            self.home.graph.unit_ids,
            lambda plan_id: jobs.unpack(self._job, by_id[plan_id]),
        )

    def plan_document(self) -> PlanDocument:
        """With the frontier's own scores, so that the two agree to the last digit."""
        scored = self.only
        document = describe_plan(self._job, scored.plan)
        document.scores = dict(scored.scores)
        return document

    def geojson(self, simplify: float) -> Iterator[bytes]:
        plans = map(self._scored, self._plans)
        return frontier_geojson(self.home.outlines(), self.home.graph, plans, simplify)

    def _scored(self, plan: ArchivedPlan) -> ScoredPlan:
        scores = documents.named_scores(self._request.objectives, plan.scores)
        measures = documents.named_measures(self._measured, plan.measures)
        unpacked = jobs.unpack(self._job, plan)
        return ScoredPlan(plan.id, scores, unpacked, measures, self._request.members)


def describe_plan(job: Job, plan: Plan) -> PlanDocument:
    request, graph = JobRequest.model_validate(job.request), map_of(job).graph
    report = job_reporter(graph, request)(plan)
    return documents.plan_document(request, graph.unit_ids, plan, report)
