"""What any release stored opens whole. `record_release` makes the records."""

import io
import json
import subprocess

import pytest
from burstfront.service.app import create_app
from burstfront.worker.deliveries import Deliverer
from standardwebhooks import Webhook

from burstfront.search.checkpoint import SEARCH_VERSION
from burstfront.store.accounts import keys
from burstfront.store.database.migrate import upgrade
from burstfront.store.queue import leases
from burstfront.version import __version__
from tests.service.record_release import RELEASES
from tests.service.routes.test_layers import COMMUNITIES, boxes
from tests.support.receiver import receiver

# Each record's release, and the version of its search.
VERSIONS = {"0001": ("0.1.0", None), "0007": ("0.2.0", 2)}


def as_far_as(old, new):
    """`new` without the fields that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: as_far_as(old[name], new[name]) for name in old if name in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(old, new, strict=True)]
    close = isinstance(old, float) and new == pytest.approx(old, rel=1e-9)
    return old if close else new


def is_as_good(new, old):
    return (
        new["population_deviation"] <= old["population_deviation"] + 1e-12
        and new["polsby_popper"] >= old["polsby_popper"] - 1e-12
    )


def restored(bench, servers, database_url, revision):
    """What that release answered, and a client of this one on its upgraded database."""
    seen = json.loads((RELEASES / f"{revision}.json").read_text())
    restore = ["--no-owner", "--dbname", database_url, RELEASES / f"{revision}.dump"]
    subprocess.run([servers.postgres.programs / "pg_restore", *restore], check=True)
    upgrade(database_url)
    bench.database_url = database_url
    with bench.database().transaction() as session:
        _, key = keys.create(session, seen["user"])
    client = create_app(bench.settings()).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {key}"
    return seen, client


@pytest.mark.parametrize("revision", sorted(path.stem for path in RELEASES.glob("*.dump")))
def test_results_read_the_same_and_unfinished_work_goes_on(bench, servers, database_url, revision):
    seen, client = restored(bench, servers, database_url, revision)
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

    version, search_version = VERSIONS[revision]
    upgraded = search_version != SEARCH_VERSION
    bench.sql("UPDATE runs SET cpu_seconds = 599.95 WHERE NOT finished")  # of their 600
    bench.searcher().work_until_idle()
    for path in (f"/v1/jobs/{each}" for each in seen["unfinished"]):
        job, plans = client.get(path).json, client.get(f"{path}/frontier").json["plans"]
        assert (job["status"], job["stop_reason"]) == ("succeeded", "seconds")
        assert [warning["code"] for warning in job["warnings"]] == ["search_upgraded"] * upgraded
        assert job["repeat"]["exact"] is not upgraded
        for old in seen["answers"][f"{path}/frontier?assignments=true"]["plans"]:
            assert any(is_as_good(new["scores"], old["scores"]) for new in plans)
    ended = client.get(next(iter(seen["answers"]))).json["repeat"]
    assert (ended["version"], ended["exact"]) == (version, True)


def test_a_job_can_be_repeated_only_if_one_version_searched(bench):
    client = bench.client()
    map_id = bench.ready_map(client)
    waited, begun = (bench.submit(client, map_id, runs=2) for _ in range(2))
    bench.sql("UPDATE jobs SET version = '0.1.0'")
    bench.sql("UPDATE jobs SET started_at = now() WHERE id = %s", begun)
    bench.searcher().work_until_idle()
    repeats = [client.get(f"/v1/jobs/{job}/frontier").json["repeat"] for job in (waited, begun)]
    assert [(each["version"], each["exact"]) for each in repeats] == [
        (__version__, True),
        ("0.1.0", False),
    ]


def test_the_maps_and_keys_of_the_first_release_take_part_in_later_features(
    bench, servers, database_url
):
    seen, client = restored(bench, servers, database_url, "0001")
    frontier = next(path for path in seen["answers"] if "/frontier" in path)
    job = client.get(frontier.partition("/frontier")[0]).json
    plan = seen["answers"][frontier]["plans"][0]
    map_path, path = f"/v1/maps/{job['map']}", f"/v1/jobs/{job['id']}/plans/{plan['id']}"
    found = client.get(f"{path}/locate?lon=-92.985&lat=42.025").json
    assert found == {"unit": "0102", "district": plan["assignment"]["0102"]}
    (unit,) = client.get(f"{map_path}/units.geojson?bbox=-92.985,42.025,-92.984,42.026").json[
        "features"
    ]
    assert unit["id"] == "0102"
    assert b"0102" in client.get(f"{map_path}/tiles/7/30/47.mvt").data
    assert b"districts" in client.get(f"{path}/tiles/7/30/47.mvt").data
    assert (job["name"], job["metadata"]) == (None, {})
    key = client.get("/v1/keys").json["items"][-1]
    assert (key["scopes"], key["expires_at"]) == (["read", "write"], None)


@pytest.mark.parametrize("revision", VERSIONS)
def test_an_old_map_scores_as_before_with_a_layer_and_a_column(
    bench, servers, database_url, revision
):
    seen, client = restored(bench, servers, database_url, revision)
    frontier = next(path for path in seen["answers"] if "assignments=true" in path)
    job, plan = (
        seen["answers"][frontier.partition("/frontier")[0]],
        seen["answers"][frontier]["plans"][0],
    )
    path, objectives = f"/v1/maps/{job['map']}", job["request"]["objectives"]
    everywhere = io.BytesIO(boxes((0, 0, 6, 6)).encode())
    form = {"file": (everywhere, "layer"), "as": "communities", "name": "COI"}
    assert client.post(f"{path}/layers", data=form).status_code == 200
    assert client.post(f"{path}/columns", json={"name": "X", "id_prefix": 2}).status_code == 200
    scoring = {"plan": {"assignment": plan["assignment"]}, "objectives": [*objectives, COMMUNITIES]}
    scores = client.post(f"{path}/scores", json=scoring).json["scores"]
    assert scores == pytest.approx(plan["scores"] | {"communities": 1}, rel=1e-9)


def test_the_keys_and_waiting_events_of_the_second_release_still_work(bench, servers, database_url):
    seen, client = restored(bench, servers, database_url, "0007")
    for scope, status in (("read", 403), ("write", 201)):
        headers = {"Authorization": f"Bearer {seen['keys'][scope]}"}
        assert client.get("/v1/jobs", headers=headers).json["items"]
        assert client.post("/v1/keys", headers=headers, json={}).status_code == status

    with receiver() as hook:
        bench.sql("UPDATE webhooks SET url = %s", hook.url)
        bench.sql("UPDATE deliveries SET next_attempt_at = now()")
        sender = Deliverer(bench.settings(webhook_allowed_hosts="127.0.0.1"))
        bench.closing(sender.database)
        while threads := sender.start_due():
            for thread in threads:
                thread.join()
    events = [
        Webhook(seen["webhook"]["secret"]).verify(c.body, dict(c.headers)) for c in hook.calls
    ]
    assert {event["data"]["name"] for event in events} == {"Halves", None}
