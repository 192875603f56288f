"""Coarser levels of the unlocked districts, on which one flip moves many units.

A coarse node is a connected set of nodes of one district. Coarse nodes and their edges are appended
to the graph's own arrays, so every other move works on them unchanged, with the same totals.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import NONE, PERIMETER, POPULATION, Partition, relink
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, uniform
from burstfront.search.runtime.struct import Floats, Ints, Struct

MOST_LEVELS = 10
_NODES_PER_COARSE_NODE = 4
# A level that keeps more than this part of the nodes is not worth having.
_LEAST_SHRINKING = 0.7
_MOST_CANDIDATES = 64


class Hierarchy(Struct):
    plan: Partition
    random: Random
    # The nodes of each level below the current one, from `level_start`. Those of one coarse node
    # follow each other, or are chained by `next_child`.
    nodes: Ints
    level_start: Ints
    # For each level, the first of its nodes and of its edges in the graph.
    node_start: Ints
    edge_start: Ints
    coarse_node: Ints
    first_child: Ints
    next_child: Ints
    # Scratch: the nodes that could join a coarse node, and how strongly each is tied to it.
    candidates: Ints
    strength: Floats
    # Scratch: for each coarse node, the latest arc that leads to it.
    arc_to: Ints
    # Whether ties are judged by the length of borders, or by the number of the map's edges.
    by_length: bool = False
    # The current level's nodes, and the mean number of the map's edges in one of its edges.
    first_node: int = 0
    size: int = 0
    typical_border: float = 1.0


def new_hierarchy(plan: Partition, random: Random) -> Hierarchy:
    """Makes room in the plan's arrays, so this comes before all that is sized by them."""
    graph = plan.graph
    nodes, edges = (count // 2 + 1_000 for count in (graph.node_count, graph.edge_count))
    growth = [
        (graph, nodes, ("arc_start", "values")),
        (graph, 2 * edges, ("arc_node", "arc_edge", "arc_length", "arc_count")),
        (graph, edges, ("edge_ends", "crossings")),
        (plan, nodes, ("district", "next_member", "previous_member")),
        (plan, edges, ("boundary_place",)),
    ]
    for overlap in plan.overlaps:
        growth.append((overlap, nodes, ("member_start",)))
        growth.append((overlap, len(overlap.member_region), ("member_region", "member_weight")))
    for struct, rows, names in growth:
        for name in names:
            setattr(struct, name, _with_more_rows(getattr(struct, name), rows))
    by_node = ("nodes", "coarse_node", "first_child", "next_child", "arc_to")
    hierarchy = Hierarchy(
        plan=plan,
        random=random,
        **Hierarchy.zeros(MOST_LEVELS + 2, "level_start", "node_start", "edge_start"),
        **Hierarchy.zeros(_MOST_CANDIDATES, "candidates", "strength"),
        **Hierarchy.zeros(len(plan.district), *by_node),
    )
    hierarchy.node_start[1], hierarchy.edge_start[1] = graph.node_count, graph.edge_count
    return hierarchy


def _with_more_rows(array: NDArray[Any], rows: int) -> NDArray[Any]:
    longer = np.zeros((len(array) + rows, *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    return longer


@kernel
def coarsen(hierarchy: Hierarchy, fewest_nodes: int, most_people: float) -> None:
    """Add levels while they keep about `fewest_nodes`. No coarse node spans two regions."""
    plan = hierarchy.plan
    while plan.level < MOST_LEVELS:
        first, end = _list_level(hierarchy)
        if end - first < 2 * fewest_nodes:
            return
        count = 0
        for place in range(first, end):
            node = hierarchy.nodes[place]
            if hierarchy.coarse_node[node] == NONE:
                if not _has_room(hierarchy, count):
                    return
                count += _grow(hierarchy, node, count, most_people)
        plan.work += 120 * (end - first)
        if count > _LEAST_SHRINKING * (end - first) or not _contract(hierarchy, count):
            return


@kernel
def contract_regions(hierarchy: Hierarchy, border: int) -> bool:
    """Add a level with a node for each connected part of a region in a district, if it fits."""
    plan, graph = hierarchy.plan, hierarchy.plan.graph
    first, end = _list_level(hierarchy)
    count = 0
    for place in range(first, end):
        node = hierarchy.nodes[place]
        if hierarchy.coarse_node[node] != NONE:
            continue
        if not _has_room(hierarchy, count):
            return False
        _open(hierarchy, node, count)
        count += 1
        while node != NONE:
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                beyond = graph.arc_node[arc]
                if _may_join(plan, node, arc, border) and hierarchy.coarse_node[beyond] == NONE:
                    _join(hierarchy, beyond, node)
            node = hierarchy.next_child[node]
    plan.work += 25 * (end - first)
    return _contract(hierarchy, count)


@kernel
def refine(hierarchy: Hierarchy) -> None:
    """Go down one level."""
    plan = hierarchy.plan
    plan.level -= 1
    first, end = hierarchy.level_start[plan.level], hierarchy.level_start[plan.level + 1]
    for place in range(first, end):
        node = hierarchy.nodes[place]
        plan.district[node] = plan.district[hierarchy.coarse_node[node]]
    relink(plan, hierarchy.nodes, first, end)


@kernel
def refine_fully(hierarchy: Hierarchy) -> None:
    while hierarchy.plan.level > 0:
        refine(hierarchy)


@kernel
def _list_level(hierarchy: Hierarchy) -> tuple[int, int]:
    plan = hierarchy.plan
    first = end = hierarchy.level_start[plan.level]
    for district in range(plan.districts):
        node = NONE if plan.locked[district] else plan.first_member[district]
        while node != NONE:
            hierarchy.nodes[end], hierarchy.coarse_node[node] = node, NONE
            end += 1
            node = plan.next_member[node]
    hierarchy.level_start[plan.level + 1] = end
    plan.work += 5 * (end - first)
    return first, end


@inline
def _has_room(hierarchy: Hierarchy, count: int) -> bool:
    return hierarchy.node_start[hierarchy.plan.level + 1] + count < len(hierarchy.coarse_node)


@inline
def _may_join(plan: Partition, node: int, arc: int, borders: int) -> bool:
    graph = plan.graph
    is_inside = plan.district[graph.arc_node[arc]] == plan.district[node]
    return is_inside and graph.crossings[graph.arc_edge[arc]] & borders == 0


@inline
def _open(hierarchy: Hierarchy, node: int, count: int) -> None:
    coarse = hierarchy.node_start[hierarchy.plan.level + 1] + count
    hierarchy.first_child[coarse], hierarchy.next_child[node] = node, NONE
    hierarchy.coarse_node[node] = coarse


@inline
def _join(hierarchy: Hierarchy, node: int, sibling: int) -> None:
    hierarchy.coarse_node[node] = hierarchy.coarse_node[sibling]
    hierarchy.next_child[node], hierarchy.next_child[sibling] = hierarchy.next_child[sibling], node


@inline
def _grow(hierarchy: Hierarchy, seed: int, count: int, most_people: float) -> int:
    """Begin a coarse node, and add the nodes that are most strongly tied to it.

    Returns 1, or 0 if the seed found no free neighbour and joined another coarse node.
    """
    plan, graph = hierarchy.plan, hierarchy.plan.graph
    _open(hierarchy, seed, count)
    node, listed, people = seed, 0, graph.values[seed, POPULATION]
    for _ in range(_NODES_PER_COARSE_NODE - 1):
        listed = _add_candidates(hierarchy, node, listed)
        best, best_strength = NONE, 0.0
        for index in range(listed):
            if hierarchy.strength[index] > best_strength:
                best, best_strength = index, hierarchy.strength[index]
        if (
            best == NONE
            or people + graph.values[hierarchy.candidates[best], POPULATION] > most_people
        ):
            break
        node, hierarchy.strength[best] = hierarchy.candidates[best], 0.0
        people += graph.values[node, POPULATION]
        _join(hierarchy, node, seed)
    if listed > 0 or people > most_people / 2:
        return 1
    host, strongest = NONE, 0.0
    for arc in range(graph.arc_start[seed], graph.arc_start[seed + 1]):
        if _may_join(plan, seed, arc, -1) and _tie(hierarchy, seed, arc) > strongest:
            host, strongest = graph.arc_node[arc], _tie(hierarchy, seed, arc)
    if host != NONE:
        _join(hierarchy, seed, host)
    return 1 if host == NONE else 0


@inline
def _add_candidates(hierarchy: Hierarchy, node: int, listed: int) -> int:
    plan, graph = hierarchy.plan, hierarchy.plan.graph
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        beyond = graph.arc_node[arc]
        if _may_join(plan, node, arc, -1) and hierarchy.coarse_node[beyond] == NONE:
            index = 0
            while index < listed and hierarchy.candidates[index] != beyond:
                index += 1
            if index == _MOST_CANDIDATES:
                break
            if index == listed:
                hierarchy.candidates[index], hierarchy.strength[index] = beyond, 0.0
                listed += 1
            hierarchy.strength[index] += _tie(hierarchy, beyond, arc) * (
                1 + uniform(hierarchy.random) / 2
            )
    return listed


@inline
def _tie(hierarchy: Hierarchy, node: int, arc: int) -> float:
    """The part of a node's outline that an arc takes up, roughly. It is never 0."""
    graph = hierarchy.plan.graph
    if hierarchy.by_length:
        return 1e-6 + graph.arc_length[arc] / max(graph.values[node, PERIMETER], 1e-100)
    return graph.arc_count[arc] / (graph.arc_start[node + 1] - graph.arc_start[node])


@kernel
def _contract(hierarchy: Hierarchy, count: int) -> bool:
    """Append the coarse nodes to the graph, and go up to their level. False if they do not fit."""
    plan, level = hierarchy.plan, hierarchy.plan.level + 1
    first = hierarchy.node_start[level]
    for coarse in range(first, first + count):
        hierarchy.arc_to[coarse] = NONE
    for coarse in range(first, first + count):
        if not _add_node(hierarchy, coarse):
            return False
        for table in range(len(plan.overlaps)):
            if not _add_members(hierarchy, plan.overlaps[table], coarse):
                return False
    hierarchy.edge_start[level + 1] = _number_edges(
        hierarchy, first, count, hierarchy.edge_start[level]
    )
    hierarchy.node_start[level + 1], hierarchy.first_node, hierarchy.size = (
        first + count,
        first,
        count,
    )
    listed = hierarchy.level_start[level]
    for index in range(count):
        hierarchy.nodes[listed + index] = first + index
    plan.work += (80 + 15 * len(plan.overlaps)) * (listed - hierarchy.level_start[level - 1])
    plan.level = level
    relink(plan, hierarchy.nodes, listed, listed + count)
    return True


@inline
def _add_node(hierarchy: Hierarchy, coarse: int) -> bool:
    """Its totals and arcs. Arcs to locked districts are left out, since no flip changes them."""
    plan, graph = hierarchy.plan, hierarchy.plan.graph
    values, node = graph.values[coarse], hierarchy.first_child[coarse]
    first = end = graph.arc_start[coarse]
    plan.district[coarse] = plan.district[node]
    for channel in range(len(values)):
        values[channel] = 0.0
    while node != NONE:
        if end + graph.arc_start[node + 1] - graph.arc_start[node] > len(graph.arc_node):
            return False
        for channel in range(len(values)):
            values[channel] += graph.values[node, channel]
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            if plan.locked[plan.district[graph.arc_node[arc]]]:
                continue
            beyond = hierarchy.coarse_node[graph.arc_node[arc]]
            if beyond == coarse:
                values[PERIMETER] -= graph.arc_length[arc]
                continue
            if hierarchy.arc_to[beyond] < first:
                hierarchy.arc_to[beyond], graph.arc_node[end] = end, beyond
                # Until the edges are numbered, `arc_edge` holds the crossings.
                graph.arc_length[end], graph.arc_count[end], graph.arc_edge[end] = 0.0, 0, 0
                end += 1
            merged = hierarchy.arc_to[beyond]
            graph.arc_length[merged] += graph.arc_length[arc]
            graph.arc_count[merged] += graph.arc_count[arc]
            graph.arc_edge[merged] |= graph.crossings[graph.arc_edge[arc]]
        node = hierarchy.next_child[node]
    graph.arc_start[coarse + 1] = end
    return True


@inline
def _add_members(hierarchy: Hierarchy, overlap: Overlap, coarse: int) -> bool:
    first = end = overlap.member_start[coarse]
    node = hierarchy.first_child[coarse]
    while node != NONE:
        for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
            merged = first
            while merged < end and overlap.member_region[merged] != overlap.member_region[member]:
                merged += 1
            if merged == len(overlap.member_region):
                return False
            if merged == end:
                overlap.member_region[end] = overlap.member_region[member]
                overlap.member_weight[end] = 0.0
                end += 1
            overlap.member_weight[merged] += overlap.member_weight[member]
        node = hierarchy.next_child[node]
    overlap.member_start[coarse + 1] = end
    return True


@inline
def _number_edges(hierarchy: Hierarchy, first: int, count: int, first_edge: int) -> int:
    """Give the two arcs of each edge one number. Returns the next free one."""
    graph, edge, border = hierarchy.plan.graph, first_edge, 0
    for node in range(first, first + count):
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = graph.arc_node[arc]
            if beyond > node:
                back = graph.arc_start[beyond]
                while graph.arc_node[back] != node:
                    back += 1
                graph.edge_ends[edge, 0], graph.edge_ends[edge, 1] = node, beyond
                graph.crossings[edge] = graph.arc_edge[arc]
                graph.arc_edge[arc] = graph.arc_edge[back] = edge
                edge, border = edge + 1, border + graph.arc_count[arc]
    hierarchy.typical_border = border / max(edge - first_edge, 1)
    return edge
