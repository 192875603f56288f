"""How districts lie on the ground: in several pieces, or inside one another."""

import numpy as np

from burstfront.maps.connectivity.pieces import ground_graph, outer_units
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.families.common import total
from burstfront.search.criteria.families.ground import Ground, build_ground
from burstfront.search.criteria.registry import FIGURE, FLIP, SCORE
from burstfront.search.criteria.term import Combine, Guide, Term
from burstfront.search.partition.nodes import pieces
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.spec.criteria.wholeness import DetachedPieces, EnclosedDistricts


@build_term.register
def _build_detached(criterion: DetachedPieces, builder: TermBuilder) -> Term:
    owner, edges = ground_graph(builder.graph)
    node_of = builder.nodes.of_unit[owner]
    # Parts that touch within one node can never be parted, so they count as one.
    merged = pieces(node_of, edges)
    ends = merged[edges]
    ground = build_ground(
        node_of[np.unique(merged, return_index=True)[1]],
        ends[ends[:, 0] != ends[:, 1]],
        builder.nodes.count,
    )
    return builder.term(
        Combine.OVERLAP,
        total,
        _detached_pieces,
        flip=_isolation_flip,
        ground=ground,
        is_traced=True,
        is_stepwise=True,
    )


@build_term.register
def _build_enclosed(criterion: EnclosedDistricts, builder: TermBuilder) -> Term:
    graph, nodes, is_outer = builder.graph, builder.nodes, outer_units(builder.graph)
    assert is_outer is not None and graph.shared_length is not None, "the checks refuse this map"
    borders = nodes.of_unit[graph.edges[graph.shared_length > 0]]
    return builder.term(
        Combine.COUNT,
        _enclosed_districts,
        first=builder.add_channels(is_outer.astype(np.float64)),
        ground=build_ground(np.arange(nodes.count), borders, nodes.count),
        level=0.5,
        is_reported=True,
        steers=False,
    )


@FIGURE
@kernel
def _detached_pieces(term: Term, plan: Partition, district: int) -> float:
    """Coarse nodes have no parts, so on their levels the last figure stands."""
    if plan.level > 0:
        return term.figures[district]
    ground, found, node = term.ground, 0, plan.first_member[district]
    ground.stamp += 1
    while node != NONE:
        for part in range(ground.part_start[node], ground.part_start[node + 1]):
            if ground.seen[part] != ground.stamp:
                _mark_piece(ground, plan, part, district)
                found += 1
        node = plan.next_member[node]
    plan.work += 25 * plan.size[district]
    return float(max(found - 1, 0))


@inline
def _mark_piece(ground: Ground, plan: Partition, first: int, district: int) -> None:
    ground.queue[0], ground.seen[first], waiting = first, ground.stamp, 1
    while waiting:
        waiting -= 1
        part = ground.queue[waiting]
        for arc in range(ground.arc_start[part], ground.arc_start[part + 1]):
            beyond = ground.arc_part[arc]
            is_inside = plan.district[ground.node_of[beyond]] == district
            if is_inside & (ground.seen[beyond] != ground.stamp):
                ground.queue[waiting], ground.seen[beyond] = beyond, ground.stamp
                waiting += 1


@FLIP
@kernel
def _isolation_flip(guide: Guide, plan: Partition, node: int, target: int) -> float:
    """Counts the parts with no neighbour in their district, as nearly all detached pieces are."""
    ground, change = guide.term.ground, 0
    if plan.level > 0:
        return 0.0
    for place in range(ground.watched_start[node], ground.watched_start[node + 1]):
        part = ground.watched[place]
        before = plan.district[ground.node_of[part]]
        after = target if ground.node_of[part] == node else before
        was_joined = is_joined = False
        for arc in range(ground.arc_start[part], ground.arc_start[part + 1]):
            beyond = ground.node_of[ground.arc_part[arc]]
            was_joined |= plan.district[beyond] == before
            is_joined |= (target if beyond == node else plan.district[beyond]) == after
        change += int(was_joined) - int(is_joined)
        plan.work += 12
    return float(change)


@SCORE
@kernel
def _enclosed_districts(term: Term, plan: Partition) -> float:
    """A flip between two districts can enclose a third, so all figures are set anew here."""
    count = 0.0
    for district in range(plan.districts):
        is_inland = plan.level == 0 and plan.totals[district, term.first] == 0
        term.figures[district] = is_inland and _has_one_neighbour(term.ground, plan, district)
        count += term.figures[district]
    return count


@inline
def _has_one_neighbour(ground: Ground, plan: Partition, district: int) -> bool:
    neighbour, node = NONE, plan.first_member[district]
    while node != NONE:
        plan.work += 8
        for arc in range(ground.arc_start[node], ground.arc_start[node + 1]):
            beyond = plan.district[ground.arc_part[arc]]
            if beyond != district and beyond != neighbour:
                if neighbour != NONE:
                    return False
                neighbour = beyond
        node = plan.next_member[node]
    return neighbour != NONE
