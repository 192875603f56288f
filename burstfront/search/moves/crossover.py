"""Taking from another plan those sets of districts that cover the same ground as some of ours.

Laid over each other, two plans fall into blocks that both fill with whole districts. Choosing one
plan's districts in each block solves the set partitioning problem over the two plans' districts.
"""

from burstfront.search.archive.offers import offer
from burstfront.search.moves.roles import Steering, working_cost
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.partition.state import NONE, Partition, lock_all, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below, find_root
from burstfront.search.runtime.struct import Flags, Floats, Ints, Shorts, Struct


class Crossover(Struct):
    """In `block` and `surplus`, the working plan's districts come first and then the donor's."""

    plan: Partition
    steering: Steering
    donor: Shorts
    # A union-find forest. At a root: the block's districts and members, ours less the donor's.
    block: Ints
    surplus: Floats
    size: Ints
    # The district of ours that each of the donor's becomes, and which of ours are taken.
    label: Ints
    is_taken: Flags
    # The nodes of the block being tried, and the districts that they came from.
    nodes: Ints
    old_district: Shorts


def new_crossover(steering: Steering) -> Crossover:
    plan = steering.plan
    return Crossover(
        plan=plan,
        steering=steering,
        **Crossover.zeros(plan.graph.node_count, "donor", "nodes", "old_district"),
        **Crossover.zeros(2 * plan.districts, "block", "surplus", "size"),
        **Crossover.zeros(plan.districts, "label", "is_taken"),
    )


@kernel
def cross(crossover: Crossover, settings: AttemptSettings) -> None:
    """Try the donor's districts in each block, offer each plan, and keep what lowers the cost."""
    plan, steering = crossover.plan, crossover.steering
    if _find_blocks(crossover) < 2:
        return
    lock_all(plan)
    cost, first = working_cost(steering, settings), below(steering.random, 2 * plan.districts)
    for offset in range(2 * plan.districts):
        root = (first + offset) % (2 * plan.districts)
        if crossover.block[root] != root or crossover.size[root] <= 2:
            continue
        count = _list_nodes(crossover, root)
        if not _match_labels(crossover, root, count):
            continue
        for index in range(count):
            _put(
                plan,
                crossover.nodes[index],
                crossover.label[crossover.donor[crossover.nodes[index]]],
            )
        offer(steering.evaluator, False)
        new_cost = working_cost(steering, settings)
        if new_cost < cost:
            cost = new_cost
        else:
            for index in range(count):
                _put(plan, crossover.nodes[index], crossover.old_district[index])
    offer(steering.evaluator, True)


@inline
def _put(plan: Partition, node: int, district: int) -> None:
    if plan.district[node] != district:
        move_node(plan, node, district)


@inline
def _find_blocks(crossover: Crossover) -> int:
    """Blocks in which the plans have different numbers of districts are only taken all together.

    Returns the number of blocks in which the plans differ.
    """
    plan, block, districts = crossover.plan, crossover.block, crossover.plan.districts
    for item in range(2 * districts):
        block[item], crossover.surplus[item], crossover.size[item] = item, 0.0, 0
    last_own = last_donor = NONE
    for node in range(len(crossover.donor)):
        if plan.district[node] != last_own or crossover.donor[node] != last_donor:
            last_own, last_donor = plan.district[node], crossover.donor[node]
            block[find_root(block, last_own)] = find_root(block, districts + last_donor)
    for district in range(districts):
        # One number for both counts, since the members add up to less than the factor.
        weight = 2 * plan.total_members + plan.members[district]
        crossover.surplus[find_root(block, district)] += weight
        crossover.surplus[find_root(block, districts + district)] -= weight
    uneven = NONE
    for item in range(2 * districts):
        if crossover.surplus[item] != 0:
            block[item] = uneven = item if uneven == NONE else uneven
    differing = 0
    for item in range(2 * districts):
        block[item] = find_root(block, item)
        crossover.size[block[item]] += 1
        differing += crossover.size[block[item]] == 3
    plan.work += 4 * len(crossover.donor) + 20 * districts
    return differing


@inline
def _list_nodes(crossover: Crossover, root: int) -> int:
    plan, count = crossover.plan, 0
    for district in range(plan.districts):
        crossover.label[district], crossover.is_taken[district] = NONE, 0
        node = plan.first_member[district] if crossover.block[district] == root else NONE
        while node != NONE:
            crossover.nodes[count], crossover.old_district[count] = node, district
            count += 1
            node = plan.next_member[node]
    plan.work += 3 * plan.districts + 10 * count
    return count


@inline
def _match_labels(crossover: Crossover, root: int, count: int) -> bool:
    """Give each of the donor's districts one of ours with as many members, best one it meets."""
    plan, districts = crossover.plan, crossover.plan.districts
    for index in range(count):
        _pair(crossover, crossover.donor[crossover.nodes[index]], crossover.old_district[index])
    for theirs in range(districts):
        if crossover.block[districts + theirs] == root and crossover.label[theirs] == NONE:
            for ours in range(districts):
                if crossover.block[ours] == root:
                    _pair(crossover, theirs, ours)
            plan.work += 2 * districts
            if crossover.label[theirs] == NONE:
                return False
    return True


@inline
def _pair(crossover: Crossover, theirs: int, ours: int) -> None:
    is_free = crossover.label[theirs] == NONE and not crossover.is_taken[ours]
    if is_free and crossover.plan.members[theirs] == crossover.plan.members[ours]:
        crossover.label[theirs], crossover.is_taken[ours] = ours, 1
