"""Locking districts one at a time as they come into balance.

Near-exact balance needs a coincidence in every district. Locking keeps each as it comes, so that
the waiting times add up instead of multiplying.
"""

import math

from burstfront.search.archive.offers import offer
from burstfront.search.criteria.guides import GuideKind, badness, refresh_parts
from burstfront.search.moves.annealing import Annealer
from burstfront.search.moves.flips import can_leave, propose_flip, touches
from burstfront.search.moves.subset_sum import FINALISTS, FLIPS, SubsetSum, find_closings
from burstfront.search.partition.state import (
    NONE,
    PERIMETER,
    POPULATION,
    Partition,
    move_node,
    set_locked,
    sides_of,
)
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below
from burstfront.search.runtime.struct import Floats, Ints, Struct

# Failures after which a locked district is given up, and what a try that finds no flips counts as.
_PATIENCE, _EMPTY_TRY = 16, 0.2


class Balancer(Struct):
    annealer: Annealer
    sums: SubsetSum
    # Marks the shape that each district had when it was last unlocked, so as not to lock it again.
    abandoned: Floats
    # A union-find forest over the unlocked districts.
    leader: Ints
    # The flips being tried, and the districts that they came from.
    moved: Ints
    moved_from: Ints
    # The energy that balancing one district may cost.
    allowance: float = 0.0
    # Since the last lock. A set of flips that reached the window and failed counts as 1.
    failures: float = 0.0


@kernel
def try_to_lock(balancer: Balancer) -> bool:
    """Balance and lock a random district, unless the rest could then not be balanced."""
    annealer, sums, plan = balancer.annealer, balancer.sums, balancer.annealer.plan
    node, neighbour = propose_flip(plan, annealer.random)
    district = plan.district[node]
    others, people = _rest_of_group(balancer, district, neighbour)
    least, most = _window_leaving_room(annealer, others, people + plan.totals[district, POPULATION])
    balancer.failures += _EMPTY_TRY
    if others == 0 or least > most:
        return False
    find_closings(sums, district, least, most)
    for finalist in range(FINALISTS):
        if sums.finalist_energy[finalist] >= balancer.allowance:
            break
        balancer.failures += 1
        flips, is_whole = _make_flips(balancer, finalist)
        if is_whole and _is_worth_locking(balancer, district, neighbour, others):
            _lock(balancer, district, neighbour if others == 1 else district)
            return True
        for flip in range(flips - 1, -1, -1):
            move_node(plan, balancer.moved[flip], balancer.moved_from[flip])
    return False


@inline
def _window_leaving_room(annealer: Annealer, others: int, people: float) -> tuple[float, float]:
    """The others may not use up their slack, or the last of them would have no window at all."""
    middle, reach = (annealer.least + annealer.most) / 2, (annealer.most - annealer.least) / 2
    drift = abs(people / (others + 1) - middle)
    room = min(max(reach * (others + 1) / 2, drift * others + reach), reach * others)
    left_over = people - others * middle
    return max(annealer.least, left_over - room), min(annealer.most, left_over + room)


@kernel
def _make_flips(balancer: Balancer, finalist: int) -> tuple[int, bool]:
    """Returns how many were made, and whether that is all of them."""
    sums, plan, flips = balancer.sums, balancer.annealer.plan, 0
    for flip in range(FLIPS):
        candidate = sums.finalists[finalist, flip]
        if candidate:
            node, target = sums.node[candidate], sums.target[candidate]
            if not (touches(plan, node, target) and can_leave(balancer.annealer.flipper, node)):
                return flips, False
            balancer.moved[flips], balancer.moved_from[flips] = node, plan.district[node]
            move_node(plan, node, target)
            flips += 1
    return flips, True


