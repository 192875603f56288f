"""Reading one revision of a map: each part when it is first needed, and then from memory."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import LargeBinary, func, select

from burstfront.maps import codecs
from burstfront.maps.graph import (
    Blocks,
    Column,
    Communities,
    DualGraph,
    UnitBorders,
    UnitHulls,
    UnitParts,
)
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.connection import Database
from burstfront.store.database.models import MapPart, Unit
from burstfront.store.errors import Conflict, MapChanged

if TYPE_CHECKING:
    from burstfront.export.outlines import Outlines

T = TypeVar("T")

_UNITS_PER_QUERY = 10_000
# Estimates of the memory that decoded parts take.
_GRAPH_BYTES_PER_UNIT = 150
_COLUMN_BYTES_PER_UNIT = 70
_SHAPE_BYTES_PER_UNIT = 500
_BYTES_PER_VERTEX = 24


@dataclass(frozen=True)
class Manifest:
    """The names of the parts that make up a revision. It is itself stored as a part."""

    graph: str
    columns: dict[str, str]
    hulls: str | None
    pieces: str | None
    geographic: bool
    id_column: str
    population_column: str
    # Version 2 added the fields below.
    format_version: int = 2
    titles: dict[str, str] = field(default_factory=dict)
    communities: dict[str, str] = field(default_factory=dict)
    blocks: str | None = None

    @staticmethod
    def name(revision: int) -> str:
        return f"manifest-{revision}"

    @property
    def graph_revision(self) -> int:
        """The last revision that changed the edges."""
        return int(self.graph.partition("-")[2] or 1)

    @property
    def fixed_columns(self) -> tuple[str, ...]:
        return self.id_column, *self.id_column.split(","), self.population_column

    def is_plan(self, column: str) -> bool:
        """Whether the column was uploaded as a plan. Releases before 0.3 did not record that."""
        return self.columns[column].startswith("plan-")

    @property
    def parts(self) -> list[str]:
        """Those that a change can replace."""
        layers = filter(None, [*self.communities.values(), self.blocks])
        return [self.graph, *self.columns.values(), *layers]

    def pack(self) -> bytes:
        return json.dumps(vars(self) | {"format_version": Manifest.format_version}).encode()

    @classmethod
    def unpack(cls, data: bytes) -> "Manifest":
        return cls(**json.loads(data))


class StoredMap:
    def __init__(self, database: Database, cache: MemoryCache, map_id: str, revision: int) -> None:
        self._database = database
        self._cache = cache
        self.id = map_id
        self.revision = revision

    @cached_property
    def manifest(self) -> Manifest:
        name = Manifest.name(self.revision)
        return self._part(name, Manifest.unpack, lambda found: 200 * len(found.columns))

    @cached_property
    def graph(self) -> DualGraph:
        bare = self._part(
            self.manifest.graph,
            codecs.unpack_graph,
            lambda graph: _GRAPH_BYTES_PER_UNIT * len(graph.unit_ids),
        )
        graph = replace(
            bare,
            columns=_Parts(self.manifest.columns, self.column),
            titles=self.manifest.titles,
            communities=_Parts(self.manifest.communities, self._communities),
            load_blocks=self._blocks if self.manifest.blocks else None,
        )
        if self.manifest.hulls is None:
            return graph
        return replace(
            graph,
            load_hulls=self._hulls,
            load_parts=self._pieces,
            load_borders=self._borders,
            load_degree_hulls=self._degree_hulls if self.manifest.geographic else None,
        )

    def column(self, name: str) -> Column:
        return self._part(
            self.manifest.columns[name],
            codecs.unpack_column,
            lambda column: _COLUMN_BYTES_PER_UNIT * len(column.text),
        )

    def require_shapes(self) -> None:
        if self.manifest.hulls is None:
            raise Conflict(
                "This map was uploaded as a graph, so it has no shapes to draw. "
                "Ask for JSON or CSV, or upload the map's polygons."
            )

    def shapes(self) -> NDArray[Any]:
        self.require_shapes()
        return self._cache.get((self.id, "shapes"), self._load_shapes, shape_bytes)

    def outlines(self) -> "Outlines":
        from burstfront.export.outlines import Outlines

        shapes = self.shapes()
        return self._cache.get(
            (self.id, "outlines"),
            lambda: Outlines(shapes, self.manifest.geographic),
            lambda _: shape_bytes(shapes),
        )

    def centres(self) -> NDArray[np.float64]:
        from burstfront.export.numbering import unit_centres

        key = (self.id, "centres")
        return self._cache.get(key, lambda: unit_centres(self.shapes()), lambda kept: kept.nbytes)

    def _communities(self, name: str) -> Communities:
        return self._part(self.manifest.communities[name], codecs.unpack_communities, _layer_bytes)

    def _blocks(self) -> Blocks:
        return self._part(str(self.manifest.blocks), codecs.unpack_blocks, _layer_bytes)

    def _hulls(self) -> UnitHulls:
        return self._part(str(self.manifest.hulls), codecs.unpack_hulls, _array_bytes)

    def _pieces(self) -> UnitParts | None:
        name = self.manifest.pieces
        return self._part(name, codecs.unpack_parts, _array_bytes) if name else None

    def _borders(self) -> UnitBorders:
        from burstfront.maps.geometry.borders import trace_borders

        return self._cache.get(
            (self.id, "borders"),
            lambda: trace_borders(self.shapes(), self.manifest.geographic),
            _array_bytes,
        )

    def _degree_hulls(self) -> UnitHulls:
        from burstfront.maps.geometry.borders import degree_hulls

        key = (self.id, "degree hulls")
        return self._cache.get(key, lambda: degree_hulls(self.shapes()), _array_bytes)

    def _part(self, name: str, unpack: Callable[[bytes], T], size: Callable[[T], int]) -> T:
        return self._cache.get((self.id, name), lambda: unpack(self._read(name)), size)

    def _read(self, name: str) -> bytes:
        with self._database.statements() as session:
            data = session.scalar(select(MapPart.data).filter_by(map_id=self.id, name=name))
        if data is None:
            raise MapChanged
        return data

    def _load_shapes(self) -> NDArray[Any]:
        import shapely

        count = len(self.graph.unit_ids)
        query = select(func.ST_AsBinary(Unit.shape, type_=LargeBinary)).filter_by(map_id=self.id)
        batches = []
        with self._database.statements() as session:
            for start in range(0, count, _UNITS_PER_QUERY):
                among = Unit.position.between(start, start + _UNITS_PER_QUERY - 1)
                found = session.scalars(query.where(among).order_by(Unit.position)).all()
                batches.append(shapely.from_wkb(np.array(found, object)))
        shapes = np.concatenate(batches)
        if len(shapes) != count:
            raise MapChanged
        return shapes


class _Parts(Mapping[str, T]):
    """A map can have hundreds of columns, of which a job reads a few."""

    def __init__(self, names: Mapping[str, str], load: Callable[[str], T]) -> None:
        self._names, self._load = names, load

    def __getitem__(self, name: str) -> T:
        return self._load(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _layer_bytes(layer: Communities | Blocks) -> int:
    return _COLUMN_BYTES_PER_UNIT * len(layer[0]) + _array_bytes(layer[1:])


def _array_bytes(arrays: tuple[Any, ...]) -> int:
    return sum(np.asarray(array).nbytes for array in arrays)


def shape_bytes(shapes: NDArray[Any]) -> int:
    import shapely

    vertices = int(shapely.get_num_coordinates(shapes).sum())
    return _SHAPE_BYTES_PER_UNIT * len(shapes) + _BYTES_PER_VERTEX * vertices
