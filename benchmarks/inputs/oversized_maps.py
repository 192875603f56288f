"""Files that are past the default limits, and cheap to make."""

import gzip
import json
from collections.abc import Callable
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from burstfront.maps.limits import DEFAULT_LIMITS as LIMITS

_SQUARE = shapely.box(0, 0, 1, 1)
_BATCH = 10_000


def _collection(path: Path, geometry: shapely.Geometry, batches: int, batch: int) -> None:
    feature = {"properties": {"POP": 1}, "geometry": geometry.__geo_interface__}
    text = json.dumps(feature, separators=(",", ":")).encode()
    with path.open("wb") as file:
        file.write(b'{"type":"FeatureCollection","features":[')
        file.writelines([(text + b",") * batch] * batches)
        file.write(text + b"]}")


def _many_features(path: Path) -> None:
    _collection(path, _SQUARE, 2 * LIMITS.units // _BATCH, _BATCH)


def _many_vertices(path: Path) -> None:
    zigzag = shapely.Polygon([(step % 2, step % 3) for step in range(_BATCH)])
    _collection(path, zigzag, int(1.1 * LIMITS.vertices) // _BATCH, 1)


def _many_rows(path: Path) -> None:
    rows = pa.table({"POP": [1] * _BATCH, "geometry": [_SQUARE.wkb] * _BATCH})
    pq.write_table(pa.concat_tables([rows] * (2 * LIMITS.units // _BATCH)), path)


def _filler(path: Path) -> None:
    path.write_bytes(gzip.compress(b" " * 2**24) * (2 * LIMITS.unpacked_bytes // 2**24))


def _nesting(path: Path) -> None:
    path.write_bytes(b'{"features":' + b"[" * 2**20)


# The first two are the slow ones to send.
OVERSIZED: dict[str, Callable[[Path], None]] = {
    "GeoJSON of 55 million vertices": _many_vertices,
    "GeoJSON of 2 million units": _many_features,
    "GeoParquet of 2 million units": _many_rows,
    "Gzip that unpacks to 16 GiB": _filler,
    "JSON nested a million deep": _nesting,
}
