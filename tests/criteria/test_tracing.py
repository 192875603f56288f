"""Hulls, circles and matchings against Shapely and SciPy, on inputs that invite ties."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.optimize import linear_sum_assignment

from burstfront.maps.geometry.hulls import unit_hulls
from burstfront.search.scoring import scores_of
from tests.criteria.searching import scorer_of
from tests.criteria.towns import town

SQUARES = town(8, 8)
SHAPES = [{"criterion": name} for name in ("convex_hull", "reock", "length_width")]


def some_plan(random, units, districts):
    return random.permutation(np.arange(units) % districts).astype(np.int16)


@pytest.mark.parametrize(
    "distort",
    [
        lambda points: points,
        lambda points: points @ [[0.8, 0.6], [-0.6, 0.8]] + [1e6, -1e5],
        lambda points: points @ [[1, 1], [-1, 1]] / 3,
        lambda points: (
            np.exp(points[:, :1] / 9) * np.hstack([np.cos(points / 2), np.sin(points / 2)])[:, 1::2]
        ),
    ],
    ids=["square", "turned and far away", "diagonal", "round"],
)
def test_every_district_has_the_shape_that_shapely_finds(distort):
    shapes = shapely.transform(SQUARES.reference.shapes.to_numpy(), distort)
    graph = dataclasses.replace(SQUARES.graph, load_hulls=lambda: unit_hulls(shapes, False))
    random = np.random.default_rng(1)
    for districts in (1, 2, 5, 21, 32, 64):
        scorer, plan = scorer_of(graph, [1] * districts, SHAPES), some_plan(random, 64, districts)
        scores_of(scorer, plan)
        for district in range(districts):
            units = shapes[plan == district]
            area, hull = shapely.area(units).sum(), shapely.geometrycollections(units).convex_hull
            circle = np.pi * shapely.minimum_bounding_radius(hull) ** 2
            shorter, longer = sorted(np.ptp(np.reshape(hull.bounds, (2, 2)), axis=0))
            found = [term.figures[district] for term in scorer.terms]
            assert found == pytest.approx([area / hull.area, area / circle, shorter / longer], 1e-8)


def retention_scorer(old, people, districts):
    graph = town(1, len(old), POP=people, OLD=old).graph
    return scorer_of(graph, [1] * districts, [{"criterion": "core_retention", "column": "OLD"}])


@pytest.mark.parametrize(("regions", "districts"), [(12, 12), (30, 4), (4, 30), (40, 40)])
@pytest.mark.parametrize("most_people", [2, 1000])
def test_core_retention_finds_the_best_pairing(regions, districts, most_people):
    random = np.random.default_rng(1)
    old, people = random.integers(regions, size=120), random.integers(1, most_people + 1, 120)
    scorer = retention_scorer(old, people, districts)
    for _ in range(10):
        plan = some_plan(random, 120, districts)
        shared = pd.crosstab(old, plan, people, aggfunc="sum").fillna(0).to_numpy()
        best = shared[linear_sum_assignment(shared, maximize=True)].sum()
        assert scores_of(scorer, plan) == (best / people.sum(),)


def test_the_work_of_pairing_is_counted_and_grows_no_faster_than_the_old_districts():
    def work(regions):
        old = np.arange(950) * regions // 950
        scorer = retention_scorer(old, np.random.default_rng(1).integers(50, 150, 950), 9)
        plan = (np.arange(950) * 9 // 950).astype(np.int16)
        scores_of(scorer, plan)
        return scorer.plan.work

    few, many, most = work(9), work(95), work(950)
    assert 5 * (95 - 9) < many - few < 100 * (95 - 9)
    assert many < most < few + 100 * 950
