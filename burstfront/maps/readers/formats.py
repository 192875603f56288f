"""Tell a map's format from its content, and hand it to that format's reader."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import shapely

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.limits import Limits
from burstfront.maps.readers.archives import Member, unpacked
from burstfront.maps.readers.census import refuse_as_map
from burstfront.maps.readers.dual_graph import EDGE_MEMBERS, read_dual_graph
from burstfront.maps.readers.geojson import read_geojson, read_topojson
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.kml import read_kml
from burstfront.maps.readers.layer import Layer, choose_layer
from burstfront.maps.readers.text import first_character, marked_encoding, refuse_wrapped_json

Format = Literal[
    "shapefile", "geopackage", "flatgeobuf", "geoparquet", "geodatabase", "kml", "json"
]

_SIGNATURES: dict[bytes, Format] = {
    b"\x00\x00\x27\x0a": "shapefile",
    b"SQLite format 3\x00": "geopackage",
    b"fgb\x03fgb": "flatgeobuf",
    b"PAR1": "geoparquet",
}
_ACCEPTED = (
    "Upload a zipped shapefile, GeoJSON, TopoJSON, GeoPackage, FlatGeobuf, GeoParquet, KML, a "
    "zipped file geodatabase or a GerryChain graph."
)
# What people send instead, by a mark near the start.
_MISTAKES = {
    b"<html": "It is a web page: download the file itself, not the page about it.",
    b"git-lfs": "It is a Git LFS pointer: fetch the file with 'git lfs pull'.",
    b"\0ustar": "It is a tar archive: use zip.",
    b"7z\xbc\xaf": "It is a 7z archive: use zip.",
    b"rar!\x1a": "It is a RAR archive: use zip.",
}
_KML = re.compile(r"(<\?.*?\?>|<!.*?>|[\s\ufeff])*+<(\w+:)?kml\b", re.DOTALL)
# The table that lists the other tables of a file geodatabase.
_GEODATABASE_CATALOGUE = "a00000001.gdbtable"
_OUTLINE_WORDS = re.compile(r'"(features|arcs)"\s*:\s*\[')
_MAP_WORDS = re.compile(r'"(features|arcs|objects|nodes|adjacency|links|edges)"')
# The start of an object from id to a list of ids, or to an object by id as NetworkX makes it.
_NEIGHBOURS = re.compile(r'\s*\{\s*"[^"]*"\s*:\s*(\[\s*["\d\]]|\{\s*"[^"]*"\s*:\s*\{)')

LAYER_IGNORED = Notice("layer_ignored", "The file has just one layer, so `layer` was not used.")


def read_layer(
    path: Path,
    wanted: str | None,
    limits: Limits,
    notices: list[Notice],
    encoding: str | None = None,
) -> Layer:
    with unpacked(path, limits, encoding) as (members, scratch):
        return layer_among(members, wanted, scratch, limits, notices)


def has_outlines(member: Member, limits: Limits) -> bool:
    """Whether the file holds polygons, as against a table or a mapping in JSON."""
    kind = _format_of(member)
    if kind == "geoparquet":
        from burstfront.maps.readers.geoparquet import has_geometry

        return has_geometry(member.path, limits)
    return bool(_OUTLINE_WORDS.search(_first_text(member)) if kind == "json" else kind)


def layer_among(
    members: list[Member], wanted: str | None, scratch: Path, limits: Limits, notices: list[Notice]
) -> Layer:
    maps = _maps_among(members, wanted)
    names = [str(member.name.with_suffix("")) for member in maps]
    if len(maps) == 1 and _format_of(maps[0]) == "shapefile" and wanted == maps[0].name.stem:
        wanted = None
    if len(maps) > 1:
        if len(set(names)) < len(names) or wanted in [str(member.name) for member in maps]:
            names = [str(member.name) for member in maps]
        maps, wanted = [maps[choose_layer(names, wanted)]], None
    layer = _read(maps[0], members, wanted, scratch, limits, notices)
    if not layer.count:
        raise InvalidInput("The map has no units. Check that the right layer was exported.")
    if layer.geometries is not None:
        limits.check("vertices", int(shapely.get_num_coordinates(layer.geometries).sum()))
    return layer


def _format_of(member: Member) -> Format | None:
    head = member.head()
    for signature, name in _SIGNATURES.items():
        if head.startswith(signature):
            # A shapefile's index begins as the shapefile does.
            return None if member.name.suffix.lower() == ".shx" else name
    if member.name.name.lower() == _GEODATABASE_CATALOGUE:
        return "geodatabase"
    if first_character(head) == "<" and _KML.match(_first_text(member)):
        return "kml"
    return "json" if first_character(head) == "{" else None


def _maps_among(members: list[Member], wanted: str | None) -> list[Member]:
    maps = sorted(member for member in members if _format_of(member))
    if not maps:
        refuse_as_map(members)
        names = [member.name.name for member in members]
        if any(name.lower().endswith((".dbf", ".shx")) for name in names):
            raise InvalidInput(
                f"The archive has {name_some(names)} but no sound .shp file. Add it."
            )
        held = f" It holds {name_some(names) or 'nothing'}."
        if names == ["upload"]:
            refuse_wrapped_json(head := members[0].head().lower())
            held = next((f" {what}" for mark, what in _MISTAKES.items() if mark in head), "")
        raise InvalidInput(f"The file is not a map in a known format.{held} {_ACCEPTED}")
    # Archives often carry metadata as JSON, or a layer of labels, beside the map.
    maps = [m for m in maps if _looks_like_units(m) or _is_named_points(m, wanted)] or maps
    # Some add a KML for viewing.
    return [member for member in maps if _format_of(member) != "kml"] or maps


def _looks_like_units(member: Member) -> bool:
    if _format_of(member) == "shapefile":
        return member.head()[32:33] in (b"\x05", b"\x0f", b"\x19")
    if _format_of(member) == "kml":  # GDAL's KMZ has a doc.kml that only links to the layers.
        return "Placemark" in (text := _first_text(member)) or "NetworkLink" not in text
    return _format_of(member) != "json" or bool(_MAP_WORDS.search(_first_text(member)))


def _is_named_points(member: Member, wanted: str | None) -> bool:
    return _format_of(member) == "shapefile" and member.name.stem == wanted


def _first_text(member: Member) -> str:
    head = member.head(2**16)
    return head.decode(marked_encoding(head) or "utf-8", "ignore")


def _read(
    member: Member,
    members: list[Member],
    wanted: str | None,
    scratch: Path,
    limits: Limits,
    notices: list[Notice],
) -> Layer:
    kind = _format_of(member)
    if kind == "json":
        try:
            with _without_collection():
                document = JsonFile(member.path, scratch, limits, notices, member.encoding)
                return _read_json(document, wanted, limits, notices)
        except InvalidInput:
            if _looks_like_units(member) or not _NEIGHBOURS.match(_first_text(member)):
                raise
        raise InvalidInput(
            "The JSON seems to be an object from each unit's id to its neighbours. It lacks the "
            "units' populations. Write it in NetworkX's node-link form, with the population on "
            "each node: nx.node_link_data(nx.Graph(neighbours))."
        )
    if kind == "kml":
        return read_kml(member, wanted, limits, notices)
    if kind not in ("geopackage", "geodatabase"):
        _ignore_layer(wanted, notices)
    # Arrow and GDAL take a second to load, so they wait until a file needs them.
    if kind == "geoparquet":
        from burstfront.maps.readers.geoparquet import read_geoparquet

        return read_geoparquet(member.path, limits)
    from burstfront.maps.readers import gdal

    if kind == "geopackage":
        return gdal.read_geopackage(member, wanted, scratch, limits)
    if kind == "geodatabase":
        files = [each for each in members if each.name.parent == member.name.parent]
        return gdal.read_geodatabase(files, wanted, scratch, limits)
    if kind == "flatgeobuf":
        return gdal.read_flatgeobuf(member, scratch, limits)
    return gdal.read_shapefile(_shapefile_parts(member, members), scratch, limits, notices)


def _ignore_layer(wanted: str | None, notices: list[Notice]) -> None:
    if wanted is not None:
        notices.append(LAYER_IGNORED)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Parsed JSON has no cycles, and looking for them takes longer than the parsing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _shapefile_parts(shapes: Member, members: list[Member]) -> dict[str, Member]:
    stem = str(shapes.name.with_suffix("")).casefold()
    parts = {
        member.name.suffix.lower(): member
        for member in members
        if str(member.name.with_suffix("")).casefold() == stem
    }
    if ".dbf" not in parts:
        raise InvalidInput(
            "The shapefile lacks its .dbf file, which holds the columns. A .shp is only one part: "
            "put the .shp, .shx, .dbf and .prj files in one zip and upload that."
        )
    return parts | {".shp": shapes}


def _refuse_partial_download(document: JsonFile) -> None:
    """An ArcGIS server sends the first thousand or so features, and a flag that few notice."""
    properties = document.get("properties")
    flag = "exceededTransferLimit"
    if document.get(flag) or (isinstance(properties, dict) and properties.get(flag)):
        raise InvalidInput(
            f"The server that made the file left features out ('{flag}'). "
            "Download the whole layer, or remove that member if the file is complete."
        )


def _read_json(
    document: JsonFile, wanted: str | None, limits: Limits, notices: list[Notice]
) -> Layer:
    if "features" in document and "spatialReference" not in document:
        _refuse_partial_download(document)
        _ignore_layer(wanted, notices)
        return read_geojson(document, limits)
    if "features" in document:
        raise InvalidInput("The file is Esri JSON. Ask the server for f=geojson instead.")
    if "objects" in document and "arcs" in document:
        return read_topojson(document, wanted, limits)
    if "nodes" in document and any(name in document for name in EDGE_MEMBERS):
        _ignore_layer(wanted, notices)
        return read_dual_graph(document, limits, notices)
    raise InvalidInput(
        "The JSON is not a GeoJSON FeatureCollection, a TopoJSON topology or a graph with 'nodes' "
        f"and 'adjacency' or 'links'. {_ACCEPTED}"
    )
