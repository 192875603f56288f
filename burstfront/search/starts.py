"""Make users' starting plans fit to start from, and say what that took."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from burstfront.errors import InvalidRequest, Notice, name_some
from burstfront.plan import Assignment, Plan
from burstfront.search.partition.labels import Places
from burstfront.search.partition.nodes import Indices, Nodes, pieces
from burstfront.search.scoring import piece_counts
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.within import allot_districts, find_parts, fits

# Balancing a plan is a search of its own, which only `seconds` limits.
MOST_REBALANCED = 8


@dataclass
class Starts:
    """Contiguous plans by node, all labelled like the first."""

    balanced: list[Assignment] = field(default_factory=list)
    unbalanced: list[Assignment] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def place_districts(
    apportionment: Apportionment, within: str | None, start: Plan | None, frozen: list[int]
) -> Places:
    """Give each district its part of the map: the one that it has in the start, if that fits."""
    graph, districts = apportionment.graph, apportionment.districts
    if within is None:
        whole = np.zeros(len(graph.unit_ids), np.intp), np.zeros(districts, np.intp)
        return Places(apportionment, *whole, [""])
    parts = find_parts(graph, within)
    allotted = allot_districts(parts.people, apportionment)
    assert allotted is not None, "the checks refuse regions that no districts fit"
    places = Places(apportionment, parts.of_unit, allotted, parts.region_names)
    if start is None:
        return places
    people = places.people_by_part(start.assignment)
    if fits(parts.people, apportionment, people.argmax(axis=1)):
        return replace(places, part_of_district=people.argmax(axis=1))
    from scipy.optimize import linear_sum_assignment  # Slow to import.

    people[frozen] *= apportionment.population
    is_alike = np.equal.outer(apportionment.members, apportionment.members)
    worth = np.where(is_alike, people[:, allotted], -np.inf)
    return replace(places, part_of_district=allotted[linear_sum_assignment(worth, True)[1]])


def prepare_starts(
    nodes: Nodes, places: Places, plans: Sequence[Plan], frozen: list[int]
) -> Starts:
    window = places.apportionment
    starts, faults = Starts(), []
    for number, plan in enumerate(plans, 1):
        name = "The starting plan" if len(plans) == 1 else f"Starting plan {number}"
        given = plan.assignment
        if number > 1:
            given = places.relabel(given, plans[0].assignment)
        mended = _mend(nodes, places, given, plans[0], frozen)
        if mended is None:
            faults.append(f"{name} is not used: mending it would leave a district with no units.")
            continue
        causes = _causes(places, plan)
        if not causes and not np.array_equal(mended[nodes.of_unit], given):
            causes = ["it goes against `keep_together`, `within` or `freeze`"]
        people = np.bincount(mended, nodes.population)
        is_balanced = ((people >= window.least) & (people <= window.most)).all()
        is_used = is_balanced or len(starts.unbalanced) < MOST_REBALANCED
        if is_used:
            (starts.balanced if is_balanced else starts.unbalanced).append(mended)
        if causes:
            outcome = "is repaired before the search" if is_used else "is not used"
            faults.append(f"{name} {outcome}: {'; '.join(causes)}.")
    starts.warnings = [Notice("start_repaired", fault) for fault in faults[: MOST_REBALANCED + 1]]
    if more := len(faults) - len(starts.warnings):
        detail = (
            f"{more} more starting plans are not valid. Up to {MOST_REBALANCED} are rebalanced."
        )
        starts.warnings.append(Notice("start_repaired", detail))
    return starts


def check_frozen(nodes: Nodes, places: Places, plan: Plan, frozen: list[int]) -> None:
    """The frozen districts must be valid as they are, and leave the others something to trade."""
    count, edges = len(plan.labels), nodes.map.edges
    is_frozen = np.isin(plan.assignment, frozen)
    parted = plan.assignment != plan.assignment[nodes.first_unit][nodes.of_unit]
    in_parted_node = np.isin(nodes.of_unit, nodes.of_unit[parted])
    is_astray = places.part_of_unit != places.part_of_district[plan.assignment]
    in_pieces = np.intersect1d(
        np.flatnonzero(piece_counts(plan.assignment, edges, count) > 1), frozen
    )
    for districts, fault in (
        (in_pieces, "are in several pieces"),
        (np.unique(plan.assignment[is_frozen & is_astray]), "do not fit the regions of `within`"),
        (np.unique(plan.assignment[is_frozen & in_parted_node]), "part units that belong together"),
    ):
        if len(districts):
            names = name_some([plan.labels[district] for district in districts])
            detail = (
                f"These frozen districts {fault}: {names}. Mend the plan, or do not freeze them."
            )
            raise InvalidRequest.at("/freeze", detail)
    mended = _mend(nodes, places, plan.assignment, plan, frozen)
    if mended is None:
        detail = "The frozen districts cut units off from all the others. Freeze fewer districts."
        raise InvalidRequest.at("/freeze", detail)
    sides = mended[nodes.edges]
    if not ((sides[:, 0] != sides[:, 1]) & ~np.isin(sides, frozen).any(axis=1)).any():
        detail = "Nothing could move: no two unfrozen districts touch. Freeze fewer districts."
        raise InvalidRequest.at("/freeze", detail)


def _causes(places: Places, plan: Plan) -> list[str]:
    window, count = places.apportionment, len(plan.labels)
    people = np.bincount(plan.assignment, window.graph.population, count)
    is_unbalanced = (people < window.least) | (people > window.most)
    faults = {
        "in several pieces": piece_counts(plan.assignment, window.graph.edges, count) > 1,
        "across a border of `within`": (places.people_by_part(plan.assignment) > 0).sum(axis=1) > 1,
        "outside the tolerance": is_unbalanced,
    }
    causes = [
        f"districts {fault}: {name_some([plan.labels[index] for index in np.flatnonzero(found)])}"
        for fault, found in faults.items()
        if found.any()
    ]
    by_size = np.sort(window.members)[np.argsort(np.argsort(people))]
    if (
        abs(people / (by_size * window.ideal) - 1) <= window.tolerance
    ).all() and is_unbalanced.any():
        causes.append(f"it would be within the tolerance if `members` were {by_size.tolist()}")
    return causes


def _mend(
    nodes: Nodes, places: Places, given: Assignment, first: Plan, frozen: list[int]
) -> Assignment | None:
    """Keep each district's most populous piece, and give every other node to the nearest one."""
    district = _by_majority(nodes, given)
    kept = first.assignment[nodes.first_unit]
    is_frozen = np.isin(kept, frozen)
    district = np.where(is_frozen, kept, np.where(np.isin(district, frozen), -1, district))
    if len(places.region_names) > 1:
        _confine(district, places.part_of_unit[nodes.first_unit], places, is_frozen)
    piece = pieces(district, nodes.edges)
    by_people = np.argsort(-np.bincount(piece, nodes.population)[piece], kind="stable")
    present, heads = np.unique(district[by_people], return_index=True)
    if (present >= 0).sum() < len(first.labels):
        return None
    is_core = np.isin(piece, piece[by_people[heads[present >= 0]]])
    if not is_core.all():
        nearest = _nearest_core(nodes.edges[~is_frozen[nodes.edges].any(axis=1)], is_core)
        if (nearest < 0).any():
            return None
        district = district[nearest]
    return district.astype(np.int16)


