"""Every criterion and option against an independent computation."""

import numpy as np
import pytest

from burstfront.export.documents import assignment_by_unit
from burstfront.maps.plans import plan_from_column
from burstfront.spec.catalogue import CRITERIA
from tests.criteria.oracle import Oracle
from tests.criteria.samples import ON_THE_GROUND, RATINGS
from tests.criteria.searching import named, report_on, search

pytestmark = pytest.mark.slow

METHODS = ["hybrid", "short_bursts", "sample"]
VOTES = ["DEM_VOTES", "REP_VOTES"]
BLACK = {"group": "BLACK_VAP", "total": "TOTAL_VAP"}
HISPANIC = {"group": "HVAP", "total": "VAP"}
COMPACTNESS_OPTIONS = [{}, {"aggregate": "mean"}, {"aggregate": "inverse_mean"}, {"rank": 3}]
FORMULAS = {
    "abs(DEM_VOTES - REP_VOTES) / (DEM_VOTES + REP_VOTES)": lambda sums: (
        abs(sums("DEM_VOTES") - sums("REP_VOTES")) / (sums("DEM_VOTES") + sums("REP_VOTES"))
    ),
    "-perimeter / sqrt(area) + 2 * 3": lambda sums: 6 - sums("perimeter") / sums("area") ** 0.5,
    "min(BLACK_VAP, 1e5) - max(DEM_VOTES / 9, 'MINORITY_VAP' / 2)": lambda sums: (
        sums("BLACK_VAP").clip(upper=1e5)
        - np.maximum(sums("DEM_VOTES") / 9, sums("MINORITY_VAP") / 2)
    ),
    '(HVAP + "2MOREVAP") / VAP >= 0.4': lambda sums: (
        (sums("HVAP") + sums("2MOREVAP")) / sums("VAP") >= 0.4
    ),
}
MARGIN, SHAPE, EXTREMES, COALITION = FORMULAS


def variants(criterion, *options, **common):
    return [{"criterion": criterion, **common, **each} for each in options or [{}]]


BASICS = [
    *variants("population_deviation", {}, {"unit": "people"}),
    *variants("population_range", {}, {"unit": "people"}),
    *variants("cut_edges"),
    *variants("perimeter"),
    *variants("polsby_popper", *COMPACTNESS_OPTIONS),
]
SHAPES = [
    *variants("reock", *COMPACTNESS_OPTIONS),
    *variants("convex_hull", *COMPACTNESS_OPTIONS),
    *variants("length_width", *COMPACTNESS_OPTIONS),
    *variants("length_width", {}, {"aggregate": "mean"}, measure="difference"),
]
COUNTS = [{"count": each} for each in ("regions", "multi", "pieces", "most", "excess", "people")]
PEOPLE = [
    *variants("splits", *COUNTS, column="COUNTY"),
    *variants("splits", *COUNTS, column="CITY"),
    *variants("group_share", {}, {"rank": 14}, {"total": None, "rank": 2}, **BLACK),
    *variants(
        "opportunity_districts",
        {"threshold": 0.25},
        {"threshold": 0.25, "partial": True},
        {"threshold": 0.01, "partial": True},
        {"total": None, "partial": True},
        **BLACK,
    ),
    *variants("status_quo", {"column": "QUEEN_PLAN"}, {"column": "COUNTY"}),
    *variants("core_retention", {"column": "QUEEN_PLAN"}, {"column": "COUNTY"}),
    *variants("incumbent_pairs", column="INCUMBENTS"),
]
ELECTIONS = [
    *variants("seats", {"votes": VOTES}, {"votes": VOTES[::-1]}),
    *variants("competitive_districts", {}, {"margin": 0.02}, votes=VOTES),
    *variants("efficiency_gap", {}, {"signed": True}, votes=VOTES),
    *variants("mean_median", {}, {"signed": True}, votes=VOTES),
    *variants("partisan_bias", {}, {"signed": True}, {"at": "even", "signed": True}, votes=VOTES),
    *variants("proportionality", {}, {"signed": True}, votes=VOTES),
    *variants("declination", {}, {"signed": True}, votes=VOTES),
]
SEVERAL_ELECTIONS = [each | {"votes": [VOTES, ["MINORITY_VAP", "REP_VOTES"]]} for each in ELECTIONS]
TERMS = [
    {"criterion": "splits", "column": "COUNTY", "weight": 0.01},
    {"criterion": "polsby_popper", "aggregate": "mean", "weight": -3},
    {"criterion": "efficiency_gap", "votes": VOTES, "weight": 2.5},
    {"criterion": "formula", "district": MARGIN, "aggregate": "max", "weight": 1},
]
CUSTOM = [
    *variants("formula", {"aggregate": "min"}, {"aggregate": "mean"}, district=MARGIN),
    *variants("formula", {"rank": 3}, {"aggregate": "max", "rank": 3}, district=MARGIN),
    *variants("formula", {"aggregate": "max"}, {"aggregate": "std"}, district=SHAPE),
    *variants("formula", district=EXTREMES, aggregate="sum"),
    *variants("weighted_sum", terms=TERMS),
]
BLOCKS = [
    *variants("opportunity_districts", {}, {"partial": True}, **HISPANIC),
    *variants("opportunity_districts", group=["HVAP", "BVAP"], total="VAP", strict=True),
    *variants("group_share", group=["HVAP", "BVAP"], total="VAP", rank=6),
    *variants("splits", *COUNTS, column="TRACTCE10", populated=True),
    *variants("status_quo", column="WARD"),
    *variants("core_retention", column="WARD"),
    *variants("formula", district=COALITION, aggregate="sum"),
]

