"""A graph's parts as compact bytes, and its checksum.

Stored bytes are a version byte and a deflated run of arrays in NumPy's .npy format, without pickle.
"""

import hashlib
import io
import json
import zlib
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import BurstfrontError
from burstfront.maps.columns import NumberText, number_column
from burstfront.maps.graph import Blocks, Column, Communities, DualGraph, UnitHulls, UnitParts

_VERSION = b"\x01"

Arrays = dict[str, NDArray[Any]]


def pack_graph(graph: DualGraph) -> bytes:
    """Everything but the columns and hulls, which are stored apart and loaded on demand."""
    return _pack(_graph_arrays(graph))


def unpack_graph(
    data: bytes,
    columns: Mapping[str, Column] | None = None,
    load_hulls: Callable[[], UnitHulls] | None = None,
) -> DualGraph:
    arrays: dict[str, Any] = _unpack(data)
    return DualGraph(
        unit_ids=_from_json(arrays.pop("unit_ids")),
        columns={} if columns is None else columns,
        load_hulls=load_hulls,
        **arrays,
    )


def pack_column(column: Column) -> bytes:
    return _pack(_column_arrays(column))


def unpack_column(data: bytes) -> Column:
    arrays = _unpack(data)
    if "text" in arrays:
        return Column(_from_json(arrays["text"]), arrays.get("numbers"), "summed" in arrays)
    return number_column(arrays["numbers"])


def pack_hulls(hulls: UnitHulls) -> bytes:
    return _pack(hulls._asdict())


def unpack_hulls(data: bytes) -> UnitHulls:
    return UnitHulls(**_unpack(data))


def pack_parts(parts: UnitParts) -> bytes:
    return _pack(parts._asdict())


def unpack_parts(data: bytes) -> UnitParts:
    return UnitParts(**_unpack(data))


def pack_layer(layer: Communities | Blocks) -> bytes:
    return _pack(_layer_arrays(layer))


def unpack_communities(data: bytes) -> Communities:
    arrays = _unpack(data)
    return Communities(_from_json(arrays.pop("names")), **arrays)


def unpack_blocks(data: bytes) -> Blocks:
    arrays = _unpack(data)
    return Blocks(_from_json(arrays.pop("ids")), **arrays)


def graph_checksum(graph: DualGraph) -> str:
    """Of a map as it was read. `Change.checksum_after` follows it from there."""
    columns = ((name, _column_arrays(graph.columns[name])) for name in sorted(graph.columns))
    return _digest(chain([(None, _graph_arrays(graph))], columns))


def part_digest(name: str, part: DualGraph | Column | Communities | Blocks) -> int:
    if isinstance(part, DualGraph):
        arrays = _graph_arrays(part)
    else:
        arrays = _column_arrays(part) if isinstance(part, Column) else _layer_arrays(part)
    return int(_digest([(name, arrays)]), 16)


def _digest(parts: Iterable[tuple[str | None, Arrays]]) -> str:
    digest = hashlib.sha256()
    for owner, arrays in parts:
        for name, array in arrays.items():
            digest.update(json.dumps([owner, name, array.shape]).encode())
            digest.update(array.tobytes())
    return digest.hexdigest()


def _layer_arrays(layer: Communities | Blocks) -> Arrays:
    return _present(**layer._asdict() | {layer._fields[0]: _as_json(layer[0])})


def _graph_arrays(graph: DualGraph) -> Arrays:
    return _present(
        unit_ids=_as_json(graph.unit_ids),
        population=graph.population,
        edges=graph.edges,
        shared_length=graph.shared_length,
        outer_length=graph.outer_length,
        area=graph.area,
    )


def _column_arrays(column: Column) -> Arrays:
    text = None if isinstance(column.text, NumberText) else _as_json(column.text)
    summed = np.ones(1, bool) if column.summed else None
    return _present(text=text, numbers=column.numbers, summed=summed)


def _present(**arrays: NDArray[Any] | None) -> Arrays:
    return {name: array for name, array in arrays.items() if array is not None}


def _as_json(text: Iterable[str | None]) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(list(text), separators=(",", ":")).encode(), np.uint8)


def _from_json(array: NDArray[np.uint8]) -> list[Any]:
    return json.loads(array.tobytes())


def _pack(arrays: Arrays) -> bytes:
    stream = io.BytesIO()
    for array in (_as_json(arrays), *arrays.values()):
        np.save(stream, np.ascontiguousarray(array), allow_pickle=False)
    return _VERSION + zlib.compress(stream.getbuffer(), 1)


def _unpack(data: bytes) -> Arrays:
    if bytes(data[:1]) != _VERSION:
        raise BurstfrontError("This map was stored by a newer Burstfront. Upgrade this one.")
    stream = io.BytesIO(zlib.decompress(data[1:]))
    names = _from_json(np.load(stream, allow_pickle=False))
    return {name: np.load(stream, allow_pickle=False) for name in names}
