"""Districts that are connected in the graph but lie in pieces on the ground.

That happens when a unit is in several parts and a district holds one of them cut off from the rest.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import Notice, name_some
from burstfront.maps.connectivity.edges import components, least_per_group, pair_keys
from burstfront.maps.graph import DualGraph, UnitParts
from burstfront.plan import Label, Plan


def unit_parts(owner: NDArray[Any], area: NDArray[Any], contacts: NDArray[Any]) -> UnitParts | None:
    """From each polygon's unit and area, and the pairs of polygons that touch.

    Islets that no unit's main part reaches over land are left out: no plan could join them.
    """
    units = int(owner[-1]) + 1
    contacts = contacts[owner[contacts[:, 0]] != owner[contacts[:, 1]]]
    landmass = components(len(owner), contacts)
    main = least_per_group(owner, np.where(np.bincount(landmass)[landmass] > 1, -area, 1 / area))
    is_extra = np.isin(landmass, landmass[main])
    is_extra[main] = False
    extra = np.flatnonzero(is_extra)
    if not len(extra):
        return None
    number = np.full(len(owner), -1, np.int32)
    number[np.concatenate([main, extra])] = np.arange(units + len(extra))
    relevant = np.isin(owner[contacts], owner[extra]).any(axis=1) & (number[contacts[:, 0]] >= 0)
    owners = np.concatenate([np.arange(units), owner[extra]]).astype(np.int32)
    return UnitParts(owners, number[contacts[relevant]])


def districts_in_pieces(graph: DualGraph, parts: UnitParts | None, plan: Plan) -> list[Label]:
    if parts is None:
        return []
    return _in_pieces(graph, parts, _part_edges(graph, parts), plan)


def pieces_notice(
    graph: DualGraph, parts: UnitParts | None, plans: Iterable[tuple[str, Plan]]
) -> Notice | None:
    if parts is None:
        return None
    edges = _part_edges(graph, parts)
    broken = {plan_id: _in_pieces(graph, parts, edges, plan) for plan_id, plan in plans}
    affected = [plan_id for plan_id, labels in broken.items() if labels]
    if not affected:
        return None
    districts = sorted({str(label) for labels in broken.values() for label in labels})
    which = f"all {len(broken):,} plans"
    if len(affected) < len(broken) or len(broken) == 1:
        which = f"{len(affected):,} of {len(broken):,} plans: {name_some(affected)}"
    return Notice(
        "plans_in_pieces",
        f"Units in several parts leave a district ({name_some(districts)}) in pieces in {which}. "
        "If the law forbids that, split those units into their parts.",
    )


def _part_edges(graph: DualGraph, parts: UnitParts) -> NDArray[np.int32]:
    """The graph's edges between the parts that touch; links join main parts."""
    edge_keys, contact_keys = pair_keys(graph.edges), pair_keys(parts.owner[parts.contacts])
    return np.concatenate(
        [
            graph.edges[~np.isin(edge_keys, contact_keys)],
            parts.contacts[np.isin(contact_keys, edge_keys)],
        ]
    )


def _in_pieces(
    graph: DualGraph, parts: UnitParts, part_edges: NDArray[np.int32], plan: Plan
) -> list[Label]:
    on_the_ground = _count_pieces(plan.assignment[parts.owner], part_edges)
    in_the_graph = _count_pieces(plan.assignment, graph.edges)
    return [plan.labels[district] for district in np.flatnonzero(on_the_ground > in_the_graph)]


def _count_pieces(district: NDArray[np.int16], edges: NDArray[np.int32]) -> NDArray[np.intp]:
    piece = components(len(district), edges[district[edges[:, 0]] == district[edges[:, 1]]])
    return np.bincount(district[np.unique(piece, return_index=True)[1]])
