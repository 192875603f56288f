"""Values and maps that would give a wrong score without a word."""

import pytest

import burstfront
from burstfront.errors import BurstfrontError
from tests.maps.files import square, town, units

LARGE = {"POP": 60_000, "DEM": 30_000, "REP": 28_000}
GAP = {"criterion": "efficiency_gap", "votes": ["DEM", "REP"]}
SUM = {"criterion": "formula", "district": "DEM", "aggregate": "sum", "goal": "max"}


@pytest.mark.parametrize("code", [-99, -999, -9998, -666_666_666, -(2**31)])
@pytest.mark.parametrize(("column", "criterion"), [("DEM", GAP), ("DEM", SUM), ("POP", SUM)])
def test_codes_for_missing_data_are_not_added_up(code, column, criterion):
    frame = town(**LARGE)
    frame.loc[5, column] = code
    with pytest.raises(BurstfrontError, match=r"these units: 01005\."):
        burstfront.score(frame, "HALF", "POP", [criterion], "GEOID")


def test_a_few_votes_below_zero_are_warned_of():
    frame = town(**LARGE)
    frame.loc[5, "DEM"] = -9
    (warning,) = burstfront.score(frame, "HALF", "POP", [GAP], "GEOID")["warnings"]
    assert warning["code"] == "negative_counts" and "01005" in warning["detail"]


def test_a_margin_may_be_minus_999():
    frame = town(DEM=[-999, -500, *[100] * 10])
    assert burstfront.score(frame, "HALF", "POP", [SUM], "GEOID")["scores"] == {"formula": -499}


def test_two_towns_of_one_name_are_warned_of():
    frame = town(TOWN=["Union", "Elm", "Oak", "Union"] * 3)
    scored = burstfront.score(frame, "HALF", "POP", [{"criterion": "splits", "column": "TOWN"}])
    (warning,) = scored["warnings"]
    assert "separate pieces: Union." in warning["detail"] and "`join`" in warning["detail"]


def test_under_within_an_island_joins_its_own_county(tmp_path):
    shapes = [*(square(x, y) for y in (0, 1) for x in range(4)), square(4.5, 1.1, 0.4, 0.4)]
    frame = units(shapes, [50, 50, 50, 45, 50, 50, 50, 50, 5]).assign(COUNTY=[*"SSSSNNNNS"])
    frontier = burstfront.optimize(
        frame, "POP", 4, "GEOID", within="COUNTY", seed=1, stop={"bursts": 5}, progress=False
    )
    warnings = {each["code"]: each["detail"] for each in frontier.warnings}
    assert "plans_in_pieces" not in warnings
    assert "i to h" in warnings["islands_linked"] and "d - i" in warnings["islands_linked_within"]
    (plan,) = frontier.plans
    assert plan["assignment"]["i"] == plan["assignment"]["d"]
    assert frontier.compare([plan])[0]["detached_pieces"] == 0
    assert "pieces on the ground.</p>" not in frontier.packet(0, tmp_path / "p.html").read_text()


def test_a_frame_with_ids_in_two_columns_takes_a_plan_by_its_index():
    frame = town(COUNTY=[*"AB" * 6], NUMBER=[n // 2 for n in range(12)])[::-1]
    scored = burstfront.score(frame, frame["HALF"], "POP", id="COUNTY,NUMBER")
    assert [district["population"] for district in scored["districts"]] == [5381, 4319]


def test_a_score_named_geometry_leaves_the_shapes_alone():
    objectives = [{"criterion": "cut_edges", "name": "geometry"}]
    options = {"tolerance": 0.3, "seed": 1, "stop": {"bursts": 2}, "progress": False}
    frontier = burstfront.optimize(town(), "POP", 2, objectives=objectives, **options)
    districts = frontier.to_geodataframe()
    assert districts.is_valid.all() and districts["geometry_2"].min() >= 3
