"""Values against what a criterion can mean, and regions against their districts."""

import re

import numpy as np
import pytest

from burstfront.errors import InvalidRequest
from burstfront.search.bounds import score_limits
from burstfront.spec.checks import check_request
from burstfront.spec.request import SearchRequest, parse
from tests.criteria.towns import town

UNITS = np.arange(12)
GRAPH = town(
    1,
    12,
    POP=[101] + [100] * 11,
    OVER=np.where(UNITS == 4, 130, 20),
    SHARE=UNITS / 20,
    REST=1 - UNITS / 20,
    WEST=np.where(UNITS < 4, 90, 0),
    ZERO=0 * UNITS,
    HOMES=UNITS % 2,
    UNEVEN=np.where(UNITS < 5, "small", "large"),
    HALVES=UNITS // 6,
    SPELT=["Do\u00f1a Ana"] * 6 + ["DO\u00d1A\u00a0ANA"] * 6,
    PAIRS=UNITS // 2,
    CODED=UNITS // 6 - 1,
    ENDS=np.where(abs(UNITS - 5.5) > 4, "ends", "middle"),
    SOME=np.where(UNITS < 3, "", "x"),
).graph
VOTES = {"votes": ["A", "B"]}


def check(is_new=True, **fields):
    request = parse(SearchRequest, {"districts": 4} | fields)
    return check_request(GRAPH, request, [], score_limits, is_new)


def refusal(**fields):
    with pytest.raises(InvalidRequest) as caught:
        check(**fields)
    [error] = caught.value.errors
    return error


@pytest.mark.parametrize(
    ("criterion", "field", "value", "nearest", "words"),
    [
        (
            {"criterion": "polsby_popper"},
            "min",
            30,
            1,
            "between 0 and 1. Shares are fractions: did you mean 0.3?",
        ),
        ({"criterion": "reock", "aggregate": "inverse_mean"}, "max", 0.5, 1, "at least 1"),
        ({"criterion": "group_share", "group": "GROUP"}, "min", 55, 1, "did you mean 0.55?"),
        ({"criterion": "efficiency_gap", **VOTES}, "max", -0.1, 0, "between 0 and 0.5"),
        ({"criterion": "opportunity_districts", "group": "WEST"}, "min", 3, 2, "between 0 and 2"),
        ({"criterion": "seats", **VOTES}, "min", 5, 4, "between 0 and 4"),
        ({"criterion": "population_range", "unit": "people"}, "max", 0, 1, "0 or less"),
        ({"criterion": "population_deviation"}, "max", 0, 0.00249792, "and 0.01"),
        ({"criterion": "splits", "column": "UNEVEN", "count": "most"}, "max", 2, 3, "between 3"),
        ({"criterion": "splits", "column": "UNEVEN"}, "max", 0, 2, "`splits`"),
        ({"criterion": "incumbent_pairs", "column": "HOMES"}, "max", 0, 2, "at least 2"),
    ],
)
def test_a_limit_that_no_plan_meets_is_refused_with_one_that_passes(
    criterion, field, value, nearest, words
):
    error = refusal(constraints=[criterion | {field: value}])
    assert error.pointer == f"/constraints/0/{field}"
    assert words in error.detail
    assert error.detail.endswith(f"could work is {nearest}.")
    check(constraints=[criterion | {field: nearest}])

    aimed = {"objectives": [criterion | {"name": "a/b"}], "stop": {"targets": {"a/b": value}}}
    if value in (0, 2, 3):  # On the criterion's scale, so the search can go as far as it gets.
        [warning] = check(**aimed)
        assert warning.code == "target_out_of_reach" and warning.detail.endswith(f"is {nearest}.")
    else:
        assert refusal(**aimed).pointer == "/stop/targets/a~1b"
    assert check(is_new=False, **aimed) == []


def test_regions_that_fill_no_whole_districts_force_splits_though_each_is_small():
    limit = {"criterion": "splits", "column": "PAIRS", "count": "pieces"}
    assert refusal(constraints=[limit | {"max": 1}]).detail.endswith("could work is 2.")
    check(constraints=[limit | {"max": 2}])


@pytest.mark.parametrize(
    ("criterion", "code"),
    [("splits", "region_label_doubtful"), ("core_retention", "district_label_doubtful")],
)
def test_a_code_for_nowhere_that_is_counted_gets_a_warning(criterion, code):
    [warning] = check(objectives=[{"criterion": criterion, "column": "CODED"}])
    assert warning.code == code and "-1 counts as" in warning.detail


