"""Shapes as flat arrays of rings, against Shapely's own."""

import numpy as np
import pytest
import shapely

from burstfront.maps.geometry.polygons import as_multipolygons, rings_of

SHAPES = {
    "plain": "POLYGON ((0 0, 4 0, 4 4, 0 0))",
    "first point twice": "POLYGON ((0 0, 0 0, 4 0, 4 4, 0 0))",
    "hole": "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 7 3, 7 1, 5 1))",
    "hole from the first point": "POLYGON ((0 0, 9 0, 9 9, 0 0), (0 0, 7 3, 7 1, 0 0))",
    "parts": "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 5, 6 5, 6 6, 5 6, 5 5)))",
    "empty": "MULTIPOLYGON EMPTY",
}


@pytest.mark.parametrize("names", [["plain"], ["parts"], [*SHAPES, *reversed(SHAPES)]])
def test_rings_are_those_that_shapely_finds(names):
    shapes = as_multipolygons(shapely.from_wkt([SHAPES[name] for name in names]))
    _, points, (ring_start, polygon_start, unit_start) = shapely.to_ragged_array(shapes)
    rings = rings_of(shapes)
    assert np.array_equal(rings.points, points) and np.array_equal(rings.start, ring_start)
    assert np.array_equal(np.bincount(rings.polygon), np.diff(polygon_start))
    units = np.bincount(rings.unit, minlength=len(shapes))
    assert np.array_equal(units, np.diff(polygon_start[unit_start]))
