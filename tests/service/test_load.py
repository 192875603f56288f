"""Costly answers, a link's budget, the brief form of a job, and a full disk."""

import gzip
import os
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from burstfront.service.http import caching
from flask import Response, g

from burstfront.stack.faults import filled, small_disk
from burstfront.store.cache.response_cache import PART_BYTES, ResponseKey
from tests.service.helpers import grid


@pytest.fixture
def client(bench):
    made = bench.client()
    made.map_id = bench.ready_map(made)
    return made


def finished(bench, client, **changes):
    job_id = bench.submit(client, client.map_id, **changes)
    bench.searcher().work_until_idle()
    return f"/v1/jobs/{job_id}"


def answer(client, link, respond):
    """As a request under a link would get it."""
    with client.application.test_request_context(headers={"Accept-Encoding": "gzip"}):
        g.share_id = link
        response = respond()
    try:
        return b"".join(response.iter_encoded())
    finally:
        response.close()


def test_an_answer_is_built_once_for_all_readers_of_all_processes(bench, client):
    body, builds = os.urandom(3 * PART_BYTES), []
    key = ResponseKey("popular", 1, client.map_id)

    def view():
        builds.append(1)
        time.sleep(0.2)
        return Response(body)

    def read(process):
        return gzip.decompress(answer(process, "link", lambda: caching.kept_answer(key, view)))

    with ThreadPoolExecutor(12) as pool:
        assert set(pool.map(read, [client, bench.client()] * 6)) == {body}
    assert builds == [1]


def test_an_answer_too_large_to_keep_is_still_sent_whole(bench, client):
    chunks, small = [os.urandom(PART_BYTES) for _ in range(9)], bench.client(answer_cache_bytes=99)
    key = ResponseKey("huge", 1, client.map_id)
    sent = answer(small, "link", lambda: caching.cached(key, "text/csv", lambda: chunks))
    assert gzip.decompress(sent) == b"".join(chunks)
    assert bench.sql("SELECT 1 FROM cached_answers WHERE name LIKE 'huge%'") == []


def test_a_busy_link_waits_for_itself_and_delays_no_other(client):
    entered, leave = [], threading.Event()

    def slow():
        entered.append(1)
        return Response(str(leave.wait(60)))

    with ThreadPoolExecutor(8) as pool:
        queued = [pool.submit(answer, client, "a", lambda: caching.costly(slow)) for _ in range(8)]
        time.sleep(0.2)
        assert answer(client, "b", lambda: caching.costly(lambda: Response("mine"))) == b"mine"
        assert len(entered) <= 1
        leave.set()
    assert [each.result() for each in queued] == [b"True"] * 8


def test_a_link_past_its_budget_gets_only_what_is_kept(bench):
    client = bench.client(link_seconds_per_minute=1e-4)
    client.map_id = bench.ready_map(client)
    path = finished(bench, client)
    link, other = (client.post(f"{path}/shares").json["url"] for _ in "12")
    kept = client.get(f"{link}/frontier.geojson")
    answers = [client.get(f"{link}/frontier.geojson?simplify={n}") for n in range(1, 30)]
    assert (kept.status_code, answers[-1].status_code) == (200, 429)
    assert int(answers[-1].headers["Retry-After"]) > 60
    assert client.get(f"{link}/frontier.geojson").data == kept.data
    for unaffected in (f"{link}/brief", f"{other}/history", f"{path}/frontier.geojson?simplify=99"):
        assert client.get(unaffected).status_code == 200


def test_what_is_kept_for_one_reader_is_not_shown_to_one_who_may_see_less(
    bench, client, monkeypatch
):
    monkeypatch.setattr(caching, "_SLOW_SECONDS", 0)
    path = finished(bench, client)
    wide, narrow = (
        client.post(f"{path}/shares", json={"columns": columns}).json["url"]
        for columns in (["HALF"], [])
    )
    found = [client.get(f"{each}/view/column?name=HALF") for each in (path, wide, wide, narrow)]
    assert [each.status_code for each in found] == [200, 200, 200, 404]
    assert bench.sql("SELECT count(*) FROM cached_answers WHERE job_id IS NOT NULL") == [(2,)]
    first, second = (client.get(f"{path}/frontier.csv") for _ in "12")
    assert (first.data, first.headers["Content-Disposition"]) == (
        second.data,
        second.headers["Content-Disposition"],
    )
    unchanged = {"If-None-Match": second.headers["ETag"]}
    assert client.get(f"{path}/frontier.csv", headers=unchanged).status_code == 304


@pytest.mark.parametrize("count", [2, 12])
def test_the_brief_form_is_the_job_without_its_large_fields(bench, client, count):
    path = finished(bench, client, start=[{"column": "HALF"}] * count, metadata={"a": "b"})
    whole, brief = client.get(path).json, client.get(f"{path}/brief").json
    assert client.get("/v1/job-briefs?metadata=a:b").json["items"] == [brief]
    assert client.get("/v1/jobs").json["items"] == [whole]
    assert whole["starts"] == client.get(f"{path}/frontier").json["starts"]
    names = [each["name"] for each in whole.pop("request")["objectives"]]
    extra = {"districts": 2, "objective_names": names, "start_count": len(whole.pop("starts"))}
    del whole["repeat"]
    assert (brief, brief["start_count"]) == (whole | extra, count)
    assert "metadata" not in client.get(f"{client.post(f'{path}/shares').json['url']}/brief").json


def test_a_full_disk_is_the_services_fault_and_loses_nothing(bench, client, tmp_path, monkeypatch):
    path = finished(bench, client)
    plan = f"{path}/plans/{client.get(f'{path}/frontier').json['plans'][0]['id']}"
    waiting = bench.upload(client, gzip.compress(grid(20))).json["id"]
    with small_disk(tmp_path / "disk", "4m") as is_mounted:
        if not is_mounted:
            pytest.skip("needs the right to mount a tmpfs")
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "disk"))
        with filled(tmp_path / "disk"):
            table = {"file": (BytesIO(b"ID,X\n0000,1\n"), "t.csv")}
            body = b"--b\r\nContent-Disposition: form-data; name=file; filename=f\r\n\r\n"
            form = {"data": body + bytes(10**6), "content_type": "multipart/form-data; boundary=b"}
            refused = [
                client.post("/v1/maps", **form),
                client.post(f"/v1/maps/{client.map_id}/attributes", data=table),
                *(client.get(each) for each in (f"{plan}.gpkg", f"{plan}.zip", "/readyz")),
            ]
            for _ in range(8):
                bench.sql("UPDATE maps SET lease_until = NULL")
                bench.ingester().work_until_idle()
        assert [(each.status_code, "TMPDIR" in each.text) for each in refused] == [(503, True)] * 5
        assert all("Retry-After" in each.headers for each in refused)
        bench.sql("UPDATE maps SET lease_until = NULL")
        bench.ingester().work_until_idle()
        assert client.get(f"/v1/maps/{waiting}").json["status"] == "ready"
        assert [client.get(each).status_code for each in (f"{plan}.gpkg", "/readyz")] == [200] * 2
