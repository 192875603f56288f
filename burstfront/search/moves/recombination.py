"""Moves that cut spanning trees: recombining two districts, and redrawing several."""

from burstfront.search.moves.trees import (
    Region,
    collect,
    count_below,
    draw_minimum_tree,
    draw_uniform_tree,
    mark_below,
)
from burstfront.search.partition.state import NONE, POPULATION, Partition, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below
from burstfront.search.runtime.struct import Ints, Struct

# Some pairs are far harder to split than others, so it pays to move on soon.
_TREES_PER_PAIR = 5
_WIDENING = 1.25


class Recombiner(Struct):
    plan: Partition
    region: Region
    random: Random
    # Districts to redraw. The first of each unfinished run holds the nodes for all of the run.
    labels: Ints
    run_length: Ints
    uniform_trees: bool
    # The columns whose borders trees can follow, and a mask of those that they follow now.
    border_columns: int
    borders: int = 0


@kernel
def choose_borders(recombiner: Recombiner) -> None:
    """Half the time no borders are followed, so that every plan stays within reach."""
    columns, random = recombiner.border_columns, recombiner.random
    follows = columns > 0 and below(random, 2) == 0
    recombiner.borders = 1 + below(random, (1 << columns) - 1) if follows else 0


@kernel
def recombine(recombiner: Recombiner, one: int, other: int, least: float, most: float) -> bool:
    """Split two neighbouring districts anew, so that both have from `least` to `most` people."""
    plan, region, random = recombiner.plan, recombiner.region, recombiner.random
    collect(region, plan, one, other, recombiner.borders)
    least, most = max(least, region.population - most), min(most, region.population - least)
    for _ in range(_TREES_PER_PAIR):
        if not recombiner.uniform_trees:
            draw_minimum_tree(region, plan, random)
        elif not draw_uniform_tree(region, plan, random):
            continue
        top = _choose_cut(recombiner, least, most)
        if top != NONE:
            mark_below(region, top)
            _assign_sides(region, plan, one, other)
            return True
    return False


@inline
def _choose_cut(recombiner: Recombiner, least: float, most: float) -> int:
    """Any balanced cut, or one that splits no region if the tree follows borders and has one."""
    region = recombiner.region
    cuts, count = region.group_size, 0
    for index in range(region.size - 1):
        place = region.order[index]
        cuts[count] = place
        count += (region.people_below[place] >= least) & (region.people_below[place] <= most)
    if count == 0:
        return NONE
    chosen = below(recombiner.random, count)
    if recombiner.borders:
        for offset in range(count):
            place = cuts[(chosen + offset) % count]
            if _cuts_on_border(recombiner, place):
                return place
    return cuts[chosen]


@inline
def _cuts_on_border(recombiner: Recombiner, place: int) -> bool:
    graph, region = recombiner.plan.graph, recombiner.region
    node, parent = region.nodes[place], region.nodes[region.parent[place]]
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        if graph.arc_node[arc] == parent:
            return region.crossings[graph.arc_edge[arc]] & recombiner.borders != 0
    return False


@inline
def _assign_sides(region: Region, plan: Partition, one: int, other: int) -> None:
    """Give each side the label that moves fewer nodes."""
    movers, count, held = region.group_size, 0, plan.size[one]
    agreeing = 0
    for place in range(region.size):
        agreeing += region.side[place] == (place < held)
    keeps = 2 * agreeing >= region.size
    for place in range(region.size):
        movers[count] = place
        count += (region.side[place] == (place < held)) != keeps
    for index in range(count):
        move_node(plan, region.nodes[movers[index]], other if movers[index] < held else one)


@kernel
def redraw(recombiner: Recombiner, count: int) -> None:
    """Draw the first `count` of `labels`, which together are connected, from nothing.

    The districts come out contiguous, and as balanced as a few trees allow.
    """
    plan, labels, run_length = recombiner.plan, recombiner.labels, recombiner.run_length
    for index in range(1, count):
        while plan.size[labels[index]]:
            move_node(plan, plan.first_member[labels[index]], labels[0])
    run_length[0] = count
    for first in range(count):
        while run_length[first] > 1:
            top, share = _bisect(recombiner, labels[first], run_length[first])
            run_length[first] -= share
            second, region = first + run_length[first], recombiner.region
            run_length[second] = share
            mark_below(region, top)
            for place in range(region.size):
                if region.side[place]:
                    move_node(plan, region.nodes[place], labels[second])


@kernel
def _bisect(recombiner: Recombiner, district: int, parts: int) -> tuple[int, int]:
    """A cut with the people for a whole number of the `parts` below it, and that number.

    The window widens with each tree, and a leaf always has a node for one part, so this ends.
    """
    plan, region = recombiner.plan, recombiner.region
    collect(region, plan, district, district, recombiner.borders)
    mean = max(plan.totals[district, POPULATION] / parts, 1e-9 * plan.total_population)
    window = max((plan.most_people[0] - plan.least_people[0]) / 4, mean / 1000)
    while True:
        draw_minimum_tree(region, plan, recombiner.random)
        count_below(region)
        top, top_share = NONE, 0
        for index in range(region.size - 1):
            place = region.order[index]
            people, nodes = region.people_below[place], region.size_below[place]
            share = min(max(int(people / mean + 0.5), 1), parts - 1)
            fits = share <= nodes and parts - share <= region.size - nodes
            is_more_even = share * (parts - share) > top_share * (parts - top_share)
            if fits and is_more_even and abs(people - share * mean) <= window:
                top, top_share = place, share
        if top != NONE:
            return top, top_share
        window *= _WIDENING
