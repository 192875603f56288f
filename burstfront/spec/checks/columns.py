"""Whether a map has what a criterion reads, and whether the values can mean what it needs."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import FieldError, InvalidInput, Notice, name_some
from burstfront.maps.census import implied_regions
from burstfront.maps.columns import find_column, numbers_of
from burstfront.maps.connectivity.edges import components
from burstfront.maps.connectivity.pieces import outer_units
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import missing_codes
from burstfront.maps.plans.unassigned import is_blank
from burstfront.spec.apportionment import Numbers
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criteria.communities import find_communities
from burstfront.spec.criteria.continuity import Likeness
from burstfront.spec.criteria.elections import ElectionCriterion
from burstfront.spec.criteria.groups import GroupCriterion
from burstfront.spec.criteria.ratings import DraCompactness, DraSplitting
from burstfront.spec.criteria.splits import Splits
from burstfront.spec.criteria.wholeness import EnclosedDistricts
from burstfront.spec.criterion import ColumnUse, Criterion, Holds
from burstfront.spec.formula import LARGEST_VALUE
from burstfront.spec.parsing import json_pointer
from burstfront.spec.regions import NO_REGION, read_regions

# Adjusted counts dip a little below 0. Far below, they are codes for "missing", such as -999.
_SLIGHT_COUNT, _SLIGHT_SHARE_OF_MEAN = 10, 0.05
# Counts that were shared out among units are rounded.
_ROUNDED_COUNT = 1e-3
# The Census Bureau gives the blocks outside all cities the place 99999.
_NO_PLACE = re.compile(r"9{3,}|-(1|9*)|\d*Z{2,}|un-?(assigned|incorporated).*|.*not defined", re.I)


def criteria_faults(
    graph: DualGraph, criteria: Sequence[Criterion], districts: int, pointer: str
) -> Iterator[FieldError]:
    for index, criterion in enumerate(criteria):
        here = f"{pointer}/{index}"
        if lack := _lack(graph, criterion):
            yield FieldError(f"{here}/criterion", lack)
        rank = getattr(criterion, "rank", None)
        if rank is not None and rank > districts:
            detail = f"There are {districts} districts, so `rank` can be 1 to {districts}."
            yield FieldError(f"{here}/rank", detail)
        for use in criterion.columns():
            if fault := column_fault(graph, use):
                detail = f"{use.place}: {fault}" if use.place else fault
                yield FieldError(here + json_pointer(use.path), detail)
        if isinstance(criterion, GroupCriterion) and (twice := _named_twice(graph, criterion)):
            detail = f"The column {twice!r} is named twice, and would count twice. Remove one."
            yield FieldError(f"{here}/group", detail)
        if isinstance(criterion, WeightedSum):
            yield from criteria_faults(graph, criterion.terms, districts, f"{here}/terms")


def code_faults(
    graph: DualGraph, criteria: Sequence[Criterion], pointer: str
) -> Iterator[FieldError]:
    """For criteria that have no other fault: codes such as -999 in a column that is added up."""
    for index, criterion in enumerate(criteria):
        if isinstance(criterion, WeightedSum):
            yield from code_faults(graph, criterion.terms, f"{pointer}/{index}/terms")
        for use in criterion.columns():
            if use.holds not in (Holds.NUMBERS, Holds.FORMULA):
                continue
            numbers = numbers_of(graph, use.name)
            if (is_code := missing_codes(numbers)).any():
                detail = (
                    f"The column {use.name!r} has {numbers[is_code][0]:.12g}, a code for missing "
                    f"data, for these units: {name_units(graph, is_code)}. Replace it with the "
                    "real value, or with 0 where there is nothing to count."
                )
                yield FieldError(f"{pointer}/{index}{json_pointer(use.path)}", detail)


def column_fault(graph: DualGraph, use: ColumnUse) -> str | None:
    try:
        if use.holds is Holds.COMMUNITIES:
            find_communities(graph, use.name)
            return None
        name = find_column(graph.columns, use.name)
        tests = list(_value_tests(graph, name, use.holds))
    except InvalidInput as error:
        return error.detail + _implied_column(graph, use)
    if use.holds is Holds.REGIONS and not read_regions(graph, name).names:
        return f"The column {name!r} is blank for every unit. Use a column of regions."
    for failing, fault, advice in tests:
        if failing.any():
            units = name_units(graph, failing)
            return f"The column {name!r} is {fault} for these units: {units}. {advice}."
    return None


def _implied_column(graph: DualGraph, use: ColumnUse) -> str:
    """The way out for a map that lacks a column of regions, if its ids imply that column."""
    for region in implied_regions(graph.unit_ids) if use.holds is Holds.REGIONS else ():
        if use.name.upper().startswith(region.name):
            return f" The ids are the Census Bureau's: add it with `id_prefix` {region.id_prefix}."
    return ""


def column_warnings(graph: DualGraph, criteria: Sequence[Criterion]) -> Iterator[Notice]:
    """Values that can be scored, but probably not as the user meant."""
    for criterion in criteria:
        for name in (use.name for use in criterion.columns() if use.holds is Holds.NUMBERS):
            if (is_negative := numbers_of(graph, name) <= -1).any():
                detail = (
                    f"The column {name!r} is negative for these units, and was added up as it is: "
                    f"{name_units(graph, is_negative)}. If that means no data, fill in the counts."
                )
                yield Notice("negative_counts", detail)
        match criterion:
            case WeightedSum():
                yield from column_warnings(graph, criterion.terms)
            case Splits() | DraSplitting():
                yield from _region_warnings(graph, criterion.column)
            case Likeness(column=str(column)):
                yield from _plan_warnings(graph, column)
            case GroupCriterion():
                yield from _group_warnings(graph, criterion)
            case ElectionCriterion():
                for pair in criterion.elections():
                    yield from _vote_warnings(graph, pair)


def name_units(graph: DualGraph, chosen: NDArray[np.bool_]) -> str:
    return name_some([graph.unit_ids[unit] for unit in np.flatnonzero(chosen).tolist()])


def _lack(graph: DualGraph, criterion: Criterion) -> str | None:
    need = criterion.requirement()
    if need == "shapes" and graph.load_hulls is None:
        lacking = "the units' shapes"
    elif isinstance(criterion, DraCompactness) and graph.load_degrees is None:
        lacking = "longitudes and latitudes"
    elif need == "measures" and graph.area is None:
        lacking = "areas and border lengths"
    elif isinstance(criterion, EnclosedDistricts) and outer_units(graph) is None:
        lacking = "the length of each unit's outer border"
    else:
        return None
    return (
        f"`{criterion.criterion}` needs {lacking}, which this map does not have. "
        "Upload the map as polygons with their coordinate system, or choose a criterion "
        "such as `cut_edges`."
    )


def _named_twice(graph: DualGraph, criterion: GroupCriterion) -> str | None:
    try:
        names = [find_column(graph.columns, name) for name in criterion.group_columns()]
    except InvalidInput:
        return None
    return next((name for name in names if names.count(name) > 1), None)


def _value_tests(
    graph: DualGraph, name: str, holds: Holds
) -> Iterator[tuple[NDArray[np.bool_], str, str]]:
    if holds is Holds.REGIONS:
        return
    if holds is Holds.PLAN:
        missing = np.array([value is None for value in graph.columns[name].text])
        # Plans are compared by their people, so an empty unit needs no district.
        counted = graph.population != 0
        yield missing & counted, "missing", "Fill in the values, or use another column"
        return
    numbers = numbers_of(graph, name)
    yield np.abs(numbers) > LARGEST_VALUE, "too large to add up", "Scale it down"
    if holds is Holds.NUMBERS:
        mean = float(np.clip(numbers, 0, LARGEST_VALUE).mean())
        slight = max(_SLIGHT_COUNT, _SLIGHT_SHARE_OF_MEAN * mean)
        yield numbers < -slight, "negative", "Replace codes for missing values with real counts"
    if holds is Holds.COUNTS:
        yield (numbers < 0) | (numbers % 1 != 0), "not a count", "Use whole numbers from 0"


def _region_warnings(graph: DualGraph, column: str) -> Iterator[Notice]:
    regions = read_regions(graph, column)
    yield from regions.warnings
    yield from namesake_warnings(graph, column)
    if len(regions.names) == len(graph.unit_ids):
        detail = f"Each unit has its own value of {column!r}, so no plan can split a region."
        yield Notice("regions_are_units", detail)
    if codes := list(filter(_NO_PLACE.fullmatch, regions.names)):
        detail = (
            f"In the column {column!r}, {name_some(codes)} counts as a region that can be split. "
            "If it means no region, leave those cells blank."
        )
        yield Notice("region_label_doubtful", detail)


def namesake_warnings(graph: DualGraph, column: str) -> Iterator[Notice]:
    """Two towns of one name, in two counties, look like one region in two pieces."""
    regions = read_regions(graph, column)
    inner = graph.edges[np.equal(*regions.of_unit[graph.edges].T)]
    inhabited = (graph.population > 0) & (regions.of_unit != NO_REGION)
    piece = components(len(graph.unit_ids), inner)[inhabited]
    pieces = np.bincount(regions.of_unit[inhabited][np.unique(piece, return_index=True)[1]])
    if apart := [regions.names[region] for region in np.flatnonzero(pieces > 1).tolist()]:
        detail = (
            f"In the column {column!r}, each of these counts as one region, though it lies in "
            f"separate pieces: {name_some(apart)}. If the pieces are different places of one name, "
            "add a column that is the `join` of this one and the county's, and use that."
        )
        yield Notice("regions_in_pieces", detail)


def _plan_warnings(graph: DualGraph, column: str) -> Iterator[Notice]:
    text = graph.columns[find_column(graph.columns, column)].text
    inhabited = set(compress(text, graph.population.tolist()))
    if labels := sorted(each for each in inhabited if each and (is_blank(each) or each == "-1")):
        detail = (
            f"In the column {column!r}, {name_some(labels)} counts as a district, since people "
            "live there. If it means no district, give those units one."
        )
        yield Notice("district_label_doubtful", detail)


def _group_warnings(graph: DualGraph, criterion: GroupCriterion) -> Iterator[Notice]:
    group, total = criterion.by_unit(graph)
    name = " + ".join(map(repr, criterion.group_columns()))
    whole = "the population" if criterion.total is None else repr(criterion.total)
    if (exceeds := group > total + _ROUNDED_COUNT).any():
        detail = (
            f"The group {name} exceeds its total, {whole}, in these units: "
            f"{name_units(graph, exceeds)}. A share can then be above 1. Check that both count "
            "the same people."
        )
        yield Notice("group_exceeds_total", detail)
    if not group.any():
        yield Notice("column_of_zeros", f"The group {name} is 0 in every unit.")
    elif _are_shares(group, 1) and not _are_shares(total, 1):
        yield _not_counts(f"The group {name} is between 0 and 1")


def _vote_warnings(graph: DualGraph, pair: list[str]) -> Iterator[Notice]:
    first, second = (numbers_of(graph, name) for name in pair)
    both = (first + second)[first + second != 0]
    if not (first.any() and second.any()):
        name = pair[1] if first.any() else pair[0]
        yield Notice("column_of_zeros", f"The votes in {name!r} are 0 in every unit.")
    elif np.array_equal(first, second):
        yield Notice("votes_are_equal", f"{pair[0]!r} and {pair[1]!r} tie in every unit.")
    elif any(_are_shares(first, whole) and _are_near(both, whole) for whole in (1, 100)):
        yield _not_counts(f"{pair[0]!r} and {pair[1]!r} add up to about 1, or 100,")


def _are_shares(values: Numbers, whole: float) -> bool:
    return bool(values.max() <= whole and (values % 1 != 0).any())


def _are_near(values: Numbers, whole: float) -> bool:
    """Other parties take some of the vote."""
    return bool(len(values) and values.max() <= 1.01 * whole and np.median(values) > 0.85 * whole)


def _not_counts(finding: str) -> Notice:
    detail = f"{finding} in every unit, as shares are. Units are added up, so give counts."
    return Notice("shares_for_counts", detail)
