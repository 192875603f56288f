"""How districts divide regions. A piece is the part of a region that lies in one district."""

import math
from typing import Any

import numpy as np

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.common import no_preparation
from burstfront.search.criteria.registry import FLIP, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.overlap import Overlap, weight_in
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.spec.criteria.splits import Splits
from burstfront.spec.regions import read_regions


@build_term.register
def _build_splits(criterion: Splits, builder: TermBuilder) -> Term:
    people, count = builder.graph.population, criterion.count
    regions = read_regions(builder.graph, criterion.column)
    if count == "people":
        return people_term(builder, builder.overlap((regions, "people"), regions.of_unit, people))
    weights = np.where(people > 0, 1.0, 0.0) if criterion.populated else np.ones(len(people))
    overlap = builder.overlap((regions, criterion.populated), regions.of_unit, weights)
    if count in ("regions", "multi"):
        return regions_term(builder, overlap, 2 if count == "multi" else 1)
    if count == "excess":
        overlap.unavoidable = builder.apportionment.fewest_districts(regions.sum(people)).astype(
            np.int32
        )
    score, flip, prepare = {
        "pieces": (_extra_pieces, _pieces_flip, no_preparation),
        "excess": (_excess_pieces, _excess_flip, no_preparation),
        "most": (_most_pieces, _most_flip, _choose_most),
    }[count]
    fields: dict[str, Any] = {"overlap": overlap, "rank": 1, "is_stepwise": True}
    return builder.term(Combine.OVERLAP, score, flip=flip, prepare=prepare, **fields)


def regions_term(builder: TermBuilder, overlap: Overlap, allowed: int = 1) -> Term:
    """The regions in more than `allowed` districts."""
    fields: dict[str, Any] = {"overlap": overlap, "rank": allowed, "is_stepwise": True}
    return builder.term(Combine.OVERLAP, _regions_beyond, flip=_regions_flip, **fields)


def people_term(builder: TermBuilder, overlap: Overlap) -> Term:
    """The weight outside each region's heaviest piece."""
    overlap.heaviest = np.zeros(len(overlap.region_weight))
    return builder.term(Combine.OVERLAP, _people_apart, flip=_people_flip, overlap=overlap)


@SCORE
@inline
def _regions_beyond(term: Term, plan: Partition) -> float:
    """Those in more than `rank` districts."""
    return float(term.overlap.regions_in[term.rank + 1])


@SCORE
@inline
def _extra_pieces(term: Term, plan: Partition) -> float:
    return float(term.overlap.extra_pieces)


@SCORE
@inline
def _excess_pieces(term: Term, plan: Partition) -> float:
    return float(term.overlap.excess_pieces)


@SCORE
@kernel
def _most_pieces(term: Term, plan: Partition) -> float:
    most = 0
    while term.overlap.regions_in[most + 1] > 0:
        most += 1
    return float(most)


@SCORE
@inline
def _people_apart(term: Term, plan: Partition) -> float:
    return term.overlap.weight_apart


@inline
def _piece_change(
    guide: Guide, plan: Partition, member: int, source: int, target: int
) -> tuple[int, int, float]:
    """A region's pieces before and after a flip, and credit that makes its small ones melt away."""
    overlap = guide.term.overlap
    region, moved = overlap.member_region[member], overlap.member_weight[member]
    left, joined = weight_in(overlap, region, source), weight_in(overlap, region, target)
    before = overlap.cell_count[region]
    roots = math.sqrt(left - moved) + math.sqrt(joined + moved)
    roots -= math.sqrt(left) + math.sqrt(joined)
    plan.work += 10 + 2 * before
    after = before + (joined == 0) - (left == moved)
    return before, after, 2 * guide.credit * roots / math.sqrt(overlap.region_weight[region])


@FLIP
@kernel
def _regions_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    overlap, allowed, change = guide.term.overlap, guide.term.rank, 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        before, after, credit = _piece_change(guide, plan, member, plan.district[node], target)
        change += (after > allowed) - (before > allowed) + credit
    return change


@FLIP
@kernel
def _pieces_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    overlap, change = guide.term.overlap, 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        before, after, credit = _piece_change(guide, plan, member, plan.district[node], target)
        change += after - before + credit
    return change


@FLIP
@inline
def _excess_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    return _change_beyond(guide, plan, node, target, 0)


@PREPARE
@kernel
def _choose_most(guide: Guide, plan: Partition) -> None:
    """The pieces that a region may have without costing anything."""
    wanted = guide.term.value - 1 if guide.is_pushed or guide.sign < 0 else guide.limit
    if guide.is_constraint and guide.is_whole and guide.sign > 0:
        wanted = guide.bound
    guide.prepared[0] = min(max(wanted, 1.0), float(plan.districts))


@FLIP
@inline
def _most_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    return _change_beyond(guide, plan, node, target, int(guide.prepared[0]))


@kernel
def _change_beyond(guide: Guide, plan: Partition, node: int, target: int, most: int) -> float:
    """Counts the pieces beyond `most` in a region, or if that is 0 beyond the unavoidable ones."""
    overlap, change = guide.term.overlap, 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        before, after, credit = _piece_change(guide, plan, member, plan.district[node], target)
        allowed = most if most > 0 else overlap.unavoidable[overlap.member_region[member]]
        if max(before, after) > allowed:
            change += after - before + credit
    return change


@FLIP
@kernel
def _people_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    overlap, source, change = guide.term.overlap, plan.district[node], 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        region, moved = overlap.member_region[member], overlap.member_weight[member]
        heaviest, first = moved, overlap.cell_start[region]
        for cell in range(first, first + overlap.cell_count[region]):
            district = overlap.cell_district[cell]
            gained = moved * ((district == target) - (district == source))
            heaviest = max(heaviest, overlap.cell_weight[cell] + gained)
        change += overlap.heaviest[region] - heaviest
        plan.work += 5 + 2 * overlap.cell_count[region]
    return change
