"""Convex hulls of units, for the criteria that compare a district with a circle or a hull."""

from typing import Any

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from burstfront.maps.geometry.polygons import batches
from burstfront.maps.graph import UnitHulls


def unit_hulls(shapes: NDArray[Any], geographic: bool = True) -> UnitHulls:
    project = _equal_area_projection(shapes) if geographic else lambda x, y: (x, y)
    counts, points, areas = [], [], []
    for batch in batches(shapes):
        flat = shapely.transform(shapes[batch], project, interleaved=False)
        hulls = shapely.convex_hull(flat)
        sizes = shapely.get_num_coordinates(hulls)
        closing_points = np.cumsum(sizes) - 1
        points.append(np.delete(shapely.get_coordinates(hulls), closing_points, axis=0))
        counts.append(sizes - 1)
        areas.append(shapely.area(flat))
    start = np.cumsum(np.concatenate([[0], *counts]), dtype=np.int64)
    return UnitHulls(start, np.concatenate(points), np.concatenate(areas))


def _equal_area_projection(shapes: NDArray[Any]) -> pyproj.Proj:
    longitude, latitude = shapely.bounds(shapes).reshape(-1, 2).T
    # A mean of directions is also right for a map across the antimeridian.
    centre = np.degrees(np.angle(np.exp(1j * np.radians(longitude)).sum()))
    middle = (latitude.min() + latitude.max()) / 2
    return pyproj.Proj(proj="laea", lon_0=centre, lat_0=middle, ellps="GRS80")
