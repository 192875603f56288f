"""Tables, plans and repeated rows, through the service and through the command line."""

import json

import pytest

from burstfront import ApiError
from tests.maps.files import HALVES, as_bytes, numbered_town, outlines
from tests.maps.sheets import rows_of, text

ORDER = [9, 2, 11, 4, 7, 12, 1, 8, 3, 10, 5, 6]
# The empty fourth unit is an exclave of the western county, so any neighbour's district splits it.
COUNTIES = [*"aaba", *"aabb" * 2]
SPLITS = {"objectives": [{"criterion": "splits", "column": "COUNTY"}]}
MAP = ["--population", "POP", "--id", "PRECINCT"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ordinary")
    halves = [HALVES[unit - 1] for unit in ORDER]
    contents = {
        "town": numbered_town(COUNTY=COUNTIES),
        "repeated": numbered_town(COUNTY=COUNTIES).replace({"PRECINCT": {"5": "1"}}),
        "rivals": text(rows_of(range(1, 13), "ID", Ward=ORDER, SEAT=halves, N=["1.204"] * 12)),
        "from R": text(rows_of(range(1, 13), '""', PRECINCT=ORDER, District=halves)),
        "water": text(rows_of(range(1, 13), "PRECINCT", District=[1, 1, 2, -1, *HALVES[4:]])),
        "outlines": outlines(),
        "splits": SPLITS,
    }
    for name, content in contents.items():
        (folder / name).write_bytes(as_bytes(content))
    return folder


@pytest.fixture(scope="module")
def town(client, files):
    return client.upload(files / "town", "POP", id="PRECINCT")


@pytest.mark.parametrize(("plan", "splits"), [("from R", 1), ("outlines", 1), ("water", 0)])
def test_a_plan_scores_the_same_on_both_sides(client, owner, town, files, command, plan, splits):
    command("maps", "add-plan", town["id"], files / plan, "--name", plan, user=owner)
    body = {"plan": {"column": plan}, **SPLITS}
    served = client.request("POST", f"/v1/maps/{town['id']}/scores", body)
    options = ["--plan", files / plan, "--spec", files / "splits", "--json"]
    local = json.loads(command("score", files / "town", *MAP, *options).stdout)
    assert served["districts"] == local["districts"]
    assert [district["population"] for district in served["districts"]] == [5381, 4319]
    assert served["scores"] == local["scores"] == {"splits": splits}


def test_table_id_and_decimal_settle_a_table(client, owner, town, files, command):
    with pytest.raises(ApiError, match="ID, Ward"):
        client.join_table(town, files / "rivals")
    settled = ["--table-id", "Ward", "--decimal", ","]
    command("maps", "join", town["id"], files / "rivals", *settled, user=owner)
    options = [*MAP, "--attributes", files / "rivals", *settled]
    uploaded = command("maps", "upload", files / "town", *options, user=owner).stdout.strip()
    for map_id in (town["id"], uploaded):
        units = client.units(map_id)
        assert (units["SEAT"].tolist(), set(units["N"])) == (HALVES, {1204})


def test_dissolve(owner, files, command):
    for start, user in ((["maps", "upload"], owner), (["score", "--plan", "HALF"], None)):
        arguments = [*start, files / "repeated", *MAP, "--json"]
        assert "--dissolve" in command(*arguments, user=user, code=1).output
        found = json.loads(command(*arguments, "--dissolve", user=user).stdout)
        assert sum(each["units"] for each in found.get("districts", [found])) == 11
