"""From the plans that a request names to the plans themselves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.job.repairs import check_starts
from burstfront.job.unassigned import region_columns
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans import plan_from_assignment, plan_from_column
from burstfront.plan import Plan
from burstfront.search.problem import Problem
from burstfront.spec.regions import read_regions
from burstfront.spec.request import MAX_PLANS, PlanSource, SearchRequest

# The plans of the earlier job that a source names, given that source and its JSON Pointer.
PlansOfJob = Callable[[PlanSource, str], list[Plan]]


def without_jobs(_: PlanSource, pointer: str) -> list[Plan]:
    advice = "Give a `column`, an `assignment` or a plan file."
    raise InvalidRequest.at(f"{pointer}/job", f"Only a service has jobs. {advice}")


@dataclass(frozen=True)
class CheckedJob:
    """A request that can work on its map. `starts` are as they were given, before any repair."""

    problem: Problem
    starts: list[Plan]
    warnings: list[Notice]


def check_job(
    graph: DualGraph,
    request: SearchRequest,
    plans_of_job: PlansOfJob = without_jobs,
    notices: Sequence[Notice] = (),
) -> CheckedJob:
    """Raises InvalidRequest for a job that cannot work. `notices` are those of reading it."""
    starts: list[Plan] = []
    warnings = list(notices)
    criteria = [*request.objectives, *request.measured()]
    regions = region_columns(graph, criteria, request.within, request.keep_together)
    for index, source in enumerate(request.start):
        pointer = f"/start/{index}"
        plans, found = read_plans(graph, source, pointer, plans_of_job, request.districts, regions)
        starts += plans
        warnings += found
        if len(starts) > MAX_PLANS:
            detail = f"These are over {MAX_PLANS:,} starting plans. Name fewer jobs."
            raise InvalidRequest.at("/start", detail)
    problem = Problem(graph, request, starts)
    warnings += [*problem.warnings, *check_starts(problem, starts)]
    return CheckedJob(problem, starts, list(dict.fromkeys(warnings)))


def read_plans(
    graph: DualGraph,
    source: PlanSource,
    pointer: str,
    plans_of_job: PlansOfJob = without_jobs,
    districts: int | None = None,
    regions: Sequence[str] = (),
) -> tuple[list[Plan], list[Notice]]:
    """One plan, unless the source is a job's whole frontier.

    `districts` and the columns `regions` decide which units are unassigned, and where they go.
    """
    if source.job is not None:
        return plans_of_job(source, pointer), []
    numbers = [read_regions(graph, name).of_unit for name in regions]
    try:
        if source.column is not None:
            plan, notices = plan_from_column(graph, source.column, districts, numbers)
        else:
            plan, notices = plan_from_assignment(graph, source.assignment or {}, districts, numbers)
    except InvalidInput as error:
        field = "assignment" if source.column is None else "column"
        raise InvalidRequest.at(f"{pointer}/{field}", error.detail) from None
    return [plan], notices
