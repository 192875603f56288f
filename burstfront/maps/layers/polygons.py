"""A layer's polygons, placed on a map, and what to call each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import NumberText
from burstfront.maps.geometry.overlay import TRACE, area_shares, lie_apart, place_polygons
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.readers.layer import Layer

# A unit that a border halves belongs to both sides, however the areas are rounded.
HALF = 0.5 - 1e-6


@dataclass(frozen=True, eq=False)
class Polygons:
    """`shapes` are in the map's coordinates, and empty for rows without a polygon."""

    shapes: Shapes
    columns: dict[str, Column]

    @classmethod
    def placed(
        cls, layer: Layer, crs: str | None, geographic: bool, notices: list[Notice]
    ) -> "Polygons":
        if layer.geometries is None or layer.without_area().all():
            raise InvalidInput(
                "The file has no polygons. Send polygons, or for points set `as` to `points`."
            )
        shapes = place_polygons(layer.geometries, crs, layer.crs, geographic, notices)
        own = {"id": Column(layer.own_ids, None)} if layer.own_ids else {}
        found = cls(shapes, own | layer.columns)
        if names := found.named(np.asarray(shapely.is_empty(shapes))):
            notices.append(Notice("features_skipped", f"These rows have no polygon: {names}."))
        return found

    @cached_property
    def name_column(self) -> str | None:
        return name_column(self.columns)

    @cached_property
    def names(self) -> list[str]:
        return row_names(self.columns, len(self.shapes))

    def named(self, chosen: NDArray[np.bool_]) -> str:
        return name_some([self.names[row] for row in np.flatnonzero(chosen).tolist()])


def name_column(columns: dict[str, Column]) -> str | None:
    """One that has a different value in each row. Words are preferred to numbers."""
    distinct = [
        name
        for name, column in columns.items()
        if not (isinstance(column.text, NumberText) and (np.asarray(column.numbers) % 1).any())
        if len(set(column.text) - {None}) == len(column.text)
    ]
    return min(distinct, key=lambda name: columns[name].numbers is not None, default=None)


def row_names(columns: dict[str, Column], rows: int) -> list[str]:
    if (name := name_column(columns)) is None:
        return [f"row {row}" for row in range(1, rows + 1)]
    return list(map(str, columns[name].text))


def ids_where(graph: DualGraph, chosen: NDArray[np.bool_]) -> list[str]:
    return [graph.unit_ids[unit] for unit in np.flatnonzero(chosen).tolist()]


def overlay(units: Shapes, polygons: Shapes) -> coo_array:
    """As `area_shares`, and refuses a layer of another place."""
    shares = area_shares(units, polygons)
    if not (shares.data > TRACE).any() and not (covered(shares, units, polygons) > HALF).any():
        raise lie_apart("The layer's polygons", polygons, units)
    return shares


def covered(shares: coo_array, units: Shapes, polygons: Shapes) -> NDArray[np.float64]:
    """The share of each polygon's area that lies on the map."""
    on_map, area = shares.T @ shapely.area(units), shapely.area(polygons)
    return np.divide(on_map, area, out=np.zeros(len(area)), where=area > 0).clip(0, 1)


def largest_of_each(owner: NDArray[np.intp], size: NDArray[np.float64]) -> NDArray[np.intp]:
    """The place of each owner's largest entry, or of the first among equals."""
    order = np.lexsort((-size, owner))
    return order[np.diff(owner[order], prepend=-1) > 0]
