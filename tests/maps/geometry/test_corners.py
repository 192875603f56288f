"""Reprojection neither parts a corner from a side, nor makes a border of it."""

import pytest

from tests.maps.files import borders, polygon, read, square, units


@pytest.mark.parametrize("crs", ["EPSG:26915", "EPSG:4326", "EPSG:3857", "EPSG:5070"])
@pytest.mark.parametrize("scale", [0.1, 1, 10, -1, -4])
def test_a_corner_on_a_long_side_stays_a_contact_and_no_more(crs, scale):
    def scaled(*points):
        return polygon(*((x * scale, y * scale) for x, y in points))

    shapes = [
        scaled((0, 0), (2, 0), (2, 1), (0, 1)),
        scaled((1, 1), (1.5, 2), (0.5, 2)),
        scaled((2, 0), (3, 0), (3, 3), (2, 3), (2, 2), (2, 1)),
        scaled((0, 2), (0.5, 2), (1.5, 2), (2, 2), (2, 3), (0, 3)),
    ]
    frame, sides = units(shapes).to_crs(crs), {("a", "c"), ("b", "d"), ("c", "d")}
    assert set(borders(read(frame, adjacency="queen"))) == {("a", "b"), *sides}
    assert set(borders(read(frame))) == sides


def test_a_unit_between_two_others_keeps_them_apart_however_narrow_its_shore():
    left, right = polygon((0, 0), (1, 0), (0.5, 1), (0, 1)), 1.0001
    wedge = polygon((1, 0), (right, 0), (1.5, 1), (0.5, 1))
    shapes = [left, wedge, polygon((right, 0), (2, 0), (2, 1), (1.5, 1)), square(2, 0)]
    assert set(borders(read(units(shapes), adjacency="queen"))) == {
        ("a", "b"),
        ("b", "c"),
        ("c", "d"),
    }