# The map, its plan, its districts, a tolerance that the plan meets, and the criteria.
CASES = {
    "carolina-basics": ("carolina", "START", 14, 0.01, BASICS + CUSTOM),
    "carolina-people": ("carolina", "START", 14, 0.01, PEOPLE),
    "carolina-elections": ("carolina", "START", 14, 0.01, ELECTIONS + SEVERAL_ELECTIONS),
    "iowa": ("iowa", "CD2021", 4, 0.01, BASICS + SHAPES),
    "providence": ("providence", "WARD", 15, 0.05, BLOCKS + SHAPES),
}
# The reference graphs' lengths are rounded.
ROUNDED = ("polsby_popper", "perimeter")


def expected_scores(real_map, assignment, objectives, **fields):
    oracle = Oracle(real_map.reference, assignment, FORMULAS, **fields)
    has_shapes = real_map.reference.shapes is not None
    return {
        each["name"]: pytest.approx(
            oracle.score(**each),
            rel=1e-3 if has_shapes and each["criterion"] in ROUNDED else 1e-9,
            abs=1e-12,
        )
        for each in objectives
    }


def test_the_cases_cover_the_catalogue():
    """But for those with real maps and tests of their own."""
    covered = [
        *(each for *_, criteria in CASES.values() for each in criteria),
        *ON_THE_GROUND.values(),
        *RATINGS.values(),
        {"criterion": "communities"},
    ]
    assert {each["criterion"] for each in covered} == {*CRITERIA}


@pytest.mark.parametrize(
    ("name", "column", "criteria", "members"),
    [
        ("carolina", "START", BASICS + PEOPLE + ELECTIONS + CUSTOM, None),
        ("carolina", "START", BASICS[:4] + PEOPLE + ELECTIONS + SEVERAL_ELECTIONS, [3, 1] * 7),
        ("carolina", "QUEEN_PLAN", BASICS + PEOPLE + ELECTIONS + CUSTOM, None),
        ("iowa", "CD2021", BASICS + SHAPES, None),
        ("providence", "WARD", BASICS + SHAPES + BLOCKS, None),
    ],
)
def test_a_given_plan_is_scored_as_defined(request, name, column, criteria, members):
    real_map, objectives = request.getfixturevalue(name), named(criteria)
    plan, _ = plan_from_column(real_map.graph, column)
    report = report_on(real_map.graph, plan, objectives, members=members)
    assignment = assignment_by_unit(real_map.graph.unit_ids, plan)
    assert report.scores == expected_scores(real_map, assignment, objectives, members=members)
    assert report.contiguous == (column != "QUEEN_PLAN")


@pytest.mark.parametrize("turn", range(len(METHODS)))
@pytest.mark.parametrize("case", CASES)
def test_found_plans_are_scored_as_defined(request, case, turn):
    """The methods share their scoring, so each takes a part of the criteria."""
    name, start, districts, tolerance, criteria = CASES[case]
    real_map, objectives = request.getfixturevalue(name), named(criteria[turn :: len(METHODS)])
    frontier = search(
        real_map.graph,
        start,
        districts=districts,
        tolerance=tolerance,
        objectives=objectives,
        method=METHODS[turn],
        max_plans=20,
        stop={"bursts": 200},
        until=lambda scores: len(scores) > 5,
    )
    assert len(frontier) > 1
    scores, assignment = frontier[-1]
    reported = dict(zip((each["name"] for each in objectives), scores, strict=True))
    assert reported == expected_scores(real_map, assignment, objectives, tolerance=tolerance)


def test_each_district_has_its_own_figures(providence):
    plan, _ = plan_from_column(providence.graph, "WARD")
    oracle = Oracle(providence.reference, assignment_by_unit(providence.graph.unit_ids, plan))
    shapes = ("polsby_popper", "reock", "convex_hull")
    objectives = [*({"criterion": each} for each in shapes), *variants("group_share", **HISPANIC)]
    districts = report_on(providence.graph, plan, objectives).districts
    assert [each["district"] for each in districts] == list(range(1, 16))
    for district in districts:
        label, scores = district["district"], district["scores"]
        assert district["population"] == oracle.people[label]
        assert district["units"] == len(oracle.partition.parts[label])
        assert district["deviation"] == pytest.approx(
            oracle.people[label] / oracle.people.mean() - 1
        )
        assert scores["group_share"] == pytest.approx(oracle.shares(**HISPANIC)[label], rel=1e-9)
        for measure in ("area", "perimeter"):
            assert district[measure] == pytest.approx(oracle.partition[measure][label], rel=1e-3)
        for shape in shapes:
            assert scores[shape] == pytest.approx(oracle.compactness(shape)[label], rel=1e-3)
