"""Lengths and areas: geodesic metres for degrees, else in the units of the plane."""

from array import array
from itertools import pairwise

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from burstfront.maps.geometry.polygons import Shapes, batches, in_threads, rings_of

METRES_PER_DEGREE = 111_320
_EARTH = pyproj.Geod(ellps="GRS80")


def distances(
    start: NDArray[np.float64], end: NDArray[np.float64], geographic: bool
) -> NDArray[np.float64]:
    if not geographic or not len(start):
        return np.hypot(*(end - start).T)
    return np.atleast_1d(_EARTH.inv(*start.T.squeeze(), *end.T.squeeze())[2])


def areas(shapes: Shapes, geographic: bool) -> NDArray[np.float64]:
    """Needs the winding of `valid_multipolygons`, which makes the area of a hole negative."""
    if not geographic:
        return shapely.area(shapes)
    return np.concatenate(in_threads(_geodesic_areas, [shapes[batch] for batch in batches(shapes)]))


def _geodesic_areas(shapes: Shapes) -> NDArray[np.float64]:
    rings = rings_of(shapes)
    # pyproj copies a slice of an `array` faster than one of NumPy's.
    longitude, latitude = (array("d", axis.tobytes()) for axis in rings.points.T)
    signed = [
        _EARTH.polygon_area_perimeter(longitude[first:last], latitude[first:last])[0]
        for first, last in pairwise(rings.start.tolist())
    ]
    return np.abs(np.bincount(rings.unit, signed, len(shapes)))
