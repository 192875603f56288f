"""Uploading maps, and changing them."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

from burstfront.store.maps.ingests import insert_part
from tests.service.helpers import (
    grid,
    post_map,
    problem,
    request_for,
    sql,
    tables_holding,
    upload,
)

UNITS = [f"{x:02}{y:02}" for x in range(6) for y in range(6)]


def table(column, value_of):
    return f"ID,{column}\n" + "".join(f"{unit},{value_of(unit)}\n" for unit in UNITS)


def score(user, map_id, column, *objectives):
    body = {"plan": {"column": column}, "objectives": list(objectives)}
    return user.expect(200, "POST", f"/v1/maps/{map_id}/scores", json=body)["scores"]


def test_units_are_stored_in_postgis_and_the_upload_is_not_kept(stack, user):
    found = upload(user, name="Grid", adjacency="queen", crs="")
    assert (found["name"], found["units"], found["edges"]) == ("Grid", 36, 110)
    assert set(found["columns"]) - set(found["numeric_columns"]) == {"ROWS"}
    query = "SELECT ST_SRID(shape), count(*) FROM units WHERE map_id = %s GROUP BY 1"
    assert sql(stack.database_url, query, found["id"]) == [(4326, 36)]
    held = tables_holding(stack.database_url, found["id"])
    assert held - {"cached_answers"} == {"maps", "units", "map_parts"}


def test_a_bad_file_fails_with_advice_and_stores_nothing(stack, user):
    for data, fields, advice in (
        (b"", {}, "empty"),
        (b"PK\x03\x04" + bytes(100), {}, "zip"),
        (grid()[:-50], {}, "JSON"),
        (grid(), {"population": "POPP"}, "'POP'"),
    ):
        found = upload(user, data, **fields)
        assert found["status"] == "failed"
        assert advice.lower() in found["error"]["detail"].lower()
        assert tables_holding(stack.database_url, found["id"]) == {"maps"}
    assert "upload it again" in problem(user.post("/v1/jobs", json=request_for(found["id"])), 409)
    assert user.read("/v1/usage")["used"]["stored_bytes"] == 0


def test_a_bad_form_is_refused_at_once(user):
    for fields, pointer in (
        ({"population": ""}, "/population"),
        ({"adjacency": "bishop"}, "/adjacency"),
        ({"islands": ""}, "/islands"),
        ({"colour": "red"}, "/colour"),
        ({"attributes": "table.csv"}, "/attributes"),
        ({"id": ["ID", "POP"]}, "/id"),
    ):
        response = post_map(user, **fields)
        problem(response, 422)
        assert response.json()["errors"][0]["pointer"] == pointer
    problem(user.post("/v1/maps", json={"population": "POP"}), 415)
    assert "as a file" in problem(post_map(user, name="x" * 600_000), 413)
    problem(user.post("/v1/maps", headers={"Content-Type": "multipart/form-data"}, data="x"), 422)
    assert user.read("/v1/maps")["items"] == []


def test_text_that_postgres_cannot_store_does_no_harm(user):
    name = "N\x00UL"
    files = {"file": ("a\x00b", grid(**{name: "a\x00b"}))}
    accepted = user.post("/v1/maps", files=files, data={"population": "POP"})
    found = user.finished(accepted.headers["Location"])
    assert found["status"] == "ready", found["error"]
    assert user.read(f"/v1/maps/{found['id']}/graph.json")["nodes"]

    nodes = [{"id": unit, "POP": 1, "x\ud800": 1} for unit in ("a\x00", "b\ud800")]
    graph = {"nodes": nodes, "links": [{"source": "a\x00", "target": "b\ud800"}]}
    found = upload(user, json.dumps(graph).encode(), id="")
    assert found["status"] == "ready" or found["error"]["status"] == 422


def test_simultaneous_retries_make_one_map(user):
    headers = {"Idempotency-Key": "upload"}
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: post_map(user, headers=headers), range(6)))
    assert len({(answer.status_code, answer.json()["id"]) for answer in answers}) == 1
    assert len(user.read("/v1/maps")["items"]) == 1
    assert "Idempotency-Key" in problem(post_map(user, grid(5), headers=headers), 422)


def test_a_table_joins_at_upload_or_later(user):
    files = {"file": grid(), "attributes": table("PEOPLE", lambda unit: 10)}
    accepted = user.post("/v1/maps", files=files, data={"population": "PEOPLE", "id": "ID"})
    found = user.finished(accepted.headers["Location"])
    assert found["population"] == 360
    files = {"file": table("GROUP", lambda unit: 8 if unit < "03" else 1)}
    joined = user.expect(200, "POST", f"/v1/maps/{found['id']}/attributes", files=files)
    assert joined["columns"] == [*found["columns"], "GROUP"]
    assert joined["checksum"] != found["checksum"]
    share = {"criterion": "group_share", "group": "GROUP"}
    assert score(user, found["id"], "HALF", share) == {"group_share": 0.8}


def test_simultaneous_plan_uploads_all_become_columns(user, grid_map):
    path = f"/v1/maps/{grid_map}/plans"

    def send(cut):
        files = {"file": table("District", lambda unit: 1 + (int(unit[:2]) >= cut))}
        return user.expect(201, "POST", path, files=files, data={"name": f"cut {cut}"})

    with ThreadPoolExecutor(4) as pool:
        assert [plan["districts"] for plan in pool.map(send, range(1, 5))] == [[1, 2]] * 4
    for cut in range(1, 5):
        assert score(user, grid_map, f"cut {cut}", {"criterion": "cut_edges"}) == {"cut_edges": 6}
    problem(user.post(path, files={"file": table("D", len)}, data={"name": "POP"}), 422)
    problem(user.post(path, files={"file": "ID,D\nx,1\ny,2"}, data={"name": "other"}), 422)


def test_edges_can_be_added_and_removed_but_the_map_stays_connected(user, grid_map):
    path = f"/v1/maps/{grid_map}/edges"
    changes = {"add": [["0000", "0505"], ["0001", "0504"]], "remove": [["0000", "0001"]]}
    assert user.expect(200, "PATCH", path, json=changes)["edges"] == 61
    assert score(user, grid_map, "HALF", {"criterion": "cut_edges"}) == {"cut_edges": 8}
    problem(user.patch(path, json={"remove": [["0000", "0505"], ["0000", "0100"]]}), 422)
    assert "9999" in problem(user.patch(path, json={"add": [["0000", "9999"]]}), 422)
    assert user.read(f"/v1/maps/{grid_map}")["edges"] == 61


def test_the_links_and_their_warning_follow_edits(user):
    islands = json.loads(grid())
    islands["features"] = [f for f in islands["features"] if f["properties"]["ID"][:2] != "03"]
    found = upload(user, json.dumps(islands).encode())
    (link,) = found["links"]
    path, pair = f"/v1/maps/{found['id']}/edges", [link["unit"], link["neighbour"]]
    added = {"unit": "0000", "neighbour": "0505", "distance": None, "line": None}
    both = user.expect(200, "PATCH", path, json={"add": [["0000", "0505"]]})
    assert (both["links"], both["warnings"]) == ([link, added], found["warnings"])
    moved = user.expect(200, "PATCH", path, json={"remove": [pair]})
    assert moved["links"] == [added]
    assert [each["units"] for each in moved["warnings"]] == [["0000", "0505"]]


def test_changes_do_not_reach_a_waiting_job_and_old_parts_go_with_it(bench):
    client = bench.client()
    map_id = bench.ready_map(client)
    objectives = [{"criterion": "cut_edges"}, {"criterion": "splits", "column": "ROWS"}]
    request = {"objectives": objectives, "start": [{"column": "HALF"}]}
    before = bench.submit(client, map_id, **request)
    bench.searcher().work_until_idle()
    waiting = bench.submit(client, map_id, **request)
    parts = len(bench.sql("SELECT name FROM map_parts"))

    plan = {"name": "ROWS", "file": (BytesIO(table("D", lambda unit: unit[3]).encode()), "plan")}
    assert client.post(f"/v1/maps/{map_id}/plans", data=plan).status_code == 201
    edges = {"add": [["0000", "0505"]]}
    assert client.patch(f"/v1/maps/{map_id}/edges", json=edges).status_code == 200
    after = bench.submit(client, map_id, **request)
    bench.searcher().work_until_idle()

    def frontier(job_id):
        return client.get(f"/v1/jobs/{job_id}/frontier?assignments=true").json

    assert frontier(waiting) == frontier(before)
    assert frontier(after)["starts"][0]["scores"] == {"cut_edges": 7, "splits": 6}
    for job_id in (before, waiting):
        assert len(bench.sql("SELECT name FROM map_parts")) > parts
        client.delete(f"/v1/jobs/{job_id}")
    assert len(bench.sql("SELECT name FROM map_parts")) == parts


def test_a_large_json_map_past_a_limit_fails_at_once_and_is_not_stored(bench):
    client, large = bench.client(max_units=35), grid() + b" " * 2**24
    response = bench.upload(client, large)
    assert (response.status_code, response.json["status"]) == (202, "failed")
    assert "limit of 35 units" in client.get(response.location).json["error"]["detail"]
    assert not bench.sql("SELECT 1 FROM upload_chunks")
    assert bench.upload(bench.client(max_units=36), large).json["status"] == "queued"


def test_large_parts_of_a_map_are_stored_whole(bench):
    map_id = bench.ready_map(bench.client())
    for name, size in (("even", 5 * 2**20), ("odd", 2**22 + 1)):
        data = random.Random(size).randbytes(size)
        with bench.ingester().database.transaction() as session:
            insert_part(session, map_id, name, data)
        [(stored,)] = bench.sql("SELECT data FROM map_parts WHERE name = %s", name)
        assert bytes(stored) == data
    assert not bench.sql("SELECT 1 FROM upload_chunks")


def test_limits_are_named(bench):
    client = bench.client(max_upload_bytes=len(grid()), max_json_bytes=100)
    for data in (grid() + b" ", grid(20)):
        response = bench.upload(client, data)
        assert response.status_code == 413
        assert "MAX_UPLOAD_BYTES" in response.json["detail"]
    response = client.post("/v1/jobs", json={"map": "x" * 100})
    assert (response.status_code, "MAX_JSON_BYTES" in response.json["detail"]) == (413, True)
    map_id = bench.upload(client).json["id"]
    assert client.get(f"/v1/maps/{map_id}/graph.json").status_code == 409
    bench.ingester(max_units=35).work_until_idle()
    assert client.get(f"/v1/maps/{map_id}").json["error"]["status"] == 413
