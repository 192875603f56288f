"""Parquet: plain tables, and GeoParquet with WKB or GeoArrow's native encodings."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput
from burstfront.maps.columns import named_columns
from burstfront.maps.limits import Limits
from burstfront.maps.readers.layer import Layer, parse_wkb

_ROWS_AT_ONCE = 1_024
_DAMAGE = (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError)


def read_geoparquet(path: Path, limits: Limits) -> Layer:
    with _opened(path, limits) as file:
        return _read(file, limits)


def has_geometry(path: Path, limits: Limits) -> bool:
    with _opened(path, limits) as file:
        return b"geo" in (file.metadata.metadata or {}) or "geometry" in file.schema_arrow.names


def parquet_rows(path: Path, limits: Limits) -> Iterator[Sequence[object]]:
    """The titles, and then the rows, without columns of bytes such as shapes."""
    with _opened(path, limits) as file:
        names = [field.name for field in file.schema_arrow if "binary" not in str(field.type)]
        for number, batch in enumerate(_batches(file, names, limits)):
            leaves = list(_leaves(batch.column_names, batch.columns))
            if not number:
                yield [name for name, _ in leaves]
            yield from zip(*(array.to_pylist() for _, array in leaves), strict=True)


@contextmanager
def _opened(path: Path, limits: Limits) -> Iterator[pq.ParquetFile]:
    try:
        with pq.ParquetFile(path) as file:
            limits.check("units", file.metadata.num_rows)
            limits.check("columns", len(file.schema_arrow) - 1)
            groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
            limits.check("unpacked_bytes", sum(group.total_byte_size for group in groups))
            yield file
    except (*_DAMAGE, OverflowError) as error:
        raise InvalidInput(
            f"The Parquet file is damaged or cut short ({error}). Export it again."
        ) from error


def _batches(file: pq.ParquetFile, names: list[str], limits: Limits) -> Iterator[pa.RecordBatch]:
    size = 0
    for batch in file.iter_batches(_ROWS_AT_ONCE, columns=names, use_threads=False):
        # Dictionary encoding lets values grow far past the sizes in the metadata.
        limits.check("unpacked_bytes", size := size + batch.nbytes)
        yield batch


def _read(file: pq.ParquetFile, limits: Limits) -> Layer:
    geo = json.loads((file.metadata.metadata or {}).get(b"geo", "{}"))
    name = geo.get("primary_column", "geometry")
    if name not in file.schema_arrow.names:
        raise InvalidInput("The Parquet file has no geometry column. Save it as GeoParquet.")
    shapes = geo.get("columns", {name: {"crs": None}})
    # GeoParquet may hold each shape's bounding box as a nested column.
    boxes = {"bbox", *(f"{shape}_bbox" for shape in shapes)}
    plain = [field.name for field in file.schema_arrow if field.name not in {*shapes, *boxes}]

    geometries = [np.empty(0, object)]
    values: dict[str, list[object]] = {}
    vertices = 0
    for batch in _batches(file, [name, *plain], limits):
        geometries.append(_geometries(batch[name]))
        vertices += int(shapely.get_num_coordinates(geometries[-1]).sum())
        limits.check("vertices", vertices)
        for column, array in _leaves(plain, [batch[column] for column in plain]):
            values.setdefault(column, []).extend(array.to_pylist())
        limits.check("columns", len(values))
    crs = shapes[name].get("crs", "OGC:CRS84")
    crs = json.dumps(crs) if isinstance(crs, dict) else crs and str(crs)
    every = np.concatenate(geometries)
    return Layer(len(every), named_columns(values), every, crs)


def _leaves(names: list[str], arrays: list[pa.Array]) -> Iterator[tuple[str, pa.Array]]:
    """The columns of single values, with the names of nested ones joined by dots."""
    for name, array in zip(names, arrays, strict=True):
        if pa.types.is_struct(array.type):
            yield from _leaves([f"{name}.{field.name}" for field in array.type], array.flatten())
        elif not array.type.num_fields:
            yield name, array


def _geometries(array: pa.Array) -> NDArray[Any]:
    array = getattr(array, "storage", array)
    if not array.type.num_fields:
        return parse_wkb(array.to_pylist())
    offsets = []
    while pa.types.is_list(array.type) or pa.types.is_large_list(array.type):
        offsets.append(np.append(0, array.value_lengths().fill_null(0).to_numpy().cumsum()))
        array = array.flatten()
    points = np.column_stack([array.field(axis).to_numpy() for axis in "xy"])
    if not offsets:
        return shapely.points(points)
    kind = {2: shapely.GeometryType.POLYGON, 3: shapely.GeometryType.MULTIPOLYGON}[len(offsets)]
    return shapely.from_ragged_array(kind, points, offsets[::-1])
