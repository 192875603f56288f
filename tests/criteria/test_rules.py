"""Starts, constraints that cannot be met, `keep_together`, `freeze`, stop rules and `max_plans`."""

import re

import numpy as np
import pytest

from burstfront.errors import SearchFailed
from tests.criteria.audit import audited
from tests.criteria.samples import CRITERIA, SEARCHES
from tests.criteria.towns import town

Y, X = np.divmod(np.arange(64), 8)
TOWN = town(
    8,
    8,
    NAMED=np.array(["West", "01", "Ward 3", "=East"])[X // 2],
    SQUARES=Y // 4 * 2 + X // 4 + 11,
    LOPSIDED=np.minimum(X, 3),
    SCATTERED=(X + Y) % 4,
    # One region is the two ends of the first row, and the others are single units.
    EXCLAVE=np.where((Y == 0) & (X == 7), 0, np.arange(64)),
)
JOB = {"districts": 4, "tolerance": 0.15, "stop": {"bursts": 60}}


@pytest.fixture(params=SEARCHES)
def job(request):
    return JOB | SEARCHES[request.param]


@pytest.mark.parametrize(
    ("start", "cause"), [("LOPSIDED", "outside the tolerance"), ("SCATTERED", "in several pieces")]
)
def test_an_invalid_start_is_repaired_and_scored_as_given(job, start, cause):
    result = audited(TOWN, start, **job)
    [warning] = result.notices
    assert warning.code == "start_repaired"
    assert cause in warning.detail
    people = TOWN.reference.table.groupby(start)["POP"].sum()
    assert result.problem.start_scores[0][0] == pytest.approx(max(abs(people / people.mean() - 1)))


def test_every_start_is_matched_or_beaten_under_the_first_ones_labels(job):
    result = audited(TOWN, "NAMED", "SQUARES", **job | {"stop": {"bursts": 1}})
    assert not result.warnings
    for deviation, shape in result.problem.start_scores:
        assert any(found[0] <= deviation and found[1] >= shape for found, _ in result.frontier)


def test_frozen_districts_and_whole_regions_hold_while_the_rest_moves(job):
    for rules in ({"freeze": ["West"]}, {"keep_together": "COUNTY", "tolerance": 0.3}):
        result = audited(TOWN, "NAMED", objectives=[CRITERIA["group_share"]], **job | rules)
        assert result.frontier[0][0] > result.problem.start_scores[0]
    audited(TOWN, "NAMED", "SQUARES", freeze=["=East"], keep_together="COUNTY", **job)


@pytest.mark.parametrize("starts", [[], ["SCATTERED"]])
def test_regions_are_made_whole(job, starts):
    audited(TOWN, *starts, keep_together="COUNTY", **job)


def test_a_region_in_two_parts_is_kept_together(job):
    audited(TOWN, "STRIPS", keep_together="EXCLAVE", until=any, **job | {"stop": {"bursts": 1_000}})


def test_an_unmet_constraint_is_named_with_the_nearest_value(job):
    constraints = [
        {"criterion": "polsby_popper", "min": 0.01},
        {"criterion": "cut_edges", "name": "short borders", "max": 5},
    ]
    with pytest.raises(SearchFailed) as caught:
        audited(TOWN, "STRIPS", constraints=constraints, **job)
    message = str(caught.value)
    assert "polsby_popper" not in message
    # Four squares have 16 cut edges, and the start has 24.
    assert 16 <= int(re.search(r"`short borders` is (\d+) and must be at most 5", message)[1]) < 24


def test_a_run_stops_at_the_first_rule_reached(job):
    def last(**stop):
        return audited(TOWN, "STRIPS", scored=0, **job | {"stop": stop}).last

    counted = last(bursts=7, stall=50, seconds=600, targets={"polsby_popper": 0.99})
    assert (counted.stop_reason, counted.progress.bursts) == ("bursts", 7)

    timed = last(seconds=0.02, bursts=10**9)
    assert timed.stop_reason == "seconds"
    assert timed.progress.cpu_seconds >= 0.02

    stalled = last(stall=25)
    assert stalled.stop_reason == "stall"
    before = last(bursts=[stalled.progress.bursts - 25])
    assert {plan.scores for plan in before.plans} == {plan.scores for plan in stalled.plans}

    aimed = last(targets={"population_deviation": 0.02, "polsby_popper": 0.15}, bursts=10_000)
    assert aimed.stop_reason == "targets"
    assert any(plan.scores[0] <= 0.02 and plan.scores[1] >= 0.15 for plan in aimed.plans)


def test_thinning_never_loses_an_objectives_best_plan(job):
    objectives = [CRITERIA[name] for name in ("polsby_popper", "group_share", "partial")]
    job |= {"objectives": objectives, "max_plans": 3, "scored": 0}
    # A longer run continues a shorter one.
    runs = [audited(TOWN, **job | {"stop": {"bursts": count}}).last for count in (10, 30, 60)]
    best = [np.max([plan.scores for plan in run.plans], axis=0) for run in runs]
    assert runs[-1].thinned
    assert (np.diff(best, axis=0) >= 0).all()
