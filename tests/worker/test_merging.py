"""Checkpoints that leave the merging of a job's runs for later."""

import pytest

from burstfront.store.jobs import merging
from tests.service.helpers import LONG, grid
from tests.worker.test_leases import job, turn

OBJECTIVES = [{"criterion": name} for name in ("population_deviation", "polsby_popper", "reock")]
REQUEST = {"districts": 4, "runs": 3, "objectives": OBJECTIVES}
WHOLE = "/frontier?assignments=true"


@pytest.fixture
def client(bench):
    made = bench.client()
    made.map_id = bench.upload(made, grid(12)).json["id"]
    bench.ingester().work_until_idle()
    return made


def merge_rarely(monkeypatch):
    """As for archives of many thousands of plans."""
    monkeypatch.setattr(merging, "_ALWAYS_MERGED_PLANS", 0)
    monkeypatch.setattr(merging, "_SEARCH_SECONDS_PER_PLAN", 60)


def test_the_last_frontier_does_not_depend_on_when_runs_were_merged(bench, client, monkeypatch):
    found = []
    for _ in ("often", "rarely"):
        job_id = bench.submit(client, client.map_id, **REQUEST, stop={"bursts": 150})
        bench.searcher(slice_seconds=1e-6).work_until_idle()
        found.append(job(client, job_id, WHOLE))
        stored = bench.sql("SELECT count(*) FROM plans WHERE job_id = %s", job_id)
        assert stored == [(len(found[-1]["plans"]),)]
        merge_rarely(monkeypatch)
    assert found[0] == found[1]
    often, rarely = bench.sql("SELECT frontier_revision FROM jobs ORDER BY serial")
    assert often[0] > rarely[0]


def test_an_old_merge_stays_whole_and_cancelling_brings_it_up_to_date(bench, client, monkeypatch):
    merge_rarely(monkeypatch)
    job_id = bench.submit(client, client.map_id, **REQUEST, stop=LONG)
    worker = bench.searcher(slice_seconds=1e-6)
    while not (first := job(client, job_id, WHOLE)["plans"]):
        turn(worker)
    for _ in range(6):
        turn(bench.searcher())
    assert job(client, job_id, WHOLE)["plans"] == first
    assert client.post(f"/v1/jobs/{job_id}/cancel").json["status"] == "cancelled"
    last = job(client, job_id, WHOLE)
    assert last["plans"] != first
    assert len(last["agreement"]["shares"]) == 3
