"""`within`: the parts that a column cuts a map into, and the districts that each part gets."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.unassigned import may_mean_nothing
from burstfront.spec.apportionment import Apportionment, Numbers
from burstfront.spec.regions import NO_REGION, Regions, read_regions

Indices = NDArray[np.intp]

_SOLVER_NODES = 2_000
_HALVINGS = 18


@dataclass(frozen=True, eq=False)
class Parts:
    """The connected parts of regions, in the order of the regions' names."""

    of_unit: Indices
    people: Numbers
    region_names: list[str]


def regions_within(graph: DualGraph, column: str) -> Indices:
    """Each unit's region. Water has none, and so may lie in any district."""
    regions = read_regions(graph, column)
    return np.where(np.isin(regions.of_unit, _water(graph, regions)), NO_REGION, regions.of_unit)


def find_parts(graph: DualGraph, column: str) -> Parts:
    """A unit without a region, such as water, joins the nearest one."""
    regions, count = read_regions(graph, column), len(graph.unit_ids)
    region = regions_within(graph, column)
    if (region == NO_REGION).any():
        sources = np.flatnonzero(region != NO_REGION)
        options = {"directed": False, "return_predecessors": True, "min_only": True}
        region = region[dijkstra(_links(graph.edges, count), indices=sources, **options)[2]]
    inner = graph.edges[np.equal(*region[graph.edges].T)]
    part = connected_components(_links(inner, count), directed=False)[1]
    names = [regions.names[each] for each in region[np.unique(part, return_index=True)[1]]]
    # Shorter names first puts 2 before 10.
    order = sorted(range(len(names)), key=lambda each: (len(names[each]), names[each]))
    of_unit = np.argsort(order)[part]
    people = np.bincount(of_unit, graph.population).astype(np.float64)
    return Parts(of_unit, people, [names[each] for each in order])


def _water(graph: DualGraph, regions: Regions) -> list[int]:
    """The regions that are only a plan's label for the empty units that it left out, such as ZZ."""
    empty = np.flatnonzero(regions.sum(graph.population) == 0).tolist()
    return [region for region in empty if may_mean_nothing(regions.names[region])]


def allot_districts(people: Numbers, apportionment: Apportionment) -> Indices | None:
    """Each district's part, as near as can be to the parts' people. None if none fits."""
    sizes, first, counts = np.unique(apportionment.members, return_index=True, return_counts=True)
    least, most = apportionment.least[first], apportionment.most[first]
    if len(people) > apportionment.districts or people.min() < least.min() or (least > most).any():
        return None
    if len(sizes) == 1:
        allotted = _allot_equal(people, least[0], most[0], counts[0])
    else:
        allotted = _allot_unequal(people, least, most, counts, apportionment.ideals[first])
    if allotted is None:
        return None
    part_of_district = np.zeros(apportionment.districts, np.intp)
    for size, in_each_part in zip(sizes, allotted.reshape(len(people), -1).T, strict=True):
        is_of_size = np.equal(apportionment.members, size)
        part_of_district[is_of_size] = np.repeat(np.arange(len(people)), in_each_part)
    return part_of_district if fits(people, apportionment, part_of_district) else None


def fits(people: Numbers, apportionment: Apportionment, part_of_district: Indices) -> bool:
    """Whether each part has the right number of people for its districts."""
    least = np.bincount(part_of_district, apportionment.least, len(people))
    most = np.bincount(part_of_district, apportionment.most, len(people))
    return bool(((least <= people) & (people <= most) & (most > 0)).all())


def least_tolerance(people: Numbers, apportionment: Apportionment) -> float:
    """The tolerance from which the districts can be allotted; 1 if there is none."""
    too_low, enough = max(apportionment.tolerance, 1e-9), 1.0
    for _ in range(_HALVINGS):
        middle = (too_low * enough) ** 0.5
        if allot_districts(people, replace(apportionment, tolerance=middle)) is None:
            too_low = middle
        else:
            enough = middle
    return enough


def nearest_deviations(people: Numbers, apportionment: Apportionment) -> Numbers:
    """Each part's deviation, with the number of members that suits it best."""
    reachable = 1  # Bit n says that some of the districts have n members together.
    for size, count in Counter(apportionment.members).items():
        for _ in range(count):
            reachable |= reachable << size
    seats = np.flatnonzero(np.array(list(f"{reachable:b}"[::-1])) == "1")[1:]
    above = np.searchsorted(seats, people / apportionment.ideal)
    nearest = seats[np.clip([above - 1, above], 0, len(seats) - 1)]
    return np.abs(people / (nearest * apportionment.ideal) - 1).min(axis=0)


def _links(edges: NDArray[np.int32], count: int) -> sparse.csr_array:
    return sparse.coo_array((np.ones(len(edges)), edges.T), (count, count)).tocsr()


def _allot_equal(people: Numbers, least: float, most: float, districts: int) -> Indices | None:
    """Webster's method, within the numbers of districts that each part can fill."""
    counts, highest = np.ceil(people / most).astype(np.intp), np.floor(people / least)
    if (counts > highest).any() or not counts.sum() <= districts <= highest.sum():
        return None
    for _ in range(districts - counts.sum()):
        counts[np.where(counts < highest, people / (counts + 0.5), -1).argmax()] += 1
    return counts


def _allot_unequal(
    people: Numbers, least: Numbers, most: Numbers, counts: Indices, ideals: Numbers
) -> Indices | None:
    """An integer program: the districts of each size in each part, then each part's error."""
    from scipy.optimize import LinearConstraint, milp  # Slow to import, and seldom needed.

    parts, unknowns = len(people), len(people) * len(counts)
    each_part = sparse.eye_array(parts)

    def filled(sizes: Numbers, error: float) -> sparse.coo_array:
        shares = sparse.kron(sparse.diags_array(1 / people), sizes[None])
        return sparse.hstack([shares, error * each_part])

    used = sparse.kron(np.ones((1, parts)), sparse.eye_array(len(counts)))
    used = sparse.hstack([used, sparse.coo_array((len(counts), parts))])
    is_error = np.arange(unknowns + parts) >= unknowns
    solution = milp(
        is_error,
        integrality=~is_error,
        constraints=[
            LinearConstraint(used, counts, counts),
            LinearConstraint(filled(least, 0), ub=1),
            LinearConstraint(filled(most, 0), lb=1),
            LinearConstraint(filled(ideals, -1), ub=1),
            LinearConstraint(filled(ideals, 1), lb=1),
        ],
        options={"node_limit": _SOLVER_NODES},
    ).x
    return None if solution is None else np.round(solution[:unknowns]).astype(np.intp)
