"""Whether the map's units and regions can make districts within the tolerance."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from burstfront.errors import FieldError, name_some
from burstfront.messages import figure
from burstfront.spec.apportionment import Apportionment, Numbers
from burstfront.spec.checks.columns import column_fault, name_units
from burstfront.spec.criterion import ColumnUse, Holds
from burstfront.spec.regions import NO_REGION, read_regions
from burstfront.spec.request import SearchRequest
from burstfront.spec.within import (
    Parts,
    allot_districts,
    find_parts,
    least_tolerance,
    nearest_deviations,
)

ROUNDING = 1e-12
_SMALLER_UNITS = "use fewer districts or smaller units"
_MINIMISE_SPLITS = "minimise `splits` instead"


def balance_faults(apportionment: Apportionment, request: SearchRequest) -> Iterator[FieldError]:
    """Only the first, since each check relies on those before it."""
    if fault := _unit_fault(apportionment):
        yield fault
    elif request.keep_together and (
        detail := _together_fault(apportionment, request.keep_together)
    ):
        yield FieldError("/keep_together", detail)
    elif request.within and (detail := _within_fault(apportionment, request, request.within)):
        yield FieldError("/within", detail)


def advice(least: float, remedy: str) -> str:
    """Rounds the tolerance up, so that the figure offered passes the check."""
    step = 10.0 ** (math.floor(math.log10(least)) - 3)
    offered = math.ceil(least / step) * step
    if offered >= 1:
        return f"No tolerance is wide enough, so {remedy}."
    return (
        "The smallest tolerance that could work is "
        + figure(offered, "share", ".4g")
        + f". Or {remedy}."
    )


def _unit_fault(apportionment: Apportionment) -> FieldError | None:
    graph = apportionment.graph
    if apportionment.districts > (units := len(graph.unit_ids)):
        detail = f"The map has {units:,} units, so it can have at most {units:,} districts."
        return FieldError("/districts", detail)
    if apportionment.population <= 0:
        return FieldError("/map", "Nobody lives on this map. Choose another population column.")
    if fault := _oversize(apportionment, graph.population, graph.unit_ids, "unit", _SMALLER_UNITS):
        return FieldError("/tolerance", fault)
    if (least := apportionment.least_deviation) > apportionment.tolerance + ROUNDING:
        ideal = apportionment.ideal
        cause = f"Whole people cannot make districts this close to the ideal of {ideal:,.2f}."
        return FieldError("/tolerance", f"{cause} " + advice(least, _SMALLER_UNITS))
    return None


def _oversize(
    apportionment: Apportionment, people: Numbers, names: Sequence[str], noun: str, remedy: str
) -> str | None:
    ideal = apportionment.ideals.max()
    excess = people / ideal - 1
    large = np.flatnonzero(excess > apportionment.tolerance + ROUNDING)
    if not len(large):
        return None
    listed = name_some([f"{names[index]} ({people[index]:,.0f})" for index in large.tolist()])
    return (
        f"A district may have at most {apportionment.most.max():,.0f} people, and a {noun} "
        f"has more: {listed}. "
    ) + advice(float(excess.max()), remedy)


def _together_fault(apportionment: Apportionment, name: str) -> str | None:
    graph = apportionment.graph
    if fault := column_fault(graph, ColumnUse((), name, Holds.REGIONS)):
        return fault
    regions = read_regions(graph, name)
    if (count := regions.with_blanks_apart().max() + 1) < apportionment.districts:
        cause = f"{name!r} has {count} regions, fewer than the districts."
        return f"{cause} Use smaller regions, or {_MINIMISE_SPLITS}."
    people = regions.sum(graph.population)
    return _oversize(apportionment, people, regions.names, "region", _MINIMISE_SPLITS)


def _within_fault(apportionment: Apportionment, request: SearchRequest, name: str) -> str | None:
    graph = apportionment.graph
    if fault := column_fault(graph, ColumnUse((), name, Holds.REGIONS)):
        return fault
    homeless = (read_regions(graph, name).of_unit == NO_REGION) & (graph.population != 0)
    if homeless.any():
        return (
            f"The column {name!r} gives no region to these units, where people live: "
            f"{name_units(graph, homeless)}. Fill in the values, or {_MINIMISE_SPLITS}."
        )
    parts = find_parts(graph, name)
    if request.keep_together:
        together = read_regions(graph, request.keep_together)
        pairs = np.unique(np.column_stack([together.of_unit, parts.of_unit]), axis=0)
        counts = np.bincount(pairs[pairs[:, 0] != NO_REGION, 0])
        if torn := [together.names[region] for region in np.flatnonzero(counts > 1).tolist()]:
            return (
                f"These regions of `keep_together` cross a border of {name!r}: {name_some(torn)}. "
                f"Remove one of the two rules, or {_MINIMISE_SPLITS}."
            )
    if allot_districts(parts.people, apportionment) is None:
        return _explain_misfit(apportionment, parts)
    if len(parts.people) == apportionment.districts:
        return (
            f"Each of the {len(parts.people)} regions of {name!r} would be one district, so there "
            f"is nothing to draw. Ask for more districts, such as {2 * len(parts.people)}."
        )
    return None


def _explain_misfit(apportionment: Apportionment, parts: Parts) -> str:
    deviations = nearest_deviations(parts.people, apportionment)
    misfits = np.flatnonzero(deviations > apportionment.tolerance + ROUNDING)
    cause = "No whole number of districts fits"
    if not len(misfits):
        cause = f"The districts that fit each region do not add up to {apportionment.districts}."
        cause, misfits = f"{cause} Those that fit worst are", np.arange(len(deviations))
    worst_first = misfits[np.argsort(-deviations[misfits], kind="stable")]
    listed = name_some([_describe(apportionment, parts, each) for each in worst_first])
    least = least_tolerance(parts.people, apportionment)
    if any(parts.region_names.count(parts.region_names[each]) > 1 for each in misfits):
        listed += ". To join a separate part to its own region, add an edge between them"
    return f"{cause} these regions: {listed}. " + advice(least, "change the number of districts")


def _describe(apportionment: Apportionment, parts: Parts, part: int) -> str:
    name, people = parts.region_names[part], parts.people[part]
    size = f"{people:,.0f} people, or {people / apportionment.ideal:.2f} times one member's ideal"
    if parts.region_names.count(name) == 1:
        return f"{name} ({size})"
    unit = apportionment.graph.unit_ids[int((parts.of_unit == part).argmax())]
    return f"{name} (its separate part with the unit {unit} has {size})"
