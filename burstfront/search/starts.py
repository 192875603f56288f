"""Make users' starting plans fit to start from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from burstfront.plan import Assignment, Plan
from burstfront.search.partition.labels import Places
from burstfront.search.partition.nodes import Indices, Nodes, pieces
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.within import allot_districts, find_parts, fits

# Balancing a plan is a search of its own, which only `seconds` limits.
MOST_REBALANCED = 8


Fitness = Literal["fit", "mended", "unbalanced", "unusable"]


class Prepared(NamedTuple):
    """A start made contiguous and labelled like the first. `mended` is by node."""

    fitness: Fitness
    mended: Assignment | None


class Starts:
    """The places of the given plans, by what becomes of them. `load` gives one as it was mended.

    `faulty` has those that were not fit as they were, and whether each is used after repair.
    """

    def __init__(self, fitness: Sequence[Fitness], load: Callable[[int], Assignment]) -> None:
        self.load = load
        self.balanced = [place for place, each in enumerate(fitness) if each in ("fit", "mended")]
        unbalanced = [place for place, each in enumerate(fitness) if each == "unbalanced"]
        self.unbalanced = unbalanced[:MOST_REBALANCED]
        used = {*self.balanced, *self.unbalanced}
        self.faulty = {place: place in used for place, each in enumerate(fitness) if each != "fit"}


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


def prepare_start(
    nodes: Nodes, places: Places, plan: Plan, first: Plan, frozen: list[int]
) -> Prepared:
    given = first.assignment if plan is first else places.relabel(plan.assignment, first.assignment)
    mended = mend(nodes, places, given, first, frozen)
    if mended is None:
        return Prepared("unusable", None)
    people, window = np.bincount(mended, nodes.population), places.apportionment
    if not ((people >= window.least) & (people <= window.most)).all():
        return Prepared("unbalanced", mended)
    return Prepared("fit" if np.array_equal(mended[nodes.of_unit], given) else "mended", mended)


def mend(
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
