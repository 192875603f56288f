"""ReCom: merge two neighbouring districts, and split them anew along a spanning tree."""

from burstfront.search.moves.trees.spanning import (
    Subgraph,
    clear,
    crossings_above,
    draw_minimum_tree,
    draw_uniform_tree,
    include,
    list_edges,
    mark_below,
)
from burstfront.search.partition.state import NONE, POPULATION, Partition, move_node, sides_of
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below
from burstfront.search.runtime.struct import Struct

# Some pairs are far harder to split than others, so it pays to move on soon.
_TREES_PER_PAIR = 5
_PAIRS_PER_STEP = 400


class Recombiner(Struct):
    plan: Partition
    subgraph: Subgraph
    random: Random
    uniform_trees: bool


@kernel
def recombine(recombiner: Recombiner, deadline: int) -> bool:
    """Split the districts at a random cut edge anew. False if no pair could be split in time."""
    plan = recombiner.plan
    for _ in range(_PAIRS_PER_STEP):
        one, other = sides_of(plan, below(recombiner.random, plan.boundary_size))
        if _split_anew(recombiner, one, other):
            return True
        if plan.work > deadline:
            break
    return False


@inline
def _split_anew(recombiner: Recombiner, one: int, other: int) -> bool:
    plan, subgraph, random = recombiner.plan, recombiner.subgraph, recombiner.random
    clear(subgraph)
    include(subgraph, plan, one)
    include(subgraph, plan, other)
    list_edges(subgraph, plan)
    least, most = _window(plan, one, other)
    for _ in range(_TREES_PER_PAIR):
        if not recombiner.uniform_trees:
            draw_minimum_tree(subgraph, plan, random)
        elif not draw_uniform_tree(subgraph, plan, random):
            continue
        top = _choose_cut(recombiner, least, most)
        if top != NONE:
            mark_below(subgraph, top)
            below_fits = least <= subgraph.people_below[top] <= most
            _assign_sides(subgraph, plan, one, other, below_fits)
            return True
    return False


@inline
def _window(plan: Partition, one: int, other: int) -> tuple[float, float]:
    """The people that `one` may get. A pair beyond the tolerance may stay so, but not get worse."""
    first, second = plan.totals[one, POPULATION], plan.totals[other, POPULATION]
    least, most = plan.least_people, plan.most_people
    short = max(least[one] - first, least[other] - second, 0.0)
    over = max(first - most[one], second - most[other], 0.0)
    return (
        max(least[one] - short, first + second - most[other] - over),
        min(most[one] + over, first + second - least[other] + short),
    )


@inline
def _choose_cut(recombiner: Recombiner, least: float, most: float) -> int:
    """Any cut with a side in the window, or one on a border if the tree follows those."""
    subgraph = recombiner.subgraph
    cuts, count = subgraph.group_size, 0
    least_below, most_below = subgraph.population - most, subgraph.population - least
    for index in range(subgraph.size - 1):
        place = cuts[count] = subgraph.order[index]
        people = subgraph.people_below[place]
        fits_other = (people >= least_below) & (people <= most_below)
        count += (people >= least) & (people <= most) | fits_other
    if count == 0:
        return NONE
    chosen = below(recombiner.random, count)
    if subgraph.borders:
        for offset in range(count):
            place = cuts[(chosen + offset) % count]
            if crossings_above(subgraph, recombiner.plan, place):
                return place
    return cuts[chosen]


@inline
def _assign_sides(
    subgraph: Subgraph, plan: Partition, one: int, other: int, below_fits: bool
) -> None:
    """`one` gets the side that fits it. If both do, it gets the side that moves fewer nodes."""
    movers, count, held = subgraph.group_size, 0, plan.size[one]
    takes_below = below_fits
    if plan.members[one] == plan.members[other]:
        agreeing = 0
        for place in range(subgraph.size):
            agreeing += subgraph.side[place] == (place < held)
        takes_below = 2 * agreeing >= subgraph.size
    for place in range(subgraph.size):
        movers[count] = place
        count += (subgraph.side[place] == (place < held)) != takes_below
    for index in range(count):
        move_node(plan, subgraph.nodes[movers[index]], other if movers[index] < held else one)
