"""Random spanning trees of some districts, and the people on each side of their edges.

Branches that depend on chance are mispredicted half the time, so the loops here avoid them.
"""

from burstfront.search.partition.state import NONE, POPULATION, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below, random_word
from burstfront.search.runtime.struct import Flags, Floats, Ints, Longs, Struct

_LOW_HALF = (1 << 32) - 1
# A node's links are its degree times this, plus the sum of its neighbours' places.
_ONE_LINK = 1 << 42
# Times the square of the subgraph's size. Even on a path, a walk needs one of these on average.
_WALK_PATIENCE = 64


class Subgraph(Struct):
    """The nodes of some districts, by their places in `nodes`, and a tree over them."""

    nodes: Ints
    place: Ints
    people: Floats
    # The districts that are included have the current `stamp`.
    included: Longs
    # Two places in each word. First come those that cross no border, up to `inner_count`. Last
    # come those that cross the main border, from `outer_start`.
    edges: Longs
    crossings: Flags
    # The union-find forest. A leader has its group's size.
    leader: Ints
    group_size: Ints
    tree_edges: Longs
    links: Longs
    # The tree, each node before its parent, with the people in and below each.
    order: Ints
    parent: Ints
    people_below: Floats
    size_below: Ints
    side: Flags
    # Masks of `Graph.crossings`: the borders that trees cross as seldom as they can, and the one
    # of them that comes first.
    borders: int = 0
    main_border: int = 0
    stamp: int = 0
    size: int = 0
    edge_count: int = 0
    inner_count: int = 0
    outer_start: int = 0
    population: float = 0.0


def new_subgraph(plan: Partition) -> Subgraph:
    tree = ("leader", "group_size", "tree_edges", "links", "order", "parent", "side")
    sums = ("people", "people_below", "size_below")
    # The spare places take the writes that branch-free loops make and then disown.
    return Subgraph(
        **Subgraph.zeros(plan.districts, "included"),
        **Subgraph.zeros(len(plan.district), "place"),
        **Subgraph.zeros(plan.graph.edge_count + 1, "edges", "crossings"),
        **Subgraph.zeros(plan.graph.node_count + 1, "nodes", *tree, *sums),
    )


@inline
def clear(subgraph: Subgraph) -> None:
    subgraph.stamp += 1
    subgraph.size, subgraph.population = 0, 0.0


@kernel
def include(subgraph: Subgraph, plan: Partition, district: int) -> None:
    node, size = plan.first_member[district], subgraph.size
    while node != NONE:
        subgraph.nodes[size], subgraph.place[node] = node, size
        subgraph.people[size] = plan.graph.values[node, POPULATION]
        size += 1
        node = plan.next_member[node]
    subgraph.size, subgraph.included[district] = size, subgraph.stamp
    subgraph.population += plan.totals[district, POPULATION]


@kernel
def list_edges(subgraph: Subgraph, plan: Partition) -> None:
    graph, count = plan.graph, 0
    for place in range(subgraph.size):
        node = subgraph.nodes[place]
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = graph.arc_node[arc]
            subgraph.edges[count] = place << 32 | subgraph.place[beyond]
            if subgraph.borders:
                subgraph.crossings[count] = graph.crossings[graph.arc_edge[arc]]
            count += (beyond > node) & (subgraph.included[plan.district[beyond]] == subgraph.stamp)
    subgraph.edge_count = count
    subgraph.outer_start = _put_last(subgraph, count, subgraph.main_border)
    subgraph.inner_count = _put_last(subgraph, subgraph.outer_start, subgraph.borders)
    plan.work += 8 * subgraph.size + 4 * count


@kernel
def _put_last(subgraph: Subgraph, count: int, borders: int) -> int:
    """Of the first `count` edges, those that cross `borders`. Returns the number of the others."""
    if borders == 0:
        return count
    kept, crossings = 0, subgraph.crossings
    for edge in range(count):
        if crossings[edge] & borders == 0:
            _swap(subgraph.edges, edge, kept)
            crossings[edge], crossings[kept] = crossings[kept], crossings[edge]
            kept += 1
    return kept


@kernel
def crossings_above(subgraph: Subgraph, plan: Partition, place: int) -> int:
    """The borders that the tree's edge from a node to its parent crosses."""
    graph = plan.graph
    node, parent = subgraph.nodes[place], subgraph.nodes[subgraph.parent[place]]
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        if graph.arc_node[arc] == parent:
            return graph.crossings[graph.arc_edge[arc]] & subgraph.borders
    return 0


@kernel
def draw_minimum_tree(subgraph: Subgraph, plan: Partition, random: Random) -> None:
    """Kruskal's tree for random weights, which are higher on the edges that cross borders."""
    _shuffle(subgraph.edges, 0, subgraph.inner_count, random)
    _shuffle(subgraph.edges, subgraph.inner_count, subgraph.outer_start, random)
    _shuffle(subgraph.edges, subgraph.outer_start, subgraph.edge_count, random)
    _join_in_order(subgraph)
    _hang_tree(subgraph)
    plan.work += 4 * (subgraph.edge_count + subgraph.size)


@inline
def _shuffle(edges: Longs, first: int, end: int, random: Random) -> None:
    """Fisher and Yates, two places for each random word."""
    for index in range(first, end - 1, 2):
        word = random_word(random)
        _swap(edges, index, index + ((word >> 32 & _LOW_HALF) * (end - index) >> 32))
        _swap(edges, index + 1, index + 1 + ((word & _LOW_HALF) * (end - index - 1) >> 32))


