"""Starts that the search draws for itself."""

from dataclasses import replace

import numpy as np
import pytest

from burstfront.errors import SearchFailed
from burstfront.search.run import Run
from tests.criteria.audit import audited
from tests.criteria.towns import town
from tests.search.problems import problem_on, run_out


@pytest.mark.parametrize(
    ("side", "districts", "tolerance"), [(60, 200, 0.01), (30, 8, 0.0001), (10, 25, 0.05)]
)
def test_a_start_is_drawn_for_many_districts_and_tight_tolerances(side, districts, tolerance):
    audited(town(side, side), districts=districts, tolerance=tolerance, stop={"bursts": 1})


def test_a_start_is_drawn_with_no_tolerance_at_all():
    people = np.random.default_rng(0).integers(500, 1500, 400)
    people[0] -= people.sum() % 5
    result = audited(town(20, 20, POP=people), districts=5, tolerance=0, stop={"bursts": 1})
    assert result.frontier[0][0][0] == 0


def test_a_start_that_does_not_exist_is_given_up_with_the_nearest_deviation():
    # Nine equal units part at best into four and five.
    square = town(3, 3, POP=[20] * 9).graph
    with pytest.raises(SearchFailed, match=r"deviates by 0\.111\. Raise `tolerance`"):
        run_out(Run(problem_on(square, districts=2, tolerance=0.1), 0))


def overdue(problem):
    """A run that has used far more than its seconds before its first round."""
    fresh = Run(problem, 0).checkpoint()
    return Run(problem, 0, replace(fresh, progress=replace(fresh.progress, cpu_seconds=60)))


def test_balancing_ends_with_the_runs_seconds():
    square = town(3, 3, POP=[20] * 9).graph
    with pytest.raises(SearchFailed, match="Raise `seconds`"):
        run_out(overdue(problem_on(square, districts=2, tolerance=0.1, stop={"seconds": 1})))


def test_a_run_that_is_out_of_time_keeps_the_starts_that_are_balanced():
    column = np.arange(64) % 8
    graph = town(8, 8, POP=[20] * 64, EVEN=column // 4, LOPSIDED=column // 7).graph
    problem = problem_on(graph, "LOPSIDED", "EVEN", districts=2, stop={"seconds": 1})
    last = run_out(overdue(problem))
    assert (len(last.plans), last.stop_reason) == (1, "seconds")
    assert [notice.code for notice in last.warnings] == ["starts_cut_short"]
