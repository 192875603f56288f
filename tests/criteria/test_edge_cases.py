"""Ties, empty districts and undefined arithmetic, with answers worked out by hand."""

from dataclasses import replace
from math import atan, pi

import numpy as np
import pytest
from scipy.special import ndtr

from burstfront.maps.graph import Column, DualGraph
from burstfront.plan import Plan
from tests.criteria.searching import named, report_on
from tests.criteria.towns import town

VOTES = {"votes": ["A", "B"]}
NO_VOTES = {"votes": ["ZERO", "ZERO"]}
SHARE = {"group": "A", "total": "BOTH"}


def numbers(*values):
    return Column([str(value) for value in values], np.array(values, float))


# One unit per district: a win by 55 to 45, a tie, no votes, and a loss by 10 to 30.
ROW = DualGraph(
    unit_ids=list("abcd"),
    population=np.array([10.0, 10, 0, 20]),
    edges=np.array([(0, 1), (1, 2), (2, 3)], np.int32),
    columns={
        "A": numbers(55, 20, 0, 10),
        "B": numbers(45, 20, 0, 30),
        "BOTH": numbers(100, 40, 0, 40),
        "ZERO": numbers(0, 0, 0, 0),
        "OLD": Column(["x", "x", None, "y"], None),
        "CITY": Column(["Elm", None, None, "NA"], None),
        "HALF": Column(["p", "p", "q", "q"], None),
        "ENDS": Column(["e", "m", "m", "e"], None),
    },
)
APART = Plan((1, 2, 3, 4), np.arange(4, dtype=np.int16))


def score(criterion, plan=APART, **options):
    return report_on(ROW, plan, [{"criterion": criterion, **options}]).scores[criterion]


@pytest.mark.parametrize(
    ("criterion", "options", "expected"),
    [
        ("seats", VOTES, 1),
        ("competitive_districts", VOTES | {"margin": 0}, 1),
        ("competitive_districts", VOTES | {"margin": 0.25}, 3),
        ("competitive_districts", VOTES, 2),
        ("efficiency_gap", VOTES | {"signed": True}, (40 - 20 + 0) / 180),
        ("mean_median", VOTES | {"signed": True}, 0.5 - 0.45),
        ("partisan_bias", VOTES | {"signed": True}, 0.25),
        ("efficiency_gap", NO_VOTES, 0),
        ("mean_median", NO_VOTES, 0),
        ("group_share", SHARE | {"rank": 4}, 0),
        ("opportunity_districts", SHARE, 2),
        ("opportunity_districts", SHARE | {"threshold": 0.55}, 1),
        ("opportunity_districts", SHARE | {"partial": True}, 2.25),
        ("opportunity_districts", SHARE | {"partial": True, "threshold": 0}, 4),
        ("splits", {"column": "A"}, 0),
        ("splits", {"column": "ENDS"}, 2),
        ("core_retention", {"column": "OLD"}, 0.75),
        ("status_quo", {"column": "OLD"}, 1 - 0.5 / 4),
        ("incumbent_pairs", {"column": "A"}, 54 + 19 + 9),
        ("population_deviation", {}, 1),
        ("population_deviation", {"unit": "people"}, 10),
        ("population_range", {"unit": "people"}, 20),
        ("opportunity_districts", SHARE | {"strict": True}, 1),
        ("opportunity_districts", SHARE | {"strict": True, "partial": True}, 1.5),
        ("opportunity_districts", {"group": ["A", "B"], "total": "BOTH", "threshold": 1}, 3),
        ("splits", {"column": "CITY", "count": "pieces"}, 0),
        ("splits", {"column": "HALF", "populated": True}, 1),
        ("splits", {"column": "HALF", "count": "most"}, 2),
        ("splits", {"column": "HALF", "count": "excess"}, 0),
        ("splits", {"column": "ENDS", "count": "excess"}, 1),
        ("splits", {"column": "ENDS", "count": "people"}, 10),
        ("seats", {"votes": [["A", "B"], ["BOTH", "B"], ["B", "BOTH"]]}, 4 / 3),
        ("proportionality", VOTES | {"signed": True}, 1 / 4 - 85 / 180),
        ("proportionality", NO_VOTES, 0),
        ("partisan_bias", VOTES | {"signed": True, "at": "even"}, 0.25),
        ("declination", VOTES | {"signed": True}, (atan(2 / 9) - atan(0.4)) * 2 / pi),
        ("declination", {"votes": ["B", "BOTH"], "signed": True}, -1),
        ("declination", NO_VOTES, 0),
    ],
)
def test_an_edge_case_has_its_documented_score(criterion, options, expected):
    assert score(criterion, **options) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("A / ZERO", 0),
        ("ZERO / ZERO + 1", 4),
        ("sqrt(A - 46)", 3),
        ("log(ZERO) + log(-1) + log(1) + pow(-8, 1 / 3) + pow(ZERO, -1) + exp(-1e100)", 0),
        ("exp(ZERO) + pow(ZERO, ZERO) + normal_cdf(ZERO) + normal_cdf(1e100)", 14),
        ("pow(-3, 3) + pow(49, 0.5) + pow(2, -2) + normal_cdf(-1e100)", -79),
        ("exp(1e100) + pow(-9, 1001) + pow(0.1, -999) - pow(2, 1e100)", 0),
        ("1e100 * 1e100 * 1e100 * 1e100 - 1e100 / 1e-300", 0),
        ("(A < B) + 10 * (A <= B) + 100 * (A == B)", 231),
        ("(A > B) + 10 * (A >= B) + 100 * (A != B)", 231),
    ],
)
def test_a_formula_is_always_finite(text, total):
    assert score("formula", district=text, aggregate="sum") == total


