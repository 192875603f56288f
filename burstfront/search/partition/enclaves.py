"""Pieces of a map that hang on one node, and have too few people to be a district."""

from burstfront.search.partition.state import NONE, POPULATION, Graph
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.struct import Floats, Ints, Struct


class EnclaveSearch(Struct):
    graph: Graph
    least_people: float
    # For each node, a node that it must share a district with; at first itself.
    host: Ints
    # Depth-first order, counted from 1, and the earliest node that a subtree touches.
    visit: Ints
    earliest: Ints
    order: Ints
    parent: Ints
    next_arc: Ints
    people: Floats


@entry
def find_enclaves(search: EnclaveSearch) -> None:
    """A search misses the enclave that it starts in, so a first one finds a node outside all."""
    for first in range(search.graph.node_count):
        if search.visit[first] == 0:
            visited = _search_from(search, first)
            root = _centroid(search, visited)
            for place in range(visited):
                search.visit[search.order[place]] = 0
            _assign_hosts(search, _search_from(search, root))


@kernel
def _search_from(search: EnclaveSearch, root: int) -> int:
    """Tarjan's search for cut nodes. Returns the number of nodes visited."""
    graph, node, visited = search.graph, root, 0
    search.parent[root] = NONE
    while node != NONE:
        if search.visit[node] == 0:
            search.order[visited] = node
            visited += 1
            search.visit[node] = search.earliest[node] = visited
            search.next_arc[node] = graph.arc_start[node]
            search.people[node] = graph.values[node, POPULATION]
        if search.next_arc[node] < graph.arc_start[node + 1]:
            beyond = graph.arc_node[search.next_arc[node]]
            search.next_arc[node] += 1
            if search.visit[beyond] == 0:
                search.parent[beyond], node = node, beyond
            else:
                search.earliest[node] = min(search.earliest[node], search.visit[beyond])
        else:
            child, node = node, search.parent[node]
            if node != NONE:
                search.earliest[node] = min(search.earliest[node], search.earliest[child])
                search.people[node] += search.people[child]
    return visited


@inline
def _centroid(search: EnclaveSearch, visited: int) -> int:
    """The deepest node with over half of the people in its subtree."""
    centroid = search.order[0]
    half = search.people[centroid] / 2
    for place in range(visited):
        if search.people[search.order[place]] > half:
            centroid = search.order[place]
    return centroid


@inline
def _assign_hosts(search: EnclaveSearch, visited: int) -> None:
    for place in range(1, visited):
        node = search.order[place]
        parent = search.parent[node]
        hangs = search.earliest[node] >= search.visit[parent]
        if search.host[parent] != parent or (hangs and search.people[node] < search.least_people):
            search.host[node] = search.host[parent]
