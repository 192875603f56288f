"""Smooth stand-ins for the criteria, which tell annealing whether a flip is a step forward.

A worst district, a count or a median does not notice most flips. A guide is a sum over districts
(or regions) that does, and that costs the same on any map. Guides steer; they are never reported.
"""

import math

from burstfront.search.criteria.building import BY_FIGURE
from burstfront.search.criteria.registry import ESTIMATE, FLIP, PREPARE
from burstfront.search.criteria.scorer import figure_of
from burstfront.search.criteria.term import (
    LEAST_COMPACTNESS,
    Combine,
    Guide,
    GuideKind,
    is_count,
    margin,
)
from burstfront.search.partition.state import AREA, PERIMETER, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import nth_lowest

_prepare, _estimate_of, _flip_change = PREPARE.switch(), ESTIMATE.switch(), FLIP.switch()
# About this many districts change sides when all shares move by 1.
_COUNT_PER_SHARE = 20.0
_LAST = 1e3


@inline
def badness_of_figure(guide: Guide, figure: float) -> float:
    """Lower is better. For compactness it is in proportion to the perimeter, as flips are."""
    if guide.is_compactness:
        return 1 / math.sqrt(max(figure, LEAST_COMPACTNESS))
    return guide.sign * (margin(guide.term, figure) if is_count(guide.term) else figure)


@inline
def badness(guide: Guide, plan: Partition, row: int, district: int) -> float:
    """That of `district` if it had the totals in `row`."""
    if guide.is_compactness and guide.term.is_polsby_popper:
        # The commonest case, with one root and one division fewer.
        area = max(4 * math.pi * plan.totals[row, AREA], LEAST_COMPACTNESS)
        return plan.totals[row, PERIMETER] / math.sqrt(area)
    return badness_of_figure(guide, _estimate(guide, plan, row, district))


@kernel
def _estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    if guide.term.estimate == BY_FIGURE:
        return _figure(guide, plan, row)
    return _estimate_of(guide.term.estimate, guide, plan, row, district)


@kernel
def _figure(guide: Guide, plan: Partition, row: int) -> float:
    return figure_of(guide.term.figure, guide.term, plan, row)


@inline
def district_part(guide: Guide, plan: Partition, row: int, district: int) -> float:
    if guide.kind != GuideKind.HINGE:
        return guide.factors[district] * _estimate(guide, plan, row, district)
    excess = badness(guide, plan, row, district) - guide.pivot
    hinge = (excess + math.sqrt(excess * excess + guide.width**2)) / 2
    return guide.factors[district] * (hinge + guide.slope * (excess - hinge))


@kernel
def score_slope(guide: Guide, plan: Partition) -> float:
    """Roughly how much the term's value changes when `guide_change` gives 1."""
    term = guide.term
    if guide.kind != GuideKind.HINGE:
        return term.value_per_estimate
    if guide.is_compactness:
        return 2 * term.value * math.sqrt(max(term.value, 0.0))
    return _COUNT_PER_SHARE if is_count(term) else 1.0


@kernel
def needed_districts(guide: Guide, plan: Partition) -> int:
    """The number of districts that must be good enough for a hinged guide to meet its limit."""
    term, districts = guide.term, plan.districts
    if term.combine == Combine.RANKED:
        return term.rank + 1 if guide.sign > 0 else districts - term.rank
    if not is_count(term):
        return 1
    good = 0
    for district in range(districts):
        good += badness_of_figure(guide, term.figures[district]) <= 0
    lacking = min(max(guide.sign * term.value - guide.limit, -1e9), 1e9)
    if term.counts_members:
        lacking *= districts / plan.total_members
    return min(max(good + math.ceil(lacking - 1e-9), 0), districts)


@kernel
def refresh_factors(guide: Guide, plan: Partition) -> float:
    """Choose the districts that the guide looks at. Returns the worst badness that can change.

    The term's figures must be up to date.
    """
    term, districts = guide.term, plan.districts
    for district in range(districts):
        guide.factors[district] = 1.0
    _prepare(term.prepare, guide, plan)
    if guide.kind != GuideKind.HINGE or guide.needed == 0:
        return 0.0
    for district in range(districts):
        part = badness_of_figure(guide, term.figures[district])
        # A locked district that does not count cannot come to, so it ranks after all others.
        is_lost = is_count(term) and part > 0 and plan.locked[district]
        guide.parts[district] = part + _LAST if is_lost else part
    plan.work += 10 * districts
    worst = nth_lowest(guide.parts, guide.needed - 1, term.scratch)
    worst_unlocked = -math.inf
    for district in range(districts):
        guide.factors[district] = guide.parts[district] <= worst
        if guide.factors[district] and not plan.locked[district]:
            worst_unlocked = max(worst_unlocked, guide.parts[district])
    return worst if worst_unlocked == -math.inf else worst_unlocked


@kernel
def refresh_parts(guide: Guide, plan: Partition) -> None:
    guide.total = 0.0
    if guide.kind == GuideKind.HINGE or guide.kind == GuideKind.SUM:
        for district in range(plan.districts):
            guide.parts[district] = district_part(guide, plan, district, district)
            guide.total += guide.parts[district]
    plan.work += 10 * plan.districts


@inline
def guide_change(guide: Guide, plan: Partition, node: int, target: int, cut_change: int) -> float:
    """What a flip would add to the guide. The two spare rows hold its districts' new totals."""
    source = plan.district[node]
    if guide.kind == GuideKind.CUT_EDGES:
        return guide.sign * cut_change
    if guide.kind == GuideKind.OVERLAP:
        return guide.sign * _flip_change(guide.term.flip, guide, plan, node, target)
    guide.source_part = district_part(guide, plan, plan.districts, source)
    guide.target_part = district_part(guide, plan, plan.districts + 1, target)
    change = guide.source_part + guide.target_part - guide.parts[source] - guide.parts[target]
    if guide.kind == GuideKind.HINGE:
        return change
    if guide.term.absolute:
        change = abs(guide.total + change) - abs(guide.total)
    elif guide.term.is_peaked:
        level = guide.term.level
        change = max(abs(guide.total), level) - max(abs(guide.total + change), level)
    return guide.sign * change


@inline
def wall_height(guide: Guide, excess: float) -> float:
    """It rises with the excess, and bends over about a typical flip."""
    return (excess + math.sqrt(excess * excess + guide.scale * guide.scale)) / 2


@inline
def walled_change(guide: Guide, change: float) -> float:
    guide.change, guide.new_height = change, wall_height(guide, guide.excess + change)
    return guide.part_within * change + (1 - guide.part_within) * (guide.new_height - guide.height)


@inline
def accept_change(guide: Guide, source: int, target: int) -> None:
    guide.total += guide.source_part + guide.target_part - guide.parts[source] - guide.parts[target]
    guide.parts[source], guide.parts[target] = guide.source_part, guide.target_part
    guide.excess, guide.height = guide.excess + guide.change, guide.new_height
