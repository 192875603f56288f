"""Read a map file into units and their dual graph."""

from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.codecs import graph_checksum
from burstfront.maps.connectivity.islands import Link, link_islands
from burstfront.maps.dra import completed
from burstfront.maps.geometry.adjacency import find_adjacency
from burstfront.maps.geometry.antimeridian import cut_at_antimeridian, unwrap_longitudes
from burstfront.maps.geometry.borders import degree_hulls, trace_borders
from burstfront.maps.geometry.cleaning import Coverage, clean_coverage
from burstfront.maps.geometry.crs import choose_frame
from burstfront.maps.geometry.hulls import unit_hulls
from burstfront.maps.geometry.measures import areas
from burstfront.maps.geometry.polygons import Shapes, batches, repair_in_place
from burstfront.maps.graph import DualGraph
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.options import MapOptions
from burstfront.maps.readers.formats import LAYER_IGNORED, read_layer
from burstfront.maps.readers.layer import GivenGraph, Layer, UnclearLayer
from burstfront.maps.units import Units, read_units

__all__ = ["MapOptions", "UnitMap", "read_map"]


@dataclass(frozen=True, eq=False)
class UnitMap:
    """`shapes` are MultiPolygons: in EPSG:4326 if `geographic`, else in the file's own units."""

    graph: DualGraph
    id_column: str
    population_column: str
    shapes: NDArray[Any] | None = None
    geographic: bool = False
    links: tuple[Link, ...] = ()
    warnings: tuple[Notice, ...] = ()
    checksum: str = ""


def read_map(
    path: Path,
    options: MapOptions,
    attributes: Path | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> UnitMap:
    notices: list[Notice] = []
    layer, sheet = _layer_and_sheet(Path(path), options, attributes is not None, limits, notices)
    units = read_units(layer, replace(options, layer=sheet), attributes, limits, notices)
    try:
        if layer.graph is not None:
            found = _from_graph(layer.graph, units)
        else:
            found = _from_polygons(layer, units, options, notices)
        graph, links, linked = link_islands(
            found.graph, found.shapes, found.geographic, refuse=options.islands == "refuse"
        )
        shapes = found.shapes
        if shapes is not None:
            shapes = cut_at_antimeridian(shapes) if found.geographic else shapes
            graph = replace(
                graph,
                load_hulls=cache(partial(unit_hulls, shapes, found.geographic)),
                load_borders=cache(partial(trace_borders, shapes, found.geographic)),
                load_degree_hulls=cache(partial(degree_hulls, shapes))
                if found.geographic
                else None,
            )
    except shapely.errors.GEOSException as error:
        raise InvalidInput(
            f"The polygons are too damaged to repair ({error}). Fix them in a GIS and try again."
        ) from error
    graph = completed(graph, notices)
    return replace(
        found,
        graph=graph,
        shapes=shapes,
        links=tuple(links),
        warnings=tuple(dict.fromkeys([*notices, *linked])),
        checksum=graph_checksum(graph),
    )


def _layer_and_sheet(
    path: Path, options: MapOptions, has_table: bool, limits: Limits, notices: list[Notice]
) -> tuple[Layer, str | None]:
    """`layer` is meant for the table if the map has no layer of that name."""
    try:
        layer = read_layer(path, options.layer, limits, notices, options.encoding)
    except UnclearLayer:
        if not has_table or options.layer is None:
            raise
        return read_layer(path, None, limits, notices, options.encoding), options.layer
    if has_table and LAYER_IGNORED in notices:
        notices.remove(LAYER_IGNORED)
        return layer, options.layer
    return layer, None


def _from_graph(given: GivenGraph, units: Units) -> UnitMap:
    graph = DualGraph(units.ids, units.population, *given, columns=units.columns)
    return UnitMap(graph, units.id_column, units.population_column)


def _from_polygons(
    layer: Layer, units: Units, options: MapOptions, notices: list[Notice]
) -> UnitMap:
    assert layer.geometries is not None
    frame = choose_frame(layer.geometries, options.crs, layer.crs, notices)
    # Each step takes the shapes over from the last, so that the map is in memory only once.
    shapes, layer.geometries = frame.unwrap(layer.geometries), None
    repaired_ids = units.ids_where(repair_in_place(shapes))
    present = ~shapely.is_empty(shapes)
    units = units.only(present, "have no polygon (no geometry, or points or lines)", notices)

    # Borders are compared before reprojection, which bends long straight ones apart.
    units, coverage = _mended(units, shapes[present], frame.metre, notices)
    shapes = coverage.shapes
    adjacency = find_adjacency(coverage, frame, queen=options.adjacency == "queen")
    del coverage

    if frame.transformer is not None:
        for batch in batches(shapes):
            shapes[batch] = frame.to_degrees(shapes[batch])
        shapes = unwrap_longitudes(shapes)
        repaired_ids += units.ids_where(repair_in_place(shapes))
    if shapely.is_empty(shapes).any():
        raise InvalidInput(
            f"These units are too small to measure: "
            f"{name_some(units.ids_where(shapely.is_empty(shapes)))}. Merge them into neighbours."
        )
    if names := list(dict.fromkeys(repaired_ids)):
        detail = (
            f"Invalid polygons, such as self-intersecting ones, were repaired: {name_some(names)}."
        )
        notices.append(Notice("geometry_repaired", detail, units=names))
    if names := units.ids_where(np.asarray(shapely.get_num_geometries(shapes) > 1)):
        detail = (
            f"These units are in several parts: {name_some(names)}. Each counts as connected, "
            "and a search says which of its plans that leaves in pieces."
        )
        notices.append(Notice("units_in_several_parts", detail, units=names))
    parts = adjacency.parts
    graph = DualGraph(
        units.ids,
        units.population,
        adjacency.edges,
        adjacency.shared_length,
        adjacency.outer_length,
        areas(shapes, frame.geographic),
        units.columns,
        load_parts=lambda: parts,
    )
    return UnitMap(graph, units.id_column, units.population_column, shapes, frame.geographic)


def _mended(
    units: Units, shapes: Shapes, metre: float, notices: list[Notice]
) -> tuple[Units, Coverage]:
    coverage = clean_coverage(shapes, metre)
    # Of two units on one polygon, the inhabited one must be the one that stays.
    if (buried := ~coverage.kept & (units.population > 0)).any():
        below, above = shapely.STRtree(shapes).query(shapes[buried], "covered_by")
        above = above[shapely.equals(shapes[buried][below], shapes[above])]
        is_copy = np.isin(np.arange(len(shapes)), above) & (units.population == 0)
        if is_copy.any():
            units = units.only(~is_copy, "repeat the polygon of another", notices)
            coverage = clean_coverage(shapes[~is_copy], metre)
    notices += coverage.notices(units.ids)
    return units.only(coverage.kept, "lie wholly under other units", notices), coverage
