"""Tiles, points and boxes, checked against the GeoJSON of the same map and plan."""

import gzip
import json
import math
import multiprocessing

import mapbox_vector_tile
import pytest
import shapely
from shapely.geometry import shape

from tests.service.helpers import grid


def tile_at(lon, lat, z):
    """The column and row, with their fractions."""
    y = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return (lon + 180) / 360 * 2**z, y * 2**z


def drawn_at(client, base, layer, lon, lat, z):
    """The properties of the features that a tile draws at a point."""
    x, y = tile_at(lon, lat, z)
    response = client.get(f"{base}/tiles/{z}/{int(x)}/{int(y)}.mvt")
    assert response.content_type == "application/vnd.mapbox-vector-tile", response.text
    features = mapbox_vector_tile.decode(response.data)[layer]["features"]
    point = shapely.Point(x % 1 * 4096, (1 - y % 1) * 4096)
    return [each["properties"] for each in features if shape(each["geometry"]).contains(point)]


def finished(bench, client, data=None):
    """The paths of a new map and of a job on it, and the job's plans."""
    map_id = bench.upload(client, data).json["id"]
    bench.ingester().work_until_idle()
    job = f"/v1/jobs/{bench.submit(client, map_id)}"
    bench.searcher().work_until_idle()
    return f"/v1/maps/{map_id}", job, client.get(f"{job}/frontier?assignments=true").json["plans"]


def units_in(client, map_path, bbox):
    return client.get(f"{map_path}/units.geojson?bbox={bbox}").json["features"]


def moved(change):
    collection = json.loads(grid())
    for feature in collection["features"]:
        (ring,) = feature["geometry"]["coordinates"]
        ring[:] = [change(round((lon + 93) * 100), round((lat - 42) * 100)) for lon, lat in ring]
    return json.dumps(collection).encode()


def test_tiles_points_and_boxes_agree_with_the_downloads(bench):
    client = bench.client()
    finished(bench, client, grid(7))  # Another map of the same place must not show through.
    map_path, job, plans = finished(bench, client)
    units = client.get(f"{map_path}/units.geojson").json["features"]
    shared = client.post(f"{job}/shares").json["url"]
    for base, plan in ((job, plans[0]), (shared, plans[-1])):
        path = f"{base}/plans/{plan['id']}"
        districts = [each["properties"] for each in client.get(f"{path}.geojson").json["features"]]
        for z, unit in zip(range(7, 19), units[::3], strict=True):
            centre = shape(unit["geometry"]).centroid
            lon, lat, district = centre.x, centre.y, plan["assignment"][unit["id"]]
            found = client.get(f"{path}/locate?lon={lon}&lat={lat}").json
            assert found == {"unit": unit["id"], "district": district}
            assert drawn_at(client, map_path, "units", lon, lat, z) == [{"id": unit["id"]}]
            (drawn,) = drawn_at(client, path, "districts", lon, lat, z)
            assert drawn == pytest.approx(districts[district - 1])
        tile_set = client.get(f"{path}/tiles.json").json
        assert tile_set["bounds"] == pytest.approx([-93, 42, -92.94, 42.06])
        away = client.get(tile_set["tiles"][0].format(z=5, x=0, y=0))
        assert (away.status_code, away.data) == (200, b"")

    assert units_in(client, map_path, "-92.995,42.015,-92.985,42.016") == [units[1], units[7]]
    assert units_in(client, map_path, "-92.995,42.015,-92.995,42.015") == [units[1]]
    assert units_in(client, map_path, "-180,-90,180,90") == units
    assert units_in(client, map_path, "0,0,1,1&simplify=10") == []
    for wrong in ("1,2,3", "a,b,c,d", "0,1,1,0", "-92,42,-93,43", "nan,0,1,1", ""):
        assert client.get(f"{map_path}/units.geojson?bbox={wrong}").status_code == 422
    path = f"{job}/plans/{plans[0]['id']}"
    for missing in ("locate?lon=-92.935&lat=42.005", "tiles/1/2/0.mvt", "tiles/25/0/0.mvt"):
        assert client.get(f"{path}/{missing}").status_code == 404
    for wrong in ("lon=42&lat=-93", "lon=0", "lon=0&lat=0&lat=1"):
        assert client.get(f"{path}/locate?{wrong}").status_code == 422

    chosen = [plans[-1]["id"], plans[0]["id"]]
    assert len(set(chosen)) == 2
    features = client.get(f"{shared}/frontier.geojson", query_string={"plan": chosen}).json
    each = [client.get(f"{job}/plans/{plan}.geojson").json["features"] for plan in chosen]
    assert features["features"] == each[0] + each[1]
    assert client.get(f"{job}/frontier.geojson?plan={chosen[0]}&plan=x").status_code == 404
    assert "'plan'" in client.get(f"{job}/frontier.geojson?plans={chosen[0]}").json["detail"]
    assert client.get(f"{job}/frontier.geojson?_=1700000000").status_code == 200


