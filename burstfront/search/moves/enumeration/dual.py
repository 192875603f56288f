"""The planar dual of the nodes that have no district yet.

A border that parts them into two connected sides is a simple cycle in the dual. Give each edge of
a spanning tree the totals of the subtree below it, signed by the direction in which it is crossed.
Their sum around a cycle is then the total of the side on its left, less the whole if that side
holds the tree's root. So a side is weighed without visiting it.
"""

from burstfront.search.partition.state import NONE, PERIMETER, POPULATION
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, FloatTable, Ints, IntTable, Shorts, Struct

# After population, area and perimeter: a random number for each node, whose sum names a set.
FINGERPRINT, CHANNELS = 3, 4
# The label of a node without a district.
FREE = -1
# Shares of the population are counted in 32 bits, and so wrap around at the whole.
WHOLE = 1 << 32
_UNVISITED = -2


class PlanarGraph(Struct):
    """The nodes to redraw, and the edges between them. It is connected and planar."""

    arc_start: Ints
    arc_node: Ints
    arc_edge: Ints
    edge_ends: IntTable
    edge_faces: IntTable
    edge_length: Floats
    # At least 1. Borders are listed in order of their edges' total cost.
    edge_cost: Ints
    values: FloatTable


class Dual(Struct):
    """A step crosses an edge from one face to the next."""

    graph: PlanarGraph
    # The spanning tree: the free nodes with parents first, starting from the most populous.
    order: Ints
    parent: Ints
    parent_edge: Ints
    # The perimeter in these totals is only what lies on the outline of the free nodes.
    subtree_totals: FloatTable
    merged_into: Ints
    step_start: Ints
    step_face: Ints
    step_edge: Ints
    step_cost: Ints
    step_share: Ints
    step_totals: FloatTable
    node_count: int = 0
    face_count: int = 0
    # The face with the most edges.
    outside: int = 0


@inline
def free_totals(dual: Dual) -> Floats:
    return dual.subtree_totals[dual.order[0]]


@kernel
def build_dual(dual: Dual, labels: Shorts) -> None:
    """The free nodes must be connected."""
    _span(dual, labels)
    _merge_faces(dual, labels)
    _list_steps(dual, labels)


@inline
def _span(dual: Dual, labels: Shorts) -> None:
    graph, root, most_people = dual.graph, 0, -1.0
    for node in range(len(labels)):
        dual.parent_edge[node] = _UNVISITED
        if labels[node] == FREE and graph.values[node, POPULATION] > most_people:
            root, most_people = node, graph.values[node, POPULATION]
    dual.order[0], dual.parent_edge[root], visited, queued = root, NONE, 0, 1
    while visited < queued:
        node = dual.order[visited]
        visited += 1
        for channel in range(CHANNELS):
            dual.subtree_totals[node, channel] = graph.values[node, channel]
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond, edge = graph.arc_node[arc], graph.arc_edge[arc]
            if labels[beyond] == FREE:
                dual.subtree_totals[node, PERIMETER] -= graph.edge_length[edge]
                if dual.parent_edge[beyond] == _UNVISITED:
                    dual.parent[beyond], dual.parent_edge[beyond] = node, edge
                    dual.order[queued] = beyond
                    queued += 1
    dual.node_count = queued
    for place in range(queued - 1, 0, -1):
        node = dual.order[place]
        for channel in range(CHANNELS):
            dual.subtree_totals[dual.parent[node], channel] += dual.subtree_totals[node, channel]


@inline
def _is_free(graph: PlanarGraph, labels: Shorts, edge: int) -> bool:
    return (labels[graph.edge_ends[edge, 0]] == FREE) & (labels[graph.edge_ends[edge, 1]] == FREE)


@inline
def _face_beside(dual: Dual, edge: int, end: int) -> int:
    face, merged_into = dual.graph.edge_faces[edge, end], dual.merged_into
    while merged_into[face] != face:
        merged_into[face] = merged_into[merged_into[face]]
        face = merged_into[face]
    return face


@inline
def _merge_faces(dual: Dual, labels: Shorts) -> None:
    for face in range(len(dual.merged_into)):
        dual.merged_into[face] = face
    for edge in range(len(dual.graph.edge_cost)):
        if not _is_free(dual.graph, labels, edge):
            dual.merged_into[_face_beside(dual, edge, 0)] = _face_beside(dual, edge, 1)


@inline
def _list_steps(dual: Dual, labels: Shorts) -> None:
    graph, step_start = dual.graph, dual.step_start
    for face in range(len(step_start)):
        step_start[face] = 0
    for edge in range(len(graph.edge_cost)):
        if _is_free(graph, labels, edge):
            for end in range(2):
                step_start[_face_beside(dual, edge, end)] += 1
    steps = most_steps = dual.face_count = 0
    for face in range(len(step_start)):
        if step_start[face] > most_steps:
            dual.outside, most_steps = face, step_start[face]
        dual.face_count += step_start[face] > 0
        steps += step_start[face]
        step_start[face] = steps
    for edge in range(len(graph.edge_cost)):
        if _is_free(graph, labels, edge):
            for end in range(2):
                _add_step(dual, edge, end)


@inline
def _add_step(dual: Dual, edge: int, end: int) -> None:
    """The step across `edge` that has this end of it on the left."""
    graph, face = dual.graph, _face_beside(dual, edge, end)
    dual.step_start[face] -= 1
    step = dual.step_start[face]
    dual.step_face[step] = _face_beside(dual, edge, 1 - end)
    dual.step_edge[step], dual.step_cost[step] = edge, graph.edge_cost[edge]
    left, right = graph.edge_ends[edge, end], graph.edge_ends[edge, 1 - end]
    for channel in range(CHANNELS):
        gained = (dual.parent_edge[left] == edge) * dual.subtree_totals[left, channel]
        lost = (dual.parent_edge[right] == edge) * dual.subtree_totals[right, channel]
        dual.step_totals[step, channel] = gained - lost
    share = dual.step_totals[step, POPULATION] / free_totals(dual)[POPULATION]
    dual.step_share[step] = int(share * WHOLE)
