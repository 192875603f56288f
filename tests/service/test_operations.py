"""The running processes under faults, and what an operator sees of them."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from prometheus_client.parser import text_string_to_metric_families

from burstfront.errors import BurstfrontError
from burstfront.settings import load_settings
from tests.service.helpers import (
    LONG,
    post_map,
    problem,
    request_for,
    running,
    sql,
    upload,
)
from tests.support.api import Api, wait_until


def metric(stack, name, /, **labels):
    families = text_string_to_metric_families(Api(stack.url).get("/metrics").text)
    samples = (sample for family in families for sample in family.samples)
    return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())


def test_ingests_pass_searches_and_sigterm_hands_work_back(stack, user, grid_map):
    job = user.submit(**request_for(grid_map, runs=2, stop=LONG))
    leased = "SELECT count(lease_token), sum(failed_attempts) FROM runs WHERE job_id = %s"
    wait_until(lambda: sql(stack.database_url, leased, job["id"]) == [(2, 0)])
    assert upload(user)["status"] == "ready"
    first, second = stack.workers
    with stack.down(first, signal.SIGTERM), stack.down(second, signal.SIGTERM):
        assert sql(stack.database_url, leased, job["id"]) == [(0, 0)]
        assert user.read(f"/v1/jobs/{job['id']}")["frontier_size"] > 0
        assert metric(stack, "burstfront_queue_depth", queue="search") == 2


def test_without_redis_reads_work_and_new_work_starts_later(stack, user, grid_map):
    with stack.down("redis"):
        answer = user.get("/readyz")
        assert "redis" in problem(answer, 503)
        assert answer.json()["checks"] == {"postgres": "up", "redis": "down"}
        job, accepted = user.submit(**request_for(grid_map)), post_map(user)
        assert user.read(f"/v1/jobs/{job['id']}")["status"] == "queued"
        up = [
            metric(stack, "burstfront_dependency_up", name=each) for each in ("postgres", "redis")
        ]
        assert up == [1, 0]
    assert user.finished(f"/v1/jobs/{job['id']}")["status"] == "succeeded"
    assert user.finished(accepted.headers["Location"])["status"] == "ready"


@pytest.mark.parametrize("fault", ["down", "paused"])
def test_without_postgres_the_api_says_so_and_jobs_go_on_afterwards(stack, user, grid_map, fault):
    job = running(user, user.submit(**request_for(grid_map, stop={"seconds": 1})))
    paths = ["/v1/jobs", "/readyz", "/healthz", "/metrics"]
    with getattr(stack, fault)("postgres"), ThreadPoolExecutor(len(paths)) as pool:
        if fault == "down":
            wait_until(lambda: user.get("/readyz").status_code == 503)
        listing, ready, alive, metrics = pool.map(user.get, paths)
    assert "PostgreSQL" in problem(listing, 503)
    assert listing.headers["Retry-After"]
    assert ready.json()["checks"] == {"postgres": "down", "redis": "up"}
    assert (alive.status_code, metrics.status_code) == (200, 200)
    assert user.finished(f"/v1/jobs/{job['id']}")["status"] == "succeeded"


def test_metrics_add_up_across_processes(stack, user, grid_map):
    def read():
        latency = "burstfront_http_request_duration_seconds_count"
        return metric(stack, latency, route="/v1/usage"), metric(stack, "burstfront_steps_total")

    before = read()
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda _: user.read("/v1/usage"), range(40)))
    job = user.run(**request_for(grid_map, runs=4))
    assert read() == (before[0] + 40, before[1] + job["progress"]["steps"])


def test_logs_are_json_with_ids_and_without_secrets(stack, user, grid_map):
    job = user.run(**request_for(grid_map))
    share = user.expect(201, "POST", f"/v1/jobs/{job['id']}/shares")
    for path in (share["url"], share["geojson_url"], f"{share['url']}/nothing", f"/?k={user.key}"):
        user.get(path)
    request_id = user.get(f"/v1/jobs/{job['id']}").headers["X-Request-Id"]

    def lines(*names):
        text = "".join(stack.folder.log(name).read_text() for name in names)
        assert user.key not in text
        assert share["url"].rpartition("/")[2] not in text
        return [json.loads(line) for line in text.splitlines()]

    (logged,) = (line for line in lines("api") if line.get("request_id") == request_id)
    assert (logged["job_id"], logged["user_id"], logged["status"]) == (job["id"], user.id, 200)
    assert wait_until(lambda: job["id"] in [line.get("job_id") for line in lines(*stack.workers)])
    assert grid_map in [line.get("map_id") for line in lines("ingest", "sweep")]


def test_only_configured_origins_may_call_from_a_page(bench):
    client = bench.client(cors_origins="https://a.example/, https://b.example")
    asking = {"Access-Control-Request-Method": "POST", "Authorization": ""}
    allowed = client.options("/v1/jobs", headers={"Origin": "https://a.example", **asking}).headers
    assert allowed["Access-Control-Allow-Origin"] == "https://a.example"
    assert "POST" in allowed["Access-Control-Allow-Methods"]
    assert "Idempotency-Key" in allowed["Access-Control-Allow-Headers"]
    refusal = client.get("/v1/jobs/none", headers={"Origin": "https://b.example"})
    assert refusal.headers["Access-Control-Allow-Origin"] == "https://b.example"
    for other in (client, bench.client()):
        headers = other.get("/v1/jobs", headers={"Origin": "https://c.example"}).headers
        assert "Access-Control-Allow-Origin" not in headers


@pytest.mark.parametrize(
    ("settings", "start"),
    [
        ({}, "http://localhost/"),
        ({"trusted_proxies": 1}, "https://maps.example/"),
        ({"public_url": "https://site.example/api/"}, "https://site.example/api/"),
    ],
)
def test_links_follow_the_settings_for_a_proxy(bench, settings, start):
    client = bench.client(**settings)
    client.environ_base |= {
        "HTTP_X_FORWARDED_PROTO": "https",
        "HTTP_X_FORWARDED_HOST": "maps.example",
    }
    assert bench.upload(client).location.startswith(f"{start}v1/maps/")


def test_links_keep_a_containers_name(user):
    location = post_map(user, headers={"Host": "burstfront_api_1:8000"}).headers["Location"]
    assert location.startswith("http://burstfront_api_1:8000/v1/maps/")


def test_a_wrong_setting_is_named_but_not_quoted(monkeypatch):
    monkeypatch.setenv("BURSTFRONT_DATABASE_URL", "mysql://user:secret@127.0.0.1/db")
    with pytest.raises(BurstfrontError, match="BURSTFRONT_DATABASE_URL") as raised:
        load_settings()
    assert "secret" not in raised.value.detail
