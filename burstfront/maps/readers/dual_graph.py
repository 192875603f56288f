"""GerryChain's graphs: NetworkX JSON in its adjacency and node-link forms."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import as_label, column_from_values, named_columns
from burstfront.maps.connectivity.edges import pair_keys
from burstfront.maps.ids import checked_ids
from burstfront.maps.limits import Limits
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import GivenGraph, Layer, Records

EDGE_MEMBERS = ("adjacency", "links", "edges")
# A planar graph has under three edges a node, each listed twice; corner contacts add some.
_EDGE_ENTRIES_PER_UNIT = 20


def read_dual_graph(document: JsonFile, limits: Limits, notices: list[Notice]) -> Layer:
    limits.check("units", document.length("nodes"))
    try:
        nodes = Records(limits)
        for batch in document.batches("nodes"):
            nodes.extend(batch, skip="geometry")
        own_ids = nodes.values.pop("id", range(nodes.count))
        ids = checked_ids(
            [as_label(node_id) for node_id in own_ids],
            "The graph's node id",
            "List each node once.",
        )
        pairs, lengths = _edges(document, ids, limits)
    except (TypeError, KeyError, AttributeError) as error:
        raise InvalidInput(
            f"The graph is malformed ({type(error).__name__}: {error}). "
            "Write it with GerryChain's Graph.to_json, or in NetworkX's node-link form."
        ) from error
    graph = _measured_graph(pairs, lengths, nodes, ids, notices)
    return Layer(nodes.count, named_columns(nodes.values), graph=graph, own_ids=ids)


def _edges(document: JsonFile, ids: list[str], limits: Limits) -> tuple[NDArray[Any], list[object]]:
    index: dict[str | None, int] = {node_id: node for node, node_id in enumerate(ids)}
    ends: list[int] = []
    lengths: list[object] = []
    unknown: dict[str | None, None] = {}
    for source, target, length in _entries(document, ids):
        for node_id in (as_label(source), as_label(target)):
            ends.append(index.get(node_id, -1))
            if ends[-1] < 0:
                unknown[node_id] = None
        lengths.append(length)
        limits.check("units", len(lengths) // _EDGE_ENTRIES_PER_UNIT)
    if unknown:
        raise InvalidInput(
            f"The graph has edges to nodes that it does not list: {name_some(list(unknown))}. "
            "Add the nodes or remove the edges."
        )
    return np.array(ends, np.int32).reshape(-1, 2), lengths


def _entries(document: JsonFile, ids: list[str]) -> Iterator[tuple[object, object, object]]:
    member = next(name for name in EDGE_MEMBERS if name in document)
    items = (item for batch in document.batches(member) for item in batch)
    if member != "adjacency":
        yield from ((link["source"], link["target"], link.get("shared_perim")) for link in items)
        return
    if ids and document.length(member) != len(ids):
        raise InvalidInput(
            f"The graph has {len(ids):,} nodes but {document.length(member):,} lists under "
            "'adjacency'. It needs one list for each node, in the same order."
        )
    for node_id, neighbours in zip(ids, items, strict=False):
        yield from ((node_id, edge["id"], edge.get("shared_perim")) for edge in neighbours)


def _measured_graph(
    pairs: NDArray[Any],
    lengths: list[object],
    nodes: Records,
    ids: list[str],
    notices: list[Notice],
) -> GivenGraph:
    """Takes the measures out of the nodes' columns."""
    rows = np.flatnonzero(pairs[:, 0] != pairs[:, 1])
    rows = rows[np.unique(pair_keys(pairs[rows]), return_index=True)[1]]
    edges = np.sort(pairs[rows], axis=1)
    on_boundary = nodes.values.pop("boundary_node", [True] * nodes.count)
    perimeters = nodes.values.pop("boundary_perim", [0] * nodes.count)
    shared = _measure([lengths[row] for row in rows])
    outer = _measure(
        [(on is not False and p) or 0 for on, p in zip(on_boundary, perimeters, strict=True)]
    )
    area = _measure(nodes.values.get("area", [None]))
    if (
        shared is None
        or outer is None
        or area is None
        or np.isnan(area).any()
        or 2 * np.isnan(shared).sum() > len(shared)
    ):
        detail = (
            "The graph lacks an 'area' on every node or a 'shared_perim' on its edges, "
            "so the criteria that measure shape cannot be used on it."
        )
        notices.append(Notice("no_measures", detail))
        return GivenGraph(edges)
    del nodes.values["area"]
    # People link islands by hand with add_edge, which states no length.
    if bare := [f"{ids[one]} - {ids[other]}" for one, other in edges[np.isnan(shared)]]:
        detail = f"Edges without a 'shared_perim' count as links of no length: {name_some(bare)}."
        notices.append(Notice("edges_without_length", detail))
    if not (outer > 0).any():
        detail = (
            "No node has a 'boundary_perim', so perimeters leave out the map's outer border and "
            "districts along it will seem more compact than they are."
        )
        notices.append(Notice("no_outer_border", detail))
    return GivenGraph(edges, np.nan_to_num(shared), np.nan_to_num(outer), area)


def _measure(values: list[object]) -> NDArray[np.float64] | None:
    # GerryChain finds an outer perimeter by subtraction, which can end a little under zero.
    numbers = column_from_values(values).numbers
    return None if numbers is None else np.clip(numbers, 0, 1e100)
