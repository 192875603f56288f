"""An upload makes the readers open no other file and no URL.

Each upload points at a bait of the test's own: a named pipe, or a server on loopback.
"""

import contextlib
import json
import multiprocessing
import os
import socket
import sqlite3
import struct
import zipfile
from io import BytesIO

import openpyxl
import pyogrio
import pyproj
import pytest

from burstfront.errors import InvalidInput
from tests.maps.files import (
    FORMATS,
    IDS,
    UTM,
    assert_is_town,
    geojson,
    read,
    refusal,
    shapefile_parts,
    topology,
    town,
    written,
    zipped,
)

pytestmark = pytest.mark.slow


def _watch_pipe(path, touches):
    while True:
        with path.open("wb"):  # Waits for a reader, which waits in turn for the close.
            touches.value += 1


def _watch_server(server, touches):
    while True:
        with server.accept()[0] as connection:
            touches.value += 1
            connection.sendall(b"HTTP/1.0 404 Not Found\r\n\r\n")


class Bait:
    """Watched by another process, since GDAL may hold the interpreter while it waits."""

    def __init__(self, place, gdal_place, watch, target):
        context = multiprocessing.get_context("fork")
        self.place, self.gdal_place = place, gdal_place
        self.touches = context.RawValue("i")
        self.watcher = context.Process(target=watch, args=(target, self.touches), daemon=True)
        self.watcher.start()


