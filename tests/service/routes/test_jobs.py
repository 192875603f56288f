"""Jobs from submission to deletion."""

import csv
import gzip
import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.helpers import (
    LONG,
    plans_of,
    problem,
    request_for,
    running,
    sql,
    tables_holding,
    upload,
)
from tests.support.api import Api, wait_until

HALF = [{"column": "HALF"}]


def test_a_job_states_every_default_and_can_be_cancelled_with_its_frontier(user, grid_map):
    response = user.post("/v1/jobs", json={"map": grid_map, "districts": 2})
    job, location = response.json(), response.headers["Location"]
    assert (response.status_code, job["status"]) == (202, "queued")
    assert job["request"]["stop"] == {"seconds": 30}
    assert isinstance(job["request"]["seed"], int)
    assert running(user, job)["status"] == "running"
    assert user.get(location).headers["Retry-After"] == "1"
    assert user.read(f"{location}/frontier.geojson")["features"]

    cancelled = user.expect(200, "POST", f"{location}/cancel")
    assert (cancelled["status"], cancelled["stop_reason"]) == ("cancelled", "cancelled")
    assert len(plans_of(user, job)) == cancelled["frontier_size"] > 0
    assert user.run(**request_for(grid_map, runs=2))["status"] == "succeeded"
    assert user.expect(200, "POST", f"{location}/cancel") == cancelled
    assert "Retry-After" not in user.get(location).headers


def test_the_etag_changes_with_the_job(user, grid_map):
    path = f"/v1/jobs/{user.submit(**request_for(grid_map, stop=LONG))['id']}"
    for each in (path, f"{path}/frontier"):
        headers = {"If-None-Match": user.get(each).headers["ETag"]}
        assert wait_until(lambda: user.get(each, headers=headers).status_code == 200)  # noqa: B023


def test_a_timed_job_repeats_exactly_from_what_it_reports(user, grid_map):
    first = user.run(**request_for(grid_map, districts=3, runs=3, stop={"seconds": 0.1}))
    repeat = first["repeat"]
    assert repeat["map_checksum"] == user.read(f"/v1/maps/{grid_map}")["checksum"]
    assert sum(repeat["bursts"]) == first["progress"]["bursts"]
    assert len(first["agreement"]["shares"]) == 3
    again = user.run(**repeat["request"] | {"stop": {"bursts": repeat["bursts"]}})
    assert plans_of(user, again) == plans_of(user, first)
    history = user.read(f"/v1/jobs/{first['id']}/history")
    assert [run["points"][-1]["bursts"] for run in history["runs"]] == repeat["bursts"]


def test_starts_are_scored_labelled_and_compared(user, grid_map):
    cells = [(x, y) for x in range(6) for y in range(6)]
    combs = {f"{x:02}{y:02}": "AB"[y == 5 or (y > 0 and x % 2)] for x, y in cells}
    job = user.run(**request_for(grid_map, start=[{"assignment": combs}], stop={"bursts": 200}))
    body = {"plan": {"assignment": combs}}
    scores = user.expect(200, "POST", f"/v1/maps/{grid_map}/scores", json=body)["scores"]
    assert job["starts"][0]["scores"] == pytest.approx(scores)
    assert user.read(f"/v1/jobs/{job['id']}/starts/0")["scores"] == scores
    for start in ("1", "-1", "\N{ARABIC-INDIC DIGIT ZERO}"):
        problem(user.get(f"/v1/jobs/{job['id']}/starts/{start}"), 404)
    plans = plans_of(user, job)
    assert all(set(plan["assignment"].values()) == {"A", "B"} for plan in plans)
    better = [
        plan["id"]
        for plan in plans
        if plan["scores"]["population_deviation"] < scores["population_deviation"]
        and plan["scores"]["polsby_popper"] > scores["polsby_popper"]
    ]
    assert job["starts"][0]["beaten_by"] == better != []


def test_a_job_carries_on_from_a_frontier_that_is_then_deleted(user, grid_map):
    first = user.run(**request_for(grid_map, districts=3))
    earlier = plans_of(user, first)
    one = {"job": first["id"], "plan": earlier[0]["id"]}
    scored = user.expect(200, "POST", f"/v1/maps/{grid_map}/scores", json={"plan": one})
    assert scored["scores"] == pytest.approx(earlier[0]["scores"])
    second = user.submit(**request_for(grid_map, districts=3, start=[{"job": first["id"]}]))
    user.expect(204, "DELETE", f"/v1/jobs/{first['id']}")
    second = user.finished(f"/v1/jobs/{second['id']}")
    kept = {plan["id"] for plan in plans_of(user, second)}
    for plan, start in zip(earlier, second["starts"], strict=True):
        assert plan["id"] in kept or start["dominated_by"]


