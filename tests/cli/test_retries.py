"""The client behind a proxy that loses answers and asks for patience."""

import time

import pytest

from burstfront import ApiError, Client, UnreachableError, example
from tests.support.proxy import CUT_ANSWER, LOSE_ANSWER, faulty_proxy


@pytest.fixture
def proxy(stack):
    with faulty_proxy(stack.url) as server:
        yield server


@pytest.fixture
def proxied(proxy, user):
    with Client(proxy.url, user.key, retry_seconds=60) as client:
        yield client


def test_lost_answers_make_one_map_and_one_job(proxy, proxied, user):
    proxy.mishaps[:] = [LOSE_ANSWER, (502, {})]
    iowa = proxied.upload(example.IOWA, example.POPULATION)
    proxy.mishaps[:] = [LOSE_ANSWER, CUT_ANSWER]
    job = proxied.submit(iowa, 4, stop={"bursts": 1})
    assert proxy.seen.count("POST") == 6
    assert [each["id"] for each in user.read("/v1/maps")["items"]] == [iowa["id"]]
    assert [each["id"] for each in user.read("/v1/jobs")["items"]] == [job["id"]]


def test_a_request_that_cannot_be_repeated_safely_is_not(proxy, proxied, user):
    proxy.mishaps[:] = [LOSE_ANSWER]
    with pytest.raises(UnreachableError):
        proxied.request("POST", "/v1/keys", {})
    assert len(user.read("/v1/keys")["items"]) == 2


def test_a_delete_whose_answer_was_lost_succeeds(proxy, proxied, user):
    path = f"/v1/keys/{user.expect(201, 'POST', '/v1/keys', json={})['id']}"
    proxy.mishaps[:] = [LOSE_ANSWER]
    assert proxied.request("DELETE", path) is None
    with pytest.raises(ApiError) as again:
        proxied.request("DELETE", path)
    assert again.value.status == 404


def test_a_service_without_the_brief_form_is_polled_whole(proxy, owner, finished):
    proxy.mishaps[:] = [(404, {})]
    with Client(proxy.url, owner.key) as proxied:
        assert proxied.wait(finished, progress=False) == finished


def test_retry_after_is_waited_out(proxy, proxied):
    proxy.mishaps[:] = [(429, {"Retry-After": 1})]
    began = time.monotonic()
    assert proxied.request("POST", "/v1/keys", {})["key"]
    assert time.monotonic() - began >= 1


@pytest.mark.parametrize("wait", ["3600", "Fri, 01 Jan 2100 00:00:00 GMT"])
def test_a_wait_beyond_its_patience_is_raised_at_once(proxy, proxied, wait):
    proxy.mishaps[:] = [(429, {"Retry-After": wait}, b'{"detail": "Too many jobs."}')]
    with pytest.raises(ApiError, match="Too many jobs"):
        proxied.request("GET", "/v1/usage")
    assert proxy.seen == ["GET"]


def test_a_download_that_breaks_off_starts_again(proxy, proxied, user, tmp_path):
    proxy.mishaps[:] = [CUT_ANSWER]
    saved = proxied.download("/v1/criteria", tmp_path / "criteria.json")
    assert saved.read_bytes() == user.get("/v1/criteria").content
    assert list(tmp_path.iterdir()) == [saved]


@pytest.mark.parametrize("status", [200, 404])
def test_another_kind_of_server_is_named_as_such(proxy, proxied, status):
    proxy.mishaps[:] = [(status, {})]
    with pytest.raises(ApiError, match="not as Burstfront does"):
        proxied.request("GET", "/v1/usage")
