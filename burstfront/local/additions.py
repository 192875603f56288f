"""Layers and derived columns, added to a map in memory as the service would add them."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from burstfront.errors import InvalidRequest
from burstfront.io.files import single_file
from burstfront.io.frames import flattened, is_geodataframe
from burstfront.io.values import plain
from burstfront.maps.changes import Change
from burstfront.maps.ingest import UnitMap
from burstfront.maps.layers.files import Target, read_layer_file
from burstfront.settings import load_limits
from burstfront.spec.derived import NewColumn, derive_column
from burstfront.spec.layers import LayerFields
from burstfront.spec.parsing import parse


def with_additions(unit_map: UnitMap, layers: Any, columns: Any) -> UnitMap:
    """Each is a list of the fields of its route. The layers come first, and then the columns."""
    fixed = unit_map.id_column, unit_map.population_column
    shapes = unit_map.shapes
    for given in _listed(layers, "layers", '{"file": PATH, "as": "counts", "columns": "A,B"}'):
        source = given.pop("file", None)
        options = parse(LayerFields, _plain(given)).options()
        target = Target(unit_map.graph, lambda: shapes, unit_map.geographic, fixed)
        with _as_file(source) as path:
            unit_map = changed(unit_map, read_layer_file(target, path, options, load_limits())[0])
    for given in _listed(columns, "columns", '{"name": "COUNTY", "id_prefix": 5}'):
        wanted = parse(NewColumn, _plain(given))
        unit_map = changed(unit_map, derive_column(unit_map.graph, wanted, fixed))
    return unit_map


def changed(unit_map: UnitMap, change: Change) -> UnitMap:
    """A warning about some columns goes when all of them are replaced."""
    kept = [
        replace(notice, columns=left)
        for notice in unit_map.warnings
        if (left := [n for n in notice.columns if n not in change.columns]) or not notice.columns
    ]
    return replace(
        unit_map,
        graph=change.applied_to(unit_map.graph),
        checksum=change.checksum_after(unit_map.graph, unit_map.checksum),
        warnings=(*kept, *change.warnings),
    )


def _listed(given: Any, field: str, example: str) -> list[dict[str, Any]]:
    items = [given] if isinstance(given, Mapping) else given or []
    if not isinstance(items, list | tuple) or not all(isinstance(i, Mapping) for i in items):
        raise InvalidRequest.at(f"/{field}", f"Give `{field}` as a list, such as [{example}].")
    return list(map(dict, items))


def _plain(given: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: str(value) if name == "crs" else plain(value)
        for name, value in given.items()
        if value is not None
    }


@contextmanager
def _as_file(source: Any) -> Iterator[Path]:
    if isinstance(source, str | os.PathLike):
        with single_file(Path(source).expanduser()) as path:
            yield path
    elif is_geodataframe(source):
        with tempfile.TemporaryDirectory(prefix="burstfront-") as folder:
            flattened(source).to_parquet(path := Path(folder, "layer"), index=False)
            yield path
    else:
        raise InvalidRequest.at("/file", "Give each layer a `file`: a path or a GeoDataFrame.")
