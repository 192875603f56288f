"""Other polygons laid over a map: how much of each unit lies in each of them."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array

from burstfront.errors import InvalidInput, LimitExceeded, Notice
from burstfront.maps.geometry.antimeridian import cut_at_antimeridian, unwrap_longitudes
from burstfront.maps.geometry.crs import CoordinateFrame, choose_frame
from burstfront.maps.geometry.polygons import Shapes, in_threads, valid_multipolygons

# Shares of a unit's area: left by rounding, and by borders that were drawn twice.
TRACE, MISFIT = 1e-4, 0.02
MOST_PAIRS = 20_000_000
# An intersection takes time in proportion to the vertices, so large polygons are cut into tiles.
_TILE_VERTICES, _MOST_CUTS = 400, 24
_POLYGONS_AT_ONCE, _PAIRS_AT_ONCE = 32, 20_000

_Pieces = tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]


def place_polygons(
    geometries: Shapes,
    chosen_crs: str | None,
    declared_crs: str | None,
    geographic: bool,
    notices: list[Notice],
) -> Shapes:
    """A file's polygons in the coordinates of a map, which are degrees if `geographic`."""
    if not geographic:
        return valid_multipolygons(geometries)[0]
    frame = _frame_on_earth(geometries, chosen_crs, declared_crs, notices)
    degrees = frame.to_degrees(valid_multipolygons(frame.unwrap(geometries))[0])
    return cut_at_antimeridian(valid_multipolygons(unwrap_longitudes(degrees))[0])


def place_points(
    points: NDArray[np.float64],
    chosen_crs: str | None,
    declared_crs: str | None,
    geographic: bool,
    notices: list[Notice],
) -> Shapes:
    """As `place_polygons`, for rows of x and y."""
    if geographic:
        extent = np.array([shapely.box(*points.min(axis=0), *points.max(axis=0))])
        frame = _frame_on_earth(extent, chosen_crs, declared_crs, notices)
        points = frame.points_to_degrees(points).copy()
        points[points[:, 0] > 180, 0] -= 360
    return np.asarray(shapely.points(points))


def _frame_on_earth(
    polygons: Shapes, chosen: str | None, declared: str | None, notices: list[Notice]
) -> CoordinateFrame:
    frame = choose_frame(polygons, chosen, declared, notices)
    if not frame.geographic:
        raise InvalidInput(
            "The file's shapes have no coordinate system, so they cannot be laid over the map. "
            "Set `crs` to the system that they are in, for example EPSG:26915."
        )
    return frame


def lie_apart(what: str, shapes: Shapes, units: Shapes) -> InvalidInput:
    """The refusal of shapes that meet no unit."""
    theirs, ours = (np.round(shapely.total_bounds(each), 3).tolist() for each in (shapes, units))
    return InvalidInput(
        f"{what} lie in {theirs} and the map in {ours}, so they cover no unit. "
        "Check that both are of the same place, and set `crs` if the file's is wrong."
    )


def area_shares(units: Shapes, polygons: Shapes) -> coo_array:
    """The share of each unit's area (a row) that lies in each polygon (a column)."""
    tree, area = shapely.STRtree(units), shapely.area(units)
    counts: list[int] = []

    def measure(first: int) -> _Pieces:
        # Shapely locks the array that it works on, and a prepared shape is for one thread.
        some = polygons[first : first + _POLYGONS_AT_ONCE].copy()
        unit, polygon, share = _pieces(units, area, tree, some)
        counts.append(len(unit))
        if sum(counts) > MOST_PAIRS:
            raise LimitExceeded(
                f"The polygons and the units overlap in over {MOST_PAIRS:,} pairs. "
                "Leave out the largest polygons, or send the layer in several parts."
            )
        return unit, polygon + first, share

    found = in_threads(measure, range(0, len(polygons), _POLYGONS_AT_ONCE))
    unit, polygon, share = map(np.concatenate, zip(*found, strict=True))
    shares = coo_array((share, (unit, polygon)), shape=(len(units), len(polygons)))
    shares.sum_duplicates()
    return shares


def _pieces(
    units: Shapes, area: NDArray[np.float64], tree: shapely.STRtree, polygons: Shapes
) -> _Pieces:
    shapely.prepare(polygons)
    polygon, unit = tree.query(polygons, "intersects")
    is_inside = shapely.contains_properly(polygons[polygon], units[unit])
    found = [(unit[is_inside], polygon[is_inside], np.ones(is_inside.sum()))]
    cut, edge = polygon[~is_inside], unit[~is_inside]
    for number in np.unique(cut).tolist():
        tiles = np.array(list(_tiles(polygons[number])), object)
        along = edge[cut == number]
        pairs = shapely.STRtree(tiles).query(units[along])
        shapely.prepare(tiles)
        for first in range(0, pairs.shape[1], _PAIRS_AT_ONCE):
            place, tile = pairs[:, first : first + _PAIRS_AT_ONCE]
            met = along[place]
            share = _common_area(tiles[tile], units[met], area[met]) / area[met]
            found.append((met[share > 0], np.full((share > 0).sum(), number), share[share > 0]))
    shapely.destroy_prepared(polygons)
    unit, polygon, share = map(np.concatenate, zip(*found, strict=True))
    return unit, polygon, share


def _common_area(tiles: Shapes, units: Shapes, area: NDArray[np.float64]) -> NDArray[np.float64]:
    """Polygons are often made of the units, and a predicate is far cheaper than an intersection."""
    is_within = shapely.covers(tiles, units)
    is_cut = ~is_within
    is_cut[is_cut] = ~shapely.touches(tiles[is_cut], units[is_cut])
    common = np.where(is_within, area, 0.0)
    common[is_cut] = shapely.area(shapely.intersection(tiles[is_cut], units[is_cut]))
    return common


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
