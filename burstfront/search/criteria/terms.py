"""Criteria as the kernel sees them: a figure for each district, and a way to combine them."""

import math
from enum import IntEnum

from burstfront.search.criteria.interpreter import Program, run_program
from burstfront.search.criteria.matching import Matching, match
from burstfront.search.criteria.shapes import Outlines, circle_area, hull_area, trace_hull
from burstfront.search.partition.overlap import Overlap, entropy_part
from burstfront.search.partition.state import (
    AREA,
    PERIMETER,
    POPULATION,
    Partition,
    become,
    deviation,
    rebuild,
)
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import NOISE, log, nth_lowest, orderless_sum, zero_if_noise
from burstfront.search.runtime.struct import Floats, FloatTable, Shorts, Struct

# Keeps the reciprocal finite for a district without area.
LEAST_COMPACTNESS = 1e-100


class Figure(IntEnum):
    NOTHING = 0
    DEVIATION = 1
    SIGNED_DEVIATION = 2
    POLSBY_POPPER = 3
    REOCK = 4
    CONVEX_HULL = 5
    TOTAL = 6
    SHARE = 7
    VOTE_SHARE = 8
    EXTRA = 9
    ENTROPY = 10
    FORMULA = 11


class Combine(IntEnum):
    RANKED = 0
    RANGE = 1
    AT_THRESHOLD = 2
    WON = 3
    CLOSE = 4
    SUM = 5
    MEAN = 6
    INVERSE_MEAN = 7
    EFFICIENCY_GAP = 8
    MEAN_MEDIAN = 9
    PARTISAN_BIAS = 10
    CUT_EDGES = 11
    SPLIT_REGIONS = 12
    MULTI_REGIONS = 13
    EXTRA_PIECES = 14
    STATUS_QUO = 15
    CORE_RETENTION = 16


class Term(Struct):
    """One criterion. Parts that it does not use are empty."""

    figure: Figure
    combine: Combine
    figures: Floats
    scratch: Floats
    program: Program
    overlap: Overlap
    matching: Matching
    outlines: Outlines
    # The channels that the figure reads.
    first: int = 0
    second: int = 0
    # For RANKED, the number of districts below the one that counts.
    rank: int = 0
    # For AT_THRESHOLD the threshold, for CLOSE the margin.
    level: float = 0.0
    partial: bool = False
    absolute: bool = False
    value: float = 0.0


class Scorer(Struct):
    """Each score is a weighted sum of terms, most often of just one."""

    plan: Partition
    terms: list[Term]
    weights: FloatTable
    scores: Floats
    # Hulls make scoring too dear to follow every flip.
    has_hulls: bool


@inline
def polsby_popper(totals: Floats) -> float:
    perimeter = totals[PERIMETER]
    return 4 * math.pi * totals[AREA] / (perimeter * perimeter) if perimeter > 0 else 0.0


@inline
def figure_of_totals(term: Term, plan: Partition, row: int) -> float:
    """Every figure but the two that need a hull. `row` is a row of `plan.totals`."""
    totals, figure = plan.totals[row], term.figure
    if figure == Figure.POLSBY_POPPER:
        return polsby_popper(totals)
    if figure == Figure.DEVIATION:
        return abs(deviation(plan, row))
    if figure == Figure.SIGNED_DEVIATION:
        return deviation(plan, row)
    first, second = totals[term.first], totals[term.second]
    if figure == Figure.SHARE:
        return first / second if second != 0 else 0.0
    if figure == Figure.VOTE_SHARE:
        return first / (first + second) if first + second != 0 else 0.5
    if figure == Figure.EXTRA:
        return max(first - 1, 0.0)
    if figure == Figure.ENTROPY:
        return entropy_part(totals[POPULATION] / plan.total_population)
    if figure == Figure.FORMULA:
        return run_program(term.program, totals, 0.0)
    return first


@inline
def needs_hull(term: Term) -> bool:
    return (term.figure == Figure.REOCK) | (term.figure == Figure.CONVEX_HULL)


@inline
def is_count(term: Term) -> bool:
    return Combine.AT_THRESHOLD <= term.combine <= Combine.CLOSE


@inline
def margin(term: Term, figure: float) -> float:
    """How far a district is inside the range in which it counts; negative when outside."""
    if term.combine == Combine.AT_THRESHOLD:
        return figure - term.level
    return figure - 0.5 if term.combine == Combine.WON else term.level - abs(figure - 0.5)


@kernel
def evaluate(scorer: Scorer) -> None:
    """Bring the scores up to date, figuring again only the districts that changed."""
    plan, terms = scorer.plan, scorer.terms
    for district in range(plan.districts):
        if plan.stale[district]:
            plan.stale[district] = 0
            for index in range(len(terms)):
                _refigure(terms[index], plan, district)
    for index in range(len(terms)):
        value = _combine(terms[index], plan)
        terms[index].value = abs(value) if terms[index].absolute else value
    for score in range(len(scorer.scores)):
        total = size = 0.0
        for index in range(len(terms)):
            part = scorer.weights[score, index] * terms[index].value
            total, size = total + part, size + abs(part)
        scorer.scores[score] = zero_if_noise(total, size)
    plan.work += len(terms) * (15 + plan.districts)


