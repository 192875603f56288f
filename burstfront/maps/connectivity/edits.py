"""Add and remove edges by hand: a ferry, a bridge, a border that cannot be crossed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, name_some
from burstfront.maps.connectivity.edges import (
    Pairs,
    components,
    merge_pairs,
    outside_largest,
    pair_keys,
)
from burstfront.maps.graph import DualGraph
from burstfront.maps.ids import IdIndex


def edit_edges(
    graph: DualGraph, add: Sequence[Sequence[str]] = (), remove: Sequence[Sequence[str]] = ()
) -> DualGraph:
    """A new graph. Adding an edge that is there already changes nothing."""
    index = IdIndex(graph.unit_ids)
    added, removed = _unit_pairs(index, add), _unit_pairs(index, remove)
    keys, removed_keys = pair_keys(graph.edges), pair_keys(removed)
    if absent := list(compress(map(" - ".join, remove), ~np.isin(removed_keys, keys))):
        raise InvalidInput(f"The map has no such edges to remove: {name_some(absent)}.")
    if both := list(compress(map(" - ".join, add), np.isin(pair_keys(added), removed_keys))):
        raise InvalidInput(f"These edges are both added and removed: {name_some(both)}.")

    edited = with_edges(_without_edges(graph, np.isin(keys, removed_keys)), added)
    cut_off = outside_largest(components(len(graph.unit_ids), edited.edges))
    if len(cut_off):
        raise InvalidInput(
            "The change would cut these units off from the rest of the map: "
            f"{name_some([graph.unit_ids[unit] for unit in cut_off])}. "
            "Add another edge to them in the same request."
        )
    return edited


def with_edges(graph: DualGraph, added: NDArray[Any]) -> DualGraph:
    """The graph with further edges, along which no border runs."""
    lengths = np.zeros(len(graph.edges) + len(added))
    if graph.shared_length is not None:
        lengths[: len(graph.edges)] = graph.shared_length
    edges, lengths = merge_pairs(np.concatenate([graph.edges, added]), lengths)
    return replace(
        graph, edges=edges, shared_length=None if graph.shared_length is None else lengths
    )


def _without_edges(graph: DualGraph, gone: NDArray[np.bool_]) -> DualGraph:
    shared, outer = graph.shared_length, graph.outer_length
    if shared is not None and outer is not None:
        # The border still belongs to the perimeter of both units.
        outer = outer + np.bincount(graph.edges[gone].ravel(), shared[gone].repeat(2), len(outer))
        shared = shared[~gone]
    return replace(graph, edges=graph.edges[~gone], shared_length=shared, outer_length=outer)


def _unit_pairs(index: IdIndex, pairs: Sequence[Sequence[str]]) -> Pairs:
    unknown = [unit_id for pair in pairs for unit_id in pair if index.find(unit_id) < 0]
    if unknown:
        raise InvalidInput(f"The map has no units with these ids: {name_some(unknown)}.")
    units = [[index.find(unit_id) for unit_id in pair] for pair in pairs]
    if any(len(pair) != 2 or pair[0] == pair[1] for pair in units):
        raise InvalidInput("An edge must name exactly two different units.")
    return np.array(units, np.int32).reshape(-1, 2)
