"""Polygons as regions, of which a unit has at most one, or as communities, which may overlap."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, InvalidRequest, Notice, name_some
from burstfront.maps.columns import find_column, text_column
from burstfront.maps.geometry.overlay import MISFIT
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Column, Communities, DualGraph
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.layers.polygons import (
    HALF,
    Polygons,
    covered,
    ids_where,
    largest_of_each,
    overlay,
)


def region_column(
    graph: DualGraph,
    units: Shapes,
    polygons: Polygons,
    options: LayerOptions,
    notices: list[Notice],
) -> Column:
    """Each unit gets the region that covers most of it, unless most of it lies in none."""
    labels = _chosen_labels(polygons, options) or _region_labels(polygons, options, notices)
    names, shapes = _joined(polygons, labels, notices)
    shares = overlay(units, shapes)
    (unit, region), share, cover = shares.coords, shares.data, shares.sum(axis=1)
    if (is_twice := cover > 1 + HALF).any():
        raise InvalidInput(
            f"The regions overlap on these units: {name_some(ids_where(graph, is_twice))}. "
            "A unit has one region, so for polygons that overlap set `as` to `communities`."
        )
    main = largest_of_each(unit, share)
    main = main[cover[unit[main]] > HALF]
    of_unit, inside = np.full(len(units), -1), 1 - cover
    of_unit[unit[main]], inside[unit[main]] = region[main], share[main]
    subject = f"'{options.new_name}'"
    _report_divided(graph, 1 - inside, subject, notices)
    if ids := ids_where(graph, of_unit < 0):
        detail = f"These units lie in no region of {subject}, and are blank"
        notices.append(Notice("units_outside_layer", f"{detail}: {name_some(ids)}.", ids))
    if unused := [names[each] for each in np.setdiff1d(np.arange(len(names)), of_unit)]:
        detail = f"These regions of {subject} are outside the map, or too small to get a unit"
        notices.append(Notice("regions_without_units", f"{detail}: {name_some(unused)}."))
    padded = [*names, None]
    return text_column([padded[each] for each in of_unit.tolist()])


def communities_of(
    graph: DualGraph,
    units: Shapes,
    polygons: Polygons,
    options: LayerOptions,
    notices: list[Notice],
) -> Communities:
    """A community has the units that lie at least half in it."""
    names, shapes = _joined(polygons, _chosen_labels(polygons, options) or polygons.names, notices)
    shares = overlay(units, shapes)
    (unit, community), share = shares.coords, shares.data
    is_member, cover = share > HALF, covered(shares, units, shapes)
    subject = f"'{options.new_name}'"

    def report(code: str, chosen: NDArray[np.bool_], finding: str) -> None:
        if listed := name_some([names[each] for each in np.flatnonzero(chosen).tolist()]):
            notices.append(Notice(code, f"These communities of {subject} {finding}: {listed}."))

    has_units = np.bincount(community[is_member], minlength=len(names)) > 0
    is_small = ~has_units & (cover > HALF)
    main = largest_of_each(community, share * shapely.area(units)[unit])
    is_member[main[is_small[community[main]]]] = True
    is_kept = has_units | is_small
    if not is_kept.any():
        raise InvalidInput(
            "The communities only graze the map, so none has a unit. Check that both are of the "
            "same place."
        )
    report(
        "communities_below_units",
        is_small,
        "cover less than half of any unit, so each is the one unit with most of it, and never "
        "counts as split",
    )
    report("communities_outside", ~is_kept, "lie outside the map, and were left out")
    is_partial = is_kept & (cover < 1 - 5 * MISFIT)
    report("polygons_partly_covered", is_partial, "reach past the map, and count as far as it goes")
    misplaced = np.zeros(len(units))
    np.maximum.at(misplaced, unit, np.minimum(share, 1 - share))
    _report_divided(graph, misplaced, subject, notices)
    return Communities(
        [name for name, kept in zip(names, is_kept.tolist(), strict=True) if kept],
        unit[is_member].astype(np.int32),
        (np.cumsum(is_kept) - 1)[community[is_member]].astype(np.int32),
    )


def _chosen_labels(polygons: Polygons, options: LayerOptions) -> list[str | None] | None:
    if (wanted := options.column or options.columns) is None:
        return None
    try:
        return list(polygons.columns[find_column(polygons.columns, wanted, "layer")].text)
    except InvalidInput as error:
        raise InvalidRequest.at("/column", error.detail) from None


def _region_labels(
    polygons: Polygons, options: LayerOptions, notices: list[Notice]
) -> Sequence[str | None]:
    columns = polygons.columns
    namesakes = [name for name in columns if name.casefold() == options.new_name.casefold()]
    if len(only := namesakes or list(columns)) == 1:
        return columns[only[0]].text
    # A column that puts some rows together may be the one that is meant.
    if any(
        1 < len(set(each.text)) < len(each.text)
        for each in columns.values()
        if each.numbers is None
    ) or (columns and polygons.name_column is None):
        detail = f"Set `column` to the one that holds the regions: {name_some(list(columns))}."
        raise InvalidRequest.at("/column", detail)
    source = f"'{polygons.name_column}'" if polygons.name_column else "its row"
    detail = f"Each polygon is one region, named by {source}. Set `column` for other labels."
    notices.append(Notice("region_column_guessed", detail))
    return polygons.names


def _joined(
    polygons: Polygons, labels: Sequence[str | None], notices: list[Notice]
) -> tuple[list[str], Shapes]:
    """One shape for each label."""
    is_present = ~shapely.is_empty(polygons.shapes)
    if names := polygons.named(is_present & np.array([label is None for label in labels])):
        detail = f"These polygons have no label, and were left out: {names}."
        notices.append(Notice("features_skipped", detail))
    groups: dict[str, list[shapely.Geometry]] = {}
    for label, shape, present in zip(labels, polygons.shapes, is_present, strict=True):
        if label is not None and present:
            groups.setdefault(label, []).append(shape)
    if not groups:
        raise InvalidRequest.at("/column", "That column is blank. Set `column` to another.")
    shapes = [shapely.union_all(group) if group[1:] else group[0] for group in groups.values()]
    return list(groups), np.array(shapes, object)


def _report_divided(
    graph: DualGraph, misplaced: NDArray[np.float64], subject: str, notices: list[Notice]
) -> None:
    """`misplaced` is the share of each unit's area that lies on the other side of a border."""
    people = misplaced * graph.population * (misplaced > MISFIT)
    if ids := [graph.unit_ids[u] for u in np.argsort(-people, kind="stable")[: (people > 0).sum()]]:
        detail = (
            f"Borders of {subject} cut through these inhabited units, the worst first: "
            f"{name_some(ids)}. Each went whole to the side with most of its area. Going by area, "
            f"about {people.sum():,.0f} people live on the other side."
        )
        notices.append(Notice("units_divided", detail, ids))
