import dataclasses
import re

import numpy as np
import pytest

from burstfront.errors import InvalidRequest
from burstfront.maps.graph import Column, DualGraph
from burstfront.plan import Plan
from burstfront.search.bounds import score_limits
from burstfront.spec.checks import check_request
from burstfront.spec.request import SearchRequest, parse


def numbers(*values):
    return Column([None if np.isnan(each) else str(each) for each in values], np.array(values))


ROW = DualGraph(
    unit_ids=list("abcdef"),
    population=np.array([10.0, 10, 10, 10, 20, 0]),
    edges=np.array([(unit, unit + 1) for unit in range(5)], np.int32),
    columns={
        "VAP": numbers(1.0, 2, 3, 4, 5, 6),
        "GAPS": numbers(1, np.nan, 3, 4, 5, np.nan),
        "HUGE": numbers(1e308, 1e308, 3, 4, 5, 6),
        "CODED": numbers(50.0, -999, -2, 40, 50, 60),
        "MARGIN": numbers(50.0, -990, -2, 40, 50, 60),
        "HALVES": numbers(0.5, 0, 0, 0, 0, 0),
        "TOWN": Column(["1", "1", "1", "n/a", "x", "x"], None),
        "COAST": Column(list("xxxxyy"), None),
        "BLANK": Column(["NA", *[None] * 5], None),
        "OLD": Column([*"AABBC", None], None),
    },
)
EVEN = Plan((1, 2, 3), np.array([0, 0, 1, 1, 2, 2], np.int16))
UNEVEN = Plan((1, 2, 3), np.array([0, 1, 1, 1, 2, 2], np.int16))
ROLES = [("objectives", {"goal": "min"}), ("constraints", {"min": 0}), ("measures", {})]
FROM_A_START = {"start": [{"column": "OLD"}]}


def check(starts=(), graph=ROW, **fields):
    defaults = {"districts": 3, "objectives": [{"criterion": "cut_edges"}]}
    check_request(graph, parse(SearchRequest, defaults | fields), starts, score_limits)


def refusal(*arguments, **fields):
    with pytest.raises(InvalidRequest) as caught:
        check(*arguments, **fields)
    [error] = caught.value.errors
    return error


def formula(text):
    return {"criterion": "formula", "district": text, "aggregate": "sum"}


@pytest.mark.parametrize(
    ("criterion", "field", "words"),
    [
        ({"criterion": "splits", "column": "TOWNS"}, "column", "TOWN'"),
        ({"criterion": "splits", "column": "BLANK"}, "column", "blank for every unit"),
        ({"criterion": "group_share", "group": ["VAP", "vap"]}, "group", "twice"),
        ({"criterion": "group_share", "group": ["VAP", "GAPS"]}, "group/1", "b, f"),
        ({"criterion": "seats", "votes": [["VAP", "VAP"], ["VAP", "X"]]}, "votes/1/1", "no column"),
        ({"criterion": "status_quo", "column": "GAPS"}, "column", "units: b."),
        ({"criterion": "group_share", "group": "TOWN"}, "group", "e ('x')"),
        ({"criterion": "group_share", "group": "VAP", "total": "GAPS"}, "total", "b, f"),
        ({"criterion": "group_share", "group": "VAP", "rank": 4}, "rank", "1 to 3"),
        ({"criterion": "seats", "votes": ["VAP", "HUGE"]}, "votes/1", "too large"),
        ({"criterion": "seats", "votes": ["CODED", "VAP"]}, "votes/0", "units: b. Replace"),
        ({"criterion": "incumbent_pairs", "column": "HALVES"}, "column", "not a count"),
        ({"criterion": "reock"}, "criterion", "shapes"),
        ({"criterion": "polsby_popper"}, "criterion", "areas"),
        (formula("VAP / area"), "criterion", "areas"),
        (formula("vap / VAPP"), "district", "character 7"),
        (
            {"criterion": "weighted_sum", "terms": [formula("X") | {"weight": 1}]},
            "terms/0/district",
            "character 1",
        ),
    ],
)
def test_a_criterion_that_the_map_cannot_serve_is_refused(criterion, field, words):
    for place, extra in ROLES:
        error = refusal(**{place: [criterion | extra]})
        assert error.pointer == f"/{place}/0/{field}"
        assert words in error.detail


def test_a_formula_may_read_negative_numbers():
    check(constraints=[formula("MARGIN") | {"min": 0}])


def test_only_the_faulty_objective_is_refused():
    objectives = [
        {"criterion": "core_retention", "column": "old"},
        {"criterion": "group_share", "group": "vap", "rank": 3},
        {"criterion": "reock"},
    ]
    error = refusal([EVEN], objectives=objectives, freeze=["3"], **FROM_A_START)
    assert error.pointer == "/objectives/2/criterion"


@pytest.mark.parametrize(
    ("people", "fields", "pointer", "words", "least"),
    [
        ([10, 10, 10, 10, 20, 0], {"districts": 4}, "/tolerance", "e (20)", 1 / 3),
        ([1, 1, 1, 1, 2, 1], {}, "/tolerance", "Whole people", 2 / 7),
        ([10, 10, 10, 10, 20, 0], {"keep_together": "town"}, "/keep_together", "1 (30)", 0.5),
    ],
)
def test_the_tolerance_offered_is_the_smallest_that_passes(people, fields, pointer, words, least):
    graph = dataclasses.replace(ROW, population=np.array(people, float))
    error = refusal(graph=graph, **fields)
    assert error.pointer == pointer
    assert words in error.detail
    offered = float(re.search(r"could work is (0\.\d+)", error.detail)[1])
    assert offered == pytest.approx(least, rel=1e-3)
    check(graph=graph, tolerance=offered, **fields)


@pytest.mark.parametrize(
    ("starts", "fields", "pointer", "words"),
    [
        ([], {"districts": 7}, "/districts", "at most 6"),
        ([], {"keep_together": "COAST"}, "/keep_together", "2 regions"),
        ([EVEN], {"districts": 2, **FROM_A_START}, "/start/0", "has 3 districts"),
        ([EVEN], {"freeze": [9], **FROM_A_START}, "/freeze/0", "1, 2, 3"),
        ([EVEN], {"freeze": [1, 2], **FROM_A_START}, "/freeze", "two districts"),
        ([UNEVEN], {"freeze": [2], **FROM_A_START}, "/freeze", "District 2 is outside"),
    ],
)
def test_an_impossible_request_is_refused(starts, fields, pointer, words):
    error = refusal(starts, **fields)
    assert error.pointer == pointer
    assert words in error.detail


def test_no_tolerance_is_offered_that_a_request_could_not_have():
    error = refusal(graph=dataclasses.replace(ROW, population=np.array([1.0, 1, 1, 1, 20, 0])))
    assert "No tolerance is wide enough, so use fewer districts" in error.detail


def test_people_whom_frozen_districts_wall_in_must_make_whole_districts():
    start = Plan((1, 2, 3, 4), np.array([0, 1, 2, 2, 3, 3], np.int16))
    graph = dataclasses.replace(ROW, population=np.array([16.0, 20, 10, 12, 11, 11]))
    fields = {"graph": graph, "districts": 4, "freeze": [2], **FROM_A_START}
    error = refusal([start], **fields)
    assert error.pointer == "/freeze"
    assert "wall in 16 people" in error.detail
    assert "They live in: a." in error.detail
    check([start], tolerance=0.2, **fields)
