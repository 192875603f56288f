"""Starts that are too many for the API, and are scored by a worker."""

import pytest

from burstfront.search.methods import initialisation
from burstfront.store.jobs import starts
from tests.service.helpers import LONG, grid, request_for
from tests.worker.test_leases import claim, job, lapse, turn

OBJECTIVES = [{"criterion": name} for name in ("population_deviation", "polsby_popper", "reock")]
REQUEST = {"districts": 4, "objectives": OBJECTIVES, "measures": [{"criterion": "cut_edges"}]}
CELLS = [(x, y) for x in range(12) for y in range(12)]
UNBALANCED = {f"{x:02}{y:02}": min(x // 2, 3) for x, y in CELLS}
IN_PIECES = {f"{x:02}{y:02}": x // 3 for x, y in CELLS} | {"0000": 2}


@pytest.fixture
def client(bench):
    made = bench.client()
    made.map_id = bench.upload(made, grid(12)).json["id"]
    bench.ingester().work_until_idle()
    made.first = bench.submit(made, made.map_id, **REQUEST, stop={"bursts": 200})
    bench.searcher().work_until_idle()
    plan = job(made, made.first, "/frontier")["plans"][-1]["id"]
    made.request = REQUEST | {"runs": 2}
    made.request["start"] = [
        {"job": made.first, "plan": plan},
        {"assignment": UNBALANCED},
        *[{"job": made.first}] * 3,
        {"assignment": IN_PIECES},
    ]
    return made


def leave_to_workers(monkeypatch):
    """As on a large map."""
    monkeypatch.setattr(starts, "_WORK_IN_A_REQUEST", 0)
    monkeypatch.setattr(starts, "_MOST_PER_QUERY", 4)
    monkeypatch.setattr(initialisation, "_NODES_ADMITTED", 500)


def test_a_worker_scores_in_slices_what_the_api_would_have(bench, client, monkeypatch):
    at_once = bench.submit(client, client.map_id, **client.request)
    assert job(client, at_once)["starts"]
    bench.searcher().work_until_idle()

    leave_to_workers(monkeypatch)
    later = bench.submit(client, client.map_id, **client.request)
    assert client.delete(f"/v1/jobs/{client.first}").status_code == 204
    assert job(client, later)["starts"] == job(client, later, "/frontier")["starts"] == []
    worker = bench.searcher(slice_seconds=1e-6)
    assert claim(worker).key == (later, 0)
    assert claim(worker) is None, "the other run waits for the starts"
    lapse(bench)
    for _ in range(3):
        turn(worker)
    brief = job(client, later, "/brief")
    assert (brief["status"], brief["progress"]["bursts"]) == ("running", 0)
    assert brief["progress"]["cpu_seconds"] > 0
    assert bench.sql("SELECT count(fitness) FROM starts") == [(3,)]
    while lease := claim(worker):
        worker.do(lease)
        worker._live.clear()

    expected, found = (job(client, each) for each in (at_once, later))
    assert [each["code"] for each in found["warnings"]] == ["start_repaired"] * 2
    for field in ("status", "starts", "warnings"):
        assert found[field] == expected[field]
    whole = "/frontier?assignments=true"
    assert job(client, later, whole) == job(client, at_once, whole)
    assert job(client, later, "/starts/5") == job(client, at_once, "/starts/5")
    assert bench.sql("SELECT count(mended) FROM starts") == [(0,)]


def test_scoring_gives_way_to_a_new_job_and_can_be_cancelled(bench, client, monkeypatch):
    leave_to_workers(monkeypatch)
    large = bench.submit(client, client.map_id, **client.request)
    worker = bench.searcher(slice_seconds=1e-6)
    turn(worker)
    small = bench.submit(client, client.map_id, stop=LONG)
    assert [turn(worker), turn(worker)] == [small, large]
    assert client.post(f"/v1/jobs/{large}/cancel").json["status"] == "cancelled"
    assert client.get(f"/v1/jobs/{large}/packet.html?start=1").status_code == 200
    assert {turn(worker) for _ in range(3)} == {small}


def test_scoring_counts_against_the_quota(bench, client, monkeypatch):
    leave_to_workers(monkeypatch)
    job_id = bench.submit(client, client.map_id, **client.request)
    bench.sql("UPDATE jobs SET cpu_quota = 1e-6")
    bench.searcher(slice_seconds=1e-6).work_until_idle()
    ended = job(client, job_id)
    assert (ended["status"], ended["stop_reason"]) == ("failed", "cpu_quota")
    assert "starting plans" in ended["error"]["detail"]


def test_what_cannot_work_is_still_refused_at_once(client, monkeypatch):
    leave_to_workers(monkeypatch)
    for changes, pointer in (({"districts": 3}, "/start"), ({"freeze": [9]}, "/freeze/0")):
        body = request_for(client.map_id, **client.request | changes)
        assert client.post("/v1/jobs", json=body).json["errors"][0]["pointer"] == pointer
