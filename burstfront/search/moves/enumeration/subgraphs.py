"""Cutting the nodes of a few districts out of the map, in the form that the enumeration needs."""

import numpy as np

from burstfront.search.moves.enumeration.dual import FINGERPRINT, PlanarGraph
from burstfront.search.moves.enumeration.faces import embed
from burstfront.search.partition.nodes import Indices, components, starts_of
from burstfront.search.partition.state import Graph

# The cost of an edge of the mean length. Costs are whole numbers.
_MEAN_COST = 16


class PlanarMap:
    def __init__(self, graph: Graph) -> None:
        nodes, arcs = graph.node_count, 2 * graph.edge_count
        self._ends = graph.edge_ends[: graph.edge_count]
        first_arc = np.unique(graph.arc_edge[:arcs], return_index=True)[1]
        self._lengths, self._counts = graph.arc_length[first_arc], graph.arc_count[first_arc]
        self._embedding = embed(self._ends, self._lengths)
        fingerprints = np.random.PCG64(0).random_raw(nodes) >> 24
        self._values = np.column_stack([graph.values[:nodes, :FINGERPRINT], fingerprints])

    def subgraph(self, is_included: Indices, costs_length: bool) -> PlanarGraph | None:
        """An edge costs its length or its count. Returns None if the nodes are not connected."""
        embedding, nodes = self._embedding, int(is_included.sum())
        is_inside = is_included[self._ends[embedding.edges]]
        edges, faces = embedding.restricted(is_inside[:, 0] & is_inside[:, 1])
        ends = (np.cumsum(is_included) - 1)[self._ends[edges]]
        if components(nodes, ends).any():
            return None
        lengths, costs = self._lengths[edges], self._counts[edges]
        if costs_length and lengths.any():
            costs = np.maximum(np.round(lengths * (_MEAN_COST * len(edges) / lengths.sum())), 1)
        tails, heads = ends.T.ravel(), ends[:, ::-1].T.ravel()
        order = np.argsort(tails, kind="stable")
        return PlanarGraph(
            arc_start=starts_of(tails, nodes),
            arc_node=heads[order],
            arc_edge=(order % len(edges)).astype(np.int32),
            edge_ends=ends,
            edge_faces=faces,
            edge_length=lengths,
            edge_cost=costs,
            values=self._values[is_included],
        )
