"""Runs that cooperate give one frontier, however workers take turns or die."""

import random

import pytest

import burstfront
from burstfront.errors import SearchFailed
from burstfront.search import cooperation
from burstfront.store.jobs import checkpoints
from burstfront.store.queue import leases
from tests.service.helpers import LONG, grid, request_for
from tests.worker.test_leases import claim, job, lapse, turn

NAMES = ("population_deviation", "polsby_popper", "reock", "cut_edges")
REQUEST = {
    "districts": 5,
    "objectives": [{"criterion": name} for name in NAMES],
    "runs": 3,
    "cooperate": True,
    # Runs end at different snapshots.
    "stop": {"bursts": [600, 300, 450]},
}
GRID = grid(14)


@pytest.fixture
def client(bench, monkeypatch):
    monkeypatch.setattr(cooperation, "_LEAST_WORK", 12_000_000)
    made = bench.client()
    made.map_id = bench.upload(made, GRID).json["id"]
    bench.ingester().work_until_idle()
    return made


def ids(client, job_id):
    assert job(client, job_id)["status"] == "succeeded"
    return [plan["id"] for plan in job(client, job_id, "/frontier")["plans"]]


def work_at_random(bench, seed):
    """Three workers take the runs in any order, and one slice in four is never saved."""
    draw, save = random.Random(seed), checkpoints.save
    workers = [bench.searcher(slice_seconds=seconds) for seconds in (1e-6, 1e-6, 1)]

    def save_or_die(*arguments):
        if draw.random() < 0.25:
            raise KeyboardInterrupt
        return save(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checkpoints, "save", save_or_die)
        for _ in range(1_000):
            bench.sql(
                "UPDATE runs SET due_at = now() + mod(index + %s, 3) * interval '1 s'",
                draw.choice([0, 0, 0, 1, 2]),
            )
            worker = draw.choice(workers)
            if (lease := claim(worker)) is None:
                return
            try:
                worker.do(lease)
            except KeyboardInterrupt:
                lapse(bench)


def test_any_workers_give_the_frontier_of_optimize_and_can_search_further(bench, client, tmp_path):
    (tmp_path / "grid.geojson").write_bytes(GRID)
    request = request_for(client.map_id, **REQUEST)
    del request["map"]

    def locally(**changes):
        found = burstfront.optimize(
            tmp_path / "grid.geojson",
            population="POP",
            id="ID",
            progress=False,
            **request | changes,
        )
        return [plan["id"] for plan in found.plans]

    calm = bench.submit(client, client.map_id, **REQUEST)
    bench.searcher().work_until_idle()
    assert len(set(bench.sql("SELECT published FROM runs WHERE published > 1"))) > 1
    troubled = bench.submit(client, client.map_id, **REQUEST)
    work_at_random(bench, 1)
    assert ids(client, calm) == ids(client, troubled) == locally() != locally(cooperate=False)

    further = []
    for work in (bench.searcher().work_until_idle, lambda: work_at_random(bench, 2)):
        job_id = bench.submit(client, client.map_id, **REQUEST, start=[{"job": calm}])
        work()
        further.append(ids(client, job_id))
    assert further[0] == further[1] != ids(client, calm)
    assert bench.sql("SELECT * FROM snapshots") == []


def run_ahead(bench, client):
    """One run is held by a silent worker, and the others go as far as they can."""
    job_id = bench.submit(client, client.map_id, **REQUEST | {"stop": LONG})
    worker = bench.searcher()
    held = claim(worker)
    for _ in range(100):
        if (lease := claim(worker)) is None:
            break
        worker.do(lease)
    states = "SELECT published, blocked FROM runs ORDER BY index"
    assert bench.sql(states) == [(0, False), (2, True), (2, True)]
    return job_id, worker, held


def test_a_run_waits_for_its_snapshots_and_old_ones_are_dropped(bench, client):
    job_id, worker, held = run_ahead(bench, client)
    assert leases.waiting(worker.database)[worker.work.queue] == 0
    worker.do(held)
    while bench.sql("SELECT min(published) FROM runs") < [(5,)]:
        turn(worker)
    assert bench.sql("SELECT min(number) FROM snapshots") == [(4,)]
    assert client.post(f"/v1/jobs/{job_id}/cancel").json["frontier_size"] > 0
    assert (claim(worker), bench.sql("SELECT * FROM snapshots")) == (None, [])


def test_a_run_that_fails_releases_the_others(bench, client, monkeypatch):
    job_id, worker, held = run_ahead(bench, client)

    def fail(*_):
        raise SearchFailed("No plan was found.")

    with monkeypatch.context() as patch:
        patch.setattr(worker, "_search", fail)
        worker.do(held)
    bench.sql("UPDATE runs SET cpu_seconds = 599.95 WHERE NOT finished")  # of their 600
    bench.searcher().work_until_idle()
    ended = job(client, job_id)
    assert ended["status"] == "succeeded"
    assert [each["code"] for each in ended["warnings"]] == ["run_failed"]
