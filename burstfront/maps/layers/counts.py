"""Counts, such as votes, shared out from other polygons among a map's units."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array

from burstfront.errors import InvalidInput, InvalidRequest, Notice, name_some
from burstfront.maps.columns import (
    complete_numbers,
    find_column,
    find_columns,
    number_column,
    take_rows,
)
from burstfront.maps.geometry.overlay import MISFIT
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.layers.options import LayerOptions, Partial
from burstfront.maps.layers.polygons import HALF, Polygons, covered, ids_where, overlay
from burstfront.maps.number_formats import settle_numbers

Numbers = NDArray[np.float64]

# A polygon with this much of its area on the map is on it: two files seldom agree on a shore.
_ON_THE_MAP = 0.9
# A unit with this much of its area in a polygon is wholly in it, and one with the rest not at all,
# provided that this moves no more than the second share of the polygon's weight.
_WHOLE_UNIT, _MOST_MOVED = 0.75, 0.2
# Adjusted counts dip a little below 0. Lower values are codes for "missing", such as -999.
_LEAST_COUNT = -0.5


@dataclass(frozen=True)
class Total:
    """A column's sum in the file, which is what was shared out plus what fell outside the map."""

    column: str
    in_file: float
    on_map: float
    outside: float


def share_out(
    graph: DualGraph,
    units: Shapes,
    polygons: Polygons,
    options: LayerOptions,
    notices: list[Notice],
) -> tuple[dict[str, Column], list[Total]]:
    """The new columns. `name`, if there is one, renames a single column or prefixes several."""
    given = _chosen_columns(polygons, options, notices)
    # A count is no name for its polygon.
    others = {name: column for name, column in polygons.columns.items() if name not in given}
    polygons, weight = Polygons(polygons.shapes, others), _weights(graph, options.weight)
    shares = overlay(units, polygons.shapes)
    cover = covered(shares, units, polygons.shapes)
    # A neighbour whose border was drawn a little differently only grazes the map.
    is_met = (cover > MISFIT) | (shares.max(axis=0).toarray() > HALF)
    counts = {name: _counts(name, column, polygons, is_met) for name, column in given.items()}
    kept = np.where(cover >= _ON_THE_MAP, 1, _kept_of_partial(cover, options.partial)) * is_met
    if not kept.any():
        raise InvalidInput(
            "No polygon of the layer lies on the map, or they only graze it. Check that both are "
            "of the same place, and `partial` if you set it."
        )
    portions, is_weightless = _portions(shares, weight, shapely.area(units))

    columns, totals = {}, []
    for name, values in counts.items():
        new = name if not options.name else options.new_name + name * (len(counts) > 1)
        columns[new] = number_column(portions @ (values * kept))
        totals.append(Total(new, *map(float, (values.sum(), values @ kept, values @ (1 - kept)))))
    has_counts = np.any([values != 0 for values in counts.values()], axis=0)
    report = _Report(polygons, dict(zip(columns, counts.values(), strict=True)), notices)
    report.of_polygons(totals, cover * is_met, kept, has_counts, options.partial)
    if names := polygons.named(is_weightless & has_counts & (kept > 0)):
        by = f"'{options.weight}'" if options.weight else "the population"
        detail = f"These polygons were shared out by area, since {by} is 0 in all their units"
        notices.append(Notice("shared_by_area", f"{detail}: {names}."))
    report.of_units(graph, shares @ (kept > 0), weight)
    return columns, totals


def _chosen_columns(
    polygons: Polygons, options: LayerOptions, notices: list[Notice]
) -> dict[str, Column]:
    wanted, known = (options.columns or "").strip(), polygons.columns
    if not wanted:
        numeric = name_some([name for name, column in known.items() if column.numbers is not None])
        detail = (
            f"Set `columns` to those to share out, with commas. The file has {numeric or 'none'}."
        )
        raise InvalidRequest.at("/columns", detail)
    try:
        chosen = {name: known[name] for name in find_columns(known, wanted, "layer")}
    except InvalidInput as error:
        raise InvalidRequest.at("/columns", error.detail) from None
    return settle_numbers(chosen, None, options.decimal, notices)


def _weights(graph: DualGraph, name: str | None) -> Numbers:
    if name is None:
        return graph.population
    try:
        name = find_column(graph.columns, name)
        return _not_negative(name, graph.columns[name], list(graph.unit_ids)).clip(0)
    except InvalidInput as error:
        raise InvalidRequest.at("/weight", error.detail) from None


def _counts(name: str, column: Column, polygons: Polygons, is_met: NDArray[np.bool_]) -> Numbers:
    """A polygon beyond the map needs no value."""
    rows = np.flatnonzero(is_met)
    values = np.zeros(len(is_met))
    if column.numbers is not None:
        values = np.nan_to_num(column.numbers).clip(0)
    values[rows] = _not_negative(name, take_rows(column, rows), [polygons.names[r] for r in rows])
    return values


