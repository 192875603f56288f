"""The five ratings: against their definitions, against published maps, and as aims of a search."""

import importlib.util
import json
from dataclasses import replace

import numpy as np
import pytest

from burstfront.errors import InvalidRequest
from burstfront.export.documents import assignment_by_unit
from burstfront.local.sources import open_map
from burstfront.maps.plans import plan_from_column
from burstfront.plan import Plan
from burstfront.spec.presets import PRESETS
from tests.criteria.audit import audited
from tests.criteria.oracle import Oracle
from tests.criteria.samples import RATINGS
from tests.criteria.searching import named, report_on, search
from tests.criteria.towns import town

[FIVE] = [each.request["objectives"] for each in PRESETS if each.name == "five_ratings"]
FORMS = [
    *RATINGS.values(),
    {"criterion": "dra_splitting", "column": "BAND"},
    {"criterion": "dra_splitting", "column": "CITY"},
    {"criterion": "dra_proportionality", "votes": [["B", "A"], ["GROUP", "B"]]},
    {
        "criterion": "dra_minority",
        "total": "POP",
        "black": "HOMES",
        "others": "A",
        "coalition": "GROUP",
    },
]


@pytest.mark.parametrize("seed", range(12))
def test_ratings_equal_their_definitions(seed):
    """Districts of blocks, from whole counties to scraps, with a few units moved at random."""
    random, some = np.random.default_rng(seed), town(6, 8, seed, empty=0.1)
    (y, x), (high, wide) = np.divmod(np.arange(48), 8), random.choice([2, 3, 4], 2)
    blocks = np.unique(y // high * 8 + x // wide, return_inverse=True)[1]
    moved = random.choice(48, seed % 3, replace=False)
    blocks[moved] = blocks[moved - 1]
    plan = Plan(tuple(range(blocks.max() + 1)), blocks.astype(np.int16))
    oracle = Oracle(some.reference, assignment_by_unit(some.graph.unit_ids, plan))
    scores = report_on(some.graph, plan, named(FORMS)).scores
    assert list(scores.values()) == [oracle.score(**each) for each in FORMS]


@pytest.mark.slow
@pytest.mark.parametrize("name", RATINGS)
def test_a_search_climbs_each_rating_and_meets_it_as_a_limit(name):
    some, criterion = town(12, 12), RATINGS[name]
    job = {"districts": 6, "tolerance": 0.1, "stop": {"bursts": 300}}
    [((worst,), _)] = search(some.graph, objectives=[criterion | {"goal": "min"}], **job)
    [((best,), _)] = audited(some, objectives=[criterion], **job).frontier
    assert best > worst + 10
    limit = criterion | {"min": (3 * best + worst) // 4}
    audited(some, objectives=[{"criterion": "cut_edges"}], constraints=[limit], **job)


def test_compactness_needs_longitudes():
    graph = replace(town(4, 4).graph, load_degree_hulls=None)
    with pytest.raises(InvalidRequest, match="needs longitudes and latitudes"):
        report_on(graph, plan_from_column(graph, "STRIPS")[0], [RATINGS["dra_compactness"]])


def test_published_and_found_plans_rate_as_by_an_independent_judge(shared_data):
    crowd = shared_data.parent / "crowd"
    source = importlib.util.spec_from_file_location(
        "ratings", crowd.parent / "tools" / "ratings.py"
    )
    source.loader.exec_module(judge := importlib.util.module_from_spec(source))
    [case] = [each for each in json.loads((crowd / "book.json").read_text()) if each["map"] == "MD"]
    file = crowd / "maps" / "MD.parquet"
    state, graph = (
        judge.State(file),
        open_map(file, {"population": "POP", "id": "GEOID"}).unit_map.graph,
    )
    for column in case["plans"]:
        scores = report_on(graph, plan_from_column(graph, column)[0], FIVE).scores
        assert list(scores.values()) == state.ratings(state.plan(state.units[column]))
    found = search(
        graph, districts=30, tolerance=0.05, objectives=FIVE, max_plans=20, stop={"bursts": 300}
    )
    assert len(found) > 5
    for scores, assignment in found:
        assert list(scores) == state.ratings(state.plan(state.units["GEOID"].map(assignment)))
