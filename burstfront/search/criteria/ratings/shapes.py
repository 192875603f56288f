"""The compactness rating, in degrees. A district's figure is its Reock score.

Both scores are traced. Flips are judged by inertia and by the map's own perimeter, each corrected
to the score that was last traced.
"""

import numpy as np

from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.compactness import moments, reock, roundness
from burstfront.search.criteria.families.outlines import build_outlines
from burstfront.search.criteria.ratings.scale import (
    beyond_scale,
    clipped,
    on_scale,
    rated,
    rounded,
    slope_at,
)
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, PREPARE, SCORE
from burstfront.search.criteria.term import LEAST_COMPACTNESS, Combine, Guide, Term
from burstfront.search.partition.state import NONE, PERIMETER, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import orderless_sum
from burstfront.spec.criteria.ratings import DraCompactness

_WORST_REOCK, _WORST_POLSBY_POPPER, _BEST = 0.25, 0.1, 0.5
# The channel of each node's whole perimeter comes after its area and its four moments.
_DEGREE_PERIMETER = 5
# Short borders are what keeps annealing sound, so they always have this much of their weight.
_LEAST_SMOOTHING = 0.4


@build_term.register
def _build_compactness(criterion: DraCompactness, builder: TermBuilder) -> Term:
    assert builder.graph.load_degrees is not None, "the checks refuse a map without longitudes"
    degrees, nodes = builder.graph.load_degrees(), builder.nodes
    # Moments about a far origin would lose their digits.
    hulls = degrees.hulls._replace(points=degrees.hulls.points - degrees.hulls.points[:1].round())
    perimeters, arc_lengths = nodes.perimeters(degrees.outer_length, degrees.shared_length)
    first = builder.add_channels(hulls.area, *moments(hulls))
    builder.columns.append(perimeters)
    owners = np.repeat(nodes.of_unit, np.diff(hulls.start))
    return builder.term(
        Combine.SUM,
        _compactness,
        _trace,
        _weigh_scores,
        _weighted_scores,
        first=first,
        outlines=build_outlines(hulls.points, owners, nodes.count),
        constants=arc_lengths,
        # For each district: Reock's correction, Polsby-Popper's, and its Polsby-Popper score.
        corrections=np.ones(3 * builder.districts),
        is_traced=True,
        is_reported=False,
        follows_borders=True,
        is_better_high=True,
        work=10,
    )


@inline
def _rough_polsby_popper(term: Term, plan: Partition, row: int) -> float:
    perimeter = plan.totals[row, PERIMETER]
    return plan.totals[row, term.first] / max(perimeter * perimeter, LEAST_COMPACTNESS)


@inline
def _perimeter(term: Term, plan: Partition, district: int) -> float:
    graph, node = plan.graph, plan.first_member[district]
    perimeter = plan.totals[district, term.first + _DEGREE_PERIMETER]
    while node != NONE:
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            perimeter -= term.constants[arc] * (plan.district[graph.arc_node[arc]] == district)
        node = plan.next_member[node]
    plan.work += 14 * plan.size[district]
    return perimeter


@FIGURE
@kernel
def _trace(term: Term, plan: Partition, district: int) -> float:
    correction, score = plan.districts + district, 2 * plan.districts + district
    rough = _rough_polsby_popper(term, plan, district)
    if plan.level > 0:
        term.corrections[score] = term.corrections[correction] * rough
    else:
        perimeter, area = _perimeter(term, plan, district), plan.totals[district, term.first]
        term.corrections[score] = 4 * np.pi * area / perimeter**2 if perimeter > 0 else 0.0
        term.corrections[correction] = term.corrections[score] / rough if rough > 0 else 0.0
    return reock(term, plan, district)


@kernel
def _parts(term: Term, plan: Partition) -> tuple[float, float]:
    districts = plan.districts
    for district in range(districts):
        term.scratch[district] = term.corrections[2 * districts + district]
    plan.work += 4 * districts
    return (
        on_scale(orderless_sum(term.figures) / districts, _WORST_REOCK, _BEST),
        on_scale(orderless_sum(term.scratch) / districts, _WORST_POLSBY_POPPER, _BEST),
    )


@SCORE
@kernel
def _compactness(term: Term, plan: Partition) -> float:
    one, other = _parts(term, plan)
    rating = rounded((rounded(one) + rounded(other)) / 2)
    hidden = (beyond_scale(one) + beyond_scale(other)) / 2
    return rated(term, rating, (clipped(one) + clipped(other)) / 2, hidden)


@PREPARE
@kernel
def _weigh_scores(guide: Guide, plan: Partition) -> None:
    term, districts = guide.term, plan.districts
    one, other = _parts(term, plan)
    per_reock = 50 * slope_at(one) / ((_BEST - _WORST_REOCK) * districts)
    per_polsby_popper = 50 * max(slope_at(other), _LEAST_SMOOTHING) / districts
    per_polsby_popper /= _BEST - _WORST_POLSBY_POPPER
    for district in range(districts):
        guide.prepared[district] = per_reock * term.corrections[district]
        guide.prepared[districts + district] = (
            per_polsby_popper * term.corrections[districts + district]
        )


@ESTIMATE
@inline
def _weighted_scores(guide: Guide, plan: Partition, row: int, district: int) -> float:
    one = guide.prepared[district] * roundness(guide.term, plan.totals[row])
    other = guide.prepared[plan.districts + district] * _rough_polsby_popper(guide.term, plan, row)
    return one + other
