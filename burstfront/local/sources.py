"""A map from a path, a GeoDataFrame or a graph, read as the service would read it."""

import os
import tempfile
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import MISSING, asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import create_model

from burstfront.errors import InvalidInput, InvalidRequest, name_some
from burstfront.io.files import single_file
from burstfront.io.frames import flattened, is_geodataframe
from burstfront.io.values import key_of, plain
from burstfront.local.additions import changed, with_additions
from burstfront.local.graphs import MemoryGraph
from burstfront.maps.changes import Change
from burstfront.maps.columns import as_label
from burstfront.maps.connectivity.edits import edit_edges
from burstfront.maps.connectivity.islands import relinked
from burstfront.maps.ids import joined_ids
from burstfront.maps.ingest import MapOptions, UnitMap, read_map
from burstfront.maps.options import PlanOptions
from burstfront.maps.preview import preview_columns
from burstfront.maps.readers.formats import LAYER_IGNORED
from burstfront.settings import load_limits
from burstfront.spec.fields import Strict
from burstfront.spec.parsing import parse

T = TypeVar("T", MapOptions, PlanOptions)

# The options for a plan file, with `plan_` before their names. `encoding` holds for all files.
PLAN_FIELDS = ("column", "table_id", "layer", "crs")
UPLOAD_FIELDS = (
    *(each.name for each in fields(MapOptions)),
    *(f"plan_{name}" for name in PLAN_FIELDS),
    "attributes",
    "layers",
    "columns",
)


@dataclass(frozen=True)
class SourceMap:
    """`unit_id_of` leads from the caller's own keys, a frame's index or a graph's nodes, to ids.

    `crs` is that of the shapes on a graph's nodes, which are only drawn. `plan_options` say
    how to read a plan file. They include a `table_id` or `layer` that the map had no use for.
    """

    unit_map: UnitMap
    unit_id_of: Mapping[Hashable, str] = field(default_factory=dict)
    crs: object = None
    plan_options: Mapping[str, Any] = field(default_factory=dict)

    def unit_ids(self, keys: Sequence[Hashable], are_own: bool = False) -> list[str | None]:
        """`keys` are either the caller's own or unit ids. If both fit, they must mean the same."""
        as_ids = [as_label(plain(key)) for key in keys]
        if not self.unit_id_of or not _nested(set(keys), set(self.unit_id_of)):
            return as_ids
        as_own = [self.unit_id_of.get(key) for key in keys]
        could_be_ids = _nested(set(as_ids), set(self.unit_map.graph.unit_ids))
        if could_be_ids and not are_own and as_ids != as_own:
            if all(isinstance(key, str) for key in keys):
                return as_ids
            raise InvalidInput(
                f"The keys {name_some(keys[:3])} could be the map's index or nodes, or its ids in "
                f"{self.unit_map.id_column!r}, and those are different units. Give the ids as "
                "strings, or put the plan in a column."
            )
        return as_own


def _nested(one: set[Any], other: set[Any]) -> bool:
    return one <= other or other <= one


def checked_options(kind: type[T], options: Mapping[str, Any]) -> T:
    """With the refusals of a request, such as for an unknown field. None is the default."""
    given = {name: plain(value) for name, value in options.items() if value is not None}
    if "crs" in given:
        given["crs"] = str(given["crs"])
    declared: dict[str, Any] = {
        each.name: (each.type, ... if each.default is MISSING else each.default)
        for each in fields(kind)
    }
    return kind(**dict(parse(create_model(kind.__name__, __base__=Strict, **declared), given)))


