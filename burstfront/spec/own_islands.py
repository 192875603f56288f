"""Islands under `within`.

A map links an island to the nearest unit, which may be in another county. No district can then hold
both, so a job that could not otherwise work gets a second link, to the island's own county.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.connectivity.edges import components, pair_keys
from burstfront.maps.connectivity.edits import with_edges
from burstfront.maps.connectivity.islands import nearest_units
from burstfront.maps.graph import DualGraph
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.within import allot_districts, find_parts, regions_within


def with_own_islands(apportionment: Apportionment, within: str) -> Apportionment:
    """On a graph with the links that are needed. Later checks refuse a wrong column."""
    graph = apportionment.graph
    if graph.shared_length is None or graph.shared_length.all():
        return apportionment
    try:
        if (regions_within(graph, within) < 0).all():
            return apportionment
    except InvalidInput:
        return apportionment
    parts = find_parts(graph, within)
    is_one_part_each = len(set(parts.region_names)) == len(parts.people)
    if is_one_part_each or allot_districts(parts.people, apportionment) is not None:
        return apportionment

    landmass = components(len(graph.unit_ids), graph.edges[graph.shared_length > 0])
    joined: dict[str, list[int]] = {}
    links = []
    for part in np.argsort(-parts.people, kind="stable").tolist():
        larger = joined.setdefault(parts.region_names[part], [])
        if larger:
            own, others = parts.of_unit == part, np.isin(parts.of_unit, larger)
            if np.isin(landmass[own], landmass[others]).any():
                continue  # An exclave, with other regions' land between.
            links.append(nearest_units(graph, own, others))
        larger.append(part)
    if not links:
        return apportionment
    return replace(apportionment, graph=with_edges(graph, np.array(links, np.int32)))


def link_warnings(given: DualGraph, linked: DualGraph, within: str) -> Iterator[Notice]:
    if linked is given:
        return
    added = linked.edges[~np.isin(pair_keys(linked.edges), pair_keys(given.edges))]
    pairs = [[given.unit_ids[unit] for unit in edge] for edge in added.tolist()]
    detail = (
        f"Islands that the map links to another region of {within!r} were linked to their own, "
        f"for this job: {name_some([' - '.join(pair) for pair in pairs])}. Add those edges to the "
        "map, so that these plans count as contiguous outside the job too."
    )
    yield Notice("islands_linked_within", detail, [unit for pair in pairs for unit in pair])
