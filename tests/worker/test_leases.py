"""Leases, fairness and failed attempts. Rows are backdated, and workers driven by hand."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from burstfront.worker.sweep import Sweep

from burstfront.store.errors import LeaseLost
from burstfront.store.queue import leases
from tests.service.helpers import LONG

MANY_SLICES = {"districts": 3, "runs": 3, "stop": {"bursts": 600}}


def claim(worker):
    with worker.database.statements() as session:
        return leases.claim(session, worker.work, 60)


def turn(worker):
    lease = claim(worker)
    worker.do(lease)
    return lease.key[0]


def lapse(bench, table="runs"):
    bench.sql(f"UPDATE {table} SET lease_until = now() - interval '1 s' WHERE lease_until > now()")


def job(client, job_id, part=""):
    return client.get(f"/v1/jobs/{job_id}{part}").json


@pytest.fixture
def client(bench):
    made = bench.client()
    made.map_id = bench.ready_map(made)
    return made


def test_the_frontier_is_the_same_on_one_worker_as_on_many(bench, client):
    alone = bench.submit(client, client.map_id, **MANY_SLICES)
    bench.searcher(slice_seconds=60).work_until_idle()
    spread = bench.submit(client, client.map_id, **MANY_SLICES)
    with ThreadPoolExecutor(4) as pool:
        for taken in [
            pool.submit(bench.searcher(slice_seconds=1e-6).work_until_idle) for _ in "1234"
        ]:
            taken.result()
    assert bench.sql("SELECT min(slices) FROM runs WHERE job_id = %s", spread)[0][0] > 1
    assert job(client, spread)["status"] == "succeeded"
    part = "/frontier?assignments=true"
    assert job(client, spread, part) == job(client, alone, part)


def test_a_worker_whose_lease_changed_hands_changes_nothing(bench, client):
    job_id = bench.submit(client, client.map_id, stop=LONG)
    slow, other = bench.searcher(), bench.searcher()
    lease, seen = claim(slow), []
    assert claim(other) is None

    def taken_over_in_the_middle():
        if not seen:
            lapse(bench)
            turn(other)
            seen.append(job(client, job_id))
        return False

    slow.stopping = taken_over_in_the_middle
    with pytest.raises(LeaseLost):
        slow.do(lease)
    assert job(client, job_id) == seen[0]
    assert 'burstfront_recoveries_total{queue="search"} 1.0' in client.get("/metrics").text


def test_a_new_user_goes_before_a_backlog_and_then_users_alternate(bench, client):
    backlog = {bench.submit(client, client.map_id, stop=LONG) for _ in range(50)}
    worker, newcomer = bench.searcher(), bench.client()
    served = [turn(worker) for _ in range(3)]
    theirs = bench.submit(newcomer, bench.ready_map(newcomer), stop=LONG)
    served += [turn(worker) for _ in range(6)]
    assert served[3::2] == [theirs] * 3
    assert len(backlog.intersection(served)) == 6


def test_slices_share_a_costly_checkpoint_but_keep_no_new_run_waiting(bench, client):
    """A slice this short is one round of the search, and any checkpoint is costly beside it."""
    job_id = bench.submit(client, client.map_id, method="sample", stop=LONG)
    worker, looks = bench.searcher(slice_seconds=1e-9), []
    for _ in range(3):
        turn(worker)

    def looks_in(lease):
        looks.clear()
        worker.do(lease)
        return len(looks)

    worker.stopping = lambda: looks.append(1)  # Asked after each slice but a fourth.
    assert looks_in(claim(worker)) == 3
    lease = claim(worker)
    bench.submit(client, client.map_id)
    assert (lease.key[0], looks_in(lease)) == (job_id, 1)
    bench.sql("UPDATE runs SET slices = 1, due_at = now() + interval '1 h' WHERE slices = 0")
    lease = claim(worker)
    assert (lease.key[0], looks_in(lease)) == (job_id, 3)


def test_a_cancellation_is_noticed_long_before_the_next_renewal(bench, client):
    job_id = bench.submit(client, client.map_id, stop=LONG)
    worker = bench.searcher(lease_seconds=3600)
    lease = claim(worker)
    with worker.keeping(lease) as lost:
        leases.check(worker.database, lease)
        client.post(f"/v1/jobs/{job_id}/cancel")
        assert lost.wait(60)


def test_a_users_new_job_does_not_wait_for_all_runs_of_their_last(bench, client):
    bench.submit(client, client.map_id, runs=40, stop=LONG)
    worker = bench.searcher()
    turn(worker)
    late = bench.submit(client, client.map_id)
    assert late in [turn(worker) for _ in range(10)]


def test_work_that_keeps_killing_its_worker_fails_with_the_reason(bench, client):
    job_id = bench.submit(client, client.map_id, runs=1)
    map_id = bench.upload(client).json["id"]
    for worker, table in ((bench.searcher(), "runs"), (bench.ingester(), "maps")):
        for _ in range(worker.settings.max_attempts):
            assert claim(worker)
            lapse(bench, table)
        worker.work_until_idle()
    for found in (job(client, job_id), client.get(f"/v1/maps/{map_id}").json):
        assert found["status"] == "failed"
        assert "6 attempts" in found["error"]["detail"]
    assert bench.sql("SELECT count(*) FROM upload_chunks") == [(0,)]


def test_progress_between_deaths_resets_the_failed_attempts(bench, client):
    job_id = bench.submit(client, client.map_id, stop=LONG)
    worker = bench.searcher()
    for _ in range(3):
        for _ in range(worker.settings.max_attempts - 1):
            claim(worker)
            lapse(bench)
        turn(worker)
        assert bench.sql("SELECT failed_attempts FROM runs") == [(0,)]
    assert job(client, job_id)["status"] == "running"


def test_a_worker_that_was_only_paused_is_no_failed_attempt(bench, client):
    bench.submit(client, client.map_id, stop=LONG)
    paused, other = bench.searcher(), bench.searcher()
    counts = []

    def pause_in_the_first_slice():
        if not counts and bench.sql("SELECT 1 FROM runs WHERE lease_token IS NOT NULL"):
            lapse(bench)
            counts.append(claim(other).failed_attempts)
        return False

    paused.stopping = pause_in_the_first_slice
    paused.work_until_idle()
    assert (counts, bench.sql("SELECT failed_attempts FROM runs")) == ([1], [(0,)])


def test_a_damaged_checkpoint_fails_its_job_and_no_other(bench, client):
    damaged = bench.submit(client, client.map_id, stop=LONG)
    turn(bench.searcher())
    bench.sql("UPDATE runs SET state = 'junk'")
    sound = bench.submit(client, client.map_id)
    bench.searcher().work_until_idle()
    assert [job(client, each)["status"] for each in (damaged, sound)] == ["failed", "succeeded"]
    assert job(client, damaged, "/frontier")["plans"]


def test_a_checkpoint_of_a_later_release_waits_for_a_worker_that_reads_it(bench, client, caplog):
    job_id = bench.submit(client, client.map_id, stop=LONG)
    turn(bench.searcher())
    before = job(client, job_id)
    bench.sql("UPDATE runs SET format_version = format_version + 1")
    assert claim(bench.searcher()) is None
    assert job(client, job_id) == before
    assert 'burstfront_queue_depth{queue="search"} 1.0' in client.get("/metrics").text
    sweep = Sweep(bench.settings())
    for _ in range(2):
        sweep.clean()
    sweep.database.close()
    assert caplog.text.count("Upgrade Burstfront") == 1

    bench.sql("UPDATE runs SET format_version = format_version - 1")
    turn(bench.searcher(slice_seconds=1e-6))
    assert bench.sql("SELECT slices, failed_attempts FROM runs") == [(2, 0)]


def test_the_sweep_removes_old_jobs_only_when_told_to(bench, client):
    old, recent = (bench.submit(client, client.map_id) for _ in range(2))
    bench.searcher().work_until_idle()
    waiting = bench.submit(client, client.map_id)
    assert job(client, recent, "/frontier.geojson")["features"]
    bench.sql("UPDATE jobs SET created_at = now() - interval '9 days'")
    bench.sql("UPDATE jobs SET finished_at = now() - interval '8 days' WHERE id = %s", old)
    for settings, jobs, cached in (
        ({}, {old, recent, waiting}, 2),  # The frontier, and the map's outlines.
        ({"retention_days": 7, "answer_cache_bytes": 10}, {recent, waiting}, 0),
    ):
        sweep = Sweep(bench.settings(**settings))
        sweep.clean()
        sweep.database.close()
        assert {row[0] for row in bench.sql("SELECT id FROM jobs")} == jobs
        assert bench.sql("SELECT count(*) FROM cached_answers") == [(cached,)]
