"""What `hybrid` reaches in a fixed amount of work, which is the same on every machine."""

import hashlib
import itertools
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.inputs.generated_maps import generated_graph
from benchmarks.inputs.real_maps import BUNDLED_IOWA
from benchmarks.judge import frontier_score
from burstfront.search.bounds import objective_bounds
from burstfront.search.checkpoint import SEARCH_VERSION
from burstfront.search.methods.bandit import Choices
from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.methods.moves import MOVES
from burstfront.search.methods.options import Options, Purpose
from burstfront.search.methods.search import Search
from burstfront.search.run import Run
from tests.criteria.towns import town
from tests.search.problems import problem_on, run_out

CUT_EDGES, SHAPE = {"criterion": "cut_edges"}, {"criterion": "polsby_popper", "aggregate": "mean"}
SPLITS = {"criterion": "splits", "column": "COUNTY", "count": "pieces"}
generated = cache(generated_graph)


def scores(problem, moves=ALL_MOVES):
    return np.array([plan.scores for plan in run_out(Run(problem, 0, moves=moves)).plans])


@pytest.mark.slow
def test_iowas_frontier_has_a_floor():
    assert frontier_score(scores(BUNDLED_IOWA.problem(1, stop={"bursts": 1_000}))) >= 0.29


@pytest.mark.slow
def test_a_frontier_of_precincts_has_a_floor():
    problem = problem_on(generated(2_500), districts=14, stop={"bursts": 500})
    assert frontier_score(scores(problem)) >= 0.15


@pytest.mark.slow
def test_clustering_keeps_counties_whole_in_compact_plans():
    job = {"districts": 30, "tolerance": 0.05, "objectives": [SPLITS, SHAPE]}
    problem = problem_on(generated(2_500), stop={"bursts": 500}, **job)
    splits, shape = min(scores(problem).tolist())
    assert splits <= objective_bounds(problem.graph, problem.request)[0] + 3
    assert shape > 0.3


@pytest.mark.slow
def test_coarsening_shortens_the_borders_of_a_large_map():
    job = {"districts": 5, "objectives": [CUT_EDGES], "stop": {"bursts": 30}}
    problem = problem_on(generated(20_000), **job)
    assert scores(problem).min() < 0.9 * scores(problem, ALL_MOVES - {"coarsen"}).min()


def test_crossing_joins_the_better_halves_of_two_starts():
    x, y = np.indices((4, 12))[::-1].reshape(2, -1)
    squares, rows = x // 2 * 2 + y // 2, x // 4 * 4 + y
    starts = {"WEST": np.where(x < 8, squares, rows), "EAST": np.where(x < 8, rows, squares)}
    graph = town(4, 12, POP=[9] * 48, **{name: each + 1 for name, each in starts.items()}).graph
    objectives = [CUT_EDGES, {"criterion": "status_quo", "column": "EAST"}]
    problem = problem_on(graph, *starts, districts=12, objectives=objectives, stop={"bursts": 20})
    assert [each[0] for each in problem.start_scores] == [36, 40]
    assert scores(problem, frozenset(["cross"]))[:, 0].min() == 32


@pytest.mark.parametrize("heavy", [0, 1])
def test_a_weighted_sum_is_steered_by_its_weights(heavy):
    terms = [CUT_EDGES, {"criterion": "status_quo", "column": "STRIPS"}]
    weighted = [term | {"weight": 50 if index == heavy else 2} for index, term in enumerate(terms)]
    total = {"criterion": "weighted_sum", "goal": "min", "terms": weighted}
    run = Run(
        problem_on(
            town(8, 8).graph, districts=4, tolerance=0.1, objectives=[total], stop={"bursts": 5}
        ),
        0,
    )
    run_out(run)
    importance = [guide.importance for guide in run._search.space.annealer.guides]
    assert importance[heavy] == pytest.approx(25 * importance[1 - heavy])
    assert importance[heavy] > 0


@pytest.mark.parametrize("move", MOVES, ids=lambda move: move.name)
def test_a_move_that_is_left_out_is_no_stage_of_another(move):
    stages = {"anneal": "anneals", "balance": "balances", "cross": "crosses", "coarsen": "coarsest"}
    search = Search(problem_on(town(16, 16).graph, districts=6, objectives=[SPLITS]), 0, ALL_MOVES)
    for (stage, field), seed in itertools.product(stages.items(), range(10)):
        situation = replace(
            search.hybrid._situation(Purpose.OTHER, 10**8), allowed=ALL_MOVES - {stage}
        )
        move.options(options := Options(Choices({}, seed), move.name, situation))
        assert not options.fields.get(field)


def test_a_seeds_plans_change_only_with_the_version():
    """If this fails, raise SEARCH_VERSION and the release's version, and add the new digest."""
    digests = {2: "d1c0e3d1e0e3dc99", 3: "6618ed4dfc77665b"}
    ids = [
        plan.id
        for fields in ({}, {"objectives": [SPLITS, CUT_EDGES]}, {"method": "short_bursts"})
        for problem in [problem_on(town(14, 14).graph, districts=6, stop={"bursts": 150}, **fields)]
        for plan in run_out(Run(problem, 0)).plans
    ]
    assert hashlib.sha256("".join(ids).encode()).hexdigest()[:16] == digests[SEARCH_VERSION]
