"""The Python client against the real service."""

import pickle

import geopandas
import numpy as np
import pytest
import shapely

from burstfront import (
    ApiError,
    BurstfrontError,
    Client,
    FailedError,
    FrontierPlan,
    Job,
    JobBrief,
    Map,
    Share,
    example,
)


def test_frontier_is_a_frame_of_districts(client, finished):
    frame, plans = client.frontier(finished), client.plans(finished["id"])
    assert finished["status"] == "succeeded"
    assert frame.crs == "EPSG:4326"
    assert frame.is_valid.all()
    assert list(frame["plan"].unique()) == [plan["id"] for plan in plans]
    by_plan = frame.groupby("plan", sort=False)
    assert set(by_plan["population"].sum()) == {3_190_369}
    assert list(by_plan["polsby_popper"].first()) == [p["scores"]["polsby_popper"] for p in plans]


def test_more_plans_can_be_chosen_than_one_url_holds(client, iowa):
    # Objectives that pull against each other make a large frontier.
    names = ("population_deviation", "polsby_popper", "reock", "convex_hull", "cut_edges")
    objectives = [{"criterion": name, "goal": "max"} for name in names]
    job = client.submit(iowa, 6, objectives=objectives, tolerance=0.2, seed=1, stop={"bursts": 900})
    ids = [plan["id"] for plan in client.plans(client.wait(job, progress=False))][:320][::-1]
    assert len(ids) > 155
    frame = client.frontier(job, plans=[*ids, ids[0]], simplify=20_000)
    assert list(frame["plan"][::6]) == ids


def test_simplified_frontier_has_fewer_vertices(client, finished):
    whole, simple = client.frontier(finished), client.frontier(finished, simplify=5_000)
    assert simple.count_coordinates().sum() < whole.count_coordinates().sum()


def test_a_small_map_on_a_plane_has_no_coordinate_system(client):
    cells = [shapely.box(x, y, x + 1, y + 1) for x in range(4) for y in range(2)]
    plane = client.upload(
        geopandas.GeoDataFrame({"POP": [5] * 8}, geometry=cells), "POP", crs="plane"
    )
    frame = client.frontier(
        client.wait(client.submit(plane, 2, stop={"bursts": 5}), progress=False)
    )
    assert (frame.crs, list(frame.total_bounds)) == (None, [0, 0, 4, 2])


def test_a_frame_uploads_like_its_file(client, iowa, tmp_path):
    units = client.download(f"/v1/maps/{iowa['id']}/units.geojson", tmp_path / "units.geojson")
    frame = geopandas.read_file(units).to_crs(26915).set_index(example.UNIT_ID)
    frame["mixed"] = [1, "two", None] * 33
    frame["centre"] = frame.centroid
    before = frame.copy()
    uploaded = client.upload(frame, example.POPULATION, id=example.UNIT_ID, name="From a frame")
    assert uploaded["name"] == "From a frame"
    assert "mixed" in uploaded["columns"]
    assert [uploaded[total] for total in ("units", "edges", "population")] == [99, 222, 3_190_369]
    assert frame.equals(before)


def test_a_refusal_carries_the_servers_words(client, owner, iowa):
    with pytest.raises(ApiError) as refusal:
        client.submit(iowa, 4, tolerence=0.1)
    request = {"map": iowa["id"], "districts": 4, "tolerence": 0.1}
    assert str(refusal.value) == owner.expect(422, "POST", "/v1/jobs", json=request)["detail"]
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (copy.status, [error.pointer for error in copy.errors]) == (422, ["/tolerence"])


def test_a_map_that_fails_later_raises(client):
    with pytest.raises(FailedError, match=example.POPULATION) as failure:
        client.upload(example.IOWA, "POP2")
    assert failure.value.document["status"] == "failed"


def test_a_job_outlives_a_wait_that_times_out(client, iowa):
    job = client.submit(iowa, 4, stop={"seconds": 600})
    with pytest.raises(TimeoutError):
        client.wait(job, progress=False, timeout=0.1)
    assert client.cancel(job)["status"] == "cancelled"
    assert client.wait(job, progress=False)["status"] == "cancelled"


def test_items_follows_every_page(user):
    with Client(user.url, user.key) as client:
        made = {client.request("POST", "/v1/keys", {})["id"] for _ in range(4)}
        listed = [key["id"] for key in client.items("/v1/keys?limit=2")]
    assert len(listed) == 5
    assert made < set(listed)


def test_the_key_goes_to_no_other_address(client, stack):
    with pytest.raises(BurstfrontError, match="not a path"):
        client.request("GET", f"{stack.url}/v1/jobs")


@pytest.mark.parametrize(
    ("url", "key", "message"),
    [
        ("localhost:8000", "k", "not a URL"),
        (None, None, "BURSTFRONT_URL"),
        ("http://127.0.0.1", "clé", "characters"),
    ],
)
def test_a_bad_address_is_explained(monkeypatch, url, key, message):
    monkeypatch.delenv("BURSTFRONT_URL", raising=False)
    with pytest.raises(BurstfrontError, match=message):
        Client(url, key)


def test_a_shapefile_is_uploaded_with_its_parts_and_only_once(client, shapefile):
    first = client.upload(shapefile, example.POPULATION, idempotency_key="shapefile")
    shapefile.touch()
    again = client.upload(shapefile, example.POPULATION, idempotency_key="shapefile")
    assert (first["units"], first["edges"], again["id"]) == (99, 222, first["id"])


def test_a_request_may_hold_values_of_numpy_and_pandas(client, iowa, finished):
    enacted = geopandas.read_file(example.IOWA).set_index(example.UNIT_ID)[example.ENACTED]
    start = [{"assignment": enacted}]
    job = client.submit(iowa, np.int64(4), start=start, stop={"bursts": np.array([1])})
    scores = client.wait(job, progress=False)["starts"][0]["scores"]
    assert scores == finished["starts"][0]["scores"]


def test_the_types_promise_only_fields_that_the_service_sends(client, iowa, finished):
    plan = client.plans(finished, assignments=True)[0]
    sent = {Map: iowa, Job: finished, FrontierPlan: plan, Share: client.share(finished)}
    sent[JobBrief] = client.brief(finished)
    assert sent[JobBrief] in client.briefs(map=iowa, status="succeeded")
    for kind, document in sent.items():
        assert kind.__required_keys__ <= document.keys()
