"""Join the rows of a layer that share an id into one unit."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_columns, folded_title, take_rows
from burstfront.maps.connectivity.edges import merge_pairs
from burstfront.maps.geometry.polygons import Shapes, valid_multipolygons
from burstfront.maps.graph import Column
from burstfront.maps.options import MapOptions
from burstfront.maps.readers.layer import GivenGraph, Layer
from burstfront.maps.row_groups import RATE_NAME, RowGroups, may_count


def dissolve(
    layer: Layer, ids: Sequence[str], options: MapOptions, notices: list[Notice]
) -> list[str]:
    """Change `layer` in place, and return the ids of its new rows."""
    groups = RowGroups.by_id(ids)
    if not groups.is_several.any():
        return list(groups.ids)
    detail = f"Joined the rows of these units: {groups.ids_where(groups.is_several)}."
    notices.append(Notice("rows_dissolved", detail))
    wanted = folded_title(options.population)
    population = next((name for name in layer.columns if folded_title(name) == wanted), None)
    weight = np.zeros(layer.count)
    if layer.geometries is not None:
        weight = np.nan_to_num(shapely.area(layer.geometries))
        layer.geometries = _joined_shapes(layer.geometries, groups)
    if layer.graph is not None:
        layer.graph = _joined_graph(layer.graph, groups)
    if population and (people := layer.columns[population].numbers) is not None:
        weight = np.argsort(np.lexsort((weight, np.nan_to_num(people)))).astype(np.float64)
    to_sum = find_columns(layer.columns, options.sum_columns) if options.sum_columns else []
    layer.columns = _joined_columns(layer.columns, groups, weight, population, to_sum, notices)
    layer.count, layer.own_ids = len(groups.ids), None
    return list(groups.ids)


def _joined_shapes(geometries: Shapes, groups: RowGroups) -> Shapes:
    order = np.argsort(groups.unit, kind="stable")
    start = np.append(0, np.cumsum(np.bincount(groups.unit)))
    joined = geometries[order[start[:-1]]]
    for unit in np.flatnonzero(groups.is_several):
        rows = order[start[unit] : start[unit + 1]]
        joined[unit] = shapely.union_all(valid_multipolygons(geometries[rows])[0])
    return joined


def _joined_graph(graph: GivenGraph, groups: RowGroups) -> GivenGraph:
    if graph.shared_length is None or graph.outer_length is None or graph.area is None:
        return GivenGraph(merge_pairs(groups.unit[graph.edges], np.zeros(len(graph.edges)))[0])
    edges, shared = merge_pairs(groups.unit[graph.edges], graph.shared_length)
    return GivenGraph(edges, shared, groups.sum(graph.outer_length), groups.sum(graph.area))


def _joined_columns(
    columns: dict[str, Column],
    groups: RowGroups,
    weight: NDArray[Any],
    population: str | None,
    to_sum: Collection[str],
    notices: list[Notice],
) -> dict[str, Column]:
    joined, summed, repeated, chosen, unclear = {}, [], [], [], []
    for name, column in columns.items():
        main = groups.main_rows(column, weight)
        differ = groups.differ(column, main)
        joined[name] = take_rows(column, main)
        if name in to_sum and column.numbers is None:
            raise InvalidInput(f"`sum_columns` names '{name}', which does not hold numbers.")
        is_named = name in (population, *to_sum)
        if column.numbers is None or not (is_named or _is_count(name, column)):
            chosen += [name] * bool(differ.any())
            continue
        repeats = ~differ & groups.repeats(column)
        if name not in to_sum and not differ.any():
            repeated += [name] * bool(repeats.any())
            continue
        joined[name] = groups.summed(column, joined[name])
        if not is_named and RATE_NAME.search(name):
            # Only the name speaks against adding up, so neither value is trusted.
            sums = np.asarray(joined[name].numbers)
            joined[name] = replace(joined[name], numbers=np.where(groups.is_several, np.nan, sums))
            unclear.append(name)
            continue
        summed.append(name)
        if name == population and name not in to_sum and repeats.any():
            detail = (
                f"'{name}' was added up, though each row of these units has the same count: "
                f"{groups.ids_where(repeats)}. If that is the unit's total, keep it in one row."
            )
            notices.append(Notice("repeated_counts_summed", detail))
    reports = [
        (
            "counts_summed",
            summed,
            "These columns were added up over the rows of each unit: {}. As a plan or as regions, "
            "each has the label of the unit's most populous row.",
        ),
        (
            "values_dropped",
            unclear,
            "These columns could be counts or rates, so the joined units have no number in them: "
            "{}. Name any counts in `sum_columns`.",
        ),
        (
            "repeated_counts",
            repeated,
            "Every row of a unit repeats its value in these columns, so it was counted once, "
            "not added up: {}. Name in `sum_columns` those whose rows are parts of a total.",
        ),
        (
            "values_chosen",
            chosen,
            "The rows of a unit differ in these columns, which seem not to be counts: {}. Each "
            "unit has the value of its most populous row. Name any counts in `sum_columns`.",
        ),
    ]
    notices += [Notice(code, text.format(name_some(n))) for code, n, text in reports if n]
    return joined


def _is_count(name: str, column: Column) -> bool:
    """Nobody asked for these sums, so fractions up to 1 are taken for shares too."""
    numbers = np.nan_to_num(np.asarray(column.numbers))
    return may_count(name, column) and not ((numbers % 1).any() and np.abs(numbers).max() <= 1)
