"""Request bodies in other encodings, and ones that are too large to be right."""

import io
import json
import tracemalloc

import pytest

from tests.service.helpers import grid

HALVES = {"plan": {"column": "HALF"}, "objectives": [{"criterion": "cut_edges", "name": "coupé"}]}


@pytest.fixture
def post_scores(bench):
    client = bench.client(max_units=1_000)
    path = f"/v1/maps/{bench.ready_map(client)}/scores"
    return lambda data, **options: client.post(path, data=data, **options)


def members(count, value):
    return "{" + ",".join(f'"{unit}":{value}' for unit in range(10**6, 10**6 + count)) + "}"


def test_json_is_read_in_the_encodings_that_windows_writes(post_scores):
    text = json.dumps(HALVES, ensure_ascii=False) + "\r\n"
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        assert post_scores(text.encode(encoding)).json["scores"] == {"coupé": 6}
    for encoding in ("latin-1", "utf-8"):
        stated = "application/json; charset=ISO-8859-1"
        assert post_scores(text.encode(encoding), content_type=stated).json["scores"] == {
            "coupé": 6
        }
    for damaged in (text.encode("latin-1"), text.encode("utf-16")[:-1]):
        refusal = post_scores(damaged)
        assert (refusal.status_code, "UTF-8 or UTF-16" in refusal.json["detail"]) == (400, True)


def test_a_large_wrong_plan_is_refused_in_little_memory(post_scores):
    wrong_plans = [
        (f'{{"assignment":{members(300_000, 1)}}}', 413, "MAX_UNITS", 8),
        ('{"assignment":[' + "[]," * 800_000 + "[]]}", 413, "one object", 8),
        (f'{{"assignment":{members(30_000, 1.5)}}}', 422, "/plan/assignment/1000000", 30),
        (members(30_000, 1), 422, "no field '1000000'", 30),
    ]
    for plan, status, words, bytes_per_byte in wrong_plans:
        body = f'{{"plan":{plan}}}'.encode()
        tracemalloc.start()
        refusal = post_scores(body)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert (refusal.status_code, words in refusal.json["detail"]) == (status, True)
        assert peak < bytes_per_byte * len(body)


def test_brackets_and_quotes_in_ids_are_not_counted_as_structure(post_scores):
    units = [each["properties"] for each in json.loads(grid())["features"]]
    assignment = {f'\\"{"[{," * 80}{n}\\': 1 for n in range(4_000)}
    assignment |= {unit["ID"]: unit["HALF"] for unit in units}
    body = json.dumps(HALVES | {"plan": {"assignment": assignment}})
    assert post_scores(body).json["scores"] == {"coupé": 6}


@pytest.mark.parametrize(
    ("path", "media_type"),
    [("/v1/maps", "multipart/form-data; boundary=x"), ("/v1/jobs", "application/json")],
)
def test_a_declared_length_one_past_the_limit_is_refused_unread(bench, path, media_type):
    limit = 100_000
    client = bench.client(max_upload_bytes=limit, max_json_bytes=limit)
    for length, is_refused in [(limit, False), (limit + 1, True)]:
        body = io.BytesIO(b" " * length)
        answer = client.post(path, input_stream=body, content_type=media_type)
        assert (answer.status_code == 413, body.tell() == 0) == (is_refused, is_refused)
