"""How districts lie on the ground: in how many pieces, and whether another surrounds them.

A district that is connected in the graph is in pieces if it holds a unit in several parts, and one
of those is cut off from the rest.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import Notice, name_some
from burstfront.maps.connectivity.edges import (
    Pairs,
    components,
    least_per_group,
    merge_pairs,
    pair_keys,
)
from burstfront.maps.graph import DualGraph, UnitParts
from burstfront.maps.ids import natural_order
from burstfront.plan import Label, Plan

# GerryChain finds an outer perimeter by subtraction, which leaves a trace on inland units.
_ROUNDING = 1e-6
_DERIVED: WeakKeyDictionary[DualGraph, dict[object, Any]] = WeakKeyDictionary()

T = TypeVar("T")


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


def ground_graph(graph: DualGraph) -> tuple[NDArray[np.int32], Pairs]:
    """Each part's unit, and the pairs of parts that are joined, sorted as a graph's edges are.

    Part `unit` is that unit's main part, and the others follow. Links join main parts.
    """
    parts = _parts_of(graph)
    if parts is None:
        return np.arange(len(graph.unit_ids), dtype=np.int32), graph.edges
    owner, contacts = parts
    edge_keys, contact_keys = pair_keys(graph.edges), pair_keys(owner[contacts])
    between_main = graph.edges[~np.isin(edge_keys, contact_keys)]
    # No plan could join a unit's land on an island to its land elsewhere, so that is linked too.
    landmass = components(len(owner), np.concatenate([between_main, contacts]))
    first = np.unique(owner.astype(np.int64) << 32 | landmass, return_index=True)[1]
    offshore = first[first != owner[first]]
    links = np.column_stack([owner[offshore], offshore])
    edges = np.concatenate([between_main, contacts[np.isin(contact_keys, edge_keys)], links])
    return owner, merge_pairs(edges, np.zeros(len(edges)))[0]


def pieces_on_the_ground(
    graph: DualGraph, assignment: NDArray[Any], districts: int
) -> NDArray[np.intp]:
    """The number of pieces of each district."""
    owner, edges = _once(ground_graph, graph)
    return _count_pieces(assignment.take(owner), edges, districts)


def outer_units(graph: DualGraph) -> NDArray[np.bool_] | None:
    """Which units lie on the map's outer border, or None if the graph does not tell.

    A border whose edge was removed counts as outer. Shapes tell the outside from small holes; a
    graph without them is taken at its word, but for lengths that are mere rounding.
    """
    outer, shared = graph.outer_length, graph.shared_length
    if outer is None or shared is None:
        return None
    perimeter = outer + np.bincount(graph.edges.ravel(), shared.repeat(2), len(outer))
    is_outer = outer > _ROUNDING * perimeter
    if graph.load_borders is not None:
        borders = graph.load_borders()
        is_outer &= borders.faces_outside | (borders.along(graph.edges)[1] > 0)
    return is_outer if is_outer.any() else None


def enclosed_districts(
    graph: DualGraph, assignment: NDArray[Any], districts: int
) -> NDArray[np.bool_] | None:
    """Which districts are off the outer border, and share a border with just one other.

    Corners and links are no borders. None if the outer border is unknown.
    """
    is_outer = _once(outer_units, graph)
    if is_outer is None or graph.shared_length is None:
        return None
    sides = assignment.take(graph.edges)
    sides = sides.compress((sides[:, 0] != sides[:, 1]) & (graph.shared_length > 0), axis=0)
    neighbours = merge_pairs(sides, np.zeros(len(sides)))[0]
    is_inland = np.bincount(assignment[is_outer], minlength=districts) == 0
    return is_inland & (np.bincount(neighbours.ravel(), minlength=districts) == 1)


def districts_in_pieces(graph: DualGraph, plan: Plan) -> list[Label]:
    """The districts that are in more pieces on the ground than in the graph."""
    return _in_pieces(graph, *ground_graph(graph), plan)


def pieces_notice(graph: DualGraph, plans: Iterable[tuple[str, Plan]]) -> Notice | None:
    if _parts_of(graph) is None:
        return None
    owner, edges = ground_graph(graph)
    broken = {plan_id: _in_pieces(graph, owner, edges, plan) for plan_id, plan in plans}
    affected = [plan_id for plan_id, labels in broken.items() if labels]
    if not affected:
        return None
    districts = sorted(
        {str(label) for labels in broken.values() for label in labels}, key=natural_order
    )
    which = f"all {len(broken):,} plans"
    if len(affected) < len(broken) or len(broken) == 1:
        which = f"{len(affected):,} of {len(broken):,} plans: {name_some(affected)}"
    return Notice(
        "plans_in_pieces",
        f"Units in several parts leave a district ({name_some(districts)}) in pieces in {which}. "
        "If the law forbids that, add the constraint `detached_pieces` with a `max` of 0.",
    )


def _once(derive: Callable[[DualGraph], T], graph: DualGraph) -> T:
    """A graph never changes, and thousands of plans may be judged on it."""
    known = _DERIVED.setdefault(graph, {})
    if derive not in known:
        known[derive] = derive(graph)
    return known[derive]


def _parts_of(graph: DualGraph) -> UnitParts | None:
    return graph.load_parts() if graph.load_parts else None


def _in_pieces(graph: DualGraph, owner: NDArray[np.int32], edges: Pairs, plan: Plan) -> list[Label]:
    on_the_ground = _count_pieces(plan.assignment[owner], edges, len(plan.labels))
    in_the_graph = _count_pieces(plan.assignment, graph.edges, len(plan.labels))
    return [plan.labels[district] for district in np.flatnonzero(on_the_ground > in_the_graph)]


def _count_pieces(district: NDArray[Any], edges: Pairs, districts: int) -> NDArray[np.intp]:
    sides = district.take(edges)
    piece = components(len(district), edges.compress(sides[:, 0] == sides[:, 1], axis=0))
    of_piece = np.empty(piece.max() + 1, np.intp)
    of_piece[piece] = district
    return np.bincount(of_piece, minlength=districts)
