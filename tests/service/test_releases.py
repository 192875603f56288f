"""What any release stored opens whole. `record_release` makes the records."""

import json
import subprocess

import pytest
from burstfront.service.app import create_app

from burstfront.store.accounts import keys
from burstfront.store.database.migrate import upgrade
from burstfront.store.queue import leases
from tests.service.record_release import RELEASES


def as_far_as(old, new):
    """`new` without the fields that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: as_far_as(old[name], new[name]) for name in old if name in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    close = isinstance(old, float) and new == pytest.approx(old, rel=1e-9)
    return old if close else new


@pytest.mark.parametrize("revision", sorted(path.stem for path in RELEASES.glob("*.dump")))
def test_results_read_the_same_and_unfinished_work_goes_on(bench, servers, database_url, revision):
    seen = json.loads((RELEASES / f"{revision}.json").read_text())
    restore = ["--no-owner", "--dbname", database_url, RELEASES / f"{revision}.dump"]
    subprocess.run([servers.postgres.programs / "pg_restore", *restore], check=True)
    upgrade(database_url)
    bench.database_url = database_url
    with bench.database().transaction() as session:
        _, key = keys.create(session, seen["user"])
    client = create_app(bench.settings()).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {key}"
    for path, answer in seen["answers"].items():
        assert as_far_as(answer, client.get(path).json) == answer, path

    bench.ingester().work_until_idle()
    assert client.get(f"/v1/maps/{seen['upload']}").json["status"] == "ready"
    worker = bench.searcher(slice_seconds=1e-6)
    with worker.database.statements() as session:
        claimed = [leases.claim(session, leases.RUNS, 600) for _ in seen["unfinished"]]
    for lease in claimed:
        worker.do(lease)
    for path in (f"/v1/jobs/{each}" for each in seen["unfinished"]):
        job = client.get(path).json
        assert (job["status"], job["error"]) == ("running", None)
        assert job["progress"]["steps"] > seen["answers"][path]["progress"]["steps"]
