import json
from types import SimpleNamespace

import moocore
import numpy as np
import pytest

from burstfront.maps.graph import Column
from burstfront.search.archive.hypervolume import Axis, hypervolume, reference_axes
from burstfront.spec.request import SearchRequest, parse

FORMULA = {"criterion": "formula", "district": "a", "aggregate": "sum", "goal": "max"}
GRAPH = SimpleNamespace(columns={"a": Column(list("xyzzy"), None)})


def axes_for(samples, **fields):
    return reference_axes(GRAPH, parse(SearchRequest, {"districts": 4} | fields), samples)


def test_the_default_pair_gives_the_published_frontier_score(shared_data):
    published = json.loads((shared_data / "frontiers.json").read_text())["iowa_published"]
    assert hypervolume(axes_for([0.1, 0.1]), published) == pytest.approx(0.244, abs=5e-4)


@pytest.mark.parametrize(
    ("objective", "sample", "better"),
    [
        ({"criterion": "population_range"}, 0.015, 0),
        ({"criterion": "cut_edges"}, 51, 40),
        ({"criterion": "splits", "column": "A"}, 3, 2),
        ({"criterion": "splits", "column": "a", "count": "pieces"}, 7, 0),
        ({"criterion": "status_quo", "column": "a"}, -0.2, 0),
        ({"criterion": "seats", "votes": ["a", "b"]}, 0, 1),
        ({"criterion": "efficiency_gap", "votes": ["a", "b"], "signed": True}, -0.1, -0.2),
        ({"criterion": "reock", "aggregate": "inverse_mean"}, 3.5, 2),
        ({"criterion": "perimeter", "goal": "max"}, 1e6, 2e6),
        (FORMULA, 0, 3),
        (FORMULA, -1e-9, 1e-10),
        (FORMULA, 1e100, 2e100),
        ({"criterion": "weighted_sum", "goal": "min", "terms": [FORMULA | {"weight": -2}]}, 5, 4),
    ],
)
def test_a_plan_has_volume_and_a_better_one_more(objective, sample, better):
    axes = axes_for([sample], objectives=[objective])
    assert 0 < hypervolume(axes, [[sample]]) < hypervolume(axes, [[better]]) <= 1


def test_exact_balance_can_be_the_tolerance():
    assert hypervolume(axes_for([0, 0.5], tolerance=0), [[0, 0.5]]) == pytest.approx(0.5)


def test_plans_outside_the_box_add_nothing():
    axes = [Axis(0, 1, False)] * 2
    assert hypervolume(axes, []) == hypervolume(axes, [[2, 0]]) == 0
    assert hypervolume(axes, [[2, 0], [-7, 0.5]]) == 0.5


def test_the_estimate_for_many_objectives_is_close_and_repeatable():
    points = np.random.default_rng(1).uniform(0.3, 1, (40, 6))
    estimate = hypervolume([Axis(1, 0, False)] * 6, points)
    assert estimate == pytest.approx(moocore.hypervolume(points, ref=0, maximise=True), rel=0.03)
    assert estimate == hypervolume([Axis(1, 0, False)] * 6, points[::-1])


def test_the_order_of_the_plans_changes_no_digit():
    random = np.random.default_rng(1)
    axes = [Axis(best=1, worst=0, logarithmic=False)] * 4
    scores = random.random((300, 4))
    scores[:, 2:] = np.ceil(scores[:, 2:] * 7) / 7
    assert len({hypervolume(axes, random.permutation(scores)) for _ in range(20)}) == 1
