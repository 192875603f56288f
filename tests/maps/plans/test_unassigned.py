"""Units that a plan leaves unassigned make no district and no split."""

import numpy as np
import pytest

from burstfront.maps.plans import plan_column, plan_from_assignment
from tests.maps.files import HALVES, IDS, refusal, warnings_of

EMPTY, NEARLY_EMPTY = 3, 6


def plan_of(graph, changes, labels=HALVES, **options):
    assignment = {unit: changes.get(number, labels[number]) for number, unit in enumerate(IDS)}
    plan, notices = plan_from_assignment(graph, assignment, **options)
    return plan, warnings_of(notices)


@pytest.mark.parametrize(
    "label", [-1, "-1.0", -999, 0, "00", 99, 998, "Un", "Water", "19ZZ", "<Null>"]
)
def test_a_placeholder_on_empty_units_is_no_district(graph, label):
    plan, warnings = plan_of(graph, {EMPTY: label})
    assert (plan.labels, plan.unassigned) == ((1, 2), (EMPTY,))
    assert IDS[EMPTY] in warnings["empty_units_attached"]
    assert plan_column(plan).text[EMPTY] is None


def test_minus_one_where_people_live_is_refused(graph):
    assert f"people live: {IDS[0]}." in refusal(plan_of, graph, {0: -1})


def test_zero_is_a_district_where_it_is_as_populous_as_the_others(graph):
    plan, warnings = plan_of(graph, {}, [half - 1 for half in HALVES])
    assert (plan.labels, warnings) == ((0, 1), {})


def test_zero_with_a_few_people_is_doubted_and_the_count_of_districts_decides(graph):
    plan, warnings = plan_of(graph, {NEARLY_EMPTY: 0})
    assert plan.labels == (0, 1, 2) and "district_label_doubtful" in warnings
    assert "label 0 means no district" in refusal(plan_of, graph, {NEARLY_EMPTY: 0}, districts=2)
    assert plan_of(graph, {EMPTY: 0}, districts=3)[0].labels == (0, 1, 2)
    assert "Lake" in plan_of(graph, {EMPTY: "Lake"})[1]["district_label_doubtful"]
    assert plan_of(graph, {EMPTY: "Lake"}, districts=2)[0].labels == (1, 2)


def test_labels_that_look_alike_are_reported(graph):
    assert "01 and 1" in plan_of(graph, {0: "01"})[1]["district_label_doubtful"]


@pytest.mark.parametrize(("county", "expected"), [(0, 1), (1, 2)])
def test_an_unassigned_unit_joins_the_district_of_its_own_county(graph, county, expected):
    rows = [1] * 4 + [2] * 8
    counties = np.array([0, 0, 0, county] + [1] * 8)
    plan, _ = plan_of(graph, {EMPTY: "ZZ"}, rows, regions=[counties])
    assert plan.labels[plan.assignment[EMPTY]] == expected