def _confine(district: Indices, part: Indices, places: Places, is_frozen: Indices) -> None:
    """Take districts out of the parts where they do not belong. One left empty gets one node."""
    district[part != places.part_of_district[district]] = -1
    for homeless in np.setdiff1d(np.arange(len(places.part_of_district)), district):
        sizes = np.bincount(district + 1)[district + 1]
        is_open = (part == places.part_of_district[homeless]) & ~is_frozen
        spare = np.where(district < 0, len(district), sizes) * is_open
        if spare.max() > 1:
            district[spare.argmax()] = homeless


def _by_majority(nodes: Nodes, assignment: Assignment) -> Indices:
    """The district with the most of each node's people."""
    districts = int(assignment.max()) + 1
    if np.array_equal(assignment, assignment[nodes.first_unit][nodes.of_unit]):
        return assignment[nodes.first_unit]
    keys = nodes.of_unit.astype(np.int64) * districts + assignment
    keys, key_of = np.unique(keys, return_inverse=True)
    keys = keys[np.argsort(-np.bincount(key_of, nodes.map.population), kind="stable")]
    return keys[np.unique(keys // districts, return_index=True)[1]] % districts


def _nearest_core(edges: Indices, is_core: Indices) -> Indices:
    """Negative where no core can be reached. Each path lies within one core's catchment."""
    matrix = coo_array((np.ones(len(edges)), edges.T), (len(is_core),) * 2).tocsr()
    options = {"directed": False, "return_predecessors": True, "min_only": True}
    return dijkstra(matrix, indices=np.flatnonzero(is_core), **options)[2]
