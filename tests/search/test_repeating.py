"""A run's path depends on its seed and its bursts, and on nothing else."""

import io
from dataclasses import replace

import numpy as np
import pytest

from burstfront.errors import SearchFailed
from burstfront.search.checkpoint import BURST_CUT_SHORT, SEARCH_UPGRADED, SEARCH_VERSION
from burstfront.search.compile import compile_kernels
from burstfront.search.run import Run
from tests.criteria.samples import CRITERIA, SEARCHES
from tests.criteria.searching import named
from tests.criteria.towns import town
from tests.search.problems import outcome, problem_on, run_out

pytestmark = pytest.mark.slow

GRAPH = town(12, 12, enclaves=3, empty=0.05).graph
JOB = {"districts": 6, "tolerance": 0.05}
CASES = {
    "drawn start": ([], {}),
    "start to rebalance": (["STRIPS"], {"tolerance": 0.001}),
    "frozen": (["STRIPS"], {"tolerance": 0.2, "freeze": [1]}),
    "broken constraint": (["STRIPS"], {"constraints": [{"criterion": "cut_edges", "max": 48}]}),
    "thinned": ([], {"objectives": named(list(CRITERIA.values())[:16:3]), "max_plans": 8}),
}


def resumed_after_every_round(problem):
    saved, rounds = None, 0
    while saved is None or saved.stop_reason is None:
        run = Run(problem, 0, saved)
        run.advance(0)
        saved, rounds = run.checkpoint(), rounds + 1
    assert rounds > 4
    return saved


@pytest.mark.parametrize("case", CASES)
def test_a_resumed_run_takes_the_same_path(case):
    starts, fields = CASES[case]
    problem = problem_on(GRAPH, *starts, **JOB | {"stop": {"bursts": 200}} | fields)
    assert outcome(resumed_after_every_round(problem)) == outcome(run_out(Run(problem, 0)))


@pytest.mark.parametrize("search", [name for name in SEARCHES if name != "hybrid"])
def test_a_chain_resumes_within_a_burst(search):
    steps = 60_000 if "flip" in search else 3_000
    fields = {"burst_size": steps, "stop": {"bursts": 4}} | SEARCHES[search]
    problem = problem_on(GRAPH, **JOB | fields)
    assert outcome(resumed_after_every_round(problem)) == outcome(run_out(Run(problem, 0)))


@pytest.mark.parametrize("search", SEARCHES)
def test_a_timed_run_is_repeated_by_its_count_of_bursts(search):
    job = JOB | SEARCHES[search]
    compile_kernels()
    timed = run_out(Run(problem_on(GRAPH, stop={"seconds": 0.08}, **job), 0))
    counted = run_out(Run(problem_on(GRAPH, stop={"bursts": [timed.progress.bursts]}, **job), 0))
    assert timed.progress.bursts > 0
    assert (counted.plans, counted.progress.steps) == (timed.plans, timed.progress.steps)


def test_seeds_and_runs_take_their_own_paths():
    def ids(seed, index):
        problem = problem_on(GRAPH, seed=seed, runs=2, stop={"bursts": 5}, **JOB)
        return frozenset(plan.id for plan in run_out(Run(problem, index)).plans)

    assert len({ids(seed, index) for seed, index in np.ndindex(2, 2)}) == 4


def test_a_checkpoint_from_a_later_release_is_refused():
    problem = problem_on(GRAPH, stop={"bursts": 1}, **JOB)
    saved = run_out(Run(problem, 0))
    with pytest.raises(SearchFailed, match="Upgrade Burstfront"):
        Run(problem, 0, replace(saved, format_version=saved.format_version + 1))


@pytest.mark.parametrize("search", SEARCHES)
def test_another_versions_tuning_is_dropped_and_no_plan_is_lost(search):
    job = JOB | SEARCHES[search]
    saved = run_out(Run(problem_on(GRAPH, stop={"bursts": 30}, **job), 0))
    tuning = io.BytesIO()
    np.savez(tuning, search_version=SEARCH_VERSION - 1)
    older = replace(saved, state=tuning.getvalue(), stop_reason=None)

    run = Run(problem_on(GRAPH, stop={"bursts": 60}, **job), 0, older)
    assert {plan.id for plan in run.checkpoint().plans} == {plan.id for plan in saved.plans}
    last = run_out(run)
    assert (last.progress.bursts, last.warnings) == (60, (SEARCH_UPGRADED,))
    assert last.progress.steps > saved.progress.steps
    assert last.history[: len(saved.history)] == saved.history
    assert last.history[-1].hypervolume >= saved.history[-1].hypervolume


def test_a_burst_that_outlasts_the_time_is_cut_short_with_a_warning():
    fields = {"method": "short_bursts", "burst_size": 1_000_000, "stop": {"seconds": 0.01}}
    last = run_out(Run(problem_on(GRAPH, **JOB | fields), 0))
    assert (last.stop_reason, last.warnings) == ("seconds", (BURST_CUT_SHORT,))
    assert 0 < last.progress.steps < 1_000_000
