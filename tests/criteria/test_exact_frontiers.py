"""On maps small enough to enumerate, the search finds the whole true frontier."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.ingest import MapOptions, read_map
from tests.criteria.enumeration import AllScores, all_plans, true_frontier
from tests.criteria.searching import search
from tests.criteria.towns import town

pytestmark = pytest.mark.slow

TOLERANCE = 0.2
METHODS = ["hybrid", "short_bursts"]
# Two to three times what the slowest case needed over three seeds.
BURSTS = {"hybrid": 4_000, "short_bursts": 25_000}

DEVIATION = {"criterion": "population_deviation", "goal": "min"}
COMPACTNESS = {"criterion": "polsby_popper", "goal": "max"}
CUTS = {"criterion": "cut_edges", "goal": "min"}
SHARE = {"criterion": "group_share", "group": "BlackVAP", "total": "VAP", "goal": "max"}
SEATS = {"criterion": "seats", "votes": ["A", "B"], "goal": "max"}
SKEW = {"criterion": "mean_median", "votes": ["A", "B"], "goal": "min"}
SPLITS = {"criterion": "splits", "column": "COUNTY", "goal": "min"}


def limit(objective, **bounds):
    return {key: value for key, value in objective.items() if key != "goal"} | bounds


def enumerated(graph, members=(1, 1, 1), within=None):
    plans = all_plans(graph, TOLERANCE, members, within)
    return SimpleNamespace(graph=graph, scores=AllScores(graph, plans, members))


@pytest.fixture(scope="module")
def florida(shared_data):
    options = MapOptions("POP", "GEOID")
    return enumerated(read_map(shared_data / "florida25.geojson", options).graph)


@pytest.fixture(scope="module")
def grid():
    """Four rows of four squares, in counties of two by two."""
    cells = np.arange(16).reshape(4, 4)
    across, down = (cells[:, :-1], cells[:, 1:]), (cells[:-1], cells[1:])
    edges = np.unique(
        np.vstack([np.stack(each, -1).reshape(-1, 2) for each in (across, down)]), axis=0
    )
    people, first, second = np.random.default_rng(1).integers(50, 150, (3, 16)).astype(float)
    values = {"A": first, "B": second, "COUNTY": (cells // 8 * 2 + cells % 4 // 2).ravel() * 1.0}
    graph = DualGraph(
        unit_ids=[str(cell) for cell in range(16)],
        population=people,
        edges=edges.astype(np.int32),
        shared_length=np.ones(len(edges)),
        outer_length=4.0 - np.bincount(edges.ravel()),
        area=np.ones(16),
        columns={name: Column([f"{x:g}" for x in each], each) for name, each in values.items()},
    )
    return enumerated(graph)


def assert_found(exact, graph, **fields):
    def is_exact(scores):
        return len(scores) == len(exact) and np.allclose(in_order(scores), exact)

    job = {"districts": 3, "tolerance": TOLERANCE, "stop": {"bursts": BURSTS[fields["method"]]}}
    found = in_order([scores for scores, _ in search(graph, until=is_exact, **job | fields)])
    np.testing.assert_allclose(found, exact, rtol=1e-9, atol=1e-12)


def in_order(vectors):
    return np.array(sorted(vectors, key=lambda vector: np.round(vector, 7).tolist()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("objectives", [[DEVIATION, COMPACTNESS], [DEVIATION, COMPACTNESS, CUTS]])
def test_floridas_published_frontiers_are_found(shared_data, florida, objectives, method):
    key = "florida25_exact_deviation_polsby_popper" + "_cut_edges" * (CUTS in objectives)
    published = in_order(json.loads((shared_data / "frontiers.json").read_text())[key])
    exact = in_order(true_frontier(florida.scores, objectives, []))
    np.testing.assert_allclose(exact, published, rtol=1e-4)
    assert_found(exact, florida.graph, method=method, objectives=objectives)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "objectives", "constraints"),
    [
        ("florida", [DEVIATION, COMPACTNESS, SHARE], []),
        ("florida", [DEVIATION, COMPACTNESS, SHARE], [limit(CUTS, max=16)]),
        ("florida", [DEVIATION, COMPACTNESS, CUTS, SHARE], []),
        ("florida", [DEVIATION, COMPACTNESS, CUTS, SHARE], [limit(COMPACTNESS, min=0.2)]),
        ("grid", [DEVIATION, SPLITS, SKEW], []),
        ("grid", [DEVIATION, SPLITS, SKEW], [limit(CUTS, min=9, max=10)]),
        ("grid", [DEVIATION, COMPACTNESS, SEATS, SKEW], []),
        ("grid", [DEVIATION, COMPACTNESS, SEATS, SKEW], [limit(SPLITS, max=2), limit(CUTS, max=9)]),
    ],
)
def test_the_exact_frontier_is_found(request, name, objectives, constraints, method):
    small_map = request.getfixturevalue(name)
    exact = in_order(true_frontier(small_map.scores, objectives, constraints))
    if constraints:
        assert len(exact) != len(true_frontier(small_map.scores, objectives, []))
    fields = {"method": method, "objectives": objectives, "constraints": constraints}
    assert_found(exact, small_map.graph, **fields)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rules",
    [
        {"districts": 3, "members": [2, 1, 2]},
        {"districts": 4, "within": "HALF"},
        # The search fixes which sizes of district each region gets, so only one way may fit.
        {"districts": 3, "members": [2, 1, 2], "within": "SIDE"},
    ],
)
def test_the_exact_frontier_is_found_with_members_and_within(rules, method):
    graph = town(4, 5, seed=5, HALF=np.arange(20) // 10, SIDE=np.arange(20) % 5 // 3).graph
    scores = enumerated(graph, rules.get("members", [1] * 4), rules.get("within")).scores
    objectives = [DEVIATION, COMPACTNESS, CUTS, SEATS]
    exact = in_order(true_frontier(scores, objectives, []))
    assert len(exact) >= 3
    assert_found(exact, graph, method=method, objectives=objectives, **rules)