def test_other_users_maps_and_jobs_cannot_be_named_in_a_request(stack, user, grid_map):
    job, stranger = user.submit(**request_for(grid_map)), stack.admin.new_user()
    problem(stranger.post("/v1/jobs", json=request_for(grid_map)), 404)
    request = request_for(upload(stranger)["id"], start=[{"job": job["id"]}])
    problem(stranger.post("/v1/jobs", json=request), 404)


def test_impossible_requests_are_refused_with_the_field(user, grid_map):
    for pointer, changes in {
        "/districts": {"districts": 37},
        "/tolerence": {"tolerence": 0.1},
        "/start/0/column": {"start": [{"column": "HALFF"}]},
        "/start/1/assignment": {"start": [*HALF, {"assignment": {"nowhere": 1}}]},
        "/objectives/0/column": {"objectives": [{"criterion": "splits", "column": "NONE"}]},
        "/\x00": {"\x00": 1},
    }.items():
        response = user.post("/v1/jobs", json=request_for(grid_map, **changes))
        problem(response, 422)
        assert response.json()["errors"][0]["pointer"] == pointer
    for body in (b"{", b'{"map": "\\ud800"}', b"\xff", b'{"tolerance": NaN}', b"[" * 100_000):
        problem(user.post("/v1/jobs", data=body), 400)
    problem(user.get("/v1/jobs/%00"), 404)
    problem(user.get("/v1/jobs/" + "a" * 9_000), 414)
    assert user.read("/v1/jobs", map="\x00")["items"] == user.read("/v1/jobs")["items"] == []


def test_a_constraint_that_is_never_met_fails_the_job_by_name(user, grid_map):
    constraints = [{"criterion": "cut_edges", "max": 1, "name": "one cut"}]
    job = user.run(**request_for(grid_map, constraints=constraints, runs=2))
    assert job["status"] == "failed"
    assert "one cut" in job["error"]["detail"]
    assert plans_of(user, job) == []


def test_simultaneous_retries_make_one_job(stack, user, grid_map):
    request, headers = {"map": grid_map, "districts": 2}, {"Idempotency-Key": "once"}

    def send(_):
        return user.expect(202, "POST", "/v1/jobs", json=request, headers=headers)

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(send, range(8)))
    assert len({(job["id"], job["request"]["seed"]) for job in answers}) == 1
    assert len(user.read("/v1/jobs")["items"]) == 1
    changed = user.post("/v1/jobs", json=request | {"districts": 3}, headers=headers)
    assert "Idempotency-Key" in problem(changed, 422)
    problem(stack.admin.new_user().post("/v1/jobs", json=request, headers=headers), 404)


def test_lists_are_paged_and_filtered(user, grid_map):
    ids = [user.run(**request_for(grid_map, stop={"bursts": 1}))["id"] for _ in range(3)]
    first = user.read("/v1/jobs", limit=2, status="succeeded")
    second = user.read(first["next"])
    assert [job["id"] for job in first["items"] + second["items"]] == ids[::-1]
    assert second["next"] is None
    assert user.read("/v1/jobs", status="failed")["items"] == []
    problem(user.get("/v1/jobs?limit=0"), 422)


def test_every_export_holds_the_same_plan(user, grid_map, tmp_path):
    import pyogrio

    job = user.run(**request_for(grid_map, start=HALF))
    plan = plans_of(user, job)[0]
    base = f"/v1/jobs/{job['id']}/plans/{plan['id']}"
    document = user.read(base)
    assert {name: document[name] for name in plan} == plan
    rows = list(csv.reader(io.StringIO(user.get(f"{base}.csv").text)))
    assert {unit: int(district) for unit, district in rows[1:]} == plan["assignment"]
    people = [district["population"] for district in document["districts"]]
    for suffix in (".geojson", ".gpkg", ".zip"):
        (path := tmp_path / f"plan{suffix}").write_bytes(user.get(base + suffix).content)
        assert list(pyogrio.read_dataframe(path)["population"]) == people
    problem(user.get(f"{base}.kml"), 404)


def test_geojson_is_compressed_and_made_once(stack, user, grid_map):
    job = user.run(**request_for(grid_map))
    path = f"/v1/jobs/{job['id']}/frontier.geojson"
    first = user.get(path)
    assert first.headers["Content-Encoding"] == "gzip"
    plain = user.get(path, headers={"Accept-Encoding": "identity"})
    assert "Content-Encoding" not in plain.headers
    assert plain.content == first.content
    marked = gzip.compress(json.dumps({"kept": True}).encode())
    update = "UPDATE cached_answers SET gzipped = %s WHERE job_id = %s"
    sql(stack.database_url, update, marked, job["id"])
    assert user.read(path) == {"kept": True}
    assert user.read(path, simplify=100)["features"]


