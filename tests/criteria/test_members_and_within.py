"""Districts with several members, and districts nested in regions, with every other rule."""

import numpy as np
import pytest

from burstfront.errors import InvalidRequest
from tests.criteria.audit import audited
from tests.criteria.samples import CRITERIA, SEARCHES
from tests.criteria.searching import named
from tests.criteria.towns import town

Y, X = np.divmod(np.arange(96), 12)
TOWN = town(
    8,
    12,
    POP=np.random.default_rng(1).integers(90, 110, 96),
    # The west has a third of the people, and is named last.
    SIDE=np.where(X < 4, "west", "east"),
    # Districts for 2, 1, 1 and 2 members.
    WIDE=np.array(list("aaaabbccdddd"))[X],
    ROWS=Y * 6 // 8,
)
MEMBERS = {"districts": 4, "members": [2, 1, 1, 2]}
WITHIN = {"districts": 6, "within": "SIDE"}
RULES = {"members": MEMBERS, "within": WITHIN, "both": MEMBERS | {"within": "SIDE"}}
JOB = {"tolerance": 0.1, "stop": {"bursts": 20}}


@pytest.fixture(params=["hybrid", "bursts", "sample-flip"])
def job(request):
    return JOB | SEARCHES[request.param]


@pytest.mark.parametrize("rules", RULES)
def test_every_criterion_is_scored_in_plans_that_keep_the_rules(job, rules):
    objectives = named(list(CRITERIA.values())[list(RULES).index(rules) :: 3])
    result = audited(TOWN, objectives=objectives, max_plans=20, **job | RULES[rules])
    assert len(result.frontier) > 1


@pytest.mark.parametrize("rules", RULES)
def test_frozen_districts_and_whole_regions_hold(job, rules):
    start, frozen = ("STRIPS", [6]) if rules == "within" else ("WIDE", ["b"])
    job |= RULES[rules] | {"objectives": [CRITERIA["group_share"]]}
    for more in ({"freeze": frozen}, {"keep_together": "COUNTY"}):
        result = audited(TOWN, start, **job | more | {"stop": {"bursts": 60}})
        assert not {"start_repaired"} & {*result.warnings}
        assert result.frontier[0][0] >= result.problem.start_scores[0]


def test_nested_districts_are_numbered_region_by_region(job):
    for _, assignment in audited(TOWN, scored=0, **job | WITHIN).frontier:
        assert {assignment[f"u{unit}"] for unit in np.flatnonzero(X < 4)} == {5, 6}


def test_a_start_that_crosses_regions_is_repaired(job):
    [warning] = audited(TOWN, "ROWS", **job | WITHIN).notices
    assert "across a border of `within`: 0, 1, 2, 3, 4, 5" in warning.detail


def test_a_start_whose_members_are_in_another_order_is_told_the_right_one(job):
    result = audited(TOWN, "WIDE", **job | MEMBERS | {"members": [1, 1, 2, 2]})
    assert "if `members` were [2, 1, 1, 2]" in result.notices[0].detail


def test_a_frozen_district_may_not_cross_a_region():
    with pytest.raises(InvalidRequest, match="are across a border of `within`: 1"):
        audited(TOWN, "ROWS", freeze=[1], **JOB | WITHIN | {"tolerance": 0.6})


def test_cities_are_kept_together_and_the_country_between_them_is_free(job):
    audited(TOWN, districts=2, keep_together="CITY", **job)


def test_water_that_the_outer_plan_left_out_is_no_region():
    outer = np.where(X < 6, "01", "02")
    outer[0] = "ZZ"
    lake = town(8, 12, POP=[0] + [100] * 95, SENATE=outer)
    assert audited(lake, districts=4, within="SENATE", scored=0, **JOB).frontier
