"""The viewer's own algorithms, run in the browser and held against libraries."""

import gzip
import json

import numpy as np
import pytest
import shapely
from scipy.optimize import linear_sum_assignment
from scipy.spatial import Delaunay

from burstfront.maps.geometry.polygons import batches
from burstfront.maps.graph import DualGraph
from burstfront.viewer.outlines import encode_outlines
from tests.service.helpers import sql
from tests.support.api import wait_until

# The cone responses that remain, in linear RGB (Machado, Oliveira and Fernandes, 2009).
DEFICIENCIES = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


@pytest.fixture
def call(open_page, stack):
    """`call("map/raster.js", "rasterize", ...)`, with typed arrays coming back as lists."""
    page = open_page(stack.url)
    script = """async text => {
      const [module, name, ...values] = JSON.parse(text);
      const result = (await import(`/viewer/${module}`))[name](...values);
      return JSON.stringify(result, (_, part) => ArrayBuffer.isView(part) ? [...part] : part);
    }"""
    return lambda *arguments: json.loads(page.evaluate(script, json.dumps(arguments)))


def outlines_of(shapes, geographic=False):
    ids = [str(unit) for unit in range(len(shapes))]
    graph = DualGraph(ids, np.ones(len(ids)), np.zeros((0, 2), np.int32))
    return json.loads(encode_outlines(graph, np.array(shapes), geographic))


def test_each_pixel_shows_the_unit_that_covers_it(call):
    points = shapely.multipoints(np.random.default_rng(1).uniform(0, 1000, (60, 2)))
    cells = shapely.get_parts(shapely.voronoi_polygons(points))
    lake = shapely.box(0, 0, 1000, 1000) - shapely.Point(500, 500).buffer(30)
    cells = shapely.intersection(cells, lake)
    # Units with several parts, and one inside another.
    enclave = cells[0].centroid.buffer(15)
    shapes = [enclave, cells[0] - enclave, *shapely.union(cells[1:30], cells[31:]), cells[30]]

    units = call("map/units.js", "decodeUnits", outlines_of(shapes))
    view = {"scale": 250 / units["shapes"]["width"], "x": -20, "y": -30}
    raster = call("map/raster.js", "rasterize", units["shapes"], view, 200, 200)

    rows, columns = np.indices((200, 200)).reshape(2, -1) + 0.5
    centres = shapely.points((columns + 20) * 4, 1000 - (rows + 30) * 4)
    expected = np.full(len(centres), -1)
    covering, covered = shapely.STRtree(centres).query(shapes, "contains")
    expected[covered] = covering
    assert np.mean(raster["units"] == expected) > 0.998
    assert set(raster["units"]) == set(expected)


def test_a_map_of_many_vertices_keeps_each_unit_in_its_place(call):
    shapes = shapely.buffer(shapely.points([[0, 0], [3, 1], [7, 5]]), 1, quad_segs=10_000)
    assert len(batches(shapes)) > 1
    decoded = call("map/units.js", "decodeUnits", outlines_of(shapes))["shapes"]
    boxes = np.reshape(decoded["boxes"], (3, 4)) / decoded["frame"]["scale"]
    assert boxes == pytest.approx(np.array([[0, 5, 2, 7], [3, 4, 5, 6], [7, 0, 9, 2]]), abs=1e-3)


def test_the_ingest_leaves_the_outlines_that_the_api_would_make(stack, user, town_file):
    map_id = user.upload(town_file, population="POP", id="GEOID")["id"]
    take = "DELETE FROM cached_answers WHERE map_id = %s RETURNING name, gzipped"
    [(*key, left)] = wait_until(lambda: sql(stack.database_url, take, map_id))
    assert gzip.decompress(left) == user.get(f"/v1/maps/{map_id}/outlines.json").content
    assert [row[:1] for row in sql(stack.database_url, take, map_id)] == [tuple(key)]


def test_a_map_across_the_180th_meridian_stays_together():
    shapes = outlines_of(
        [shapely.box(179, 59.5, 180, 60.5), shapely.box(-180, 59.5, -179, 60.5)], True
    )
    assert shapes["shapes"]["width"] == pytest.approx(shapes["shapes"]["height"], rel=1e-3)


def test_the_fewest_people_count_as_moved_whatever_the_labels(call):
    random = np.random.default_rng(2)
    for count in (2, 5, 15, 200):
        people = random.integers(0, 1000, 10 * count)
        one, other = random.integers(0, count, (2, len(people)))
        plans = [{"labels": [*range(count)], "districts": each.tolist()} for each in (one, other)]
        moved = call("results/plan/matching.js", "findMoved", *plans, people.tolist())
        shared = np.zeros((count, count))
        np.add.at(shared, (one, other), people)
        staying = shared[linear_sum_assignment(shared, maximize=True)].sum()
        assert people @ moved == people.sum() - staying


def test_neighbours_differ_in_colour_also_for_colour_blind_readers(call):
    triangles = Delaunay(np.random.default_rng(3).random((200, 2))).simplices
    edges = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1).reshape(-1, 2)
    arguments = edges.ravel().tolist(), [*range(200)], 200
    linear = (np.array(call("map/colours.js", "colourDistricts", *arguments)) / 255) ** 2.2
    for matrix in (np.eye(3), *DEFICIENCIES.values()):
        seen = 255 * np.clip(linear @ np.transpose(matrix), 0, 1) ** (1 / 2.2)
        assert np.linalg.norm(seen[edges[:, 0]] - seen[edges[:, 1]], axis=1).min() > 40


@pytest.mark.parametrize("logarithmic", [False, True])
def test_any_axis_has_a_few_ticks_and_all_lie_on_it(open_page, stack, logarithmic):
    random = np.random.default_rng(4)
    lows = 10 ** random.uniform(-7, 3, 500)
    ranges = np.column_stack([lows, lows * 10 ** (7 * random.random(500) ** 3)]).tolist()
    script = """async ([ranges, logarithmic]) => {
      const { makeScale } = await import("/viewer/charts/scale.js");
      return ranges.flatMap(values => [2.5, 6].map(tickCount => {
        const scale = makeScale(values, [0, 1], { logarithmic, tickCount });
        return scale.ticks.map(tick => scale(tick));
      }));
    }"""
    for places in open_page(stack.url).evaluate(script, [ranges, logarithmic]):
        assert 2 <= len(places) <= 10
        assert 0 <= min(places) < max(places) <= 1