@inline
def _refigure(term: Term, plan: Partition, district: int) -> None:
    if needs_hull(term):
        length = trace_hull(term.outlines, plan, district)
        is_reock = term.figure == Figure.REOCK
        around = (
            circle_area(term.outlines, length) if is_reock else hull_area(term.outlines, length)
        )
        term.figures[district] = plan.totals[district, term.first] / around if around > 0 else 0.0
    else:
        term.figures[district] = figure_of_totals(term, plan, district)


@inline
def _combine(term: Term, plan: Partition) -> float:
    combine, figures, overlap = term.combine, term.figures, term.overlap
    if combine == Combine.RANKED:
        return nth_lowest(figures, term.rank, term.scratch)
    if combine == Combine.CUT_EDGES:
        return plan.cut_edges
    if combine == Combine.SPLIT_REGIONS:
        return overlap.split_regions
    if combine == Combine.MULTI_REGIONS:
        return overlap.multi_regions
    if combine == Combine.EXTRA_PIECES:
        return overlap.extra_pieces
    return _combine_figures(term, plan)


@kernel
def _combine_figures(term: Term, plan: Partition) -> float:
    combine, figures, districts = term.combine, term.figures, plan.districts
    if is_count(term):
        return _count(term, plan)
    if combine == Combine.RANGE:
        return _population_range(plan)
    if combine == Combine.EFFICIENCY_GAP:
        return _efficiency_gap(term, plan)
    if combine == Combine.CORE_RETENTION:
        return match(term.matching, term.overlap) / term.overlap.total_weight
    if combine == Combine.STATUS_QUO:
        variation = 2 * term.overlap.joint_entropy - term.overlap.region_entropy
        for district in range(districts):
            variation -= figures[district]
        return 1 - variation / (2 * log(float(max(districts, 2))))
    if combine == Combine.INVERSE_MEAN:
        for district in range(districts):
            term.scratch[district] = 1 / max(figures[district], LEAST_COMPACTNESS)
        return orderless_sum(term.scratch) / districts
    total = orderless_sum(figures)
    if combine == Combine.MEAN_MEDIAN:
        return zero_if_noise(_median(term) - total / districts, 1.0)
    if combine == Combine.PARTISAN_BIAS:
        above = 0
        for district in range(districts):
            above += figures[district] > total / districts + NOISE
        return (2 * above - districts) / (2 * districts)
    return total / districts if combine == Combine.MEAN else total


@inline
def _count(term: Term, plan: Partition) -> float:
    counted, highest_short = 0, 0.0
    for district in range(plan.districts):
        first, second = plan.totals[district, term.first], plan.totals[district, term.second]
        inside = margin(term, term.figures[district])
        if term.combine == Combine.WON:
            counted += first > second
        elif term.combine == Combine.CLOSE:
            # In floating point, 0.55 is a little more than 0.05 from a half.
            counted += (inside >= -NOISE) & (first + second != 0)
        elif inside >= 0:
            counted += 1
        else:
            highest_short = max(highest_short, term.figures[district])
    return counted + highest_short if term.partial else counted


@inline
def _population_range(plan: Partition) -> float:
    least = most = plan.totals[0, POPULATION]
    for district in range(1, plan.districts):
        people = plan.totals[district, POPULATION]
        least, most = min(least, people), max(most, people)
    return (most - least) * plan.districts / plan.total_population


@inline
def _efficiency_gap(term: Term, plan: Partition) -> float:
    difference = votes = 0.0
    for district in range(plan.districts):
        first, second = plan.totals[district, term.first], plan.totals[district, term.second]
        half = (first + second) / 2
        difference += second - first + (half if first > second else -half)
        votes += first + second
    return difference / votes if votes != 0 else 0.0


@inline
def _median(term: Term) -> float:
    districts = len(term.figures)
    upper = nth_lowest(term.figures, districts // 2, term.scratch)
    return (upper + nth_lowest(term.figures, (districts - 1) // 2, term.scratch)) / 2


class Visit(Struct):
    """A plan to score, either afresh or by moving the nodes that differ from the last one."""

    scorer: Scorer
    assignment: Shorts
    afresh: bool = True


@entry
def score_assignment(visit: Visit) -> None:
    plan = visit.scorer.plan
    if visit.afresh:
        for node in range(len(visit.assignment)):
            plan.district[node] = visit.assignment[node]
        rebuild(plan)
    else:
        become(plan, visit.assignment)
    evaluate(visit.scorer)
