"""GerryChain's graphs: NetworkX JSON in its adjacency and node-link forms."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import NumberText, as_label, column_from_values, number_column
from burstfront.maps.connectivity.edges import pair_keys
from burstfront.maps.graph import Column
from burstfront.maps.ids import checked_ids
from burstfront.maps.limits import Limits
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import GivenGraph, Layer, Records

EDGE_MEMBERS = ("adjacency", "links", "edges")
# A planar graph has under three edges a node, each listed twice; corner contacts add some.
_EDGE_ENTRIES_PER_UNIT = 20

Ends = NDArray[np.int32]


def read_dual_graph(document: JsonFile, limits: Limits, notices: list[Notice]) -> Layer:
    try:
        records = Records(limits)
        for batch in document.batches("nodes"):
            records.extend(batch, skip="geometry")
        columns = records.columns()
        nodes = _Nodes(columns.pop("id", number_column(np.arange(records.count))))
        edges, lengths = _edges(document, nodes, limits)
    except (TypeError, KeyError, AttributeError) as error:
        raise InvalidInput(
            f"The graph is malformed ({type(error).__name__}: {error}). "
            "Write it with GerryChain's Graph.to_json, or in NetworkX's node-link form."
        ) from error
    graph = _measured_graph(edges, lengths, columns, nodes.ids, notices)
    return Layer(records.count, columns, graph=graph, own_ids=nodes.ids)


class _Nodes:
    """Finds nodes by the ids that edges give, and notes the ids that no node has."""

    def __init__(self, column: Column) -> None:
        self.ids = checked_ids(list(column.text), "The graph's node id", "List each node once.")
        self.unknown: dict[str | None, None] = {}
        self._are_positions = isinstance(column.text, NumberText) and np.array_equal(
            np.asarray(column.numbers), np.arange(len(self.ids))
        )

    @cached_property
    def _index(self) -> dict[str | None, int]:
        return {node_id: node for node, node_id in enumerate(self.ids)}

    def find(self, values: list[Any]) -> Ends:
        types = set(map(type, values))
        if (
            self._are_positions
            and types == {int}
            and 0 <= min(values) <= max(values) < len(self.ids)
        ):
            return np.array(values, np.int32)
        if types <= {int, str}:
            with suppress(KeyError):
                return np.array([self._index[str(value)] for value in values], np.int32)
        labels = list(map(as_label, values))
        self.unknown |= dict.fromkeys(label for label in labels if label not in self._index)
        return np.array([self._index.get(label, 0) for label in labels], np.int32)


def _edges(document: JsonFile, nodes: _Nodes, limits: Limits) -> tuple[Ends, NDArray[Any] | None]:
    """Each edge once, with the length that it is first given; no lengths if any is not a number."""
    keys, lengths = [np.empty(0, np.int64)], [np.empty(0)]
    entries, is_measured = 0, True
    for sources, targets, links in _entries(document, nodes):
        limits.check("units", (entries := entries + len(links)) // _EDGE_ENTRIES_PER_UNIT)
        keys.append(pair_keys(np.column_stack([sources, targets])[sources != targets]))
        numbers = column_from_values([link.get("shared_perim") for link in links]).numbers
        is_measured &= numbers is not None
        lengths.append((np.zeros(len(links)) if numbers is None else numbers)[sources != targets])
    if nodes.unknown:
        raise InvalidInput(
            "The graph has edges to nodes that it does not list: "
            f"{name_some(list(nodes.unknown))}. Add the nodes or remove the edges."
        )
    every_key, every_length = np.concatenate(keys), np.concatenate(lengths)
    del keys, lengths
    distinct, first = np.unique(every_key, return_index=True)
    edges = np.empty((len(distinct), 2), np.int32)
    edges[:, 0], edges[:, 1] = distinct >> 32, distinct & 0xFFFFFFFF
    return edges, every_length[first] if is_measured else None


def _entries(document: JsonFile, nodes: _Nodes) -> Iterator[tuple[Ends, Ends, list[Any]]]:
    member = next(name for name in EDGE_MEMBERS if name in document)
    lists = 0
    for batch in document.batches(member):
        if member == "adjacency":
            links = list(chain.from_iterable(batch))
            owners = np.arange(lists, lists := lists + len(batch), dtype=np.int32)
            sources = owners.repeat(np.array(list(map(len, batch)), np.intp))
            yield sources, nodes.find([link["id"] for link in links]), links
        else:
            sources, targets = (nodes.find([k[end] for k in batch]) for end in ("source", "target"))
            yield sources, targets, batch
    if member == "adjacency" and lists != len(nodes.ids):
        raise InvalidInput(
            f"The graph has {len(nodes.ids):,} nodes but {lists:,} lists under 'adjacency'. "
            "It needs one list for each node, in the same order."
        )


def _measured_graph(
    edges: Ends,
    lengths: NDArray[Any] | None,
    columns: dict[str, Column],
    ids: list[str],
    notices: list[Notice],
) -> GivenGraph:
    """Takes the measures out of the nodes' columns."""
    zeros = number_column(np.zeros(len(ids)))
    outer = columns.pop("boundary_perim", zeros).numbers
    on_boundary = columns.pop("boundary_node", None)
    if outer is not None and on_boundary and on_boundary.numbers is not None:
        outer = np.where(on_boundary.numbers == 0, 0, outer)
    area = columns["area"].numbers if "area" in columns else None
    # GerryChain finds an outer perimeter by subtraction, which can end a little under zero.
    shared, outer, area = (m if m is None else np.clip(m, 0, 1e100) for m in (lengths, outer, area))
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
    del columns["area"]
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
    shared, outer = np.nan_to_num(shared), np.nan_to_num(outer)
    perimeter = outer + sum(np.bincount(ends, shared, len(ids)) for ends in edges.T)
    if 2 * np.count_nonzero(4 * np.pi * area > 1.01 * perimeter**2) > len(ids):
        detail = (
            "Most nodes have more 'area' than their perimeter could enclose, so areas and lengths "
            "seem to be in different units. Scores of shape will be wrong until they agree."
        )
        notices.append(Notice("measures_doubtful", detail))
    return GivenGraph(edges, shared, outer, area)
