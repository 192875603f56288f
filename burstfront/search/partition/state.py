"""The working plan, and the sums that follow it as nodes move."""

from burstfront.search.partition.overlap import Overlap, add_to_overlap, clear_overlap
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import copy_assignment
from burstfront.search.runtime.struct import (
    Flags,
    Floats,
    FloatTable,
    Ints,
    IntTable,
    Kept,
    Shorts,
    Struct,
)

# The first channels of `Graph.values` and `Partition.totals`. Criteria add their columns.
POPULATION, AREA, PERIMETER = 0, 1, 2
NONE = -1
_BLOCK, _FEW_NODES = 64, 100


class Graph(Struct):
    """A node is a unit, or several that must share a district. An arc is an edge seen from one end.

    Values and lengths lie on a grid on which all their sums are exact, so a district's totals do
    not depend on the moves that led to it.
    """

    arc_start: Ints
    arc_node: Ints
    arc_edge: Ints
    arc_length: Floats
    # The number of the map's edges that an arc stands for.
    arc_count: Ints
    edge_ends: IntTable
    # For each edge, a bit for each column of regions to keep whole that has a border there.
    crossings: Ints
    values: FloatTable
    # The arrays may go on beyond these counts, with the nodes and edges of coarser levels.
    node_count: int
    edge_count: int


class Partition(Struct):
    graph: Graph
    districts: int
    total_population: float
    # For each row of `totals`, the members that its district elects.
    members: Floats
    total_members: float
    # For each district, the populations that the tolerance allows.
    least_people: Floats
    most_people: Floats
    district: Kept[Shorts]
    # A row for each district, and two more on which a flip is tried out.
    totals: FloatTable
    size: Ints
    # Each district's nodes, as a doubly linked list.
    first_member: Ints
    next_member: Ints
    previous_member: Ints
    # Districts that changed since they were last scored.
    stale: Flags
    frozen: Flags
    # The frozen districts, and those that a move holds still for now.
    locked: Flags
    # The cut edges between unlocked districts, and each edge's place in that list.
    boundary: Ints
    boundary_place: Ints
    overlaps: list[Overlap]
    # Above 0, the unlocked districts consist of coarse nodes, which have totals but no shapes.
    level: int = 0
    boundary_size: int = 0
    cut_edges: int = 0
    unbalanced_districts: int = 0
    # Effort so far, in rough nanoseconds. It stands in for the clock, which is not repeatable.
    work: Kept[int] = 0


@inline
def is_unbalanced(plan: Partition, district: int) -> bool:
    people = plan.totals[district, POPULATION]
    return (people < plan.least_people[district]) | (people > plan.most_people[district])


@inline
def deviation(plan: Partition, district: int) -> float:
    """The signed deviation, in a form that rounds a surplus and a shortfall alike."""
    due = plan.members[district] * plan.total_population
    return (plan.total_members * plan.totals[district, POPULATION] - due) / due


@inline
def ideal_of(plan: Partition, district: int) -> float:
    return plan.total_population * plan.members[district] / plan.total_members


@inline
def sides_of(plan: Partition, place: int) -> tuple[int, int]:
    """The districts on the two sides of an edge in the boundary."""
    ends = plan.graph.edge_ends[plan.boundary[place]]
    return plan.district[ends[0]], plan.district[ends[1]]


@kernel
def worst_deviation(plan: Partition) -> float:
    worst = 0.0
    for district in range(plan.districts):
        worst = max(worst, abs(deviation(plan, district)))
    return worst


@kernel
def rebuild(plan: Partition) -> None:
    """Derive everything from `district` and `locked` alone, forgetting the order of past moves."""
    graph = plan.graph
    for district in range(plan.districts):
        plan.size[district], plan.first_member[district], plan.stale[district] = 0, NONE, 1
        for channel in range(len(plan.totals[0])):
            plan.totals[district, channel] = 0.0
    for table in range(len(plan.overlaps)):
        clear_overlap(plan.overlaps[table])
    cut_arcs = 0
    for node in range(graph.node_count):
        district = plan.district[node]
        _enter(plan, node, district)
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            if plan.district[graph.arc_node[arc]] == district:
                plan.totals[district, PERIMETER] -= graph.arc_length[arc]
            else:
                cut_arcs += graph.arc_count[arc]
    plan.cut_edges = cut_arcs // 2
    plan.work += (25 + 10 * len(plan.overlaps)) * graph.node_count
    plan.unbalanced_districts = 0
    for district in range(plan.districts):
        plan.unbalanced_districts += is_unbalanced(plan, district)
    plan.boundary_size = 0
    for edge in range(plan.graph.edge_count):
        one = plan.district[plan.graph.edge_ends[edge, 0]]
        other = plan.district[plan.graph.edge_ends[edge, 1]]
        if one != other and not (plan.locked[one] | plan.locked[other]):
            _list_edge(plan, edge)
    plan.work += 2 * plan.graph.edge_count


