"""Exact balance, by locking districts one at a time as they come into their windows.

A district is exactly balanced only by chance, so waiting for all of them at once takes very long.
Each district is therefore locked as soon as it is balanced. Where splits count, people pass only
through regions that are split already, unless those cannot balance the districts.
"""

import math

from burstfront.search.archive.offers import offer
from burstfront.search.criteria.guides import badness, refresh_factors, refresh_parts
from burstfront.search.criteria.term import GuideKind, is_count
from burstfront.search.moves.flips.contiguity import can_leave, propose_flip, touches
from burstfront.search.moves.flips.energy import Annealer, shift_windows, sweep
from burstfront.search.moves.flips.subset_sum import (
    FINALISTS,
    FLIPS,
    SubsetSum,
    find_flip_sets,
    new_subset_sum,
)
from burstfront.search.moves.flips.weights import calibrate, limit_badness, set_weights
from burstfront.search.moves.group import outside_window
from burstfront.search.moves.settings import AttemptSettings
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
from burstfront.search.runtime.numeric import below, exponential, find_root, uniform
from burstfront.search.runtime.struct import Flags, Floats, Ints, Struct

# Failures after which a locked district is given up, and what a try that finds no flips counts as.
_PATIENCE, _EMPTY_TRY = 16, 0.2
_SWEEPS_PER_DISTRICT = 64
_CHANCE_ACROSS_BORDER = 0.01
_LOOSENESS, _SHIFT_RATE = 1.5, 0.02


class Balancer(Struct):
    annealer: Annealer
    sums: SubsetSum
    # Marks the shape that each district had when it was last unlocked, so as not to lock it again.
    abandoned: Floats
    # A union-find forest over the unlocked districts.
    leader: Ints
    is_unsettled: Flags
    # The flips being tried, and the districts that they came from.
    moved: Ints
    moved_from: Ints
    # The most energy that locking a district may cost, and the borders that flips should not cross.
    most_energy: float = 0.0
    borders: int = 0
    # Since the last lock. A set of flips that reached the window and failed counts as 1.
    failures: float = 0.0
    # The districts that must take up what the one being locked does not: how many they are, one
    # of them, and the window that leaves them room.
    others: int = 0
    other: int = 0
    least: float = 0.0
    most: float = 0.0


def new_balancer(annealer: Annealer) -> Balancer:
    return Balancer(
        annealer=annealer,
        sums=new_subset_sum(annealer),
        **Balancer.zeros(annealer.plan.districts, "abandoned", "leader", "is_unsettled"),
        **Balancer.zeros(FLIPS, "moved", "moved_from"),
    )


@kernel
def balance(balancer: Balancer, settings: AttemptSettings, deadline: int) -> None:
    """Walk by flips until every district is locked, or the sweeps or the time are spent."""
    annealer, plan = balancer.annealer, balancer.annealer.plan
    annealer.heat, annealer.softness = settings.balancing_heat, settings.balancing_softness
    annealer.looseness, annealer.grip, annealer.blur = _LOOSENESS, 1.0, 0.0
    _begin(balancer, settings)
    set_weights(annealer, settings, False, 0.0)
    _lock_settled_districts(balancer)
    for _ in range(max(settings.sweeps, _SWEEPS_PER_DISTRICT * annealer.group.size)):
        set_weights(annealer, settings, False, 0.0)
        while plan.boundary_size and plan.work < deadline and _try_to_lock(balancer):
            pass
        if plan.boundary_size == 0 or plan.work > deadline:
            break
        shift_windows(annealer, _SHIFT_RATE)
        sweep(annealer)
        offer(annealer.evaluator, True)
        _unlock_if_stuck(balancer)


@inline
def _begin(balancer: Balancer, settings: AttemptSettings) -> None:
    annealer, plan = balancer.annealer, balancer.annealer.plan
    calibrate(annealer)
    balancer.most_energy, balancer.borders, balancer.failures = math.inf, 0, 0.0
    for district in range(plan.districts):
        balancer.abandoned[district] = -1.0
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and (guide.is_stepwise or guide.keeps_regions):
            balancer.borders |= -1 * guide.keeps_regions
        elif guide.preference > 0 and guide.kind != GuideKind.HINGE:
            balancer.most_energy = settings.most_locking_cost / annealer.heat
        elif guide.preference > 0:
            worst, guide.pivot = refresh_factors(guide, plan), limit_badness(guide)
            if guide.pivot == math.inf:
                guide.pivot = worst + 2 * guide.scale * exponential(annealer.random)
            if guide.is_pushed and not is_count(guide.term):
                lead = max(guide.pivot - worst, 0.0)
                guide.pivot -= settings.locking_lead * lead + 1e-9 * abs(guide.pivot)


@inline
def _lock_settled_districts(balancer: Balancer) -> None:
    """Those that need no change, and exchange no people with one that does."""
    annealer, plan = balancer.annealer, balancer.annealer.plan
    _link_districts(balancer, NONE, balancer.borders)
    for district in range(plan.districts):
        balancer.is_unsettled[district] = 0
    for district in range(plan.districts):
        if not plan.locked[district]:
            is_off = (
                outside_window(annealer.group, district, plan.totals[district, POPULATION]) != 0
            )
            if is_off or not _meets_limits(annealer, district):
                balancer.is_unsettled[find_root(balancer.leader, district)] = 1
    for district in range(plan.districts):
        if not balancer.is_unsettled[find_root(balancer.leader, district)]:
            set_locked(plan, district, True)


