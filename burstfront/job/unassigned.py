"""Keep the units that a plan leaves unassigned from splitting the regions of a request."""

from collections import ChainMap
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from burstfront.errors import InvalidInput, Notice
from burstfront.maps.columns import find_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.plans.members import in_order_of_members
from burstfront.maps.plans.unassigned import attach_unassigned
from burstfront.plan import Plan
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criterion import Criterion
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest


def region_columns(
    graph: DualGraph, criteria: Iterable[Criterion], *others: str | None
) -> list[str]:
    """The columns whose splits are counted, and `others`. Later checks refuse a wrong name."""
    terms = [t for c in criteria for t in (c.terms if isinstance(c, WeightedSum) else [c])]
    found = []
    for name in filter(None, [*others, *(term.regions() for term in terms)]):
        with suppress(InvalidInput):
            found.append(find_column(graph.columns, name))
    return found


def regions_of_job(graph: DualGraph, request: SearchRequest) -> list[str]:
    criteria = [*request.objectives, *request.measured()]
    return region_columns(graph, criteria, request.within, request.keep_together)


def placed_again(graph: DualGraph, plan: Plan, regions: Sequence[str]) -> tuple[Plan, list[Notice]]:
    """The plan with its unassigned units where they split none of these regions."""
    if not (plan.unassigned and regions):
        return plan, []
    assignment = plan.assignment.copy()
    assignment[list(plan.unassigned)] = -1
    notice = attach_unassigned(graph, assignment, [read_regions(graph, n).of_unit for n in regions])
    return replace(plan, assignment=assignment), [notice]


def as_a_start(graph: DualGraph, plan: Plan, request: SearchRequest) -> Plan:
    """Any plan as the job would take it: with the job's members, and every unit placed."""
    if plan.unassigned:
        plan = placed_again(graph, plan, regions_of_job(graph, request))[0]
    return in_order_of_members(plan, request.members)


def without_unassigned(graph: DualGraph, plan: Plan, regions: Iterable[str]) -> DualGraph:
    """The graph with those units in no region, since some can only join a foreign district."""
    if not plan.unassigned:
        return graph
    changed = {}
    for name in regions:
        text = list(graph.columns[name].text)
        for unit in plan.unassigned:
            text[unit] = None
        changed[name] = Column(text, graph.columns[name].numbers)
    return replace(graph, columns=ChainMap(changed, cast(Any, graph.columns)))
