"""Every criterion steers every kind of search, as an objective and as a constraint."""

import pytest

from burstfront.maps.plans import plan_from_column
from burstfront.spec.catalogue import CRITERIA as CATALOGUE
from tests.criteria.audit import audited
from tests.criteria.samples import CRITERIA, EVERY_CRITERION, SEARCHES
from tests.criteria.searching import named, report_on
from tests.criteria.towns import town

TOWN = town(8, 8, empty=0.15, enclaves=3)
JOB = {"districts": 4, "tolerance": 0.11, "stop": {"bursts": 30}}
# The start has straight strips, whole counties and its own cores: it can only lose on these.
GOALS = dict.fromkeys(["convex_hull", "status_quo", "core_retention"], "min") | dict.fromkeys(
    ["splits", "multi", "pieces", "incumbent_pairs", "partisan_bias", "weighted_sum"], "max"
)
GOALS |= {"even_bias": "max", "spread": "min", "runner_up": "min"}
GOALS |= {"margin": "min", "raggedness": "min", "plurality": "max", "seats": "min"}


def start_score(criterion):
    report = report_on(
        TOWN.graph, plan_from_column(TOWN.graph, "STRIPS")[0], [criterion], tolerance=0.11
    )
    return report.scores[criterion["criterion"]]


def test_the_samples_cover_the_catalogue():
    assert {each["criterion"] for each in EVERY_CRITERION.values()} == {*CATALOGUE}


@pytest.mark.slow
@pytest.mark.parametrize("name", CRITERIA)
def test_every_search_reaches_a_better_score_as_objective_and_as_constraint(name):
    criterion = CRITERIA[name]
    objective = criterion | ({"goal": GOALS[name]} if name in GOALS else {})
    job = JOB | {"objectives": [objective]}
    result = audited(TOWN, "STRIPS", **job | {"stop": {"bursts": 100}})
    [((best,), _)], start = result.frontier, start_score(criterion)
    is_rising = result.problem.request.objectives[0].goal == "max"
    assert best > start if is_rising else best < start

    better = start + (best - start) / 10
    stop = {"targets": {criterion["criterion"]: better}, "bursts": 5_000}
    constraint = criterion | {"min" if is_rising else "max": better}
    # All methods share a criterion's score, so each criterion tries half of them.
    turn = list(CRITERIA).index(name) % 2
    for kind in ["hybrid", *list(SEARCHES)[1 + turn :: 2]]:
        search = SEARCHES[kind]
        reason = audited(TOWN, "STRIPS", **job | search | {"stop": stop}).last.stop_reason
        # Unguided flips may never come back to so compact a plan as the start.
        assert reason == "targets" or "chain" in search, kind
        limited = JOB | search | {"constraints": [constraint], "stop": {"bursts": 1_000}}
        audited(TOWN, "STRIPS", until=any, **limited)


@pytest.mark.parametrize("rule", [{}, {"keep_together": "COUNTY"}])
def test_a_plan_meets_limits_that_are_its_own_scores(rule):
    limits = [each | dict.fromkeys(["min", "max"], start_score(each)) for each in CRITERIA.values()]
    for some in (limits[::2], limits[1::2]):
        result = audited(TOWN, "STRIPS", constraints=some, **JOB | rule | {"stop": {"bursts": 1}})
        assert [scores for scores, _ in result.frontier] == result.problem.start_scores


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("first", [0, 1, 2])
def test_criteria_combine(search, first):
    objectives = named(list(CRITERIA.values())[first::3])
    job = JOB | SEARCHES[search] | {"stop": {"bursts": 100}}
    result = audited(TOWN, objectives=objectives, max_plans=40, **job)
    assert len(result.frontier) > 5


@pytest.mark.parametrize("method", ["hybrid", "short_bursts"])
@pytest.mark.parametrize(
    "constant",
    [
        CRITERIA["mean_median"],
        {"criterion": "formula", "district": "POP / 7", "aggregate": "sum", "goal": "min"},
    ],
)
def test_rounding_is_no_trade_off(constant, method):
    job = JOB | {"districts": 2, "method": method, "stop": {"bursts": 5}}
    result = audited(TOWN, objectives=[CRITERIA["deviation"], constant], scored=0, **job)
    assert len(result.frontier) == 1
