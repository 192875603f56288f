"""The graph that a search moves on. A node is a unit, or several that must share a district."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from burstfront.maps.graph import DualGraph
from burstfront.search.partition.enclaves import EnclaveSearch, find_enclaves
from burstfront.search.partition.state import Graph
from burstfront.spec.regions import read_regions

Indices = NDArray[Any]
Numbers = NDArray[np.float64]


def on_grid(values: Numbers, bound: float | None = None) -> Numbers:
    """Round just enough that every sum of the values, up to `bound`, is exact in any order."""
    bound = math.fsum(np.abs(values)) if bound is None else bound
    step = 2.0 ** max(math.frexp(bound)[1] - 52, -1022)
    return np.round(values / step) * step


def components(count: int, edges: Indices) -> Indices:
    """Number the connected pieces, in the order of their first members."""
    matrix = coo_array((np.ones(len(edges), np.int8), (edges[:, 0], edges[:, 1])), (count, count))
    return connected_components(matrix, directed=False)[1]


def pieces(groups: Indices, edges: Indices) -> Indices:
    """Number the connected pieces of each group."""
    ends = groups.take(edges)  # `take` and `compress` are several times as fast as brackets.
    return components(len(groups), edges.compress(ends[:, 0] == ends[:, 1], axis=0))


def starts_of(owners: Indices, count: int) -> Indices:
    """Where each owner's entries begin and end, once they are sorted by owner."""
    return np.concatenate([[0], np.cumsum(np.bincount(owners, minlength=count))])


def region_numbers(graph: DualGraph, column: str) -> Indices:
    """Number a column's regions in the order in which they appear. A blank is -1."""
    return read_regions(graph, column).of_unit


@dataclass(frozen=True, eq=False)
class Nodes:
    map: DualGraph
    of_unit: Indices
    # For `within`. No node and no edge here reaches from one part into another.
    part_of_unit: Indices | None = None

    @classmethod
    def of_units(cls, graph: DualGraph) -> "Nodes":
        return cls(graph, np.arange(len(graph.unit_ids)))

    @cached_property
    def count(self) -> int:
        return int(self.of_unit.max()) + 1

    @cached_property
    def first_unit(self) -> Indices:
        return np.unique(self.of_unit, return_index=True)[1]

    @cached_property
    def population(self) -> Numbers:
        return self.sum(self.map.population)

    @cached_property
    def edges(self) -> Indices:
        return np.column_stack(np.divmod(self._merged_edges[0], self.count)).astype(np.int32)

    @cached_property
    def is_crossing(self) -> NDArray[np.bool_]:
        """For each of the map's edges, whether it joins two parts, and so is always cut."""
        if self.part_of_unit is None:
            return np.zeros(len(self.map.edges), np.bool_)
        return np.not_equal(*self.part_of_unit[self.map.edges].T)

    def sum(self, values: Numbers) -> Numbers:
        return np.bincount(self.of_unit, on_grid(values), self.count).astype(np.float64)

    def per_edge(self, values: NDArray[Any]) -> Numbers:
        """Add up a value of the map's edges over those that each edge here stands for."""
        _, is_kept, edge_of = self._merged_edges
        return np.bincount(edge_of, values[is_kept], len(self.edges)).astype(np.float64)

    def with_regions_joined(self, regions: Indices) -> "Nodes":
        """Each connected part of a region becomes one node."""
        return replace(self, of_unit=pieces(regions, self.map.edges))

    def with_enclaves_joined(self, least_people: float) -> "Nodes":
        """No valid plan parts an enclave from the node around it, and no flip could move both."""
        names = ("visit", "earliest", "order", "parent", "next_arc", "people")
        scratch: dict[str, Any] = {name: np.zeros(self.count) for name in names}
        search = EnclaveSearch(
            graph=self.kernel_graph([]),
            least_people=least_people,
            host=np.arange(self.count, dtype=np.int32),
            **scratch,
        )
        find_enclaves(search)
        return replace(self, of_unit=np.unique(search.host, return_inverse=True)[1][self.of_unit])

    def perimeters(self, outer: Numbers | None, shared: Numbers | None) -> tuple[Numbers, Numbers]:
        """Each node's perimeter and each arc's length, from the lengths of the map's borders."""
        if outer is None or shared is None:
            return np.zeros(self.count), np.zeros(2 * len(self.edges))
        bound = math.fsum(np.abs(outer)) + 2 * math.fsum(np.abs(shared))
        by_node = np.bincount(self.of_unit, on_grid(outer, bound), self.count).astype(np.float64)
        shared, ends = on_grid(shared, bound), self.of_unit[self.map.edges[self.is_crossing]]
        by_node += np.bincount(ends.ravel(), shared[self.is_crossing].repeat(2), self.count)
        tails, _, arc_edge = self._arcs
        by_arc = self.per_edge(shared)[arc_edge]
        return by_node + np.bincount(tails, by_arc, self.count), by_arc

    def kernel_graph(self, columns: list[Numbers]) -> Graph:
        """`columns` are values by node, which become the channels after the standard three."""
        tails, heads, arc_edge = self._arcs
        perimeter, arc_length = self.perimeters(self.map.outer_length, self.map.shared_length)
        area = np.zeros(self.count) if self.map.area is None else self.sum(self.map.area)
        return Graph(
            arc_start=starts_of(tails, self.count),
            arc_node=heads,
            arc_edge=arc_edge,
            arc_length=arc_length,
            arc_count=self.per_edge(np.ones(len(self.map.edges)))[arc_edge].astype(np.int32),
            edge_ends=self.edges,
            crossings=np.zeros(len(self.edges), np.int32),
            values=np.column_stack([self.population, area, perimeter, *columns]),
            node_count=self.count,
            edge_count=len(self.edges),
        )

    @cached_property
    def _merged_edges(self) -> tuple[Indices, NDArray[np.bool_], Indices]:
        ends = np.sort(self.of_unit[self.map.edges].astype(np.int64), axis=1)
        is_kept = (ends[:, 0] != ends[:, 1]) & ~self.is_crossing
        keys, edge_of = np.unique(
            ends[is_kept, 0] * self.count + ends[is_kept, 1], return_inverse=True
        )
        return keys, is_kept, edge_of

    @cached_property
    def _arcs(self) -> tuple[Indices, Indices, Indices]:
        """Each arc's two nodes, and its edge."""
        tails, heads = self.edges.T.ravel(), self.edges[:, ::-1].T.ravel()
        order = np.lexsort((heads, tails))
        return tails[order], heads[order], (order % max(len(self.edges), 1)).astype(np.int32)
