"""A job's results, read from the database."""

from functools import partial

from burstfront.export.shortlist import candidates
from burstfront.job.results import JobResults
from burstfront.plan import Plan
from burstfront.search.archive.frontier import MergedFrontier
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.request import JobRequest
from burstfront.spec.results import Agreement, FrontierDocument, Repeat
from burstfront.store.database.models import ArchivedPlan, Job
from burstfront.store.errors import NotFound
from burstfront.store.jobs import jobs

from ..context import services
from .documents import repeat
from .lookup import ReadableJob, map_of


def load_results(ref: ReadableJob, *plan_ids: str, assignments: bool = True) -> JobResults:
    """The whole frontier, or only the plans with these ids, in this order."""
    with services.database.snapshot() as session:
        job = jobs.get(session, ref.id)
        plans = jobs.frontier(session, job, assignments, plan_ids)
    if plan_ids:
        found = {plan.id: plan for plan in plans}
        if missing := [each for each in plan_ids if each not in found]:
            raise NotFound(
                f"This job's frontier has no plan {missing[0][:40]!r}. "
                "Take an id from its `frontier`."
            )
        plans = [found[each] for each in dict.fromkeys(plan_ids)]
    return _results(job, plans)


def shortlisted(ref: ReadableJob, count: int) -> FrontierDocument:
    """The frontier with only its shortlist. Only the plans that might be on it are fetched."""

    def choose() -> FrontierDocument:
        with services.database.snapshot() as session:
            job = jobs.get(session, ref.id)
            results = _results(job, jobs.frontier(session, job))
            # This fills in the assignments of the rows that `results` holds.
            jobs.frontier(session, job, True, candidates(results.document))
        return results.shortlist(count)

    key = (ref.id, ref.revision, "shortlist", count)
    return services.job_documents.get(key, choose, lambda kept: 4 * len(kept.model_dump_json()))


def load_start(job: Job, position: int) -> Plan:
    with services.database.statements() as session:
        found = jobs.starts(session, job.id, position)
    if not found:
        raise NotFound(f"There is no such start. This job has {job.start_count:,}, counted from 0.")
    return found[0]


def _results(job: Job, plans: list[ArchivedPlan]) -> JobResults:
    start_scores, start_measures = jobs.start_figures(job.starts)
    return JobResults(
        map=map_of(job),
        has_shapes=job.has_shapes,
        request=JobRequest.model_validate(job.request),
        labels=job.labels,
        axes=[Axis(*axis) for axis in job.axes],
        frontier=MergedFrontier(
            plans, job.thinned, Agreement(**job.agreement) if job.agreement else None
        ),
        bounds=job.bounds,
        repeat=Repeat(**repeat(job)),
        start_scores=start_scores,
        start_measures=start_measures,
        load_start=partial(load_start, job),
    )
