"""The dual graph: all that a search knows of a map."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from burstfront.maps.connectivity.edges import pair_keys


@dataclass(frozen=True, eq=False)
class Column:
    """One value per unit.

    `text` is each value as a label (12.0 reads "12", "007" stays "007"), None where missing.
    `numbers` is NaN where a value is missing, and None if any value is not a number.
    In a `summed` column, `numbers` are sums over each unit's rows, and `text` is still a row's own
    label: a sum of district numbers is never read as a district.
    """

    text: Sequence[str | None]
    numbers: NDArray[np.float64] | None
    summed: bool = False


class UnitHulls(NamedTuple):
    """Each unit's convex hull and area, in an equal-area projection of the map unless said.

    The hull of a unit is `points[start[unit]:start[unit + 1]]`.
    """

    start: NDArray[np.int64]
    points: NDArray[np.float64]
    area: NDArray[np.float64]


class UnitParts(NamedTuple):
    """How the separate parts of units touch.

    Part `unit` is that unit's main part, and the other parts follow; `owner` is each part's unit.
    `contacts` holds the touching pairs of parts in which either unit has several.
    """

    owner: NDArray[np.int32]
    contacts: NDArray[np.int32]


class UnitBorders(NamedTuple):
    """The borders as the shapes have them, in their coordinates, whatever edges were edited.

    `pairs` are sorted as a graph's edges are. `faces_outside` leaves out the shores of small holes.
    """

    pairs: NDArray[np.int32]
    shared_length: NDArray[np.float64]
    unshared_length: NDArray[np.float64]
    faces_outside: NDArray[np.bool_]

    def along(self, edges: NDArray[np.int32]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The length of each edge's border, and of each unit's borders that have no edge."""
        _, edge, pair = np.intersect1d(
            pair_keys(edges), pair_keys(self.pairs), assume_unique=True, return_indices=True
        )
        shared, left_over = np.zeros(len(edges)), self.shared_length.copy()
        shared[edge], left_over[pair] = self.shared_length[pair], 0
        units = len(self.unshared_length)
        return shared, np.bincount(self.pairs.ravel(), left_over.repeat(2), units).astype(float)


class DegreeMeasures(NamedTuple):
    """A graph's measures and hulls on the plane of longitude and latitude, in degrees."""

    area: NDArray[np.float64]
    outer_length: NDArray[np.float64]
    shared_length: NDArray[np.float64]
    hulls: UnitHulls


class Communities(NamedTuple):
    """Sets of units that may overlap: `unit[i]` belongs to `names[community[i]]`."""

    names: Sequence[str]
    unit: NDArray[np.int32]
    community: NDArray[np.int32]


class Blocks(NamedTuple):
    """The smaller places of which the units are made, each with its unit and perhaps its people."""

    ids: Sequence[str]
    unit: NDArray[np.int32]
    people: NDArray[np.float64] | None = None


@dataclass(frozen=True, eq=False)
class DualGraph:
    """Units and their adjacency, connected.

    `edges` holds each pair of unit indices once, lower first, in sorted order. A corner contact
    or an island link has a `shared_length` of 0. `outer_length` is the part of a unit's perimeter
    that no edge accounts for. The three measures are all None for a graph that came without them.
    """

    unit_ids: Sequence[str]
    population: NDArray[np.float64]
    edges: NDArray[np.int32]
    shared_length: NDArray[np.float64] | None = None
    outer_length: NDArray[np.float64] | None = None
    area: NDArray[np.float64] | None = None
    columns: Mapping[str, Column] = field(default_factory=dict)
    # Each is called only by what needs it, and is None for a map without shapes.
    load_hulls: Callable[[], UnitHulls] | None = None
    load_parts: Callable[[], UnitParts | None] | None = None
    load_borders: Callable[[], UnitBorders] | None = None
    # Also None for shapes that have no longitudes.
    load_degree_hulls: Callable[[], UnitHulls] | None = None
    # What people call those columns that have a title, and the layers that were added to the map.
    titles: Mapping[str, str] = field(default_factory=dict)
    communities: Mapping[str, Communities] = field(default_factory=dict)
    load_blocks: Callable[[], Blocks] | None = None

    @property
    def load_degrees(self) -> Callable[[], DegreeMeasures] | None:
        """None for a map without longitudes. It is no field, so that it follows edited edges."""
        load_borders, load_hulls = self.load_borders, self.load_degree_hulls
        if load_borders is None or load_hulls is None:
            return None

        def load() -> DegreeMeasures:
            borders, hulls = load_borders(), load_hulls()
            shared, without_edge = borders.along(self.edges)
            return DegreeMeasures(hulls.area, borders.unshared_length + without_edge, shared, hulls)

        return load