def _not_negative(name: str, column: Column, names: list[str]) -> Numbers:
    numbers = complete_numbers(column, name, names)
    if below := [names[row] for row in np.flatnonzero(numbers < _LEAST_COUNT).tolist()]:
        raise InvalidInput(
            f"The column '{name}' is negative for {name_some(below)}. "
            "If that is a code for missing data, fill in the counts."
        )
    return numbers


def _kept_of_partial(cover: Numbers, partial: Partial | None) -> Numbers | float:
    return 1.0 if partial == "all" else 0.0 if partial == "none" else cover


def _portions(
    shares: coo_array, weight: Numbers, area: Numbers
) -> tuple[coo_array, NDArray[np.bool_]]:
    """Each unit's portion of each polygon, and the polygons whose units have no weight."""
    (unit, polygon), share = shares.coords, shares.data

    def by_polygon(values: Numbers) -> Numbers:
        return np.bincount(polygon, values, shares.shape[1]).astype(np.float64)

    whole = np.where(share >= _WHOLE_UNIT, 1, np.where(share <= 1 - _WHOLE_UNIT, 0, share))

    def weighed(by: Numbers) -> Numbers:
        fits = by_polygon(by * abs(whole - share)) <= _MOST_MOVED * by_polygon(by * share)
        return by * np.where(fits[polygon], whole, share)

    pieces = weighed(weight[unit])
    # Slivers of the units around an empty park must not get the park's counts.
    is_of_units = by_polygon(area[unit] * abs(whole - share)) <= _MOST_MOVED * by_polygon(
        area[unit] * share
    )
    is_weightless = by_polygon(np.where(is_of_units[polygon], whole * weight[unit], pieces)) == 0
    pieces = np.where(is_weightless[polygon], weighed(area[unit]), pieces)
    portion = pieces / by_polygon(pieces)[polygon]
    return coo_array((portion, (unit, polygon)), shape=shares.shape), is_weightless


@dataclass(frozen=True)
class _Report:
    polygons: Polygons
    counts: dict[str, Numbers]
    notices: list[Notice]

    def of_polygons(
        self,
        totals: list[Total],
        cover: Numbers,
        kept: Numbers,
        has_counts: NDArray[np.bool_],
        partial: Partial | None,
    ) -> None:
        if any(total.outside for total in totals):
            sums = [f"{t.outside:,.0f} of {t.in_file:,.0f} in '{t.column}'" for t in totals]
            detail = f"These counts fell outside the map: {name_some(sums)}."
            if beyond := (cover == 0).sum():
                detail += f" Polygons wholly outside: {beyond:,} of {len(cover):,}."
            self.notices.append(Notice("counts_outside", detail))
        if (is_partial := has_counts & (cover > 0) & (cover < _ON_THE_MAP)).any():
            how = {"all": "all of their counts", "none": "none of their counts"}.get(
                partial or "", "their counts in proportion to that area, which is an estimate"
            )
            detail = (
                f"The map covers these polygons only in part: {self._covered(is_partial, cover)}. "
                f"It got {how}: {self._sums(is_partial, kept)}. `partial` chooses between `area`, "
                "`all` (if nobody lives in the rest) and `none`."
            )
            self.notices.append(Notice("polygons_partly_covered", detail))
        if (is_nearly := has_counts & (cover >= _ON_THE_MAP) & (cover < 1 - MISFIT)).any():
            detail = (
                "The map covers nearly all of these polygons, and got all of their counts: "
                f"{self._covered(is_nearly, cover)}."
            )
            self.notices.append(Notice("polygons_nearly_covered", detail))

    def of_units(self, graph: DualGraph, cover: Numbers, weight: Numbers) -> None:
        faults = {
            "units_outside_layer": (cover < HALF, "lie mostly in no polygon, and got little or 0"),
            "polygons_overlap": (cover > 1 + HALF, "lie in several polygons, and got from each"),
        }
        for code, (is_faulty, fault) in faults.items():
            if ids := ids_where(graph, is_faulty & (weight > 0)):
                of = name_some([f"'{name}'" for name in self.counts])
                self.notices.append(
                    Notice(code, f"For {of}, these units {fault}: {name_some(ids)}.", ids)
                )

    def _covered(self, chosen: NDArray[np.bool_], cover: Numbers) -> str:
        rows = sorted(np.flatnonzero(chosen).tolist(), key=cover.__getitem__)
        return name_some(
            [f"{self.polygons.names[row]} ({max(cover[row], 0.01):.0%})" for row in rows]
        )

    def _sums(self, chosen: NDArray[np.bool_], kept: Numbers) -> str:
        return name_some(
            [
                f"{values[chosen] @ kept[chosen]:,.0f} of {values[chosen].sum():,.0f} in '{name}'"
                for name, values in self.counts.items()
            ]
        )
