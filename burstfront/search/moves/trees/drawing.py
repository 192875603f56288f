"""Drawing districts from nothing, by cutting spanning trees in two again and again.

A tree that follows a column's borders splits at most one of its regions with each cut.
"""

import math

from burstfront.search.moves.group import Group, is_within_windows
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.moves.trees.spanning import (
    Subgraph,
    clear,
    count_below,
    crossings_above,
    draw_minimum_tree,
    include,
    list_edges,
    mark_below,
)
from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import NONE, Partition, ideal_of, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, shuffle
from burstfront.search.runtime.struct import Floats, Ints, Struct

# After `trees_per_cut`, a cut may miss its window by this part of a district, and then by more.
_FIRST_MISS, _WIDENING = 0.001, 1.25


class Drawer(Struct):
    """The group's districts are in runs. The first district of a run holds all of its nodes."""

    plan: Partition
    group: Group
    subgraph: Subgraph
    random: Random
    # At the place in the group where a run begins, the number of its districts.
    run_length: Ints
    # Sums of the bounds and ideals of the group's first so many districts.
    least_sums: Floats
    most_sums: Floats
    ideal_sums: Floats
    # The tables of the columns to keep whole, by their bits of `Graph.crossings`.
    overlaps: list[Overlap]


def new_drawer(group: Group, subgraph: Subgraph, overlaps: list[Overlap]) -> Drawer:
    sums = Drawer.zeros(
        len(group.districts) + 1, "run_length", "least_sums", "most_sums", "ideal_sums"
    )
    return Drawer(
        plan=group.plan,
        group=group,
        subgraph=subgraph,
        random=group.random,
        overlaps=overlaps,
        **sums,
    )


@kernel
def merge_group(drawer: Drawer) -> None:
    """Make the group, which must be connected, one run in a random order."""
    group = drawer.group
    shuffle(group.districts, group.size, drawer.random)
    _merge_run(drawer, 0, group.size)


@kernel
def _merge_run(drawer: Drawer, first: int, end: int) -> None:
    for index in range(first + 1, end):
        merge_into(drawer.plan, drawer.group.districts[index], drawer.group.districts[first])
    drawer.run_length[first] = end - first


@kernel
def merge_into(plan: Partition, district: int, target: int) -> None:
    while plan.size[district]:
        move_node(plan, plan.first_member[district], target)


@kernel
def sum_bounds(drawer: Drawer, districts: Ints, count: int) -> None:
    for index in range(count):
        district = districts[index]
        drawer.least_sums[index + 1] = drawer.least_sums[index] + drawer.group.least[district]
        drawer.most_sums[index + 1] = drawer.most_sums[index] + drawer.group.most[district]
        drawer.ideal_sums[index + 1] = drawer.ideal_sums[index] + ideal_of(drawer.plan, district)


@kernel
def draw_runs(drawer: Drawer, settings: AttemptSettings, deadline: int) -> bool:
    """Give every district its nodes: contiguous, and as balanced as some trees allow.

    False, with districts left empty, if a run has fewer nodes than districts.
    """
    plan, districts, first = drawer.plan, drawer.group.districts, 0
    sum_bounds(drawer, districts, drawer.group.size)
    while first < drawer.group.size:
        end = first + drawer.run_length[first]
        if plan.size[districts[first]] < end - first:
            return False
        most_pieces = _extra_pieces(drawer, settings.border_column) + end - first - 1
        for redraws in range(0 if plan.level or _is_narrow(drawer) else settings.redraws, -1, -1):
            _draw_run(drawer, settings.trees_per_cut, first, end, deadline)
            is_good = _extra_pieces(
                drawer, settings.border_column
            ) <= most_pieces and is_within_windows(drawer.group, first, end)
            if is_good or redraws == 0 or end - first == 1 or plan.work > deadline:
                break
            _merge_run(drawer, first, end)
        first = end
    return True


@inline
def _extra_pieces(drawer: Drawer, column: int) -> int:
    return 0 if column == NONE else drawer.overlaps[column].extra_pieces


@inline
def _is_narrow(drawer: Drawer) -> bool:
    """Whether the windows are too narrow for trees to hit."""
    return drawer.most_sums[1] - drawer.least_sums[1] < _FIRST_MISS * drawer.ideal_sums[1]


