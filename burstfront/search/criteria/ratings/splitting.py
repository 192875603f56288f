"""The splitting rating, from the people that each county and each district share.

It has two parts. In one, counties are divided by districts, and in the other the reverse. What is
divided counts the square roots of its pieces, and those that lie wholly inside it count as one.
A district's figure is its people in counties.
"""

import math

import numpy as np

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.ratings.scale import (
    beyond_scale,
    on_scale,
    rated,
    rounded,
    slope_at,
)
from burstfront.search.criteria.registry import FIGURE, FLIP, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.overlap import weight_in
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.spec.criteria.ratings import DraSplitting
from burstfront.spec.regions import read_regions

_USUAL_BEST, _WORST_OVER_BEST, _HIGHEST_WITH_SPLITS = 1.2, 1.33, 99.0
# Places in `Term.constants`: the best raw score of each part.
_COUNTIES, _DISTRICTS = range(2)
# The parts of a whole over which a blurred guide spreads a first split, and a piece's root.
_BLURRED_SPLIT, _BLURRED_ROOT, _LEAST_BLUR = 0.5, 0.1, 1e-9


@build_term.register
def _build_splitting(criterion: DraSplitting, builder: TermBuilder) -> Term:
    regions, people = read_regions(builder.graph, criterion.column), builder.graph.population
    counties, districts = len(regions.names), builder.districts
    reachable = 1 + 0.2 * (min(counties, districts) - 1) / max(counties, districts)
    return builder.term(
        Combine.OVERLAP,
        _splitting,
        _people_in_counties,
        _note_wholes,
        flip=_splitting_flip,
        overlap=builder.overlap((regions, "people"), regions.of_unit, people),
        first=builder.add_channels(np.where(regions.of_unit >= 0, people.clip(0), 0.0)),
        constants=[reachable, _USUAL_BEST][:: 1 if counties > districts else -1],
        is_reported=False,
        blurs=True,
    )


@FIGURE
@inline
def _people_in_counties(term: Term, plan: Partition, row: int) -> float:
    return plan.totals[row, term.first]


@inline
def _is_all(part: float, whole: float) -> bool:
    return part >= whole * (1 - 1e-9)


@inline
def _weighed_root(term: Term, piece: float, whole: float) -> float:
    """On a grid, so that the sum does not depend on the order of the pieces."""
    return (math.sqrt(max(piece * whole, 0.0)) / term.overlap.total_weight + 1024.0) - 1024.0


@kernel
def _raw_scores(term: Term, plan: Partition) -> tuple[float, float]:
    """Leaves in `scratch` the people of each district's whole counties."""
    overlap, of_counties, of_districts = term.overlap, 0.0, 0.0
    for district in range(plan.districts):
        term.scratch[district] = 0.0
    for county in range(len(overlap.cell_count)):
        people, first, inside = overlap.region_weight[county], overlap.cell_start[county], 0.0
        for cell in range(first, first + overlap.cell_count[county]):
            district, piece = overlap.cell_district[cell], overlap.cell_weight[cell]
            if _is_all(piece, term.figures[district]):
                inside += piece
            else:
                of_counties += _weighed_root(term, piece, people)
            if _is_all(piece, people):
                term.scratch[district] += piece
            else:
                of_districts += _weighed_root(term, piece, term.figures[district])
        of_counties += _weighed_root(term, inside, people) if inside else 0.0
    for district in range(plan.districts):
        of_districts += _weighed_root(term, term.scratch[district], term.figures[district])
    plan.work += 8 * len(overlap.cell_count) + 12 * (overlap.extra_pieces + plan.districts)
    return of_counties, of_districts


@inline
def _part(term: Term, which: int, raw: float) -> tuple[float, float]:
    """On the scale, and its highest rating."""
    best = term.constants[which]
    highest = _HIGHEST_WITH_SPLITS if raw > 1 + 1e-9 else 100.0
    return on_scale(raw, _WORST_OVER_BEST * best, best), highest


