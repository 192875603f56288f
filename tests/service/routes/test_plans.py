"""Saved plans."""

import csv
import io
import json

import pytest
import shapely

from tests.service.helpers import (
    grid,
    plans_of,
    problem,
    request_for,
    set_quotas,
    tables_holding,
    upload,
)

UNITS = [f"{x:02}{y:02}" for x in range(6) for y in range(6)]
# From the south: one row, two rows and three rows, so numbering from the north turns them round.
BANDS = {unit: [1, 2, 2, 3, 3, 3][int(unit[2:])] for unit in UNITS}
THIRDS = {unit: 1 + int(unit[:2]) // 2 for unit in UNITS}


def save(api, map_id, source, status=201, **fields):
    return api.expect(status, "POST", "/v1/plans", json={"map": map_id, "source": source, **fields})


def send(api, map_id, name, data, **fields):
    return api.post("/v1/plans", files={"file": (name, data)}, data={"map": map_id, **fields})


def units_of(assignment, district):
    return {unit for unit, label in assignment.items() if label == district}


def test_plans_are_listed_counted_and_deleted_and_leave_the_map_alone(stack, user, grid_map):
    def stored():
        return user.read("/v1/usage")["used"]["stored_bytes"]

    def listed(**query):
        return [each["id"] for each in user.read("/v1/plans", **query)["items"]]

    before, map_before = stored(), user.read(f"/v1/maps/{grid_map}")
    first = save(user, grid_map, {"column": "ROWS"}, name="POP", metadata={"by": "a:b"})
    second = save(user, grid_map, {"saved": first["id"]}, locked=["B"])
    assert (first["labels"], first["locked"], first["parent"]) == (["A", "B"], [], None)
    assert (second["locked"], second["parent"]) == (["B"], first["id"])
    assert user.read(f"/v1/maps/{grid_map}") == map_before
    assert listed(map=grid_map) == [second["id"], first["id"]]
    assert listed(metadata="by:a:b") == listed(name="POP") == [first["id"]]
    assert listed(parent=first["id"]) == [second["id"]]
    for method in ("PUT", "PATCH"):
        problem(user.request(method, f"/v1/plans/{first['id']}", json={"name": "x"}), 405)

    assert stored() > before
    set_quotas(stack, user, stored_bytes=stored())
    assert "stored_bytes" in save(user, grid_map, {"column": "HALF"}, 413)["detail"]
    user.expect(204, "DELETE", f"/v1/plans/{first['id']}")
    assert "no saved plan" in problem(user.get(f"/v1/plans/{first['id']}"), 404)
    assert user.read(f"/v1/plans/{second['id']}")["assignment"]["0005"] == "B"
    assert "1 saved plan" in problem(user.delete(f"/v1/maps/{grid_map}"), 409)
    user.expect(204, "DELETE", f"/v1/maps/{grid_map}?cascade=true")
    assert (stored(), tables_holding(stack.database_url, grid_map)) == (0, set())


def test_a_refused_plan_is_not_stored_and_a_retried_one_is_stored_once(user, grid_map):
    for fields, pointer in (
        ({"districts": 3}, "/source"),
        ({"members": [1, 2, 3]}, "/members"),
        ({"members": {"A": 1, "C": 2}}, "/members"),
        ({"locked": ["C"]}, "/locked/0"),
    ):
        (error,) = save(user, grid_map, {"column": "ROWS"}, 422, **fields)["errors"]
        assert error["pointer"] == pointer
    assert (
        "0505"
        in save(user, grid_map, {"assignment": dict(list(THIRDS.items())[:-1])}, 422)["detail"]
    )
    save(user, grid_map, {"saved": "nothing"}, 404)
    rows = "ID,District\n" + "".join(f"{unit},{label}\n" for unit, label in THIRDS.items())
    assert "3 districts" in problem(send(user, grid_map, "a.csv", rows, districts=2), 422)
    assert user.read("/v1/plans")["items"] == []

    user.headers["Idempotency-Key"] = "once"
    first, again = (send(user, grid_map, "a.csv", rows, locked="1, 3").json() for _ in range(2))
    assert first == again
    assert (first["name"], first["locked"]) == ("a.csv", [1, 3])
    problem(send(user, grid_map, "a.csv", rows, locked="2"), 422)
    del user.headers["Idempotency-Key"]
    other = upload(user)["id"]
    assert "another map" in save(user, other, {"saved": first["id"]}, 422)["detail"]


@pytest.mark.parametrize("ending", ["", ".csv", ".geojson", ".gpkg", ".zip"])
def test_every_file_carries_the_members(user, grid_map, ending):
    plan = save(user, grid_map, {"assignment": BANDS}, members=[1, 2, 3])
    scores = user.read(f"/v1/plans/{plan['id']}")["scores"]
    assert scores["population_deviation"] < 0.01
    data = user.get(f"/v1/plans/{plan['id']}{ending}?numbering=geographic").content
    again = send(user, grid_map, f"plan{ending or '.json'}", data).json()
    assert (again["partition"], again["members"]) == (plan["partition"], [3, 2, 1])
    assert user.read(f"/v1/plans/{again['id']}")["scores"] == pytest.approx(scores)


def test_members_and_locks_go_through_jobs_and_edits(user, grid_map):
    turned = {unit: 4 - label for unit, label in BANDS.items()}
    plan = save(user, grid_map, {"assignment": turned}, members=[3, 2, 1], locked=[3])
    start = [{"saved": plan["id"]}]
    # The request lists the same members in another order, and the plan's own order holds.
    job = user.run(**request_for(grid_map, districts=3, members=[1, 2, 3], start=start))
    assert (job["request"]["members"], job["request"]["freeze"]) == ([3, 2, 1], [3])
    assert job["warnings"] == []
    found = plans_of(user, job)
    assert {frozenset(units_of(each["assignment"], 3)) for each in found} == {
        frozenset(units_of(turned, 3))
    }
    path = f"/v1/jobs/{job['id']}/plans/{found[0]['id']}.csv"
    rows = list(csv.DictReader(io.StringIO(user.get(path).content.decode("utf-8-sig"))))
    assert {(row["District"], row["Members"]) for row in rows} == set(
        zip("123", "321", strict=True)
    )

    result = {"job": job["id"], "plan": found[0]["id"]}
    # After a first start with another order, the job's plans and starts keep their own members.
    upright = save(user, grid_map, {"assignment": BANDS}, members=[1, 2, 3])
    several = [{"saved": upright["id"]}, result, {"job": job["id"], "start": 0}]
    mixed = user.run(**request_for(grid_map, districts=3, start=several))
    for each, own in zip(mixed["starts"][1:], (found[0], job["starts"][0]), strict=True):
        assert each["scores"] == pytest.approx(own["scores"])

    better = user.submit(**request_for(grid_map, districts=3, improve=result))["request"]
    assert (better["members"], better["freeze"]) == ([3, 2, 1], [3])
    chosen = save(user, grid_map, result)
    assert (chosen["members"], chosen["locked"]) == ([3, 2, 1], [3])
    shown = user.read(f"/v1/plans/{chosen['id']}", job=job["id"])
    assert shown["scores"] == pytest.approx(found[0]["scores"])
    for unit, label, locked in (("0003", 2, [3]), ("0000", 2, [])):
        edit = save(user, grid_map, {"assignment": turned | {unit: label}}, parent=plan["id"])
        assert (edit["members"], edit["locked"]) == ([3, 2, 1], locked)
    unlocked = user.submit(**request_for(grid_map, districts=3, start=start, freeze=[]))
    assert (unlocked["request"]["members"], unlocked["request"]["freeze"]) == ([3, 2, 1], [])


def test_deleting_a_plan_changes_no_job(user, grid_map):
    source = {"saved": save(user, grid_map, {"assignment": THIRDS}, locked=[1])["id"]}
    objectives = [
        {"criterion": "core_retention", "plan": source},
        {"criterion": "population_range"},
    ]
    job = user.run(**request_for(grid_map, districts=3, start=[source], objectives=objectives))
    assert job["starts"][0]["scores"]["core_retention"] == 1
    path, plan = f"/v1/jobs/{job['id']}", plans_of(user, job)[-1]
    user.expect(204, "DELETE", f"/v1/plans/{source['saved']}")
    assert user.read(path) == job
    assert user.read(f"{path}/plans/{plan['id']}")["scores"] == plan["scores"]
    assert user.get(f"{path}/packet.html?start=0").status_code == 200
    compared = {"plans": [{"assignment": THIRDS}]}
    (item,) = user.expect(200, "POST", f"{path}/comparisons", json=compared)["items"]
    assert (item["scores"], item["valid"]) == (job["starts"][0]["scores"], True)
    further = user.expect(
        202, "POST", f"{path}/follow-ups", json={"limits": {"core_retention": 0.9}}
    )
    for each in plans_of(user, user.finished(f"/v1/jobs/{further['id']}")):
        assert units_of(each["assignment"], 1) == units_of(THIRDS, 1)


def test_a_packet_judges_a_plan_only_by_the_rules_of_a_job(user, grid_map):
    plan = save(user, grid_map, {"assignment": BANDS}, name="<b>Mine</b>")
    alone = user.get(f"/v1/plans/{plan['id']}.html").text
    assert "&lt;b&gt;Mine" in alone and "<b>Mine" not in alone
    for untrue in ("does not meet", "bursts", "seed"):
        assert untrue not in alone
    job = user.run(**request_for(grid_map, districts=3))
    judged = user.get(f"/v1/plans/{plan['id']}.html?job={job['id']}").text
    assert "does not meet" in judged
    assert judged == user.get(f"/v1/jobs/{job['id']}/packet.html?saved={plan['id']}").text
    link = user.expect(201, "POST", f"/v1/jobs/{job['id']}/shares")["url"]
    assert "Use a key" in problem(user.get(f"{link}/packet.html?saved={plan['id']}"), 422)
    halves = save(user, grid_map, {"column": "HALF"})
    assert "2 districts" in problem(user.get(f"/v1/plans/{halves['id']}?job={job['id']}"), 422)
    features = json.loads(user.get(f"/v1/plans/{plan['id']}.geojson").content)["features"]
    assert [each["properties"]["district"] for each in features] == [1, 2, 3]


def test_an_unassigned_lake_splits_no_county_however_the_plan_is_shown(user):
    town = json.loads(grid())
    for unit in (each["properties"] for each in town["features"]):
        unit["POP"] *= unit["ID"] not in ("0202", "0303")
    map_id = upload(user, json.dumps(town).encode())["id"]
    halves = {unit: 1 + (unit >= "03") for unit in UNITS} | {"0202": None, "0303": None}
    plan = save(user, map_id, {"assignment": halves})
    source, splits = {"saved": plan["id"]}, [{"criterion": "splits", "column": "HALF"}]
    job = user.run(**request_for(map_id, start=[source], objectives=splits))
    path = f"/v1/jobs/{job['id']}"
    compared = {"plans": [source, {"assignment": halves}]}
    shown = [
        *user.expect(200, "POST", f"{path}/comparisons", json=compared)["items"],
        user.read(f"/v1/plans/{plan['id']}", job=job["id"]),
        job["starts"][0],
    ]
    assert [each["scores"] for each in shown] == [{"splits": 0}] * 4
    assert user.read(f"{path}/view/plan", saved=plan["id"])["id"] == shown[0]["id"]
    assert shown[0]["id"] != plan["partition"], "the lakes were first placed without the counties"


def test_a_district_in_pieces_on_the_ground_is_reported_wherever_the_plan_is_shown(user):
    town = json.loads(grid())
    first, *_, last = town["features"]
    own, host = (shapely.geometry.shape(each["geometry"]) for each in (first, last))
    speck = host.centroid.buffer(0.001)
    first["geometry"], last["geometry"] = map(shapely.geometry.mapping, (own | speck, host - speck))
    map_id = upload(user, json.dumps(town).encode())["id"]
    job = user.run(**request_for(map_id, objectives=[{"criterion": "cut_edges"}]))
    assert "`detached_pieces`" in job["warnings"][-1]["detail"]
    path, plan = f"/v1/jobs/{job['id']}", plans_of(user, job)[0]["id"]
    source = {"job": job["id"], "plan": plan}
    saved = f"/v1/plans/{save(user, map_id, source)['id']}"
    for shown in (
        user.read(f"{path}/plans/{plan}"),
        user.read(saved),
        user.expect(200, "POST", f"/v1/maps/{map_id}/scores", json={"plan": source}),
        *user.expect(200, "POST", f"{path}/comparisons", json={"plans": [source]})["items"],
    ):
        assert (shown["detached_pieces"], shown["enclosed_districts"]) == (1, 0)
    for packet in (f"{path}/plans/{plan}.html", f"{saved}.html"):
        assert "1 of its districts is in several pieces" in user.get(packet).text
    assert len(user.read(f"{path}/view/plan")["in_pieces"]) == 1
