"""The main job on real maps, through HTTP, judged independently."""

import json
import statistics

import numpy as np
import pytest
import shapely

from benchmarks.judge import Judge, frontier_score
from tests.service.helpers import plans_of

PAIR = [{"criterion": "population_deviation"}, {"criterion": "polsby_popper"}]
TRIPLE = [*PAIR, {"criterion": "cut_edges"}]


@pytest.fixture
def iowa(user, shared_data):
    return user.upload(shared_data / "iowa_counties.zip", population="POP20", id="GEOID")


def test_iowa_and_its_enacted_plan(user, iowa):
    assert (iowa["units"], iowa["edges"], iowa["population"]) == (99, 222, 3_190_369)
    body = {"plan": {"column": "CD2021"}, "objectives": TRIPLE}
    scored = user.expect(200, "POST", f"/v1/maps/{iowa['id']}/scores", json=body)
    assert list(scored["scores"].values()) == pytest.approx([6.6137e-5, 0.27532, 51], rel=1e-3)
    assert scored["contiguous"]
    people = [district["population"] for district in scored["districts"]]
    assert people == [797_584, 797_589, 797_551, 797_645]


def test_the_published_experiment(user, iowa, shared_data):
    ids = [f"19{county:03}" for county in range(1, 198, 2)]
    judge = Judge.of_file(shared_data / "iowa_counties.graph.json", "POP20", "GEOID", ids)
    request = {"map": iowa["id"], "districts": 4, "start": [{"column": "CD2021"}]}
    request |= {"method": "short_bursts", "stop": {"bursts": 10_000}}
    frontier_scores = []
    for job in [user.submit(**request, seed=seed) for seed in range(1, 4)]:
        job = user.finished(f"/v1/jobs/{job['id']}")
        assert (job["stop_reason"], job["progress"]["bursts"]) == ("bursts", 10_000)
        plans = plans_of(user, job)
        points = [tuple(plan["scores"].values()) for plan in plans]
        for plan, point in zip(plans, points, strict=True):
            measured = judge.valid(np.array([plan["assignment"][each] for each in ids]), 4, 0.01)
            expected = (measured.population_deviation, measured.polsby_popper)
            assert point == pytest.approx(expected, rel=1e-3)
        # With two objectives, none dominates another if both scores rise along the frontier.
        assert (np.diff(points, axis=0) > 0).all()
        frontier_scores.append(frontier_score(points))
    assert statistics.median(frontier_scores) >= 0.23

    units = user.read(f"/v1/maps/{iowa['id']}/units.geojson")["features"]
    state = shapely.union_all([shapely.geometry.shape(unit["geometry"]) for unit in units])
    features = user.read(f"/v1/jobs/{job['id']}/frontier.geojson")["features"]
    assert len(features) == 4 * len(plans)
    for plan in plans:
        own = [each for each in features if each["properties"]["plan"] == plan["id"]]
        districts = [shapely.geometry.shape(each["geometry"]) for each in own]
        assert shapely.is_valid(districts).all()
        assert shapely.area(districts).sum() == pytest.approx(state.area, rel=1e-6)
        assert shapely.union_all(districts).symmetric_difference(state).area < 1e-6 * state.area
        assert sum(each["properties"]["population"] for each in own) == 3_190_369


@pytest.mark.parametrize("objectives", [PAIR, TRIPLE])
def test_the_true_frontiers_of_florida(user, shared_data, objectives):
    name = "_".join(each["criterion"].removeprefix("population_") for each in objectives)
    truth = json.loads((shared_data / "frontiers.json").read_text())[f"florida25_exact_{name}"]
    florida = user.upload(shared_data / "florida25.geojson", population="POP", id="GEOID")
    job = user.run(
        map=florida["id"],
        districts=3,
        tolerance=0.2,
        objectives=objectives,
        method="short_bursts",
        seed=1,
        stop={"bursts": 20_000},
    )
    found = sorted(list(plan["scores"].values()) for plan in plans_of(user, job))
    np.testing.assert_allclose(found, truth, rtol=1e-4)


def test_a_graph_without_shapes_has_all_but_geometry(user, shared_data):
    found = user.upload(shared_data / "florida25.graph.json", population="POP", id="GEOID")
    job = user.run(map=found["id"], districts=3, tolerance=0.2, stop={"bursts": 20})
    base, plan = f"/v1/jobs/{job['id']}", plans_of(user, job)[0]["id"]
    for path in ("frontier.csv", "outlines.json", f"plans/{plan}", f"plans/{plan}.csv"):
        assert user.get(f"{base}/{path}").status_code == 200
    for path in ("frontier.geojson", f"plans/{plan}.geojson", f"plans/{plan}.gpkg"):
        assert "no shapes" in user.expect(409, "GET", f"{base}/{path}")["detail"]
    user.expect(409, "GET", f"/v1/maps/{found['id']}/units.geojson")
