"""Any geometry as a valid MultiPolygon, and MultiPolygons as flat arrays."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import GeometryType

Shapes = NDArray[Any]

Batch = TypeVar("Batch")
Result = TypeVar("Result")

_VERTICES_AT_ONCE = 100_000
_MOST_THREADS = 4


class Rings(NamedTuple):
    """Closed rings, `points[start[ring]:start[ring + 1]]`, with each one's polygon and unit."""

    points: NDArray[np.float64]
    start: NDArray[np.intp]
    polygon: NDArray[np.intp]
    unit: NDArray[np.intp]


def batches(shapes: Shapes) -> list[slice]:
    """Runs of shapes with a bounded number of vertices.

    GEOS copies a shape at almost every step, so a large map goes through each step in batches.
    """
    batch = np.cumsum(shapely.get_num_coordinates(shapes), dtype=np.int64) // _VERTICES_AT_ONCE
    cuts = (np.flatnonzero(np.diff(batch)) + 1).tolist()
    return [slice(*ends) for ends in pairwise([0, *cuts, len(shapes)])]


def in_threads(measure: Callable[[Batch], Result], parts: Iterable[Batch]) -> list[Result]:
    """PROJ and GEOS release the interpreter. Only for steps that keep no shape that they make:
    a thread allocates from a heap of its own, and would not reuse what the old shapes free."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        return list(pool.map(measure, parts))
    finally:
        pool.shutdown(cancel_futures=True)


def rings_of(shapes: Shapes) -> Rings:
    points = np.empty((shapely.get_num_coordinates(shapes).sum(), 2))
    sizes, filled = [], 0
    for batch in batches(shapes):
        some = shapely.get_coordinates(shapes[batch])
        points[filled : (filled := filled + len(some))] = some
        sizes.append(_sizes(shapes[batch], some))
    ring_points, polygon_rings, unit_polygons = map(np.concatenate, zip(*sizes, strict=True))
    polygon = np.repeat(np.arange(len(polygon_rings)), polygon_rings)
    unit = np.repeat(np.arange(len(shapes)), unit_polygons)
    return Rings(points, np.append(0, np.cumsum(ring_points)), polygon, unit[polygon])


def _sizes(shapes: Shapes, points: NDArray[np.float64]) -> tuple[NDArray[np.intp], ...]:
    """The points of each ring, the rings of each polygon, and the polygons of each shape.

    GEOS copies a shape to tell its rings. Most shapes have one, and that shows in their points:
    the first comes again only at the end.
    """
    counts = shapely.get_num_coordinates(shapes)
    shape = np.repeat(np.arange(len(shapes)), counts)
    places = as_complex(points)
    is_first = places == places[(np.cumsum(counts) - counts)[shape]]
    is_plain = np.bincount(shape[is_first], minlength=len(shapes)) == 2
    is_plain[is_plain] = is_first[np.cumsum(counts)[is_plain] - 1]
    polygons, owner = shapely.get_parts(shapes[~is_plain], return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    plain, owner = np.flatnonzero(is_plain), np.flatnonzero(~is_plain)[owner]
    ring_points = np.append(counts[plain], shapely.get_num_coordinates(rings))
    polygon_rings = np.append(np.ones_like(plain), np.bincount(polygon, minlength=len(polygons)))
    return (
        ring_points[np.argsort(np.append(plain, owner[polygon]), kind="stable")],
        polygon_rings[np.argsort(np.append(plain, owner), kind="stable")],
        np.bincount(np.append(plain, owner), minlength=len(shapes)),
    )


def as_complex(points: NDArray[np.float64]) -> NDArray[np.complex128]:
    """Points as single values, which sort and compare in one step."""
    return np.ascontiguousarray(points).view(np.complex128).ravel()


def as_multipolygons(geometries: Shapes) -> Shapes:
    """The polygons in each geometry, in two dimensions; empty where there are none."""
    parts, owner = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) >= GeometryType.MULTIPOINT).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owner = owner[index]
    kept = (shapely.get_type_id(parts) == GeometryType.POLYGON) & ~shapely.is_empty(parts)
    parts = parts[kept]
    if shapely.has_z(parts).any() or shapely.has_m(parts).any():
        parts = shapely.force_2d(parts)
    shapes = np.full(len(geometries), shapely.MultiPolygon(), object)
    if len(parts):
        shapely.multipolygons(parts, indices=owner[kept], out=shapes)
    return shapes


def valid_multipolygons(geometries: Shapes) -> tuple[Shapes, NDArray[np.bool_]]:
    """Shells run anticlockwise and holes clockwise. Also says which shapes needed repair."""
    shapes = as_multipolygons(geometries)
    invalid = ~shapely.is_valid(shapes)
    if invalid.any():
        mended = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
        shapes[invalid] = as_multipolygons(mended)
    return shapely.orient_polygons(shapes), invalid


def repair_in_place(shapes: Shapes) -> NDArray[np.bool_]:
    """As `valid_multipolygons`, without a second copy of the map."""
    repaired = np.zeros(len(shapes), bool)
    for batch in batches(shapes):
        shapes[batch], repaired[batch] = valid_multipolygons(shapes[batch])
    return repaired
