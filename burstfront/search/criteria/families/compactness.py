"""The shapes of districts, and the length of their borders.

Tracing a shape costs too much for a flip. So guides use a stand-in made of sums (inertia for Reock,
perimeter for convexity, spread for extents), corrected to the figure that was last traced.
"""

import math
from typing import Any

import numpy as np

from burstfront.maps.graph import UnitHulls
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.outlines import circle_area, extents, hull_area
from burstfront.search.criteria.registry import ESTIMATE, FIGURE, PREPARE, SCORE, Kernel
from burstfront.search.criteria.term import LEAST_COMPACTNESS, Combine, Guide, Term
from burstfront.search.partition.nodes import Numbers
from burstfront.search.partition.state import AREA, PERIMETER, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats
from burstfront.spec.criteria import compactness as spec


@build_term.register
def _build_polsby_popper(criterion: spec.PolsbyPopper, builder: TermBuilder) -> Term:
    flags = {"is_polsby_popper": True, "follows_borders": True}
    return _compactness(criterion, builder, _polsby_popper, _polsby_popper_estimate, **flags)


@build_term.register
def _build_reock(criterion: spec.Reock, builder: TermBuilder) -> Term:
    area = builder.add_channels(builder.hulls.area, *moments(builder.hulls))
    return _traced(criterion, builder, reock, _reock_estimate, first=area)


@build_term.register
def _build_convex_hull(criterion: spec.ConvexHull, builder: TermBuilder) -> Term:
    fields = {"first": builder.add_channels(builder.hulls.area), "follows_borders": True}
    return _traced(criterion, builder, _convex_hull, _convex_hull_estimate, **fields)


@build_term.register
def _build_length_width(criterion: spec.LengthWidth, builder: TermBuilder) -> Term:
    area = builder.add_channels(builder.hulls.area, *moments(builder.hulls))
    if criterion.measure == "difference":
        fields = {"estimate": _excess_estimate, "first": area, **_tracing(builder)}
        return builder.aggregated(criterion.aggregate, _excess_length, **fields)
    return _traced(criterion, builder, _length_width, _length_width_estimate, first=area)


@build_term.register
def _build_cut_edges(criterion: spec.CutEdges, builder: TermBuilder) -> Term:
    always_cut = int(builder.nodes.is_crossing.sum())
    return builder.term(Combine.CUT_EDGES, _cut_edges, offset=always_cut, follows_borders=True)


@build_term.register
def _build_perimeter(criterion: spec.Perimeter, builder: TermBuilder) -> Term:
    return builder.aggregated("sum", _perimeter, follows_borders=True)


def _compactness(
    criterion: spec.Compactness, builder: TermBuilder, figure: Kernel, estimate: Kernel, **more: Any
) -> Term:
    more |= {"estimate": estimate, "rank": (criterion.rank or 1) - 1}
    more |= {"is_compactness": True, "is_better_high": True}
    return builder.aggregated(criterion.aggregate, figure, **more)


def _traced(
    criterion: spec.Compactness, builder: TermBuilder, figure: Kernel, estimate: Kernel, **more: Any
) -> Term:
    return _compactness(criterion, builder, figure, estimate, **more, **_tracing(builder))


def _tracing(builder: TermBuilder) -> dict[str, Any]:
    outlines = builder.outlines
    return {"prepare": _hold_corrections, "outlines": outlines, "is_traced": True, "work": 10}


def moments(hulls: UnitHulls) -> list[Numbers]:
    """Each unit's first and second moments of area, as a disc amid its hull's corners."""
    corners = np.diff(hulls.start)
    owners = np.repeat(np.arange(len(corners)), corners)
    centre = [
        np.bincount(owners, axis, len(corners)) / np.maximum(corners, 1) for axis in hulls.points.T
    ]
    squares = [axis * axis + hulls.area / (4 * np.pi) for axis in centre]
    return [hulls.area * each for each in (*centre, *squares)]


@inline
def _spreads(term: Term, totals: Floats) -> tuple[float, float]:
    """The variance of a district's area from west to east, and from south to north."""
    per_area = 1 / max(totals[term.first], LEAST_COMPACTNESS)
    east, north = totals[term.first + 1] * per_area, totals[term.first + 2] * per_area
    return (
        max(totals[term.first + 3] * per_area - east * east, LEAST_COMPACTNESS),
        max(totals[term.first + 4] * per_area - north * north, LEAST_COMPACTNESS),
    )


