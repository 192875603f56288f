"""Every format, and the ways in which files of each arrive."""

import gzip
import json
import sqlite3
import struct
from contextlib import closing

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

from tests.maps.files import (
    FORMATS,
    IDS,
    NAMES,
    PEOPLE,
    assert_is_town,
    geojson,
    read,
    refusal,
    shapefile_parts,
    topology,
    town,
    warnings_of,
    written,
    zipped,
)


@pytest.fixture(scope="module")
def parts():
    return shapefile_parts(town())


def without(parts, *suffixes):
    return {name: data for name, data in parts.items() if not name.endswith(suffixes)}


@pytest.mark.parametrize("wrap", [bytes, gzip.compress, lambda data: zipped({"a/map.txt": data})])
@pytest.mark.parametrize("kind", FORMATS)
def test_the_content_decides_the_format(kind, wrap):
    found = read(wrap(FORMATS[kind](town())))
    assert_is_town(found)
    assert list(found.graph.columns["NAME"].text) == NAMES
    assert not found.warnings


def test_a_zip_from_a_mac_with_folders_and_capitals(parts):
    members = {f"Data\\2020/{name.upper()}": data for name, data in parts.items()}
    members |= {f"__MACOSX/Data/._{name}": data for name, data in parts.items()}
    members |= {".DS_Store": b"\0\0\0\1Bud1", "meta.json": '{"year": 2020}', "README.txt": "Hello"}
    assert_is_town(read(zipped(members)))


def test_a_member_cannot_be_written_outside_the_scratch_folder(parts, tmp_path):
    assert_is_town(read(zipped({f"../../..{tmp_path}/{n}": data for n, data in parts.items()})))
    assert not list(tmp_path.iterdir())


def test_the_index_of_a_shapefile_is_optional(parts):
    assert_is_town(read(zipped(without(parts, ".shx"))))


def test_missing_parts_of_a_shapefile_are_named(parts):
    assert ".dbf" in refusal(read, zipped(without(parts, ".dbf")))
    assert ".dbf" in refusal(read, parts["town.shp"])
    assert "no sound .shp" in refusal(read, zipped(without(parts, ".shp")))


def test_parts_of_different_shapefiles_are_refused(parts):
    other = shapefile_parts(town()[:5])["town.dbf"]
    assert "12 shapes but 5 rows" in refusal(read, zipped(parts | {"town.dbf": other}))
    refusal(read, zipped(without(parts, ".shx") | {"town.dbf": other}))


def two_layers(path):
    town().to_file(path, layer="wards")
    town()[:2].to_file(path, layer="precincts")


def two_objects():
    document = topology(town())
    (layer,) = document["objects"].values()
    few = layer | {"geometries": layer["geometries"][:2]}
    return document | {"objects": {"wards": layer, "precincts": few}}


@pytest.mark.parametrize(
    "make",
    [
        lambda: zipped(shapefile_parts(town(), "wards") | shapefile_parts(town()[:2], "precincts")),
        lambda: written(two_layers, ".gpkg"),
        two_objects,
    ],
)
def test_several_layers_are_listed_and_one_can_be_chosen(make):
    content = make()
    for wanted in (None, "blocks"):
        detail = refusal(read, content, layer=wanted)
        assert all(word in detail for word in ("`layer`", "wards", "precincts"))
    assert_is_town(read(content, layer="Wards"))


def test_a_layer_of_points_is_no_rival(parts):
    labels = town().set_geometry(town().centroid)
    assert_is_town(read(zipped(parts | shapefile_parts(labels, "labels"))))
    assert "no polygons" in refusal(read, labels)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_accents_survive_without_a_code_page(encoding):
    found = read(zipped(without(shapefile_parts(town(), encoding=encoding), ".cpg")))
    assert list(found.graph.columns["NAME"].text) == NAMES
    assert ("encoding_assumed" in warnings_of(found)) == (encoding == "cp1252")


def test_a_stated_code_page_is_believed():
    found = read(zipped(shapefile_parts(town(NAME="Łódź"), encoding="cp1250")))
    assert found.graph.columns["NAME"].text[0] == "Łódź"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_json_in_any_encoding(encoding):
    found = read(geojson(town()).decode().encode(encoding))
    assert list(found.graph.columns["NAME"].text) == NAMES


def test_json_is_cut_apart_only_outside_its_strings():
    tricky = [f'{n}"],[{{\\' * 20_000 for n in range(12)]
    found = read(json.dumps(json.loads(geojson(town(NAME=tricky))), indent=1))
    assert list(found.graph.columns["NAME"].text) == tricky


def test_geojson_with_feature_ids_open_rings_and_nan():
    document = json.loads(geojson(town()))
    for feature in document["features"]:
        feature["id"] = feature["properties"].pop("GEOID")
        feature["properties"] |= {"SHARE": float("nan"), "TAGS": {"kind": ["ward"]}}
        feature["geometry"]["coordinates"][0].pop()
    assert_is_town(read(document, id=None))


