"""GeoParquet, with geometry as WKB or in GeoArrow's native encodings."""

import json
from collections.abc import Iterator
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
    try:
        with pq.ParquetFile(path) as file:
            return _read(file, limits)
    except (*_DAMAGE, OverflowError) as error:
        raise InvalidInput(
            f"The GeoParquet file is damaged or cut short ({error}). Export it again."
        ) from error


def _read(file: pq.ParquetFile, limits: Limits) -> Layer:
    metadata = file.metadata
    limits.check("units", metadata.num_rows)
    limits.check("columns", len(file.schema_arrow) - 1)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    limits.check("unpacked_bytes", sum(group.total_byte_size for group in groups))
    geo = json.loads((metadata.metadata or {}).get(b"geo", "{}"))
    name = geo.get("primary_column", "geometry")
    if name not in file.schema_arrow.names:
        raise InvalidInput("The Parquet file has no geometry column. Save it as GeoParquet.")
    shapes = geo.get("columns", {name: {"crs": None}})
    # GeoParquet may hold each shape's bounding box as a nested column.
    boxes = {"bbox", *(f"{shape}_bbox" for shape in shapes)}
    plain = [field.name for field in file.schema_arrow if field.name not in {*shapes, *boxes}]

    geometries = [np.empty(0, object)]
    values: dict[str, list[object]] = {}
    size = vertices = 0
    for batch in file.iter_batches(_ROWS_AT_ONCE, columns=[name, *plain], use_threads=False):
        # Dictionary encoding lets values grow far past the sizes in the metadata.
        size += batch.nbytes
        limits.check("unpacked_bytes", size)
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
    kind = {2: shapely.GeometryType.POLYGON, 3: shapely.GeometryType.MULTIPOLYGON}[len(offsets)]
    return shapely.from_ragged_array(kind, points, offsets[::-1])
