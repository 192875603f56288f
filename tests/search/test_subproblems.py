"""Tight constraints are met, and a thinned frontier of many objectives keeps its answers."""

import itertools

import numpy as np
import pytest

from burstfront.plan import unpack_assignment
from burstfront.search.methods.search import Search
from tests.criteria.audit import audited
from tests.criteria.samples import CRITERIA, RATINGS
from tests.criteria.searching import named, run_search
from tests.criteria.towns import town
from tests.search.problems import problem_on

pytestmark = pytest.mark.slow

FIVE = [CRITERIA[name] for name in ("cut_edges", "competitive", "opportunity", "pieces", "seats")]
JOB = {"districts": 5, "tolerance": 0.05}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("criteria", [FIVE, list(RATINGS.values())], ids=["counts", "ratings"])
def test_the_scores_of_a_plan_on_a_frontier_can_be_met_as_constraints(criteria, seed):
    """The second search never sees that plan, and has no objective that would lead to it."""
    some = town(10, 10, seed)
    found = run_search(some.graph, objectives=criteria, seed=seed, stop={"bursts": 300}, **JOB)
    scores, _ = found.frontier[np.random.default_rng(seed).integers(len(found.frontier))]
    limits = [
        criterion | {"max" if objective.goal == "min" else "min": score}
        for criterion, objective, score in zip(
            criteria, found.problem.request.objectives, scores, strict=True
        )
    ]
    audited(
        some,
        objectives=[CRITERIA["range"]],
        constraints=limits,
        until=any,
        stop={"bursts": 60_000},
        **JOB,
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_thinned_frontier_keeps_the_answers_for_pairs_of_objectives(seed):
    job = JOB | {"method": "sample", "seed": seed, "stop": {"bursts": 2_000}}
    job["objectives"] = named(
        [*FIVE[:2], *(CRITERIA[name] for name in ("margin", "inverse_mean", "status_quo"))]
    )
    graph = town(10, 10).graph
    whole = run_search(graph, max_plans=5_000, **job)
    thinned = Search(problem_on(graph, max_plans=len(whole.frontier) // 3, **job), 0, frozenset())
    for plan in whole.last.plans:
        thinned.admit(unpack_assignment(plan.packed))
    every = np.array([plan.scores for plan in whole.last.plans]) * thinned.evaluator.signs
    kept = thinned.evaluator.archive.costs[:, : thinned.evaluator.archive.count].T
    spans = np.maximum(np.ptp(every, axis=0), np.abs(every.min(axis=0)) / 2)

    def loss(subset):
        """How far the subset's answers are behind at worst, as a mean over the pairs."""
        lags = (subset[:, None] - every) / spans
        pairs = itertools.combinations(range(5), 2)
        return np.mean([lags[..., pair].max(axis=2).min(axis=0).max() for pair in pairs])

    random = np.random.default_rng(seed)
    by_chance = np.median([loss(random.choice(every, len(kept), replace=False)) for _ in range(9)])
    assert loss(kept) < by_chance / 2
