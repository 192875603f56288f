"""Check a request against its map and its starting plans."""

from collections.abc import Sequence
from dataclasses import dataclass

from burstfront.errors import InvalidRequest, Notice
from burstfront.job.plan_sources import StoredPlans, none_stored, read_plans
from burstfront.job.repairs import check_frozen, repair_notices
from burstfront.job.resolving import resolve_request
from burstfront.job.unassigned import region_columns
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.members import has_same_members, in_order_of_members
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
    most_repaired: int = MAX_PLANS,
) -> CheckedJob:
    """Raises InvalidRequest for a job that cannot work. `notices` are those of reading it.

    Of more starts than `most_repaired` only the first is looked into, and no repair is reported.
    """
    request = resolve_request(graph, request, stored_plans)
    starts: list[Plan] = []
    warnings = list(notices)
    criteria = [*request.objectives, *request.measured()]
    regions = region_columns(graph, criteria, request.within, request.keep_together)
    known: dict[int | str, list[Plan]] = {}
    for index, source in enumerate(request.start):
        # A plan that is named again is not read again.
        if (key := index if source.assignment else source.model_dump_json()) not in known:
            at = f"/start/{index}"
            plans, found = read_plans(graph, source, at, stored_plans, request.districts, regions)
            if not source.job:
                plans = [in_order_of_members(plans[0], request.members)]
            elif index > 0:
                plans = [_with_own_members(plan, request.members) for plan in plans]
            known[key] = plans
            warnings += found
        starts += known[key]
        if len(starts) > MAX_PLANS:
            detail = f"These are over {MAX_PLANS:,} starting plans. Name fewer jobs."
            raise InvalidRequest.at("/start", detail)
    problem = Problem(graph, request, starts)
    if problem.frozen:
        check_frozen(problem, problem.given_starts[0])
    warnings += problem.warnings
    if len(starts) <= most_repaired:
        warnings += repair_notices(problem)
    return CheckedJob(problem, starts, list(dict.fromkeys(warnings)))


def _with_own_members(plan: Plan, members: list[int] | None) -> Plan:
    """The first start may list an earlier job's members in another order. Only then is it read."""
    if not has_same_members(plan, members) or list(plan.members or ()) == members:
        return plan
    return in_order_of_members(Plan(plan.labels, plan.assignment, members=plan.members), members)
