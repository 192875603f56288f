"""`detached_pieces` and `enclosed_districts`, against the districts' dissolved outlines."""

import geopandas
import numpy as np
import pytest
import shapely

from burstfront.errors import InvalidRequest
from burstfront.maps.ingest import MapOptions, read_map
from burstfront.plan import Plan
from tests.criteria.audit import audited
from tests.criteria.oracle import Oracle
from tests.criteria.samples import ON_THE_GROUND, SEARCHES
from tests.criteria.searching import report_on, search
from tests.criteria.towns import town

DETACHED, ENCLOSED = ON_THE_GROUND.values()
NONE = [DETACHED | {"max": 0}, ENCLOSED | {"max": 0}]
JOB = {"districts": 5, "tolerance": 0.1, "stop": {"bursts": 60}}


@pytest.mark.parametrize("seed", range(6))
def test_any_plan_is_scored_as_its_outlines_are(seed):
    place, random = town(7, 7, seed, enclaves=2, strays=8), np.random.default_rng(seed)
    seen = set()
    for _ in range(8):
        y, x = np.divmod(np.arange(51), 7)
        districts = np.where(random.random(51) < 0.06, 3, (x > random.integers(6)) + (y > 4))
        districts[random.integers(51)] = 4
        labels, assignment = np.unique(districts, return_inverse=True)
        plan = Plan(tuple(labels.tolist()), assignment.astype(np.int16))
        oracle = Oracle(place.reference, dict(zip(place.graph.unit_ids, districts, strict=True)))
        scores = report_on(place.graph, plan, [DETACHED, ENCLOSED]).scores
        assert scores == {name: oracle.score(name) for name in scores}
        seen.add(tuple(scores.values()))
    assert len(seen) > 1


@pytest.mark.slow
@pytest.mark.parametrize("rule", [{}, {"keep_together": "COUNTY", "tolerance": 0.3}])
@pytest.mark.parametrize("kind", ["hybrid", "bursts", "sample-flip"])
def test_every_search_keeps_both_at_0(kind, rule):
    for seed in range(3):
        place = town(10, 10, seed, strays=8)
        job = JOB | SEARCHES[kind] | rule | {"seed": seed, "stop": {"bursts": 2_000}}
        audited(place, constraints=NONE, scored=5, until=any, **job)


@pytest.mark.parametrize("criterion", [DETACHED, ENCLOSED])
def test_either_can_be_an_objective_both_ways(criterion):
    place = town(8, 8, strays=8, POP=[9 + 270 * (unit == 27) for unit in range(64)])
    [((least,), _)], [((most,), _)] = (
        audited(
            place,
            objectives=[criterion | {"goal": goal}],
            **JOB | {"districts": 3, "stop": {"bursts": 300}},
        ).frontier
        for goal in ("min", "max")
    )
    assert least == 0 < most


def test_enclosure_is_refused_on_a_graph_that_does_not_know_its_outer_border():
    graph = town(3, 3).graph
    graph.outer_length[:] = 0
    with pytest.raises(InvalidRequest, match="outer border"):
        search(graph, districts=2, tolerance=0.3, constraints=NONE)


def test_alabamas_senate_is_whole_only_if_asked(shared_data):
    file = shared_data.parent / "crowd" / "maps" / "AL.parquet"
    graph, units = read_map(file, MapOptions("POP", "GEOID")).graph, geopandas.read_parquet(file)
    shapes = shapely.make_valid(units.geometry.values)
    islands = shapely.get_num_geometries(shapely.union_all(shapes)) - 1

    def on_the_map(assignment):
        districts = units["GEOID"].map(assignment).to_numpy()
        outlines = [shapely.union_all(shapes[districts == each]) for each in set(districts)]
        return shapely.get_num_geometries(outlines).sum() - islands - 35

    job = {"districts": 35, "tolerance": 0.05, "stop": {"bursts": 1_500}}
    shape = {"criterion": "polsby_popper", "aggregate": "mean"}
    (_, pieces), ragged = max(search(graph, objectives=[shape, DETACHED | {"goal": "max"}], **job))
    assert pieces == on_the_map(ragged) > 0
    [(_, whole)] = search(graph, objectives=[shape], constraints=NONE, **job)
    assert on_the_map(whole) == 0
