"""`burstfront.score`, and the forms that a plan can take."""

import geopandas
import pytest
import shapely

import burstfront
from burstfront import BurstfrontError, Client, example

CUTS = [{"criterion": "cut_edges"}]


def row_of_four(ids):
    """`PLAN` cuts one edge; read by the wrong keys, it cuts more."""
    cells = [shapely.box(x, 0, x + 1, 1) for x in range(4)]
    return geopandas.GeoDataFrame({"ID": ids, "POP": 5, "PLAN": [1, 1, 2, 2]}, geometry=cells)


def cut_edges(frame, plan, id="ID"):
    return burstfront.score(frame, plan, "POP", CUTS, id, crs="plane")["scores"]["cut_edges"]


def test_every_form_of_a_plan_gets_the_services_answer(user, tmp_path):
    with Client(user.url, user.key) as client:
        path = f"/v1/maps/{client.upload(example.IOWA, 'POP20', id='GEOID')['id']}/scores"
        served = client.request("POST", path, {"plan": {"column": "CD2021"}})
    counties = geopandas.read_file(example.IOWA)
    by_id = counties.set_index("GEOID")["CD2021"]
    by_id.to_csv(file := tmp_path / "plan.csv")
    assert burstfront.score(example.IOWA, "CD2021", population="POP20", id="GEOID") == served
    counties.dissolve("CD2021")[["geometry"]].to_file(outlines := tmp_path / "plan.gpkg")
    counties.assign(OTHER=1).drop(columns="geometry").to_csv(wide := tmp_path / "wide.csv")
    chosen = {"file": wide, "column": "CD2021"}
    for plan in (file, str(file), chosen, by_id, by_id.astype(float).to_dict(), counties["CD2021"]):
        assert burstfront.score(counties, plan, population="POP20", id="GEOID") == served
    assert burstfront.score(counties, outlines, "POP20")["scores"] == served["scores"]


def test_keys_are_the_index_or_the_ids_whichever_fits():
    frame = row_of_four([1, 3, 2, 4])
    assert cut_edges(frame, frame["PLAN"].to_dict()) == 1
    assert cut_edges(frame, {1: "a", 3: "a", 2: "b", 4: "b"}) == 1
    unnamed = frame.drop(columns="ID").set_axis([2, 0, 3, 1])
    assert cut_edges(unnamed, unnamed["PLAN"], id=None) == 1


def test_keys_that_fit_both_are_not_guessed():
    frame = row_of_four([0, 2, 1, 3])
    with pytest.raises(BurstfrontError, match="Give the ids as strings"):
        cut_edges(frame, {0: 1, 1: 1, 2: 2, 3: 2})
    assert cut_edges(frame, {"0": 1, "1": 1, "2": 2, "3": 2}) == 3
    assert cut_edges(frame, frame["PLAN"]) == 1
    assert cut_edges(frame, frame.set_index("ID")["PLAN"]) == 1


def test_what_was_guessed_or_skipped_is_logged(caplog):
    frame = row_of_four(list("abcd")).assign(POP=[5, 5, 5, 0])
    assert cut_edges(frame, frame["PLAN"].astype("Int64").where(frame["POP"] > 0), id=None) == 1
    assert "Unit ids are taken from 'ID'" in caplog.text
    assert "without a district" in caplog.text