def test_crowded_tiles_are_drawn_ahead_as_the_api_would_draw_them(bench):
    client = bench.client()
    map_id, _ = (bench.upload(client, data).json["id"] for data in (grid(), grid(4)))
    bench.upload(client, moved(lambda x, y: (1000 * x, 1000 * y)))
    bench.ingester(crowded_tile_units=30).work_until_idle()
    for child in multiprocessing.active_children():
        child.join(60)
    names = bench.sql("SELECT name FROM cached_answers WHERE name LIKE '%/tiles/%'")
    paths = [f"/v1/maps/{name.rsplit('/', 2)[0]}.mvt" for (name,) in names]
    assert {path.split("/")[3] for path in paths} == {map_id}
    assert f"/v1/maps/{map_id}/tiles/7/30/47.mvt" in paths
    assert max(int(path.split("/")[5]) for path in paths) < 14, "a closer tile has few units"

    ahead = [client.get(path).data for path in paths]
    bench.sql("UPDATE cached_answers SET size = 1, gzipped = %s", gzip.compress(b"cached"))
    assert {client.get(path).data for path in paths} == {b"cached"}
    bench.sql("DELETE FROM cached_answers")
    assert [client.get(path).data for path in paths] == ahead


def test_a_map_across_longitude_180(bench):
    client = bench.client()
    data = moved(lambda x, y: ((359.75 + x / 10) % 360 - 180, 52 + y / 10))
    map_path, job, plans = finished(bench, client, data)
    found = units_in(client, map_path, "179.9,52.05,-179.9,52.06")
    assert [unit["id"] for unit in found] == ["0100", "0200", "0300"]
    path = f"{job}/plans/{plans[0]['id']}"
    for lon in (179.98, -179.98):
        assert client.get(f"{path}/locate?lon={lon}&lat=52.05").json["unit"] == "0200"
        assert drawn_at(client, map_path, "units", lon, 52.05, 7) == [{"id": "0200"}]
        (drawn,) = drawn_at(client, path, "districts", lon, 52.05, 7)
        assert drawn["district"] == plans[0]["assignment"]["0200"]


def test_a_map_in_a_plane_has_boxes_but_no_tiles(bench):
    client = bench.client()
    in_degrees = f"/v1/maps/{bench.ready_map(client)}"
    map_path, job, plans = finished(bench, client, moved(lambda x, y: (1000 * x, 1000 * y)))
    # PostGIS raises if it compares a box with the shapes of the other kind of map.
    for each in (map_path, in_degrees):
        assert len(units_in(client, each, "-180,-90,9000,9000")) == 36
    assert [unit["id"] for unit in units_in(client, map_path, "1500,500,1600,600")] == ["0100"]
    path = f"{job}/plans/{plans[0]['id']}"
    for refused in (
        f"{map_path}/tiles/0/0/0.mvt",
        f"{path}/tiles/0/0/0.mvt",
        f"{path}/locate?lon=1&lat=1",
    ):
        response = client.get(refused)
        assert (response.status_code, "`crs`" in response.json["detail"]) == (409, True)