def open_map(source: Any, options: Mapping[str, Any], edges: Any = None) -> SourceMap:
    """`options` are the fields of an upload, and `edges` those of `PATCH /v1/maps/{id}/edges`."""
    given = dict(options)
    attributes, layers, columns = (given.pop(n, None) for n in ("attributes", "layers", "columns"))
    if not isinstance(attributes, str | os.PathLike | None):
        raise TypeError("`attributes` is the path of a table. Merge a DataFrame into the map.")
    for_plan = {name: given.pop(f"plan_{name}", None) for name in PLAN_FIELDS}
    if not attributes:
        table_id = given.pop("table_id", None)
        for_plan["table_id"] = for_plan["table_id"] or table_id
    table = Path(attributes).expanduser() if attributes else None
    opened = _read(source, checked_options(MapOptions, given), table)
    if LAYER_IGNORED in (warnings := opened.unit_map.warnings) and not for_plan["layer"]:
        for_plan["layer"] = given["layer"]
        others = tuple(notice for notice in warnings if notice != LAYER_IGNORED)
        opened = replace(opened, unit_map=replace(opened.unit_map, warnings=others))
    opened = replace(opened, plan_options=for_plan | {"encoding": given.get("encoding")})
    opened = replace(opened, unit_map=with_additions(opened.unit_map, layers, columns))
    return opened if edges is None else _with_edges(opened, edges)


def file_columns(path: Path, layer: str | None, encoding: str | None) -> dict[str, Any]:
    """The answer of `POST /v1/columns`."""
    with single_file(path) as whole:
        return asdict(preview_columns(whole, layer, load_limits(), encoding))


def _read(source: Any, options: MapOptions, attributes: Path | None) -> SourceMap:
    def read(path: Path) -> UnitMap:
        return read_map(path, options, attributes, load_limits())

    if isinstance(source, str | os.PathLike):
        with single_file(Path(source).expanduser()) as whole:
            return SourceMap(read(whole))
    with tempfile.TemporaryDirectory(prefix="burstfront-") as folder:
        path = Path(folder, "map")
        if is_geodataframe(source):
            frame = flattened(source)
            frame.to_parquet(path, index=False)
            unit_map = read(path)
            return SourceMap(unit_map, _ids_by_index(source.index, frame, unit_map.id_column))
        if graph := MemoryGraph.of(source):
            graph.write(path, options.id)
            unit_map = read(path)
            ids = dict(zip(map(key_of, graph.nodes), unit_map.graph.unit_ids, strict=True))
            return SourceMap(replace(unit_map, shapes=graph.shapes()), ids, graph.crs)
    raise TypeError(
        f"A map is a path, a GeoDataFrame or a NetworkX graph, not {type(source).__name__}."
    )


def _ids_by_index(index: Any, frame: Any, id_column: str) -> dict[Hashable, str]:
    if not index.is_unique:
        return {}
    named = {as_label(name): name for name in reversed(frame.columns)}
    parts = [id_column] if id_column in named else id_column.split(",")
    ids: Sequence[str | None] = list(map(str, range(len(frame))))
    if set(parts) <= named.keys():
        ids = joined_ids([[as_label(plain(v)) for v in frame[named[p]].tolist()] for p in parts])
    return {key_of(key): each or "" for key, each in zip(index, ids, strict=True)}


def _with_edges(source: SourceMap, edges: Any) -> SourceMap:
    try:
        add, remove = (
            [key_of(end) for one, other in edges.get(kind, ()) for end in (one, other)]
            for kind in ("add", "remove")
        )
        is_understood = set(edges) <= {"add", "remove"}
    except (AttributeError, TypeError, ValueError):
        is_understood = False
    if not is_understood:
        detail = 'Give `edges` as {"add": [(ID, ID), ...], "remove": [(ID, ID), ...]}.'
        raise InvalidRequest.at("/edges", detail)
    if not add and not remove:
        return source
    ids = [str(each) for each in source.unit_ids([*add, *remove])]
    pairs = list(zip(ids[::2], ids[1::2], strict=True))
    graph = edit_edges(source.unit_map.graph, pairs[: len(add) // 2], pairs[len(add) // 2 :])
    edited = changed(source.unit_map, Change(graph=graph))
    links, notice = relinked(edited.links, source.unit_map.graph, graph)
    warnings = (notice if notice and notice.code == n.code else n for n in edited.warnings)
    return replace(source, unit_map=replace(edited, links=tuple(links), warnings=tuple(warnings)))
