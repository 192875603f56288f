import csv
import json

import pytest
import shapely

from tests.service.helpers import plans_of, problem, request_for, sql, upload

BLOCKS = {
    f"19001{x}{y}0000100{n}": f"{x:02}{y:02}" for x in range(6) for y in range(6) for n in "12"
}
BLOCK_TABLE = "block,unit\n" + "\n".join(map(",".join, BLOCKS.items()))
COMMUNITIES = {"criterion": "communities", "layer": "COI"}


def boxes(*places, **columns):
    """Each place is west, south, east and north, in squares of the grid."""
    features = [
        {
            "type": "Feature",
            "properties": {name: values[row] for name, values in columns.items()},
            "geometry": shapely.geometry.mapping(
                shapely.box(*(edge / 100 + (-93, 42)[n % 2] for n, edge in enumerate(place)))
            ),
        }
        for row, place in enumerate(places)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def send(api, map_id, content, kind, **fields):
    form = {"files": {"file": ("layer", content)}, "data": {"as": kind, **fields}}
    return api.post(f"/v1/maps/{map_id}/layers", **form)


def test_counts_are_reported_and_their_warnings_go_with_them(user, grid_map):
    path, layer = f"/v1/maps/{grid_map}", boxes((0, 0, 3, 6), (3, 0, 9, 6), V=[60, 80], W=[1, 2])
    before = user.read(path)
    added = send(user, grid_map, layer, "counts", columns="V,W", title="Votes").json()
    total = {"column": "V", "in_file": 140, "on_map": 100, "outside": 40}
    assert added["report"]["totals"][0] == pytest.approx(total)
    assert added["warnings"] == added["report"]["warnings"] == user.read(path)["warnings"] != []
    assert added["titles"] == {"V": "Votes: V", "W": "Votes: W"}
    units = user.read(f"{path}/units.geojson")["features"]
    assert sum(unit["properties"]["V"] for unit in units) == pytest.approx(100)

    again = {"columns": "V,W", "partial": "all"}
    assert "`replace`" in problem(send(user, grid_map, layer, "counts", **again), 422)
    whole = send(user, grid_map, layer, "counts", **again, replace="true").json()
    assert [each["code"] for each in whole["warnings"]] == ["polygons_partly_covered"]
    assert "It got all" in whole["warnings"][0]["detail"]
    for name in "VW":
        assert user.read(path)["warnings"]
        user.expect(204, "DELETE", f"{path}/columns/{name}")
    assert user.read(path) == before | {"revision": 5}


def test_a_job_keeps_the_layers_and_columns_that_are_deleted(stack, user, grid_map):
    path = f"/v1/maps/{grid_map}"
    request = request_for(grid_map, objectives=[COMMUNITIES, {"criterion": "cut_edges"}])
    assert "no layer of communities" in problem(user.post("/v1/jobs", json=request), 422)
    layer = boxes((0, 0, 4, 2), (2, 0, 6, 3), (2, 4, 4, 6), NAME=["a", "b", "c"])
    added = send(user, grid_map, layer, "communities", name="COI").json()
    assert added["layers"] == [{"name": "COI", "as": "communities", "count": 3}]
    column = {"name": "a/b", "formula": "POP / 2", "title": "Half"}
    assert user.expect(200, "POST", f"{path}/columns", json=column)["titles"] == {"a/b": "Half"}
    for plan, split in (("HALF", 3), ("ROWS", 0)):
        scoring = {"plan": {"column": plan}, "objectives": [COMMUNITIES]}
        scored = user.expect(200, "POST", f"{path}/scores", json=scoring)
        assert scored["scores"] == {"communities": split}
    job = user.run(**request)
    user.expect(204, "DELETE", f"{path}/layers/COI")
    user.expect(204, "DELETE", f"{path}/columns/a%2Fb")
    problem(user.delete(f"{path}/layers/COI"), 404)
    problem(user.delete(f"{path}/columns/a%2Fb"), 404)
    problem(user.delete(f"{path}/columns/POP"), 409)
    assert (user.read(path)["layers"], user.read(path)["titles"]) == ([], {})

    best, of_job = plans_of(user, job)[0], f"/v1/jobs/{job['id']}"
    assert user.read(f"{of_job}/plans/{best['id']}")["scores"]["communities"] == 0
    assert "Community splits" in user.get(f"{of_job}/plans/{best['id']}.html").text
    assert "a/b" in json.dumps(user.read(f"{of_job}/view")["columns"]["numbers"])
    user.expect(204, "DELETE", of_job)
    replaced = "SELECT name FROM map_parts WHERE map_id = %s AND removed IS NOT NULL"
    assert sql(stack.database_url, replaced, grid_map) == []


def test_plans_go_out_and_come_in_through_blocks_that_were_added_later(user, grid_map):
    job = user.run(**request_for(grid_map))
    plan = plans_of(user, job)[0]
    path = f"/v1/jobs/{job['id']}/plans/{plan['id']}.csv?level=blocks"
    assert "no layer of blocks" in problem(user.get(path), 422)
    assert send(user, grid_map, BLOCK_TABLE, "blocks").json()["layers"][0]["count"] == 72
    text = user.get(path).text
    by_block = {block: str(plan["assignment"][unit]) for block, unit in BLOCKS.items()}
    assert dict(csv.reader(text.splitlines()[1:])) == by_block
    form = {"files": {"file": ("plan.csv", text)}, "data": {"name": "BACK"}}
    assert user.expect(201, "POST", f"/v1/maps/{grid_map}/plans", **form)["warnings"] == []
    for source in ({"column": "BACK"}, {"assignment": by_block}):
        scored = user.expect(200, "POST", f"/v1/maps/{grid_map}/scores", json={"plan": source})
        assert scored["scores"] == pytest.approx(plan["scores"])
    source = {"assignment": plan["assignment"], "members": [2, 1]}
    saved = user.expect(201, "POST", "/v1/plans", json={"map": grid_map, "source": source})
    blocks = user.get(f"/v1/plans/{saved['id']}.csv?level=blocks").content
    assert len(blocks.splitlines()) == 1 + 72
    form = {"files": {"file": ("blocks.csv", blocks)}, "data": {"map": grid_map}}
    again = user.expect(201, "POST", "/v1/plans", **form)
    assert (again["partition"], again["members"]) == (plan["id"], [2, 1])


def test_a_change_reads_none_of_the_other_columns(stack, user):
    found = upload(user)
    spoil = "UPDATE map_parts SET data = '' WHERE map_id = %s AND name LIKE 'column-%%'"
    sql(stack.database_url, spoil, found["id"])
    path = f"/v1/maps/{found['id']}/columns"
    changed = user.expect(200, "POST", path, json={"name": "X", "id_prefix": 2})
    assert changed["checksum"] != found["checksum"]


def test_a_resident_uses_the_layers_of_a_public_map_and_cannot_change_them(stack, user):
    operator = stack.admin.new_user(admin=True)
    map_id = upload(operator)["id"]
    path, layer = f"/v1/maps/{map_id}", boxes((0, 0, 4, 2), (0, 0, 2, 2))
    operator.expect(200, "PATCH", path, json={"visibility": "public"})
    assert send(operator, map_id, BLOCK_TABLE, "blocks").status_code == 200
    assert send(operator, map_id, layer, "communities", name="COI").status_code == 200
    problem(send(user, map_id, layer, "communities", name="COI"), 403)
    problem(user.post(f"{path}/columns", json={"name": "POP", "title": "Mine"}), 403)
    for part in ("layers/COI", "columns/HALF"):
        problem(user.delete(f"{path}/{part}"), 403)
    assert user.read(f"{path}/offered-columns")["items"] == []

    by_block = {block: "12"[unit >= "0300"] for block, unit in BLOCKS.items()}
    text = "\n".join(map(",".join, [("GEOID20", "District"), *by_block.items()]))
    form = {"files": {"file": ("plan.csv", text)}, "data": {"map": map_id}}
    saved = user.expect(201, "POST", "/v1/plans", **form)
    scoring = {"plan": {"saved": saved["id"]}, "objectives": [COMMUNITIES]}
    assert user.expect(200, "POST", f"{path}/scores", json=scoring)["scores"] == {"communities": 1}
    rows = user.get(f"/v1/plans/{saved['id']}.csv?level=blocks").text.splitlines()
    assert dict(csv.reader(rows[1:])) == by_block
    user.expect(204, "DELETE", f"/v1/plans/{saved['id']}")
    operator.expect(204, "DELETE", path)
