"""The districts that an attempt may redraw, and the populations that it is after."""

import math

from burstfront.search.partition.state import (
    NONE,
    POPULATION,
    Partition,
    deviation,
    ideal_of,
    set_locked,
)
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below, uniform
from burstfront.search.runtime.struct import Floats, Ints, Struct

# Districts that share a region can trade without splitting another, so they join a group first.
_PULL_OF_SHARED_REGION = 100


class Group(Struct):
    plan: Partition
    random: Random
    districts: Ints
    # For each district, how much of its border it shares with the group.
    contact: Floats
    # For each district, the window of populations.
    least: Floats
    most: Floats
    whole_people: bool
    # A constraint's limit on the largest surplus less the smallest, or inf. Each district's
    # surplus is counted in its `range_unit` of people: its ideal, or 1.
    widest_range: float
    range_unit: Floats
    size: int = 0


@kernel
def choose_group(group: Group, centre: int, size: int, borders: int, is_connected: bool) -> None:
    """From a plan that is wholly locked, unlock up to `size` districts around `centre`."""
    plan = group.plan
    for district in range(plan.districts):
        group.contact[district] = 0.0 if is_connected or plan.frozen[district] else 1e-9
    group.size = 0
    add_district(group, centre)
    grow_group(group, size, borders)


@inline
def add_district(group: Group, district: int) -> None:
    set_locked(group.plan, district, False)
    group.districts[group.size] = district
    group.size += 1


@kernel
def grow_group(group: Group, size: int, borders: int) -> None:
    """Add neighbours, and the more likely the longer their border with the group."""
    counted = 0
    while group.size < size:
        for place in range(counted, group.size):
            _add_contacts(group, group.districts[place], borders)
        counted, joining = group.size, _draw_by_contact(group)
        if joining == NONE:
            break
        add_district(group, joining)


@inline
def _add_contacts(group: Group, district: int, borders: int) -> None:
    plan, graph = group.plan, group.plan.graph
    node = plan.first_member[district]
    while node != NONE:
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            beyond = plan.district[graph.arc_node[arc]]
            if beyond != district and not plan.frozen[beyond]:
                is_shared = borders != 0 and graph.crossings[graph.arc_edge[arc]] & borders == 0
                group.contact[beyond] += _PULL_OF_SHARED_REGION if is_shared else 1
        node = plan.next_member[node]
    plan.work += 20 * plan.size[district] + 2 * plan.districts


@inline
def _draw_by_contact(group: Group) -> int:
    plan, total, drawn = group.plan, 0.0, NONE
    for district in range(plan.districts):
        total += group.contact[district] * plan.locked[district]
    left = total * uniform(group.random)
    for district in range(plan.districts):
        if left >= 0 and plan.locked[district] and group.contact[district] > 0:
            drawn, left = district, left - group.contact[district]
    return drawn


@kernel
def reachable_cap(group: Group, cap: float) -> float:
    """No plan deviates less than its locked districts do, or than the group does as a whole."""
    plan, people, ideal = group.plan, 0.0, 0.0
    for district in range(plan.districts):
        if plan.locked[district]:
            cap = max(cap, abs(deviation(plan, district)))
        else:
            people, ideal = (
                people + plan.totals[district, POPULATION],
                ideal + ideal_of(plan, district),
            )
    return max(cap, abs(people / ideal - 1))


@kernel
def set_windows(group: Group, cap: float) -> None:
    """Within the tolerance, the cap on deviation, and any limit on the range."""
    plan = group.plan
    lowest = _lowest_surplus(group, cap) if group.widest_range < math.inf else -math.inf
    highest = lowest + group.widest_range if group.widest_range < math.inf else math.inf
    for district in range(plan.districts):
        ideal, unit = ideal_of(plan, district), group.range_unit[district]
        reach, rounding = ideal * cap * (1 + 1e-9), 1e-13 * ideal
        least = max(ideal + max(-reach, lowest * unit) - rounding, plan.least_people[district])
        most = min(ideal + min(reach, highest * unit) + rounding, plan.most_people[district])
        group.least[district] = math.ceil(least) if group.whole_people else least
        group.most[district] = math.floor(most) if group.whole_people else most
    plan.work += 5 * plan.districts


@inline
def _lowest_surplus(group: Group, cap: float) -> float:
    """Where the range begins. It need not be centred, but must take in the locked districts."""
    plan, width = group.plan, group.widest_range
    ideal, unit = ideal_of(plan, 0), group.range_unit[0]
    reach = cap * ideal / unit
    first, last = max(-width, min(-reach, -width / 2)), min(max(reach - width, -width / 2), 0.0)
    least, most = math.inf, -math.inf
    for district in range(plan.districts):
        surplus = plan.totals[district, POPULATION] - ideal_of(plan, district)
        surplus /= group.range_unit[district]
        least, most = min(least, surplus), max(most, surplus)
        if plan.locked[district]:
            first, last = max(first, surplus - width), min(last, surplus)
    lowest = (least + most - width) / 2
    if first <= last and below(group.random, 2):
        lowest = first + (last - first) * uniform(group.random)
    lowest = min(max(lowest, first), last) if first <= last else -width / 2
    if not group.whole_people:
        return lowest
    people = max(math.floor(ideal + lowest * unit + 0.5), math.ceil(ideal - width * unit))
    return (min(people, math.floor(ideal)) - ideal) / unit


@inline
def outside_window(group: Group, district: int, people: float) -> float:
    return people - min(max(people, group.least[district]), group.most[district])


@kernel
def is_within_windows(group: Group, first: int, end: int) -> bool:
    """Of the districts at these places in the group."""
    for index in range(first, end):
        district = group.districts[index]
        if outside_window(group, district, group.plan.totals[district, POPULATION]) != 0:
            return False
    return True
