"""Layers, derived columns and presets on the command line, with and without a service."""

import json
import shlex

import pytest

import burstfront
from tests.maps.dra_files import EXPECTED, POPULATION, PRECINCTS, dra_archive
from tests.maps.files import PEOPLE, geojson, square, town
from tests.maps.layering import shapes

BLOCKS = [f"44007{tract:06}{block}001" for tract in range(4) for block in range(3)]
OBJECTIVES = [
    {"criterion": "communities", "layer": "Old town", "count": "people"},
    {"criterion": "splits", "column": "TRACT"},
    {"criterion": "formula", "district": "TWICE", "aggregate": "max", "goal": "max"},
]


def test_the_same_layers_score_alike_here_and_on_a_service(command, user, tmp_path):
    files = {
        "map.json": town(GEOID=BLOCKS),
        "votes.json": shapes([square(0, 0, 2, 3), square(2, 0, 4, 3)], V=[30, 100]),
        "places.json": shapes([square(1, 0, 2, 1), square(0, 0, 2, 2)], NAME=["a", "b"]),
    }
    for name, frame in files.items():
        (tmp_path / name).write_bytes(geojson(frame.to_crs(3417)))
    opening = "map.json", "--population", "POP", "--id", "GEOID"
    scored = command(
        *("score", *opening, "--plan", "HALF", "--spec", "-", "--json"),
        *("--add-layer", "votes.json", "as=counts columns=V"),
        *("--add-layer", "places.json", "as=communities name='Old town'"),
        *("--add-column", "TWICE", "formula=2 * V", "--add-column", "TRACT", "id_prefix=11"),
        stdin=json.dumps({"objectives": OBJECTIVES}),
    )
    scores = json.loads(scored.stdout)["scores"]
    assert scores == pytest.approx({"communities": PEOPLE[1], "splits": 4, "formula": 100}, 1e-3)

    def maps(*words, **options):
        return command("maps", *words, user=user, **options)

    map_id = maps("upload", *opening).stdout.strip()
    added = maps("add-layer", map_id, "votes.json", "--as", "counts", "--columns", "V")
    assert added.stdout.split()[-4:] == ["V", "130", "80", "50"]
    maps("add-layer", map_id, "places.json", "--as", "communities", "--name", "Old town")
    maps("add-column", map_id, "TWICE", "--formula", "2 * V")
    (offer,) = (line for line in maps("show", map_id).stdout.splitlines() if "TRACT" in line)
    maps(*shlex.split(offer)[3:])
    request = {"plan": {"column": "HALF"}, "objectives": OBJECTIVES}
    served = user.expect(200, "POST", f"/v1/maps/{map_id}/scores", json=request)
    assert served["scores"] == scores

    maps("delete-column", map_id, "TWICE")
    maps("delete-layer", map_id, "Old town")
    found = user.read(f"/v1/maps/{map_id}")
    assert (found["columns"][-2:], found["layers"]) == (["V", "TRACT"], [])
    assert found["titles"] == {"TRACT": "Census tract"}


def test_a_preset_runs_on_a_file_of_daves_redistricting(command, tmp_path):
    (tmp_path / "state.zip").write_bytes(dra_archive())
    rows = (f"{unit},{1 + n // 6}" for n, unit in enumerate(PRECINCTS))
    (tmp_path / "plan.csv").write_text("\n".join(["GEOID20,District", *rows]))
    opening = "score", "state.zip", "--population", POPULATION, "--plan", "plan.csv", "--json"
    scores = json.loads(command(*opening, "--preset", "five_ratings").stdout)["scores"]
    plain = town(GEOID=PRECINCTS, COUNTY=[*"AABB"] * 3, PLAN=[1] * 6 + [2] * 6, **EXPECTED)
    assert scores == burstfront.score(plain, "PLAN", "POP", preset="five_ratings")["scores"]
    assert len(scores) == 5
    assert "one of congress" in command(*opening, "--preset", "senate", code=1).stderr