def test_regions_that_look_alike_get_a_warning():
    [warning] = check(within="SPELT")
    assert warning.code == "region_label_doubtful" and "and Do\u00f1a Ana." in warning.detail


def test_a_count_cannot_lie_between_two_whole_numbers():
    error = refusal(constraints=[{"criterion": "seats", "min": 1.2, "max": 1.8, **VOTES}])
    assert "The nearest are 1 and 2" in error.detail


@pytest.mark.parametrize(
    ("criterion", "code", "words"),
    [
        ({"criterion": "group_share", "group": "OVER"}, "group_exceeds_total", "units: u4."),
        ({"criterion": "group_share", "group": ["OVER", "POP"]}, "group_exceeds_total", "u0, u1"),
        ({"criterion": "group_share", "group": "SHARE"}, "shares_for_counts", "give counts"),
        ({"criterion": "seats", "votes": ["SHARE", "REST"]}, "shares_for_counts", "add up to"),
        ({"criterion": "seats", "votes": ["A", "ZERO"]}, "column_of_zeros", "'ZERO'"),
        ({"criterion": "seats", "votes": ["A", "a"]}, "votes_are_equal", "tie"),
        ({"criterion": "splits", "column": "ID"}, "regions_are_units", "'ID'"),
        ({"criterion": "population_deviation", "max": 5}, "limit_has_no_effect", "mean 0.05?"),
        ({"criterion": "population_range", "max": 0.1}, "limit_has_no_effect", "`tolerance`"),
        ({"criterion": "mean_median", "max": 7, **VOTES}, "limit_has_no_effect", "mean 0.07?"),
    ],
)
def test_what_was_probably_not_meant_gets_a_warning(criterion, code, words):
    [warning] = check(constraints=[{"min": 0} | criterion])
    assert warning.code == code
    assert words in warning.detail


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (
            {"within": "UNEVEN"},
            "regions: small (501 people, or 1.67 times one member's ideal), large",
        ),
        ({"within": "HALVES", "districts": 3, "members": [1, 1, 4]}, "regions: "),
        ({"within": "HALVES", "districts": 3, "tolerance": 0.3}, "do not add up to 3"),
    ],
)
def test_regions_that_no_districts_fit_are_refused_with_a_tolerance_that_passes(fields, words):
    error = refusal(**fields)
    assert error.pointer == "/within"
    assert words in error.detail
    offered = float(re.search(r"could work is (0\.\d+)", error.detail)[1])
    check(**fields | {"tolerance": offered})
    refusal(**fields | {"tolerance": offered * 0.99})


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"within": "ENDS"}, "ends (its separate part with the unit u10 has 200 people"),
        ({"within": "SOME"}, "where people live: u0, u1, u2."),
        ({"within": "HALVES", "districts": 2}, "nothing to draw"),
        ({"within": "UNEVEN", "keep_together": "STRIPS"}, "cross a border of 'UNEVEN': 3."),
    ],
)
def test_regions_that_cannot_hold_districts_are_refused(fields, words):
    error = refusal(**fields)
    assert error.pointer == "/within"
    assert words in error.detail


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"members": [1, 2]}, "/members"),
        ({"members": [1, 1, 0, 1]}, "/members/2"),
        ({"measures": [{"criterion": "reock"}] * 2}, "/measures/1/name"),
        ({"measures": [{"criterion": "reock", "min": 0.2}]}, "/measures/0/min"),
        ({"measures": [{"criterion": "reock", "resolution": 0.1}]}, "/measures/0/resolution"),
        ({"objectives": [{"criterion": "reock", "resolution": 0}]}, "/objectives/0/resolution"),
    ],
)
def test_a_malformed_rule_is_refused(fields, pointer):
    assert refusal(**fields).pointer == pointer


def test_measures_and_constraints_all_have_their_own_names():
    splits = {"criterion": "splits", "column": "COUNTY"}
    constraints = [splits | {"max": 3}, splits | {"count": "most", "max": 2}]
    fields = {"districts": 2, "measures": [splits], "constraints": constraints}
    measured = parse(SearchRequest, fields).measured()
    assert [(each.name, each.count) for each in measured] == [
        ("splits", "regions"),
        ("splits_2", "most"),
    ]


def test_two_constraints_on_one_score_must_leave_room():
    cuts = {"criterion": "cut_edges"}
    error = refusal(constraints=[cuts | {"max": 3}, cuts | {"min": 4, "name": "long"}])
    assert error.pointer == "/constraints/1/min" and "at most 3" in error.detail
    check(constraints=[cuts | {"max": 3}, cuts | {"min": 3}])
