"""Every export, read back by another library."""

import csv
import io
import json

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from benchmarks.inputs.generated_maps import write_generated_map
from burstfront.export.geojson import frontier_geojson, units_geojson
from burstfront.export.layers import plan_geopackage, plan_shapefile
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.export.sheets import assignment_csv, scores_csv
from burstfront.maps.plans import plan_from_column
from burstfront.maps.plans.files import read_plan
from burstfront.plan import Plan
from tests.maps.files import (
    HALVES,
    IDS,
    NAMES,
    PEOPLE,
    UTM,
    assert_is_town,
    read,
    town,
    with_file,
    written,
)

SCORES = {"population_deviation": 6.6137e-05, "population_range": 0.25, "cut_edges": 3}
LAYERS = {
    ".geojson": lambda outlines, graph, plan: b"".join(frontier_geojson(outlines, graph, [plan])),
    ".gpkg": plan_geopackage,
    ".zip": plan_shapefile,
}


def scored(found, column):
    return ScoredPlan("abc", SCORES, plan_from_column(found.graph, column)[0])


@pytest.mark.parametrize("labels", [[1, 2], ["01", "Île"]])
@pytest.mark.parametrize("suffix", LAYERS)
def test_districts_as_a_layer(tmp_path, suffix, labels):
    frame = town(D=[labels[unit == 5] for unit in range(12)])
    found = read(frame)
    path = tmp_path / f"plan{suffix}"
    path.write_bytes(LAYERS[suffix](Outlines(found.shapes), found.graph, scored(found, "D")))
    layer = geopandas.read_file(path)
    assert layer.crs.to_epsg() == 4326 and layer.is_valid.all()
    assert layer.drop(columns="geometry").to_numpy().tolist() == [
        ["abc", label, people, *SCORES.values()]
        for label, people in zip(labels, (sum(PEOPLE) - PEOPLE[5], PEOPLE[5]), strict=True)
    ]
    expected = frame.dissolve("D").geometry.to_numpy()
    assert (
        shapely.area(shapely.symmetric_difference(layer.to_crs(UTM).geometry, expected)).max() < 1
    )


@pytest.mark.parametrize("suffix", [".gpkg", ".zip"])
def test_a_plane_is_not_passed_off_as_degrees(tmp_path, suffix):
    found = read(town(), crs="plane")
    path = tmp_path / f"plan{suffix}"
    path.write_bytes(
        LAYERS[suffix](Outlines(found.shapes, False), found.graph, scored(found, "HALF"))
    )
    layer = geopandas.read_file(path)
    assert layer.crs is None and layer.area.tolist() == [6e6, 6e6]


@pytest.fixture(scope="module")
def irregular():
    return read(written(lambda path: write_generated_map(path, 300), ".gpkg"))


def features(found, assignment, simplify=0.0):
    plan = ScoredPlan("abc", {}, Plan((1, 2, 3), assignment.astype(np.int16)))
    chunks = frontier_geojson(Outlines(found.shapes), found.graph, [plan], simplify)
    collection = json.loads(b"".join(chunks))
    return np.array([shapely.geometry.shape(each["geometry"]) for each in collection["features"]])


@pytest.mark.parametrize("seed", range(5))
def test_scattered_districts_are_the_unions_of_their_units(irregular, seed):
    assignment = np.random.default_rng(seed).integers(3, size=300)
    for district, shape in enumerate(features(irregular, assignment)):
        assert shape.is_valid
        assert shape.equals(shapely.union_all(irregular.shapes[assignment == district]))
        for part in shape.geoms:
            assert part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors)


def test_simplified_districts_still_share_their_borders(irregular):
    full, simple = (features(irregular, np.arange(300) // 100, metres) for metres in (0, 100))
    assert shapely.get_num_coordinates(simple).sum() < shapely.get_num_coordinates(full).sum() / 2
    assert shapely.coverage_is_valid(simple)
    assert not shapely.union_all(simple).interiors


def test_units_keep_their_columns_and_make_the_same_map_again():
    found = read(town(POP=[f"{people:,}" for people in PEOPLE], population=1))
    data = b"".join(units_geojson(found.shapes, found.graph))
    layer = geopandas.read_file(io.BytesIO(data))
    assert layer[["unit", "GEOID", "NAME"]].to_numpy().T.tolist() == [IDS, IDS, NAMES]
    assert layer["POP"].tolist() == layer["population"].tolist() == PEOPLE
    assert_is_town(read(data))


def test_an_assignment_is_two_plain_columns():
    found = read(town())
    data = b"".join(assignment_csv(found.graph, scored(found, "HALF").plan))
    table = pd.read_csv(io.BytesIO(data), dtype={"GEOID": str})
    assert table.to_dict("list") == {"GEOID": IDS, "District": HALVES}


def test_scores_keep_every_digit():
    plans = [
        {"id": "a", "scores": {"x": 1 / 3, "=y": -2.0}, "measures": {"x": 7}},
        {"id": "b", "scores": {"x": 6.6137e-05, "=y": 51.0}, "measures": {"x": 8}},
    ]
    names = {"objectives": [{"name": "x"}, {"name": "=y"}], "measures": [{"name": "x"}]}
    table = pd.read_csv(io.BytesIO(b"".join(scores_csv({"plans": plans, **names}))))
    expected = {"plan": ["a", "b"], "x": [1 / 3, 6.6137e-05], "'=y": [-2, 51], "x_2": [7, 8]}
    assert table.to_dict("list") == expected


def test_formulas_stay_text_and_come_back_unchanged():
    ids = ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=x", 'a,"b"', "x\ny", "a;=1", "b\t=1", *IDS[9:]]
    found = read(town(GEOID=ids, D=["=A1", "-2"] * 6))
    plan = scored(found, "D").plan
    data = b"".join(assignment_csv(found.graph, plan, "=id"))
    cells = [cell for row in csv.reader(io.StringIO(data.decode())) for cell in row]
    assert [cell for cell in cells if cell[0] in "=+-@"] == ["-2"] * 6
    again, notices = with_file(data, lambda path: read_plan(found.graph, path))
    assert (again.labels, again.assignment.tolist()) == (plan.labels, plan.assignment.tolist())
    assert not notices


def test_a_shapefile_keeps_every_digit_of_any_score(tmp_path):
    scores = {"huge": 1.2345678901234567e30, "tiny": -2.2250738585072014e-308, "third": 1 / 3e4}
    scores |= {"whole": 2**53, "past": -1e23, "plain": 0.25}
    found = read(town())
    plan = ScoredPlan("abc", scores, Plan((1, 2), np.arange(12, dtype=np.int16) // 6))
    (tmp_path / "plan.zip").write_bytes(plan_shapefile(Outlines(found.shapes), found.graph, plan))
    rows = geopandas.read_file(tmp_path / "plan.zip")[list(scores)]
    assert rows.to_dict("records") == [scores, scores]
