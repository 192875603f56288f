"""Shapefile, dBASE, GeoPackage, FlatGeobuf and file geodatabase, through GDAL.

GDAL picks a driver by a file's signature and extension, and looks for companions beside it. So it
sees only files whose signature was checked, alone in a new folder, under names chosen here.
"""

import codecs
import re
import shutil
import sqlite3
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice
from burstfront.maps.columns import distinct_names, named_columns
from burstfront.maps.geometry.crs import refuse_file_references
from burstfront.maps.limits import Limits
from burstfront.maps.numerals import EXACT_INTEGERS
from burstfront.maps.readers.archives import Member
from burstfront.maps.readers.layer import Layer, choose_layer, parse_wkb
from burstfront.maps.readers.text import (
    LEGACY_NOTICE,
    OR_LEGACY,
    UTF8_NOTICE,
    marked_encoding,
    wrong_encoding,
)

Values = dict[str, NDArray[Any]]

# The code-page bytes of a .dbf that mean Western European, or nothing. Files with them often
# hold UTF-8 all the same.
_WESTERN_CODE_PAGES = (0x00, 0x03, 0x57, 0x58, 0x59)
_BYTES_PER_VERTEX = 16
_POLYGON_SHAPES = (5, 15, 25)
_VERTEX_BYTES_AT_LEAST, _VERTEX_BYTES_AT_MOST = 16, 32
_ROWS_AT_ONCE = 1_024
_FEATURE_BYTES_AT_MOST = 200
_GEODATABASE_FILE = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]")
_GEODATABASE_HEADER = 2**24


def read_shapefile(
    files: dict[str, Member], scratch: Path, limits: Limits, notices: list[Notice]
) -> Layer:
    """`files` are by suffix, and include .shp and .dbf."""
    folder = _confine(
        scratch, {s: files[s] for s in (".shp", ".shx", ".dbf", ".cpg") if s in files}
    )
    if ".shx" not in files:
        _restore_index(folder / "map.shp")
    _check_shapes(folder / "map.shp", folder / "map.shx", files[".dbf"].head(8), limits)
    values, geometries = _read_with_dbase(folder / "map.shp", files, limits, notices)
    crs = None
    if ".prj" in files:
        text = files[".prj"].head(2**16)
        crs = text.decode(marked_encoding(text) or "utf-8", "replace")
    return Layer(len(geometries), named_columns(values), geometries, crs)


def dbase_rows(
    member: Member, scratch: Path, limits: Limits, notices: list[Notice]
) -> Iterator[Sequence[object]]:
    """The titles, and then the rows, of a .dbf on its own."""
    files = {".dbf": member}
    values, _ = _read_with_dbase(_confine(scratch, files) / "map.dbf", files, limits, notices)
    yield list(values)
    yield from zip(*(field.tolist() for field in values.values()), strict=True)


def _read_with_dbase(
    path: Path, files: dict[str, Member], limits: Limits, notices: list[Notice]
) -> tuple[Values, NDArray[Any]]:
    stated = files[".dbf"].encoding
    as_bytes = bool(stated) or _is_western(files)
    # Without ADJUST_TYPE, a field of 19 or more digits is read as floats whatever it holds.
    options = {"ADJUST_TYPE": "YES"} | ({"encoding": "ISO-8859-1"} if as_bytes else {})
    values, geometries, _ = _read(path, "ESRI Shapefile", limits, **options)
    return _decode_again(values, stated, notices) if as_bytes else values, geometries


def read_flatgeobuf(member: Member, scratch: Path, limits: Limits) -> Layer:
    header_size = min(int.from_bytes(member.head(12)[8:], "little"), 2**24)
    refuse_file_references(member.head(12 + header_size).decode("latin-1"))
    path = _confine(scratch, {".fgb": member}) / "map.fgb"
    values, geometries, crs = _read(path, "FlatGeobuf", limits)
    return Layer(len(geometries), named_columns(values), geometries, crs)


def read_geopackage(member: Member, wanted: str | None, scratch: Path, limits: Limits) -> Layer:
    path = _confine(scratch, {".gpkg": member}) / "map.gpkg"
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
            name = _inspect_geopackage(database, wanted, limits)
    except (sqlite3.Error, UnicodeError) as error:
        raise InvalidInput(
            f"The file is not a sound GeoPackage ({error}). Export the layer again."
        ) from error
    values, geometries, crs = _read(path, "GPKG", limits, layer=name, LIST_ALL_TABLES="NO")
    return Layer(len(geometries), named_columns(values), geometries, crs)


