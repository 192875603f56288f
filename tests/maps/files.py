"""A town of twelve square units, saved in every format by libraries other than ours."""

import gzip
import json
import tempfile
import zipfile
from pathlib import Path

import geopandas
import numpy as np
import pytest
import shapely

from burstfront.errors import InvalidInput
from burstfront.maps.ingest import MapOptions, read_map
from burstfront.maps.limits import DEFAULT_LIMITS

UTM = "EPSG:26915"
FEET = "EPSG:3417"
ORIGIN = np.array([500_000, 4_600_000])
SIDE = 1_000
IDS = [f"01{number:03}" for number in range(12)]
PEOPLE = [1204, 87, 950, 0, 2310, 640, 15, 1999, 730, 410, 1050, 305]
NAMES = ["Doña Ana", "Coös", "L\u2019Anse", *(f"Ward {number}" for number in range(9))]
HALVES = [1, 1, 2, 2] * 3
EDGES = 17


def square(x, y, width=1, height=1):
    """In units of `SIDE`, from the town's south-west corner."""
    return polygon((x + width, y), (x + width, y + height), (x, y + height), (x, y))


def polygon(*points):
    return shapely.Polygon(ORIGIN + np.multiply(points, SIDE))


def town(**columns):
    """Three rows of four, numbered along the rows from the south-west."""
    values = {"GEOID": IDS, "NAME": NAMES, "POP": PEOPLE, "HALF": HALVES} | columns
    shapes = [square(x, y) for y in range(3) for x in range(4)]
    return geopandas.GeoDataFrame(values, geometry=shapes, crs=UTM)


def numbered_town(**columns):
    """With ids 1 to 12 as PRECINCT, which a table's row counter matches by chance."""
    return town(PRECINCT=[str(number) for number in range(1, 13)], **columns).drop(columns="GEOID")


def outlines(line=2, width=4, **columns):
    """A western and an eastern district, with enough vertices to be cut into tiles."""
    shapes = [square(0, 0, line, 3), square(line, 0, width - line, 3)]
    frame = geopandas.GeoDataFrame(columns or {"DISTRICT": [1, 2]}, geometry=shapes, crs=UTM)
    return frame.set_geometry(frame.segmentize(20))


def units(shapes, people=None, crs=UTM):
    """Units named a, b, c and so on."""
    names = [chr(ord("a") + number) for number in range(len(shapes))]
    values = {"GEOID": names, "POP": people or [10] * len(shapes)}
    return geopandas.GeoDataFrame(values, geometry=list(shapes), crs=crs)


def shapefile_parts(frame, stem="town", **options):
    with tempfile.TemporaryDirectory() as folder:
        frame.to_file(Path(folder, f"{stem}.shp"), **options)
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def zipped(members):
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        file.seek(0)
        return file.read()


def written(write, suffix):
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, f"town{suffix}"))
        return path.read_bytes()


def topology(frame):
    """One arc a ring, which is valid if wasteful."""
    arcs, geometries = [], []
    for feature in json.loads(geojson(frame))["features"]:
        shape = feature["geometry"]
        polygons = [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
        numbers = []
        for rings in polygons:
            numbers.append([[len(arcs) + ring] for ring in range(len(rings))])
            arcs += rings
        geometries.append(
            {"type": "MultiPolygon", "arcs": numbers, "properties": feature["properties"]}
        )
    objects = {"units": {"type": "GeometryCollection", "geometries": geometries}}
    return {"type": "Topology", "objects": objects, "arcs": arcs, **_crs_member(frame)}


def _crs_member(frame):
    if frame.crs is None or frame.crs.is_geographic:
        return {}
    return {"crs": {"type": "name", "properties": {"name": frame.crs.to_string()}}}


def geojson(frame):
    properties = json.loads(frame.drop(columns="geometry").to_json(orient="records"))
    features = [
        {"type": "Feature", "properties": values, "geometry": shape and json.loads(shape)}
        for values, shape in zip(properties, shapely.to_geojson(frame.geometry.array), strict=True)
    ]
    document = {"type": "FeatureCollection", "features": features} | _crs_member(frame)
    return json.dumps(document, ensure_ascii=False).encode()


FORMATS = {
    "shapefile": lambda frame: zipped(shapefile_parts(frame)),
    "geojson": geojson,
    "gzipped geojson": lambda frame: gzip.compress(geojson(frame), 1),
    "topojson": lambda frame: json.dumps(topology(frame)).encode(),
    "geopackage": lambda frame: written(frame.to_file, ".gpkg"),
    "flatgeobuf": lambda frame: written(lambda p: frame.to_file(p, SPATIAL_INDEX="NO"), ".fgb"),
    "geoparquet": lambda frame: written(frame.to_parquet, ".parquet"),
    "geoarrow": lambda frame: written(
        lambda path: frame.to_parquet(path, geometry_encoding="geoarrow"), ".parquet"
    ),
}


def as_bytes(content):
    if isinstance(content, geopandas.GeoDataFrame):
        return geojson(content)
    if isinstance(content, dict | list):
        return json.dumps(content).encode()
    return content.encode() if isinstance(content, str) else content


def with_file(content, use):
    """The file's name says nothing of its format."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "upload")).write_bytes(as_bytes(content))
        return use(path)


def read(content, table=None, limits=DEFAULT_LIMITS, population="POP", id="GEOID", **options):
    options = MapOptions(population, id, **options)
    if table is None:
        return with_file(content, lambda path: read_map(path, options, None, limits))
    return with_file(
        content, lambda path: with_file(table, lambda other: read_map(path, options, other, limits))
    )


def refusal(action, *arguments, **options):
    with pytest.raises(InvalidInput) as caught:
        action(*arguments, **options)
    return caught.value.detail


def warnings_of(found):
    return {notice.code: notice.detail for notice in getattr(found, "warnings", found)}


def borders(found):
    """The length of each edge, by the ids at its ends in alphabetical order."""
    graph = found.graph
    pairs = [tuple(sorted(graph.unit_ids[unit] for unit in edge)) for edge in graph.edges]
    return dict(zip(pairs, graph.shared_length.tolist(), strict=True))


def assert_is_town(found, slack=1e-3):
    graph = found.graph
    assert (list(graph.unit_ids), graph.population.tolist()) == (IDS, PEOPLE)
    assert graph.shared_length == pytest.approx([SIDE] * EDGES, rel=slack)
    assert graph.area == pytest.approx([SIDE**2] * 12, rel=slack)
    assert graph.outer_length.sum() == pytest.approx(14 * SIDE, rel=slack)
