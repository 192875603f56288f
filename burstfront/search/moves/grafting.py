"""Taking one good district from another plan, so that the districts around it can be drawn anew."""

import math

from burstfront.search.criteria.guides import badness_of_figure, district_part, refresh_factors
from burstfront.search.criteria.scorer import evaluate
from burstfront.search.criteria.term import Guide, GuideKind, is_count
from burstfront.search.moves.group import add_district, grow_group
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.moves.trees.drawing import Drawer, merge_group
from burstfront.search.partition.state import NONE, POPULATION, become, ideal_of, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below, copy_assignment, find_root
from burstfront.search.runtime.struct import Floats, Ints, Shorts, Struct

_PLACES_TRIED = 12
# The part of its people that a graft may gain, from ground that it cuts off from the others.
_MOST_CUT_OFF = 0.3


class Grafter(Struct):
    steering: Steering
    drawer: Drawer
    parent: Shorts
    # By district, for the guide that the graft should improve.
    own_costs: Floats
    donor_costs: Floats
    # By node: a union-find forest over the ground that is left, and the people at each root.
    leader: Ints
    people: Floats


def new_grafter(steering: Steering, drawer: Drawer) -> Grafter:
    return Grafter(
        steering=steering,
        drawer=drawer,
        **Grafter.zeros(steering.plan.districts, "own_costs", "donor_costs"),
        **Grafter.zeros(steering.plan.graph.node_count, "parent", "leader", "people"),
    )


@kernel
def choose_graft(grafter: Grafter, donor: Shorts) -> int:
    """A donor's district that does better on a pushed guide than the one that it would replace."""
    plan, random, guides = (
        grafter.steering.plan,
        grafter.steering.random,
        grafter.steering.annealer.guides,
    )
    chosen, seen = NONE, 0
    for index in range(len(guides)):
        guide = guides[index]
        if guide.is_pushed and (guide.kind == GuideKind.HINGE or guide.kind == GuideKind.SUM):
            seen += 1
            chosen = index if below(random, seen) == 0 else chosen
    if chosen == NONE:
        return donor[below(random, len(donor))]
    copy_assignment(plan.district, grafter.parent)
    become(plan, donor)
    _note_costs(grafter, guides[chosen], grafter.donor_costs)
    become(plan, grafter.parent)
    _note_costs(grafter, guides[chosen], grafter.own_costs)
    graft, best_gain = donor[0], -math.inf
    for _ in range(_PLACES_TRIED):
        node = below(random, len(donor))
        gain = grafter.own_costs[plan.district[node]] - grafter.donor_costs[donor[node]]
        if gain > best_gain:
            graft, best_gain = donor[node], gain
    return graft


@kernel
def _note_costs(grafter: Grafter, guide: Guide, costs: Floats) -> None:
    plan = grafter.steering.plan
    evaluate(grafter.steering.evaluator.scorer)
    refresh_factors(guide, plan)
    for district in range(plan.districts):
        if guide.kind == GuideKind.SUM:
            costs[district] = guide.sign * district_part(guide, plan, district, district)
        else:
            badness = badness_of_figure(guide, guide.term.figures[district])
            costs[district] = 1.0 * (badness > 0) if is_count(guide.term) else badness


@kernel
def unlock_around(grafter: Grafter, settings: AttemptSettings, donor: Shorts, graft: int) -> bool:
    """The districts that the graft overlaps, and more up to the group's size. False if frozen."""
    plan, group = grafter.steering.plan, grafter.drawer.group
    group.size = 0
    for district in range(plan.districts):
        group.contact[district] = 0.0
    for node in range(len(donor)):
        if donor[node] == graft and plan.locked[plan.district[node]]:
            if plan.frozen[plan.district[node]]:
                return False
            add_district(group, plan.district[node])
    plan.work += len(donor)
    grow_group(group, settings.group_size, grafter.drawer.subgraph.main_border)
    return True


@kernel
def cut_out(grafter: Grafter, donor: Shorts, graft: int) -> bool:
    """Leave the group as two runs: the graft last, and all the others. False if they are parted."""
    plan, drawer, group = grafter.steering.plan, grafter.drawer, grafter.drawer.group
    merge_group(drawer)
    rest, own = group.districts[0], group.districts[group.size - 1]
    drawer.run_length[0], drawer.run_length[group.size - 1] = group.size - 1, 1
    for node in range(len(donor)):
        if donor[node] == graft:
            move_node(plan, node, own)
    largest = _largest_piece(grafter, rest)
    for node in range(len(donor)):
        if plan.district[node] == rest and find_root(grafter.leader, node) != largest:
            move_node(plan, node, own)
    plan.work += 2 * len(donor)
    surplus = plan.totals[own, POPULATION] / ideal_of(plan, own) - 1
    return largest != NONE and abs(surplus) < _MOST_CUT_OFF


@inline
def _largest_piece(grafter: Grafter, district: int) -> int:
    plan, graph, leader = grafter.steering.plan, grafter.steering.plan.graph, grafter.leader
    for node in range(len(leader)):
        leader[node], grafter.people[node] = node, 0.0
    node = plan.first_member[district]
    while node != NONE:
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            if plan.district[graph.arc_node[arc]] == district:
                leader[find_root(leader, graph.arc_node[arc])] = find_root(leader, node)
        node = plan.next_member[node]
    largest, node = NONE, plan.first_member[district]
    while node != NONE:
        root = find_root(leader, node)
        grafter.people[root] += graph.values[node, POPULATION]
        if largest == NONE or grafter.people[root] > grafter.people[largest]:
            largest = root
        node = plan.next_member[node]
    plan.work += 50 * plan.size[district]
    return largest
