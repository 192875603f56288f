"""Each option for reading files, through the service and with no service."""

import json

import pytest

from burstfront import ApiError
from tests.maps.files import HALVES, PEOPLE, as_bytes, town
from tests.maps.sheets import rows_of, text, workbook

COUNTIES, PRECINCTS = [*"AAAAAABBBBBB"], [*range(1, 7)] * 2
MAP = ["--population", "POP", "--id", "COUNTY,PRECINCT"]
LONG = ["--table-id", "Co,No", "--pivot", "party", "--rows", "sum", "--encoding", "cp1250"]
GAP = {"objectives": [{"criterion": "efficiency_gap", "votes": ["V.Łewa", "V.Prawa"]}]}


def plan_rows(**columns):
    return rows_of(COUNTIES, "COUNTY", PRECINCT=PRECINCTS, **columns)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("options")
    votes = [
        [county, number, party, mode, count]
        for county, number, half in zip(COUNTIES, PRECINCTS, HALVES, strict=True)
        for party, count in (("Łewa", 1 if half == 1 else 4), ("Prawa", 1))
        for mode in ("day", "mail")
    ]
    contents = {
        "town": town(COUNTY=COUNTIES, PRECINCT=PRECINCTS, VAP=PEOPLE).drop(columns="GEOID"),
        "votes": text([["Co", "No", "party", "mode", "V"], *votes]).encode("cp1250"),
        "plans": workbook(plan_rows(A=[1, 2] * 6), plan_rows(A=[*"xyz"] * 4, B=HALVES)),
        "gap": GAP,
    }
    for name, content in contents.items():
        (folder / name).write_bytes(as_bytes(content))
    return folder


@pytest.fixture(scope="module")
def uploaded(client, files):
    options = {"table_id": "Co,No", "pivot": "party", "rows": "sum", "encoding": "cp1250"}
    options |= {"id": "COUNTY,PRECINCT", "attributes": files / "votes"}
    return client.upload(files / "town", "POP", **options)


def test_a_long_table_and_a_sheet_score_alike_on_both_sides(
    client, owner, uploaded, files, command
):
    sheet = ["--layer", "Sheet1", "--column", "B"]
    command("maps", "add-plan", uploaded["id"], files / "plans", "--name", "b", *sheet, user=owner)
    body = {"plan": {"column": "b"}, **GAP}
    served = client.request("POST", f"/v1/maps/{uploaded['id']}/scores", body)
    assert [each["scores"]["efficiency_gap"] for each in served["districts"]] == [0.5, 0.8]

    local = ["score", files / "town", *MAP, "--attributes", files / "votes", *LONG]
    local += ["--plan", files / "plans", "--plan-layer", "Sheet1", "--spec", files / "gap"]
    assert "Set --plan-column" in command(*local, code=1).output
    local += ["--plan-column", "B"]
    assert json.loads(command(*local, "--json").stdout)["districts"] == served["districts"]
    assert "V.Łewa_vote_share" in command(*local).stdout

    again = command("maps", "join", uploaded["id"], files / "votes", *LONG, user=owner)
    assert "Unchanged: V.Łewa, V.Prawa" in again.output


def test_a_plan_replaces_a_plan_but_no_counts_unasked(client, uploaded, files):
    def send(name, **options):
        return client.upload_plan(uploaded, files / "plans", name, **options)["districts"]

    assert send("draft") == [1, 2]
    assert send("draft", layer="Sheet1", column="A") == ["x", "y", "z"]
    for name in ("VAP", "NAME"):
        with pytest.raises(ApiError, match="`replace`"):
            send(name)
    with pytest.raises(ApiError, match="ids or population"):
        send("COUNTY", replace=True)
    assert client.units(uploaded)["VAP"].tolist() == PEOPLE
    send("VAP", replace=True)
    assert client.units(uploaded)["VAP"].tolist() == [1, 2] * 6


def test_a_message_names_the_option_of_the_start(files, command):
    start = ["--districts", 2, "--start", files / "plans", "--start-layer", "Sheet1"]
    refused = command("optimize", files / "town", *MAP, *start, "--out", "out", code=1)
    assert "Set --start-column" in refused.output


def test_columns_are_listed_with_no_service(files, command):
    found = json.loads(command("maps", "columns", files / "town", "--json").stdout)
    assert (found["rows"], found["population"]) == (12, "POP")


def test_a_score_named_geometry_leaves_the_frontiers_shapes_alone(client, uploaded):
    objectives = [{"criterion": "cut_edges", "name": "geometry"}]
    job = client.submit(uploaded, 2, objectives=objectives, tolerance=0.3, stop={"bursts": 2})
    districts = client.frontier(client.wait(job, progress=False))
    assert districts.is_valid.all() and districts["geometry_2"].min() >= 3
