"""From the plans that a request names to the plans themselves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans import plan_from_assignment, plan_from_column
from burstfront.plan import Plan
from burstfront.search.problem import Problem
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
    for index, source in enumerate(request.start):
        plans, found = read_plans(graph, source, f"/start/{index}", plans_of_job)
        starts += plans
        warnings += found
        if len(starts) > MAX_PLANS:
            detail = f"These are over {MAX_PLANS:,} starting plans. Name fewer jobs."
            raise InvalidRequest.at("/start", detail)
    problem = Problem(graph, request, starts)
    return CheckedJob(problem, starts, list(dict.fromkeys([*warnings, *problem.warnings])))


def read_plans(
    graph: DualGraph, source: PlanSource, pointer: str, plans_of_job: PlansOfJob = without_jobs
) -> tuple[list[Plan], list[Notice]]:
    """One plan, unless the source is a job's whole frontier."""
    if source.job is not None:
        return plans_of_job(source, pointer), []
    try:
        if source.column is not None:
            plan, notices = plan_from_column(graph, source.column)
        else:
            plan, notices = plan_from_assignment(graph, source.assignment or {})
    except InvalidInput as error:
        field = "assignment" if source.column is None else "column"
        raise InvalidRequest.at(f"{pointer}/{field}", error.detail) from None
    return [plan], notices