@inline
def _draw_run(drawer: Drawer, trees_per_cut: int, start: int, stop: int, deadline: int) -> None:
    subgraph = drawer.subgraph
    for first in range(start, stop):
        while drawer.run_length[first] > 1:
            end = first + drawer.run_length[first]
            top, middle = _bisect(drawer, trees_per_cut, first, end, deadline)
            drawer.run_length[first], drawer.run_length[middle] = middle - first, end - middle
            mark_below(subgraph, top)
            for place in range(subgraph.size):
                if subgraph.side[place]:
                    move_node(drawer.plan, subgraph.nodes[place], drawer.group.districts[middle])


@kernel
def _bisect(
    drawer: Drawer, trees_per_cut: int, first: int, end: int, deadline: int
) -> tuple[int, int]:
    """A cut, and the place in the run from which its districts go below the cut.

    A leaf always has a node for one district, and the window widens, so this ends.
    """
    plan, subgraph = drawer.plan, drawer.subgraph
    clear(subgraph)
    include(subgraph, plan, drawer.group.districts[first])
    list_edges(subgraph, plan)
    first_miss = _FIRST_MISS * (drawer.ideal_sums[end] - drawer.ideal_sums[first]) / (end - first)
    trees, allowed = trees_per_cut if _is_narrow(drawer) else 0, 0.0
    while True:
        trees += 1
        if trees > trees_per_cut:
            allowed = max(first_miss, allowed * (_WIDENING if plan.work < deadline else 8.0))
        draw_minimum_tree(subgraph, plan, drawer.random)
        count_below(subgraph)
        top, middle = _best_cut(drawer, first, end, allowed)
        if top != NONE:
            return top, middle


@inline
def _best_cut(drawer: Drawer, first: int, end: int, allowed: float) -> tuple[int, int]:
    """Of the cuts that miss by at most `allowed`, one that splits no region, or the evenest."""
    subgraph, parts = drawer.subgraph, end - first
    fewest_people = _window_below(drawer, first, end - 1, end)[0] - allowed
    per_person = (drawer.ideal_sums[end] - drawer.ideal_sums[first]) / max(
        subgraph.population, 1e-100
    )
    top, top_middle, top_merit = NONE, NONE, -math.inf
    for index in range(subgraph.size - 1):
        place = subgraph.order[index]
        people, nodes = subgraph.people_below[place], subgraph.size_below[place]
        if people < fewest_people:
            continue
        middle = _nearest_middle(drawer, first, end, people * per_person)
        least, most = _window_below(drawer, first, middle, end)
        miss = max(least - people, people - most)
        if miss > allowed or end - middle > nodes or middle - first > subgraph.size - nodes:
            continue
        merit = (end - middle) * (middle - first) / parts**2 + 4 * (miss <= 0)
        if subgraph.borders and crossings_above(subgraph, drawer.plan, place):
            # A cut that misses must be mended by passing people through a region that it splits.
            merit += 1 if miss <= 0 else -1
        if merit > top_merit:
            top, top_middle, top_merit = place, middle, merit
    drawer.plan.work += 4 * subgraph.size
    return top, top_middle


@inline
def _nearest_middle(drawer: Drawer, first: int, end: int, people: float) -> int:
    """The place from which the run's districts are due about so many people."""
    sums = drawer.ideal_sums
    wanted = sums[end] - people
    middle = first + int((end - first) * max(wanted - sums[first], 0.0) / (sums[end] - sums[first]))
    middle = min(max(middle, first + 1), end - 1)
    while middle > first + 1 and sums[middle - 1] + sums[middle] > 2 * wanted:
        middle -= 1
    while middle < end - 1 and sums[middle] + sums[middle + 1] < 2 * wanted:
        middle += 1
    return middle


@kernel
def _window_below(drawer: Drawer, first: int, middle: int, end: int) -> tuple[float, float]:
    """A side that must be cut again keeps half of its share of the slack for that."""
    least, most, people = drawer.least_sums, drawer.most_sums, drawer.subgraph.population
    spare_people = max(people - (least[end] - least[first]), 0.0)
    spare_room = max(most[end] - most[first] - people, 0.0)
    share_below = (end - middle - 1) / (2 * (end - first))
    share_above = (middle - first - 1) / (2 * (end - first))
    return (
        max(
            least[end] - least[middle] + share_below * spare_people,
            people - (most[middle] - most[first] - share_above * spare_room),
        ),
        min(
            most[end] - most[middle] - share_below * spare_room,
            people - (least[middle] - least[first] + share_above * spare_people),
        ),
    )