@pytest.mark.parametrize(
    ("text", "function", "values"),
    [
        ("exp(X)", np.exp, np.linspace(-690, 230, 23)),
        ("log(X)", np.log, np.geomspace(1e-290, 1e99, 23)),
        ("pow(X, -1.7)", lambda x: x**-1.7, np.geomspace(1e-30, 1e30, 23)),
        ("normal_cdf(X)", ndtr, np.linspace(-8, 8, 23)),
    ],
)
def test_a_function_has_twelve_digits(text, function, values):
    for value in values:
        found = score("formula", district=text.replace("X", str(value)), aggregate="max")
        assert found == pytest.approx(function(value), rel=1e-12, abs=0)


def test_equal_figures_have_no_standard_deviation():
    assert score("formula", district="1e9 / 7", aggregate="std") == 0


def test_a_plan_of_one_district_has_finite_scores():
    whole = Plan((1,), np.zeros(4, np.int16))
    assert np.isfinite(score("status_quo", whole, column="OLD"))
    assert score("cut_edges", whole) == score("population_deviation", whole) == 0


def test_fractional_counts_tie_as_whole_ones_do():
    tenths = np.random.default_rng(1).integers(1, 999, (20, 10))
    # Each row has the same sum in both columns, made of different parts.
    others = tenths + np.tile([1, -1], 5)
    votes = {
        "A": tenths.ravel() / 10,
        "B": others.ravel() / 10,
        "ALL": (tenths + others).ravel() / 10,
    }
    graph, rows = (
        town(20, 10, **votes).graph,
        Plan(tuple(range(20)), np.int16(np.arange(200) // 10)),
    )
    half = {"criterion": "opportunity_districts", "group": "A", "total": "ALL"}
    expected = [
        ({"criterion": "seats", **VOTES}, 0),
        ({"criterion": "seats", "votes": ["B", "A"]}, 0),
        ({"criterion": "competitive_districts", "margin": 0, **VOTES}, 20),
        ({"criterion": "efficiency_gap", "signed": True, **VOTES}, -0.5),
        ({"criterion": "partisan_bias", "signed": True, "at": "even", **VOTES}, -0.5),
        ({"criterion": "declination", **VOTES}, 0),
        (half, 20),
        (half | {"strict": True}, 0),
    ]
    report = report_on(graph, rows, named(criterion for criterion, _ in expected))
    assert list(report.scores.values()) == pytest.approx([value for _, value in expected])


@pytest.mark.parametrize(
    ("values", "splits", "code"),
    [
        *(
            (["Elm", "Fir", word, word], 0, "blank_regions")
            for word in ("NA", "N/A", "NULL", "None")
        ),
        (["AL", "BU", "NA", "NA"], 1, "na_is_a_region"),
        (["Lampang", "Phrae", "Nan", "Nan"], 1, None),
    ],
)
def test_a_word_for_nothing_is_no_region_where_it_plainly_means_that(values, splits, code):
    graph = replace(ROW, columns={"CITY": Column(values, None)})
    report = report_on(graph, APART, [{"criterion": "splits", "column": "CITY"}])
    assert report.scores == {"splits": splits}
    assert [each.code for each in report.warnings] == [code] * bool(code)
