"""A Python function as an objective."""

import traceback

import geopandas
import numpy as np
import pytest

import burstfront
from burstfront import ApiError, BurstfrontError, Client, example
from burstfront.maps.ingest import MapOptions, read_map
from tests.criteria.enumeration import AllScores, all_plans, true_frontier

IOWA = {"source": example.IOWA, "population": "POP20", "districts": 4, "id": "GEOID"}
QUICK = {"seed": 1, "stop": {"bursts": 30}, "progress": False}
DEVIATION = {"criterion": "population_deviation", "goal": "min"}
CUTS = {"criterion": "cut_edges", "goal": "min"}


def own(function, goal="min", **fields):
    return {"name": "own", "goal": goal, "function": function, **fields}


def scores(frontier):
    return sorted(tuple(plan["scores"].values()) for plan in frontier.plans)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "limits"),
    [("sample", []), ("short_bursts", [{"criterion": "polsby_popper", "min": 0.2}])],
)
def test_a_function_gives_the_true_frontier_of_the_criterion_it_computes(
    shared_data, method, limits
):
    path = shared_data / "florida25.geojson"
    graph = read_map(path, MapOptions("POP", "GEOID")).graph
    every = AllScores(graph, all_plans(graph, 0.2, (1, 1, 1)), (1, 1, 1))
    exact = sorted(map(tuple, true_frontier(every, [CUTS, DEVIATION], limits)))
    assert len(exact) >= 3

    def cuts(districts):
        return np.count_nonzero(np.diff(districts[graph.edges]))

    job = {"tolerance": 0.2, "method": method, "constraints": limits, "stop": {"bursts": 2_000}}
    found = burstfront.optimize(path, "POP", 3, objectives=[own(cuts), DEVIATION], **QUICK | job)
    np.testing.assert_allclose(scores(found), exact)


@pytest.mark.parametrize(
    "rules", [{}, {"start": "CD2021", "runs": 2}, {"start": "CD2021", "chain": "flip"}]
)
def test_a_function_sees_the_plan_as_it_is_returned(rules, tmp_path):
    weights = geopandas.read_file(example.IOWA)["POP20"].to_numpy() ** 0.5

    def by_number(districts):
        value = weights @ districts
        districts[:] = 0
        return value

    objectives = [own(by_number, "max"), CUTS]
    found = burstfront.optimize(**IOWA, objectives=objectives, **QUICK, **rules)
    for plan in found.plans:
        assert plan["scores"]["own"] == by_number(np.array([*plan["assignment"].values()]) - 1)
    again = burstfront.optimize(**IOWA, objectives=objectives, **QUICK, **rules)
    assert again.plans == found.plans
    request = found.document["repeat"]["request"]
    assert request["method"] == "short_bursts"
    assert request["objectives"][0] == own("by_number", "max", criterion="function")
    if not rules:
        assert found.save(tmp_path)[-1].exists()
        assert "Python function" in found.packet(0, tmp_path / "packet.html").read_text()


@pytest.mark.parametrize("calls", [0, 5, 100])
def test_an_error_reaches_the_caller_with_its_traceback(calls):
    left = iter(range(calls))

    def faulty(districts):
        return {True: 1}[next(left, None) is not None]

    with pytest.raises(KeyError) as caught:
        burstfront.optimize(**IOWA, objectives=[own(faulty)], runs=2, **QUICK)
    assert traceback.extract_tb(caught.tb)[-1].name == "faulty"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"objectives": [own(lambda _: np.nan)]}, "'own' returned nan"),
        ({"objectives": [own(lambda plan: plan)]}, "one finite number"),
        ({"objectives": [own(lambda _: None)]}, "returned None"),
        ({"objectives": [own("len")]}, "the function itself"),
        ({"objectives": [len]}, "no goal"),
        ({"objectives": [own(len)], "method": "hybrid"}, "`short_bursts` or `sample`"),
        ({"objectives": [own(len)], "measures": [own(len)]}, "only be an objective"),
        ({"constraints": [{"function": len, "max": 1}]}, "only be an objective"),
    ],
)
def test_a_misused_function_is_explained(fields, words):
    with pytest.raises(BurstfrontError, match=words):
        burstfront.optimize(**IOWA, **QUICK, **fields)


@pytest.mark.parametrize("objective", [own(len), len, own("len", criterion="function")])
def test_a_service_runs_no_function(user, objective):
    with Client(user.url, user.key) as client, pytest.raises(ApiError, match="runs no code"):
        client.submit("any", 4, objectives=[objective])
