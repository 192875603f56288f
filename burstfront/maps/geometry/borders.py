"""Units' borders, traced on the plane of their coordinates from the shapes that a map keeps."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.maps.connectivity.edges import components, merge_pairs
from burstfront.maps.geometry.antimeridian import unwrap_longitudes
from burstfront.maps.geometry.hulls import unit_hulls
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.geometry.segments import Segments, match_segments
from burstfront.maps.graph import UnitBorders, UnitHulls


def trace_borders(shapes: Shapes, geographic: bool) -> UnitBorders:
    """`shapes` are a coverage, wound as `valid_multipolygons` leaves them."""
    shapes = unwrap_longitudes(shapes) if geographic else shapes
    segments = match_segments(shapes)
    batches = [_shared(segments, once) for once in segments.once_in_batches()]
    pairs, shared = merge_pairs(*map(np.concatenate, zip(*batches, strict=True)))
    loose = segments.loose()
    unshared = np.bincount(segments.unit[loose], _lengths(segments, loose), len(shapes))
    return UnitBorders(
        pairs, shared, unshared.astype(float), _faces_outside(segments, shapely.area(shapes))
    )


def degree_hulls(shapes: Shapes) -> UnitHulls:
    return unit_hulls(unwrap_longitudes(shapes), geographic=False)


def _shared(segments: Segments, once: NDArray[np.intp]) -> tuple[NDArray[Any], NDArray[Any]]:
    shared = once[segments.twin[once] >= 0]
    return merge_pairs(segments.sides(shared), _lengths(segments, shared))


def _lengths(segments: Segments, which: NDArray[np.intp]) -> NDArray[np.float64]:
    """Without `hypot`, whose last digit differs between systems."""
    start, end = segments.ends(which)
    across, up = (end - start).T
    return np.sqrt(across * across + up * up)


def _faces_outside(segments: Segments, unit_area: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Loose segments form closed shores: anticlockwise round land, and clockwise round a hole.

    A hole counts as the outside only if it could lie between three districts, and is larger than
    the average unit on its shore. So a great lake does, and a pond or a sliver does not.
    """
    loose = segments.loose()
    unit = segments.unit[loose]
    vertices, ends = np.unique([segments.start[loose], segments.end[loose]], return_inverse=True)
    ends = ends.reshape(2, -1).T
    shore = components(len(vertices), ends)[ends[:, 0]]
    start, end = segments.ends(loose)
    origin = start[np.unique(shore, return_index=True)[1]][shore]
    start, end = start - origin, end - origin
    land = np.bincount(shore, start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2

    meetings = np.unique(shore.astype(np.int64) << 32 | unit)
    units_on = np.bincount(meetings >> 32)
    mean_area = np.bincount(meetings >> 32, unit_area[meetings & 0xFFFFFFFF]) / units_on
    # Where mending left two sides of one border unmatched, they enclose next to nothing.
    is_coast = land > 1e-6 * mean_area
    is_lake = (units_on >= 3) & (-land > mean_area)
    return np.bincount(unit, (is_coast | is_lake)[shore], len(unit_area)) > 0
