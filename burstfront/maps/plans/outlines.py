"""A plan drawn as district polygons: each unit joins the district that covers most of it."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.geometry.antimeridian import cut_at_antimeridian, unwrap_longitudes
from burstfront.maps.geometry.crs import choose_frame
from burstfront.maps.geometry.polygons import Shapes, valid_multipolygons
from burstfront.maps.graph import DualGraph
from burstfront.maps.readers.grids import Row
from burstfront.maps.readers.layer import Layer

# An overlay takes time in proportion to the vertices, so districts are cut into small tiles.
_TILE_VERTICES, _MOST_CUTS = 200, 24
_PAIRS_AT_ONCE = 20_000
# Shares of a unit's area: left by rounding; by borders drawn twice; and by plans that overlap.
_TRACE, _MISFIT, _COVERED_TWICE = 1e-4, 0.02, 1.5


def place_outlines(
    layer: Layer, crs: str | None, geographic: bool, notices: list[Notice]
) -> Shapes:
    """The layer's polygons in the coordinates of a map, which are degrees if `geographic`."""
    assert layer.geometries is not None
    if not geographic:
        return valid_multipolygons(layer.geometries)[0]
    frame = choose_frame(layer.geometries, crs, layer.crs, notices)
    if not frame.geographic:
        raise InvalidInput(
            "The plan's outlines have no coordinate system, so they cannot be laid over the map. "
            "Set `crs` to the system that they are in, for example EPSG:26915."
        )
    degrees = frame.to_degrees(valid_multipolygons(frame.unwrap(layer.geometries))[0])
    return cut_at_antimeridian(valid_multipolygons(unwrap_longitudes(degrees))[0])


def labels_from_outlines(
    graph: DualGraph, units: Shapes, outlines: Shapes, labels: Row, notices: list[Notice]
) -> Row:
    """Each unit's label. Outlines with the same label are one district."""
    names = sorted(set(labels), key=lambda label: label or "")
    number = {name: district for district, name in enumerate(names)}
    shares = _shares(units, outlines, np.array([number[label] for label in labels]))
    covered, largest = shares.sum(axis=1), shares.max(axis=1).toarray()

    def ids_where(mask: NDArray[np.bool_]) -> str:
        worst_first = np.flatnonzero(mask)[np.argsort(largest[mask], kind="stable")]
        return name_some([graph.unit_ids[unit] for unit in worst_first])

    if not (is_met := largest > _TRACE).any():
        extents = (np.round(shapely.total_bounds(each), 3).tolist() for each in (outlines, units))
        raise InvalidInput(
            "The plan's outlines lie in {} and the map in {}, so they cover no unit. ".format(
                *extents
            )
            + "Check that both are of the same place, and set `crs` if the plan's is wrong."
        )
    if (twice := (covered > _COVERED_TWICE) & (covered - largest > 1 / 2)).any():
        raise InvalidInput(
            f"The plan's districts overlap on these units: {ids_where(twice)}. "
            "Send the districts of one plan."
        )
    chosen = np.asarray(shares.argmax(axis=1)).ravel()
    elsewhere = np.clip(1 - largest / np.maximum(covered, _TRACE), 0, 1) * is_met
    divided, outside = elsewhere > _MISFIT, covered < 1 - _MISFIT
    moved = float(elsewhere @ graph.population)
    detail = (
        f"Each unit joined the district that covers most of it. {(~divided & ~outside).sum():,} of "
        f"{len(units):,} units lie at least {1 - _MISFIT:.0%} within one. Going by area, about "
        f"{moved:,.0f} people ({moved / graph.population.sum():.2%}) are counted in another "
        "district than the outlines give them."
    )
    notices.append(Notice("outlines_fitted", detail))
    if divided.any():
        detail = (
            f"District lines cut through these units, the worst first: {ids_where(divided)}. "
            "The scores are those of whole units, and may differ from the plan's own."
        )
        notices.append(Notice("units_divided", detail))
    if outside.any():
        detail = f"These units lie partly or wholly outside all districts: {ids_where(outside)}."
        notices.append(Notice("units_outside_outlines", detail))
    if unused := [names[d] for d in np.setdiff1d(range(len(names)), chosen[is_met]) if names[d]]:
        detail = f"These districts got no unit, and were left out: {name_some(unused)}."
        notices.append(Notice("districts_without_units", detail))
    return [names[district] if met else None for district, met in zip(chosen, is_met, strict=True)]


def _shares(units: Shapes, outlines: Shapes, district: NDArray[np.intp]) -> csr_array:
    """The share of each unit's area that lies in each district."""
    parts, owner = shapely.get_parts(outlines, return_index=True)
    tree, area = shapely.STRtree(units), shapely.area(units)
    part, unit = tree.query(parts, "covers")
    found = [(np.ones(len(unit)), unit, district[owner[part]])]
    # A unit within one district is settled: another that overlaps it in part cannot cover more.
    rest = np.setdiff1d(np.arange(len(units)), unit)
    cut = [(tile, number) for number, whole in enumerate(parts) for tile in _tiles(whole)]
    tiles = np.array([tile for tile, _ in cut], object)
    tile_district = district[owner[[number for _, number in cut]]]
    pairs = shapely.STRtree(units[rest]).query(tiles, "intersects")
    for first in range(0, pairs.shape[1], _PAIRS_AT_ONCE):
        tile, unit = pairs[:, first : first + _PAIRS_AT_ONCE]
        common = shapely.area(shapely.intersection(tiles[tile], units[rest[unit]]))
        found.append((common / area[rest[unit]], rest[unit], tile_district[tile]))
    share, rows, columns = map(np.concatenate, zip(*found, strict=True))
    return coo_array((share, (rows, columns)), shape=(len(units), district.max() + 1)).tocsr()


def _tiles(polygon: shapely.Geometry, cuts: int = _MOST_CUTS) -> Iterator[shapely.Geometry]:
    if not cuts or shapely.get_num_coordinates(polygon) <= _TILE_VERTICES:
        yield polygon
        return
    west, south, east, north = polygon.bounds
    x, y = (west + east) / 2, (south + north) / 2
    halves = [(west, south, x, north), (x, south, east, north)]
    if north - south > east - west:
        halves = [(west, south, east, y), (west, y, east, north)]
    for piece in shapely.get_parts([polygon & shapely.box(*half) for half in halves]):
        if piece.area:
            yield from _tiles(piece, cuts - 1)