def test_deleting_a_running_job_or_its_map_leaves_nothing(stack, user, grid_map):
    request = request_for(grid_map, start=HALF, stop=LONG)
    one, other = (running(user, user.submit(**request))["id"] for _ in range(2))
    for job_id in (one, other):
        user.expect(201, "POST", f"/v1/jobs/{job_id}/shares")
        user.read(f"/v1/jobs/{job_id}/frontier.geojson")
    held = {"jobs", "runs", "plans", "starts", "shares", "cached_answers"}
    assert tables_holding(stack.database_url, one) == held
    user.expect(204, "DELETE", f"/v1/jobs/{one}")
    assert "cascade" in problem(user.delete(f"/v1/maps/{grid_map}"), 409)
    user.expect(204, "DELETE", f"/v1/maps/{grid_map}?cascade=true")
    assert user.run(**request_for(upload(user)["id"], runs=2))["status"] == "succeeded"
    assert tables_holding(stack.database_url, one, other, grid_map) == set()


def test_a_share_link_opens_one_job_read_only_until_revoked(stack, user, grid_map):
    job, visitor = user.run(**request_for(grid_map)), Api(stack.url)
    shares = f"/v1/jobs/{job['id']}/shares"
    share, kept = (user.expect(201, "POST", shares) for _ in range(2))
    assert visitor.read(f"{share['url']}/job") == {k: job[k] for k in job if k != "metadata"}
    assert "text/html" in visitor.get(share["url"]).headers["Content-Type"]
    assert visitor.get(share["geojson_url"]).headers["Access-Control-Allow-Origin"] == "*"
    token = share["url"].rpartition("/")[2]
    problem(Api(stack.url, token).get(f"/v1/jobs/{job['id']}"), 401)
    problem(visitor.delete(f"{share['url']}/job"), 405)
    user.expect(204, "DELETE", f"{shares}/{share['id']}")
    problem(visitor.get(share["geojson_url"]), 404)
    assert user.read(shares)["items"] == [kept]
    assert visitor.get(kept["geojson_url"]).status_code == 200


def test_names_and_metadata_are_stored_filtered_by_and_kept_from_links(bench):
    client = bench.client()
    map_id = bench.ready_map(client)
    first = bench.submit(client, map_id, name="Senate", metadata={"case": "7", "app:at": "9:30"})
    second = bench.submit(client, map_id, metadata={"case": "7", "draft": ""})
    plain = bench.submit(client, map_id)
    client.post(f"/v1/jobs/{second}/cancel")

    def listed(query):
        found, following = [], f"/v1/jobs?limit=1&{query}"
        while following:
            page = client.get(following).json
            found, following = found + [job["id"] for job in page["items"]], page["next"]
        return found

    assert listed("metadata=case:7") == [second, first]
    assert listed("metadata=case:7&metadata=app:at:9:30") == listed("name=Senate") == [first]
    assert listed("metadata=draft:") == listed(f"map={map_id}&status=cancelled") == [second]
    assert listed("status=queued&status=cancelled") == [plain, second, first]
    assert listed("metadata=case:") == listed("metadata=case:7&status=failed") == []
    assert "KEY:VALUE" in client.get("/v1/jobs?metadata=case").json["detail"]
    job = client.get(f"/v1/jobs/{first}").json
    assert (job["name"], job["metadata"]) == ("Senate", {"case": "7", "app:at": "9:30"})
    assert client.get(f"/v1/jobs/{plain}").json["metadata"] == {}
    link = client.post(f"/v1/jobs/{first}/shares").json["url"]
    assert client.get(f"{link}/job").json["name"] == "Senate"
    for part in ("job", "frontier"):
        assert '9:30"' not in client.get(f"{link}/{part}").text
    for wrong in ({"n": 1}, {"n": "x" * 501}, {"n": "\0"}, dict.fromkeys(map(str, range(51)), "")):
        assert client.post("/v1/jobs", json=request_for(map_id, metadata=wrong)).status_code == 422


def test_a_worker_and_not_the_submission_scores_the_plan_that_scales_the_history(bench):
    client = bench.client()
    map_id = bench.ready_map(client)
    job_id = bench.submit(client, map_id, objectives=[{"criterion": "cut_edges"}])
    queued = client.get(f"/v1/jobs/{job_id}/history").json["reference"]["cut_edges"]
    bench.searcher().work_until_idle()
    done = client.get(f"/v1/jobs/{job_id}/history").json["reference"]["cut_edges"]
    (best,) = client.get(f"/v1/jobs/{job_id}/frontier").json["plans"]
    assert queued["best"] < queued["worst"] < best["scores"]["cut_edges"] < done["worst"]
