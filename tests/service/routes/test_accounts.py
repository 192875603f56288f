"""Users, keys and quotas."""

import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.helpers import (
    LONG,
    grid,
    post_map,
    problem,
    request_for,
    running,
    set_quotas,
    sql,
    tables_holding,
    upload,
)
from tests.support.api import Api


def test_a_key_is_shown_once_stored_hashed_and_dead_once_revoked(stack, user):
    made = user.expect(201, "POST", "/v1/keys", json={"name": "site"})
    second = Api(stack.url, made["key"])
    listed = second.get("/v1/keys")
    assert [key["name"] for key in listed.json()["items"]] == ["site", ""]
    assert made["key"] not in listed.text
    assert made["key"] not in str(sql(stack.database_url, "SELECT * FROM keys"))
    user.expect(204, "DELETE", f"/v1/keys/{made['id']}")
    problem(second.get("/v1/keys"), 401)
    assert len(user.read("/v1/keys")["items"]) == 1


def test_only_administrators_manage_users(stack, user):
    problem(user.post("/v1/users", json={"name": "me", "admin": True}), 403)
    problem(user.get("/v1/users"), 403)
    problem(user.patch(f"/v1/users/{user.id}", json={"quotas": {"waiting_jobs": 9999}}), 403)
    admin = stack.admin.read("/v1/usage")["user"]
    problem(stack.admin.patch(f"/v1/users/{admin['id']}", json={"disabled": True}), 409)


def test_an_administrator_can_replace_a_lost_key(stack, user, grid_map):
    path = f"/v1/users/{user.id}/keys"
    problem(user.post(path), 403)
    made = stack.admin.expect(201, "POST", path, json={"name": "replacement"})
    assert Api(stack.url, made["key"]).read(f"/v1/maps/{grid_map}")["status"] == "ready"
    assert user.read("/v1/keys")["items"][0]["name"] == "replacement"


def test_disabling_a_user_stops_their_keys_and_links_until_they_are_enabled(stack, user, grid_map):
    job = user.submit(**request_for(grid_map))
    link = user.expect(201, "POST", f"/v1/jobs/{job['id']}/shares")["url"]
    for disabled, statuses in ((True, (401, 404)), (False, (200, 200))):
        stack.admin.expect(200, "PATCH", f"/v1/users/{user.id}", json={"disabled": disabled})
        answers = user.get("/v1/jobs"), Api(stack.url).get(f"{link}/job")
        assert tuple(answer.status_code for answer in answers) == statuses
    assert user.finished(f"/v1/jobs/{job['id']}")["status"] == "succeeded"


def test_simultaneous_submissions_cannot_pass_the_quota_of_waiting_jobs(stack, user, grid_map):
    set_quotas(stack, user, waiting_jobs=3)
    request = request_for(grid_map, stop=LONG)
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda _: user.post("/v1/jobs", json=request), range(8)))
    refused = [answer for answer in answers if answer.status_code != 202]
    assert len(refused) == 5
    for answer in refused:
        assert "waiting_jobs" in problem(answer, 429)
        assert int(answer.headers["Retry-After"]) > 0
    assert user.read("/v1/usage")["used"]["waiting_jobs"] == 3
    user.post(f"/v1/jobs/{user.read('/v1/jobs')['items'][0]['id']}/cancel")
    user.submit(**request)


def test_the_cpu_quota_refuses_a_stated_time_and_stops_an_open_one(stack, user, grid_map):
    set_quotas(stack, user, cpu_seconds=1)
    response = user.post("/v1/jobs", json=request_for(grid_map, runs=2, stop={"seconds": 0.6}))
    assert "cpu_seconds" in problem(response, 422)
    job = user.run(**request_for(grid_map, runs=2, stop={"bursts": 10**12}))
    assert (job["status"], job["stop_reason"]) == ("succeeded", "cpu_quota")
    assert job["frontier_size"] > 0
    assert "cpu_quota" in [warning["code"] for warning in job["warnings"]]


