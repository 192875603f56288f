"""Smooth stand-ins for the criteria, which tell annealing whether a flip is a step forward.

A worst district, a count or a median does not notice most flips. A guide is a sum over districts
(or regions) that does, and that costs the same on any map. Guides steer; they are never reported.
"""

import math
from enum import IntEnum

from burstfront.search.criteria.interpreter import run_program
from burstfront.search.criteria.terms import (
    LEAST_COMPACTNESS,
    Combine,
    Figure,
    Term,
    figure_of_totals,
    is_count,
    margin,
    needs_hull,
)
from burstfront.search.partition.overlap import Overlap, entropy_part, weight_in
from burstfront.search.partition.state import AREA, PERIMETER, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import nth_lowest, orderless_sum, soft_sign
from burstfront.search.runtime.struct import Floats, Struct


class GuideKind(IntEnum):
    # Each of the best `needed` districts should have a badness below the pivot.
    HINGE = 0
    # A sum over districts should fall, or approach 0.
    SUM = 1
    CUT_EDGES = 2
    OVERLAP = 3


class Guide(Struct):
    """A term, and the way in which it should go. Costs are values times `sign`."""

    term: Term
    kind: GuideKind
    sign: float
    # The score that the term is part of, and whether it is the whole of it.
    score: int
    is_whole: bool
    is_constraint: bool
    # A whole constraint's highest allowed cost.
    bound: float
    # Whether the guide is a higher compactness score, and whether it keeps borders short.
    is_compactness: bool
    shortens_borders: bool
    # Each district's factor in the guide (0 leaves it out), and its current part of the guide.
    factors: Floats
    parts: Floats
    # For shapes that need a hull: the exact badness over that of the quick stand-in.
    corrections: Floats
    # Set for each attempt: the cost to beat (when pushed) or to keep, and the relative weight.
    limit: float = 0.0
    is_pushed: bool = False
    preference: float = 0.0
    needed: int = 0
    pivot: float = 0.0
    # The typical change that a flip makes, learnt as the search goes.
    scale: float = 0.0
    # Set for each sweep.
    weight: float = 0.0
    # A hinge bends over `width`, from `slope` below the pivot to 1 above it.
    width: float = 0.0
    slope: float = 0.0
    mean_share: float = 0.0
    total: float = 0.0
    source_part: float = 0.0
    target_part: float = 0.0


@inline
def badness_of_figure(guide: Guide, figure: float) -> float:
    """Lower is better. For compactness it is in proportion to the perimeter, as flips are."""
    if guide.is_compactness:
        return 1 / math.sqrt(max(figure, LEAST_COMPACTNESS))
    return guide.sign * (margin(guide.term, figure) if is_count(guide.term) else figure)


@inline
def badness(guide: Guide, plan: Partition, row: int, district: int) -> float:
    """That of `district` if it had the totals in `row`."""
    if guide.is_compactness and guide.term.figure == Figure.POLSBY_POPPER:
        return _stretch(plan.totals[row])
    return badness_of_figure(guide, _quick_figure(guide, plan, row, district))


@inline
def _stretch(totals: Floats) -> float:
    return totals[PERIMETER] / math.sqrt(max(4 * math.pi * totals[AREA], LEAST_COMPACTNESS))


@kernel
def _quick_figure(guide: Guide, plan: Partition, row: int, district: int) -> float:
    """Hulls cost too much for a flip. Inertia stands in for Reock, and perimeter for convexity."""
    term, totals = guide.term, plan.totals[row]
    if not needs_hull(term):
        return figure_of_totals(term, plan, row)
    stretch = _stretch(totals)
    stretch *= stretch
    if term.figure == Figure.REOCK:
        area = max(totals[term.first], LEAST_COMPACTNESS)
        east, north, square = totals[term.second], totals[term.second + 1], totals[term.second + 2]
        stretch = (square - (east * east + north * north) / area) / (area * area)
    return guide.corrections[district] / max(stretch, LEAST_COMPACTNESS)


@inline
def district_part(guide: Guide, plan: Partition, row: int, district: int) -> float:
    if guide.kind != GuideKind.HINGE:
        return _summand(guide, plan, row, district)
    excess = badness(guide, plan, row, district) - guide.pivot
    hinge = (excess + math.sqrt(excess * excess + guide.width**2)) / 2
    return guide.factors[district] * (hinge + guide.slope * (excess - hinge))