def read_geodatabase(
    files: list[Member], wanted: str | None, scratch: Path, limits: Limits
) -> Layer:
    """`files` are those in the .gdb folder, of which GDAL sees the tables alone."""
    named = {member.name.name.lower(): member for member in files}
    tables = {f".gdb/{n}": member for n, member in named.items() if _GEODATABASE_FILE.fullmatch(n)}
    for member in tables.values():  # A table's header holds its coordinate system in UTF-16.
        refuse_file_references(
            member.head(_GEODATABASE_HEADER).replace(b"\0", b"").decode("latin-1")
        )
    path = _confine(scratch, tables) / "map.gdb"
    with _gdal_errors("OpenFileGDB", path):
        kinds = {name: kind for name, kind in pyogrio.list_layers(path) if kind}
    names = [name for name, kind in kinds.items() if wanted or "Polygon" in kind] or list(kinds)
    name = names[choose_layer(names, wanted)]
    values, geometries, crs = _read(path, "OpenFileGDB", limits, layer=name)
    return Layer(len(geometries), named_columns(values), geometries, crs)


def _confine(scratch: Path, files: dict[str, Member]) -> Path:
    folder = scratch / "gdal"
    folder.mkdir()
    for suffix, member in files.items():
        target = folder / f"map{suffix}"
        target.parent.mkdir(exist_ok=True)
        if member.path.parent == scratch:
            target.hardlink_to(member.path)
        else:
            shutil.copyfile(member.path, target)
    return folder


@contextmanager
def _gdal_errors(driver: str, path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # GDAL's remarks on rings and axes concern things that are repaired and reported later.
            warnings.simplefilter("ignore")
            yield
    except (RuntimeError, ValueError, LookupError, MemoryError) as error:
        reason = str(error).replace(f"{path.parent}/", "").partition("; It might")[0]
        raise InvalidInput(
            f"The {driver} file is damaged or cut short ({reason}). Export it again."
        ) from error


def _read(
    path: Path, driver: str, limits: Limits, **options: str
) -> tuple[Values, NDArray[Any], str | None]:
    with _gdal_errors(driver, path):
        info = pyogrio.read_info(path, force_feature_count=True, **options)
        if info["driver"] != driver or (info["geometry_type"] is None) != (path.suffix == ".dbf"):
            raise ValueError("it holds no features of that format")
        limits.check("units", info["features"])
        limits.check("columns", len(info["fields"]))
        if driver in ("FlatGeobuf", "OpenFileGDB"):
            _check_vertices(path, limits, options)
        meta, row_ids, blobs, fields = pyogrio.raw.read(
            path, force_2d=True, return_fids=True, datetime_as_string=True, **options
        )
        if driver != "ESRI Shapefile" and len(blobs) < info["features"]:
            raise ValueError(f"only {len(blobs):,} of {info['features']:,} features could be read")
        values = dict(zip(meta["fields"], fields, strict=True))
        values |= _long_integers(path, info, values, options)
    if info["fid_column"] not in ("", "fid", *values):
        values[info["fid_column"]] = row_ids
    return values, parse_wkb([] if blobs is None else blobs), meta["crs"]


def _long_integers(
    path: Path, info: dict[str, Any], values: Values, options: dict[str, str]
) -> Values:
    """A column of integers with a null arrives as floats, which drop digits past the fifteenth."""
    names = [
        name
        for name, kind in zip(info["fields"], info["dtypes"], strict=True)
        if kind == "int64" and values[name].dtype != kind
        if (np.abs(values[name]) >= EXACT_INTEGERS).any()
    ]
    if not names:
        return {}
    _, table = pyogrio.raw.read_arrow(path, columns=names, read_geometry=False, **options)
    return {name: np.array(table[name].to_pylist(), object) for name in names}


def _restore_index(path: Path) -> None:
    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True})
    try:
        with _gdal_errors("ESRI Shapefile", path):
            pyogrio.read_info(path, encoding="ISO-8859-1")
    finally:
        pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": None})


def _check_vertices(path: Path, limits: Limits, options: dict[str, str]) -> None:
    """Count a batch at a time, if the file is large enough to hold too many."""
    if path.is_file() and path.stat().st_size <= _VERTEX_BYTES_AT_LEAST * limits.vertices:
        return
    vertices = 0
    opened = pyogrio.raw.open_arrow(
        path, columns=[], batch_size=_ROWS_AT_ONCE, use_pyarrow=True, **options
    )
    with opened as (_, batches):
        for batch in batches:
            shapes = parse_wkb(batch.columns[-1].to_pylist())
            vertices += int(shapely.get_num_coordinates(shapes).sum())
            limits.check("vertices", vertices)


