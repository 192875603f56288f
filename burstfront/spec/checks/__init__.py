"""Refuse at submission what cannot work on the map, naming the field and the way out."""

from collections.abc import Iterable, Iterator, Sequence

from burstfront.errors import NAMES_SHOWN, FieldError, Notice
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.checks.balance import balance_faults
from burstfront.spec.checks.columns import (
    code_faults,
    column_warnings,
    criteria_faults,
    namesake_warnings,
)
from burstfront.spec.checks.limits import ScoreLimits, limit_faults, limit_warnings
from burstfront.spec.checks.starts import start_faults
from burstfront.spec.criterion import Criterion
from burstfront.spec.own_islands import link_warnings
from burstfront.spec.parsing import refuse_all
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest

_ROLES = ("objectives", "constraints", "measures")


def check_criteria(graph: DualGraph, criteria: Sequence[Criterion], districts: int) -> list[Notice]:
    """For the `objectives` by which a plan is scored. Returns the warnings."""
    _raise_any(criteria_faults(graph, criteria, districts, "/objectives"), {"objectives": criteria})
    _raise_any(code_faults(graph, criteria, "/objectives"), {"objectives": criteria})
    return list(dict.fromkeys(column_warnings(graph, criteria)))


def check_request(
    graph: DualGraph,
    request: SearchRequest,
    starts: Sequence[Plan],
    score_limits: ScoreLimits,
    is_new: bool = True,
) -> list[Notice]:
    """Returns the warnings. A request that is not new is spared the newer refusals."""
    apportionment = request.apportionment(graph)
    _raise_any(_faults(apportionment, request, starts), request)
    if not is_new:
        return []
    for role in _ROLES:
        _raise_any(code_faults(graph, getattr(request, role), f"/{role}"), request)
    _raise_any(limit_faults(apportionment, request, score_limits), request)
    criteria = [*request.objectives, *request.constraints, *request.measures]
    warnings = [*column_warnings(graph, criteria), *limit_warnings(apportionment, request)]
    for column in filter(None, (request.keep_together, request.within)):
        warnings += read_regions(graph, column).warnings
    if request.within:
        warnings += link_warnings(graph, apportionment.graph, request.within)
    if request.keep_together:
        warnings += namesake_warnings(graph, request.keep_together)
    return list(dict.fromkeys(warnings))


def _faults(
    apportionment: Apportionment, request: SearchRequest, starts: Sequence[Plan]
) -> Iterator[FieldError]:
    for role in _ROLES:
        criteria = getattr(request, role)
        yield from criteria_faults(apportionment.graph, criteria, request.districts, f"/{role}")
    yield from balance_faults(apportionment, request)
    yield from start_faults(apportionment, request, starts)


def _raise_any(faults: Iterable[FieldError], sent: object) -> None:
    if found := list(faults):
        raise refuse_all(found[:NAMES_SHOWN], sent)
