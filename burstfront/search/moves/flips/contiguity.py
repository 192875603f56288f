"""Flips that leave every district in one piece."""

from burstfront.search.partition.state import POPULATION, Partition, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below
from burstfront.search.runtime.struct import Ints, Longs, Struct

# A flip whose neighbours do not meet within this many nodes is refused, which bounds its cost.
_MOST_VISITS = 256


class Flipper(Struct):
    plan: Partition
    random: Random
    # Searches spread from each neighbour in turn, and merge when they meet.
    queue: Ints
    seen: Longs
    origin: Ints
    merged_into: Ints
    waiting: Ints
    stamp: int = 0


def new_flipper(plan: Partition, random: Random) -> Flipper:
    searches = ("queue", "seen", "origin", "merged_into", "waiting")
    return Flipper(plan=plan, random=random, **Flipper.zeros(len(plan.district), *searches))


@inline
def propose_flip(plan: Partition, random: Random) -> tuple[int, int]:
    """One end of a random cut edge, and the district at the other."""
    drawn = below(random, 2 * plan.boundary_size)
    ends = plan.graph.edge_ends[plan.boundary[drawn >> 1]]
    return ends[drawn & 1], plan.district[ends[1 - (drawn & 1)]]


@inline
def touches(plan: Partition, node: int, district: int) -> bool:
    graph, is_touching = plan.graph, False
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        is_touching |= plan.district[graph.arc_node[arc]] == district
    return is_touching


@kernel
def can_leave(flipper: Flipper, node: int) -> bool:
    """Whether the node's district stays in one piece without it."""
    plan, graph, queue = flipper.plan, flipper.plan.graph, flipper.queue
    district, queued = plan.district[node], 0
    flipper.stamp += 1
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        beyond = graph.arc_node[arc]
        if plan.district[beyond] == district:
            flipper.seen[beyond], flipper.origin[beyond] = flipper.stamp, queued
            queue[queued], flipper.merged_into[queued], flipper.waiting[queued] = beyond, queued, 1
            queued += 1
    searches = queued
    if searches <= 1:
        return searches == 1
    for visit in range(searches + _MOST_VISITS):
        here = queue[visit]
        search = _merged(flipper, flipper.origin[here])
        plan.work += 30
        for arc in range(graph.arc_start[here], graph.arc_start[here + 1]):
            beyond = graph.arc_node[arc]
            if plan.district[beyond] != district or beyond == node:
                continue
            if flipper.seen[beyond] != flipper.stamp:
                flipper.seen[beyond], flipper.origin[beyond] = flipper.stamp, search
                queue[queued] = beyond
                queued += 1
                flipper.waiting[search] += 1
                continue
            met = _merged(flipper, flipper.origin[beyond])
            if met != search:
                flipper.merged_into[met] = search
                flipper.waiting[search] += flipper.waiting[met]
                searches -= 1
                if searches == 1:
                    return True
        flipper.waiting[search] -= 1
        if flipper.waiting[search] == 0:
            return False
    return False


@inline
def _merged(flipper: Flipper, search: int) -> int:
    while flipper.merged_into[search] != search:
        search = flipper.merged_into[search]
    return search


@kernel
def try_balanced_flip(flipper: Flipper) -> bool:
    """Make a random flip if it leaves a valid plan."""
    plan = flipper.plan
    node, target = propose_flip(plan, flipper.random)
    source, people = plan.district[node], plan.graph.values[node, POPULATION]
    left = plan.totals[source, POPULATION] - people
    grown = plan.totals[target, POPULATION] + people
    plan.work += 15
    if not plan.least_people[source] <= left <= plan.most_people[source]:
        return False
    if not plan.least_people[target] <= grown <= plan.most_people[target]:
        return False
    if not can_leave(flipper, node):
        return False
    move_node(plan, node, target)
    return True