@PREPARE
@kernel
def _hold_corrections(guide: Guide, plan: Partition) -> None:
    """Scoring changes the term's own, and a guide must stay the same for a whole sweep."""
    for district in range(plan.districts):
        guide.prepared[district] = guide.term.corrections[district]


@inline
def _as_summand(guide: Guide, figure: float) -> float:
    return 1 / max(figure, LEAST_COMPACTNESS) if guide.term.is_reciprocal else figure


@inline
def _area_over(term: Term, plan: Partition, district: int, around: float, rough: float) -> float:
    figure = plan.totals[district, term.first] / around if around > 0 else 0.0
    term.corrections[district] = figure / max(rough, LEAST_COMPACTNESS)
    return figure


@FIGURE
@inline
def _polsby_popper(term: Term, plan: Partition, row: int) -> float:
    perimeter = plan.totals[row, PERIMETER]
    return 4 * math.pi * plan.totals[row, AREA] / (perimeter * perimeter) if perimeter > 0 else 0.0


@ESTIMATE
@inline
def _polsby_popper_estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return _as_summand(guide, _polsby_popper(guide.term, plan, row))


@inline
def roundness(term: Term, totals: Floats) -> float:
    across, along = _spreads(term, totals)
    return totals[term.first] / (across + along)


@FIGURE
@kernel
def reock(term: Term, plan: Partition, district: int) -> float:
    rough = roundness(term, plan.totals[district])
    if plan.level > 0:
        return term.corrections[district] * rough
    return _area_over(term, plan, district, circle_area(term.outlines, plan, district), rough)


@ESTIMATE
@inline
def _reock_estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return _as_summand(guide, guide.prepared[district] * roundness(guide.term, plan.totals[row]))


@FIGURE
@kernel
def _convex_hull(term: Term, plan: Partition, district: int) -> float:
    rough = _polsby_popper(term, plan, district)
    if plan.level > 0:
        return term.corrections[district] * rough
    return _area_over(term, plan, district, hull_area(term.outlines, plan, district), rough)


@ESTIMATE
@inline
def _convex_hull_estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return _as_summand(guide, guide.prepared[district] * _polsby_popper(guide.term, plan, row))


@inline
def _aspect(term: Term, totals: Floats) -> float:
    across, along = _spreads(term, totals)
    return math.sqrt(across / along)


@inline
def _shorter_over_longer(aspect: float) -> float:
    return aspect if aspect <= 1 else 1 / aspect


@FIGURE
@kernel
def _length_width(term: Term, plan: Partition, district: int) -> float:
    rough = _aspect(term, plan.totals[district])
    if plan.level > 0:
        return _shorter_over_longer(term.corrections[district] * rough)
    width, height = extents(term.outlines, plan, district)
    if not min(width, height) > 0:
        return 0.0
    term.corrections[district] = width / height / rough
    return min(width, height) / max(width, height)


@ESTIMATE
@inline
def _length_width_estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    aspect = guide.prepared[district] * _aspect(guide.term, plan.totals[row])
    return _as_summand(guide, _shorter_over_longer(aspect))


@inline
def _rough_excess(term: Term, totals: Floats) -> float:
    """Width less height, for a rectangle with the district's spreads."""
    across, along = _spreads(term, totals)
    return math.sqrt(12 * across) - math.sqrt(12 * along)


@FIGURE
@kernel
def _excess_length(term: Term, plan: Partition, district: int) -> float:
    """Its correction is added to the estimate, which may be 0, and is no factor."""
    rough = _rough_excess(term, plan.totals[district])
    if plan.level > 0:
        return abs(term.corrections[district] + rough)
    width, height = extents(term.outlines, plan, district)
    if not min(width, height) > 0:
        return 0.0
    term.corrections[district] = width - height - rough
    return abs(width - height)


@ESTIMATE
@inline
def _excess_estimate(guide: Guide, plan: Partition, row: int, district: int) -> float:
    return abs(guide.prepared[district] + _rough_excess(guide.term, plan.totals[row]))


@FIGURE
@inline
def _perimeter(term: Term, plan: Partition, row: int) -> float:
    return plan.totals[row, PERIMETER]


@SCORE
@inline
def _cut_edges(term: Term, plan: Partition) -> float:
    return plan.cut_edges + term.offset
