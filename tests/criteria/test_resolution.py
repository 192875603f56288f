"""Scores in the same step of an objective's `resolution` make no trade-off."""

from types import SimpleNamespace

import numpy as np
import pytest

from burstfront.search.archive.frontier import dominators, merge_runs
from burstfront.search.archive.hypervolume import Axis
from tests.criteria.audit import audited
from tests.criteria.samples import CRITERIA
from tests.criteria.towns import town

TOWN = town(8, 8)
STEPS = [0.02, 0.05]
OBJECTIVES = [
    CRITERIA[name] | {"resolution": step}
    for name, step in zip(("deviation", "group_share"), STEPS, strict=True)
]
JOB = {"districts": 4, "tolerance": 0.2, "objectives": OBJECTIVES}


@pytest.mark.parametrize("method", ["hybrid", "short_bursts", "sample"])
def test_no_plan_is_as_good_as_another_in_every_step_and_scores_are_exact(method):
    coarse = audited(TOWN, method=method, stop={"bursts": 60}, **JOB).frontier
    steps = np.floor(np.array([scores for scores, _ in coarse]) / STEPS) * [1, -1]
    assert (steps[:, None] <= steps).all(axis=2).sum() == len(steps)


def test_a_target_inside_a_step_is_met_exactly():
    objectives = [CRITERIA["deviation"] | {"resolution": 0.5}]
    stop = {"targets": {"population_deviation": 0.005}, "bursts": 2_000}
    result = audited(TOWN, "STRIPS", **JOB | {"objectives": objectives, "stop": stop})
    assert result.last.stop_reason == "targets"
    assert result.frontier[0][0][0] <= 0.005 < result.problem.start_scores[0][0]


def test_runs_are_merged_by_steps_and_the_better_exact_score_is_kept():
    scores = {"a": (0.31, 5), "b": (0.39, 5), "c": (0.3, 4), "d": (0.29, 4), "e": (0.41, 6)}
    a, b, c, d, e = (SimpleNamespace(id=name, scores=each) for name, each in scores.items())
    axes = [Axis(1, 0, False, 0.1), Axis(0, 9, False)]
    assert merge_runs([[a, d], [b, c, e]], axes, 9).plans == [e, c]
    assert merge_runs([[a], [b]], axes, 9).plans == [b]
    assert dominators([b], axes, [a.scores]) == [([], [])]
    with_target = [axes[0]._replace(target=0.35), axes[1]]
    assert merge_runs([[b], [c]], with_target, 9).plans == [b, c]
