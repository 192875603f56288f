"""Coordinate systems, repairs and neighbours."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

from tests.maps.files import (
    EDGES,
    FEET,
    FORMATS,
    IDS,
    SIDE,
    UTM,
    assert_is_town,
    borders,
    polygon,
    read,
    refusal,
    square,
    town,
    units,
    warnings_of,
)


def unplaced(frame):
    return frame.set_crs(None, allow_override=True)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4269", "EPSG:3857", "ESRI:102003", FEET])
@pytest.mark.parametrize("kind", ["shapefile", "geojson", "geopackage", "geoparquet"])
def test_degrees_metres_and_feet_measure_the_same(kind, crs):
    found = read(FORMATS[kind](town().to_crs(crs)))
    assert_is_town(found)
    assert shapely.total_bounds(found.shapes)[:2] == pytest.approx([-93, 41.5517], abs=1e-3)
    assert not found.warnings


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize("kind", ["shapefile", "geopackage", "flatgeobuf", "geoparquet"])
def test_without_a_crs_the_extent_decides(kind):
    degrees = read(FORMATS[kind](unplaced(town().to_crs(4326))))
    plane = read(FORMATS[kind](unplaced(town())))
    for found, taken in ((degrees, "longitude"), (plane, "plane")):
        assert_is_town(found)
        assert taken in warnings_of(found)["crs_assumed"]
    assert (degrees.geographic, plane.geographic) == (True, False)


def test_crs_overrides_the_file():
    for frame in (unplaced(town()), town().set_crs(FEET, allow_override=True)):
        found = read(frame, crs=UTM)
        assert_is_town(found)
        assert found.geographic and not found.warnings
    assert read(units([shapely.box(0, 0, 2, 3)], crs=None), crs="plane").graph.area == [6]


def test_a_wrong_crs_is_refused_or_doubted():
    assert "not a known" in refusal(read, town(), crs="EPSG:0")
    assert "in degrees" in refusal(read, town(), crs="EPSG:4326")
    mislabelled = town().to_crs(4326).set_crs(UTM, allow_override=True)
    assert "crs_doubtful" in warnings_of(read(mislabelled))


def test_latitude_before_longitude_is_doubted():
    providence = units([shapely.box(41.8, -71.5, 41.9, -71.4)], crs=4326)
    assert "swapped" in warnings_of(read(providence))["crs_doubtful"]


def test_a_map_across_the_antimeridian():
    across = town().set_crs("+proj=tmerc +lon_0=179.98 +x_0=500000", allow_override=True)
    for found in (read(FORMATS["geopackage"](across)), read(across.to_crs(4326))):
        assert_is_town(found)
        assert np.abs(shapely.get_coordinates(found.shapes)[:, 0]).max() == 180
        assert shapely.area(found.shapes).max() < 1e-3


def test_self_intersections_are_repaired():
    bow_tie = polygon((1, 0), (3, 1), (3, 0), (1, 1))
    spike = polygon((0, 0), (1, 0), (1, 1), (0, 1), (-1, 2), (0, 1))
    found = read(units([spike, bow_tie]))
    assert "a, b" in warnings_of(found)["geometry_repaired"]
    assert found.graph.area == pytest.approx([SIDE**2] * 2, rel=1e-3)
    assert borders(found) == pytest.approx({("a", "b"): SIDE}, rel=1e-3)


def test_a_self_intersection_that_reprojection_makes_is_repaired():
    notched = polygon((-50, 0), (50, 0), (50, 9), (0, 0.001), (-50, 9))
    mirrored = polygon((-50, 0), (50, 0), (50, -9), (0, -0.001), (-50, -9))
    frame = units([notched, mirrored])
    assert frame.is_valid.all() and not frame.to_crs(4326).is_valid.all()
    found = read(frame)
    assert shapely.is_valid(found.shapes).all()
    assert "geometry_repaired" in warnings_of(found)
    assert list(borders(found)) == [("a", "b")]


@pytest.mark.parametrize("kind", FORMATS)
def test_heights_are_dropped(kind):
    found = read(FORMATS[kind](town().set_geometry(town().force_3d(250))))
    assert_is_town(found)
    assert not shapely.has_z(found.shapes).any()


def test_measures_are_dropped(tmp_path):
    shape = shapely.from_wkt("POLYGON M ((0 0 7, 900 0 7, 900 900 8, 0 0 7))")
    columns = {"GEOID": ["a"], "POP": [1], "geometry": [shapely.to_wkb(shape, flavor="iso")]}
    pq.write_table(pa.table(columns), tmp_path / "m")
    found = read((tmp_path / "m").read_bytes())
    assert found.graph.area == [405_000] and not shapely.has_m(found.shapes).any()


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
@pytest.mark.parametrize("metres", [1e-6, 0.01, 0.3])
def test_borders_drawn_twice_stay_borders(metres, crs):
    random = np.random.default_rng(1)

    def redrawn(shape):
        ring = shapely.get_coordinates(shape.segmentize(random.uniform(90, 400)))[:-1]
        return shapely.Polygon(ring + random.uniform(-metres, metres, ring.shape))

    found = read(town().set_geometry(town().geometry.map(redrawn)).to_crs(crs))
    assert_is_town(found, slack=2e-3)
    assert shapely.coverage_is_valid(found.shapes)
    assert not found.links


@pytest.mark.parametrize("metres", [-0.2, 0.2, 2])
def test_gaps_and_overlaps_all_round_add_no_perimeter(metres):
    found = read(town().set_geometry(town().buffer(metres, join_style="mitre")))
    assert_is_town(found, slack=0.01)
    assert "borders_mended" in warnings_of(found)


def test_a_sliver_between_exact_neighbours_adds_no_perimeter():
    dented = polygon((0, 0), (1, 0), (1, 0.2), (0.992, 0.5), (1, 0.8), (1, 1), (0, 1))
    found = read(town().set_geometry([dented, *town().geometry[1:]]))
    assert_is_town(found, slack=5e-3)


def test_borders_whose_vertices_differ():
    bricks = units([square(0, 0, 2), square(2, 0), square(0, 1), square(1, 1, 2)])
    for frame in (bricks, bricks.to_crs(4326)):
        expected = {tuple(pair): SIDE for pair in ("ab", "ac", "ad", "bd", "cd")}
        assert borders(read(frame)) == pytest.approx(expected, rel=1e-3)


def test_a_river_stays_open_and_is_reported():
    east = town().translate(8).where(town()["HALF"] == 2, town().geometry)
    found = read(town().set_geometry(east))
    assert len(found.graph.edges) == EDGES - 3 + len(found.links) == EDGES - 2
    assert f"{IDS[1]} - {IDS[2]}, {IDS[5]} - {IDS[6]}" in warnings_of(found)["narrow_gaps"]


def test_a_lake_is_no_sliver():
    graph = read(town().drop(5)).graph
    assert len(graph.edges) == EDGES - 4
    assert graph.outer_length.sum() == pytest.approx(18 * SIDE, rel=1e-3)


@pytest.mark.parametrize("has_hole", [True, False])
def test_an_enclave_is_a_neighbour_of_its_surroundings(has_hole):
    city, county = square(1, 1), square(0, 0, 3, 3)
    found = read(units([county - city if has_hole else county, city]))
    assert borders(found) == pytest.approx({("a", "b"): 4 * SIDE}, rel=1e-3)
    assert found.graph.area == pytest.approx([8 * SIDE**2, SIDE**2], rel=1e-3)
    assert ("large_overlaps" in warnings_of(found)) != has_hole


def test_units_stacked_on_one_polygon_are_named():
    shapes = [square(0, 0), square(1, 0), square(1, 0)]
    assert "wholly under other units" in refusal(read, units(shapes))


@pytest.mark.parametrize("people", [[5, 0, 5], [5, 5, 0]])
def test_of_two_stacked_units_the_inhabited_one_is_kept(people):
    found = read(units([square(0, 0), square(1, 0), square(1, 0)], people))
    assert found.graph.population.tolist() == [5, 5]
    assert "features_skipped" in warnings_of(found)


def test_corners_make_neighbours_only_for_a_queen():
    assert len(read(town(), adjacency="queen").graph.edges) == EDGES + 12
    west = polygon((0, 0), (1, 0), (0.5, 0.5), (1, 1), (0, 1))
    east = polygon((2, 0), (2, 1), (1, 1), (1.5, 0.5), (1, 0))
    diamond = polygon((1, 0), (1.5, 0.5), (1, 1), (0.5, 0.5))
    touching_twice = units([west, east, diamond])
    assert list(borders(read(touching_twice))) == [("a", "c"), ("b", "c")]
    assert borders(read(touching_twice, adjacency="queen"))["a", "b"] == 0


def test_the_order_of_units_changes_no_border():
    assert borders(read(town()[::-1])) == pytest.approx(borders(read(town())))
    assert read(town()[::-1]).graph.unit_ids == IDS[::-1]
