"""Keep the units that a plan leaves unassigned from splitting the regions of a request."""

from collections import ChainMap
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from burstfront.errors import InvalidInput
from burstfront.maps.columns import find_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.plan import Plan
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criterion import Criterion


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
