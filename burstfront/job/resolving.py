"""Fill in what a request leaves to the plans that it names."""

from typing import Any, TypeVar

import numpy as np

from burstfront.errors import InvalidInput, InvalidRequest
from burstfront.job.plan_sources import StoredPlans, own_copy, read_plans, with_own_copies
from burstfront.maps.columns import distinct_names
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.members import has_same_members
from burstfront.plan import Plan, renumber
from burstfront.spec.criteria import CoreRetention
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import MAX_OBJECTIVES, SearchRequest

R = TypeVar("R", bound=SearchRequest)


def resolve_request(graph: DualGraph, request: R, stored_plans: StoredPlans) -> R:
    """The request as its job keeps it. Resolving that again changes nothing."""
    fields: dict[str, Any] = {
        role: with_own_copies(graph, getattr(request, role), f"/{role}", stored_plans)
        for role in ("objectives", "constraints", "measures")
    }
    source = request.start[0] if request.start else None
    if source and (request.improve or source.saved or source.members):
        pointer = "/improve" if request.improve else "/start/0"
        (plan,), _ = read_plans(graph, source, pointer, stored_plans, request.districts)
        if len(plan.labels) == request.districts:
            fields |= _rules_of(plan, request)
        if request.improve:
            fields["objectives"] = _with_retention(graph, fields["objectives"], plan)
            fields["max_plans"] = max(request.max_plans, len(fields["objectives"]))
    return request.model_copy(update=fields)


def _rules_of(plan: Plan, request: SearchRequest) -> dict[str, Any]:
    """The first start brings its members and locks, unless the request has others."""
    fields: dict[str, Any] = {}
    if plan.members and (request.members is None or has_same_members(plan, request.members)):
        fields["members"] = list(plan.members)
    if "freeze" not in request.model_fields_set:
        fields["freeze"] = [plan.labels[district] for district in plan.locked]
    return fields


def _with_retention(graph: DualGraph, objectives: list[Criterion], plan: Plan) -> list[Criterion]:
    """`improve` has one more objective, the last: the share of people who keep their district."""
    same = [each for each in objectives if _is_retention_of(graph, each, plan)]
    others = [each for each in objectives if each not in same]
    if not 0 < len(others) < MAX_OBJECTIVES:
        detail = (
            f"`improve` takes 1 to {MAX_OBJECTIVES - 1} objectives, apart from the share of people "
            "who keep their district, which it adds."
        )
        raise InvalidRequest.at("/objectives", detail)
    name = same[0].name if same else distinct_names(["core_retention"], [o.name for o in others])[0]
    fields = {"criterion": "core_retention", "name": name, "goal": "max"}
    fields["resolution"] = same[0].resolution if same else None  # type: ignore[assignment]
    return [*others, CoreRetention.model_validate({**fields, "plan": own_copy(graph, plan)})]


def _is_retention_of(graph: DualGraph, criterion: Criterion, plan: Plan) -> bool:
    if not isinstance(criterion, CoreRetention) or criterion.goal != "max":
        return False
    try:
        earlier = criterion.earlier_districts(graph)
    except InvalidInput:  # The checks refuse it later, and name its place.
        return False
    lived_in = graph.population > 0
    return bool((earlier[lived_in] >= 0).all()) and np.array_equal(
        renumber(earlier[lived_in].astype(np.int16)), renumber(plan.assignment[lived_in])
    )
