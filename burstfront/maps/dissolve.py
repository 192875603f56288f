"""Join the rows of a layer that share an id into one unit."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_column, number_column, take_rows
from burstfront.maps.connectivity.edges import least_per_group, merge_pairs
from burstfront.maps.geometry.polygons import Shapes, valid_multipolygons
from burstfront.maps.graph import Column
from burstfront.maps.options import MapOptions
from burstfront.maps.readers.layer import GivenGraph, Layer

_CODE_NAME = re.compile(
    r"((.*[_ .]|geo|object|[fo])?id|.*(fp|fips|code|(tract|block)ce|county|dist(rict)?|plan|ward)"
    r"|precinct|zip|year|.*[_ ]no|cd|sld[ul](st)?|[hs]d|send"
    r"|intptl(at|on)|l(at|ong)itude|[xy])_?\d*",
    re.IGNORECASE,
)
_RATE_NAME = re.compile(r"%|pct|percent|share|mean|median|avg|density|rat(e|io)(_|$)", re.I)


class _Groups:
    """The rows of each unit. Units are numbered in the order of their first rows."""

    def __init__(self, ids: Sequence[str]) -> None:
        numbers: dict[str, int] = {}
        self.unit = np.array([numbers.setdefault(text, len(numbers)) for text in ids])
        self.ids = list(numbers)
        self.is_several = np.bincount(self.unit) > 1

    def sum(self, numbers: NDArray[Any]) -> NDArray[np.float64]:
        return np.bincount(self.unit, np.nan_to_num(numbers)).astype(np.float64)

    def main_rows(self, column: Column, weight: NDArray[Any]) -> NDArray[np.intp]:
        """Each unit's weightiest row that has a value."""
        filled = np.fromiter(map(bool, column.text), bool, len(weight))
        return least_per_group(self.unit, np.where(filled, -weight, np.inf))

    def differ(self, column: Column, main: NDArray[np.intp]) -> NDArray[np.bool_]:
        """The units whose rows have different values, blanks aside."""
        values = np.array(list(column.text), object)
        return self.sum((values != values[main][self.unit]) & values.astype(bool)) > 0

    def ids_where(self, mask: NDArray[np.bool_]) -> str:
        return name_some([self.ids[unit] for unit in np.flatnonzero(mask)])


def dissolve(
    layer: Layer, ids: Sequence[str], options: MapOptions, notices: list[Notice]
) -> list[str]:
    """Change `layer` in place, and return the ids of its new rows."""
    groups = _Groups(ids)
    if not groups.is_several.any():
        return groups.ids
    detail = f"Joined the rows of these units: {groups.ids_where(groups.is_several)}."
    notices.append(Notice("rows_dissolved", detail))
    population = next((n for n in layer.columns if n.lower() == options.population.lower()), None)
    weight = np.zeros(layer.count)
    if layer.geometries is not None:
        weight = np.nan_to_num(shapely.area(layer.geometries))
        layer.geometries = _joined_shapes(layer.geometries, groups)
    if layer.graph is not None:
        layer.graph = _joined_graph(layer.graph, groups)
    if population and (people := layer.columns[population].numbers) is not None:
        weight = np.argsort(np.lexsort((weight, np.nan_to_num(people)))).astype(np.float64)
    named = filter(str.strip, (options.sum_columns or "").split(","))
    to_sum = [find_column(layer.columns, name.strip()) for name in named]
    layer.columns = _joined_columns(layer.columns, groups, weight, population, to_sum, notices)
    layer.count, layer.own_ids = len(groups.ids), None
    return groups.ids


def _joined_shapes(geometries: Shapes, groups: _Groups) -> Shapes:
    order = np.argsort(groups.unit, kind="stable")
    start = np.append(0, np.cumsum(np.bincount(groups.unit)))
    joined = geometries[order[start[:-1]]]
    for unit in np.flatnonzero(groups.is_several):
        rows = order[start[unit] : start[unit + 1]]
        joined[unit] = shapely.union_all(valid_multipolygons(geometries[rows])[0])
    return joined


def _joined_graph(graph: GivenGraph, groups: _Groups) -> GivenGraph:
    if graph.shared_length is None or graph.outer_length is None or graph.area is None:
        return GivenGraph(merge_pairs(groups.unit[graph.edges], np.zeros(len(graph.edges)))[0])
    edges, shared = merge_pairs(groups.unit[graph.edges], graph.shared_length)
    return GivenGraph(edges, shared, groups.sum(graph.outer_length), groups.sum(graph.area))


def _joined_columns(
    columns: dict[str, Column],
    groups: _Groups,
    weight: NDArray[Any],
    population: str | None,
    to_sum: Collection[str],
    notices: list[Notice],
) -> dict[str, Column]:
    joined, summed, repeated, chosen = {}, [], [], []
    for name, column in columns.items():
        main = groups.main_rows(column, weight)
        differ = groups.differ(column, main)
        joined[name] = take_rows(column, main)
        if name in to_sum and column.numbers is None:
            raise InvalidInput(f"`sum_columns` names '{name}', which does not hold numbers.")
        if column.numbers is None or not (name in (population, *to_sum) or _counts(name, column)):
            chosen += [name] * bool(differ.any())
            continue
        repeats = ~differ & (groups.sum(np.nan_to_num(column.numbers) != 0) > 1)
        if name not in to_sum and not differ.any():
            repeated += [name] * bool(repeats.any())
            continue
        is_known = groups.sum(~np.isnan(column.numbers)) > 0
        joined[name] = number_column(np.where(is_known, groups.sum(column.numbers), np.nan))
        summed.append(name)
        if name == population and name not in to_sum and repeats.any():
            detail = (
                f"'{name}' was added up, though each row of these units has the same count: "
                f"{groups.ids_where(repeats)}. If that is the unit's total, keep it in one row."
            )
            notices.append(Notice("repeated_counts_summed", detail))
    reports = [
        ("counts_summed", summed, "These columns were added up over the rows of each unit: {}."),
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


def _counts(name: str, column: Column) -> bool:
    """Whether adding up the column's numbers means anything."""
    assert column.numbers is not None
    numbers = np.nan_to_num(column.numbers)
    is_share = (np.abs(numbers) <= 1).all()
    is_padded = any(text and re.match(r"0\d", text) for text in column.text)
    return not (is_share or is_padded or _CODE_NAME.fullmatch(name) or _RATE_NAME.search(name))
