"""Webhooks from event to receiver. Every receiver is on loopback, and started by its test."""

import pytest
from burstfront.worker.deliveries import Deliverer
from standardwebhooks import Webhook

from burstfront.store.webhooks import outbox
from tests.service.helpers import request_for
from tests.support.api import wait_until
from tests.support.receiver import receiver

LOOPBACK = {"webhook_allowed_hosts": "127.0.0.1"}
DUE = "UPDATE deliveries SET next_attempt_at = now() WHERE status = 'pending'"


@pytest.fixture
def hook():
    with receiver() as started:
        yield started


@pytest.fixture
def client(bench):
    return bench.client(**LOOPBACK)


def deliverer(bench, **settings):
    made = Deliverer(bench.settings(**LOOPBACK | settings))
    bench.closing(made.database)
    return made


def deliver(sender):
    while threads := sender.start_due():
        for thread in threads:
            thread.join()


def add(client, url, **fields):
    response = client.post("/v1/webhooks", json={"url": url, **fields})
    assert response.status_code == 201, response.text
    return response.json


def latest(client, webhook):
    return client.get(f"/v1/webhooks/{webhook['id']}").json["deliveries"][0]


def verified(hook, webhook, path):
    calls = [call for call in hook.calls if call.path == path]
    return [Webhook(webhook["secret"]).verify(call.body, dict(call.headers)) for call in calls]


def test_the_running_service_delivers(user, grid_map, hook):
    webhook = user.expect(201, "POST", "/v1/webhooks", json={"url": hook.url})
    job = user.run(**request_for(grid_map, metadata={"case": "é"}))
    path = f"/v1/webhooks/{webhook['id']}"
    wait_until(lambda: user.read(f"{path}/deliveries", status="delivered")["items"])
    (event,) = verified(hook, webhook, "/")
    assert (event["type"], event["data"]["id"]) == ("job.succeeded", job["id"])
    assert event["data"]["metadata"] == {"case": "é"}
    assert webhook["secret"] not in user.get(path).text + user.get("/v1/webhooks").text


def test_each_end_is_one_event_for_its_owners_webhooks(bench, client, hook):
    every = add(client, f"{hook.url}/every")
    some = add(client, f"{hook.url}/some", events=["map.failed", "job.cancelled"])
    add(bench.client(**LOOPBACK), f"{hook.url}/stranger")
    broken = bench.upload(client, b"no map").json["id"]
    ready = bench.ready_map(client)
    # It is made ready in a transaction that the quota then rolls back, its event included.
    too_large = bench.upload(client).json["id"]
    bench.ingester(quota_stored_bytes=1).work_until_idle()
    impossible = [{"criterion": "cut_edges", "max": 2}]
    succeeded, cancelled = bench.submit(client, ready), bench.submit(client, ready)
    failed = bench.submit(client, ready, constraints=impossible)
    for _ in range(2):
        client.post(f"/v1/jobs/{cancelled}/cancel")
    bench.searcher().work_until_idle()
    deliver(deliverer(bench))

    def heard(webhook, path):
        events = verified(hook, webhook, path)
        assert all(each["type"].endswith(each["data"]["status"]) for each in events)
        return sorted((each["type"], each["data"]["id"]) for each in events)

    chosen = sorted(
        [("job.cancelled", cancelled), ("map.failed", broken), ("map.failed", too_large)]
    )
    others = [("map.ready", ready), ("job.succeeded", succeeded), ("job.failed", failed)]
    assert heard(some, "/some") == chosen
    assert heard(every, "/every") == sorted(chosen + others)
    assert len(hook.calls) == 9


def test_failures_and_dead_senders_are_retried_ever_later_and_given_up(bench, client, hook):
    webhook, sender = add(client, hook.url), deliverer(bench)
    bench.ready_map(client)
    with sender.database.statements() as session:
        (of_a_dead_sender,) = outbox.claim(session, [], 10, 600)
    assert sender.start_due() == []
    hook.status, waits = 500, []
    for _ in range(3):
        bench.sql(DUE)
        deliver(sender)
        waits += bench.sql("SELECT next_attempt_at - now() FROM deliveries")[0]
    assert waits == sorted(waits)
    with sender.database.statements() as session:
        outbox.record(session, of_a_dead_sender, 200, None)
    found = latest(client, webhook)
    assert (found["status"], found["attempts"], found["response_status"]) == ("pending", 4, 500)
    assert [call.headers["webhook-id"] for call in hook.calls] == [found["id"]] * 3

    bench.sql(
        "UPDATE deliveries SET attempts = %s, next_attempt_at = now()", outbox.MAX_ATTEMPTS - 1
    )
    deliver(sender)
    assert latest(client, webhook)["status"] == "failed"
    for age, left in (("29 days", 1), ("31 days", 0)):
        bench.sql("UPDATE deliveries SET last_attempt_at = now() - %s::interval", age)
        with sender.database.statements() as session:
            outbox.trim(session)
        assert bench.sql("SELECT count(*) FROM deliveries") == [(left,)]


def test_a_slow_receiver_delays_no_other(bench, client, hook):
    sender = deliverer(bench, webhook_timeout_seconds=600)
    map_id = bench.ready_map(client)
    with receiver() as slow:
        add(client, f"{slow.url}/slow")
        add(client, hook.url)
        for _ in range(6):
            client.post(f"/v1/jobs/{bench.submit(client, map_id)}/cancel")
        threads = []
        wait_until(lambda: threads.extend(sender.start_due()) or len(hook.calls) == 6)
        wait_until(lambda: len(slow.calls) >= 2)
        assert len(threads) == 8
    for thread in threads:
        thread.join()


def test_the_address_is_checked_when_added_and_again_when_called(bench, client, hook):
    for host in ("127.0.0.1", "localhost"):
        refusal = bench.client().post("/v1/webhooks", json={"url": f"http://{host}:{hook.port}"})
        assert (refusal.status_code, refusal.json["errors"][0]["pointer"]) == (422, "/url")
    webhook = add(client, hook.url)
    bench.ready_map(client)
    deliver(deliverer(bench, webhook_allowed_hosts=""))
    assert ("not public" in latest(client, webhook)["error"], hook.calls) == (True, [])
    assert client.delete(f"/v1/webhooks/{webhook['id']}").status_code == 204
    assert bench.sql("SELECT * FROM deliveries") == []


def test_a_receiver_can_ask_for_a_pause_or_say_that_it_is_gone(bench, client, hook):
    webhook, sender = add(client, hook.url), deliverer(bench)
    hook.status, hook.retry_after = 429, "900"
    for _ in range(3):
        bench.ready_map(client)
    deliver(sender)
    waits = "SELECT extract(epoch FROM next_attempt_at - last_attempt_at) FROM deliveries"
    assert [900 <= wait < 1000 for (wait,) in bench.sql(waits)] == [True] * 3

    hook.status, calls = 410, len(hook.calls)
    bench.sql(f"{DUE} AND serial = (SELECT min(serial) FROM deliveries)")
    deliver(sender)
    bench.ready_map(client)
    bench.sql(DUE)
    deliver(sender)
    found = client.get(f"/v1/webhooks/{webhook['id']}").json
    assert (found["disabled"], len(hook.calls)) == (True, calls + 1)
    assert [each["status"] for each in found["deliveries"]] == ["failed"] * 3
