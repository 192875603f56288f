"""From a layer's file to the change that it makes to a map."""

from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import shapely

from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.maps.changes import BLOCKS, Change, check_new_columns
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Blocks, DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.layers.blocks import blocks_of_polygons, blocks_of_table, table_columns
from burstfront.maps.layers.counts import Total, share_out
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.layers.points import count_points, points_of_layer, points_of_table
from burstfront.maps.layers.polygons import Polygons
from burstfront.maps.layers.regions import communities_of, region_column
from burstfront.maps.limits import Limits
from burstfront.maps.number_formats import settle_numbers
from burstfront.maps.readers.archives import unpacked
from burstfront.maps.readers.formats import has_outlines, layer_among
from burstfront.maps.readers.grids import Grid
from burstfront.maps.readers.layer import Layer
from burstfront.maps.readers.tables import read_table


class Target(NamedTuple):
    """A map. `load_shapes` gives None if it has none, and `fixed_columns` cannot be replaced."""

    graph: DualGraph
    load_shapes: Callable[[], Shapes | None]
    geographic: bool
    fixed_columns: Collection[str]

    def shapes(self) -> Shapes:
        if (shapes := self.load_shapes()) is None:
            raise InvalidInput(
                "This map was uploaded as a graph, so it has no shapes to lay a layer over. "
                "Upload the map's polygons, or join a table on its ids."
            )
        return shapes


def read_layer_file(
    target: Target, path: Path, options: LayerOptions, limits: Limits
) -> tuple[Change, list[Total]]:
    """The totals are those of a layer of counts."""
    notices: list[Notice] = []
    if options.kind == "communities" and options.new_name.casefold() == BLOCKS:
        raise InvalidRequest.at("/name", f"'{BLOCKS}' names the layer of blocks. Choose another.")
    try:
        content = _read(target.graph, path, options, limits, notices)
        return _change(target, content, options, notices)
    except shapely.errors.GEOSException as error:
        raise InvalidInput(
            f"The polygons are too damaged to repair ({error}). Fix them in a GIS and try again."
        ) from error


def _read(
    graph: DualGraph, path: Path, options: LayerOptions, limits: Limits, notices: list[Notice]
) -> Layer | Grid:
    with unpacked(path, limits, options.encoding) as (members, scratch):
        may_be_table = options.kind in ("points", "blocks")
        if may_be_table and not any(has_outlines(member, limits) for member in members):
            index = IdIndex(graph.unit_ids)
            return read_table(members, options.layer, index, scratch, limits, notices)
        return layer_among(members, options.layer, scratch, limits, notices)


def _change(
    target: Target, content: Layer | Grid, options: LayerOptions, notices: list[Notice]
) -> tuple[Change, list[Total]]:
    graph, name = target.graph, options.new_name
    totals: list[Total] = []
    if name in graph.communities and options.kind == "communities":
        notices.append(_replaced(f"communities '{name}'"))
    if options.kind == "blocks":
        notices += [_replaced("blocks")] if graph.load_blocks else []
        return Change(blocks=_blocks(target, content, options, notices), warnings=notices), totals
    units = target.shapes()
    if isinstance(content, Grid):
        points = points_of_table(content, options, target.geographic)
        columns = {name: count_points(units, target.geographic, points, options, notices)}
    elif options.kind == "points":
        points = points_of_layer(content)
        columns = {name: count_points(units, target.geographic, points, options, notices)}
    else:
        polygons = Polygons.placed(content, options.crs, target.geographic, notices)
        if options.kind == "communities":
            found = communities_of(graph, units, polygons, options, notices)
            return Change(communities={name: found}, warnings=notices), totals
        if options.kind == "regions":
            columns = {name: region_column(graph, units, polygons, options, notices)}
        else:
            columns, totals = share_out(graph, units, polygons, options, notices)
    check_new_columns(graph, columns, target.fixed_columns, options.replace)
    titles = {
        each: options.title if len(columns) == 1 else f"{options.title}: {each}"
        for each in columns
        if options.title
    }
    warnings = [replace(notice, columns=list(columns)) for notice in notices]
    return Change(columns, warnings=warnings, titles=titles), totals


def _replaced(layer: str) -> Notice:
    detail = (
        f"This replaced the map's earlier {layer}. Jobs that were started with those keep them."
    )
    return Notice("layer_replaced", detail)


def _blocks(
    target: Target, content: Layer | Grid, options: LayerOptions, notices: list[Notice]
) -> Blocks:
    if isinstance(content, Grid):
        columns = table_columns(content, options, notices)
        return blocks_of_table(target.graph, columns, options, notices)
    if weights := [n for n in content.columns if n.casefold() == (options.weight or "").casefold()]:
        people = {name: content.columns[name] for name in weights}
        content.columns |= settle_numbers(people, None, options.decimal, notices)
    if options.table_id:
        return blocks_of_table(target.graph, content.columns, options, notices)
    found = Polygons.placed(content, options.crs, target.geographic, notices)
    return blocks_of_polygons(
        target.graph, target.shapes(), found.shapes, found.columns, options, notices
    )