@kernel
def move_node(plan: Partition, node: int, target: int) -> None:
    """Move a node, whatever that does to contiguity. Both districts are locked, or neither."""
    graph, source = plan.graph, plan.district[node]
    is_listed = not plan.locked[source]
    plan.unbalanced_districts -= is_unbalanced(plan, source) + is_unbalanced(plan, target)
    _leave(plan, node, source)
    _enter(plan, node, target)
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        beyond = plan.district[graph.arc_node[arc]]
        if beyond == source:
            plan.totals[source, PERIMETER] += 2 * graph.arc_length[arc]
            plan.cut_edges += graph.arc_count[arc]
            if is_listed:
                _list_edge(plan, graph.arc_edge[arc])
        elif beyond == target:
            plan.totals[target, PERIMETER] -= 2 * graph.arc_length[arc]
            plan.cut_edges -= graph.arc_count[arc]
            if is_listed:
                _unlist_edge(plan, graph.arc_edge[arc])
    plan.unbalanced_districts += is_unbalanced(plan, source) + is_unbalanced(plan, target)
    plan.stale[source] = plan.stale[target] = 1
    plan.work += 60 + 25 * len(plan.overlaps)


@kernel
def become(plan: Partition, assignment: Shorts) -> None:
    """Turn into another plan by moving the nodes that differ, or afresh if they are many."""
    nodes, differing = len(assignment), 0
    for node in range(nodes):
        differing += plan.district[node] != assignment[node]
    plan.work += 20 + nodes // 8
    if differing > _FEW_NODES + nodes // 3:
        copy_assignment(assignment, plan.district)
        rebuild(plan)
        return
    for first in range(0, nodes, _BLOCK):
        end, difference = min(first + _BLOCK, nodes), 0
        for node in range(first, end):
            difference |= plan.district[node] ^ assignment[node]
        if difference:
            for node in range(first, end):
                if plan.district[node] != assignment[node]:
                    move_node(plan, node, assignment[node])


@kernel
def set_locked(plan: Partition, district: int, locked: bool) -> None:
    if plan.locked[district] == locked:
        return
    graph = plan.graph
    plan.locked[district] = locked
    node = plan.first_member[district]
    while node != NONE:
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = plan.district[graph.arc_node[arc]]
            if beyond != district and not plan.locked[beyond]:
                if locked:
                    _unlist_edge(plan, graph.arc_edge[arc])
                else:
                    _list_edge(plan, graph.arc_edge[arc])
        node = plan.next_member[node]
    plan.work += 20 * plan.size[district]


@kernel
def lock_all(plan: Partition) -> None:
    for district in range(plan.districts):
        plan.locked[district] = 1
    plan.boundary_size = 0


@kernel
def relink(plan: Partition, nodes: Ints, first: int, end: int) -> None:
    """Make these nodes, as `district` has them, the unlocked districts' only ones.

    This changes the level on which the plan is seen and not the plan, so all totals stand.
    """
    graph, plan.boundary_size = plan.graph, 0
    for district in range(plan.districts):
        if not plan.locked[district]:
            plan.size[district], plan.first_member[district] = 0, NONE
            plan.stale[district] = 1
    for place in range(first, end):
        node = nodes[place]
        district = plan.district[node]
        _link(plan, node, district)
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = plan.district[graph.arc_node[arc]]
            if beyond > district and not plan.locked[beyond]:
                _list_edge(plan, graph.arc_edge[arc])
    plan.work += 25 * (end - first)


@inline
def _enter(plan: Partition, node: int, district: int) -> None:
    _link(plan, node, district)
    _add_values(plan, node, district, 1.0)


@inline
def _link(plan: Partition, node: int, district: int) -> None:
    plan.district[node] = district
    plan.size[district] += 1
    following = plan.first_member[district]
    plan.first_member[district] = node
    plan.previous_member[node], plan.next_member[node] = NONE, following
    if following != NONE:
        plan.previous_member[following] = node


@inline
def _leave(plan: Partition, node: int, district: int) -> None:
    plan.size[district] -= 1
    previous, following = plan.previous_member[node], plan.next_member[node]
    if previous == NONE:
        plan.first_member[district] = following
    else:
        plan.next_member[previous] = following
    if following != NONE:
        plan.previous_member[following] = previous
    _add_values(plan, node, district, -1.0)


@inline
def _add_values(plan: Partition, node: int, district: int, sign: float) -> None:
    totals, values = plan.totals[district], plan.graph.values[node]
    for channel in range(len(values)):
        totals[channel] += sign * values[channel]
    for table in range(len(plan.overlaps)):
        add_to_overlap(plan.overlaps[table], node, district, sign)


@inline
def _list_edge(plan: Partition, edge: int) -> None:
    plan.boundary[plan.boundary_size] = edge
    plan.boundary_place[edge] = plan.boundary_size
    plan.boundary_size += 1


@inline
def _unlist_edge(plan: Partition, edge: int) -> None:
    plan.boundary_size -= 1
    last, place = plan.boundary[plan.boundary_size], plan.boundary_place[edge]
    plan.boundary[place], plan.boundary_place[last] = last, place
