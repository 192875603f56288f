"""The one-to-one pairing of regions and districts that keeps the most weight together.

This is the Hungarian method on the overlap's cells alone. A region may stay unpaired, and its
search visits only districts that it competes for, so the cost is about that of reading the cells.
"""

import math

import numpy as np

from burstfront.search.partition.overlap import Overlap, weight_in
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, Ints, Struct


class Matching(Struct):
    """A cell weighs at most its region's profit plus its district's price; just that if paired."""

    district_of: Ints
    region_of: Ints
    profit: Floats
    price: Floats
    # One region's search: the districts reached, visited ones first, and at what loss of weight.
    reached: Ints
    loss: Floats
    reached_from: Ints
    reached_count: int = 0


def build_matching(regions: int, districts: int) -> Matching:
    return Matching(
        district_of=np.zeros(regions, np.int32),
        region_of=np.zeros(districts, np.int32),
        profit=np.zeros(regions),
        price=np.zeros(districts),
        reached=np.zeros(districts, np.int32),
        loss=np.full(districts, math.inf),
        reached_from=np.zeros(districts, np.int32),
    )


@kernel
def match(matching: Matching, overlap: Overlap, plan: Partition) -> float:
    """Returns the weight that stays."""
    for district in range(plan.districts):
        matching.region_of[district], matching.price[district] = NONE, 0.0
    for region in range(len(matching.district_of)):
        profit, favourite, first = 0.0, NONE, overlap.cell_start[region]
        for cell in range(first, first + overlap.cell_count[region]):
            district = overlap.cell_district[cell]
            gain = overlap.cell_weight[cell] - matching.price[district]
            if gain > profit:
                profit, favourite = gain, district
        matching.profit[region], matching.district_of[region] = profit, NONE
        plan.work += 4 + 3 * overlap.cell_count[region]
        if favourite != NONE and matching.region_of[favourite] == NONE:
            matching.region_of[favourite], matching.district_of[region] = region, favourite
        elif favourite != NONE:
            _augment(matching, overlap, plan, region)
    kept = 0.0
    for district in range(plan.districts):
        if matching.region_of[district] != NONE:
            kept += weight_in(overlap, matching.region_of[district], district)
    plan.work += 5 * plan.districts
    return kept


@kernel
def _augment(matching: Matching, overlap: Overlap, plan: Partition, newcomer: int) -> None:
    """Dijkstra's search for the cheapest end: a free district, or a region that does without."""
    matching.reached_count = visited = 0
    cheapest, dropped, freed = math.inf, NONE, NONE
    region, loss = newcomer, 0.0
    while region != NONE:
        if loss + matching.profit[region] < cheapest:
            cheapest, dropped = loss + matching.profit[region], region
        _reach_from(matching, overlap, region, loss)
        plan.work += 20 + 5 * overlap.cell_count[region] + 2 * (matching.reached_count - visited)
        nearest = _bring_nearest_forward(matching, visited)
        if nearest == NONE or matching.loss[nearest] >= cheapest:
            freed, matching.district_of[dropped] = matching.district_of[dropped], NONE
            break
        region, loss = matching.region_of[nearest], matching.loss[nearest]
        if region == NONE:
            cheapest, freed = loss, nearest
        else:
            visited += 1
    matching.profit[newcomer] -= cheapest
    for place in range(matching.reached_count):
        district = matching.reached[place]
        if place < visited:
            matching.price[district] += cheapest - matching.loss[district]
            matching.profit[matching.region_of[district]] -= cheapest - matching.loss[district]
        matching.loss[district] = math.inf
    while freed != NONE:
        region = matching.region_of[freed] = matching.reached_from[freed]
        freed, matching.district_of[region] = matching.district_of[region], freed


@inline
def _reach_from(matching: Matching, overlap: Overlap, region: int, loss: float) -> None:
    first = overlap.cell_start[region]
    for cell in range(first, first + overlap.cell_count[region]):
        district = overlap.cell_district[cell]
        slack = matching.profit[region] - overlap.cell_weight[cell] + matching.price[district]
        further = loss + max(slack, 0.0)
        if matching.loss[district] == math.inf:
            matching.reached[matching.reached_count] = district
            matching.reached_count += 1
        if further < matching.loss[district]:
            matching.loss[district], matching.reached_from[district] = further, region


@inline
def _bring_nearest_forward(matching: Matching, visited: int) -> int:
    """Of the districts that are reached and not visited; NONE if there is none."""
    reached = matching.reached
    for place in range(visited + 1, matching.reached_count):
        if matching.loss[reached[place]] < matching.loss[reached[visited]]:
            reached[place], reached[visited] = reached[visited], reached[place]
    return reached[visited] if visited < matching.reached_count else NONE
