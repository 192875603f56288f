"""Pieces and enclosure on the ground, and measures in degrees, against shapely's."""

from dataclasses import replace

import geopandas
import numpy as np
import pytest
import shapely

from burstfront.maps.connectivity.edits import edit_edges
from burstfront.maps.connectivity.pieces import (
    enclosed_districts,
    outer_units,
    pieces_on_the_ground,
)
from tests.maps.files import IDS, read, square, town, units

RING = [square(x, y) for y in range(3) for x in range(3) if (x, y) != (1, 1)]


def pieces(shapes, plan):
    return pieces_on_the_ground(read(units(shapes)).graph, np.array(plan), max(plan) + 1).tolist()


def enclosed(graph, plan):
    return enclosed_districts(graph, np.array(plan), max(plan) + 1).tolist()


def perimeters(graph):
    degrees = graph.load_degrees()
    return degrees.outer_length + np.bincount(graph.edges.ravel(), degrees.shared_length.repeat(2))


def test_a_part_beyond_another_district_is_a_piece():
    row = [square(0, 0) | square(3, 0), square(1, 0), square(2, 0)]
    assert pieces(row, [0, 0, 1]) == [2, 1]
    assert pieces(row, [0, 0, 0]) == [1]


def test_land_on_an_island_is_no_piece():
    islet = [square(0, 0) | square(5, 0), square(1, 0)]
    assert pieces(islet, [0, 1]) == [1, 1]
    shared_island = [square(0, 0, 1, 2) | square(5, 0), square(1, 0), square(6, 0)]
    assert pieces(shared_island, [0, 1, 0]) == pieces(shared_island, [0, 0, 1]) == [1, 1]
    assert pieces(shared_island, [0, 1, 1]) == [1, 2]


@pytest.mark.parametrize("hole", [square(1.3, 1.3, 0.4, 0.4), square(1, 1.3, 0.4, 0.4)])
def test_a_pond_does_not_open_an_enclosed_district(hole):
    graph = read(units([*RING, square(1, 1) - hole])).graph
    assert graph.outer_length[8] > 0
    assert enclosed(graph, [0] * 8 + [1]) == [False, True]
    assert enclosed(graph, [2] + [0] * 7 + [1]) == [False, True, False]
    assert enclosed(graph, [2, 2] + [0] * 6 + [1]) == [False] * 3


def test_a_district_on_a_great_lake_is_not_enclosed():
    bay = square(3, 1)
    south = square(0, 0, 7, 2) - bay
    shores = [bay, south, square(0, 2, 1, 5), square(6, 2, 1, 5), square(1, 6, 5, 1)]
    assert enclosed(read(units(shores)).graph, [0, 1, 1, 1, 2]) == [False] * 3


def test_a_graph_without_shapes_is_taken_at_its_word(graph):
    inland = [5, 6]
    bare = replace(graph, load_borders=None, outer_length=graph.outer_length + 1e-9)
    assert np.flatnonzero(~outer_units(bare)).tolist() == inland
    assert outer_units(replace(bare, outer_length=np.zeros(12))) is None
    assert enclosed_districts(replace(bare, outer_length=None), np.arange(12), 12) is None


def test_measures_in_degrees_follow_edited_edges(graph):
    shapes = town().to_crs(4326).geometry.to_numpy()
    edited = edit_edges(graph, add=[IDS[::11]], remove=[IDS[5:7]])
    for each in (graph, edited):
        degrees = each.load_degrees()
        assert degrees.area == pytest.approx(shapely.area(shapes))
        assert perimeters(each) == pytest.approx(shapely.length(shapes))
        borders = shapely.length(shapely.intersection(*shapes[each.edges.T]))
        assert degrees.shared_length == pytest.approx(borders)
    assert read(town(), crs="plane").graph.load_degrees is None


def test_measures_in_degrees_run_on_across_the_antimeridian():
    boxes = [shapely.box(179, 50, 180.5, 51), shapely.box(180.5, 50, 181, 51)]
    frame = geopandas.GeoDataFrame({"GEOID": ["a", "b"], "POP": [1, 1]}, geometry=boxes, crs=4326)
    graph = read(frame).graph
    assert perimeters(graph) == pytest.approx([5, 3])
    assert np.ptp(graph.load_degrees().hulls.points[:, 0]) == 2
