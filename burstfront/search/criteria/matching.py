"""The one-to-one pairing of regions and districts that keeps the most weight together."""

import math

from burstfront.search.partition.overlap import Overlap, weight_in
from burstfront.search.partition.state import NONE
from burstfront.search.runtime.jit import kernel
from burstfront.search.runtime.struct import Flags, Floats, Ints, Struct


class Matching(Struct):
    """The Hungarian method's state. Districts are padded to at least as many as the regions."""

    district_of: Ints
    region_of: Ints
    region_price: Floats
    district_price: Floats
    slack: Floats
    reached_from: Ints
    visited: Flags
    weights: Floats


@kernel
def match(matching: Matching, overlap: Overlap) -> float:
    """Returns the weight that stays. Only regions that want the same district cost a search."""
    regions = len(matching.district_of)
    for district in range(len(matching.region_of)):
        matching.region_of[district], matching.district_price[district] = NONE, 0.0
    for region in range(regions):
        heaviest, favourite = 0.0, NONE
        first = overlap.cell_start[region]
        for cell in range(first, first + overlap.cell_count[region]):
            if overlap.cell_weight[cell] > heaviest:
                heaviest, favourite = overlap.cell_weight[cell], overlap.cell_district[cell]
        matching.region_price[region], matching.district_of[region] = heaviest, NONE
        if favourite != NONE and matching.region_of[favourite] == NONE:
            matching.region_of[favourite], matching.district_of[region] = region, favourite
    for region in range(regions):
        if matching.district_of[region] == NONE:
            _augment(matching, overlap, region)
    kept = 0.0
    for region in range(regions):
        kept += weight_in(overlap, region, matching.district_of[region])
    return kept


@kernel
def _augment(matching: Matching, overlap: Overlap, newcomer: int) -> None:
    districts = len(matching.region_of)
    for district in range(districts):
        matching.slack[district], matching.visited[district] = math.inf, 0
    region, nearest = newcomer, NONE
    while region != NONE:
        nearest = _relax(matching, overlap, region)
        step = matching.slack[nearest]
        matching.region_price[newcomer] -= step
        for district in range(districts):
            if matching.visited[district]:
                matching.region_price[matching.region_of[district]] -= step
                matching.district_price[district] += step
            else:
                matching.slack[district] -= step
        matching.visited[nearest] = 1
        region = matching.region_of[nearest]
    while nearest != NONE:
        region = matching.reached_from[nearest]
        matching.region_of[nearest] = region
        nearest, matching.district_of[region] = matching.district_of[region], nearest


@kernel
def _relax(matching: Matching, overlap: Overlap, region: int) -> int:
    """Lower the slacks by way of a region, and return the unvisited district with the least."""
    for district in range(len(matching.weights)):
        matching.weights[district] = 0.0
    first = overlap.cell_start[region]
    for cell in range(first, first + overlap.cell_count[region]):
        matching.weights[overlap.cell_district[cell]] = overlap.cell_weight[cell]
    nearest = NONE
    for district in range(len(matching.weights)):
        if not matching.visited[district]:
            price = matching.region_price[region] + matching.district_price[district]
            if price - matching.weights[district] < matching.slack[district]:
                matching.slack[district] = price - matching.weights[district]
                matching.reached_from[district] = region
            if nearest == NONE or matching.slack[district] < matching.slack[nearest]:
                nearest = district
    return nearest