@kernel
def _summand(guide: Guide, plan: Partition, row: int, district: int) -> float:
    term = guide.term
    if term.figure == Figure.FORMULA:
        return run_program(term.program, plan.totals[row], guide.width)
    figure = _quick_figure(guide, plan, row, district)
    if term.combine == Combine.INVERSE_MEAN:
        return 1 / max(figure, LEAST_COMPACTNESS)
    if term.combine == Combine.EFFICIENCY_GAP:
        votes = plan.totals[row, term.first] + plan.totals[row, term.second]
        return votes * (1 - 2 * figure + soft_sign(figure - 0.5, guide.width) / 2)
    if term.combine == Combine.PARTISAN_BIAS:
        return soft_sign(figure - guide.mean_share, guide.width)
    return guide.factors[district] * figure


@kernel
def refresh_factors(guide: Guide, plan: Partition) -> float:
    """Choose the districts that the guide looks at. Returns the worst badness that can change.

    The term's figures must be up to date.
    """
    term, districts = guide.term, plan.districts
    for district in range(districts):
        guide.factors[district] = 1.0
        if needs_hull(term):
            guide.corrections[district] = 1.0
            quick = _quick_figure(guide, plan, district, district)
            guide.corrections[district] = term.figures[district] / max(quick, LEAST_COMPACTNESS)
    if term.combine == Combine.PARTISAN_BIAS:
        guide.mean_share = orderless_sum(term.figures) / districts
    elif term.combine == Combine.MEAN_MEDIAN:
        lower = nth_lowest(term.figures, (districts - 1) // 2, term.scratch)
        upper = nth_lowest(term.figures, districts // 2, term.scratch)
        for district in range(districts):
            share = term.figures[district]
            guide.factors[district] = (share == lower) / 2 + (share == upper) / 2 - 1 / districts
    if guide.kind != GuideKind.HINGE or guide.needed == 0:
        return 0.0
    for district in range(districts):
        guide.parts[district] = badness_of_figure(guide, term.figures[district])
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
        return guide.sign * _overlap_change(guide.term, plan, node, target)
    guide.source_part = district_part(guide, plan, plan.districts, source)
    guide.target_part = district_part(guide, plan, plan.districts + 1, target)
    change = guide.source_part + guide.target_part - guide.parts[source] - guide.parts[target]
    if guide.kind == GuideKind.HINGE:
        return change
    return guide.sign * (
        abs(guide.total + change) - abs(guide.total) if guide.term.absolute else change
    )


@inline
def accept_change(guide: Guide, source: int, target: int) -> None:
    guide.total += guide.source_part + guide.target_part - guide.parts[source] - guide.parts[target]
    guide.parts[source], guide.parts[target] = guide.source_part, guide.target_part


@kernel
def _overlap_change(term: Term, plan: Partition, node: int, target: int) -> float:
    overlap, source, change = term.overlap, plan.district[node], 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        region, moved = overlap.member_region[member], overlap.member_weight[member]
        if term.combine == Combine.CORE_RETENTION:
            home = term.matching.district_of[region]
            change += moved * ((target == home) - (source == home))
            continue
        left, joined = weight_in(overlap, region, source), weight_in(overlap, region, target)
        if term.combine == Combine.STATUS_QUO:
            change -= 2 * _entropy_change(left, joined, moved, overlap.total_weight)
        else:
            change += _splits_change(term, overlap, region, left, joined, moved)
    if term.combine == Combine.STATUS_QUO:
        moved = plan.graph.values[node, 0]
        left, joined = plan.totals[source, 0], plan.totals[target, 0]
        change += _entropy_change(left, joined, moved, overlap.total_weight)
    return change


@kernel
def _entropy_change(left: float, joined: float, moved: float, total: float) -> float:
    after = entropy_part((left - moved) / total) + entropy_part((joined + moved) / total)
    return after - entropy_part(left / total) - entropy_part(joined / total)


@inline
def _splits_change(
    term: Term, overlap: Overlap, region: int, left: float, joined: float, moved: float
) -> float:
    """The exact change, plus partial credit that makes a region's small pieces melt away."""
    before = overlap.cell_count[region]
    after = before + (joined == 0) - (left == moved)
    if term.combine == Combine.EXTRA_PIECES:
        exact = after - before
    else:
        allowed = 1 if term.combine == Combine.SPLIT_REGIONS else 2
        exact = (after > allowed) - (before > allowed)
    roots = math.sqrt(left - moved) + math.sqrt(joined + moved)
    roots -= math.sqrt(left) + math.sqrt(joined)
    return exact + 2 * roots / math.sqrt(overlap.region_weight[region])
