"""Runs that share their finds give one frontier, however they are scheduled and resumed."""

import random

import pytest

from burstfront.local.search import LocalSearch
from burstfront.search import cooperation
from burstfront.search.compile import compile_kernels
from burstfront.search.run import Run
from tests.criteria.samples import CRITERIA, RATINGS
from tests.criteria.searching import named
from tests.criteria.towns import town
from tests.search.problems import outcome, problem_on

pytestmark = pytest.mark.slow

GRAPH = town(12, 12).graph
OBJECTIVES = [
    *RATINGS.values(),
    *(CRITERIA[name] for name in ("deviation", "pieces", "competitive")),
]


@pytest.fixture(autouse=True)
def frequent_snapshots(monkeypatch):
    monkeypatch.setattr(cooperation, "_LEAST_WORK", 10_000_000)


def draw_problem(seed, **fields):
    draw = random.Random(seed)
    request = {
        "seed": seed,
        "districts": 6,
        "tolerance": 0.1,
        "objectives": named(draw.sample(OBJECTIVES, draw.choice([2, 3, 5]))),
        "method": "short_bursts" if seed == 0 else "hybrid",
        "max_plans": draw.choice([15, 1000]),
        "runs": 3,
        "cooperate": True,
        # The runs end at different times.
        "stop": {"bursts": [bursts * (15 if seed == 0 else 1) for bursts in (900, 200, 600)]},
    }
    return problem_on(GRAPH, **request | fields)


def searched(problem, threads):
    search = LocalSearch(problem)
    search.search(threads, lambda *_: None)
    return search


def in_random_order(problem, draw):
    """As workers would: any run that is ready, often from its checkpoint."""
    runs = [Run(problem, index) for index in range(3)]
    snapshots = [{} for _ in runs]
    while ready := [
        index
        for index, run in enumerate(runs)
        if not run.finished
        and all(each.finished or each.published >= (run.awaited or 0) for each in runs)
    ]:
        index = draw.choice(ready)
        run = runs[index]
        if number := run.awaited:
            run.take_in(
                [own[number] for own in snapshots if number in own and own is not snapshots[index]]
            )
        run.advance(0)
        if run.snapshot:
            snapshots[index][run.published] = run.snapshot
        if draw.random() < 0.3:
            runs[index] = Run(problem, index, run.checkpoint())
    assert all(run.finished for run in runs)
    return [run.checkpoint() for run in runs]


@pytest.mark.parametrize("seed", range(5))
def test_any_schedule_gives_the_same_plans(seed):
    problem = draw_problem(seed)
    alone = searched(problem, 1).checkpoints
    assert sorted(each.published for each in alone)[1] > 2
    for others in (searched(problem, 3).checkpoints, in_random_order(problem, random.Random(seed))):
        assert list(map(outcome, others)) == list(map(outcome, alone))


def test_runs_hold_each_others_plans_and_claim_no_agreement():
    objectives = list(RATINGS.values())
    together, apart = (
        searched(draw_problem(1, objectives=objectives, max_plans=1000, cooperate=each), 2)
        for each in (True, False)
    )
    shared = [
        len(
            {plan.id for plan in each.checkpoints[0].plans}
            & {plan.id for plan in each.checkpoints[2].plans}
        )
        for each in (together, apart)
    ]
    assert shared[0] > 10 + shared[1]
    assert together.frontier().agreement is None and apart.frontier().agreement is not None


def test_a_timed_job_is_repeated_by_its_counts_of_bursts():
    compile_kernels()
    timed = searched(draw_problem(2, stop={"seconds": 0.3}), 2).checkpoints
    counts = [each.progress.bursts for each in timed]
    counted = searched(draw_problem(2, stop={"bursts": counts}), 1).checkpoints
    assert [each.plans for each in counted] == [each.plans for each in timed]
