"""Random spanning trees of a region, and the people on each side of their edges.

Branches that depend on chance are mispredicted half the time, so the loops here avoid them.
"""

from burstfront.search.partition.state import NONE, POPULATION, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below, random_word
from burstfront.search.runtime.struct import Flags, Floats, Ints, Longs, Struct

_LOW_HALF = (1 << 32) - 1
# A node's links are its degree times this, plus the sum of its neighbours' places.
_ONE_LINK = 1 << 42
# Times the square of the region's size. Even on a path, a walk needs one of these on average.
_WALK_PATIENCE = 64


class Region(Struct):
    """The nodes of one or two districts, by their places in `nodes`, and a tree over them."""

    nodes: Ints
    place: Ints
    people: Floats
    # Two places in each word. The first `inner_count` cross no border that the trees follow.
    edges: Longs
    # For each of the map's edges, a bit for each column whose regions it runs between.
    crossings: Ints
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
    size: int = 0
    edge_count: int = 0
    inner_count: int = 0
    population: float = 0.0


@kernel
def collect(region: Region, plan: Partition, one: int, other: int, borders: int) -> None:
    """`one` and `other` may be the same district. `borders` masks `crossings`."""
    size = _list_members(region, plan, one, 0)
    region.population = plan.totals[one, POPULATION]
    if other != one:
        size = _list_members(region, plan, other, size)
        region.population += plan.totals[other, POPULATION]
    graph, edges = plan.graph, region.edges
    inner, outer = 0, len(edges)
    for place in range(size):
        node = region.nodes[place]
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = graph.arc_node[arc]
            district = plan.district[beyond]
            is_edge = (beyond > node) & ((district == one) | (district == other))
            crosses = borders != 0 and region.crossings[graph.arc_edge[arc]] & borders != 0
            edges[outer - 1 if crosses else inner] = place << 32 | region.place[beyond]
            inner += is_edge & (not crosses)
            outer -= is_edge & crosses
    region.size, region.inner_count = size, inner
    for edge in range(outer, len(edges)):
        edges[inner] = edges[edge]
        inner += 1
    region.edge_count = inner
    plan.work += 6 * size + 2 * inner


@inline
def _list_members(region: Region, plan: Partition, district: int, size: int) -> int:
    node = plan.first_member[district]
    while node != NONE:
        region.nodes[size], region.place[node] = node, size
        region.people[size] = plan.graph.values[node, POPULATION]
        size += 1
        node = plan.next_member[node]
    return size


@kernel
def draw_minimum_tree(region: Region, plan: Partition, random: Random) -> None:
    """Kruskal's tree for random weights, which are higher on the edges that cross borders."""
    _shuffle(region.edges, 0, region.inner_count, random)
    _shuffle(region.edges, region.inner_count, region.edge_count, random)
    _join_in_order(region)
    _hang_tree(region)
    plan.work += 4 * (region.edge_count + region.size)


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
def _join_in_order(region: Region) -> None:
    """Each edge's groups are looked up before the last join is written, and then corrected for it.

    A read would otherwise wait for that write, and so for all the reads before it.
    """
    leader, group_size, spare = region.leader, region.group_size, region.size
    for place in range(spare + 1):
        leader[place], group_size[place] = place, 1
    # The join that is not written yet. At first it is that of the spare place with itself.
    last, larger, smaller, size = spare << 32 | spare, spare, spare, 1
    written = joined = 0
    for index in range(region.edge_count):
        edge = region.edges[index]
        one, other = _find(leader, edge >> 32), _find(leader, edge & _LOW_HALF)
        one_size, other_size = group_size[one], group_size[other]
        leader[smaller] = leader[last >> 32] = leader[last & _LOW_HALF] = larger
        group_size[larger], region.tree_edges[written] = size, last
        one = _select(one == smaller, larger, one)
        other = _select(other == smaller, larger, other)
        one_size = _select(one == larger, size, one_size)
        other_size = _select(other == larger, size, other_size)
        last, larger = edge, _select(one_size < other_size, other, one)
        smaller, size = one ^ other ^ larger, one_size + _select(one == other, 0, other_size)
        written, joined = joined, joined + (one != other)
        if joined == region.size - 1:
            break
    region.tree_edges[written] = last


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
def draw_uniform_tree(region: Region, plan: Partition, random: Random) -> bool:
    """Wilson's loop-erased walks. False if they ran out of patience."""
    size, toward, is_in_tree = region.size, region.leader, region.side
    for place in range(size):
        is_in_tree[place] = 0
    is_in_tree[below(random, size)] = 1
    joined = steps = 0
    for start in range(size):
        place = start
        while not is_in_tree[place]:
            steps += 1
            if steps > _WALK_PATIENCE * (size * size + len(region.edges)):
                return False
            toward[place] = _walk(region, plan, random, place)
            place = toward[place]
        place = start
        while not is_in_tree[place]:
            is_in_tree[place] = 1
            region.tree_edges[joined] = place << 32 | toward[place]
            joined += 1
            place = toward[place]
    _hang_tree(region)
    plan.work += 10 * steps
    return True


@inline
def _walk(region: Region, plan: Partition, random: Random, place: int) -> int:
    """A random neighbour's place. A step that would leave the region stays where it is."""
    graph, node = plan.graph, region.nodes[place]
    first = graph.arc_start[node]
    beyond = graph.arc_node[first + below(random, graph.arc_start[node + 1] - first)]
    there = region.place[beyond]
    return there if there < region.size and region.nodes[there] == beyond else place


@kernel
def _hang_tree(region: Region) -> None:
    """Peel leaves off `tree_edges`, adding each one's people to its only neighbour."""
    size, links, order = region.size, region.links, region.order
    for place in range(size):
        links[place], region.people_below[place] = 0, region.people[place]
    for index in range(size - 1):
        one, other = region.tree_edges[index] >> 32, region.tree_edges[index] & _LOW_HALF
        links[one] += _ONE_LINK + other
        links[other] += _ONE_LINK + one
    queued = 0
    for place in range(size):
        order[queued] = place
        queued += links[place] < 2 * _ONE_LINK
    for index in range(size - 1):
        leaf = order[index]
        parent = links[leaf] - _ONE_LINK
        region.parent[leaf] = parent
        region.people_below[parent] += region.people_below[leaf]
        links[parent] -= _ONE_LINK + leaf
        order[queued] = parent
        queued += links[parent] < 2 * _ONE_LINK


@kernel
def count_below(region: Region) -> None:
    for place in range(region.size):
        region.size_below[place] = 1
    for index in range(region.size - 1):
        place = region.order[index]
        region.size_below[region.parent[place]] += region.size_below[place]


@kernel
def mark_below(region: Region, top: int) -> None:
    """Set `side` to 1 for `top` and all below it, and to 0 for the rest."""
    region.side[region.order[region.size - 1]] = 0
    for index in range(region.size - 2, -1, -1):
        place = region.order[index]
        region.side[place] = region.side[region.parent[place]] | (place == top)