@pytest.fixture(params=["file", "url"])
def bait(request, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as server:
        if request.param == "file":
            os.mkfifo(pipe := tmp_path / "bait.geojson")
            made = Bait(str(pipe), str(pipe), _watch_pipe, pipe)
        else:
            url = f"http://127.0.0.1:{server.getsockname()[1]}/{tmp_path.name}.geojson"
            made = Bait(url, f"/vsicurl/{url}", _watch_server, server)
        yield made
        made.watcher.kill()
        made.watcher.join()


def virtual_layer(bait):
    source = f"<SrcDataSource>{bait.gdal_place}</SrcDataSource>"
    return f'<OGRVRTDataSource><OGRVRTLayer name="a">{source}</OGRVRTLayer></OGRVRTDataSource>'


@pytest.mark.filterwarnings("ignore")
def test_gdal_left_to_itself_takes_the_bait(bait, tmp_path):
    (tmp_path / "map.vrt").write_text(virtual_layer(bait))
    with contextlib.suppress(RuntimeError):
        pyogrio.raw.read(tmp_path / "map.vrt")
    assert bait.touches.value


def test_other_drivers_are_never_reached(bait):
    virtual, parts = virtual_layer(bait).encode(), shapefile_parts(town())
    pipeline = {"type": "gdal_streamed_alg", "command_line": f"gdal vector info {bait.gdal_place}"}
    uploads = [
        virtual,
        bait.gdal_place,
        pipeline,
        f"<OGRWFSDataSource><URL>{bait.place}</URL></OGRWFSDataSource>",
        zipped({"map.vrt": virtual}),
        zipped(parts | {"town.shp": virtual}),
        zipped({"town.shp": parts["town.shp"][:4] + virtual, "town.dbf": parts["town.dbf"]}),
        zipped(parts | {"town.shp": b"\0\0\x27\x0a" + virtual, "town.shx": b"1", "town.dbf": b"1"}),
        *(signature + virtual for signature in (b"fgb\x03fgb\0", b"PAR1", b"SQLite format 3\0")),
        written(town().to_file, ".gml"),
        written(lambda path: town().to_file(path, driver="SQLite"), ".sqlite"),
    ]
    for upload in uploads:
        refusal(read, upload)
    assert not bait.touches.value


def test_companions_and_links_in_an_archive_are_not_followed(bait):
    link = zipfile.ZipInfo("town.cpg")
    link.create_system, link.external_attr = 3, 0o120777 << 16
    parts = {
        name: data for name, data in shapefile_parts(town(NAME="a")).items() if "cpg" not in name
    }
    extras = {"town.vrt": virtual_layer(bait), "town.shp.aux.xml": virtual_layer(bait)}
    assert_is_town(read(zipped(parts | extras | {link: bait.place})))
    assert not bait.touches.value


def test_a_crs_link_is_not_followed(bait):
    for document in (json.loads(geojson(town())), topology(town())):
        for crs in (
            {"type": "link", "properties": {"href": bait.place, "type": "proj4"}},
            {"type": "url", "properties": {"url": bait.place}},
            {"type": "name", "properties": {"name": bait.place}},
        ):
            assert not read(document | {"crs": crs}).geographic
    assert not bait.touches.value


def test_a_crs_cannot_name_a_grid_or_a_file(bait):
    with_grid = f"+proj=utm +zone=15 +ellps=clrk66 +nadgrids={bait.place} +type=crs"
    plain = pyproj.CRS(UTM).to_wkt("WKT1_GDAL")
    parts = shapefile_parts(town())
    for definition in (
        with_grid,
        f"+init={bait.place}:1",
        f"+proj=pipeline +step +proj=tinshift +file={bait.place}",
        f'{plain[:-1]},EXTENSION["PROJ4","{with_grid}"]]',
        plain.replace("]],", f']],EXTENSION["PROJ4_GRIDS","{bait.place}"],', 1),
    ):
        assert "another file" in refusal(read, town(), crs=definition)
        assert "another file" in refusal(read, zipped(parts | {"town.prj": definition}))
        change = "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ?"
        assert "another file" in refusal(read, changed_geopackage((change, [definition])))
    refusal(read, town(), crs=bait.place)
    assert not bait.touches.value


def test_a_flatgeobuf_cannot_name_its_crs_by_address(bait):
    data = bytearray(FORMATS["flatgeobuf"](town()))
    start = data.index(b"PROJCRS[")
    size = struct.unpack_from("<I", data, start - 4)[0]
    data = data.replace(struct.pack("<I", 26915), bytes(4))
    for definition in (bait.place, bait.gdal_place, f"+init={bait.place}:1"):
        data[start : start + size] = definition.encode().ljust(size, b"\0")
        with contextlib.suppress(InvalidInput):
            assert not read(bytes(data)).geographic
    assert not bait.touches.value


def changed_geopackage(*statements):
    def write(path):
        town().to_file(path, layer="town", SPATIAL_INDEX="NO")
        with contextlib.closing(sqlite3.connect(path)) as database, database:
            for statement in statements:
                database.execute(*statement)

    return written(write, ".gpkg")


def test_a_geopackage_runs_no_sql_of_its_own(bait):
    table = f"CREATE VIRTUAL TABLE town USING VirtualOGR('{bait.gdal_place}')"
    virtual = changed_geopackage(
        ("PRAGMA writable_schema = 1",),
        ("DELETE FROM sqlite_master WHERE type = 'trigger'",),
        ("UPDATE sqlite_master SET rootpage = 0, sql = ? WHERE name = 'town'", [table]),
    )
    view = changed_geopackage(
        ("ALTER TABLE town RENAME TO hidden",), ("CREATE VIEW town AS SELECT * FROM hidden",)
    )
    for upload in (virtual, view):
        assert "is a view" in refusal(read, upload)
    assert not bait.touches.value


def test_a_workbook_has_no_external_entities(bait):
    book = openpyxl.Workbook()
    for row in [("GEOID", "N"), *((unit, 777) for unit in IDS)]:
        book.active.append(row)
    with zipfile.ZipFile(BytesIO(written(book.save, ".xlsx"))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    entity = f'<!DOCTYPE worksheet [<!ENTITY e SYSTEM "{bait.place}">]>'.encode()
    members[sheet] = entity + members[sheet].replace(b"777", b"&e;")
    assert "workbook cannot be read" in refusal(read, town(), zipped(members))
    assert not bait.touches.value
