"""Whether the starting plans fit the request, and whether frozen districts leave room."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from burstfront.errors import FieldError, InvalidRequest, name_some
from burstfront.plan import Label, Plan
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.checks.balance import ROUNDING, advice
from burstfront.spec.checks.columns import name_units
from burstfront.spec.request import SearchRequest


def frozen_districts(request: SearchRequest, start: Plan) -> list[int]:
    return districts_named(start, request.freeze, "/freeze", "The starting plan")


def districts_named(plan: Plan, labels: Sequence[Label], pointer: str, title: str) -> list[int]:
    """Their indices into the plan's labels. 3 and "3" are the same label."""
    index_of = {str(label): index for index, label in enumerate(plan.labels)}
    for place, label in enumerate(labels):
        if str(label) not in index_of:
            detail = f"{title} has no district {label!r}. Use one of: {name_some(plan.labels)}."
            raise InvalidRequest.at(f"{pointer}/{place}", detail)
    return sorted({index_of[str(label)] for label in labels})


def start_faults(
    apportionment: Apportionment, request: SearchRequest, starts: Sequence[Plan]
) -> Iterator[FieldError]:
    # A job among the sources stands for many plans, after which the indices no longer agree.
    aligned = len(starts) == len(request.start)
    for index, start in enumerate(starts):
        if len(start.labels) != request.districts:
            count = "1 district" if len(start.labels) == 1 else f"{len(start.labels)} districts"
            detail = (
                f"The starting plan has {count} ({name_some(start.labels)}) "
                f"and `districts` is {request.districts}. Change one, or leave `start` out."
            )
            yield FieldError(f"/start/{index}" if aligned else "/start", detail)
            return
    has_frozen = request.freeze and starts and apportionment.population > 0
    if has_frozen and (fault := _freeze_fault(apportionment, request, starts[0])):
        yield FieldError("/freeze", fault)


def _freeze_fault(apportionment: Apportionment, request: SearchRequest, start: Plan) -> str | None:
    frozen = frozen_districts(request, start)
    if request.districts - len(frozen) < 2:
        return "Nothing could move. Leave at least two districts unfrozen."
    ideals = apportionment.ideals
    surplus = np.bincount(start.assignment, apportionment.graph.population) - ideals
    deviations = np.abs(surplus / ideals)
    worst = max(frozen, key=deviations.__getitem__)
    rest = abs(surplus[frozen].sum()) / np.delete(ideals, frozen).sum()
    for deviation, cause in (
        (deviations[worst], f"District {start.labels[worst]} is outside the tolerance."),
        (rest, "The people left over cannot make the other districts within the tolerance."),
        _worst_pocket(apportionment, start, frozen),
    ):
        if deviation > request.tolerance + ROUNDING:
            return f"{cause} " + advice(deviation, "freeze fewer districts")
    return None


def _worst_pocket(
    apportionment: Apportionment, start: Plan, frozen: list[int]
) -> tuple[float, str]:
    """Each area that frozen districts wall in must make a whole number of districts by itself."""
    graph, ideal = apportionment.graph, apportionment.ideal
    is_free = ~np.isin(start.assignment, frozen)
    ends = graph.edges[is_free[graph.edges].all(axis=1)]
    links = coo_array((np.ones(len(ends)), ends.T), (len(is_free),) * 2)
    pocket = connected_components(links, directed=False)[1]
    people = np.bincount(pocket, graph.population)[pocket[is_free]]
    counts = np.maximum([np.floor(people / ideal), np.ceil(people / ideal)], 1)
    deviations = np.abs(people / (counts * ideal) - 1).min(axis=0)
    worst = int(deviations.argmax())
    units = name_units(graph, pocket == pocket[is_free][worst])
    return float(deviations[worst]), (
        f"The frozen districts wall in {people[worst]:,.0f} people, who cannot make districts of "
        f"about {ideal:,.0f}. They live in: {units}."
    )
