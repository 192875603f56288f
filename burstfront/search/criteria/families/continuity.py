"""What a plan keeps of the one before it: its districts, and a seat for each incumbent."""

import math
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from burstfront.maps.columns import numbers_of
from burstfront.maps.graph import DualGraph
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.matching import build_matching, match
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, FLIP, PREPARE, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.nodes import Numbers
from burstfront.search.partition.overlap import Overlap, entropy_part, weight_in
from burstfront.search.partition.state import POPULATION, Partition, sides_of
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import log
from burstfront.spec.criteria.continuity import CoreRetention, IncumbentPairs, Likeness, StatusQuo

_PRICE_PER_STEP = 1 / 8
_CROWDING = 0.3


@build_term.register
def _build_status_quo(criterion: StatusQuo, builder: TermBuilder) -> Term:
    overlap = _people_by_old_district(criterion, builder)
    overlap.cell_entropy = np.zeros(len(overlap.cell_weight))
    fields: dict[str, Any] = {
        "flip": _status_quo_flip,
        "overlap": overlap,
        "is_reported": False,
        "work": 25,
    }
    term = builder.term(Combine.OVERLAP, _status_quo, _entropy, **fields)
    # Rounded, since logarithms differ between systems in the last bit.
    term.value_per_estimate = round(0.5 / math.log(max(builder.districts, 2)), 6)
    return term


@build_term.register
def _build_core_retention(criterion: CoreRetention, builder: TermBuilder) -> Term:
    overlap = _people_by_old_district(criterion, builder)
    matching = build_matching(len(overlap.region_weight), builder.districts)
    return builder.term(
        Combine.OVERLAP,
        _core_retention,
        flip=_retention_flip,
        overlap=overlap,
        matching=matching,
        value_per_estimate=1 / overlap.total_weight,
    )


@build_term.register
def _build_incumbent_pairs(criterion: IncumbentPairs, builder: TermBuilder) -> Term:
    homes = numbers_of(builder.graph, criterion.column)
    first = builder.add_channels(homes, _spread_around(builder.graph, homes))
    guide = {"prepare": _price_pairs, "estimate": _crowding}
    return builder.aggregated("sum", _pairs, first=first, second=first + 1, **guide)


def _people_by_old_district(criterion: Likeness, builder: TermBuilder) -> Overlap:
    old = criterion.earlier_districts(builder.graph)
    return builder.overlap(("plan", old.tobytes()), old, builder.graph.population)


def _spread_around(graph: DualGraph, homes: Numbers) -> Numbers:
    """Each incumbent shared among the nearest units, ring by ring, the inner rings getting most.

    Only a flip of a home changes the count. This lets a border feel a home from afar.
    """
    if not homes.any():
        return homes
    links = coo_array((np.ones(len(graph.edges)), graph.edges.T), (len(homes),) * 2).tocsr()
    options = {"directed": False, "return_predecessors": True, "min_only": True}
    steps, _, home = dijkstra(links, indices=np.flatnonzero(homes), **options)
    rings = home.astype(np.int64) * len(homes) + steps.astype(np.int64)
    _, ring, ring_size = np.unique(rings, return_inverse=True, return_counts=True)
    weights = 1 / (ring_size[ring] * (1 + steps))
    return homes[home] * weights / np.bincount(home, weights)[home]


@FIGURE
@inline
def _entropy(term: Term, plan: Partition, row: int) -> float:
    return entropy_part(plan.totals[row, POPULATION] / plan.total_population)


@SCORE
@kernel
def _status_quo(term: Term, plan: Partition) -> float:
    variation = 2 * term.overlap.joint_entropy - term.overlap.region_entropy
    for district in range(plan.districts):
        variation -= term.figures[district]
    plan.work += 20
    return 1 - variation / (2 * log(float(max(plan.districts, 2))))


@FLIP
@kernel
def _status_quo_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    overlap, source, change = guide.term.overlap, plan.district[node], 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        region, moved = overlap.member_region[member], overlap.member_weight[member]
        left, joined = weight_in(overlap, region, source), weight_in(overlap, region, target)
        change -= 2 * _entropy_change(plan, left, joined, moved)
    left, joined = plan.totals[source, POPULATION], plan.totals[target, POPULATION]
    return change + _entropy_change(plan, left, joined, plan.graph.values[node, POPULATION])


@kernel
def _entropy_change(plan: Partition, left: float, joined: float, moved: float) -> float:
    total = plan.total_population
    plan.work += 50
    after = entropy_part((left - moved) / total) + entropy_part((joined + moved) / total)
    return after - entropy_part(left / total) - entropy_part(joined / total)


@SCORE
@inline
def _core_retention(term: Term, plan: Partition) -> float:
    return match(term.matching, term.overlap, plan) / term.overlap.total_weight


@FLIP
@inline
def _retention_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    """With the districts paired as they were last scored."""
    overlap, source, change = guide.term.overlap, plan.district[node], 0.0
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        home = guide.term.matching.district_of[overlap.member_region[member]]
        change += overlap.member_weight[member] * ((target == home) - (source == home))
    return change


@FIGURE
@inline
def _pairs(term: Term, plan: Partition, row: int) -> float:
    return max(plan.totals[row, term.first] - plan.members[row], 0.0)


@PREPARE
@kernel
def _price_pairs(guide: Guide, plan: Partition) -> None:
    """A pair costs more the farther its district is from one with room, so pairs move that way.

    The price is negated for the districts that have a pair now. The place after the districts
    says whether the score must improve, or only be kept.
    """
    prices, is_settled = guide.prepared, False
    for district in range(plan.districts):
        has_room = plan.totals[district, guide.term.first] < plan.members[district]
        prices[district] = 1.0 if has_room else 2.0
    while not is_settled:
        is_settled = True
        for place in range(plan.boundary_size):
            one, other = sides_of(plan, place)
            if abs(prices[one] - prices[other]) > _PRICE_PER_STEP:
                dearer = one if prices[one] > prices[other] else other
                prices[dearer] = min(prices[one], prices[other]) + _PRICE_PER_STEP
                is_settled = False
        plan.work += 3 * plan.boundary_size
    for district in range(plan.districts):
        prices[district] *= -1 if guide.term.figures[district] > 0 else 1
    is_wanted = guide.is_pushed or guide.sign * guide.term.value > guide.limit
    prices[plan.districts] = is_wanted


@ESTIMATE
@inline
def _crowding(guide: Guide, plan: Partition, row: int, district: int) -> float:
    """A district with a pair sheds the units around its incumbents, until it can shed a home.

    The square does the same for its neighbours, which makes room.
    """
    price, around = guide.prepared[district], plan.totals[row, guide.term.second]
    pressure = around * ((price < 0) + _CROWDING * around / plan.members[row])
    return abs(price) * _pairs(guide.term, plan, row) + guide.prepared[plan.districts] * pressure
