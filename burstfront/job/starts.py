"""Check a request against its map and its starting plans."""

from collections.abc import Sequence
from dataclasses import dataclass

from burstfront.errors import InvalidRequest, Notice
from burstfront.job.plan_sources import StoredPlans, none_stored, read_plans
from burstfront.job.repairs import check_starts
from burstfront.job.resolving import resolve_request
from burstfront.job.unassigned import region_columns
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.members import in_order_of_members
from burstfront.plan import Plan
from burstfront.search.problem import Problem
from burstfront.spec.request import MAX_PLANS, SearchRequest


@dataclass(frozen=True)
class CheckedJob:
    """A request that can work on its map. `starts` are as they were given, before any repair.

    The `problem` has the request as the job keeps it.
    """

    problem: Problem
    starts: list[Plan]
    warnings: list[Notice]


def check_job(
    graph: DualGraph,
    request: SearchRequest,
    stored_plans: StoredPlans = none_stored,
    notices: Sequence[Notice] = (),
) -> CheckedJob:
    """Raises InvalidRequest for a job that cannot work. `notices` are those of reading it."""
    request = resolve_request(graph, request, stored_plans)
    starts: list[Plan] = []
    warnings = list(notices)
    criteria = [*request.objectives, *request.measured()]
    regions = region_columns(graph, criteria, request.within, request.keep_together)
    for index, source in enumerate(request.start):
        pointer = f"/start/{index}"
        plans, found = read_plans(graph, source, pointer, stored_plans, request.districts, regions)
        starts += (in_order_of_members(plan, request.members) for plan in plans)
        warnings += found
        if len(starts) > MAX_PLANS:
            detail = f"These are over {MAX_PLANS:,} starting plans. Name fewer jobs."
            raise InvalidRequest.at("/start", detail)
    problem = Problem(graph, request, starts)
    warnings += [*problem.warnings, *check_starts(problem, starts)]
    return CheckedJob(problem, starts, list(dict.fromkeys(warnings)))