def test_quantized_topojson_with_a_shared_arc():
    arcs = [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [0, -1], [1, 0]], [[1, 0], [1, 0], [0, 1], [-1, 0]]]
    geometries = [
        {"type": "Polygon", "arcs": [ring], "id": name, "properties": {"POP": 1}}
        for name, ring in (("west", [0, 1]), ("east", [2, -1]))
    ]
    document = {
        "type": "Topology",
        "transform": {"scale": [300, 200], "translate": [5_000, 5_000]},
        "objects": {"units": {"type": "GeometryCollection", "geometries": geometries}},
        "arcs": arcs,
    }
    graph = read(document, id=None).graph
    assert (graph.unit_ids, graph.shared_length.tolist()) == (["west", "east"], [200])
    assert graph.area.tolist() == [60_000, 60_000]


def test_curve_polygons_as_arcgis_writes_them():
    def write(path):
        town().to_file(path, layer="town", SPATIAL_INDEX="NO")
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("UPDATE gpkg_geometry_columns SET geometry_type_name = 'MULTISURFACE'")
            for row, shape in enumerate(town().geometry, 1):
                head = b"GP\0\1" + struct.pack("<iBIIBII", 26915, 1, 12, 1, 1, 10, 1)
                blob = head + shapely.LineString(shape.exterior).wkb
                database.execute("UPDATE town SET geom = ? WHERE fid = ?", (blob, row))

    assert_is_town(read(written(write, ".gpkg")))


@pytest.mark.filterwarnings("ignore:Field WHEN created as String")
@pytest.mark.parametrize("kind", ["shapefile", "geopackage", "flatgeobuf", "geoparquet"])
def test_dates_flags_gaps_and_long_numbers_in_columns(kind):
    frame = town(
        GEOID=[440070001011000 + n for n in range(12)],
        WHEN=np.datetime64("2020-04-01"),
        URBAN=[True, False] * 6,
        VOTES=[None, *PEOPLE[1:]],
    )
    graph = read(FORMATS[kind](frame)).graph
    assert graph.unit_ids[1] == "440070001011001"
    assert graph.columns["WHEN"].text[0].replace("/", "-").startswith("2020-04-01")
    assert graph.columns["URBAN"].numbers.sum() == 6
    assert list(graph.columns["VOTES"].text)[:2] == [None, "87"]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_cut_short_is_refused(kind):
    data = FORMATS[kind](town())
    for share in (0.1, 0.5, 0.9):
        refusal(read, data[: int(share * len(data))])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"GEOID,POP\n1,2\n", "not a map"),
        (b'{"type": "FeatureCollection", "features": []}', "no units"),
        (b'{"type": "FeatureCollection", "features": [1]}', "Feature 1"),
        (b'{"features": [], "features2": ', "cut short"),
        (b'{"type": "Feature"}\n{"type": "Feature"}\n', "one feature a line"),
        (b'{"spatialReference": {}, "features": []}', "f=geojson"),
        (b'{"features": [], "properties": {"exceededTransferLimit": true}}', "left features out"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (zipped({"doc.kml": "<kml/>"}), "no placemarks"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_map_is_refused_with_the_reason(content, words):
    assert words in refusal(read, content)


def test_the_checksum_follows_the_content():
    assert read(town()).checksum == read(FORMATS["geopackage"](town())).checksum
    assert read(town()).checksum != read(town(GEOID=IDS[::-1])).checksum


@pytest.mark.parametrize("kind", ["geojson", "topojson", "geoparquet"])
def test_nested_properties_become_columns_with_dots(kind):
    datasets = [{"CENSUS": {"Total": people, "Black": 1}} for people in PEOPLE]
    datasets[3]["CENSUS"]["Black"] = None
    frame = town(datasets=datasets).drop(columns="POP")
    found = read(FORMATS[kind](frame), population="datasets.CENSUS.Total")
    assert_is_town(found)
    assert list(found.graph.columns["datasets.CENSUS.Black"].text)[2:4] == ["1", None]
    assert "datasets" not in found.graph.columns


@pytest.mark.parametrize("kind", FORMATS)
def test_long_integers_beside_a_null_keep_every_digit(kind):
    long = pd.array([None, *(2**62 + n for n in range(11))], "Int64")
    frame = town(LONG=long.astype(object) if "json" in kind else long)
    assert list(read(FORMATS[kind](frame)).graph.columns["LONG"].text)[:3] == [
        None,
        str(2**62),
        str(2**62 + 1),
    ]


def test_curves_in_geoparquet_are_refused_with_the_way_out():
    curved = struct.pack("<BII", 1, 10, 1) + shapely.LineString(town().geometry[0].exterior).wkb
    table = pa.table({"GEOID": ["a"], "POP": [1], "geometry": [curved]})
    assert "GeoPackage" in refusal(read, written(lambda p: pq.write_table(table, p), ".parquet"))


@pytest.mark.parametrize("neighbours", [lambda n: [n + 1], lambda n: {str(n + 1): {}}])
@pytest.mark.parametrize("count", [3, 3_000])
def test_an_object_from_id_to_neighbours_is_named_for_what_it_is(neighbours, count):
    detail = refusal(read, {str(unit): neighbours(unit) for unit in range(count)})
    assert "id to its neighbours" in detail and "population" in detail
