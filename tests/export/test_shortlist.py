"""The shortlist and geographic numbering, on frontiers made by hand."""

import numpy as np
import shapely

from burstfront.export.numbering import numbered_north_to_south, unit_centres
from burstfront.export.shortlist import candidates, shortlist
from burstfront.plan import Plan
from burstfront.spec.results import FrontierDocument, FrontierPlan, ObjectiveInfo, Repeat

COLUMNS, ROWS = np.divmod(np.arange(100, dtype=np.int16), 10)


def frontier_of(scores, gain="seats", **request):
    request["objectives"] = [{"criterion": gain, "name": "gain", "goal": "max"}]
    goals = {"cost": "min", "gain": "max"}
    return FrontierDocument.model_construct(
        objectives=[ObjectiveInfo.model_construct(name=name, goal=goals[name]) for name in goals],
        plans=[
            FrontierPlan(id=str(index), scores=dict(zip(goals, pair, strict=True)))
            for index, pair in enumerate(scores)
        ],
        starts=[],
        repeat=Repeat.model_construct(request=request),
    )


def listed(frontier, count, maps):
    def load(ids):
        assert set(ids) <= set(candidates(frontier))
        return [maps[int(each)] for each in ids]

    return [int(plan.id) for plan in shortlist(frontier, count, np.ones(100), load).plans]


def test_an_all_rounder_comes_first_then_the_best_that_are_no_extremes_then_another_map():
    frontier = frontier_of([(10.0**step, step) for step in range(21)])
    # All are the same map under other labels, but one whose scores are close to the best plan's.
    maps = [(COLUMNS // 5 + index) % 2 for index in range(21)]
    maps[6] = ROWS // 5
    assert listed(frontier, 4, maps) == [10, 5, 15, 6]
    assert set(listed(frontier, 21, maps)[-2:]) == {0, 20}


def test_sprawling_plans_come_last_unless_all_improve_on_the_users():
    scores = [(step, 0.1 + step / 100) for step in range(21)]
    maps = [COLUMNS // 5] * 21
    whole = listed(frontier_of(scores, "polsby_popper"), 21, maps)
    assert (sorted(whole[:3]), whole[-13:]) == ([13, 14, 15], [*range(12, -1, -1)])
    improved = frontier_of(scores, "polsby_popper", improve={"column": "MINE"})
    assert listed(improved, 3, maps) == [10, 0, 20]


def test_a_shorter_list_begins_a_longer_one_and_no_plan_comes_twice():
    random = np.random.default_rng(1)
    frontier = frontier_of(np.sort(random.random((300, 2)), axis=0).tolist())
    maps = random.integers(0, 4, (300, 100), np.int16)
    whole = listed(frontier, 1_000, maps)
    assert sorted(whole) == list(range(300))
    for count in (2, 5, 20, 25):
        assert listed(frontier, count, maps) == whole[:count]
    assert listed(frontier_of([]), 5, []) == []


def test_districts_that_are_level_are_numbered_from_the_west():
    centres = unit_centres(shapely.box(COLUMNS, ROWS, COLUMNS + 1, ROWS + 1))
    quarters = Plan(("SW", "NW", "SE", "NE"), COLUMNS // 5 * 2 + ROWS // 5)
    assert numbered_north_to_south(quarters, centres).labels == (3, 1, 4, 2)