@kernel
def _try_to_lock(balancer: Balancer) -> bool:
    """Balance and lock a random district, unless the rest could then not be balanced."""
    annealer, sums, plan = balancer.annealer, balancer.sums, balancer.annealer.plan
    district = plan.district[propose_flip(plan, annealer.random)[0]]
    borders, most_energy = balancer.borders, balancer.most_energy
    balancer.failures += _EMPTY_TRY
    if not _find_others(balancer, district, borders):
        return False
    if balancer.others == 0 and balancer.least <= balancer.most:
        _lock(balancer, district, district)
        return True
    if borders and balancer.least > balancer.most:
        borders, most_energy = 0, math.inf
        if not _find_others(balancer, district, borders):
            return False
    if balancer.least > balancer.most:
        return False
    find_flip_sets(sums, district, balancer.least, balancer.most, borders)
    for finalist in range(FINALISTS):
        if sums.finalist_energy[finalist] >= most_energy:
            break
        balancer.failures += 1
        flips, is_whole = _make_flips(balancer, finalist)
        if is_whole and _is_worth_locking(balancer, district):
            _lock(balancer, district, balancer.other if balancer.others == 1 else district)
            return True
        for flip in range(flips - 1, -1, -1):
            move_node(plan, balancer.moved[flip], balancer.moved_from[flip])
    return False


@kernel
def _find_others(balancer: Balancer, district: int, borders: int) -> bool:
    """The unlocked districts that people can reach from this one without crossing `borders`.

    False if locking it would part them.
    """
    plan, leader = balancer.annealer.plan, balancer.leader
    _link_districts(balancer, district, borders)
    balancer.other = NONE
    for place in range(plan.boundary_size):
        one, other = sides_of(plan, place)
        if (one == district or other == district) and _is_open(plan, place, borders):
            root = find_root(leader, one + other - district)
            if balancer.other != NONE and root != balancer.other:
                return False
            balancer.other = root
    _leave_room(balancer, district)
    return True


@kernel
def _link_districts(balancer: Balancer, left_out: int, borders: int) -> None:
    plan, leader = balancer.annealer.plan, balancer.leader
    for district in range(plan.districts):
        leader[district] = district
    for place in range(plan.boundary_size):
        one, other = sides_of(plan, place)
        if one != left_out and other != left_out and _is_open(plan, place, borders):
            leader[find_root(leader, one)] = find_root(leader, other)
    plan.work += 15 * (plan.boundary_size + plan.districts)


@inline
def _is_open(plan: Partition, place: int, borders: int) -> bool:
    return borders == 0 or plan.graph.crossings[plan.boundary[place]] & borders == 0


@inline
def _leave_room(balancer: Balancer, district: int) -> None:
    """The others may not use up their slack, or the last of them would have no window at all."""
    plan, group = balancer.annealer.plan, balancer.annealer.group
    others, left_over, slack = 0, plan.totals[district, POPULATION], 0.0
    for other in range(plan.districts):
        if find_root(balancer.leader, other) == balancer.other:
            left_over += (
                plan.totals[other, POPULATION] - (group.least[other] + group.most[other]) / 2
            )
            others, slack = others + 1, slack + (group.most[other] - group.least[other]) / 2
    least, most = group.least[district], group.most[district]
    reach, drift = (most - least) / 2, abs(left_over - (least + most) / 2) / (others + 1)
    room = min(max((slack + reach) / 2, drift * others + reach), slack)
    balancer.others = others
    balancer.least, balancer.most = max(least, left_over - room), min(most, left_over + room)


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
def _unlock_if_stuck(balancer: Balancer) -> None:
    """Sometimes two are unlocked. Otherwise the districts that were locked first never would be."""
    if balancer.failures > _PATIENCE:
        balancer.failures = 0.0
        _unlock_a_neighbour(balancer)
        if below(balancer.annealer.random, 3) == 0:
            _unlock_a_neighbour(balancer)


@kernel
def _unlock_a_neighbour(balancer: Balancer) -> None:
    """Give the unlocked districts more room, at a random place on their outer border."""
    plan, chosen, seen = balancer.annealer.plan, NONE, 0.0
    for district in range(plan.districts):
        node = NONE if plan.locked[district] else plan.first_member[district]
        while node != NONE:
            for arc in range(plan.graph.arc_start[node], plan.graph.arc_start[node + 1]):
                beyond = plan.district[plan.graph.arc_node[arc]]
                if plan.locked[beyond] and not plan.frozen[beyond]:
                    is_closed = plan.graph.crossings[plan.graph.arc_edge[arc]] & balancer.borders
                    weight = _CHANCE_ACROSS_BORDER if is_closed else 1.0
                    seen += weight
                    chosen = beyond if uniform(balancer.annealer.random) * seen < weight else chosen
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
def _is_worth_locking(balancer: Balancer, district: int) -> bool:
    """The last two must meet the limits at once, which shows that there is a way to finish."""
    annealer, plan = balancer.annealer, balancer.annealer.plan
    if _shape_mark(plan, district) == balancer.abandoned[district]:
        return False
    people = plan.totals[balancer.other, POPULATION]
    if balancer.others == 1 and outside_window(annealer.group, balancer.other, people) != 0:
        return False
    for other in range(plan.districts):
        is_late = balancer.others <= 2 and find_root(balancer.leader, other) == balancer.other
        if (other == district or is_late) and not _meets_limits(annealer, other):
            return False
    return True


@inline
def _meets_limits(annealer: Annealer, district: int) -> bool:
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        is_limited = guide.weight > 0 and guide.kind == GuideKind.HINGE and guide.limit < math.inf
        if (
            is_limited
            and guide.factors[district] > 0
            and badness(guide, annealer.plan, district, district) > guide.pivot
        ):
            return False
    return True