def test_stored_bytes_are_counted_limited_and_given_back(stack, user, grid_map):
    def used():
        return user.read("/v1/usage")["used"]["stored_bytes"]

    of_map = used()
    job = user.run(**request_for(grid_map))
    assert used() > of_map > 0
    set_quotas(stack, user, stored_bytes=used() + 10)
    assert "stored_bytes" in problem(post_map(user), 413)
    assert "stored_bytes" in problem(user.post("/v1/jobs", json=request_for(grid_map)), 413)
    user.expect(204, "DELETE", f"/v1/jobs/{job['id']}")
    assert used() == of_map
    user.expect(204, "DELETE", f"/v1/maps/{grid_map}")
    assert used() == 0
    set_quotas(stack, user, stored_bytes=None)
    assert user.read("/v1/usage")["quotas"]["stored_bytes"] > 2**30


def test_a_small_upload_that_unpacks_past_the_storage_quota_fails(stack, user):
    packed = gzip.compress(grid(12))
    set_quotas(stack, user, stored_bytes=2 * len(packed))
    found = upload(user, packed)
    assert found["status"] == "failed"
    assert "stored_bytes" in found["error"]["detail"]


def test_the_rate_limit_holds_across_processes_and_only_for_that_user(stack):
    user, other = stack.admin.new_user(), stack.admin.new_user()
    set_quotas(stack, user, requests_per_minute=20)
    with ThreadPoolExecutor(10) as pool:
        answers = list(pool.map(lambda _: user.get("/v1/maps"), range(50)))
    assert sorted(answer.status_code for answer in answers) == [200] * 20 + [429] * 30
    refused = user.get("/v1/maps")
    assert "requests_per_minute" in problem(refused, 429)
    assert 1 <= int(refused.headers["Retry-After"]) <= 60
    assert other.read("/v1/usage")["used"]["requests_per_minute"] == 1


def test_other_users_keep_a_public_map_until_they_are_deleted(stack, user, grid_map):
    public, private = ({"visibility": each} for each in ("public", "private"))
    assert "administrator" in problem(user.patch(f"/v1/maps/{grid_map}", json=public), 403)
    operator = stack.admin.new_user(admin=True)
    map_id = upload(operator)["id"]
    path = f"/v1/maps/{map_id}"
    problem(user.get(path), 404)
    operator.expect(200, "PATCH", path, json=public)
    assert map_id in [each["id"] for each in user.read("/v1/maps", **public)["items"]]
    assert [each["id"] for each in user.read("/v1/maps")["items"]] == [grid_map]

    plan = user.expect(201, "POST", "/v1/plans", json={"map": map_id, "source": {"column": "HALF"}})
    for refused in (
        operator.delete(f"{path}?cascade=true"),
        operator.patch(path, json=private),
        stack.admin.delete(f"/v1/users/{operator.id}"),
    ):
        assert "Other users have jobs or saved plans" in problem(refused, 409)
    job = running(user, user.submit(**request_for(map_id, stop=LONG)))
    problem(user.delete(f"/v1/users/{user.id}"), 403)
    problem(operator.delete(f"/v1/users/{operator.id}"), 409)

    operator.expect(204, "DELETE", f"/v1/users/{user.id}")
    problem(user.get("/v1/usage"), 401)
    assert tables_holding(stack.database_url, user.id, grid_map, plan["id"], job["id"]) == set()
    operator.expect(200, "PATCH", path, json=private)
    problem(stack.admin.get(path), 404)


def test_the_daily_cpu_quota_stops_jobs_and_is_renewed_the_next_day(stack, user, grid_map):
    set_quotas(stack, user, cpu_seconds_per_day=1)
    job = user.run(**request_for(grid_map, stop=LONG))
    assert (job["status"], job["stop_reason"]) == ("succeeded", "cpu_quota")
    assert "cpu_seconds_per_day" in job["warnings"][0]["detail"]
    user.expect(204, "DELETE", f"/v1/jobs/{job['id']}")
    used = user.read("/v1/usage")["used"]["cpu_seconds_per_day"]
    assert used == pytest.approx(job["progress"]["cpu_seconds"], abs=0.01)
    refused = user.post("/v1/jobs", json=request_for(grid_map))
    assert "midnight" in problem(refused, 429)
    assert 0 < int(refused.headers["Retry-After"]) <= 86_400
    sql(stack.database_url, "UPDATE ledgers SET cpu_day = cpu_day - 1 WHERE user_id = %s", user.id)
    assert user.run(**request_for(grid_map))["stop_reason"] == "bursts"