@inline
def _lock(balancer: Balancer, district: int, partner: int) -> None:
    annealer, plan = balancer.annealer, balancer.annealer.plan
    balancer.failures = 0.0
    set_locked(plan, district, True)
    set_locked(plan, partner, True)
    for index in range(len(annealer.guides)):
        if annealer.guides[index].weight > 0:
            refresh_parts(annealer.guides[index], plan)
    offer(annealer.evaluator, True)


@inline
def unlock_if_stuck(balancer: Balancer) -> None:
    """Now and then two are unlocked, or the first locks would never be thought over."""
    if balancer.failures > _PATIENCE:
        balancer.failures = 0.0
        _unlock_a_neighbour(balancer)
        if below(balancer.annealer.random, 3) == 0:
            _unlock_a_neighbour(balancer)


@kernel
def _unlock_a_neighbour(balancer: Balancer) -> None:
    """Give the unlocked districts more room, at a random place on their outer border."""
    plan, chosen, seen = balancer.annealer.plan, NONE, 0
    for district in range(plan.districts):
        node = NONE if plan.locked[district] else plan.first_member[district]
        while node != NONE:
            for arc in range(plan.graph.arc_start[node], plan.graph.arc_start[node + 1]):
                beyond = plan.district[plan.graph.arc_node[arc]]
                if plan.locked[beyond] and not plan.frozen[beyond]:
                    seen += 1
                    chosen = beyond if below(balancer.annealer.random, seen) == 0 else chosen
            node = plan.next_member[node]
            plan.work += 12
    if chosen != NONE:
        balancer.abandoned[chosen] = _shape_mark(plan, chosen)
        balancer.annealer.shifts[chosen] = 0.0
        set_locked(plan, chosen, False)


@inline
def _shape_mark(plan: Partition, row: int) -> float:
    return plan.totals[row, POPULATION] + plan.totals[row, PERIMETER]


@kernel
def _is_worth_locking(balancer: Balancer, district: int, neighbour: int, others: int) -> bool:
    """The last two must meet the bars at once, which shows that the lock leaves a way to finish."""
    annealer, plan = balancer.annealer, balancer.annealer.plan
    if _shape_mark(plan, district) == balancer.abandoned[district]:
        return False
    for other in range(plan.districts):
        is_late = others <= 2 and _leader(balancer, other) == _leader(balancer, neighbour)
        if (other == district or is_late) and not _meets_bars(annealer, other):
            return False
    return True


@inline
def _meets_bars(annealer: Annealer, district: int) -> bool:
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        is_watched = (
            guide.weight > 0 and guide.kind == GuideKind.HINGE and guide.factors[district] > 0
        )
        if (
            is_watched
            and guide.limit < math.inf
            and badness(guide, annealer.plan, district, district) > guide.pivot
        ):
            return False
    return True


@inline
def _rest_of_group(balancer: Balancer, district: int, neighbour: int) -> tuple[int, float]:
    """The number and the people of the other districts in a connected group of unlocked ones.

    The number is 0 if they are connected through this district only.
    """
    plan = balancer.annealer.plan
    plan.work += 8 * (plan.boundary_size + plan.districts)
    for other in range(plan.districts):
        balancer.leader[other] = other
    for index in range(plan.boundary_size):
        one, other = sides_of(plan, index)
        if (one != district) & (other != district):
            balancer.leader[_leader(balancer, one)] = _leader(balancer, other)
    group, count, people = _leader(balancer, neighbour), 0, 0.0
    for index in range(plan.boundary_size):
        one, other = sides_of(plan, index)
        is_adjacent = (one == district) | (other == district)
        if is_adjacent and _leader(balancer, one + other - district) != group:
            return 0, 0.0
    for other in range(plan.districts):
        if _leader(balancer, other) == group:
            count, people = count + 1, people + plan.totals[other, POPULATION]
    return count, people


@inline
def _leader(balancer: Balancer, district: int) -> int:
    while balancer.leader[district] != district:
        balancer.leader[district] = balancer.leader[balancer.leader[district]]
        district = balancer.leader[district]
    return district