@SCORE
@kernel
def _splitting(term: Term, plan: Partition) -> float:
    of_counties, of_districts = _raw_scores(term, plan)
    one, most_of_one = _part(term, _COUNTIES, of_counties)
    other, most_of_other = _part(term, _DISTRICTS, of_districts)
    mean = (min(rounded(one), most_of_one) + min(rounded(other), most_of_other)) / 2
    unrounded = (min(max(one, 0.0), most_of_one) + min(max(other, 0.0), most_of_other)) / 2
    hidden = (beyond_scale(one) + beyond_scale(other)) / 2
    return rated(term, min(rounded(mean), most_of_one, most_of_other), unrounded, hidden)


@inline
def _marginal_root(piece: float, wholes: float) -> float:
    """About what a whole piece adds to the root of all whole ones, whether or not it is one."""
    others = max(wholes - piece / 2, 0.0)
    return math.sqrt(others + piece) - math.sqrt(others)


@PREPARE
@kernel
def _note_wholes(guide: Guide, plan: Partition) -> None:
    """For each district: the people of its whole counties, the county that holds most of it, and
    what it saves by lying wholly there. After those come the weights of the two parts."""
    term, overlap, districts, prepared = (
        guide.term,
        guide.term.overlap,
        plan.districts,
        guide.prepared,
    )
    raws = _raw_scores(term, plan)
    for which in range(2):
        slope = slope_at(_part(term, which, raws[which])[0]) / overlap.total_weight
        prepared[3 * districts + which] = (
            50 * slope / (_WORST_OVER_BEST - 1) / term.constants[which]
        )
    for district in range(districts):
        prepared[district], prepared[districts + district] = term.scratch[district], NONE
    for county in range(len(overlap.cell_count)):
        first, inside = overlap.cell_start[county], 0.0
        for cell in range(first, first + overlap.cell_count[county]):
            piece = overlap.cell_weight[cell]
            inside += piece * _is_all(piece, term.figures[overlap.cell_district[cell]])
        for cell in range(first, first + overlap.cell_count[county]):
            district, piece = overlap.cell_district[cell], overlap.cell_weight[cell]
            if inside > 0 and 2 * piece > term.figures[district]:
                saving = math.sqrt(piece) - _marginal_root(piece, inside)
                prepared[districts + district] = county
                prepared[2 * districts + district] = saving * math.sqrt(
                    overlap.region_weight[county]
                )


@inline
def _wholeness(share: float, blur: float) -> float:
    """1 for a whole, and 0 for a part unless it is blurred."""
    width = _BLURRED_SPLIT * blur + _LEAST_BLUR
    return share * share * width / (max(1 - share, 0.0) + width)


@inline
def _piece_change(guide: Guide, plan: Partition, county: int, district: int, moved: float) -> float:
    """What the rating loses if so many of the county's people join the district."""
    overlap, districts, prepared = guide.term.overlap, plan.districts, guide.prepared
    people, own = overlap.region_weight[county], plan.totals[district, guide.term.first]
    piece, root_of_own = weight_in(overlap, county, district), math.sqrt(max(own, 0.0))
    padding, root_of_people = _BLURRED_ROOT * guide.blur * min(people, own), math.sqrt(people)
    root = math.sqrt(max(piece + moved + padding, 0.0)) - math.sqrt(max(piece + padding, 0.0))
    of_counties, of_districts = root_of_people * root, root_of_own * root
    if max(piece, piece + moved) > (0.2 if guide.blur else 1 - 1e-9) * people:
        gained = _wholeness((piece + moved) / people, guide.blur)
        gained -= _wholeness(piece / people, guide.blur)
        saving = root_of_people - _marginal_root(people, prepared[district])
        of_districts -= gained * saving * root_of_own
    home = int(prepared[districts + district])
    if home != NONE and min(own, own + moved) > 0:
        at_home = piece if home == county else weight_in(overlap, home, district)
        gained = _wholeness((at_home + moved * (home == county)) / (own + moved), guide.blur)
        gained -= _wholeness(at_home / own, guide.blur)
        of_counties -= gained * prepared[2 * districts + district]
    return prepared[3 * districts] * of_counties + prepared[3 * districts + 1] * of_districts


@FLIP
@kernel
def _splitting_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    overlap, loss = guide.term.overlap, 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        county, moved = overlap.member_region[member], overlap.member_weight[member]
        loss += _piece_change(guide, plan, county, plan.district[node], -moved)
        loss += _piece_change(guide, plan, county, target, moved)
        plan.work += 30 + 2 * overlap.cell_count[county]
    return -loss