@inline
def _swap(edges: Longs, one: int, other: int) -> None:
    edges[one], edges[other] = edges[other], edges[one]


@inline
def _join_in_order(subgraph: Subgraph) -> None:
    """Each edge's groups are looked up before the last join is written, and then corrected for it.

    A read would otherwise wait for that write, and so for all the reads before it.
    """
    leader, group_size, spare = subgraph.leader, subgraph.group_size, subgraph.size
    for place in range(spare + 1):
        leader[place], group_size[place] = place, 1
    # The join that is not written yet. At first it is that of the spare place with itself.
    last, larger, smaller, size = spare << 32 | spare, spare, spare, 1
    written = joined = 0
    for index in range(subgraph.edge_count):
        edge = subgraph.edges[index]
        one, other = _find(leader, edge >> 32), _find(leader, edge & _LOW_HALF)
        one_size, other_size = group_size[one], group_size[other]
        leader[smaller] = leader[last >> 32] = leader[last & _LOW_HALF] = larger
        group_size[larger], subgraph.tree_edges[written] = size, last
        one = _select(one == smaller, larger, one)
        other = _select(other == smaller, larger, other)
        one_size = _select(one == larger, size, one_size)
        other_size = _select(other == larger, size, other_size)
        last, larger = edge, _select(one_size < other_size, other, one)
        smaller, size = one ^ other ^ larger, one_size + _select(one == other, 0, other_size)
        written, joined = joined, joined + (one != other)
        if joined == subgraph.size - 1:
            break
    subgraph.tree_edges[written] = last


@inline
def _select(condition: bool, if_true: int, if_false: int) -> int:
    """Without a branch."""
    return if_false ^ ((if_true ^ if_false) & -condition)


@inline
def _find(leader: Ints, place: int) -> int:
    """Three hops nearly always reach the leader, which makes the loop's branch predictable."""
    found = leader[leader[leader[place]]]
    while leader[found] != found:
        found = leader[found]
    return found


@kernel
def draw_uniform_tree(subgraph: Subgraph, plan: Partition, random: Random) -> bool:
    """Wilson's loop-erased walks. False if they ran out of patience."""
    size, toward, is_in_tree = subgraph.size, subgraph.leader, subgraph.side
    for place in range(size):
        is_in_tree[place] = 0
    is_in_tree[below(random, size)] = 1
    joined = steps = 0
    for start in range(size):
        place = start
        while not is_in_tree[place]:
            steps += 1
            if steps > _WALK_PATIENCE * (size * size + len(subgraph.edges)):
                return False
            toward[place] = _walk(subgraph, plan, random, place)
            place = toward[place]
        place = start
        while not is_in_tree[place]:
            is_in_tree[place] = 1
            subgraph.tree_edges[joined] = place << 32 | toward[place]
            joined += 1
            place = toward[place]
    _hang_tree(subgraph)
    plan.work += 10 * steps
    return True


@inline
def _walk(subgraph: Subgraph, plan: Partition, random: Random, place: int) -> int:
    """A random neighbour's place. A step that would leave the subgraph stays where it is."""
    graph, node = plan.graph, subgraph.nodes[place]
    first = graph.arc_start[node]
    beyond = graph.arc_node[first + below(random, graph.arc_start[node + 1] - first)]
    there = subgraph.place[beyond]
    return there if there < subgraph.size and subgraph.nodes[there] == beyond else place


@kernel
def _hang_tree(subgraph: Subgraph) -> None:
    """Peel leaves off `tree_edges`, adding each one's people to its only neighbour."""
    size, links, order = subgraph.size, subgraph.links, subgraph.order
    for place in range(size):
        links[place], subgraph.people_below[place] = 0, subgraph.people[place]
    for index in range(size - 1):
        one, other = subgraph.tree_edges[index] >> 32, subgraph.tree_edges[index] & _LOW_HALF
        links[one] += _ONE_LINK + other
        links[other] += _ONE_LINK + one
    queued = 0
    for place in range(size):
        order[queued] = place
        queued += links[place] < 2 * _ONE_LINK
    for index in range(size - 1):
        leaf = order[index]
        parent = links[leaf] - _ONE_LINK
        subgraph.parent[leaf] = parent
        subgraph.people_below[parent] += subgraph.people_below[leaf]
        links[parent] -= _ONE_LINK + leaf
        order[queued] = parent
        queued += links[parent] < 2 * _ONE_LINK


@kernel
def count_below(subgraph: Subgraph) -> None:
    for place in range(subgraph.size):
        subgraph.size_below[place] = 1
    for index in range(subgraph.size - 1):
        place = subgraph.order[index]
        subgraph.size_below[subgraph.parent[place]] += subgraph.size_below[place]


@kernel
def mark_below(subgraph: Subgraph, top: int) -> None:
    """Set `side` to 1 for `top` and all below it, and to 0 for the rest."""
    subgraph.side[subgraph.order[subgraph.size - 1]] = 0
    for index in range(subgraph.size - 2, -1, -1):
        place = subgraph.order[index]
        subgraph.side[place] = subgraph.side[subgraph.parent[place]] | (place == top)