def _check_shapes(shapes: Path, index: Path, table_header: bytes, limits: Limits) -> None:
    """Count units and vertices from the index, before any are loaded."""
    count = max(0, index.stat().st_size - 100) // 8
    limits.check("units", count)
    if count != (rows := int.from_bytes(table_header[4:], "little")):
        raise InvalidInput(
            f"The shapefile has {count:,} shapes but {rows:,} rows in its .dbf. "
            "Zip files that were saved together."
        )
    records = np.fromfile(index, ">u4", 2 * count, offset=100).reshape(-1, 2).astype(np.int64) * 2
    if (records.sum(axis=1) + 8 > shapes.stat().st_size).any():
        raise InvalidInput("The .shp file is cut short. Export the shapefile again.")
    if records[:, 1].sum() // _BYTES_PER_VERTEX <= limits.vertices:
        return
    vertices = 0
    with shapes.open("rb", buffering=0) as file:
        for offset in records[records[:, 1] >= 44, 0].tolist():
            file.seek(offset + 8)
            header = file.read(44)
            if header[0] in _POLYGON_SHAPES:
                vertices += int.from_bytes(header[40:], "little")
    limits.check("vertices", vertices)


def _is_western(files: dict[str, Member]) -> bool:
    if ".cpg" not in files:
        return files[".dbf"].head(30)[-1] in _WESTERN_CODE_PAGES
    stated = files[".cpg"].head(100).strip().upper()
    return stated.endswith((b"UTF-8", b"UTF8", b"65001", b"1252", b"8859-1", b"88591", b"ANSI"))


def _decode_again(values: Values, stated: str | None, notices: list[Notice]) -> Values:
    """Latin-1 kept the bytes as they were. Take them for UTF-8 wherever they can be."""
    foreign = [
        name
        for name, field in values.items()
        if field.dtype == object and not "".join(map(str, field)).isascii()
    ]
    distinct = {*values, *(text for name in foreign for text in values[name])}
    raw = {t: t.encode("latin-1", "replace") for t in distinct if t and not str(t).isascii()}
    try:
        decoded = _decode_fields(raw, "utf-8", may_be_cut=stated in ("utf-8", "utf-8-sig"))
        notices += [UTF8_NOTICE] * bool(raw and stated not in (None, "utf-8", "utf-8-sig"))
    except UnicodeError:
        if stated is None:
            notices.append(LEGACY_NOTICE)
            decoded = {text: data.decode("utf-8", OR_LEGACY) for text, data in raw.items()}
        else:
            try:
                decoded = _decode_fields(raw, stated, may_be_cut=True)
            except UnicodeError:
                raise wrong_encoding(stated) from None
    decode = np.frompyfunc(lambda text: decoded.get(text, text), 1, 1)
    # Titles that were cut short may now be the same.
    titles = distinct_names(decoded.get(name, name) for name in values)
    return {
        title: decode(field) if name in foreign else field
        for title, (name, field) in zip(titles, values.items(), strict=True)
    }


def _decode_fields(raw: dict[str, bytes], encoding: str, may_be_cut: bool) -> dict[str, str]:
    """A .dbf cuts text at a number of bytes, which may fall within a character."""
    decoder = codecs.getincrementaldecoder(encoding)
    return {text: decoder().decode(data, final=not may_be_cut) for text, data in raw.items()}


def _inspect_geopackage(database: sqlite3.Connection, wanted: str | None, limits: Limits) -> str:
    """Choose the layer. Views and virtual tables run the file's own SQL, so none may be read."""
    schema = database.execute("SELECT lower(name), rootpage, sql FROM sqlite_master").fetchall()
    computed = {
        name for name, page, sql in schema if not page and "TRIGGER" not in str(sql)[:30].upper()
    }
    if any(name.startswith(("gpkg", "sqlite")) for name in computed):
        raise sqlite3.DatabaseError("its metadata is not in plain tables")
    for row in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
        refuse_file_references(" ".join(map(str, row)))
    layers = database.execute(
        "SELECT CAST(table_name AS TEXT), CAST(column_name AS TEXT), "
        "geometry_type_name LIKE '%POINT' FROM gpkg_geometry_columns "
        "WHERE geometry_type_name NOT LIKE '%LINESTRING' "
        "AND table_name NOT NULL AND column_name NOT NULL ORDER BY 1"
    ).fetchall()
    layers = [layer for layer in layers if not layer[2] or layer[0] == wanted] or layers
    name, column, _ = layers[choose_layer([layer[0] for layer in layers], wanted)]
    if name.lower() in computed:
        raise InvalidInput(f"The layer '{name}' is a view. Export it as a layer of its own.")
    table, column = (text.replace('"', '""') for text in (name, column))
    query = f'SELECT count(*), total(length("{column}")) FROM "{table}"'
    count, size = database.execute(query).fetchone()
    limits.check("units", count)
    limits.check("vertices", int(size - _FEATURE_BYTES_AT_MOST * count) // _VERTEX_BYTES_AT_MOST)
    return name
