"""The judge, and what scores and packets say of a plan, on maps drawn here."""

import re

import geopandas
import numpy as np
import pytest
import shapely

import burstfront
from burstfront.job.rules import Judge
from burstfront.local.sources import open_map
from burstfront.plan import Plan
from burstfront.spec.request import SearchRequest, parse

X, Y = np.divmod(np.arange(36), 6)
CUTS = [{"criterion": "cut_edges"}]


def town(shapes=None, **columns):
    shapes = shapely.box(X, Y, X + 1, Y + 1) if shapes is None else shapes
    columns = {"ID": [f"u{unit}" for unit in range(36)], "POP": np.full(36, 10)} | columns
    return geopandas.GeoDataFrame(
        columns, geometry=shapely.transform(shapes, lambda p: p / 100), crs=4326
    )


def text_of(packet):
    return " ".join(re.sub("<[^>]+>", " ", packet.read_text()).split())


def town_with_a_speck():
    """A corner unit owns a speck in the middle of the opposite corner's."""
    shapes, speck = shapely.box(X, Y, X + 1, Y + 1), shapely.box(5.4, 5.4, 5.6, 5.6)
    shapes[0], shapes[35] = shapes[0] | speck, shapes[35] - speck
    return town(shapes, HALF=X // 3)


def test_a_plan_that_is_in_pieces_only_on_the_ground_is_never_called_whole(tmp_path):
    frame = town_with_a_speck()
    scored = burstfront.score(frame, "HALF", "POP", id="ID")
    assert (scored["contiguous"], scored["detached_pieces"]) == (True, 1)
    assert [row["pieces"] for row in scored["districts"]] == [2, 1]

    found = burstfront.optimize(frame, "POP", 2, "ID", objectives=CUTS, stop={"bursts": 20}, seed=1)
    text = text_of(found.packet(0, tmp_path / "packet.html"))
    assert "1 of its districts is in several pieces on the ground" in text
    assert re.search(
        "Districts in several pieces 1 allowed only where [a-z ]+ parts not asked", text
    )
    assert "Detached pieces 1 no limit" in text
    assert "does not meet" not in text


def test_an_enclosed_district_is_reported():
    middle = (abs(X - 2.5) < 1) & (abs(Y - 2.5) < 1)
    scored = burstfront.score(town(RING=middle * 1), "RING", "POP", id="ID")
    assert [row["enclosed"] for row in scored["districts"]] == [False, True]
    assert (scored["enclosed_districts"], scored["detached_pieces"]) == (1, 0)


@pytest.mark.parametrize("nothing", [None, "ZZ"])
def test_an_empty_unit_without_a_region_crosses_no_border(tmp_path, nothing):
    is_lake = (X == 2) & (Y == 2) | (X == 3) & (Y == 4)
    frame = town(POP=10 * ~is_lake, SIDE=np.where(is_lake, nothing, np.where(X < 3, "W", "E")))
    request = {"within": "SIDE", "tolerance": 0.1, "stop": {"bursts": 5}, "seed": 1}
    found = burstfront.optimize(frame, "POP", 4, "ID", **request)
    text = text_of(found.packet(0, tmp_path / "packet.html"))
    assert "Districts that cross a border of SIDE 0 none allowed yes" in text
    assert "does not meet" not in text


@pytest.mark.parametrize("seed", range(12))
def test_the_search_and_the_judge_agree_on_starts_and_results(seed):
    random = np.random.default_rng(seed)
    frame = town(POP=random.integers(9, 12, 36), SIDE=X // 3, PAIR=X * 3 + Y // 2)
    rules = [{}, {"within": "SIDE"}, {"keep_together": "PAIR"}][seed % 3]
    start = (X // 3 * 2 + (2 + 2 * (X % 3 > 0) * (seed % 2 < X % 3) <= Y)).copy()
    start[random.integers(36, size=seed // 4)] = random.integers(4)
    request = {"tolerance": 0.25, "stop": {"bursts": 3}, "seed": seed, "progress": False}
    given = dict(zip(frame["ID"], start.tolist(), strict=True))
    found = burstfront.optimize(frame, "POP", 4, "ID", start=given, **rules, **request)
    judged, *results = found.compare([given, *found.plans])
    assert judged["valid"] == ("start_repaired" not in [each["code"] for each in found.warnings])
    assert all(each["valid"] for each in results)


def test_each_rule_has_its_value_and_blames_its_districts():
    frame = town(SIDE=X // 3, ROW=Y)
    graph = open_map(frame, {"population": "POP", "id": "ID"}).unit_map.graph
    fields = {"districts": 3, "within": "SIDE", "keep_together": "ROW", "freeze": ["a"]}
    fields |= {"start": [{"column": "SIDE"}], "constraints": [CUTS[0] | {"max": 12}] * 2}
    thirds = Plan(("a", "b", "c"), (X // 2).astype(np.int16))
    judge = Judge(graph, parse(SearchRequest, fields), thirds)

    def broken(plan, scores=()):
        found = judge.verdicts(plan, scores)
        return {each.name: (each.value, each.districts) for each in found if not each.met}

    assert broken(thirds, [12, 13]) == {
        "keep_together": (6, [0, 1, 2]),
        "within": (1, [1]),
        "cut_edges": (13, ()),
    }
    moved = Plan(thirds.labels, np.where(X + Y == 10, 0, thirds.assignment).astype(np.int16))
    assert broken(moved).items() >= {"contiguous": (1, [0]), "freeze": (1, ())}.items()
    assert broken(moved)["tolerance"] == (pytest.approx(1 / 12), [0, 2])
    assert "freeze" not in broken(Plan(thirds.labels, 2 - thirds.assignment))
