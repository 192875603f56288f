"""Nothing is lost to faults, nor to a dump and restore."""

import subprocess

import pytest

from benchmarks.drill.drill import SHORT, run_drill
from burstfront import example
from tests.support.api import Api, wait_until


@pytest.fixture(scope="module")
def own_stack(open_stack):
    settings = {"slice_seconds": SHORT.slice_seconds, "lease_seconds": SHORT.lease_seconds}
    with open_stack(workers=2, **settings) as started:
        yield started


def test_nothing_is_lost_in_a_short_drill(own_stack):
    results = run_drill(own_stack, SHORT)
    assert results["problems"] == []
    assert results["identical"] == results["jobs"] > 0
    assert len(results["resumes"]) == SHORT.faults, "one fault of each kind"
    assert all(max(seconds) < float("inf") for seconds in results["resumes"].values())


def test_a_restored_dump_serves_results_and_resumes_jobs(own_stack, open_stack, servers, tmp_path):
    before = own_stack.admin.new_user()
    iowa = before.upload(example.IOWA, population=example.POPULATION)
    request = {"map": iowa["id"], "districts": 4, "seed": 3}
    finished = f"/v1/jobs/{before.run(**request, stop={'bursts': 20})['id']}"
    running = f"/v1/jobs/{before.submit(**request, stop={'seconds': 600})['id']}"
    wait_until(lambda: before.read(running)["progress"]["bursts"])

    programs, dump = servers.postgres.programs, tmp_path / "burstfront.dump"
    subprocess.run([programs / "pg_dump", "-Fc", "-f", dump, own_stack.database_url], check=True)
    dumped = before.expect(200, "POST", f"{running}/cancel")["progress"]["bursts"]
    servers.postgres.create_database("restored")
    url = servers.postgres.url("restored")
    restore = ["--no-owner", "--single-transaction", "--dbname", url, dump]
    subprocess.run([programs / "pg_restore", *restore], check=True)

    with open_stack(database_url=url) as restored:
        assert "postgres" not in restored.supervisor.names
        after = Api(restored.url, before.key)
        for result in (finished, f"{finished}/frontier.geojson"):
            assert after.read(result) == before.read(result)

        wait_until(lambda: after.read(running)["progress"]["bursts"] > dumped)
        bursts = after.expect(200, "POST", f"{running}/cancel")["repeat"]["bursts"]
        straight = f"/v1/jobs/{before.run(**request, stop={'bursts': bursts})['id']}"
        resumed = after.read(f"{running}/frontier", assignments="true")["plans"]
        assert resumed == before.read(f"{straight}/frontier", assignments="true")["plans"]
