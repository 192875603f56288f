"""Measures and members in every form of a job's results."""

import io

import geopandas
import pandas as pd

from tests.service.helpers import plans_of, problem, request_for

MEASURES = [
    {"criterion": "splits", "column": "ROWS"},
    {"criterion": "polsby_popper", "aggregate": "mean"},
]
SHORT_BORDERS = {"criterion": "cut_edges", "max": 30}
NAMES = ["splits", "polsby_popper", "cut_edges"]


def test_measures_are_in_all_results_and_change_no_plan(user, grid_map):
    request = request_for(grid_map, start=[{"column": "HALF"}], constraints=[SHORT_BORDERS], runs=2)
    plain, job = user.run(**request), user.run(**request, measures=MEASURES)
    plans, path = plans_of(user, job), f"/v1/jobs/{job['id']}"
    only_cuts = [
        each | {"measures": {"cut_edges": each["measures"]["cut_edges"]}} for each in plans
    ]
    assert plans_of(user, plain) == only_cuts

    frontier, last = user.read(f"{path}/frontier"), plans[-1]
    assert [each["name"] for each in frontier["measures"]] == NAMES
    start = user.read(f"{path}/starts/0")["measures"]
    assert job["starts"][0]["measures"] == frontier["starts"][0]["measures"] == start
    assert (start["splits"], start["cut_edges"]) == (2, 6)
    body = {
        "plan": {"assignment": last["assignment"]},
        "objectives": [*MEASURES, {"criterion": "cut_edges"}],
    }
    scored = user.expect(200, "POST", f"/v1/maps/{grid_map}/scores", json=body)
    document = user.read(f"{path}/plans/{last['id']}")
    assert last["measures"] == document["measures"] == scored["scores"]
    assert document["districts"][0]["measures"] == scored["districts"][0]["scores"]

    flat = ["splits", "polsby_popper_2", "cut_edges"]
    table = pd.read_csv(io.BytesIO(user.get(f"{path}/frontier.csv").content), dtype=str)
    feature = user.read(f"{path}/frontier.geojson")["features"][-1]["properties"]
    for row in (table.iloc[-1], feature):
        assert [float(row[name]) for name in flat] == list(last["measures"].values())


def test_each_district_has_its_members_in_all_results(user, grid_map, tmp_path):
    job = user.run(**request_for(grid_map, districts=3, members=[3, 1, 2]))
    path, plan = f"/v1/jobs/{job['id']}", plans_of(user, job)[0]
    assert user.read(f"{path}/frontier")["members"] == {"1": 3, "2": 1, "3": 2}
    districts = user.read(f"{path}/plans/{plan['id']}")["districts"]
    assert [(each["members"], each["units"]) for each in districts] == [(3, 18), (1, 6), (2, 12)]
    for form in ("geojson", "gpkg"):
        layer = tmp_path / f"plan.{form}"
        layer.write_bytes(user.get(f"{path}/plans/{plan['id']}.{form}").content)
        assert geopandas.read_file(layer)["members"].tolist() == [3, 1, 2]

    scores, body = f"/v1/maps/{grid_map}/scores", {"plan": {"job": job["id"], "plan": plan["id"]}}
    assert user.expect(200, "POST", scores, json=body)["scores"] == plan["scores"]
    assert "has 3 districts" in problem(user.post(scores, json=body | {"members": [1, 2]}), 422)
